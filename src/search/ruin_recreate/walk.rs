//! The steps of simulated annealing around ruin and recreate.

use super::draft::{Draft, NOWHERE};
use super::fleet_moves::{change_fleet, take_cheaper_types};
use super::kicks::kick;
use super::overload::OverloadPrice;
use super::recreate::{Pricing, Recreator};
use super::ruin::remove_strings;
use crate::model::{Feature, Kernel, Plan, Sequence, Solution};
use crate::random::Random;
use crate::search::{Region, RoadMap, RoutePool};
use crate::speed::time_plan;

/// The clock is read, and the temperature and the price of overload are set, once in this many iterations.
pub const BATCH: usize = 64;
/// With more customers than this, the steps of a batch start among so many neighbours.
const MANY_CUSTOMERS: usize = 400;
const BATCH_NEIGHBORS: usize = 24;
/// Plans within this many customers' routing cost of the best give their routes to the pool.
const POOL_MARGIN: f64 = 2.0;
/// A pooled route is offered again only from a plan that is cheaper by this share.
const LEAST_RATING_GAIN: f64 = 1e-4;
/// A gain smaller than this share of the cost is rounding.
const LEAST_GAIN: f64 = 1e-13;
/// Driving counts as at least this share of a plan's cost, so that short distances do not leave the run cold.
const LEAST_DRIVING_SHARE: f64 = 0.1;
/// Up to this many customers, there is time to price each insertion exactly. Then no error of an estimate hides the optimum.
const FEW_CUSTOMERS: usize = 12;

/// What a run returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    /// The last feasible plan, from which the next run goes on.
    Last,
    /// The best feasible plan.
    Best,
    /// The best feasible plan, and the routes of the good plans that were met.
    BestAndRoutes,
}

/// The state of an annealing run. Trucks may be overloaded on the way, at a price.
pub struct Walk<'a, K: Kernel> {
    draft: Draft<'a, K>,
    /// The customers that the draft serves, in order.
    customers: Vec<usize>,
    keep: Keep,
    recreator: Recreator,
    random: Random,
    /// The mean cost of routing a customer: the unit of temperature.
    unit_cost: f64,
    best: Plan,
    best_cost: f64,
    /// Slots that differ from `best`, without repeats.
    changed_since_best: Vec<usize>,
    is_changed: Vec<bool>,
    pool: RoutePool,
    /// For each slot, the least plan cost at which its present route has been offered to the pool.
    pooled_at_cost: Vec<f64>,
}

impl<'a, K: Kernel> Walk<'a, K> {
    pub fn new(map: &'a RoadMap, weight: f64, region: &Region, keep: Keep, random: Random) -> Self {
        let (instance, start) = (&map.instance, &region.plan);
        let mut draft = Draft::new(map, weight, start);
        draft.leave_out_unplaced();
        draft.counts.limits = region.limits.clone();
        let customers: Vec<usize> =
            instance.customers().filter(|&customer| draft.slot_of[customer] != NOWHERE).collect();
        let unit_cost = routing_cost(&draft, &time_plan(instance, start, weight)) / customers.len() as f64;
        let mut recreator = Recreator::new(&draft);
        recreator.pricing = if customers.len() <= FEW_CUSTOMERS { Pricing::Exact } else { Pricing::Later };
        recreator.overload_price = OverloadPrice::new(unit_cost, load_kg(&draft) / customers.len() as f64);
        Self {
            recreator,
            random,
            unit_cost,
            best: draft.routes.iter().map(|route| route.sequence()).collect(),
            best_cost: draft.totals.cost,
            changed_since_best: Vec::new(),
            is_changed: vec![false; instance.places().len()],
            pool: RoutePool::default(),
            pooled_at_cost: vec![f64::INFINITY; instance.places().len()],
            draft,
            customers,
            keep,
        }
    }

    /// Perhaps begins with a [`kick`], even if that overloads some trucks.
    pub fn perhaps_kick(&mut self) {
        let (centre, allowed_routes) = (self.any_customer(), self.draft.counts.limits.routes);
        let draft = &mut self.draft;
        kick(draft, centre, &mut self.random);
        self.recreator.focus.on_all(draft);
        self.recreator.run(draft, f64::INFINITY, &mut self.random);
        if draft.has_changes() && draft.unplaced.is_empty() && draft.price_changes() && draft.keeps_own_rules() {
            self.accept();
        } else {
            draft.undo();
            draft.counts.limits.routes = allowed_routes;
        }
    }

    /// Takes a batch of steps, then prices overload so that a steady share of plans is feasible.
    pub fn batch(&mut self, relative_temperature: f64) {
        let mut feasible_steps = 0;
        let anchor = self.any_customer();
        for _ in 0..BATCH {
            let centre = self.customer_near(anchor).unwrap_or_else(|| self.any_customer());
            self.step(centre, relative_temperature * self.unit_cost);
            feasible_steps += usize::from(self.draft.is_feasible());
        }
        self.recreator.overload_price.adapt(feasible_steps as f64 / BATCH as f64);
    }

    fn any_customer(&mut self) -> usize {
        self.customers[self.random.below(self.customers.len())]
    }

