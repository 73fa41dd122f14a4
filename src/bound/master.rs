//! The master problem: a fractional choice of routes that serves each customer once.

use super::constraint::{Column, Constraint};
use super::duals::Duals;
use super::pricing::LeastReducedCost;
use super::simplex::{self, LpColumn, Outcome, Row};
use super::subset_row_cuts::MAX_SUBSET_ROW_CUTS;
use crate::model::{Instance, TruckType};
use crate::random::Random;
use crate::search::Budget;

/// Totals are raised by up to this much, so that the simplex does not stall on ties. Bounds use the true ones.
const JITTER: f64 = 1e-6;
/// A column's value or a row's shortfall below this comes only from the jitter.
const NEGLIGIBLE: f64 = 1e-3;
/// The first radius of a dual's box, the greatest dual, and a reduced cost that is only rounding. All three are
/// multiples of the customers' mean dual.
const FIRST_BOX_RADIUS: f64 = 0.1;
const MAX_DUAL: f64 = 1e4;
const ROUNDING: f64 = 1e-5;
/// When columns are dropped, this many stay for each customer.
const KEPT_ROUTES: usize = 6;
/// The simplex starts again after an unbounded or a very long run.
const MAX_ATTEMPTS: usize = 40;

pub struct Master<'a> {
    instance: &'a Instance,
    constraints: Vec<Constraint>,
    /// There is a row for each customer, and then one for each constraint.
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// The simplex's view of each of `columns`.
    lp_columns: Vec<LpColumn>,
    /// The mean size of a customer's dual.
    dual_unit: f64,
    random: Random,
}

impl<'a> Master<'a> {
    pub fn new(instance: &'a Instance, max_unserved: usize) -> Self {
        let (constraints, rows, columns, lp_columns) = Default::default();
        let mut master =
            Self { instance, constraints, rows, columns, lp_columns, dual_unit: 1.0, random: Random::new(0) };
        instance.customers().for_each(|_| master.add_row(1.0, [0.0; 2]));
        let fleet = instance.fleet();
        let of_types =
            fleet.types.iter().map(|truck| Constraint::MaxOfType { truck: truck.index, count: truck.max_routes() });
        let limits = of_types.chain(fleet.vehicles.map(Constraint::MaxRoutes));
        master.add_constraints(limits.filter(|limit| limit.total() < instance.size() as f64));
        if max_unserved > 0 {
            master.add_constraints([Constraint::MaxUnserved(max_unserved)]);
            instance
                .customers()
                .for_each(|customer| master.add(Column { truck: None, customers: vec![customer] }, 0.0));
        }
        master
    }

    pub fn add(&mut self, column: Column, cost: f64) {
        self.lp_columns.push(LpColumn { cost, rows: self.rows_of(&column), ..LpColumn::default() });
        self.columns.push(column);
    }

    /// Whether a route of this reduced cost would lower the value by more than rounding.
    pub fn wants(&self, reduced_cost: f64) -> bool {
        reduced_cost < -ROUNDING * self.dual_unit
    }

    pub fn drop_idle_cuts(&mut self) {
        self.drop_constraints(|constraint, row| {
            row.is_basic && matches!(constraint, Constraint::Capacity(_) | Constraint::SubsetRow(_))
        });
    }

    pub fn drop_subset_row_cuts(&mut self) {
        self.drop_constraints(|constraint, _| matches!(constraint, Constraint::SubsetRow(_)));
    }

    /// How many more subset-row cuts pricing can follow.
    pub fn room_for_subset_row_cuts(&self) -> usize {
        MAX_SUBSET_ROW_CUTS
            - self.constraints.iter().filter(|constraint| matches!(constraint, Constraint::SubsetRow(_))).count()
    }

    /// Gives each route its new cost. One that has none is priced out of use.
    pub fn reprice(&mut self, cost_of: impl Fn(usize, &[usize]) -> Option<f64>) {
        for (column, lp_column) in self.columns.iter().zip(&mut self.lp_columns) {
            let cost = column.truck.map_or(Some(0.0), |truck| cost_of(truck, &column.customers));
            lp_column.cost = cost.unwrap_or(MAX_DUAL * self.dual_unit);
        }
    }

