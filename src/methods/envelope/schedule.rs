//! How much effort the default method takes, and how it shares that among rounds, waves and recombining.

use std::ops::Range;
use std::time::Instant;

use crate::model::Instance;
use crate::search::{Annealing, Effort, RoutePool, thread_count};

/// With no time limit, iterations grow with the square of the customers up to this many, and then by a fixed number
/// for each further one. A hundred customers then take some ten seconds on two cores, and match the best fronts known.
const SQUARE_LAW_CUSTOMERS: usize = 100;
const ITERATIONS_PER_CUSTOMER_SQUARED: usize = 380;
const ITERATIONS_PER_FURTHER_CUSTOMER: usize = 2000;
const LEAST_ITERATIONS_PER_CUSTOMER: usize = 4000;
/// A round needs this many iterations for each customer to be worth its recombination.
const ROUND_ITERATIONS_PER_CUSTOMER: f64 = 500.0;
const MOST_ROUNDS: f64 = 1000.0;
/// With fewer iterations a customer than this in a round, there is no time to solve the relaxations.
const POOLING_ITERATIONS: f64 = 100.0;
/// Recombining takes this share of a round.
const RECOMBINING_SHARE: f64 = 0.2;
const WEIGHTS_PER_ROUND: usize = 10;
/// Under counted effort, a round from a greedy plan has this many runs in a wave, so that later waves start from
/// better plans.
const GREEDY_WIDTH: usize = 2;
/// How many times longer the first wave is when it starts from a greedy plan.
const OPENING_FACTOR: f64 = 2.0;
/// Where the whole instance is not recombined, half of the effort goes to one run, which the other weights adapt.
const UNPOOLED_WEIGHTS: usize = 7;
const UNPOOLED_OPENING_FACTOR: f64 = 6.0;

/// The effort with no time limit.
pub fn default_iterations(instance: &Instance) -> usize {
    let (size, squared) = (instance.size(), instance.size().min(SQUARE_LAW_CUSTOMERS));
    let by_size =
        ITERATIONS_PER_CUSTOMER_SQUARED * squared * squared + ITERATIONS_PER_FURTHER_CUSTOMER * (size - squared);
    by_size.max(LEAST_ITERATIONS_PER_CUSTOMER * squared)
}

/// More effort goes half into more rounds and half into longer ones. With no pool, a second round would gain nothing.
pub fn round_count(instance: &Instance, effort: Effort) -> usize {
    if !RoutePool::suits(instance) {
        return 1;
    }
    let per_customer = effort.iterations_on(thread_count(instance)) / instance.size() as f64;
    (per_customer / ROUND_ITERATIONS_PER_CUSTOMER).sqrt().round().clamp(1.0, MOST_ROUNDS) as usize
}

/// One round: `waves` of `width` runs side by side, and then perhaps recombining.
pub struct Schedule {
    pub waves: usize,
    pub width: usize,
    pub recombines: bool,
    instance: Instance,
    effort: Effort,
    started: Instant,
    is_greedy: bool,
    /// The length of the first wave, as a multiple of each later one's.
    opening: f64,
}

impl Schedule {
    pub fn new(instance: &Instance, effort: Effort, has_one_weight: bool, is_greedy: bool) -> Self {
        let is_large = !RoutePool::suits(instance);
        // Runs in a wave cannot learn from each other, so a wave has no more runs than there are threads.
        // Counted effort must give one result on any machine, so there the width is fixed.
        let width = match effort {
            _ if is_large => 1,
            Effort::Seconds(_) => thread_count(instance),
            Effort::Iterations(_) if is_greedy => GREEDY_WIDTH,
            Effort::Iterations(_) => WEIGHTS_PER_ROUND,
        };
        let per_customer = effort.iterations_on(width) / instance.size() as f64;
        let recombines = !is_large && per_customer > POOLING_ITERATIONS;
        // Many short runs fill a pool. Where there is no pool, one long run does better.
        let (weights, opening) = match (recombines, has_one_weight) {
            (true, _) => (WEIGHTS_PER_ROUND, OPENING_FACTOR),
            (false, true) => (1, 1.0),
            (false, false) => (UNPOOLED_WEIGHTS, UNPOOLED_OPENING_FACTOR),
        };
        Self {
            waves: weights.div_ceil(width),
            width,
            recombines,
            instance: instance.clone(),
            effort,
            started: Instant::now(),
            is_greedy,
            opening: if is_greedy { opening } else { 1.0 },
        }
    }

    /// The share of the round that the waves before `wave` take.
    pub fn share_before(&self, wave: usize) -> f64 {
        let length_of_first = |waves: usize| if waves == 0 { 0.0 } else { self.opening + (waves - 1) as f64 };
        let annealing_share = if self.recombines { 1.0 - RECOMBINING_SHARE } else { 1.0 };
        annealing_share * length_of_first(wave) / length_of_first(self.waves)
    }

    /// One run of a wave.
    pub fn annealing(&self, wave: usize, weight: f64) -> Annealing {
        let effort = self.each_of(self.width, self.share_before(wave)..self.share_before(wave + 1));
        let heat = if self.is_greedy && wave == 0 { 1.0 } else { Annealing::heat_for(effort, &self.instance) };
        Annealing { weight, effort, heat, pools: self.recombines }
    }

    /// The effort for each of `count` incumbents.
    pub fn recombining(&self, count: usize) -> Effort {
        self.each_of(count.max(1), self.share_before(self.waves)..1.0)
    }

    /// The effort for each of `tasks` that together take the round through `stage`.
    fn each_of(&self, tasks: usize, stage: Range<f64>) -> Effort {
        self.effort.for_task_of_stage(stage, tasks, tasks.div_ceil(self.width), self.started)
    }
}
