//! Recombination: the pooled routes become the columns of a set-partitioning problem, one problem for each weight.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::RoutePool;
use crate::model::rules::TruckLimits;
use crate::model::{Plan, Route, Sequence, Solution, customers_in, stop_count};
use crate::search::partition::{Column, Partitioning};
use crate::search::{Budget, Effort};
use crate::speed::{Evaluator, Weighting, weighted};

/// The routes that enter a recombination grow with the square root of its iterations. More routes than it has time for
/// only widen the gap to the relaxation.
const ROUTES_PER_ROOT_ITERATION: f64 = 8.0;
const LEAST_ROUTES: f64 = 300.0;
const MOST_ROUTES: f64 = 4000.0;
/// A route also enters on this many other truck types, the cheapest that can drive it.
const OTHER_TYPES: usize = 2;
/// The rating of a route that stays in the pool. It ranks just behind the routes of the next round's best plans.
const SURVIVOR_RATING: f64 = 0.0005;

/// The rows of all pooled routes, one route after another.
struct Rows {
    all: Vec<usize>,
    /// Where each route's begin, and then where the last one's end.
    starts: Vec<usize>,
}

impl RoutePool {
    /// For each incumbent, looks for a set of pooled routes that is cheaper at the incumbent's weight, with `effort`
    /// each. Returns the plans found. Afterwards only the routes of low reduced cost at some weight remain.
    /// The incumbents serve the same customers, and the pooled routes no others.
    pub fn recombine(
        &mut self,
        incumbents: &[Solution],
        limits: &TruckLimits,
        effort: Effort,
        budget: &Budget,
    ) -> Vec<Plan> {
        let Some(first) = incumbents.first() else { return Vec::new() };
        let customer_count = stop_count(first.routes().iter().map(Route::sequence));
        if !Self::suits_count(customer_count) || budget.is_spent() {
            return Vec::new();
        }
        for route in incumbents.iter().flat_map(Solution::routes) {
            self.offer(route.sequence().truck, route.stops(), f64::NEG_INFINITY);
        }
        let (entering, rows) = (self.best_rated(effort), self.rows(first));
        let solve = |incumbent: &Solution| {
            let (totals, limit_rows) = row_totals(customer_count, limits);
            let problem = Partitioning {
                customer_count,
                totals,
                columns: self.columns(&entering, &rows, &limit_rows, incumbent, limits),
                route_counts: route_counts(incumbent, limits),
                cost_to_beat: weighted(incumbent.weight(), incumbent.objectives()),
            };
            problem.solve(effort, budget)
        };
        let outcomes: Vec<_> = incumbents.par_iter().with_max_len(1).map(solve).collect();
        let type_count = first.instance().fleet().types.len();
        let sequence = |&id: &usize| Sequence::new(id % type_count, self.route(id / type_count).to_vec());
        let plan = |chosen: &Vec<usize>| chosen.iter().map(sequence).collect();
        let plans = outcomes.iter().filter_map(|outcome| outcome.chosen.as_ref().map(plan)).collect();
        let mut survivors = Self::default();
        for &id in outcomes.iter().flat_map(|outcome| &outcome.promising) {
            survivors.offer(id % type_count, self.route(id / type_count), SURVIVOR_RATING);
        }
        *self = survivors;
        plans
    }

    /// The indices of as many routes as `effort` has time for, the best rated first.
    fn best_rated(&self, effort: Effort) -> Vec<usize> {
        let affordable = ROUTES_PER_ROOT_ITERATION * effort.iterations_on(1).max(0.0).sqrt();
        let mut indices: Vec<usize> = (0..self.len()).collect();
        indices.sort_by(|&a, &b| self.routes[a].rating.total_cmp(&self.routes[b].rating));
        indices.truncate(affordable.clamp(LEAST_ROUTES, MOST_ROUTES) as usize);
        indices
    }

