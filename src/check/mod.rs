//! Drives a plan again, from its customers and speeds alone.
//!
//! This shares no arithmetic with the search: it takes the raw constants and applies the model's equations as
//! written, so that a mistake in one shows up against the other.

mod guard;
mod load;
mod plan;
mod route;
mod stated;
#[cfg(test)]
mod tests;

pub use plan::check_plan;
pub use stated::{StatedPlan, StatedRoute};
#[cfg(test)]
pub use {load::check_load, route::drive};
