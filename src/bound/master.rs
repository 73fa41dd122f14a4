//! The master problem: a fractional choice of routes that serves each customer once.

use super::pricing::Least;
use super::prizes::Prizes;
use super::rule::{Choice, Rule};
use super::simplex::{self, Column, Outcome, Row};
use super::triple_cuts::MAX_TRIPLE_CUTS;
use crate::model::{Instance, TruckType};
use crate::random::Random;
use crate::search::Budget;

/// Totals are raised by up to this much, so that the simplex does not stall on ties. Bounds use the true ones.
const JITTER: f64 = 1e-6;
/// A smaller value is only that jitter.
const NEGLIGIBLE: f64 = 1e-3;
/// In units of a customer's mean price: how far a price may stray at first, and at most, and what is only rounding.
const FIRST_LEEWAY: f64 = 0.1;
const MAX_PRICE: f64 = 1e4;
const ROUNDING: f64 = 1e-5;
/// For each customer.
const KEPT_ROUTES: usize = 6;
/// The simplex starts again after an unbounded or a very long run.
const MAX_ATTEMPTS: usize = 40;

pub struct Master<'a> {
    instance: &'a Instance,
    rules: Vec<Rule>,
    /// One for each customer, then one for each rule.
    rows: Vec<Row>,
    choices: Vec<Choice>,
    /// One for each choice.
    columns: Vec<Column>,
    /// About what a customer's price is.
    price_unit: f64,
    random: Random,
}

impl<'a> Master<'a> {
    pub fn new(instance: &'a Instance, max_unserved: usize) -> Self {
        let (rules, rows, choices, columns) = Default::default();
        let mut master = Self { instance, rules, rows, choices, columns, price_unit: 1.0, random: Random::new(0) };
        instance.customers().for_each(|_| master.add_row(1.0, [0.0; 2]));
        let fleet = instance.fleet();
        let of_types =
            fleet.types.iter().map(|truck| Rule::MaxOfType { truck: truck.index, count: truck.max_routes() });
        let limits = of_types.chain(fleet.vehicles.map(Rule::MaxRoutes));
        master.add_rules(limits.filter(|limit| limit.total() < instance.size() as f64));
        if max_unserved > 0 {
            master.add_rules([Rule::MaxUnserved(max_unserved)]);
            instance
                .customers()
                .for_each(|customer| master.add(Choice { truck: None, customers: vec![customer] }, 0.0));
        }
        master
    }

    pub fn add(&mut self, choice: Choice, cost: f64) {
        self.columns.push(Column { cost, rows: self.rows_of(&choice), ..Column::default() });
        self.choices.push(choice);
    }

    /// Whether a route of this reduced cost would lower the value by more than rounding.
    pub fn wants(&self, reduced_cost: f64) -> bool {
        reduced_cost < -ROUNDING * self.price_unit
    }

    pub fn drop_idle_cuts(&mut self) {
        self.drop_rules(|rule, row| row.is_basic && matches!(rule, Rule::Capacity(_) | Rule::Triple(_)));
    }

    pub fn drop_triple_cuts(&mut self) {
        self.drop_rules(|rule, _| matches!(rule, Rule::Triple(_)));
    }

    /// How many more triple cuts pricing can follow.
    pub fn room_for_triple_cuts(&self) -> usize {
        MAX_TRIPLE_CUTS - self.rules.iter().filter(|rule| matches!(rule, Rule::Triple(_))).count()
    }

    /// Gives each route its new cost. One that has none is priced out of use.
    pub fn reprice(&mut self, cost_of: impl Fn(usize, &[usize]) -> Option<f64>) {
        for (choice, column) in self.choices.iter().zip(&mut self.columns) {
            let cost = choice.truck.map_or(Some(0.0), |truck| cost_of(truck, &choice.customers));
            column.cost = cost.unwrap_or(MAX_PRICE * self.price_unit);
        }
    }

    pub fn set_customer_prices(&mut self, prices: &[f64]) {
        self.rows.iter_mut().zip(prices).for_each(|(row, &price)| row.price = price);
    }

    pub fn scale_prices(&mut self, factor: f64) {
        self.rows.iter_mut().for_each(|row| row.price *= factor);
    }

    /// Holds each price near its present value. Free prices swing wildly, and pricing is slow at wild ones.
    pub fn hold_prices(&mut self) {
        let (customer_rows, rule_rows) = self.rows.split_at_mut(self.instance.size());
        let mean = customer_rows.iter().map(|row| row.price.abs()).sum::<f64>() / customer_rows.len() as f64;
        self.price_unit = if mean > 0.0 { mean } else { 1.0 };
        for row in customer_rows {
            row.price_range = [-1.0, 1.0].map(|side| row.price + side * FIRST_LEEWAY * self.price_unit);
        }
        for (row, rule) in rule_rows.iter_mut().zip(&self.rules) {
            row.price_range = rule.price_range(self.price_unit + row.price.abs());
        }
    }

    /// Widens each range that holds its price back. Returns whether there was any.
    pub fn loosen_prices(&mut self) -> bool {
        let mut was_held = false;
        for (index, row) in self.rows.iter_mut().enumerate().filter(|(_, row)| row.shortfall.abs() > NEGLIGIBLE) {
            let (side, width) = (usize::from(row.shortfall > 0.0), row.price_range[1] - row.price_range[0]);
            let keeps_its_sign = index >= self.instance.size() && row.price_range[side] == 0.0;
            if !keeps_its_sign && width < MAX_PRICE * self.price_unit {
                row.price_range[side] += 0.5 * width * row.shortfall.signum();
                was_held = true;
            }
        }
        was_held
    }

