//! The result of a run.

use std::collections::BTreeMap;
use std::time::Instant;

use crate::baseline::{Assignment, Baseline, EarlierPlan};
use crate::error::{Error, Result};
use crate::model::{Instance, Solution};
use crate::pareto::choice::{Criterion, Offer};
use crate::search::{Budget, StopReason};

/// Solutions from least fuel to most, with what is needed to repeat the run that found them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Front {
    /// The instance, with the settings that were in force.
    pub instance: Instance,
    /// From least fuel to most.
    pub solutions: Vec<Solution>,
    /// The name of the method or script.
    pub method: String,
    /// The name of the relation under which the solutions were kept.
    pub dominance: String,
    /// A script's arguments, or the options that were given to phase 1.
    pub(crate) arguments: BTreeMap<String, serde_json::Value>,
    /// The seed of the run.
    pub seed: u64,
    /// The most solutions asked for, where the method takes such a number.
    pub max_points: Option<usize>,
    /// How often the solver ran in phase 1 of `2ppls`.
    pub(crate) phase_1_solves: Option<usize>,
    /// The time limit, if there was one.
    pub time_limit_s: Option<f64>,
    /// How long the search took.
    pub elapsed_s: f64,
    /// Why it ended.
    pub stopped: StopReason,
    /// The solution that steering ended on.
    pub(crate) chosen: Option<usize>,
    /// Today's plan, on the same instance.
    pub(crate) baseline: Option<Baseline>,
    /// The truck that each order had in the plan that the run started from.
    pub(crate) start: Option<Assignment>,
    /// For each solution, the key that it was kept for; none unless the dominance has keys.
    pub(crate) criteria: Vec<Vec<f64>>,
    /// What the entries of those keys are called, if they are.
    pub(crate) criteria_names: Vec<String>,
    /// The seconds and the points of its earlier states, where they were watched.
    pub(crate) history: Vec<(f64, Vec<Vec<f64>>)>,
}

impl Front {
    /// The plan that `greenfront pick` would choose. Ties go to the lower total cost.
    pub fn pick(&self, criterion: Criterion) -> Result<&Solution> {
        let offers: Vec<Offer> = self.solutions.iter().map(Solution::offer).collect();
        Ok(&self.solutions[criterion.choose(&offers)?])
    }

    /// The cheapest plan when CO2 has the price of the setting `carbon_price`.
    pub fn balanced(&self) -> Result<&Solution> {
        self.pick(Criterion::CarbonPrice(self.instance.fleet().carbon_price()))
    }

    /// This front as one that continues `earlier`, with its labels.
    pub(crate) fn continuing(self, earlier: &EarlierPlan) -> Self {
        let solutions = self.solutions.into_iter().map(|plan| earlier.relabel(plan, |_| None)).collect();
        Self { solutions, start: Some(earlier.assignment.clone()), ..self }
    }

    /// A Pareto front that a search, begun at `started`, has just finished.
    pub(crate) fn new(
        instance: &Instance,
        solutions: Vec<Solution>,
        method: &str,
        seed: u64,
        started: Instant,
        budget: &Budget,
    ) -> Result<Self> {
        // Solutions come from an archive, which has withheld any that fail the last guard.
        if solutions.is_empty() {
            return Err(Error::internal("every plan that was found fails the check"));
        }
        let solutions = solutions.into_iter().map(Solution::checked).collect::<Result<_>>()?;
        Ok(Self {
            instance: instance.clone(),
            solutions,
            method: method.into(),
            dominance: "pareto".into(),
            arguments: BTreeMap::new(),
            seed,
            max_points: None,
            phase_1_solves: None,
            time_limit_s: budget.limit_s(),
            elapsed_s: started.elapsed().as_secs_f64(),
            stopped: budget.stop_reason(),
            chosen: None,
            baseline: None,
            start: None,
            criteria: Vec::new(),
            criteria_names: Vec::new(),
            history: Vec::new(),
        })
    }
}
