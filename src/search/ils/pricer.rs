//! The cost of a move at the current speeds, in constant time.

use super::slot::Slot;
use crate::model::{Instance, TruckType};
use crate::search::RoadMap;
use crate::search::neighborhoods::{Paces, Roads, Splice};
use crate::speed::Weighting;

pub struct Pricer<'a> {
    pub instance: &'a Instance,
    pub truck: &'a TruckType,
    map: &'a RoadMap,
    pub weighting: Weighting,
    pub paces: Paces,
    /// What a second of lateness at the current speeds would cost to make up by driving faster.
    warp_cost_per_s: f64,
}

impl<'a> Pricer<'a> {
    /// The fleet has one type.
    pub fn new(map: &'a RoadMap, weight: f64) -> Self {
        let (instance, truck) = (&map.instance, map.instance.truck(0));
        let weighting = Weighting::new(truck, weight);
        let hurried_pace = f64::midpoint(weighting.cruise_pace, truck.fastest_pace);
        let warp_cost_per_s =
            (weighting.on_fuel * truck.hurry_cost_per_s(hurried_pace) - weighting.cost_per_s).max(0.0);
        let paces = Paces::new(instance, truck, weighting.cruise_pace);
        Self { instance, truck, map, weighting, paces, warp_cost_per_s }
    }

    pub fn roads(&self) -> Roads<'_> {
        Roads::at_paces(self.instance, &self.paces)
    }

    /// The cost of the routes that a move makes, if they are feasible and cost less than `to_beat`.
    /// The bound is inlined into each scan, where the number of pieces is known; most moves end there.
    #[inline(always)]
    pub fn cost_below(&self, roads: &Roads, splices: &[Splice], to_beat: f64) -> Option<f64> {
        let load = Splice::total_load(splices, roads);
        if self.weighting.bound(load.metres, load.cargo_kg_m, load.service_s) >= to_beat {
            return None;
        }
        self.paced_cost(roads, splices, self.truck.rolling_cost(load.metres, load.cargo_kg_m))
            .filter(|&cost| cost < to_beat)
    }

    #[inline(never)]
    fn paced_cost(&self, roads: &Roads, splices: &[Splice], rolling_cost: f64) -> Option<f64> {
        let weighting = &self.weighting;
        if !splices.iter().rev().all(|splice| splice.flat_out(roads).is_some()) {
            return None;
        }
        let mut cost = weighting.on_fuel * rolling_cost;
        for splice in splices.iter().filter(|splice| !splice.is_empty()) {
            let paced = splice.paced(roads);
            cost += weighting.on_fuel * paced.motion_cost + weighting.cost_per_s * paced.duration.duration_s;
            cost += self.warp_cost_per_s * paced.duration.warp_s + weighting.fixed_cost;
        }
        Some(cost)
    }

    /// Brings a slot up to date with its route's customers.
    pub fn reindex(&self, slot: &mut Slot) {
        slot.route.reindex(&self.roads());
        slot.index_vicinity(self.map);
        let whole = Splice { route: &slot.route, pieces: &[slot.route.head(0), slot.route.tail(0)] };
        let cost = self.cost_below(&self.roads(), &[whole], f64::INFINITY);
        slot.cost = cost.filter(|_| !whole.is_empty()).unwrap_or(0.0);
    }
}
