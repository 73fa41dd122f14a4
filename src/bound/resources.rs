//! What a route uses up besides its payload: further capacities, its battery and its shift.

use crate::model::{Instance, TruckType};

/// The further capacities that are followed. Any others are relaxed.
pub const FOLLOWED_LIMITS: usize = 2;
/// Of each allowance: more than the search and the check put down to rounding.
const SLACK: f64 = 1e-6;

/// The least that a tail uses of each, as shares of what the truck has. Where it has no limit that is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resources([f64; FOLLOWED_LIMITS + 2]);

/// A stop and the leg that follows it.
pub struct Step {
    pub stop: usize,
    pub metres: f64,
    pub least_s: f64,
    pub load_kg: f64,
}

impl Resources {
    pub fn is_limited(truck: &TruckType) -> bool {
        truck.limits.iter().any(|most| most.is_finite()) || truck.electric.is_some() || truck.has_sliding_shift()
    }

    /// The resources with one more step, if the truck has enough for that.
    pub fn with(mut self, step: &Step, instance: &Instance, truck: &TruckType) -> Option<Self> {
        let [limits @ .., battery, shift] = &mut self.0;
        for ((used, amounts), most) in limits.iter_mut().zip(&instance.loading().amounts).zip(&truck.limits) {
            *used += if amounts[step.stop] > 0.0 { amounts[step.stop] / most } else { 0.0 };
        }
        // No speed takes less energy than the thriftiest, and none less time than flat out.
        let thrifty_s = step.least_s.max(step.metres * truck.thriftiest_pace);
        let fuel_cost =
            truck.motion_cost(step.metres, thrifty_s) + truck.rolling_cost(step.metres, step.load_kg * step.metres);
        *battery += fuel_cost / truck.max_fuel_cost;
        if truck.has_sliding_shift() {
            *shift += (instance.places()[step.stop].service_s + step.least_s) / truck.max_shift_s;
        }
        self.0.iter().all(|&share| share <= 1.0 + SLACK).then_some(self)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        (0..self.0.len()).all(|at| self.0[at] <= other.0[at])
    }
}
