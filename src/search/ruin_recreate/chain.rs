//! Annealing for large instances, in sweeps. Each sweep cuts the plan into new regions and anneals them side by side.
//!
//! The first sweeps make up one long run, which cools slowly. The last ones polish the plan: they reheat each region a
//! little, recombine its routes, and keep only what is better.

use std::time::Instant;

use super::run::{Cooling, Run, must_stop};
use super::walk::Keep;
use crate::model::Plan;
use crate::random::Random;
use crate::search::{Budget, Effort, Region, RoadMap, RoutePool, on_all_threads, thread_count};
use crate::speed::{time_plan, weighted};

/// The long run starts hot enough to move whole routes, and ends colder if no polishing follows.
const LONG_RUN: Cooling = Cooling { hottest: 1.0, coldest: 0.007 };
const BEFORE_POLISHING: Cooling = Cooling { hottest: 1.0, coldest: 0.02 };
const POLISHING: Cooling = Cooling { hottest: 0.15, coldest: 0.02 };
/// The iterations for each customer in one sweep. No move crosses a border between regions, so the long run must draw
/// new borders many times while it cools.
const SWEEP_ITERATIONS: f64 = 4.0;
const LEAST_SWEEPS: f64 = 12.0;
const POLISHING_SWEEP_ITERATIONS: f64 = 150.0;
/// Polishing takes this share of the whole effort.
const POLISHING_SHARE: f64 = 0.35;
/// Recombining takes this share of a polishing sweep.
const RECOMBINING_SHARE: f64 = 0.2;
/// The size of region to aim for.
const REGION_CUSTOMERS: usize = 250;
/// In a smaller region, or one of fewer routes, most customers lie near a border.
const LEAST_REGION_CUSTOMERS: usize = 120;
const LEAST_REGION_ROUTES: usize = 5;
/// Counted effort must give one result on any machine, so it is divided as if there were this many threads.
const COUNTED_WIDTH: usize = 2;

/// One run at one weight, made of sweeps.
pub struct Chain<'a> {
    pub map: &'a RoadMap,
    pub weight: f64,
    pub random: Random,
}

impl Chain<'_> {
    /// A plan no worse than the feasible `start`. `effort` is iterations in all, or seconds on the clock.
    pub fn run(mut self, start: &Plan, effort: Effort, heat: f64, budget: &Budget) -> Plan {
        let polishing = effort.times(POLISHING_SHARE);
        let polishing_sweeps = (self.per_customer(polishing) / POLISHING_SWEEP_ITERATIONS) as usize;
        if polishing_sweeps == 0 {
            return self.cool(start, effort, LONG_RUN.with_heat(heat), budget);
        }
        let share = 1.0 - POLISHING_SHARE;
        let mut plan = self.cool(start, effort.times(share), BEFORE_POLISHING.with_heat(heat), &budget.share(share));
        let started = Instant::now();
        for done in (0..polishing_sweeps).take_while(|_| !must_stop(&self.map.instance, budget)) {
            let effort = polishing.next_part(done, polishing_sweeps, started);
            let run = Run { weight: self.weight, effort, cooling: POLISHING, keep: Keep::BestAndRoutes };
            plan = self.sweep(&plan, run, budget);
        }
        plan
    }

    /// The long run. Each sweep has one temperature, and goes on from where the last one ended.
    fn cool(&mut self, start: &Plan, effort: Effort, cooling: Cooling, budget: &Budget) -> Plan {
        let (instance, weight, started) = (&self.map.instance, self.weight, Instant::now());
        let sweeps = (self.per_customer(effort) / SWEEP_ITERATIONS).max(LEAST_SWEEPS);
        let sweep_effort = effort.times(1.0 / sweeps);
        let (mut plan, mut iterations) = (start.clone(), 0);
        loop {
            let progress = budget.progress(effort, iterations, started);
            if progress >= 1.0 || must_stop(instance, budget) {
                break;
            }
            let temperature = cooling.at(progress);
            let cooling = Cooling { hottest: temperature, coldest: temperature };
            plan = self.sweep(&plan, Run { weight, effort: sweep_effort, cooling, keep: Keep::Last }, budget);
            iterations += (sweep_effort.iterations_on(1) as usize).max(1);
        }
        let cost = |plan: &Plan| weighted(weight, time_plan(instance, plan, weight).objectives());
        if cost(&plan) < cost(start) { plan } else { start.clone() }
    }

    /// Shares the effort of `run` among the regions of `plan`.
    fn sweep(&mut self, plan: &Plan, run: Run, budget: &Budget) -> Plan {
        let (map, instance) = (self.map, &self.map.instance);
        let whole = Region::whole(instance, plan);
        let width = if let Effort::Seconds(_) = run.effort { thread_count(instance) } else { COUNTED_WIDTH };
        let (customers, count) = (whole.customer_count(), region_count(&whole, width));
        let regions = whole.split(instance, count, &mut self.random);
        let turns = regions.len().div_ceil(width);
        let anneal = |(region, random): (Region, Random)| {
            let effort = run.effort.for_task(region.customer_count() as f64 / customers as f64, turns);
            improve(map, &region, Run { effort, ..run }, random, budget)
        };
        let tasks = regions.into_iter().map(|region| (region, self.random.fork())).collect();
        on_all_threads(instance, tasks, anneal).concat()
    }

    fn per_customer(&self, effort: Effort) -> f64 {
        effort.iterations_on(thread_count(&self.map.instance)) / self.map.instance.size() as f64
    }
}

/// A number of regions that keeps `width` threads busy, as far as the plan is large enough.
fn region_count(whole: &Region, width: usize) -> usize {
    let customers = whole.customer_count();
    let most = (customers / LEAST_REGION_CUSTOMERS).min(whole.plan.len() / LEAST_REGION_ROUTES).max(1);
    let most_in_full_turns = if most > width { most - most % width } else { most };
    customers.div_ceil(REGION_CUSTOMERS).next_multiple_of(width).min(most_in_full_turns)
}

/// Anneals one region, and recombines its routes if the run keeps them.
fn improve(map: &RoadMap, region: &Region, run: Run, random: Random, budget: &Budget) -> Plan {
    if run.keep != Keep::BestAndRoutes {
        return run.on(map, region, random, budget).0;
    }
    if !RoutePool::suits_count(region.customer_count()) {
        return Run { keep: Keep::Best, ..run }.on(map, region, random, budget).0;
    }
    let annealing = Run { effort: run.effort.times(1.0 - RECOMBINING_SHARE), ..run };
    let (best, mut pool) = annealing.on(map, region, random, budget);
    let incumbent = time_plan(&map.instance, &best, run.weight);
    pool.recombine(&[incumbent], &region.limits, run.effort.times(RECOMBINING_SHARE), budget).pop().unwrap_or(best)
}
