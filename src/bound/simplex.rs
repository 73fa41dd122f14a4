//! A primal simplex with Devex pricing and a dense inverse, for the master problem.
//!
//! The search's dual simplex cannot take new columns. No proof rests on this one: it only proposes duals.

use crate::search::Budget;

const MIN_PIVOT: f64 = 1e-7;
const PRIMAL_SLACK: f64 = 1e-9;
/// A reduced cost within this share of the highest dual allowed counts as 0.
const DUAL_SLACK: f64 = 1e-10;
/// Devex's estimates drift upwards, so they are reset when one reaches this.
const MAX_EDGE_WEIGHT: f64 = 1e4;
/// A solve makes at most this many pivots for each row. Rounding builds up in the inverse, and the next solve makes a new one.
const MAX_PIVOTS: usize = 30;

/// An equation with a slack on either side. The slacks' costs keep its dual within a box.
#[derive(Clone, Debug)]
pub struct Row {
    pub total: f64,
    /// The least and the greatest dual. A unit of excess costs minus the least, and a unit of shortfall the greatest.
    pub dual_box: [f64; 2],
    /// Whether one of the row's slacks is in the basis.
    pub is_basic: bool,
    /// By how much the columns fall short of the total.
    pub shortfall: f64,
    pub dual: f64,
}

#[derive(Clone, Debug, Default)]
pub struct LpColumn {
    pub cost: f64,
    /// Each row is listed once for each unit of the column's coefficient in it.
    pub rows: Vec<u32>,
    pub is_basic: bool,
    pub value: f64,
    pub reduced_cost: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Optimal,
    Unbounded,
    Unfinished,
}

/// Minimises the cost, starting from the basis that is marked, and writes the solution into the rows and columns.
/// The duals change only if it is optimal.
pub fn solve(rows: &mut [Row], columns: &mut [LpColumn], budget: &Budget) -> Outcome {
    let mut simplex = Simplex::new(rows, columns);
    if !simplex.restore_basis(budget) {
        simplex = Simplex::new(rows, columns);
    }
    let outcome = simplex.pivot_to_optimum(budget);
    let (duals, Simplex { basis, values, reduced_costs, .. }) = (simplex.duals(), simplex);
    for (row, dual) in rows.iter_mut().zip(duals) {
        (row.is_basic, row.shortfall) = (false, 0.0);
        if outcome == Outcome::Optimal && dual.is_finite() {
            row.dual = dual.clamp(row.dual_box[0], row.dual_box[1]);
        }
    }
    for (column, reduced_cost) in columns.iter_mut().zip(reduced_costs) {
        (column.is_basic, column.value, column.reduced_cost) = (false, 0.0, reduced_cost);
    }
    for (variable, value) in basis.into_iter().zip(values) {
        match Variable::numbered(variable, columns.len()) {
            Variable::Column(column) => (columns[column].is_basic, columns[column].value) = (true, value),
            Variable::Slack { row, sign } => (rows[row].is_basic, rows[row].shortfall) = (true, sign * value),
        }
    }
    outcome
}

/// The columns are numbered first, and then each row's shortfall and excess.
enum Variable {
    Column(usize),
    Slack { row: usize, sign: f64 },
}

impl Variable {
    fn numbered(number: usize, column_count: usize) -> Self {
        match number.checked_sub(column_count) {
            None => Self::Column(number),
            Some(miss) => Self::Slack { row: miss / 2, sign: if miss % 2 == 0 { 1.0 } else { -1.0 } },
        }
    }
}

struct Simplex<'a> {
    rows: &'a [Row],
    columns: &'a [LpColumn],
    inverse: Vec<f64>,
    basis: Vec<usize>,
    values: Vec<f64>,
    reduced_costs: Vec<f64>,
}

impl<'a> Simplex<'a> {
    /// Starts with every row short of its whole total.
    fn new(rows: &'a [Row], columns: &'a [LpColumn]) -> Self {
        let mut inverse = vec![0.0; rows.len() * rows.len()];
        inverse.iter_mut().step_by(rows.len() + 1).for_each(|diagonal| *diagonal = 1.0);
        let basis = (0..rows.len()).map(|row| columns.len() + 2 * row).collect();
        let values = rows.iter().map(|row| row.total).collect();
        Self { rows, columns, inverse, basis, values, reduced_costs: Vec::new() }
    }

    /// Pivots the marked columns in. Returns whether that basis is feasible.
    fn restore_basis(&mut self, budget: &Budget) -> bool {
        let (size, column_count) = (self.rows.len(), self.columns.len());
        for column in (0..column_count).filter(|&column| self.columns[column].is_basic && !budget.is_spent()) {
            let entries = self.entries_of(column);
            let is_free = |&row: &usize| !self.rows[row].is_basic && self.basis[row] >= column_count;
            let largest = (0..size).filter(is_free).max_by(|&a, &b| entries[a].abs().total_cmp(&entries[b].abs()));
            if let Some(leaving) = largest.filter(|&row| entries[row].abs() > MIN_PIVOT) {
                self.exchange(leaving, column, &entries);
            }
        }
        // A negative shortfall is an excess.
        for row in 0..size {
            if self.basis[row] >= column_count && self.values[row] < 0.0 {
                (self.basis[row], self.values[row]) = (self.basis[row] + 1, -self.values[row]);
                self.inverse[row * size..][..size].iter_mut().for_each(|entry| *entry = -*entry);
            }
        }
        self.values.iter().all(|&value| value > -1e3 * PRIMAL_SLACK)
    }

