//! Summaries of consecutive stops that join in constant time (Vidal et al. 2013).

use super::paces::Paces;
use crate::model::{Departure, Instance, RoadTimes, TIME_SLACK_S, TruckType};

/// The distance and load of consecutive stops. They give a lower bound on the cost, which ignores the windows.
#[derive(Clone, Copy, Debug, Default)]
pub struct LoadSegment {
    pub metres: f64,
    pub load_kg: f64,
    /// Each demand times its distance from the first stop.
    pub cargo_kg_m: f64,
    pub service_s: f64,
}

impl LoadSegment {
    pub fn then(&self, link_m: f64, next: &Self) -> Self {
        let offset_m = self.metres + link_m;
        Self {
            metres: offset_m + next.metres,
            load_kg: self.load_kg + next.load_kg,
            cargo_kg_m: self.cargo_kg_m + next.cargo_kg_m + next.load_kg * offset_m,
            service_s: self.service_s + next.service_s,
        }
    }
}

/// The windows of consecutive stops at given speeds. Lateness is counted as time warp: a late truck
/// goes on as if it had arrived when the window closed.
#[derive(Clone, Copy, Debug, Default)]
pub struct DurationSegment {
    /// The least time for driving, service and waiting.
    pub duration_s: f64,
    /// The earliest and the latest start that achieve that duration.
    earliest_s: f64,
    latest_s: f64,
    pub warp_s: f64,
}

impl DurationSegment {
    pub fn then(&self, link_s: f64, next: &Self) -> Self {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let offset_s = self.duration_s - self.warp_s + link_s;
        let wait_s = larger(next.earliest_s - offset_s - self.latest_s, 0.0);
        let warp_s = larger(self.earliest_s + offset_s - next.latest_s, 0.0);
        Self {
            duration_s: self.duration_s + link_s + wait_s + next.duration_s,
            earliest_s: larger(next.earliest_s - offset_s, self.earliest_s) - wait_s,
            latest_s: warp_s - larger(offset_s - next.latest_s, -self.latest_s),
            warp_s: self.warp_s + warp_s + next.warp_s,
        }
    }
}

/// Time and speed-dependent fuel at the current speeds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Paced {
    pub duration: DurationSegment,
    pub motion_cost: f64,
}

/// Consecutive stops.
#[derive(Clone, Copy, Debug, Default)]
pub struct Segment {
    pub first: usize,
    pub last: usize,
    pub load: LoadSegment,
    /// The duration at top speed.
    pub flat_out: DurationSegment,
    /// This is kept up to date only by [`Roads::at_paces`].
    pub paced: Paced,
}

/// Consecutive customers of a present route, perhaps with the depot at one end.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub customers: &'a [usize],
    pub reversed: bool,
    pub segment: &'a Segment,
}

impl<'a> Piece<'a> {
    #[inline(always)]
    pub fn new(customers: &'a [usize], segment: &'a Segment) -> Self {
        Self { customers, reversed: false, segment }
    }
}

/// Makes and joins segments for one truck type.
#[derive(Clone, Copy)]
pub struct Roads<'a> {
    pub instance: &'a Instance,
    pub truck: &'a TruckType,
    paces: Option<&'a Paces>,
    /// Copied out of the instance, so that the inner loops need not chase pointers for them.
    distances_m: &'a [f64],
    road_times: Option<RoadTimes<'a>>,
    node_count: usize,
}

impl<'a> Roads<'a> {
    /// For the first type of the fleet.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            truck: instance.truck(0),
            paces: None,
            distances_m: instance.distances_m(),
            road_times: instance.road_times(),
            node_count: instance.places().len(),
        }
    }

    #[inline(always)]
    pub fn for_truck(&self, index: usize) -> Self {
        Self { truck: if index == self.truck.index { self.truck } else { self.instance.truck(index) }, ..*self }
    }

    pub fn at_paces(instance: &'a Instance, paces: &'a Paces) -> Self {
        Self { paces: Some(paces), ..Self::new(instance) }
    }

    pub fn distance_m(&self, from: usize, to: usize) -> f64 {
        self.distances_m[from * self.node_count + to]
    }

    /// The least time for a link of `link_m`.
    #[inline(always)]
    pub fn least_s(&self, from: usize, to: usize, link_m: f64) -> f64 {
        let flat_out_s = link_m * self.truck.fastest_pace;
        self.road_times.map_or(flat_out_s, |times| times.seconds(from, to).max(flat_out_s))
    }

    /// The segment that leaves the depot.
    pub fn departure(&self) -> Segment {
        let truck = self.truck;
        let latest_s = if truck.departure == Departure::Free { truck.closes_s } else { truck.opens_s };
        self.stop_between(truck.start, truck.opens_s, latest_s)
    }

    /// The segment that arrives at the depot.
    pub fn arrival(&self) -> Segment {
        self.stop_between(self.truck.end, self.truck.opens_s, self.truck.closes_s)
    }

    pub fn stop(&self, customer: usize) -> Segment {
        let node = &self.instance.places()[customer];
        self.stop_between(customer, node.ready_s, node.due_s)
    }

    fn stop_between(&self, index: usize, earliest_s: f64, latest_s: f64) -> Segment {
        let node = &self.instance.places()[index];
        let load = LoadSegment { load_kg: node.demand_kg, service_s: node.service_s, ..LoadSegment::default() };
        let duration = DurationSegment { duration_s: node.service_s, earliest_s, latest_s, warp_s: 0.0 };
        Segment { first: index, last: index, load, flat_out: duration, paced: Paced { duration, motion_cost: 0.0 } }
    }

    #[inline(always)]
    pub fn join(&self, before: &Segment, after: &Segment) -> Segment {
        let link_m = self.distance_m(before.last, after.first);
        Segment {
            first: before.first,
            last: after.last,
            load: before.load.then(link_m, &after.load),
            flat_out: before.flat_out.then(self.least_s(before.last, after.first, link_m), &after.flat_out),
            paced: self.extend_paced(before.paced, before.last, link_m, after),
        }
    }

    /// Extends a summary that ends at `from` by the link to `next`, and `next` itself.
    #[inline(always)]
    pub fn extend_paced(&self, so_far: Paced, from: usize, link_m: f64, next: &Segment) -> Paced {
        let Some(priced) = self.paces.map(|paces| paces.between(from, next.first)) else { return so_far };
        let (mut link_s, mut link_cost) = (link_m * priced.pace, link_m * priced.motion_cost_per_m);
        if let Some(times) = self.road_times {
            link_s = link_s.max(times.seconds(from, next.first));
            link_cost = self.truck.motion_cost(link_m, link_s);
        }
        Paced {
            duration: so_far.duration.then(link_s, &next.paced.duration),
            motion_cost: so_far.motion_cost + link_cost + next.paced.motion_cost,
        }
    }

    /// Whether a whole route with this duration at top speed keeps its windows and the shift limit.
    pub fn is_on_time(&self, flat_out: &DurationSegment) -> bool {
        flat_out.warp_s <= TIME_SLACK_S && flat_out.duration_s <= self.truck.max_shift_s + TIME_SLACK_S
    }

    /// The summary of a whole route, made stop by stop. A route with no stops is not driven.
    pub fn whole(&self, customers: &[usize]) -> Segment {
        if customers.is_empty() {
            return Segment::default();
        }
        let head = customers.iter().fold(self.departure(), |head, &customer| self.join(&head, &self.stop(customer)));
        self.join(&head, &self.arrival())
    }
}