    /// On a large instance a batch keeps to one area, whose distances then stay in the cache.
    fn customer_near(&mut self, anchor: usize) -> Option<usize> {
        if self.draft.instance.size() <= MANY_CUSTOMERS {
            return None;
        }
        let neighbor = self.draft.map.nearest(anchor).nth(self.random.below(BATCH_NEIGHBORS))?;
        Some(if self.draft.slot_of[neighbor] == NOWHERE { anchor } else { neighbor })
    }

    /// Ruins the plan around `centre`, recreates it, and accepts the result by the Metropolis criterion.
    fn step(&mut self, centre: usize, temperature: f64) {
        // The threshold is drawn first, so that recreating can stop as soon as the cost passes it.
        let threshold = self.penalised_cost() - temperature * libm::log(1.0 - self.random.unit());
        remove_strings(&mut self.draft, centre, &mut self.random);
        change_fleet(&mut self.draft, centre, &mut self.random);
        self.recreator.focus.around(&self.draft, centre);
        self.recreator.choose_whether_to_ask(&self.draft, &mut self.random);
        let is_promising = self.recreator.run(&mut self.draft, threshold, &mut self.random) && self.draft.has_changes();
        let is_below = is_promising && self.draft.price_changes() && self.penalised_cost() < threshold;
        if is_below && self.draft.keeps_own_rules() {
            take_cheaper_types(&mut self.draft);
            self.accept();
        } else {
            self.draft.undo();
        }
    }

    fn penalised_cost(&self) -> f64 {
        self.draft.totals.penalised_cost(&self.recreator.overload_price)
    }

    fn accept(&mut self) {
        for &slot in &self.draft.touched {
            self.pooled_at_cost[slot] = f64::INFINITY;
            if !std::mem::replace(&mut self.is_changed[slot], true) {
                self.changed_since_best.push(slot);
            }
        }
        self.draft.commit();
        let cost = self.penalised_cost();
        let is_new_best = cost < self.best_cost * (1.0 - LEAST_GAIN);
        if self.draft.is_feasible() && (is_new_best || self.keep == Keep::Last) {
            self.keep_as_best(cost);
        }
        let is_near_best = cost < self.best_cost + POOL_MARGIN * self.unit_cost;
        if is_near_best && self.keep == Keep::BestAndRoutes {
            self.pool_routes(cost);
        }
    }

    /// Copies only the routes that have changed since the last best plan.
    fn keep_as_best(&mut self, cost: f64) {
        self.best_cost = cost;
        self.best.resize_with(self.draft.routes.len(), Sequence::default);
        for slot in self.changed_since_best.drain(..) {
            self.is_changed[slot] = false;
            self.best[slot].truck = self.draft.routes[slot].truck().index;
            self.draft.routes[slot].stops().clone_into(&mut self.best[slot].stops);
        }
    }

    /// Offers the pool each route that is not overloaded, rated by the `cost` of its plan.
    fn pool_routes(&mut self, cost: f64) {
        for (route, pooled_at_cost) in self.draft.routes.iter().zip(&mut self.pooled_at_cost) {
            let improves_rating = cost < *pooled_at_cost * (1.0 - LEAST_RATING_GAIN);
            if improves_rating && route.overload_kg() == 0.0 {
                *pooled_at_cost = cost;
                self.pool.offer(route.truck().index, route.stops(), cost);
            }
        }
    }

    pub fn finish(mut self) -> (Plan, RoutePool) {
        self.best.retain(|sequence| !sequence.is_empty());
        self.pool.rate_against(self.best_cost);
        (self.best, self.pool)
    }
}

/// The weight of all deliveries, or of all pickups if that is more, by which overload is priced. A further limit counts as a share of the payload, so where
/// there is one, the trucks count as half full at least, however light the orders.
fn load_kg<K: Kernel>(draft: &Draft<K>) -> f64 {
    let customers = draft.routes.iter().flat_map(|route| route.customers());
    let pickup_kg: f64 = customers.map(|customer| draft.instance.places()[customer].pickup_kg).sum();
    let load_kg = pickup_kg.max(draft.routes.iter().map(|route| route.load_kg()).sum());
    if !draft.has(Feature::FurtherLimits) {
        return load_kg;
    }
    let least_payload_kg = draft.graphs.iter().map(|graph| graph.truck.max_load_kg()).fold(f64::INFINITY, f64::min);
    load_kg.max(0.5 * least_payload_kg * draft.counts.routes() as f64)
}

/// The scale of what the choice of routes decides, in `timed`, which has the draft's routes.
///
/// The distance alone leaves out waiting and breaks, which better routes save too. All but the fixed costs and the
/// service is too much, since a plan that waits a lot is often only a poor one. So this is the geometric mean of the two.
fn routing_cost<K: Kernel>(draft: &Draft<K>, timed: &Solution) -> f64 {
    let (mut driving_cost, mut variable_cost) = (0.0, draft.totals.cost);
    for route in timed.routes() {
        let weighting = draft.weighting(route.sequence().truck);
        let service_s: f64 =
            route.customers().iter().map(|&customer| draft.instance.places()[customer].service_s).sum();
        driving_cost += weighting.cost_per_m * route.distance_m();
        variable_cost -= weighting.fixed_cost + weighting.cost_per_s * service_s;
    }
    let driving_cost = driving_cost.max(LEAST_DRIVING_SHARE * draft.totals.cost);
    (driving_cost * variable_cost.max(driving_cost)).sqrt()
}
