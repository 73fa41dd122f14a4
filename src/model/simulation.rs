//! How a plan fares on days when no leg takes quite the time that was planned.
//!
//! A leg's random stream follows from the customer that it leads to, or else from the one that it leaves. So plans that are
//! simulated with one seed meet the same days, and their difference is far less noisy than either figure.

use super::feature::Feature;
use super::instance::Instance;
use super::route::{Route, schedule_of};
use super::schedule::{Drive, Leg, LegEnd};
use super::solution::Solution;
use super::tolerance::DRIVEN_TIME_SLACK_S;
use crate::random::Random;

/// Two normal numbers are drawn at a time, and each also serves with its sign changed.
const DAYS_IN_A_DRAW: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Simulation {
    pub days: usize,
    /// The standard deviation of the lognormal factor on each leg's time, whose mean is 1.
    pub spread: f64,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Simulated {
    /// The share of the days on which any window is missed.
    pub late_share: f64,
    pub mean_total_cost: f64,
}

impl Default for Simulation {
    fn default() -> Self {
        Self { days: 1000, spread: 0.1, seed: 1 }
    }
}

impl Simulation {
    /// Drives a plan on each of the days, of which there is at least one. No driver reacts to a delay.
    /// There is no result if `must_stop` says so on the way.
    pub fn run(&self, plan: &Solution, must_stop: impl Fn() -> bool) -> Option<Simulated> {
        let (instance, log_variance) = (plan.instance(), libm::log1p(self.spread * self.spread));
        let (median, log_spread) = (libm::exp(-log_variance / 2.0), log_variance.sqrt());
        let (mut is_late, mut cost) = (vec![false; self.days], 0.0);
        for route in plan.routes() {
            if must_stop() {
                return None;
            }
            let planned: Vec<Leg> = route.legs(instance).collect();
            let stream_of = |leg: &Leg| {
                let key = if leg.stop().is_some() { 2 * leg.to } else { 2 * leg.from + 1 };
                Random::new(Random::new(self.seed).bits() ^ key as u64)
            };
            let mut streams: Vec<Random> = planned.iter().map(stream_of).collect();
            let mut factors = vec![[1.0; DAYS_IN_A_DRAW]; planned.len()];
            for days in is_late.chunks_mut(DAYS_IN_A_DRAW) {
                for (factors, stream) in factors.iter_mut().zip(&mut streams) {
                    let [first, second] = stream.normal_pair().map(|normal| libm::exp(log_spread * normal));
                    *factors = [median * first, median / first, median * second, median / second];
                }
                for (day, is_late) in days.iter_mut().enumerate() {
                    let (misses_a_window, route_cost) = drive(instance, route, &planned, |leg| factors[leg][day]);
                    *is_late |= misses_a_window;
                    cost += route_cost;
                }
            }
        }
        let late_days = is_late.iter().filter(|&&is_late| is_late).count();
        Some(Simulated { late_share: late_days as f64 / self.days as f64, mean_total_cost: cost / self.days as f64 })
    }
}

/// Whether a route misses a window, and what it costs, when the time of each leg is multiplied by its `factor`.
fn drive(instance: &Instance, route: &Route, planned: &[Leg], factor: impl Fn(usize) -> f64) -> (bool, f64) {
    let (truck, has_lateness) = (instance.truck(route.sequence().truck), instance.has(Feature::Lateness));
    let legs = schedule_of(instance, route.sequence(), route.setting_out()).legs(|index, _, _| {
        let Leg { metres, speed_kmh, road_s, .. } = planned[index];
        Drive { metres, speed_kmh: speed_kmh / factor(index), road_s: road_s * factor(index) }
    });
    let (mut misses_a_window, mut fuel_cost, mut late_s, mut end_s) = (false, 0.0, 0.0, 0.0);
    for leg in legs {
        let node = &instance.nodes()[leg.to];
        // The buffer is there for just such days, so only the window as it was given counts as missed.
        let due_s = if leg.stop().is_some() { node.last_due_s(0.0) } else { node.due_s };
        misses_a_window |= leg.start_s > due_s + DRIVEN_TIME_SLACK_S;
        if has_lateness && matches!(leg.end, LegEnd::Customer { .. }) {
            late_s += node.late_s(leg.start_s, instance.fleet().buffer_s);
        }
        // Beyond the speeds at which it was examined, a user's curve is trusted to rise but not to fall.
        let (pace, cost_at) = (3.6 / leg.speed_kmh, |pace: f64| truck.fuel.leg_cost(leg.metres, pace, leg.load_kg));
        let known_pace = truck.fuel.nearest_known_pace(pace);
        fuel_cost += if known_pace == pace { cost_at(pace) } else { cost_at(pace).max(cost_at(known_pace)) };
        end_s = leg.leave_s;
    }
    (misses_a_window, truck.costs(fuel_cost, end_s - route.departure_s(), route.distance_m(), late_s).total())
}
