//! A dual simplex with steepest-edge pricing and a dense inverse, for the relaxation of set partitioning.
//!
//! Row 0 fixes the number of routes, and the others are those of [`super::Partitioning::totals`].

use super::column::Column;
use super::meter::Meter;

/// A value that is this near to a whole number counts as that number.
pub const INTEGRAL: f64 = 1e-6;
/// A smaller pivot would make the inverse inaccurate.
const MIN_PIVOT: f64 = 1e-7;
/// Reduced costs that differ by less than this tie in the ratio test.
const DUAL_SLACK: f64 = 1e-9;
/// An entry smaller than this is rounding.
const NEGLIGIBLE: f64 = 1e-12;

/// A variable in the basis.
#[derive(Clone, Copy)]
struct Basic {
    /// A row's artificial variable has no column.
    column: Option<usize>,
    value: f64,
    /// Artificial and forbidden variables must fall to zero, and never come back once they leave.
    forbidden: bool,
    /// The squared length of this row of the inverse.
    edge_weight: f64,
}

/// A column outside the basis that may still enter.
#[derive(Clone, Copy)]
struct Candidate {
    column: usize,
    reduced_cost: f64,
    /// Its entry in the pivot row, signed so that positive entries can enter.
    entry: f64,
}

#[derive(Clone)]
pub struct Simplex<'a> {
    columns: &'a [Column<'a>],
    totals: &'a [f64],
    rows: usize,
    /// The inverse of the basis, row by row.
    inverse: Vec<f64>,
    basis: Vec<Basic>,
    candidates: Vec<Candidate>,
    /// The dual value of each row.
    prices: Vec<f64>,
    route_count: usize,
}

impl<'a> Simplex<'a> {
    /// Starts from the artificial basis, which is dual feasible because no cost is negative.
    pub fn new(totals: &'a [f64], columns: &'a [Column<'a>]) -> Self {
        let rows = totals.len() + 1;
        let mut inverse = vec![0.0; rows * rows];
        inverse.iter_mut().step_by(rows + 1).for_each(|diagonal| *diagonal = 1.0);
        let artificial = |&value: &f64| Basic { column: None, value, forbidden: true, edge_weight: 1.0 };
        let basis = [1.0].iter().chain(totals).map(artificial).collect();
        let candidate = |(column, route): (usize, &Column)| Candidate { column, reduced_cost: route.cost, entry: 0.0 };
        let candidates = columns.iter().enumerate().map(candidate).collect();
        Self { columns, totals, rows, inverse, basis, candidates, prices: vec![0.0; rows], route_count: 1 }
    }

    pub fn route_count(&self) -> usize {
        self.route_count
    }

    pub fn set_route_count(&mut self, count: usize) {
        let change = count as f64 - self.route_count as f64;
        for (basic, row) in self.basis.iter_mut().zip(self.inverse.chunks_exact(self.rows)) {
            basic.value += change * row[0];
        }
        self.route_count = count;
    }

    /// A lower bound on any partition, which rises to the relaxation's optimum.
    pub fn bound(&self) -> f64 {
        let of_rows = self.prices[1..].iter().zip(self.totals).map(|(price, total)| price * total);
        self.prices[0] * self.route_count as f64 + of_rows.sum::<f64>()
    }

    pub fn price_of(&self, customer: usize) -> f64 {
        self.prices[customer]
    }

    /// The columns in use, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().filter(|basic| basic.value > INTEGRAL).filter_map(|basic| Some((basic.column?, basic.value)))
    }

    /// The basic columns, and `count` others of least reduced cost.
    pub fn cheapest(&self, count: usize) -> impl Iterator<Item = usize> {
        let mut candidates = self.candidates.clone();
        candidates.sort_by(|a, b| a.reduced_cost.total_cmp(&b.reduced_cost));
        let others = candidates.into_iter().take(count).map(|candidate| candidate.column);
        self.basis.iter().filter_map(|basic| basic.column).chain(others)
    }

    /// Reduced-cost fixing: drops the columns that would raise the bound by more than `room`.
    pub fn fix_by_reduced_cost(&mut self, room: f64) {
        self.candidates.retain(|candidate| candidate.reduced_cost < room);
    }

    pub fn forbid(&mut self, is_forbidden: impl Fn(usize) -> bool) {
        self.candidates.retain(|candidate| !is_forbidden(candidate.column));
        self.basis.iter_mut().for_each(|basic| basic.forbidden |= basic.column.is_some_and(&is_forbidden));
    }

