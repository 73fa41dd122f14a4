//! The cost of a move at the current speeds.

use super::descent_route::DescentRoute;
use super::paces::Paces;
use crate::model::rules::{Segment, TimeSegment};
use crate::model::{Feature, Graph, Kernel, Visit};
use crate::search::RoadMap;
use crate::search::neighborhoods::Splice;
use crate::speed::Weighting;

/// The time of consecutive visits at the current speeds, and the part of their fuel cost that depends on speed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Paced {
    pub time: TimeSegment,
    pub motion_cost: f64,
}

pub struct Pricer<'a, K> {
    pub graph: Graph<'a, K>,
    map: &'a RoadMap,
    pub weighting: Weighting,
    pub paces: Paces,
    /// What a second of lateness at the current speeds would cost to make up by driving faster.
    warp_cost_per_s: f64,
    /// For each place, its present route up to and including it, and from it on.
    heads: Vec<Paced>,
    tails: Vec<Paced>,
}

impl<'a, K: Kernel> Pricer<'a, K> {
    /// The fleet has one type.
    pub fn new(map: &'a RoadMap, weight: f64) -> Self {
        let (graph, truck) = (Graph::new(&map.instance, 0), map.instance.truck(0));
        let weighting = Weighting::new(truck, weight);
        let hurried_pace = f64::midpoint(weighting.cruise_pace, truck.fastest_pace);
        let warp_cost_per_s = (weighting.cost_per_s_at(truck, hurried_pace) - weighting.cost_per_s).max(0.0);
        let paces = Paces::new(&map.instance, truck, weighting.cruise_pace);
        let [heads, tails] =
            [Visit::Departure, Visit::Return].map(|visit| vec![paced_stop(&graph, visit); map.instance.places().len()]);
        Self { graph, map, weighting, paces, warp_cost_per_s, heads, tails }
    }

    /// The cost of the routes that a move makes, if they are feasible and cost less than `to_beat`.
    /// The bound is inlined into each scan, since most moves end there.
    #[inline(always)]
    pub fn cost_below(&self, splices: &[Splice<K>], to_beat: f64) -> Option<f64> {
        // The bound assumes the cruising speed, so on slow roads it lets many late moves through.
        if self.graph.has(Feature::RoadTimes) && splices.iter().any(Splice::is_plainly_late) {
            return None;
        }
        let (mut bound, mut rolling_costs) = (0.0, [0.0; 2]);
        for (splice, rolling_cost) in splices.iter().zip(&mut rolling_costs) {
            let load = splice.load();
            bound += self.weighting.bound(&load);
            *rolling_cost = load.rolling_cost(self.graph.truck);
        }
        if bound >= to_beat {
            return None;
        }
        self.paced_cost_below(splices, rolling_costs, to_beat)
    }

    #[inline(never)]
    fn paced_cost_below(&self, splices: &[Splice<K>], rolling_costs: [f64; 2], to_beat: f64) -> Option<f64> {
        // The last route of a move gains a customer, and so is the likelier to be late.
        if !splices.iter().rev().all(|splice| splice.time().is_some()) {
            return None;
        }
        let mut cost = 0.0;
        for (splice, rolling_cost) in splices.iter().zip(rolling_costs).filter(|(splice, _)| !splice.is_empty()) {
            let Paced { time, motion_cost } = self.paced(splice);
            // This solver takes no `cost_per_km` and no `lateness`, so those do not count.
            let objectives = self.graph.truck.objectives(motion_cost + rolling_cost, time.duration_s(), 0.0, 0.0);
            cost += self.weighting.cost(objectives) + self.warp_cost_per_s * time.warp_s;
        }
        (cost < to_beat).then_some(cost)
    }

    /// A whole route at the current speeds. Its head and tail are known, and the customers between them are added.
    pub fn paced(&self, splice: &Splice<K>) -> Paced {
        let [head, between @ .., tail] = splice.pieces else { unreachable!("a route has a head and a tail") };
        let (mut here, onward) = (head.summary.last, tail.summary.first);
        let mut so_far = self.heads[here];
        for piece in between {
            for customer in piece.in_order() {
                so_far = self.join(so_far, [here, customer], paced_stop(&self.graph, Visit::Customer(customer)));
                here = customer;
            }
        }
        self.join(so_far, [here, onward], self.tails[onward])
    }

    #[inline(always)]
    fn join(&self, before: Paced, [from, to]: [usize; 2], after: Paced) -> Paced {
        let (arc, current) = (self.graph.arc(from, to), self.paces.between(from, to));
        let motion_cost = match self.graph.has(Feature::RoadTimes) {
            true => arc.motion_cost(self.graph.truck, current.pace),
            false => arc.metres * current.motion_cost_per_m,
        };
        Paced {
            time: before.time.join_after(arc.seconds_at(current.pace), after.time),
            motion_cost: before.motion_cost + motion_cost + after.motion_cost,
        }
    }

    /// Brings all that is known of a slot up to date with its route and the current speeds.
    pub fn reindex(&mut self, slot: &mut DescentRoute<K>) {
        let (route, truck) = (&slot.route, self.graph.truck);
        let (mut here, mut onward) = (truck.start, truck.end);
        for &customer in route.stops() {
            let stop = paced_stop(&self.graph, Visit::Customer(customer));
            (self.heads[customer], here) = (self.join(self.heads[here], [here, customer], stop), customer);
        }
        for &customer in route.stops().iter().rev() {
            let stop = paced_stop(&self.graph, Visit::Customer(customer));
            (self.tails[customer], onward) = (self.join(stop, [customer, onward], self.tails[onward]), customer);
        }
        let whole = Splice { route, pieces: &[route.before(0), route.onward(0)] };
        slot.cost = self.cost_below(&[whole], f64::INFINITY).unwrap_or(0.0);
        slot.index_vicinity(self.map);
    }
}

fn paced_stop(graph: &Graph<impl Kernel>, visit: Visit) -> Paced {
    Paced { time: TimeSegment::of(&graph.stop(visit)), motion_cost: 0.0 }
}
