//! A whole plan, ready for the neighbourhoods to scan.

use super::scan_route::ScanRoute;
use crate::model::rules::TruckCounts;
use crate::model::{Graph, Instance, Kernel, Route, Sequence, Solution};

pub struct ScanPlan<'a, K: Kernel> {
    /// The plan's routes, and then an empty one for each type that has a truck to spare.
    pub routes: Vec<ScanRoute<'a, K>>,
    pub counts: TruckCounts,
}

impl<'a, K: Kernel> ScanPlan<'a, K> {
    pub fn new<'s>(instance: &'a Instance, sequences: impl IntoIterator<Item = &'s Sequence>) -> Self {
        let route = |(slot, sequence): (usize, &Sequence)| {
            ScanRoute::in_slot(slot, Graph::new(instance, sequence.truck), &sequence.stops)
        };
        let mut routes: Vec<_> = sequences.into_iter().enumerate().map(route).collect();
        let counts = TruckCounts::new(instance.fleet(), routes.iter().map(|route| route.truck().index));
        for truck in (0..instance.fleet().types.len()).filter(|&truck| counts.may_change_to(truck)) {
            routes.push(ScanRoute::in_slot(routes.len(), Graph::new(instance, truck), &[]));
        }
        Self { routes, counts }
    }

    pub fn of(solution: &'a Solution) -> Self {
        Self::new(solution.instance(), solution.routes().iter().map(Route::sequence))
    }
}
