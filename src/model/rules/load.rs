//! The payload: a truck leaves with all that it delivers, and that may not exceed its capacity.

use super::segment::Segment;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::float::larger;
use crate::model::instance::Instance;
use crate::model::truck_type::TruckType;
use crate::model::visit::Stop;

/// The load of consecutive visits, and the other sums in which the cost is linear when no window binds.
#[derive(Clone, Copy, Debug, Default)]
pub struct LoadSegment {
    pub metres: f64,
    pub load_kg: f64,
    /// The sum of each demand times its distance from the first visit.
    pub cargo_kg_m: f64,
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
            service_s: self.service_s + next.service_s,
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

pub fn violation(instance: &Instance, truck: &TruckType, customers: impl Iterator<Item = usize>) -> Option<Violation> {
    let load_kg: f64 = customers.map(|customer| instance.places()[customer].demand_kg).sum();
    (!truck.carries(load_kg)).then_some(Violation::Overweight { load_kg })
}
