//! Access: a customer may be served only by the truck types that its `trucks` cell lists.

use super::segment::Segment;
use super::violation::Violation;
use crate::model::arc::Arc;
use crate::model::instance::Instance;
use crate::model::truck_type::TruckType;
use crate::model::visit::Stop;

#[derive(Clone, Copy, Debug, Default)]
pub struct AccessSegment {
    forbidden_visits: u32,
}

impl Segment for AccessSegment {
    fn of(stop: &Stop) -> Self {
        Self { forbidden_visits: u32::from(!stop.is_allowed) }
    }

    fn join(self, _: Arc, next: Self) -> Self {
        Self { forbidden_visits: self.forbidden_visits + next.forbidden_visits }
    }

    fn excess(&self, _: &TruckType) -> f64 {
        if self.forbidden_visits > 0 { f64::INFINITY } else { 0.0 }
    }
}

pub fn violations(
    instance: &Instance,
    truck: &TruckType,
    customers: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Violation> {
    let forbidden = customers.filter(|&customer| !instance.loading().allows(truck.index, customer));
    forbidden.map(|customer| Violation::NotAllowed { customer })
}