    fn pivot_to_optimum(&mut self, budget: &Budget) -> Outcome {
        let (size, variables) = (self.rows.len(), 0..self.columns.len() + 2 * self.rows.len());
        let duals = self.duals();
        self.reduced_costs =
            variables.clone().map(|variable| self.cost(variable) - self.dot(&duals, variable)).collect();
        let slack = DUAL_SLACK * self.rows.iter().map(|row| row.dual_box[1]).fold(0.0, f64::max);
        let mut edge_weights = vec![1.0; variables.len()];
        for _ in (0..MAX_PIVOTS * size).take_while(|_| !budget.is_spent()) {
            let Some(entering) = steepest(&self.reduced_costs, &edge_weights, slack) else { return Outcome::Optimal };
            let entries = self.entries_of(entering);
            let Some(leaving) = self.leaving_row(&entries) else { return Outcome::Unbounded };
            self.exchange(leaving, entering, &entries);
            let pivot_row = &self.inverse[leaving * size..][..size];
            let (step, entering_weight) = (self.reduced_costs[entering], edge_weights[entering]);
            for variable in variables.clone() {
                let entry = self.dot(pivot_row, variable);
                self.reduced_costs[variable] -= step * entry;
                edge_weights[variable] = f64::max(edge_weights[variable], entry * entry * entering_weight);
            }
            if entering_weight > MAX_EDGE_WEIGHT {
                edge_weights.fill(1.0);
            }
        }
        Outcome::Unfinished
    }

    /// Harris's ratio test: of the rows that nearly tie, the one with the largest pivot.
    fn leaving_row(&self, entries: &[f64]) -> Option<usize> {
        let falling = || (0..entries.len()).filter(|&row| entries[row] > MIN_PIVOT);
        let ratio = |row: usize, slack: f64| (self.values[row].max(0.0) + slack) / entries[row];
        let longest_step = falling().map(|row| ratio(row, PRIMAL_SLACK)).fold(f64::INFINITY, f64::min);
        falling().filter(|&row| ratio(row, 0.0) <= longest_step).max_by(|&a, &b| entries[a].total_cmp(&entries[b]))
    }

    fn exchange(&mut self, leaving: usize, entering: usize, entries: &[f64]) {
        let (size, pivot) = (self.rows.len(), entries[leaving]);
        let pivot_row: Vec<f64> = self.inverse[leaving * size..][..size].iter().map(|entry| entry / pivot).collect();
        let step = self.values[leaving] / pivot;
        for ((row, value), &factor) in self.inverse.chunks_exact_mut(size).zip(&mut self.values).zip(entries) {
            if factor.abs() > 1e-12 {
                row.iter_mut().zip(&pivot_row).for_each(|(entry, along)| *entry -= factor * along);
                *value -= factor * step;
            }
        }
        self.inverse[leaving * size..][..size].copy_from_slice(&pivot_row);
        (self.basis[leaving], self.values[leaving]) = (entering, step);
    }

    fn duals(&self) -> Vec<f64> {
        let mut duals = vec![0.0; self.rows.len()];
        for (&variable, row) in self.basis.iter().zip(self.inverse.chunks_exact(self.rows.len())) {
            let cost = self.cost(variable);
            duals.iter_mut().zip(row).for_each(|(dual, entry)| *dual += cost * entry);
        }
        duals
    }

    /// A variable's column in terms of the basis.
    fn entries_of(&self, variable: usize) -> Vec<f64> {
        self.inverse.chunks_exact(self.rows.len()).map(|row| self.dot(row, variable)).collect()
    }

    fn cost(&self, variable: usize) -> f64 {
        match Variable::numbered(variable, self.columns.len()) {
            Variable::Column(column) => self.columns[column].cost,
            Variable::Slack { row, sign } => sign * self.rows[row].dual_box[usize::from(sign > 0.0)],
        }
    }

    fn dot(&self, by_row: &[f64], variable: usize) -> f64 {
        match Variable::numbered(variable, self.columns.len()) {
            Variable::Column(column) => self.columns[column].rows.iter().map(|&row| by_row[row as usize]).sum(),
            Variable::Slack { row, sign } => sign * by_row[row],
        }
    }
}

fn steepest(reduced_costs: &[f64], edge_weights: &[f64], slack: f64) -> Option<usize> {
    let (mut best, mut best_score) = (None, 0.0);
    for (variable, (&cost, &weight)) in reduced_costs.iter().zip(edge_weights).enumerate() {
        if cost < -slack && cost * cost > best_score * weight {
            (best, best_score) = (Some(variable), cost * cost / weight);
        }
    }
    best
}
