//! A route as it comes from outside, before it has a schedule, and perhaps before it has a truck type.

use crate::model::BreakPlace;

/// One truck's stops as a planner lists them.
#[derive(Clone, Debug, Default)]
pub struct ListedRoute {
    /// What the planner calls the truck.
    pub label: String,
    /// Its type's place in the fleet, if the plan says.
    pub truck: Option<usize>,
    /// Its customers and reloads.
    pub stops: Vec<usize>,
    /// Where it starts and ends, if the plan says.
    pub depots: [Option<usize>; 2],
    pub times: ListedTimes,
    /// The orders that it had and the day no longer has, each with the number of `stops` before it.
    pub gone: Vec<(usize, String)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ListedLeg {
    pub leaves_s: Option<f64>,
    pub arrives_s: Option<f64>,
}

/// What the plan says of how the route is driven.
#[derive(Clone, Debug, Default)]
pub struct ListedTimes {
    pub departure_s: Option<f64>,
    pub holds_s: Vec<f64>,
    /// One for each of the first legs. It is infinite where the truck goes as fast as it may.
    pub speeds_kmh: Vec<f64>,
    /// The places that the break may be meant to have.
    pub break_places: Vec<BreakPlace>,
    /// Whether the source has a place for breaks, so that a route which shows none takes none.
    pub shows_breaks: bool,
    /// One for each of the first legs.
    pub legs: Vec<ListedLeg>,
    /// A front file has full precision, but a table has whole minutes and whole km/h.
    pub is_exact: bool,
}
