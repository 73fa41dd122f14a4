//! Further trips: a truck may reload at its start as often as its type allows, while that depot is open.
//!
//! `Graph::stop` gives a reload and a release their windows, so the rules of time cover both.

use super::violation::Violation;
use crate::model::sequence::{RELOAD, without_empty_trips};
use crate::model::truck_type::TruckType;

/// Whether a truck that has made so many reloads may make one more.
pub fn may_reload(truck: &TruckType, reloads: usize) -> bool {
    reloads < truck.reloads
}

pub fn violation(truck: &TruckType, stops: impl Iterator<Item = usize> + Clone) -> Option<Violation> {
    let reloads = without_empty_trips(stops).filter(|&stop| stop == RELOAD).count();
    (reloads > truck.reloads).then_some(Violation::TooManyReloads { reloads })
}
