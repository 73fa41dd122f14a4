//! Further capacities, such as pallets: what is on board of each may not exceed the truck's limit.

use super::load::trip_peaks;
use super::segment::Segment;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::columns::SUMMED_LIMITS;
use crate::model::instance::Instance;
use crate::model::tolerance::LOAD_SLACK;
use crate::model::truck_type::TruckType;
use crate::model::visit::Stop;

/// The sums of the first further capacities. Any others are judged by [`violations`].
#[derive(Clone, Copy, Debug, Default)]
pub struct LimitsSegment([f64; SUMMED_LIMITS]);

impl Segment for LimitsSegment {
    fn of(stop: &Stop) -> Self {
        Self(stop.amounts)
    }

    fn join(self, _: Arc, next: Self) -> Self {
        Self(std::array::from_fn(|limit| self.0[limit] + next.0[limit]))
    }

    fn excess(&self, truck: &TruckType) -> f64 {
        self.0.iter().zip(&truck.limits).map(|(&amount, &most)| excess(amount, most)).sum()
    }
}

/// The share by which a limit is passed.
pub fn excess(amount: f64, most: f64) -> f64 {
    if amount > most * (1.0 + LOAD_SLACK) { amount / most - 1.0 } else { 0.0 }
}

pub fn violations(
    instance: &Instance,
    truck: &TruckType,
    stops: impl Iterator<Item = usize> + Clone,
) -> impl Iterator<Item = Violation> {
    truck.limits.iter().enumerate().filter_map(move |(limit, &most)| {
        let amount =
            trip_peaks(stops.clone(), |customer| instance.loading().amounts_at(limit, customer)).fold(0.0, f64::max);
        (excess(amount, most) > 0.0).then_some(Violation::OverLimit { limit, amount })
    })
}
