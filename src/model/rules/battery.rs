//! The battery: a route may use at most one charge. The search counts energy as its cost, like any fuel.

use super::load::LoadSegment;
use super::violation::Violation;
use crate::model::tolerance::{DRIVEN_RANGE_SLACK, RANGE_SLACK};
use crate::model::truck_type::TruckType;

/// Whether one charge covers `fuel_cost`. For a truck with no battery it always does.
pub fn covers(truck: &TruckType, fuel_cost: f64) -> bool {
    fuel_cost <= truck.max_fuel_cost * (1.0 + RANGE_SLACK)
}

/// The rule's screen. It is false only if no speeds make the range.
pub fn may_cover(truck: &TruckType, load: &LoadSegment) -> bool {
    covers(truck, load.least_fuel_cost(truck))
}

pub fn violation(truck: &TruckType, kwh: f64) -> Option<Violation> {
    let battery_kwh = truck.electric?.battery_kwh;
    (kwh > battery_kwh * (1.0 + DRIVEN_RANGE_SLACK)).then_some(Violation::OutOfRange { kwh, battery_kwh })
}
