//! One route at its best speeds, within the shift limit and the battery.
//!
//! Either limit acts as a change of price. A binding shift is a higher wage, and so a faster cruising pace; a binding
//! battery is a higher price of energy, and so a slower one. A step of the pay is a limit on the shift that gives way at its wage.

use std::marker::PhantomData;

use super::corridor::{Corridor, Followed, Timing};
use super::driving_time;
use super::lateness;
use super::root::last_pace_within;
use super::weighting::Weighting;
use crate::model::rules::battery;
use crate::model::tolerance::{DRIVEN_TIME_SLACK_S, RANGE_SLACK, TIME_SLACK_S};
use crate::model::{Feature, Kernel, TruckType};

/// A price of time below this share of the wage is rounding.
const NEGLIGIBLE_WAGE_SHARE: f64 = 1e-6;

/// What a schedule comes to.
#[derive(Clone, Copy)]
pub struct Figures {
    pub fuel_cost: f64,
    pub duration_s: f64,
    pub late_s: f64,
}

impl Figures {
    pub fn objectives(&self, truck: &TruckType, metres: f64) -> [f64; 2] {
        truck.objectives(self.fuel_cost, self.duration_s, metres, self.late_s)
    }
}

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

    /// The best schedule. The shift ends within `limit_s`, or as soon as it can.
    #[inline]
    pub fn best(&mut self, weighting: &Weighting, limit_s: f64) -> Figures {
        let bound = self.bound(weighting, limit_s);
        self.best_after(bound, weighting, limit_s)
    }

    /// Does what [`Self::best`] does, where [`Self::bound`] has just given `bound`.
    #[inline]
    pub fn best_after(&mut self, bound: Figures, weighting: &Weighting, limit_s: f64) -> Figures {
        if !self.has_soft_gates() || self.followed().late_s <= bound.late_s + TIME_SLACK_S {
            return bound;
        }
        lateness::schedule(self.corridor, self.truck, weighting, [bound.duration_s, limit_s], self.timing);
        let Followed { duration_s, late_s } = self.followed();
        Figures { fuel_cost: self.fuel_cost(), duration_s, late_s }
    }

    /// Figures that cost no more than those of [`Self::best`], and are far quicker to find where windows are soft.
    #[inline]
    pub fn bound(&mut self, weighting: &Weighting, limit_s: f64) -> Figures {
        let (mut fuel_cost, mut duration_s) = self.best_if_lateness_is_free(weighting, limit_s);
        if K::takes(Feature::DrivingTime) && self.has_two_binding_limits() {
            let mut lateness_is_free = *weighting;
            lateness_is_free.cost_per_late_s = 0.0;
            lateness::schedule(self.corridor, self.truck, &lateness_is_free, [duration_s, limit_s], self.timing);
            (fuel_cost, duration_s) = (self.fuel_cost(), self.followed().duration_s);
        }
        let at_top_speed =
            || self.corridor.follow(self.corridor.gates[0].opens_s, self.corridor.arcs.iter().map(|arc| arc.least_s));
        Figures { fuel_cost, duration_s, late_s: if self.has_soft_gates() { at_top_speed().late_s } else { 0.0 } }
    }

    /// The fuel cost and the shift's length.
    #[inline]
    fn best_if_lateness_is_free(&mut self, weighting: &Weighting, limit_s: f64) -> (f64, f64) {
        let (pace, duration_s) = match K::takes(Feature::PaySteps) && self.truck.pay.has_steps() {
            true => self.schedule_for_pay(weighting, limit_s),
            false => self.schedule_within(weighting.cruise_pace, limit_s),
        };
        let fuel_cost = self.fuel_cost();
        if self.has_battery() && !battery::covers(self.truck, fuel_cost) {
            return self.slow_down_for_range(pace);
        }
        (fuel_cost, duration_s)
    }

    /// Whether the limit on driving binds on a truck whose least speed is above that of least fuel. A pace at the least speed
    /// hides the price of time, so the string cannot add that of driving to it, and the schedule must be found from prices.
    fn has_two_binding_limits(&self) -> bool {
        let (Some(limit), truck) = (self.corridor.driving_limit, self.truck) else { return false };
        let is_at_limit = |side: usize| {
            let legs = self.corridor.driving_s(truck, self.timing).enumerate();
            let own = legs.filter(|(leg, _)| usize::from(*leg >= limit.legs_before_break) == side);
            own.map(|(_, driving_s)| driving_s).sum::<f64>() > limit.most_s[side] - DRIVEN_TIME_SLACK_S
        };
        truck.fuel.hurry_cost_per_s(truck.thriftiest_pace) > NEGLIGIBLE_WAGE_SHARE * truck.wage_per_s
            && (0..2).any(is_at_limit)
    }

    fn has_soft_gates(&self) -> bool {
        K::takes(Feature::Lateness) && !self.corridor.soft_dues_s.is_empty()
    }

    fn followed(&self) -> Followed {
        self.corridor.follow(self.timing.departure_s, self.corridor.driving_s(self.truck, self.timing))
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
            duration_s if duration_s > limit_s + TIME_SLACK_S => {
                self.squeeze_into_shift([cruise_pace, self.truck.fastest_pace], limit_s)
            }
            duration_s => (cruise_pace, duration_s),
        }
    }

    /// Does what [`Self::schedule_within`] does, where the wage rises in steps with the length of the shift.
    fn schedule_for_pay(&mut self, weighting: &Weighting, limit_s: f64) -> (f64, f64) {
        let ([first, last], paces) = (self.truck.pay.steps(), weighting.paces_by_pay);
        let least_s = self.corridor.load.service_s + self.corridor.load.metres * self.truck.fastest_pace;
        let mut pace = paces[usize::from(first.from_s <= least_s) + usize::from(last.from_s <= least_s)];
        let mut duration_s = self.schedule(pace);
        for (most_s, fastest_pace) in
            [(first.from_s, paces[1]), (last.from_s, paces[2]), (limit_s, self.truck.fastest_pace)]
        {
            if fastest_pace < pace && duration_s > most_s + TIME_SLACK_S {
                (pace, duration_s) = self.squeeze_into_shift([pace, fastest_pace], most_s);
            }
        }
        (pace, duration_s)
    }

    #[cold]
    fn squeeze_into_shift(&mut self, [slowest, fastest]: [f64; 2], limit_s: f64) -> (f64, f64) {
        let pace = last_pace_within(fastest, slowest, 0.1 * TIME_SLACK_S, |pace| self.schedule(pace) - limit_s);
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
