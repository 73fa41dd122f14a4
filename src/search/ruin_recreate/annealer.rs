//! Anneal and recombine: the two steps that the default method and the single-weight solver are made of.

use std::sync::Arc;

use super::chain::Chain;
use super::kicks::is_small_mixed_fleet;
use super::run::{Cooling, Run};
use super::walk::Keep;
use crate::model::rules::TruckLimits;
use crate::model::{Instance, Plan, Solution, stop_count};
use crate::random::Random;
use crate::search::{Budget, Effort, Region, RoadMap, RoutePool, on_all_threads};

/// A run that set partitioning follows ends at a high temperature, and so visits many good routes.
const BEFORE_RECOMBINING: Cooling = Cooling { hottest: 0.33, coldest: 0.07 };
/// Any other run must cool far enough to reach a local optimum.
const ALONE: Cooling = Cooling { hottest: 0.33, coldest: 0.035 };
/// A run with this many iterations for each customer starts at the full temperature.
const FULL_HEAT_ITERATIONS: f64 = 100.0;
const LEAST_HEAT: f64 = 0.1;
/// The last temperature grows with this power of a heat above 1.
const COLD_END_POWER: f64 = 0.4;
/// A large plan took long to find, so a run from it only adapts it.
const LARGE_PLAN_HEAT: f64 = 0.1;

/// Routes of more stops than this start hotter in proportion, up to a limit.
const SHORT_ROUTE_STOPS: f64 = 8.0;
const MOST_LONG_ROUTE_HEAT: f64 = 4.0;
/// A mixed fleet of few routes starts so many times hotter again.
const SMALL_FLEET_HEAT: f64 = 4.0;

/// Simulated annealing at one weight.
#[derive(Clone, Copy, Debug)]
pub struct Annealing {
    pub weight: f64,
    pub effort: Effort,
    /// The first temperature, as a share of the one for a run from a greedy plan with routes like these.
    pub heat: f64,
    /// Whether its routes are wanted for recombining.
    pub pools: bool,
}

impl Annealing {
    /// The heat for a run from a good plan. A short run has little time to undo bad moves, so it starts colder.
    pub fn heat_for(effort: Effort, instance: &Instance) -> f64 {
        if !RoutePool::suits(instance) {
            return LARGE_PLAN_HEAT;
        }
        (effort.iterations_on(1) / instance.size() as f64 / FULL_HEAT_ITERATIONS).sqrt().clamp(LEAST_HEAT, 1.0)
    }

    /// A plan no worse than the feasible `start`, and the routes to pool. An instance too large for one pool is
    /// searched in regions, on all threads.
    pub fn run(&self, map: &RoadMap, start: &Plan, random: Random, budget: &Budget) -> (Plan, RoutePool) {
        let Self { weight, effort, heat, pools } = *self;
        if !RoutePool::suits(&map.instance) {
            // A run that only adapts a large plan has no time to cool from any greater heat.
            let only_adapts = heat <= LARGE_PLAN_HEAT;
            let heat = if only_adapts { heat } else { heat_to_reshape(&map.instance, start) };
            return (Chain { map, weight, random }.run(start, effort, heat, budget), RoutePool::default());
        }
        let (cooling, keep) = if pools { (BEFORE_RECOMBINING, Keep::BestAndRoutes) } else { (ALONE, Keep::Best) };
        let heat = heat * heat_to_reshape(&map.instance, start);
        // A run that starts hotter also ends warmer, so that its time is not spread over too wide a range.
        let coldest = cooling.coldest * libm::pow(heat.max(1.0), COLD_END_POWER);
        let run = Run { weight, effort, cooling: Cooling { coldest, ..cooling.with_heat(heat) }, keep };
        run.on(map, &Region::whole(&map.instance, start), random, budget)
    }
}

/// The heat at which the routes of a plan can still change their shape. That moves many customers at once where the
/// routes are long, and passes through worse plans still where a few unlike trucks must trade their rounds.
fn heat_to_reshape(instance: &Instance, plan: &Plan) -> f64 {
    let mean_stops = stop_count(plan) as f64 / plan.len() as f64;
    let for_length = (mean_stops / SHORT_ROUTE_STOPS).clamp(1.0, MOST_LONG_ROUTE_HEAT);
    if is_small_mixed_fleet(instance, plan) { for_length * SMALL_FLEET_HEAT } else { for_length }
}

/// A search's pool of routes and its random stream, which last from one call to the next.
pub struct Annealer {
    pub map: Arc<RoadMap>,
    pub random: Random,
    pool: RoutePool,
}

impl Annealer {
    pub fn new(map: Arc<RoadMap>, random: Random) -> Self {
        Self { map, random, pool: RoutePool::default() }
    }

    /// A copy with a stream of its own.
    pub fn fork(&mut self) -> Self {
        Self { map: self.map.clone(), random: self.random.fork(), pool: self.pool.clone() }
    }

    /// Does the runs side by side, each from its plan and for at most `most_s`, and pools their routes.
    pub fn anneal(&mut self, runs: Vec<(Annealing, Plan, Random)>, most_s: Option<f64>, budget: &Budget) -> Vec<Plan> {
        let map = &*self.map;
        let anneal = |(annealing, start, random): (Annealing, Plan, Random)| {
            annealing.run(map, &start, random, &budget.share_s(most_s))
        };
        let (plans, pools): (Vec<Plan>, Vec<RoutePool>) =
            on_all_threads(&map.instance, runs, anneal).into_iter().unzip();
        pools.iter().for_each(|routes| self.pool.absorb(routes));
        plans
    }

    /// Plans of pooled routes that beat an incumbent at its weight. Each incumbent gets `effort`.
    pub fn recombine(&mut self, incumbents: &[Solution], effort: Effort, budget: &Budget) -> Vec<Plan> {
        self.pool.recombine(incumbents, &TruckLimits::of_fleet(self.map.instance.fleet()), effort, budget)
    }
}