    /// The rows of the pooled routes' customers. A customer's row is its rank among those that `incumbent` serves, from 1.
    fn rows(&self, incumbent: &Solution) -> Rows {
        let mut served: Vec<usize> = incumbent.routes().iter().flat_map(Route::customers).copied().collect();
        served.sort_unstable();
        let mut row_of = vec![0; incumbent.instance().size() + 1];
        served.iter().zip(1..).for_each(|(&customer, row)| row_of[customer] = row);
        let mut rows = Rows { all: Vec::with_capacity(self.stops.len()), starts: vec![0] };
        for index in 0..self.len() {
            rows.all.extend(customers_in(self.route(index)).map(|customer| row_of[customer]));
            rows.starts.push(rows.all.len());
        }
        rows
    }

    /// The `entering` routes, priced at the incumbent's weight on their own truck types and on the cheapest others.
    /// Of those that serve the same customers under the same limit, only the cheapest is kept. A column's id is
    /// `route × types + type`.
    fn columns<'a>(
        &self,
        entering: &[usize],
        rows: &'a Rows,
        limit_rows: &[Option<usize>],
        incumbent: &Solution,
        limits: &TruckLimits,
    ) -> Vec<Column<'a>> {
        let (instance, fleet) = (incumbent.instance(), incumbent.instance().fleet());
        let weightings = Weighting::by_type(fleet, incumbent.weight());
        let (mut evaluator, mut by_set, mut priced) = (Evaluator::default(), FxHashMap::default(), Vec::new());
        let mut columns: Vec<Column> = Vec::with_capacity(entering.len());
        for &index in entering {
            let (own, stops) = (self.routes[index].truck, self.route(index));
            let customers = &rows.all[rows.starts[index]..rows.starts[index + 1]];
            for truck in fleet.types.iter().filter(|truck| limits.by_type[truck.index] > 0) {
                let cost = evaluator.cost(&instance.graph(truck.index), stops, &weightings[truck.index]);
                priced.extend(cost.map(|cost| (truck.index, cost)));
            }
            // The route's own type comes first, and then the others from the cheapest.
            priced.sort_by(|a, b| (a.0 != own).cmp(&(b.0 != own)).then(a.1.total_cmp(&b.1)));
            let set = hash_of_set(customers);
            for (truck, cost) in priced.drain(..).take(1 + OTHER_TYPES) {
                let id = index * fleet.types.len() + truck;
                let column = Column { id, customers, limit_row: limit_rows[truck], cost };
                let at = *by_set.entry((set, column.limit_row)).or_insert(columns.len());
                match columns.get_mut(at) {
                    Some(rival) if rival.cost <= column.cost => {}
                    Some(rival) => *rival = column,
                    None => columns.push(column),
                }
            }
        }
        columns
    }
}

/// The [`Partitioning::totals`], and for each truck type the row of its limit, if that can bind.
fn row_totals(customer_count: usize, limits: &TruckLimits) -> (Vec<f64>, Vec<Option<usize>>) {
    let has_several_types = limits.by_type.len() > 1;
    let (mut totals, mut limit_rows) = (vec![1.0; customer_count], vec![None; limits.by_type.len()]);
    for (truck, &limit) in limits.by_type.iter().enumerate() {
        if has_several_types && limit < customer_count {
            totals.push(limit as f64);
            limit_rows[truck] = Some(totals.len());
        }
    }
    (totals, limit_rows)
}

/// The incumbent's number of routes, one fewer and one more, as far as the load and the limits allow them.
fn route_counts(incumbent: &Solution, limits: &TruckLimits) -> Vec<usize> {
    let (count, load_kg) = (incumbent.routes().len(), incumbent.routes().iter().map(Route::load_kg).sum());
    let allowed = incumbent.instance().fleet().trucks_for(load_kg)..=limits.routes;
    [count, count - 1, count + 1].into_iter().filter(|count| allowed.contains(count)).collect()
}

/// A hash that does not depend on the order of the customers.
fn hash_of_set(customers: &[usize]) -> u64 {
    customers.iter().map(|&customer| xxh3_64(&(customer as u64).to_le_bytes())).fold(0, u64::wrapping_add)
}
