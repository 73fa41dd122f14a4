//! The one entry to every built-in method.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::two_phase::TwoPhaseOptions;
use super::{Front, baselines, envelope, two_phase};
use crate::error::{Error, Result};
use crate::model::{Instance, Solution};
use crate::pareto::Archive;
use crate::random::Random;
use crate::search::{Budget, IlsSoa, RoadMap, RuinRecreate, StopReason};

/// The most solutions that `envelope` can be asked for.
pub const MAX_POINTS: usize = 100_000;

/// A way to find a front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Dichotomic weights with a shared route pool, then Pareto local search over whole speed curves.
    #[default]
    Envelope,
    /// The published two-phase Pareto local search.
    TwoPhase,
    /// ILS-SOA at the weights 1, 0.9, …, 0.
    WeightedSum,
    /// The weighted sum, with each objective divided by its range between the two ends.
    NormalizedWeightedSum,
    /// The least fuel under eleven caps on the driver cost.
    EpsilonConstraint,
}

impl Method {
    pub(crate) const ALL: [Self; 5] =
        [Self::Envelope, Self::TwoPhase, Self::WeightedSum, Self::NormalizedWeightedSum, Self::EpsilonConstraint];

    /// Fails, naming them, if the day has features that this method's solver refuses.
    pub(crate) fn require_takes(self, instance: &Instance) -> Result<()> {
        match self {
            Self::Envelope => RuinRecreate::require_takes(instance),
            Self::TwoPhase | Self::WeightedSum | Self::NormalizedWeightedSum | Self::EpsilonConstraint => {
                IlsSoa::require_takes(instance)
            }
        }
    }

    /// The name that the command line takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Envelope => "envelope",
            Self::TwoPhase => "2ppls",
            Self::WeightedSum => "weighted-sum",
            Self::NormalizedWeightedSum => "normalized-weighted-sum",
            Self::EpsilonConstraint => "epsilon-constraint",
        }
    }
}

impl TwoPhaseOptions {
    /// Refuses options that `method` would ignore.
    pub(crate) fn require_used_by(self, method: Method) -> Result<()> {
        if method == Method::TwoPhase || self == Self::default() {
            return Ok(());
        }
        Err(Error::input(format!("`{}` has no triangle margin, no cap on its solves and no phase 2", method.name()))
            .remedy("choose the method `2ppls`, or leave them out"))
    }
}

impl std::str::FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|method| method.name() == name);
        found.ok_or_else(|| Error::unknown("method", name, Self::ALL.map(Self::name)))
    }
}

/// How to run [`solve`]. Start from `Options::default()` and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Default: [`Method::Envelope`].
    pub method: Method,
    /// Default 1. With no time limit, a seed gives the same solutions on any number of threads.
    pub seed: u64,
    /// With none, the effort is a count of iterations that suits the size.
    pub time_limit: Option<Duration>,
    /// At most this many solutions from [`Method::Envelope`]. Default 200.
    pub points: usize,
    /// Solutions of the same instance to continue from.
    pub start: Vec<Solution>,
    /// Set this from any thread to end the search early with the best front so far.
    pub interrupt: Arc<AtomicBool>,
    pub(crate) two_phase: TwoPhaseOptions,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Envelope,
            seed: 1,
            time_limit: None,
            points: 200,
            start: Vec::new(),
            interrupt: Arc::default(),
            two_phase: TwoPhaseOptions::default(),
        }
    }
}

/// Finds the fuel-against-wages front, on the threads of the current Rayon pool.
pub fn solve(instance: &Instance, options: &Options) -> Result<Front> {
    options.run(instance, &Budget::new(Instant::now(), options.time_limit, options.interrupt.clone()))
}

impl Options {
    /// Runs under the caller's budget, in place of these options' own limit and flag.
    pub(crate) fn run(&self, instance: &Instance, budget: &Budget) -> Result<Front> {
        let started = Instant::now();
        if !(1..=MAX_POINTS).contains(&self.points) {
            return Err(Error::input(format!("a front cannot have {} points", self.points))
                .remedy(format!("ask for 1 to {MAX_POINTS}")));
        }
        self.two_phase.require_used_by(self.method)?;
        self.method.require_takes(instance)?;
        self.start.iter().try_for_each(|solution| solution.require_of(instance))?;
        let (map, random) = (Arc::new(RoadMap::new(instance)?), Random::new(self.seed));
        map.keep_to_orders_of(&self.start)?;
        let ils = &mut IlsSoa::new(map.clone(), random.clone()).falling_back_on(self.start.first());
        let with_start = |found: Vec<Solution>| {
            let mut archive = Archive::default();
            archive.add_all(found.into_iter().chain(self.start.iter().cloned())).map(|_| archive.sorted())
        };
        let mut phase_1_solves = None;
        let solutions = match self.method {
            Method::Envelope => envelope::run(map, &self.start, self.points, random, budget)?,
            Method::TwoPhase => {
                let (solutions, solves) = two_phase::run(ils, &self.start, self.two_phase, budget)?;
                phase_1_solves = Some(solves);
                solutions
            }
            Method::WeightedSum => with_start(baselines::weighted_sum(ils, budget)?)?,
            Method::NormalizedWeightedSum => with_start(baselines::normalized_weighted_sum(ils, budget)?)?,
            Method::EpsilonConstraint => with_start(baselines::epsilon_constraint(ils, instance.size(), budget)?)?,
        };
        budget.report_front(|| solutions.iter().map(Solution::objectives).collect());
        let mut front = Front::new(instance, solutions, self.method.name(), self.seed, started, budget)?;
        front.arguments = self.two_phase.arguments();
        front.phase_1_solves = phase_1_solves;
        if self.method == Method::Envelope {
            front.max_points = Some(self.points);
            // It plans to end just inside a limit, but it is still the limit that ends it.
            if front.stopped == StopReason::Completed && front.time_limit_s.is_some() {
                front.stopped = StopReason::TimeLimit;
            }
        }
        Ok(front)
    }
}
