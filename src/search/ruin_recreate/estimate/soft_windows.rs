//! The price of lateness at a weight, and how late a service may start. `lateness.rs` applies them to a route's legs.

use super::lanes::{Lanes, splat};
use crate::search::RoadMap;

/// A stretch that does not hurry is taken to make so many customers late.
const CUSTOMERS_MADE_LATE: f32 = 1.5;

pub struct SoftWindows<'a> {
    pub map: &'a RoadMap,
    pub cost_per_s: Lanes,
    pub most_late_s: Lanes,
}

impl<'a> SoftWindows<'a> {
    pub fn new(map: &'a RoadMap, cost_per_s: f64) -> Self {
        Self { map, cost_per_s: splat(cost_per_s), most_late_s: splat(map.instance.fleet().most_late_s) }
    }

    /// What it costs not to make up `late_s`.
    #[inline(always)]
    pub fn cost_of_not_hurrying(&self, late_s: Lanes) -> Lanes {
        CUSTOMERS_MADE_LATE * self.cost_per_s * late_s
    }
}
