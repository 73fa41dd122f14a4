//! The resources that a label follows besides its load and time: further capacities, the battery and the shift.

use crate::model::{Arc, SUMMED_LIMITS, Stop, TruckType};

/// A route may use this share more than its truck has, which is more than the search and the check put down to rounding.
const SLACK: f64 = 1e-6;

/// The least that a tail uses of each resource, as a share of what the truck has. Where there is no limit, that is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resources([f64; SUMMED_LIMITS + 2]);

impl Resources {
    pub fn are_limited(truck: &TruckType) -> bool {
        truck.limits.iter().any(|most| most.is_finite()) || truck.electric.is_some() || truck.has_sliding_shift()
    }

    /// Adds a stop and the arc that leaves it with `load_kg`. There is no result if the truck has too little for that.
    pub fn extended(mut self, truck: &TruckType, stop: &Stop, arc: Arc, load_kg: f64) -> Option<Self> {
        let [limits @ .., battery, shift] = &mut self.0;
        for ((used, amount), most) in limits.iter_mut().zip(stop.amounts).zip(&truck.limits) {
            *used += if amount > 0.0 { amount / most } else { 0.0 };
        }
        // No pace takes less energy than the thriftiest, and none less time than the arc's least.
        let rolling_cost = truck.fuel.rolling_cost(arc.metres, load_kg * arc.metres);
        *battery += (arc.motion_cost(truck, truck.thriftiest_pace) + rolling_cost) / truck.max_fuel_cost;
        if truck.has_sliding_shift() {
            *shift += (stop.service_s + arc.least_s) / truck.max_shift_s;
        }
        self.0.iter().all(|&share| share <= 1.0 + SLACK).then_some(self)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(&own, others)| own <= others)
    }
}
