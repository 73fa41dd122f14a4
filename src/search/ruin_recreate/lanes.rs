//! A route's segments and duals, laid out for the screen's vector instructions.
//!
//! Single precision suffices, since the places that pass the screen are priced exactly.

use crate::model::{Feature, Kernel};
use crate::search::search_route::SearchRoute;
use crate::speed::{Duals, Timing, Weighting};

/// The number of legs that one vector instruction handles.
pub const LANES: usize = 4;

/// What the screen needs to know about four legs.
///
/// The rates are the optimal schedule's shadow prices, so by weak duality they give a lower bound on the cost of a
/// detour, and the exact cost unless the detour changes which windows bind. A detour that moves the break or eases a
/// binding battery can cost less than that, so there it is only a close guide.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))] // So that no vector straddles two cache lines.
pub struct Legs {
    /// The leg in a lane goes from the node at that place to the next.
    pub nodes: [u16; LANES + 1],
    pub metres: [f32; LANES],
    /// The distance from the depot to the start of the leg.
    pub before_m: [f32; LANES],
    pub cost_per_m: [f32; LANES],
    pub cost_per_s: [f32; LANES],
    /// The earliest that the truck can set out on the leg.
    pub earliest_start_s: [f32; LANES],
    /// The latest that it may finish the leg. It is negative past the route's last leg, so nothing fits there.
    pub latest_end_s: [f32; LANES],
}

/// What the screen also needs where roads cap speeds. There a metre has no one price, so each leg of a detour is
/// priced at its own capped pace.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoadLegs {
    /// The pace of the leg's stretch, at which it is driven if the road allows.
    pub pace: [f32; LANES],
    pub rolling_cost_per_m: [f32; LANES],
    /// The leg's own cost at the shadow prices, which a detour saves.
    pub cost: [f32; LANES],
}

/// What the screen also needs where a free departure meets a shift limit: the rest of the time segments on either side
/// of each leg.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShiftLegs {
    /// The time for driving and service from the departure to the leg's start, and from its end to the return.
    pub head_s: [f32; LANES],
    pub tail_s: [f32; LANES],
    /// The latest departure that the stops before the leg allow, and the earliest return that those after it do.
    pub latest_departure_s: [f32; LANES],
    pub earliest_return_s: [f32; LANES],
}

/// Each list has a block for every four legs. The last two are filled only on a day that has their rule.
#[derive(Default)]
pub struct Lanes {
    pub legs: Vec<Legs>,
    pub on_roads: Vec<RoadLegs>,
    pub shift: Vec<ShiftLegs>,
}

impl Lanes {
    /// Becomes a copy of `other`, in the buffers that it has.
    pub fn copy_from<K: Kernel>(&mut self, other: &Self) {
        self.legs.clone_from(&other.legs);
        if K::takes(Feature::RoadTimes) {
            self.on_roads.clone_from(&other.on_roads);
        }
        if K::takes(Feature::SlidingShift) {
            self.shift.clone_from(&other.shift);
        }
    }

    /// `route` has customers, and `timing` is its best schedule.
    pub fn fill<K: Kernel>(&mut self, route: &SearchRoute<K>, weighting: &Weighting, timing: &Timing) {
        match route.graph().has(Feature::RoadTimes) {
            true => self.fill_legs::<K, true>(route, weighting, timing),
            false => self.fill_legs::<K, false>(route, weighting, timing),
        }
        if K::takes(Feature::SlidingShift) && route.truck().has_sliding_shift() {
            self.fill_shift(route);
        }
    }

    fn fill_legs<K: Kernel, const ON_ROADS: bool>(
        &mut self,
        route: &SearchRoute<K>,
        weighting: &Weighting,
        timing: &Timing,
    ) {
        let (graph, truck, block_count) = (route.graph(), route.truck(), route.stops() / LANES + 1);
        self.legs.resize_with(block_count, Legs::default);
        self.legs[block_count - 1].latest_end_s = [-1.0; LANES];
        if ON_ROADS {
            self.on_roads.resize_with(block_count, RoadLegs::default);
        }
        let (blocks, mut legs) = (&mut self.legs[..], route.legs());
        for (positions, slope) in timing.stretches() {
            let Duals { cost_per_m, cost_per_s } = weighting.duals(truck, slope);
            for (position, (head, tail)) in positions.zip(&mut legs) {
                let (block, lane) = (&mut blocks[position / LANES], position % LANES);
                let (arc, cargo_cost_per_m) =
                    (graph.arc(head.last, tail.first), weighting.cost_per_kg_m * tail.load.load_kg);
                (block.nodes[lane], block.nodes[lane + 1]) = (head.last as u16, tail.first as u16);
                (block.metres[lane], block.before_m[lane]) = (arc.metres as f32, head.load.metres as f32);
                (block.cost_per_m[lane], block.cost_per_s[lane]) =
                    ((cost_per_m + cargo_cost_per_m) as f32, cost_per_s as f32);
                block.earliest_start_s[lane] = head.time.earliest_end_s as f32;
                block.latest_end_s[lane] = tail.time.latest_start_s as f32;
                if ON_ROADS {
                    let (road, pace) = (&mut self.on_roads[position / LANES], truck.driven_pace(slope));
                    road.pace[lane] = pace as f32;
                    road.rolling_cost_per_m[lane] =
                        (weighting.on_fuel * truck.fuel.rolling_cost(1.0, tail.load.load_kg)) as f32;
                    road.cost[lane] =
                        (weighting.arc_cost(truck, arc, pace, cost_per_s) + cargo_cost_per_m * arc.metres) as f32;
                }
            }
        }
    }

    fn fill_shift<K: Kernel>(&mut self, route: &SearchRoute<K>) {
        self.shift.resize_with(self.legs.len(), ShiftLegs::default);
        for (position, (head, tail)) in route.legs().enumerate() {
            let (block, lane) = (&mut self.shift[position / LANES], position % LANES);
            (block.head_s[lane], block.tail_s[lane]) = (head.time.busy_s as f32, tail.time.busy_s as f32);
            block.latest_departure_s[lane] = head.time.latest_start_s as f32;
            block.earliest_return_s[lane] = tail.time.earliest_end_s as f32;
        }
    }
}