    /// Pivots to the optimum. False if there is none below `cutoff`, or the effort is spent.
    pub fn solve(&mut self, cutoff: f64, meter: &mut Meter) -> bool {
        let (mut pivot_row, mut pivot_column) = (vec![0.0; self.rows], vec![0.0; self.rows]);
        meter.work += self.inverse.len() / 2 + 8 * self.candidates.len();
        while self.bound() < cutoff && !meter.is_spent() {
            let Some(leaving) = self.leaving_row() else { return true };
            pivot_row.copy_from_slice(&self.inverse[leaving * self.rows..][..self.rows]);
            let Some(entering) = self.entering_candidate(&pivot_row, self.basis[leaving].value.signum()) else {
                return false;
            };
            let column = &self.columns[self.candidates[entering].column];
            for (entry, row) in pivot_column.iter_mut().zip(self.inverse.chunks_exact(self.rows)) {
                *entry = dot(row, column);
            }
            self.move_prices(leaving, entering, &pivot_row);
            let rows_changed = self.update_inverse(leaving, &mut pivot_row, &pivot_column);
            meter.work +=
                (self.candidates.len() + self.rows) * 2 * (column.customers.len() + 4) + rows_changed * self.rows;
        }
        false
    }

    /// The infeasible row of steepest edge (Forrest and Goldfarb 1992). There is none at the optimum.
    fn leaving_row(&self) -> Option<usize> {
        let violated = |basic: &Basic| basic.value < -INTEGRAL || (basic.forbidden && basic.value > INTEGRAL);
        let steepness = |row: usize| self.basis[row].value.powi(2) / self.basis[row].edge_weight;
        (0..self.rows).filter(|&row| violated(&self.basis[row])).max_by(|&a, &b| steepness(a).total_cmp(&steepness(b)))
    }

    /// The ratio test. Near-ties go to the larger pivot, which keeps the inverse accurate.
    fn entering_candidate(&mut self, pivot_row: &[f64], sign: f64) -> Option<usize> {
        let (mut best, mut step, mut pivot) = (None, f64::MAX, MIN_PIVOT);
        for (at, candidate) in self.candidates.iter_mut().enumerate() {
            let entry = sign * dot(pivot_row, &self.columns[candidate.column]);
            candidate.entry = entry;
            let excess = candidate.reduced_cost - step * entry;
            // This is seldom true, and `&` makes it one branch that the processor can predict.
            let ties_or_wins = (excess < DUAL_SLACK) & (entry > MIN_PIVOT);
            if ties_or_wins && (excess < -DUAL_SLACK || entry > pivot) {
                (best, step, pivot) = (Some(at), candidate.reduced_cost.max(0.0) / entry, entry);
            }
        }
        best
    }

    /// Takes the dual step, and exchanges the two variables.
    fn move_prices(&mut self, leaving: usize, entering: usize, pivot_row: &[f64]) {
        let Candidate { column, reduced_cost, entry } = self.candidates[entering];
        let step = reduced_cost.max(0.0) / entry;
        self.candidates.iter_mut().for_each(|candidate| candidate.reduced_cost -= step * candidate.entry);
        let basic = &mut self.basis[leaving];
        let signed_step = step * basic.value.signum();
        self.prices.iter_mut().zip(pivot_row).for_each(|(price, along)| *price += signed_step * along);
        self.candidates.remove(entering);
        if let Some(column) = basic.column.filter(|_| !basic.forbidden) {
            let at = self.candidates.partition_point(|candidate| candidate.column < column);
            self.candidates.insert(at, Candidate { column, reduced_cost: step, entry: 0.0 });
        }
        (basic.column, basic.forbidden) = (Some(column), false);
    }

    /// Pivots the inverse and the basic values. Returns the number of rows that changed.
    fn update_inverse(&mut self, leaving: usize, pivot_row: &mut [f64], pivot_column: &[f64]) -> usize {
        let pivot = pivot_column[leaving];
        pivot_row.iter_mut().for_each(|entry| *entry /= pivot);
        let entering_value = self.basis[leaving].value / pivot;
        let mut changed = 0;
        for (at, (basic, row)) in self.basis.iter_mut().zip(self.inverse.chunks_exact_mut(self.rows)).enumerate() {
            let factor = if at == leaving { pivot - 1.0 } else { pivot_column[at] };
            if factor.abs() > NEGLIGIBLE {
                basic.value -= factor * entering_value;
                basic.edge_weight = subtract_scaled(row, pivot_row, factor).max(NEGLIGIBLE);
                changed += 1;
            }
        }
        changed
    }
}

/// A row of the inverse times a route's column.
fn dot(row: &[f64], column: &Column) -> f64 {
    let first = match column.limit_row {
        None => row[0],
        Some(limit) if column.customers.is_empty() => row[limit],
        Some(limit) => row[0] + row[limit],
    };
    column.customers.iter().fold(first, |sum, &customer| sum + row[customer])
}

/// `row -= factor × other`. Returns the new squared length, summed in lanes so that it vectorises.
fn subtract_scaled(row: &mut [f64], other: &[f64], factor: f64) -> f64 {
    let ((blocks, rest), (other_blocks, other_rest)) = (row.as_chunks_mut::<8>(), other.as_chunks::<8>());
    let mut squares = [0.0; 8];
    let mut update = |values: &mut [f64], others: &[f64]| {
        for (lane, value) in values.iter_mut().enumerate() {
            *value -= factor * others[lane];
            squares[lane] += *value * *value;
        }
    };
    for (at, values) in blocks.iter_mut().enumerate() {
        update(values, &other_blocks[at]);
    }
    update(rest, other_rest);
    squares.iter().sum()
}
