//! The best schedule under a limit on the time at the wheel, before the break and after it.
//!
//! A limit that binds puts a price on each second that is driven on its side of the break. Waiting does not pay that
//! price. The string stays taut, and each leg takes the pace at which a second is worth its stretch's price and its side's
//! together. Each side's price is found by its root, the later one anew for each trial of the earlier.

use super::capped_string::{EvenPaces, Paces};
use super::corridor::{Corridor, DrivingLimit, Timing};
use super::root::last_pace_within;
use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{Arc, TruckType};

/// A side may stay below its limit by this much.
const TOLERANCE_S: f64 = 1e-4;

/// Pulls the string into `timing`, and returns the shift's length. The route keeps `limit` at top speed.
pub fn schedule(
    corridor: &Corridor,
    limit: DrivingLimit,
    truck: &TruckType,
    cruise_pace: f64,
    timing: &mut Timing,
) -> f64 {
    let (legs_before_break, mut duration_s) = (limit.legs_before_break, 0.0);
    let mut excesses_s = |slowest_paces: [f64; 2]| {
        if slowest_paces == [truck.thriftiest_pace; 2] {
            duration_s = corridor.schedule::<true>(truck, cruise_pace, timing);
        } else {
            let paces = PricedPaces::new(truck, legs_before_break, slowest_paces, cruise_pace);
            duration_s = corridor.schedule_at::<true>(truck, paces, cruise_pace, timing);
            timing.split_and_repace(legs_before_break, |leg, slope| paces.driven(paces.side_of(leg), slope));
        }
        let mut excesses_s = limit.most_s.map(|most_s| -most_s);
        for (leg, driving_s) in corridor.driving_s(truck, timing).enumerate() {
            excesses_s[usize::from(leg >= legs_before_break)] += driving_s;
        }
        excesses_s
    };
    hurry_within(truck, |before| {
        let mut before_s = 0.0;
        hurry_within(truck, |after| {
            let after_s;
            [before_s, after_s] = excesses_s([before, after]);
            after_s
        });
        before_s
    });
    duration_s
}

/// Tries a side's slowest pace until its `excess_s` is gone. The last pace tried is the answer.
fn hurry_within(truck: &TruckType, mut excess_s: impl FnMut(f64) -> f64) {
    let unhurried_s = excess_s(truck.thriftiest_pace);
    if unhurried_s <= TIME_SLACK_S {
        return;
    }

    let mut last_tried = truck.thriftiest_pace;
    let pace = last_pace_within(truck.fastest_pace, truck.thriftiest_pace, TOLERANCE_S, |pace| {
        if pace == truck.thriftiest_pace {
            return unhurried_s;
        }
        last_tried = pace;
        excess_s(pace)
    });
    if pace != last_tried {
        excess_s(pace);
    }
}

/// The paces of a route whose two sides each pay a price for a second of driving.
#[derive(Clone, Copy)]
struct PricedPaces<'a> {
    truck: &'a TruckType,
    legs_before_break: usize,
    /// For each side, the pace of a truck that has time to spare, and the price in fuel cost that leads to it.
    slowest_paces: [f64; 2],
    prices_per_s: [f64; 2],
    /// The slope that is asked for most, and each side's pace at it.
    cruising: (f64, [f64; 2]),
}

impl<'a> PricedPaces<'a> {
    fn new(truck: &'a TruckType, legs_before_break: usize, slowest_paces: [f64; 2], cruise_pace: f64) -> Self {
        let price = |pace: f64| truck.fuel.hurry_cost_per_s(pace) - truck.fuel.hurry_cost_per_s(truck.thriftiest_pace);
        let paces = Self {
            truck,
            legs_before_break,
            slowest_paces,
            prices_per_s: slowest_paces.map(price),
            cruising: (f64::NAN, [0.0; 2]),
        };
        Self { cruising: (cruise_pace, [0, 1].map(|side| paces.driven(side, cruise_pace))), ..paces }
    }

    fn side_of(&self, leg: usize) -> usize {
        usize::from(leg >= self.legs_before_break)
    }

    /// The best pace when a second is worth `added_per_s` more than it is at `pace`.
    fn repriced(&self, pace: f64, added_per_s: f64) -> f64 {
        let fuel = &self.truck.fuel;
        if added_per_s == 0.0 || pace <= 0.0 { pace } else { fuel.best_pace(fuel.hurry_cost_per_s(pace) + added_per_s) }
    }

    fn driven(&self, side: usize, slope: f64) -> f64 {
        match self.cruising {
            (cruise_pace, paces) if slope == cruise_pace => paces[side],
            _ if slope < self.truck.thriftiest_pace => {
                self.repriced(slope, self.prices_per_s[side]).min(self.slowest_paces[side])
            }
            _ => self.slowest_paces[side],
        }
    }

    /// What a slope has above the thriftiest pace is waiting, as on any string.
    fn with_waiting(&self, side: usize, slope: f64) -> f64 {
        self.driven(side, slope) + (slope - self.truck.thriftiest_pace).max(0.0)
    }

    /// The inverse of [`Self::with_waiting`].
    fn slope_at(&self, side: usize, pace: f64) -> f64 {
        match pace - self.slowest_paces[side] {
            waiting if waiting >= 0.0 => self.truck.thriftiest_pace + waiting,
            // `min` also mends the NaN that rounding can give just below the slowest pace.
            _ => self.repriced(pace, -self.prices_per_s[side]).abs().min(self.truck.thriftiest_pace),
        }
    }
}

impl Paces for PricedPaces<'_> {
    fn after(self, legs: usize) -> Self {
        Self { legs_before_break: self.legs_before_break.saturating_sub(legs), ..self }
    }

    fn at(self, slope: f64) -> impl Fn(usize) -> f64 {
        let paces = [0, 1].map(|side| self.with_waiting(side, slope));
        move |leg| paces[self.side_of(leg)]
    }

    fn slope_for(self, legs: &[Arc], seconds: f64) -> f64 {
        // The slope lies between those at which the first leg and the last would have the stretch's mean pace.
        let mean_pace = EvenPaces.slope_for(legs, seconds);
        let [first, last] = [0, legs.len() - 1].map(|leg| self.slope_at(self.side_of(leg), mean_pace));
        if first == last {
            return first;
        }
        let excess_s = |slope: f64| {
            let pace_of = self.at(slope);
            legs.iter().enumerate().map(|(leg, arc)| arc.seconds_at(pace_of(leg))).sum::<f64>() - seconds
        };
        last_pace_within(first.min(last), first.max(last), 0.01 * TIME_SLACK_S, excess_s)
    }
}
