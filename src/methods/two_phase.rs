//! The paper's method, two-phase Pareto local search.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::dichotomic::{StoppingRule, dichotomic};
use super::pls::{ArchiveFrontier, Evaluation, LocalSearch, Statistics};
use crate::error::{Error, Result};
use crate::model::{Instance, Solution};
use crate::pareto::Archive;
use crate::search::{Budget, Neighborhood, Solver};

pub const NEIGHBORHOODS: [Neighborhood; 4] =
    [Neighborhood::Shift10, Neighborhood::TwoOptStar, Neighborhood::OrOpt1, Neighborhood::TwoOpt];

/// Under a time limit, the share of it that phase 1 may take.
const PHASE_1_SHARE: f64 = 0.9;

/// The two readings of when phase 2 gives a plan its best speeds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase2 {
    /// SOA runs on each neighbour that gains on its parent at top speed.
    #[default]
    EachNeighbor,
    /// The whole search is at top speed, and SOA runs on the Pareto local optima with which it ends.
    LocalOptima,
}

impl Phase2 {
    pub const ALL: [Self; 2] = [Self::EachNeighbor, Self::LocalOptima];

    pub fn name(self) -> &'static str {
        match self {
            Self::EachNeighbor => "each_neighbor",
            Self::LocalOptima => "local_optima",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|reading| reading.name() == name.replace('-', "_"));
        found.ok_or_else(|| Error::unknown("reading of phase 2", name, Self::ALL.map(Self::name)))
    }
}

/// The options of this method.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TwoPhaseOptions {
    pub phase_1: StoppingRule,
    pub phase_2: Option<Phase2>,
}

impl TwoPhaseOptions {
    /// The options that were given, as a front file records them.
    pub fn arguments(&self) -> BTreeMap<String, serde_json::Value> {
        let reading = self.phase_2.map(|reading| ("phase_2".into(), reading.name().into()));
        self.phase_1.arguments().into_iter().chain(reading).collect()
    }
}

/// The front, and the number of solves that phase 1 took.
pub fn run(
    solver: &mut dyn Solver,
    start: &[Solution],
    options: TwoPhaseOptions,
    budget: &Budget,
) -> Result<(Vec<Solution>, usize)> {
    let supported = dichotomic(solver, options.phase_1, &budget.share(PHASE_1_SHARE))?;
    let archive = RefCell::new(Archive::default());
    archive.borrow_mut().add_all(supported.solutions)?;
    archive.borrow_mut().add_all(start.iter().cloned())?;
    budget.report("phase 2", budget.time_used());
    let report = |_: &Solution, _: &Statistics| {
        budget.report_front(|| archive.borrow().sorted().iter().map(Solution::objectives).collect());
        Ok(true)
    };
    let search = LocalSearch { on_step: Some(&report), ..LocalSearch::over(&NEIGHBORHOODS) };
    match options.phase_2.unwrap_or_default() {
        Phase2::EachNeighbor => drop(search.run(&mut ArchiveFrontier::new(&archive, Evaluation::MaxSpeed), budget)?),
        Phase2::LocalOptima => {
            let members = archive.borrow().sorted();
            let optima = local_optima_at_top_speed(&members, &search, budget)?;
            archive.borrow_mut().add_all(optima)?;
        }
    }
    Ok((archive.into_inner().sorted(), supported.solves))
}

/// Searches from `members` with every leg at top speed. Each plan that is left gets its best speeds for the weight of the
/// member that it descends from.
fn local_optima_at_top_speed(members: &[Solution], search: &LocalSearch, budget: &Budget) -> Result<Vec<Solution>> {
    let instance = members[0].instance();
    let flat_out = instance.at_top_speed()?;
    let retimed = |on: &Instance, plans: &[Solution]| -> Result<Vec<Solution>> {
        plans.iter().map(|plan| Solution::of_plan(on, &plan.plan(), plan.weight())).collect()
    };
    let archive = RefCell::new(Archive::default());
    archive.borrow_mut().add_all(retimed(&flat_out, members)?)?;
    search.run(&mut ArchiveFrontier::new(&archive, Evaluation::Exact), budget)?;
    retimed(instance, &archive.into_inner().sorted())
}
