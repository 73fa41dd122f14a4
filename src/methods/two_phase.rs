//! The paper's method, two-phase Pareto local search.

use std::cell::RefCell;

use super::dichotomic::{StoppingRule, dichotomic};
use super::pls::{ArchiveFrontier, Evaluation, LocalSearch, Statistics};
use crate::error::Result;
use crate::model::Solution;
use crate::pareto::Archive;
use crate::search::{Budget, Neighborhood, Solver};

pub const NEIGHBORHOODS: [Neighborhood; 4] =
    [Neighborhood::Shift10, Neighborhood::TwoOptStar, Neighborhood::OrOpt1, Neighborhood::TwoOpt];

/// Under a time limit, the share of it that phase 1 may take.
const PHASE_1_SHARE: f64 = 0.9;

/// The front, and the number of solves that phase 1 took.
pub fn run(
    solver: &mut dyn Solver,
    start: &[Solution],
    rule: StoppingRule,
    budget: &Budget,
) -> Result<(Vec<Solution>, usize)> {
    let supported = dichotomic(solver, rule, &budget.share(PHASE_1_SHARE))?;
    let archive = RefCell::new(Archive::default());
    archive.borrow_mut().add_all(supported.solutions)?;
    archive.borrow_mut().add_all(start.iter().cloned())?;
    budget.report("phase 2", budget.time_used());
    let report = |_: &Solution, _: &Statistics| {
        budget.report_front(|| archive.borrow().sorted().iter().map(Solution::objectives).collect());
        Ok(true)
    };
    LocalSearch { on_step: Some(&report), ..LocalSearch::over(&NEIGHBORHOODS) }
        .run(&mut ArchiveFrontier::new(&archive, Evaluation::MaxSpeed), budget)?;
    Ok((archive.into_inner().sorted(), supported.solves))
}
