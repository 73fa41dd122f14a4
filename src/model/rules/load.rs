//! The payload: a trip leaves with all that it delivers and returns with all that it collects. The load must fit on
//! every leg.

use super::segment::Segment;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::float::larger;
use crate::model::instance::Instance;
use crate::model::sequence::RELOAD;
use crate::model::truck_type::TruckType;
use crate::model::visit::Stop;

/// The deliveries of consecutive visits of one trip, and the other sums in which the cost is linear when no window binds.
#[derive(Clone, Copy, Debug, Default)]
pub struct LoadSegment {
    pub metres: f64,
    pub load_kg: f64,
    /// The sum of each demand times its distance from the first visit.
    pub cargo_kg_m: f64,
    /// This takes in the setup times.
    pub service_s: f64,
}

impl Segment for LoadSegment {
    fn of(stop: &Stop) -> Self {
        Self { metres: 0.0, load_kg: stop.demand_kg, cargo_kg_m: 0.0, service_s: stop.service_s }
    }

    fn join(self, arc: Arc, next: Self) -> Self {
        let offset_m = self.metres + arc.metres;
        Self {
            metres: offset_m + next.metres,
            load_kg: self.load_kg + next.load_kg,
            cargo_kg_m: self.cargo_kg_m + next.cargo_kg_m + next.load_kg * offset_m,
            service_s: self.service_s + arc.setup_s + next.service_s,
        }
    }

    fn excess(&self, truck: &TruckType) -> f64 {
        larger(-truck.room_kg(self.load_kg), 0.0)
    }
}

impl LoadSegment {
    /// The part of the fuel cost that does not depend on speed.
    pub fn rolling_cost(&self, truck: &TruckType) -> f64 {
        truck.fuel.rolling_cost(self.metres, self.cargo_kg_m)
    }

    /// The fuel cost if every metre were driven at `pace`.
    pub fn fuel_cost_at(&self, truck: &TruckType, pace: f64) -> f64 {
        self.metres * truck.fuel.motion_cost_per_m(pace) + self.rolling_cost(truck)
    }

    /// A lower bound on the fuel cost, whatever the windows and the roads.
    pub fn least_fuel_cost(&self, truck: &TruckType) -> f64 {
        self.fuel_cost_at(truck, truck.least_fuel_pace)
    }
}

/// The greatest amount that is on board on each trip. `amounts_at` gives what a customer has delivered and collected.
#[inline(always)]
pub fn trip_peaks(
    stops: impl Iterator<Item = usize>,
    amounts_at: impl Fn(usize) -> [f64; 2],
) -> impl Iterator<Item = f64> {
    let (mut stops, mut has_more) = (stops, true);
    std::iter::from_fn(move || {
        let (mut peak, mut all_collected) = (0.0, 0.0);
        std::mem::take(&mut has_more).then(|| {
            for stop in stops.by_ref() {
                if stop == RELOAD {
                    has_more = true;
                    break;
                }
                // A further delivery is on board on every leg so far, and the next leg has only the pickups.
                let [delivered, collected] = amounts_at(stop);
                all_collected += collected;
                peak = larger(peak + delivered, all_collected);
            }
            peak
        })
    })
}

/// The greatest weight on board on each trip.
#[inline(always)]
pub fn peaks_kg(instance: &Instance, stops: impl Iterator<Item = usize>) -> impl Iterator<Item = f64> {
    let sites = instance.places();
    trip_peaks(stops, move |customer| [sites[customer].demand_kg, sites[customer].pickup_kg])
}

pub fn violation(instance: &Instance, truck: &TruckType, stops: impl Iterator<Item = usize>) -> Option<Violation> {
    let load_kg = peaks_kg(instance, stops).fold(0.0, larger);
    (!truck.carries(load_kg)).then_some(Violation::Overweight { load_kg })
}
