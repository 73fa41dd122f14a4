//! The one list of a route's violations. Messages, today's plan, stored plans and scripts all read it.

use super::violation::Violation;
use super::{access, apart, battery, distance, limits, load, rest_break, time, trips, under_way};
use crate::model::instance::Instance;
use crate::model::route::Route;
use crate::model::schedule::Leg;
use crate::model::truck_type::TruckType;

/// The rules that `truck` breaks by taking these stops, whatever its speeds.
pub fn loading_violations(
    instance: &Instance,
    truck: &TruckType,
    stops: impl Iterator<Item = usize> + Clone,
) -> impl Iterator<Item = Violation> {
    (load::violation(instance, truck, stops.clone()).into_iter())
        .chain(limits::violations(instance, truck, stops.clone()))
        .chain(access::violations(instance, truck, stops.clone()))
        .chain(apart::violations(instance, stops.clone()))
        .chain(trips::violation(truck, stops))
}

/// Whether there are no [`loading_violations`].
pub fn can_carry(instance: &Instance, truck: &TruckType, stops: impl Iterator<Item = usize> + Clone) -> bool {
    if !instance.features().has_extra_rules {
        return load::violation(instance, truck, stops).is_none();
    }
    loading_violations(instance, truck, stops).next().is_none()
}

impl Route {
    /// Every rule that the route breaks on the instance that it was made for.
    pub(crate) fn violations(&self, instance: &Instance) -> Vec<Violation> {
        [self.sequence_violations(instance), self.schedule_violations(instance)].concat()
    }

    /// The rules that no other speeds or departure would keep.
    pub(crate) fn sequence_violations(&self, instance: &Instance) -> Vec<Violation> {
        let truck = instance.truck(self.sequence().truck);
        let own_rule = (!instance.accepts(self.customers())).then_some(Violation::OwnRule);
        loading_violations(instance, truck, self.stops().iter().copied())
            .chain(distance::violation(truck, self.distance_m()))
            .chain(under_way::violation(instance, truck, self.stops()))
            .chain(own_rule)
            .collect()
    }

    /// The rules that it breaks with its own speeds, departure and break.
    pub(crate) fn schedule_violations(&self, instance: &Instance) -> Vec<Violation> {
        let (truck, legs) = (instance.truck(self.sequence().truck), self.legs(instance).collect::<Vec<Leg>>());
        let mut violations = time::violations(instance, truck, self.setting_out(), &legs);
        if let Some(rule) = &instance.fleet().break_rule {
            violations.extend(rest_break::violations(rule, self.departure_s(), &legs));
        }
        violations.extend(battery::violation(truck, self.energy()));
        violations
    }
}
