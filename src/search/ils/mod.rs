//! ILS-SOA (Kramer et al. 2015, without set partitioning): the paper's single-objective solver.

mod descent;
mod descent_route;
mod paces;
mod pricer;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::descent::Descent;
use super::{Budget, Fork, Request, RoadMap, Solver, first_plan, on_all_threads};
use crate::error::Result;
use crate::model::{AnyDay, Feature, FleetDay, Instance, Kernel, Paper, Plan, Solution, Support};
use crate::random::Random;
use crate::speed::{require_weight, time_plan};

/// The paper gives no parameters; docs/published-method.md gives the reason for these.
const RESTARTS: usize = 4;
/// A restart ends after `customers + IDLE_PER_ROUTE × routes` iterations without gain.
const IDLE_PER_ROUTE: usize = 5;

/// Multi-start iterated local search.
pub struct IlsSoa {
    map: Arc<RoadMap>,
    random: Random,
    /// A feasible plan, for when a tight fleet or the clock leaves no other to start from.
    fallback: Option<Plan>,
}

impl IlsSoa {
    pub fn new(map: Arc<RoadMap>, random: Random) -> Self {
        Self { map, random, fallback: None }
    }

    /// The paper's solver prices moves without the evaluator, and never changes a route's type.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn support(feature: Feature) -> Support {
        use Feature::*;
        match feature {
            SeveralTypes | Break | Battery | DistanceCosts | PaySteps | Lateness | UnderWay => Support::Refused,
            Pickups | Reloads | Releases | SeveralWindows | SetupTimes | DrivingTime | MaxDistance => Support::Refused,
            TruckCounts | FixedCosts | OtherEnd | RoadTimes | FreeDeparture | SlidingShift => Support::Exact,
            FurtherLimits | ManyLimits | AllowedTypes | KeptApart | OwnRules | UnservedOrders | Co2AndCost
            | Priorities | FuelCurve => Support::Exact,
        }
    }

    /// Fails, naming them, if the day has features that this solver refuses.
    pub fn require_takes(instance: &Instance) -> Result<()> {
        let taken = instance.features().require_taken_by("ILS-SOA, the solver of the paper's methods,", Self::support);
        taken.map_err(|error| error.remedy("use the default method, `envelope`; in a script, `ruin_recreate`"))
    }

    pub fn falling_back_on(self, known: Option<&Solution>) -> Self {
        Self { fallback: known.map(Solution::plan), ..self }
    }

    /// One restart: perturb the best plan, descend, optimise the speeds, and keep the result if it is better.
    fn improve<K: Kernel>(&self, start: &Plan, request: &Request, mut random: Random, budget: &Budget) -> (f64, Plan) {
        let instance = &self.map.instance;
        let mut descent = Descent::<K>::new(&self.map, request.weight, start);
        descent.descend(&mut random, budget);
        descent.keep_if_better();
        let (mut iterations, mut idle) = (0, 0);
        while !budget.is_spent() && instance.require_sound_rules().is_ok() {
            let patience = instance.size() + IDLE_PER_ROUTE * descent.route_count();
            let is_done = match request.iterations {
                Some(count) => iterations >= count,
                None => idle >= patience,
            };
            if is_done {
                break;
            }
            descent.perturb(&mut random);
            descent.descend(&mut random, budget);
            idle = if descent.keep_if_better() { 0 } else { idle + 1 };
            iterations += 1;
        }
        descent.into_best()
    }
}

impl Fork for IlsSoa {
    fn fork(&mut self) -> Box<dyn Solver + Send> {
        Box::new(Self { map: self.map.clone(), random: self.random.fork(), fallback: self.fallback.clone() })
    }
}

impl Solver for IlsSoa {
    /// A request for a number of iterations gets one run of that length, in place of the restarts.
    fn solve(&mut self, request: &Request, budget: &Budget) -> Result<Solution> {
        let weight = require_weight(request.weight)?;
        Self::require_takes(&self.map.instance)?;
        let first = match &request.start {
            Some(start) => start.plan(),
            None => first_plan(&self.map, weight, &mut self.random, budget)
                .or_else(|error| self.fallback.take().ok_or(error))?,
        };
        let restarts = if request.iterations.is_some() { 1 } else { RESTARTS };
        let streams: Vec<(usize, Random)> = (0..restarts).map(|index| (index, self.random.fork())).collect();
        let restart = |(index, mut random): (usize, Random)| {
            let start = match index {
                0 => first.clone(),
                _ if budget.is_spent() => return None,
                _ => first_plan(&self.map, weight, &mut random, budget).unwrap_or_else(|_| first.clone()),
            };
            Some(match self.map.instance.features() {
                features if Paper::suits(features) => self.improve::<Paper>(&start, request, random, budget),
                features if FleetDay::suits(features) => self.improve::<FleetDay>(&start, request, random, budget),
                _ => self.improve::<AnyDay>(&start, request, random, budget),
            })
        };
        let results = on_all_threads(&self.map.instance, streams, restart);
        self.map.instance.require_sound_rules()?;
        let (_, best) =
            results.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0)).expect("the first restart always runs");
        time_plan(&self.map.instance, self.fallback.insert(best), weight).checked()
    }
}
