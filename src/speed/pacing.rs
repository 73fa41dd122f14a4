//! One route at its best speeds, within the shift limit and the battery.
//!
//! Either limit acts as a change of price. A binding shift is a higher wage, and so a faster cruising pace; a binding
//! battery is a higher price of energy, and so a slower one.

use std::marker::PhantomData;

use super::corridor::{Corridor, Timing};
use super::driving_time;
use super::root::last_pace_within;
use crate::model::rules::battery;
use crate::model::tolerance::{RANGE_SLACK, TIME_SLACK_S};
use crate::model::{Feature, Kernel, TruckType};

pub struct Pacing<'a, K> {
    corridor: &'a Corridor,
    truck: &'a TruckType,
    timing: &'a mut Timing,
    is_capped: bool,
    kernel: PhantomData<K>,
}

impl<'a, K: Kernel> Pacing<'a, K> {
    /// The route keeps its windows and its shift limit at top speed.
    pub fn new(corridor: &'a Corridor, truck: &'a TruckType, timing: &'a mut Timing, is_capped: bool) -> Self {
        Self { corridor, truck, timing, is_capped, kernel: PhantomData }
    }

    /// Whether some speeds make the battery last.
    pub fn has_range(&mut self) -> bool {
        if !self.has_battery() {
            return true;
        }
        if !battery::may_cover(self.truck, &self.corridor.load) {
            return false;
        }
        self.schedule_within(self.truck.thriftiest_pace, self.truck.max_shift_s);
        battery::covers(self.truck, self.fuel_cost())
    }

    /// The fuel cost and the shift's length. The shift ends within `limit_s`, or as soon as it can.
    #[inline]
    pub fn best(&mut self, cruise_pace: f64, limit_s: f64) -> (f64, f64) {
        let (pace, duration_s) = self.schedule_within(cruise_pace, limit_s);
        let fuel_cost = self.fuel_cost();
        if self.has_battery() && !battery::covers(self.truck, fuel_cost) {
            return self.slow_down_for_range(pace);
        }
        (fuel_cost, duration_s)
    }

    fn has_battery(&self) -> bool {
        K::takes(Feature::Battery) && self.truck.electric.is_some()
    }

    fn is_capped(&self) -> bool {
        (K::takes(Feature::RoadTimes) || K::takes(Feature::Break)) && self.is_capped
    }

    /// The cruising pace that was needed, and the shift's length.
    fn schedule_within(&mut self, cruise_pace: f64, limit_s: f64) -> (f64, f64) {
        match self.schedule(cruise_pace) {
            duration_s if duration_s > limit_s + TIME_SLACK_S => self.squeeze_into_shift(cruise_pace, limit_s),
            duration_s => (cruise_pace, duration_s),
        }
    }

    #[cold]
    fn squeeze_into_shift(&mut self, cruise_pace: f64, limit_s: f64) -> (f64, f64) {
        let (fastest_pace, tolerance_s) = (self.truck.fastest_pace, 0.1 * TIME_SLACK_S);
        let pace = last_pace_within(fastest_pace, cruise_pace, tolerance_s, |pace| self.schedule(pace) - limit_s);
        (pace, self.schedule(pace))
    }

    #[cold]
    fn slow_down_for_range(&mut self, too_fast: f64) -> (f64, f64) {
        let most = self.truck.max_fuel_cost;
        let (slowest, _) = self.schedule_within(self.truck.thriftiest_pace, self.truck.max_shift_s);
        let pace = last_pace_within(slowest, too_fast, 1e-3 * RANGE_SLACK * most, |pace| {
            self.schedule(pace);
            self.fuel_cost() - most
        });
        let duration_s = self.schedule(pace);
        (self.fuel_cost(), duration_s)
    }

    fn schedule(&mut self, cruise_pace: f64) -> f64 {
        if let Some(limit) = self.corridor.driving_limit.filter(|_| K::takes(Feature::DrivingTime)) {
            return driving_time::schedule(self.corridor, limit, self.truck, cruise_pace, self.timing);
        }
        match self.is_capped() {
            true => self.corridor.schedule::<true>(self.truck, cruise_pace, self.timing),
            false => self.corridor.schedule::<false>(self.truck, cruise_pace, self.timing),
        }
    }

    fn fuel_cost(&self) -> f64 {
        match self.is_capped() {
            true => self.corridor.fuel_cost::<true>(self.truck, self.timing),
            false => self.corridor.fuel_cost::<false>(self.truck, self.timing),
        }
    }
}