    pub fn set_customer_duals(&mut self, duals: &[f64]) {
        self.rows.iter_mut().zip(duals).for_each(|(row, &dual)| row.dual = dual);
    }

    pub fn scale_duals(&mut self, factor: f64) {
        self.rows.iter_mut().for_each(|row| row.dual *= factor);
    }

    /// Box-step stabilisation: keeps each dual near its present value. Free duals swing wildly, which slows pricing.
    pub fn centre_boxes(&mut self) {
        let (customer_rows, constraint_rows) = self.rows.split_at_mut(self.instance.size());
        let mean = customer_rows.iter().map(|row| row.dual.abs()).sum::<f64>() / customer_rows.len() as f64;
        self.dual_unit = if mean > 0.0 { mean } else { 1.0 };
        for row in customer_rows {
            row.dual_box = [-1.0, 1.0].map(|side| row.dual + side * FIRST_BOX_RADIUS * self.dual_unit);
        }
        for (row, constraint) in constraint_rows.iter_mut().zip(&self.constraints) {
            row.dual_box = constraint.dual_box(self.dual_unit + row.dual.abs());
        }
    }

    /// Widens each box that binds its dual. Returns whether there was any.
    pub fn widen_boxes(&mut self) -> bool {
        let mut was_binding = false;
        for (index, row) in self.rows.iter_mut().enumerate().filter(|(_, row)| row.shortfall.abs() > NEGLIGIBLE) {
            let (side, width) = (usize::from(row.shortfall > 0.0), row.dual_box[1] - row.dual_box[0]);
            let keeps_its_sign = index >= self.instance.size() && row.dual_box[side] == 0.0;
            if !keeps_its_sign && width < MAX_DUAL * self.dual_unit {
                row.dual_box[side] += 0.5 * width * row.shortfall.signum();
                was_binding = true;
            }
        }
        was_binding
    }

    /// Finds new duals. Returns false if it could not.
    pub fn solve(&mut self, budget: &Budget) -> bool {
        for _ in 0..MAX_ATTEMPTS {
            match simplex::solve(&mut self.rows, &mut self.lp_columns, budget) {
                Outcome::Optimal => {
                    self.drop_expensive_columns();
                    return !budget.is_spent();
                }
                // Some route costs less than the lowest duals of its customers. None costs less than 0.
                Outcome::Unbounded => {
                    for Row { dual_box: [low, high], .. } in &mut self.rows[..self.instance.size()] {
                        *low -= if *low > 0.0 { 0.5 * (*high - *low) } else { 0.0 };
                    }
                }
                Outcome::Unfinished if budget.is_spent() => break,
                Outcome::Unfinished => {}
            }
        }
        false
    }

