//! Points and the order between them. Nothing here knows about routes.

pub mod any_dimension;
mod archive;
pub mod choice;
mod comparison;
mod dominance;
mod history;
mod hypervolume;
pub mod indicators;
mod key;
mod nd_tree;
#[cfg(test)]
mod oracle_tests;
pub mod paired_statistics;
pub mod ranking;
mod sketch;
mod staircase;
pub mod statistics;
#[cfg(test)]
mod tests;
mod thinning;

pub use archive::Archive;
pub use comparison::{Scores, Yardstick};
pub use dominance::{Dominance, lorenz_vector};
pub use history::History;
pub use hypervolume::hypervolume;
pub use sketch::Sketch;

/// Fuel cost and driver cost, both to be minimised.
pub type Point = [f64; 2];

/// Anything that has a place on a front.
pub trait Objectives {
    /// Fuel cost and driver cost.
    fn point(&self) -> Point;

    /// What it costs in all, where that is not the sum of its objectives.
    fn total_cost(&self) -> f64 {
        self.point()[0] + self.point()[1]
    }

    /// An archive asks this of an item that it would keep. One that is not valid is refused, and displaces nothing.
    fn is_valid(&self) -> bool {
        true
    }
}

impl Objectives for Point {
    fn point(&self) -> Point {
        *self
    }
}

/// Whether `a` is at least as good as `b` in both objectives.
pub fn weakly_dominates(a: Point, b: Point) -> bool {
    a[0] <= b[0] && a[1] <= b[1]
}
