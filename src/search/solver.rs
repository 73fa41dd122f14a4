//! What every single-weight solver offers.

use super::budget::Budget;
use super::threads::{on_all_threads, thread_count};
use crate::error::Result;
use crate::model::{Instance, Solution};

/// One weighted problem.
#[derive(Clone, Debug)]
pub struct Request {
    pub weight: f64,
    /// A solution of the same instance. The result is never worse than it.
    pub start: Option<Solution>,
    /// Replaces the solver's own effort.
    pub iterations: Option<usize>,
}

impl Request {
    pub fn at(weight: f64) -> Self {
        Self { weight, start: None, iterations: None }
    }
}

/// Minimises `weight × fuel cost + (1 − weight) × driver cost`.
pub trait Solver {
    /// The best solution found. Even a spent budget yields one, if a first plan can be built.
    fn solve(&mut self, request: &Request, budget: &Budget) -> Result<Solution>;
}

/// A solver that can hand work to other threads.
pub trait Fork: Solver {
    /// A copy of this solver, with a random stream of its own.
    fn fork(&mut self) -> Box<dyn Solver + Send>;
}

/// A solution for each request, on all threads. With no time limit they are the same on any number.
pub fn solve_all(
    solver: &mut dyn Fork,
    instance: &Instance,
    requests: &[Request],
    budget: &Budget,
) -> Result<Vec<Solution>> {
    // The first solve settles whom to serve, so it must end before the others begin.
    let (first, rest) = requests.split_at(usize::from(instance.fleet().lists_unserved).min(requests.len()));
    let turns = first.len() + rest.len().div_ceil(thread_count(instance));
    let each_s = budget.remaining_s().map(|left_s| left_s / turns.max(1) as f64);
    let solve = |solver: &mut dyn Solver, request: &Request| solver.solve(request, &budget.share_s(each_s));
    let settled: Vec<_> = first.iter().map(|request| solve(&mut *solver.fork(), request)).collect();
    let tasks: Vec<_> = rest.iter().map(|request| (solver.fork(), request)).collect();
    let others = on_all_threads(instance, tasks, |(mut solver, request)| solve(&mut *solver, request));
    settled.into_iter().chain(others).collect()
}