    /// The columns in use, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (&[usize], f64)> {
        let valued = self
            .columns
            .iter()
            .zip(&self.lp_columns)
            .map(|(column, lp_column)| (&column.customers[..], lp_column.value));
        valued.filter(|&(_, value)| value > NEGLIGIBLE)
    }

    pub fn duals(&self) -> Duals {
        let of_customers = self.rows[..self.instance.size()].iter().map(|row| row.dual);
        let mut duals = Duals::of_stops(&std::iter::once(0.0).chain(of_customers).collect::<Vec<_>>());
        for (constraint, dual) in self.binding_constraints() {
            match constraint {
                Constraint::Capacity(cut) => duals.add_capacity_cut(&cut.is_member, dual),
                Constraint::SubsetRow(cut) => duals.add_subset_row_cut(cut, -dual),
                _ => {}
            }
        }
        duals
    }

    /// What the limits on trucks add to the reduced cost of a route of this type.
    pub fn truck_dual_cost(&self, truck: usize) -> f64 {
        let no_stops = Column { truck: Some(truck), customers: Vec::new() };
        self.binding_constraints().map(|(constraint, dual)| -dual * constraint.coefficient(&no_stops) as f64).sum()
    }

    /// The dual objective. It is a lower bound if no reduced cost is negative.
    pub fn value(&self) -> f64 {
        let of_customers: f64 = self.rows[..self.instance.size()].iter().map(|row| row.dual).sum();
        of_customers + self.binding_constraints().map(|(constraint, dual)| dual * constraint.total()).sum::<f64>()
    }

    /// The Lagrangian bound at the present duals, given each truck type's least reduced costs.
    pub fn bound(&self, least_by_type: &[LeastReducedCost]) -> f64 {
        let (fleet, size) = (self.instance.fleet(), self.instance.size());
        let of_type = |(least, truck): (&LeastReducedCost, &TruckType)| {
            least.per_route * truck.max_routes().min(fleet.max_routes()).min(size) as f64
        };
        let by_count: f64 = least_by_type.iter().zip(&fleet.types).map(of_type).sum();
        let per_kg = least_by_type.iter().map(|least| least.per_kg).fold(0.0, f64::min);
        let by_load = if per_kg.is_finite() { per_kg * self.instance.total_demand_kg() } else { per_kg };
        let left_out = self.columns.iter().zip(&self.lp_columns).filter(|(column, _)| column.truck.is_none());
        let dual_sum =
            |lp_column: &LpColumn| lp_column.rows.iter().map(|&row| self.rows[row as usize].dual).sum::<f64>();
        let for_leaving_out: f64 = left_out.map(|(_, lp_column)| dual_sum(lp_column).max(0.0)).sum();
        self.value() + by_count.max(by_load) - for_leaving_out
    }

    fn binding_constraints(&self) -> impl Iterator<Item = (&Constraint, f64)> {
        let duals = self.rows[self.instance.size()..].iter().map(|row| row.dual);
        self.constraints.iter().zip(duals).filter(|&(_, dual)| dual != 0.0)
    }

    fn drop_constraints(&mut self, is_dropped: impl Fn(&Constraint, &Row) -> bool) {
        let all = std::mem::take(&mut self.constraints).into_iter().zip(self.rows.split_off(self.instance.size()));
        for (constraint, row) in all.filter(|(constraint, row)| !is_dropped(constraint, row)) {
            self.constraints.push(constraint);
            self.rows.push(row);
        }
        self.renumber_rows();
    }

    fn add_row(&mut self, total: f64, dual_box: [f64; 2]) {
        let total = total + JITTER * self.random.unit();
        self.rows.push(Row { total, dual_box, is_basic: true, shortfall: 0.0, dual: 0.0 });
    }

    pub fn add_constraints(&mut self, constraints: impl IntoIterator<Item = Constraint>) {
        for constraint in constraints {
            self.add_row(constraint.total(), constraint.dual_box(self.dual_unit));
            self.constraints.push(constraint);
        }
        self.renumber_rows();
    }

    fn renumber_rows(&mut self) {
        for index in 0..self.lp_columns.len() {
            self.lp_columns[index].rows = self.rows_of(&self.columns[index]);
        }
    }

    fn rows_of(&self, column: &Column) -> Vec<u32> {
        let of_customers = column.customers.iter().map(|&customer| customer as u32 - 1);
        let constraints = self.constraints.iter().zip(self.instance.size() as u32..);
        of_customers
            .chain(constraints.flat_map(|(constraint, row)| std::iter::repeat_n(row, constraint.coefficient(column))))
            .collect()
    }

    /// Keeps the simplex quick. Pricing finds a route again if it is wanted.
    fn drop_expensive_columns(&mut self) {
        let kept = KEPT_ROUTES * self.instance.size();
        let mut reduced_costs: Vec<f64> = self.lp_columns.iter().map(|lp_column| lp_column.reduced_cost).collect();
        if reduced_costs.len() <= 2 * kept {
            return;
        }
        let cutoff = *reduced_costs.select_nth_unstable_by(kept, f64::total_cmp).1;
        let all = std::mem::take(&mut self.columns).into_iter().zip(std::mem::take(&mut self.lp_columns));
        let stays = |(column, lp_column): &(Column, LpColumn)| {
            lp_column.is_basic || lp_column.reduced_cost <= cutoff || column.truck.is_none()
        };
        (self.columns, self.lp_columns) = all.filter(stays).unzip();
    }
}
