//! Ruin and recreate with string removals (Christiaens and Vanden Berghe 2020), priced with exact speeds.

mod annealer;
mod chain;
mod cuts;
mod draft;
mod draft_route;
mod estimate;
mod first_plan;
mod fleet_moves;
mod focus;
mod kicks;
mod overload;
mod queue;
mod recreate;
mod ruin;
mod run;
#[cfg(test)]
mod tests;
mod trip_moves;
mod walk;
mod workbench;

use std::sync::Arc;

pub use annealer::{Annealer, Annealing};
pub use first_plan::{first_plan, mend_plan};
pub use kicks::is_small_mixed_fleet;
pub use workbench::{Place, Removal, Repair, Wish, Workbench};

use super::{Budget, Effort, Fork, Request, RoadMap, RoutePool, Solver, thread_count};
use crate::error::Result;
use crate::model::{Feature, Instance, Solution, Support};
use crate::random::Random;
use crate::speed::{require_weight, time_plan, weighted};

const ITERATIONS_PER_CUSTOMER: usize = 2000;
const MAX_DEFAULT_ITERATIONS: usize = 600_000;
/// A solve makes this many independent runs. They add variety to the pool, and keep two threads busy.
const RUNS: usize = 2;
/// Annealing takes this share of the time that is left, and recombining the rest.
const ANNEALING_SHARE: f64 = 0.8;
/// Recombining gets this share of the iterations that annealing had.
const RECOMBINING_SHARE: f64 = 0.25;

/// The strongest single-weight solver. Its pool of routes lasts from one solve to the next.
pub struct RuinRecreate {
    annealer: Annealer,
}

impl RuinRecreate {
    pub fn new(map: Arc<RoadMap>, random: Random) -> Self {
        Self { annealer: Annealer::new(map, random) }
    }

    /// Every route that it keeps has been priced by the evaluator, and admitted by the draft.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn support(feature: Feature) -> Support {
        use Feature::*;
        match feature {
            SeveralTypes | TruckCounts | FixedCosts | OtherEnd | RoadTimes | FreeDeparture | SlidingShift => {
                Support::Exact
            }
            Break | Battery | FurtherLimits | ManyLimits | AllowedTypes | KeptApart | OwnRules | UnderWay => {
                Support::Exact
            }
            UnservedOrders | Co2AndCost | DistanceCosts | Priorities | FuelCurve | PaySteps | Lateness => {
                Support::Exact
            }
            Pickups | Reloads | Releases | SeveralWindows | SetupTimes | DrivingTime | MaxDistance => Support::Exact,
        }
    }

    /// Fails, naming them, if the day has features that this solver refuses.
    pub fn require_takes(instance: &Instance) -> Result<()> {
        instance.features().require_taken_by("ruin and recreate", Self::support)
    }
}

impl Fork for RuinRecreate {
    fn fork(&mut self) -> Box<dyn Solver + Send> {
        Box::new(Self { annealer: self.annealer.fork() })
    }
}

impl Solver for RuinRecreate {
    fn solve(&mut self, request: &Request, budget: &Budget) -> Result<Solution> {
        let (map, weight) = (self.annealer.map.clone(), require_weight(request.weight)?);
        let instance = &map.instance;
        Self::require_takes(instance)?;
        let start = match &request.start {
            Some(start) => start.plan(),
            None => first_plan(&map, weight, &mut self.annealer.random, budget)?,
        };
        let iterations =
            request.iterations.unwrap_or((ITERATIONS_PER_CUSTOMER * instance.size()).min(MAX_DEFAULT_ITERATIONS));
        // A large instance gets one run, which uses all threads and does its own recombining.
        let pools = RoutePool::suits(instance);
        let (runs, share) = if pools { (RUNS, ANNEALING_SHARE) } else { (1, 1.0) };
        let threads_a_run = if pools { 1 } else { thread_count(instance) };
        let most_s = budget.remaining_s().map(|left_s| share * left_s / runs.div_ceil(thread_count(instance)) as f64);
        let per_run = iterations.div_ceil(runs);
        // Time replaces the count only where the count would not fit in it.
        let timed = most_s.map(Effort::Seconds).filter(|timed| timed.iterations_on(threads_a_run) < per_run as f64);
        let effort = timed.unwrap_or(Effort::Iterations(per_run));
        let heat = if request.start.is_some() { Annealing::heat_for(effort, instance) } else { 1.0 };
        let annealing = Annealing { weight, effort, heat, pools };
        let runs = (0..runs).map(|_| (annealing, start.clone(), self.annealer.random.fork())).collect();
        let plans = self.annealer.anneal(runs, most_s, budget);
        instance.require_sound_rules()?;
        let mut best = time_plan(instance, &start, weight);
        for found in plans.iter().map(|plan| time_plan(instance, plan, weight)) {
            if weighted(weight, found.objectives()) < weighted(weight, best.objectives()) && found.passes_guard() {
                best = found;
            }
        }
        let recombined =
            self.annealer.recombine(&[best.clone()], Effort::Iterations(iterations).times(RECOMBINING_SHARE), budget);
        let recombined = recombined.first().map(|plan| time_plan(instance, plan, weight));
        recombined.filter(Solution::passes_guard).unwrap_or(best).checked()
    }
}
