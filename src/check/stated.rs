//! A plan as it is handed on: its customers and speeds, and what it claims to cost.

use crate::model::{BreakPlace, Route, Solution};

/// What the check says is wrong, or else its result.
pub type Verdict<T> = Result<T, String>;

pub struct StatedPlan<'a> {
    pub routes: Vec<StatedRoute<'a>>,
    pub fuel_cost: f64,
    pub driver_cost: f64,
    pub fixed_cost: f64,
    pub distance_cost: f64,
    pub lateness_cost: f64,
    pub total_cost: Option<f64>,
    pub co2_kg: Option<f64>,
}

pub struct StatedRoute<'a> {
    /// The name of its type.
    pub truck: Option<&'a str>,
    /// Its type's place in the fleet, where more than that name tells it.
    pub type_index: Option<usize>,
    pub customers: &'a [usize],
    /// For each reload, the number of customers before it.
    pub reloads: Vec<usize>,
    pub speeds_kmh: &'a [f64],
    pub departure_s: Option<f64>,
    /// For each of the first trips, the time before which it does not leave.
    pub holds_s: &'a [f64],
    /// The stop at which the break is taken, counted from 1, and whether that is before the service there.
    pub rest: Option<(usize, bool)>,
    /// The length of each leg. This is empty if they are not stated.
    pub legs_m: &'a [f64],
}

impl<'a> From<&'a Route> for StatedRoute<'a> {
    fn from(route: &'a Route) -> Self {
        Self {
            truck: route.truck(),
            type_index: Some(route.sequence().truck),
            holds_s: route.setting_out().holds_s,
            customers: route.customers(),
            reloads: route.reloads(),
            speeds_kmh: route.speeds_kmh(),
            departure_s: Some(route.departure_s()),
            rest: match route.sequence().break_place {
                Some(BreakPlace::At { stop, before_service }) => Some((stop, before_service)),
                _ => None,
            },
            legs_m: &[],
        }
    }
}

impl<'a> From<&'a Solution> for StatedPlan<'a> {
    fn from(solution: &'a Solution) -> Self {
        Self {
            routes: solution.routes().iter().map(StatedRoute::from).collect(),
            fuel_cost: solution.fuel_cost(),
            driver_cost: solution.driver_cost(),
            fixed_cost: solution.fixed_cost(),
            distance_cost: solution.distance_cost(),
            lateness_cost: solution.lateness_cost(),
            total_cost: Some(solution.total_cost()),
            co2_kg: Some(solution.co2_kg()),
        }
    }
}

/// Fails if a figure is stated, and differs by more than rounding from the one that driving gives.
pub fn require_close(field: &str, stated: Option<f64>, driven: f64, absolute_slack: f64) -> Verdict<()> {
    const RELATIVE_SLACK: f64 = 1e-7;
    // This is written so that a figure that is not a number fails.
    let is_close = |stated: &f64| (stated - driven).abs() <= RELATIVE_SLACK * driven.abs() + absolute_slack + 1e-12;
    match stated {
        Some(stated) if !is_close(&stated) => Err(format!("states {field} as {stated}, but driving it gives {driven}")),
        _ => Ok(()),
    }
}
