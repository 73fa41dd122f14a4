//! Exact speeds for a route, and the trade-off curve of a plan.

#![warn(clippy::disallowed_methods)]

mod assignment;
mod breaks;
mod capped_string;
mod contest;
mod corridor;
mod curve;
mod driving_time;
mod evaluator;
mod lateness;
mod pacing;
mod plans;
mod refusal;
mod reloads;
mod restore;
mod root;
mod soft_gates;
mod taut_string;
#[cfg(test)]
mod tests;
mod weighting;
mod windows;

pub use assignment::assign_next;
pub use corridor::Timing;
pub use curve::{Curve, PaceGrid};
pub use evaluator::{Evaluator, FeasibleRoute};
pub use plans::{feasible_stops, plan_of_lists, require_customer, require_stops, route_of, time_plan, unvisited};
pub use refusal::why_not;
pub use restore::{Restored, StoredRoute};
pub use weighting::{Weighting, require_weight, weighted};
