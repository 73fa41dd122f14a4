//! Weight schemes, Pareto local search, and the methods composed of them.

#![warn(clippy::disallowed_methods)]

pub mod balance;
mod baselines;
pub mod dichotomic;
pub mod enumeration;
pub mod envelope;
#[cfg(test)]
mod fleet_tests;
mod front;
pub mod pls;
mod progress;
pub mod relations;
pub mod replan;
#[cfg(test)]
mod rule_tests;
#[cfg(test)]
mod seeded_tests;
mod solve;
pub mod steering;
#[cfg(test)]
mod tests;
pub mod two_phase;

pub use front::Front;
pub use progress::{Progress, solve_watched};
pub use solve::{MAX_POINTS, Method, Options, solve};

use crate::model::Solution;
use crate::pareto::choice::Offer;
use crate::pareto::{Objectives, Point};

impl Objectives for Solution {
    fn point(&self) -> Point {
        self.objectives()
    }

    fn total_cost(&self) -> f64 {
        Solution::total_cost(self)
    }

    fn is_valid(&self) -> bool {
        self.passes_guard()
    }
}

impl Solution {
    pub(crate) fn offer(&self) -> Offer {
        Offer { point: self.objectives(), co2_kg: self.co2_kg(), total_cost: self.total_cost(), hours: self.hours() }
    }
}