    /// Finds new prices. Returns false if it could not.
    pub fn solve(&mut self, budget: &Budget) -> bool {
        for _ in 0..MAX_ATTEMPTS {
            match simplex::solve(&mut self.rows, &mut self.columns, budget) {
                Outcome::Optimal => {
                    self.forget_dear_routes();
                    return !budget.is_spent();
                }
                // Some route costs less than the lowest prices of its customers. None costs less than 0.
                Outcome::Unbounded => {
                    for Row { price_range: [low, high], .. } in &mut self.rows[..self.instance.size()] {
                        *low -= if *low > 0.0 { 0.5 * (*high - *low) } else { 0.0 };
                    }
                }
                Outcome::Unfinished if budget.is_spent() => break,
                Outcome::Unfinished => {}
            }
        }
        false
    }

    /// The choices in use, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (&[usize], f64)> {
        let valued =
            self.choices.iter().zip(&self.columns).map(|(choice, column)| (&choice.customers[..], column.value));
        valued.filter(|&(_, value)| value > NEGLIGIBLE)
    }

    pub fn prizes(&self) -> Prizes {
        let of_customers = self.rows[..self.instance.size()].iter().map(|row| row.price);
        let mut prizes = Prizes::of_stops(&std::iter::once(0.0).chain(of_customers).collect::<Vec<_>>());
        for (rule, price) in self.priced_rules() {
            match rule {
                Rule::Capacity(cut) => prizes.reward_entering(&cut.is_member, price),
                Rule::Triple(cut) => prizes.penalise_pairs(cut, -price),
                _ => {}
            }
        }
        prizes
    }

    /// What the limits on trucks add to the reduced cost of a route of this type.
    pub fn truck_price(&self, truck: usize) -> f64 {
        let no_stops = Choice { truck: Some(truck), customers: Vec::new() };
        self.priced_rules().map(|(rule, price)| -price * rule.coefficient(&no_stops) as f64).sum()
    }

    /// The sum of the prices: the bound, were no reduced cost negative.
    pub fn value(&self) -> f64 {
        let of_customers: f64 = self.rows[..self.instance.size()].iter().map(|row| row.price).sum();
        of_customers + self.priced_rules().map(|(rule, price)| price * rule.total()).sum::<f64>()
    }

    /// The Lagrangian bound at the present prices, given each truck type's least reduced costs.
    pub fn bound(&self, least_by_type: &[Least]) -> f64 {
        let (fleet, size) = (self.instance.fleet(), self.instance.size());
        let of_type = |(least, truck): (&Least, &TruckType)| {
            least.per_route * truck.max_routes().min(fleet.max_routes()).min(size) as f64
        };
        let by_count: f64 = least_by_type.iter().zip(&fleet.types).map(of_type).sum();
        let per_kg = least_by_type.iter().map(|least| least.per_kg).fold(0.0, f64::min);
        let by_load = if per_kg.is_finite() { per_kg * self.instance.total_demand_kg() } else { per_kg };
        let left_out = self.choices.iter().zip(&self.columns).filter(|(choice, _)| choice.truck.is_none());
        let prize = |column: &Column| column.rows.iter().map(|&row| self.rows[row as usize].price).sum::<f64>();
        let for_leaving_out: f64 = left_out.map(|(_, column)| prize(column).max(0.0)).sum();
        self.value() + by_count.max(by_load) - for_leaving_out
    }

    fn priced_rules(&self) -> impl Iterator<Item = (&Rule, f64)> {
        let prices = self.rows[self.instance.size()..].iter().map(|row| row.price);
        self.rules.iter().zip(prices).filter(|&(_, price)| price != 0.0)
    }

    fn drop_rules(&mut self, is_dropped: impl Fn(&Rule, &Row) -> bool) {
        let all = std::mem::take(&mut self.rules).into_iter().zip(self.rows.split_off(self.instance.size()));
        for (rule, row) in all.filter(|(rule, row)| !is_dropped(rule, row)) {
            self.rules.push(rule);
            self.rows.push(row);
        }
        self.renumber_rows();
    }

    fn add_row(&mut self, total: f64, price_range: [f64; 2]) {
        let total = total + JITTER * self.random.unit();
        self.rows.push(Row { total, price_range, is_basic: true, shortfall: 0.0, price: 0.0 });
    }

    pub fn add_rules(&mut self, rules: impl IntoIterator<Item = Rule>) {
        for rule in rules {
            self.add_row(rule.total(), rule.price_range(self.price_unit));
            self.rules.push(rule);
        }
        self.renumber_rows();
    }

    fn renumber_rows(&mut self) {
        for index in 0..self.columns.len() {
            self.columns[index].rows = self.rows_of(&self.choices[index]);
        }
    }

    fn rows_of(&self, choice: &Choice) -> Vec<u32> {
        let of_customers = choice.customers.iter().map(|&customer| customer as u32 - 1);
        let rules = self.rules.iter().zip(self.instance.size() as u32..);
        of_customers.chain(rules.flat_map(|(rule, row)| std::iter::repeat_n(row, rule.coefficient(choice)))).collect()
    }

    /// Keeps the simplex quick. Pricing finds a route again if it is wanted.
    fn forget_dear_routes(&mut self) {
        let kept = KEPT_ROUTES * self.instance.size();
        let mut reduced_costs: Vec<f64> = self.columns.iter().map(|column| column.reduced_cost).collect();
        if reduced_costs.len() <= 2 * kept {
            return;
        }
        let cutoff = *reduced_costs.select_nth_unstable_by(kept, f64::total_cmp).1;
        let all = std::mem::take(&mut self.choices).into_iter().zip(std::mem::take(&mut self.columns));
        let stays = |(choice, column): &(Choice, Column)| {
            column.is_basic || column.reduced_cost <= cutoff || choice.truck.is_none()
        };
        (self.choices, self.columns) = all.filter(stays).unzip();
    }
}
