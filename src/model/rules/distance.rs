//! The length of a route: with all its trips, it may not exceed its type's `max_km`.

use super::violation::Violation;
use crate::model::tolerance::LOAD_SLACK;
use crate::model::truck_type::TruckType;

/// The limit, and the excess that is only rounding.
pub fn most_m(truck: &TruckType) -> f64 {
    1000.0 * truck.max_km * (1.0 + LOAD_SLACK)
}

pub fn violation(truck: &TruckType, metres: f64) -> Option<Violation> {
    (metres > most_m(truck)).then_some(Violation::TooFar { metres })
}
