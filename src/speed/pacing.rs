//! One course at its best speeds, within the shift limit and the battery.
//!
//! Either limit acts as a change of price. A binding shift is a higher wage, and so a faster cruising pace; a binding
//! battery is dearer energy, and so a slower one.

use std::marker::PhantomData;

use super::course::{Course, Timing};
use super::kernel::Kernel;
use super::root::last_pace_within;
use crate::model::{TIME_SLACK_S, TruckType};

/// The share of a battery that is only rounding.
const RANGE_SLACK: f64 = 1e-9;

pub struct Pacing<'a, K> {
    course: &'a Course,
    truck: &'a TruckType,
    timing: &'a mut Timing,
    is_capped: bool,
    kernel: PhantomData<K>,
}

impl<'a, K: Kernel> Pacing<'a, K> {
    /// The course keeps its windows at top speed.
    pub fn new(course: &'a Course, truck: &'a TruckType, timing: &'a mut Timing, is_capped: bool) -> Self {
        Self { course, truck, timing, is_capped, kernel: PhantomData }
    }

    /// Whether some speeds keep both limits.
    pub fn is_feasible(&mut self) -> bool {
        let truck = self.truck;
        // With a fixed departure the shift limit is part of the depot's window.
        if truck.has_sliding_shift() && self.schedule(truck.fastest_pace) > truck.max_shift_s + TIME_SLACK_S {
            return false;
        }
        let most = truck.max_fuel_cost * (1.0 + RANGE_SLACK);
        !self.has_battery() || {
            self.course.least_fuel_cost(truck) <= most && {
                self.schedule_within(truck.thriftiest_pace, truck.max_shift_s);
                self.fuel_cost() <= most
            }
        }
    }

    /// The fuel cost and the shift's length. The shift ends within `limit_s`, or as soon as it can.
    #[inline(always)]
    pub fn best(&mut self, cruise_pace: f64, limit_s: f64) -> (f64, f64) {
        let (pace, duration_s) = self.schedule_within(cruise_pace, limit_s);
        let fuel_cost = self.fuel_cost();
        if self.has_battery() && fuel_cost > self.truck.max_fuel_cost * (1.0 + RANGE_SLACK) {
            return self.slow_down_for_range(pace);
        }
        (fuel_cost, duration_s)
    }

    fn has_battery(&self) -> bool {
        !K::IS_PAPER && self.truck.electric.is_some()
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
        match !K::IS_PAPER && self.is_capped {
            true => self.course.schedule::<true>(self.truck, cruise_pace, self.timing),
            false => self.course.schedule::<false>(self.truck, cruise_pace, self.timing),
        }
    }

    fn fuel_cost(&self) -> f64 {
        match !K::IS_PAPER && self.is_capped {
            true => self.course.fuel_cost::<true>(self.truck, self.timing),
            false => self.course.fuel_cost::<false>(self.truck, self.timing),
        }
    }
}
