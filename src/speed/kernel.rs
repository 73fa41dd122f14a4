//! What a search may take for granted. It is chosen once a solve, so the paper's problem pays for no rule it lacks.

use crate::model::Instance;

pub trait Kernel {
    /// Whether the instance is known to be the paper's problem.
    const IS_PAPER: bool;

    fn has_road_times(instance: &Instance) -> bool {
        !Self::IS_PAPER && instance.road_times().is_some()
    }

    /// A truck type's place in the fleet, as a constant where it is one.
    fn truck(index: usize) -> usize {
        if Self::IS_PAPER { 0 } else { index }
    }
}

/// One truck type with no battery, one depot, weight as the only capacity, no break, and roads that limit no speed.
pub struct Paper;

/// Any instance. What it has is looked up once a route.
pub struct AnyDay;

impl Paper {
    pub fn suits(instance: &Instance) -> bool {
        let (fleet, truck) = (instance.fleet(), instance.truck(0));
        let is_plain_truck = truck.electric.is_none() && truck.start == truck.end && !truck.has_sliding_shift();
        let is_plain_day =
            instance.road_times().is_none() && instance.loading().is_plain() && fleet.break_rule.is_none();
        fleet.types.len() == 1 && is_plain_truck && is_plain_day && !instance.has_own_rules()
    }
}

impl Kernel for Paper {
    const IS_PAPER: bool = true;
}

impl Kernel for AnyDay {
    const IS_PAPER: bool = false;
}
