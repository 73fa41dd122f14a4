//! Exact speeds for a route, and the trade-off curve of a plan.

mod assignment;
mod breaks;
mod capped_string;
mod course;
mod curve;
mod evaluator;
mod faults;
mod kernel;
mod pacing;
mod plans;
mod root;
mod taut_string;
#[cfg(test)]
mod tests;
mod weighting;

pub use assignment::assign_next;
pub use course::Timing;
pub use curve::{Curve, PaceGrid};
pub use evaluator::{Evaluator, Loaded};
pub use faults::{describe_misfit, why_not};
pub use kernel::{AnyDay, Kernel, Paper};
pub use plans::{Driven, feasible_stops, plan_of_lists, require_customer, route_of, time_plan, unvisited};
pub use weighting::{Weighting, require_weight, weighted};
