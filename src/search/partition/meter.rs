//! The simplex's work, counted against the effort allowed.

use std::time::Instant;

use crate::search::{Budget, Effort};

/// This much work takes about as long as one iteration of ruin and recreate.
const WORK_PER_ITERATION: usize = 8000;

pub struct Meter<'a> {
    effort: Effort,
    budget: &'a Budget,
    started: Instant,
    /// An estimate of the arithmetic operations so far.
    pub work: usize,
}

impl<'a> Meter<'a> {
    pub fn start(effort: Effort, budget: &'a Budget) -> Self {
        Self { effort, budget, started: Instant::now(), work: 0 }
    }

    pub fn is_spent(&self) -> bool {
        self.effort.progress(self.work / WORK_PER_ITERATION, self.started) >= 1.0 || self.budget.is_spent()
    }
}
