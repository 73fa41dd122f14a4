//! The default method. Rounds of annealing at dichotomic weights feed one route pool, which is recombined at every
//! weight; Pareto local search over whole speed curves then finds the unsupported parts of the front.

mod curve_frontier;
mod lower_envelope;
mod rounds;
mod sample;
mod schedule;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

use self::curve_frontier::CurveFrontier;
use self::lower_envelope::Envelope;
use self::rounds::Rounds;
pub use self::sample::Spot;
pub use self::schedule::default_iterations;
use self::schedule::round_count;
use super::pls::LocalSearch;
use crate::error::{Error, Result};
use crate::model::{Feature, Instance, Solution};
use crate::random::Random;
use crate::search::{Budget, Effort, Neighborhood, RoadMap, first_plan};

/// With no time limit, phase 2 may try this many moves for each iteration of phase 1.
const PHASE_2_MOVES_PER_ITERATION: usize = 3;
/// The ten neighbourhoods of a solution have about this many moves for each pair of customers.
const MOVES_PER_CUSTOMER_SQUARED: usize = 4;
/// With no time limit, phase 2 explores at most this many solutions.
const MOST_PHASE_2_STEPS: usize = 500;
/// The share of a time limit that is kept for phase 2.
const PHASE_2_SHARE: f64 = 0.06;
/// No further search begins with less than this share of the time limit left.
const LEAST_SEARCH_SHARE: f64 = 0.01;
/// The time that sampling and the last guard take: to start, and for each stop of each solution.
const SAMPLE_START_S: f64 = 0.004;
const SAMPLE_S_PER_STOP: f64 = 9e-8;
/// Where speeds are slow to find, they are timed at these weights.
const TRIAL_WEIGHTS: [f64; 3] = [0.5, 0.8, 1.0];
/// The stops that the solutions of one front may have between them, which bounds its memory.
const MOST_SAMPLED_STOPS: usize = 20_000_000;
/// An iteration takes longer the longer the routes, so beyond this many stops a route there are fewer by default.
const LONG_ROUTE_STOPS: usize = 100;

/// At most `points` solutions along the best envelope found. As far as they reach, they match or beat those of `start`.
pub fn run(
    map: Arc<RoadMap>,
    start: &[Solution],
    points: usize,
    random: Random,
    budget: &Budget,
) -> Result<Vec<Solution>> {
    // One point is the cheapest plan, which no other weight helps to find.
    let cheapest_weight = map.instance.fleet().objectives.cheapest_weight();
    let weights = if points == 1 { (cheapest_weight, cheapest_weight) } else { (0.0, 1.0) };
    let points = points.min(MOST_SAMPLED_STOPS / map.instance.size());
    let budget = &budget.leaving_s(SAMPLE_START_S + SAMPLE_S_PER_STOP * (points * map.instance.size()) as f64);
    let mut explorer = Explorer::new(map, start, random, budget)?;
    let budget = &budget.leaving_s(explorer.slow_pricing_s() * points as f64);
    match budget.remaining_s() {
        None => {
            let route_stops = explorer.instance().size() / explorer.envelope.best_at(0.5).routes().len();
            let iterations = default_iterations(explorer.instance()) / route_stops.div_ceil(LONG_ROUTE_STOPS);
            explorer.search(weights, Effort::Iterations(iterations), budget)?;
        }
        // Phase 2 may end early. Both phases then run again in the time that is left.
        Some(total_s) => {
            let is_worth_a_search = |left_s: &f64| *left_s > LEAST_SEARCH_SHARE * total_s && !budget.is_spent();
            while let Some(left_s) = budget.remaining_s().filter(is_worth_a_search) {
                explorer.search(weights, Effort::Seconds(left_s * (1.0 - PHASE_2_SHARE)), budget)?;
            }
        }
    }
    explorer.sample(points, start)
}

