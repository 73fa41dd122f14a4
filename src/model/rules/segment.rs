//! What a rule needs to know of consecutive visits, in a form that joins in constant time (Vidal et al. 2013).

use crate::model::arc::Arc;
use crate::model::truck_type::TruckType;
use crate::model::visit::Stop;

pub trait Segment: Copy + Default {
    fn of(stop: &Stop) -> Self;

    /// These visits, then `arc`, then those of `next`.
    fn join(self, arc: Arc, next: Self) -> Self;

    /// How far a whole route with this segment breaks the rule. It is 0 if the route keeps it.
    ///
    /// Load and time give it in their own units. A kernel's `Extra` gives it as a share of the limit, which the search
    /// may pass for a while at a price, or as infinite if the rule must never be broken.
    fn excess(&self, truck: &TruckType) -> f64;

    fn is_feasible(&self, truck: &TruckType) -> bool {
        self.excess(truck) == 0.0
    }
}

/// A kernel with no further rules has this as their segment.
impl Segment for () {
    fn of(_: &Stop) {}

    fn join(self, _: Arc, _: Self) {}

    fn excess(&self, _: &TruckType) -> f64 {
        0.0
    }
}

/// Two rules are followed side by side.
impl<A: Segment, B: Segment> Segment for (A, B) {
    fn of(stop: &Stop) -> Self {
        (A::of(stop), B::of(stop))
    }

    fn join(self, arc: Arc, next: Self) -> Self {
        (self.0.join(arc, next.0), self.1.join(arc, next.1))
    }

    fn excess(&self, truck: &TruckType) -> f64 {
        self.0.excess(truck) + self.1.excess(truck)
    }
}
