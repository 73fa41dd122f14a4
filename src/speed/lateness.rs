//! The best schedule of a route on which it may pay to be late.
//!
//! [`SoftGates`] finds the best schedule at given prices of time. Each limit of the route raises one of those prices until it
//! is kept: a step of the pay or the shift limit raises the wage, a limit on driving prices the time at the wheel, and the
//! battery prices the energy. The schedule can jump as a price rises. The blend of both sides is then the best, since
//! all costs are convex.

use super::corridor::{Corridor, Timing};
use super::root::{Bracket, least_price_within};
use super::soft_gates::{DrivingTimes, SoftGates, TimePrices};
use super::weighting::Weighting;
use crate::model::TruckType;
use crate::model::tolerance::{RANGE_SLACK, TIME_SLACK_S};

/// Time that is free still costs this share of the wage, so that a truck does not leave earlier than it needs to.
const LEAST_WAGE_FACTOR: f64 = 1e-9;
/// Against the energy of a battery that only just lasts, time keeps this share of its price.
const LEAST_TIME_SHARE: f64 = 1e-18;

/// Puts the best schedule of a feasible, capped corridor into `timing`. The shift ends within `limit_s`, or as soon as it can.
/// It is likely to take about `likely_s`.
pub fn schedule(
    corridor: &Corridor,
    truck: &TruckType,
    weighting: &Weighting,
    [likely_s, limit_s]: [f64; 2],
    timing: &mut Timing,
) {
    let route = LateRoute { corridor, truck, likely_s, gates: SoftGates::new(corridor, truck) };
    let [wage, lateness] = [weighting.cost_per_s, weighting.cost_per_late_s].map(|cost| cost / weighting.on_fuel);
    let mut times = route.within_shift(wage, lateness, limit_s);
    let most = truck.max_fuel_cost;
    if most.is_finite() && route.fuel_cost(&times) > most * (1.0 + RANGE_SLACK) {
        // The price of energy may have to rise by many orders of magnitude, so the root is sought in its logarithm.
        let bracket = least_price_within([0.0, -libm::log(LEAST_TIME_SHARE)], [], 1e-3 * RANGE_SLACK * most, |log| {
            let time_share = libm::exp(-log);
            let times = route.within_shift(time_share * wage, time_share * lateness, truck.max_shift_s);
            (route.fuel_cost(&times) - most, times)
        });
        times = blended(bracket);
    }
    timing.set_legs(times.departure_s, corridor.arcs.iter().zip(times.by_leg_s));
}

struct LateRoute<'a> {
    corridor: &'a Corridor,
    truck: &'a TruckType,
    gates: SoftGates<'a>,
    likely_s: f64,
}

impl LateRoute<'_> {
    /// The best schedule under the steps of the pay, and a limit on the shift.
    fn within_shift(&self, wage: f64, lateness: f64, limit_s: f64) -> DrivingTimes {
        let at_wage = |of_shift: f64| {
            self.within_driving_limit(TimePrices { of_shift, of_lateness: lateness, of_driving: [0.0; 2] })
        };
        let pay = &self.truck.pay;
        let wage_at = |duration_s: f64| pay.wage_factor_at(duration_s).max(LEAST_WAGE_FACTOR) * wage;
        let (mut price, mut times) = (wage_at(self.likely_s), at_wage(wage_at(self.likely_s)));
        if wage_at(self.duration_s(&times)) < price {
            (price, times) = (wage_at(0.0), at_wage(wage_at(0.0)));
        }
        let steps = pay.steps().map(|step| (step.from_s, step.wage_factor * wage));
        let shortest_shift_price = 2.0 * (steps[1].1 + self.gates.top_price + self.gates.soft_count as f64 * lateness);
        for (most_s, greatest) in steps.into_iter().chain([(limit_s, shortest_shift_price)]) {
            if greatest > price && self.duration_s(&times) > most_s + TIME_SLACK_S {
                // Where the wage passes the price of some customers' lateness, the truck leaves later to wait less.
                let jumps = (1..=self.gates.soft_count).map(|count| count as f64 * lateness);
                let bracket = least_price_within([price, greatest], jumps, 0.5 * TIME_SLACK_S, |price| {
                    let times = at_wage(price);
                    (self.duration_s(&times) - most_s, times)
                });
                (price, times) = (bracket.lower_price, blended(bracket));
            }
        }
        times
    }

    fn within_driving_limit(&self, prices: TimePrices) -> DrivingTimes {
        self.within_side(0, |before| {
            self.within_side(1, |after| self.gates.best(TimePrices { of_driving: [before, after], ..prices }))
        })
    }

    /// The best schedule that keeps the limit on driving before the break (side 0) or after it.
    fn within_side(&self, side: usize, at_price: impl Fn(f64) -> DrivingTimes) -> DrivingTimes {
        let Some(limit) = self.corridor.driving_limit else { return at_price(0.0) };
        blended(least_price_within([0.0, self.gates.top_price], [], 100.0 * TIME_SLACK_S, |price| {
            let times = at_price(price);
            let sides_s: [&[f64]; 2] = times.by_leg_s.split_at(limit.legs_before_break).into();
            (sides_s[side].iter().sum::<f64>() - limit.most_s[side], times)
        }))
    }

    fn duration_s(&self, times: &DrivingTimes) -> f64 {
        self.corridor.follow(times.departure_s, times.by_leg_s.iter().copied()).duration_s
    }

    fn fuel_cost(&self, times: &DrivingTimes) -> f64 {
        let legs = self.corridor.arcs.iter().zip(&times.by_leg_s);
        let motion_cost: f64 = legs.map(|(arc, &seconds)| self.truck.fuel.motion_cost(arc.metres, seconds)).sum();
        motion_cost + self.corridor.load.rolling_cost(self.truck)
    }
}

fn blended(mut bracket: Bracket<DrivingTimes>) -> DrivingTimes {
    if bracket.beyond.is_none() {
        return bracket.within;
    }
    let by_leg_s = (0..bracket.within.by_leg_s.len()).map(|leg| bracket.blend(|times| times.by_leg_s[leg])).collect();
    DrivingTimes { departure_s: bracket.blend(|times| times.departure_s), by_leg_s }
}