/// An envelope and the search that improves it.
pub struct Explorer {
    envelope: Envelope,
    rounds: Rounds,
}

impl Explorer {
    /// Begins with the curves of `start`, or else of a greedy plan.
    pub fn new(map: Arc<RoadMap>, start: &[Solution], mut random: Random, budget: &Budget) -> Result<Self> {
        let mut envelope = Envelope::new(&map.instance);
        let mut plans: Vec<_> = start.iter().map(Solution::plan).collect();
        plans.dedup();
        if plans.is_empty() {
            plans.push(first_plan(&map, 0.5, &mut random, budget)?);
        }
        for plan in plans {
            envelope.offer(plan);
        }
        if envelope.members.is_empty() {
            return Err(Error::internal("the first plan fails the check, so there is none to search from"));
        }
        Ok(Self { envelope, rounds: Rounds::new(map, random, start.is_empty()) })
    }

    pub fn instance(&self) -> &Instance {
        &self.envelope.instance
    }

    /// The time that it takes to give one plan its speeds, on a day where that is far more than usual. It is 0 on any other.
    fn slow_pricing_s(&self) -> f64 {
        if !(self.instance().has(Feature::Lateness) || self.instance().has(Feature::DrivingTime)) {
            return 0.0;
        }
        let started = Instant::now();
        TRIAL_WEIGHTS.iter().for_each(|&weight| drop(self.envelope.best_at(weight)));
        started.elapsed().as_secs_f64() / TRIAL_WEIGHTS.len() as f64
    }

    /// Both phases. Phase 1 keeps between the two `weights` and spends `effort`: iterations in all, or seconds on the
    /// clock.
    pub fn search(&mut self, weights: (f64, f64), effort: Effort, budget: &Budget) -> Result<()> {
        self.search_routes(weights, effort, budget)?;
        budget.report_front(|| self.envelope.points());
        self.fill_in(effort, budget)
    }

    /// Phase 1: rounds of annealing and recombining.
    fn search_routes(&mut self, weights: (f64, f64), effort: Effort, budget: &Budget) -> Result<()> {
        let (started, count) = (Instant::now(), round_count(self.instance(), effort));
        for round in (0..count).take_while(|_| !budget.is_spent()) {
            let done = |share: f64| budget.time_used().unwrap_or((round as f64 + share) / count as f64);
            let allowance = effort.next_part(round, count, started);
            let report = |share: f64| budget.report("searching routes", Some(done(share)));
            self.rounds.run(&mut self.envelope, weights, allowance, budget, &report);
            self.instance().require_sound_rules()?;
        }
        Ok(())
    }

    /// Phase 2: Pareto local search, whose length follows from the `effort` of phase 1.
    fn fill_in(&mut self, effort: Effort, budget: &Budget) -> Result<()> {
        budget.report("filling in the front", None);
        let moves_per_step = MOVES_PER_CUSTOMER_SQUARED * self.instance().size().pow(2);
        let max_steps = match effort {
            Effort::Iterations(iterations) => {
                (PHASE_2_MOVES_PER_ITERATION * iterations / moves_per_step).clamp(1, MOST_PHASE_2_STEPS)
            }
            Effort::Seconds(_) => usize::MAX,
        };
        LocalSearch { max_steps, ..LocalSearch::over(&Neighborhood::ALL) }
            .run(&mut CurveFrontier::new(&mut self.envelope), budget)
            .map(drop)
    }

    /// Places on the envelope, close enough together to choose `points` among.
    pub fn outline(&self, points: usize) -> Vec<Spot> {
        sample::outline(&self.envelope, points)
    }

    /// The solution at a spot of the present outline.
    pub fn solution_at(&self, spot: &Spot) -> Solution {
        spot.solution(&self.envelope)
    }

    pub fn sample(&self, points: usize, cover: &[Solution]) -> Result<Vec<Solution>> {
        sample::sample(&self.envelope, points, cover)
    }
}
