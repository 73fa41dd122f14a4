//! The numbers of trucks: `vehicles` limits all routes together, and a type's `count` limits its own.

use crate::error::{Error, Result};
use crate::model::fleet::Fleet;
use crate::model::truck_type::TruckType;

/// The most routes that may be driven.
#[derive(Clone, Debug)]
pub struct TruckLimits {
    pub routes: usize,
    pub by_type: Vec<usize>,
}

impl TruckLimits {
    pub fn of_fleet(fleet: &Fleet) -> Self {
        Self { routes: fleet.max_routes(), by_type: fleet.types.iter().map(TruckType::max_routes).collect() }
    }
}

/// The trucks in use. Every move that opens a route or changes its type asks here whether it may.
#[derive(Clone, Debug)]
pub struct TruckCounts {
    /// These are the fleet's limits, unless a search has lowered them.
    pub limits: TruckLimits,
    routes: usize,
    by_type: Vec<usize>,
}

impl TruckCounts {
    /// `trucks` gives the type of each route.
    pub fn new(fleet: &Fleet, trucks: impl IntoIterator<Item = usize>) -> Self {
        let mut counts = Self { limits: TruckLimits::of_fleet(fleet), routes: 0, by_type: vec![0; fleet.types.len()] };
        trucks.into_iter().for_each(|truck| counts.add(truck));
        counts
    }

    pub fn add(&mut self, truck: usize) {
        self.routes += 1;
        self.by_type[truck] += 1;
    }

    pub fn remove(&mut self, truck: usize) {
        self.routes -= 1;
        self.by_type[truck] -= 1;
    }

    pub fn routes(&self) -> usize {
        self.routes
    }

    /// The trucks of this type that are not in use, whatever the limit on all routes.
    pub fn spare(&self, truck: usize) -> usize {
        self.limits.by_type[truck].saturating_sub(self.by_type[truck])
    }

    /// Whether the limit on all routes allows no further one.
    pub fn is_full(&self) -> bool {
        self.routes >= self.limits.routes
    }

    /// Whether a further route of this type may be opened.
    pub fn may_add(&self, truck: usize) -> bool {
        !self.is_full() && self.may_change_to(truck)
    }

    /// Whether a route of another type may become one of this type.
    pub fn may_change_to(&self, truck: usize) -> bool {
        self.spare(truck) > 0
    }

    /// The words for each limit of `fleet` that is passed.
    pub fn excesses(&self, fleet: &Fleet) -> Vec<String> {
        let passed = fleet.vehicles.filter(|&allowed| self.routes > allowed);
        let in_all = passed.map(|allowed| format!("{} routes, but `vehicles` is {allowed}", self.routes));
        let by_type = fleet.types.iter().zip(&self.by_type).filter(|(truck, routes)| **routes > truck.max_routes());
        let by_type = by_type.map(|(truck, routes)| {
            format!("{routes} routes of type `{}`, but its `count` is {}", truck.name, truck.max_routes())
        });
        in_all.into_iter().chain(by_type).collect()
    }

    /// Fails, naming the first limit of `fleet` that is passed.
    pub fn require_within(&self, fleet: &Fleet) -> Result<()> {
        self.excesses(fleet).first().map_or(Ok(()), |excess| Err(Error::infeasible(format!("the plan has {excess}"))))
    }
}
