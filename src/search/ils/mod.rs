//! ILS-SOA (Kramer et al. 2015, without set partitioning): the paper's single-objective solver.

mod descent;
mod pricer;
mod slot;

use std::sync::Arc;

use self::descent::Descent;
use super::{Budget, Fork, Request, RoadMap, Solver, first_plan, on_all_threads};
use crate::error::{Error, Result};
use crate::model::{Instance, Plan, Solution};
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

    pub fn falling_back_on(self, known: Option<&Solution>) -> Self {
        Self { fallback: known.map(Solution::plan), ..self }
    }

    /// One restart: perturb the best plan, descend, optimise the speeds, and keep the result if it is better.
    fn improve(&self, start: &Plan, request: &Request, mut random: Random, budget: &Budget) -> (f64, Plan) {
        let instance = &self.map.instance;
        let mut descent = Descent::new(&self.map, request.weight, start);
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
        require_plain_fleet(&self.map.instance)?;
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
            Some(self.improve(&start, request, random, budget))
        };
        let results = on_all_threads(&self.map.instance, streams, restart);
        self.map.instance.require_sound_rules()?;
        let (_, best) =
            results.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0)).expect("the first restart always runs");
        Ok(time_plan(&self.map.instance, self.fallback.insert(best), weight))
    }
}

/// The paper's solver prices moves by time windows alone, and never changes a truck.
fn require_plain_fleet(instance: &Instance) -> Result<()> {
    let fleet = instance.fleet();
    let features = [
        (fleet.types.len() > 1, "a `fleet` of several truck types"),
        (fleet.types.iter().any(|truck| truck.electric.is_some()), "`electric` trucks"),
        (fleet.break_rule.is_some(), "a `break`"),
    ];
    let refused: Vec<&str> = features.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect();
    if refused.is_empty() {
        return Ok(());
    }
    Err(Error::input(format!("ILS-SOA, the solver of the paper's methods, does not take {}", refused.join(", or ")))
        .remedy("use the default method, `envelope`; in a script, `ruin_recreate`"))
}
