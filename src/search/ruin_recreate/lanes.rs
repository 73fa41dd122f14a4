//! A route's segments and duals, laid out for the screen's vector instructions.
//!
//! Single precision suffices, since the places that pass the screen are priced exactly.

use wide::f32x4;

use crate::model::{Feature, Graph, Kernel};
use crate::search::search_route::{RouteIndex, Summary};
use crate::speed::{Duals, Timing, Weighting};

/// The number of legs that one vector instruction handles.
pub const LANES: usize = 4;

/// `if_set` in the lanes of `mask`, and `if_clear` in the others. The crate's own `select` is not always inlined.
pub fn select(mask: f32x4, if_set: f32x4, if_clear: f32x4) -> f32x4 {
    if_clear ^ ((if_set ^ if_clear) & mask)
}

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
    pub aboard_kg: [f32; LANES],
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

/// Each list has a block for every four legs, and an empty route has none. The lists for roads and for the shift are
/// filled only on a day that has their rule.
pub struct Lanes<K: Kernel> {
    pub legs: Vec<Legs>,
    pub on_roads: Vec<RoadLegs>,
    pub shift: Vec<ShiftLegs>,
    /// These are of the whole route.
    pub load_kg: f64,
    pub extra: K::Extra,
}

impl<K: Kernel> Default for Lanes<K> {
    fn default() -> Self {
        let (legs, on_roads, shift, extra) = Default::default();
        Self { legs, on_roads, shift, load_kg: 0.0, extra }
    }
}

impl<K: Kernel> RouteIndex<K> for Lanes<K> {
    /// The rates are left for [`Lanes::set_duals`].
    fn rebuild(&mut self, graph: &Graph<K>, customers: &[usize]) {
        let block_count = if customers.is_empty() { 0 } else { customers.len() / LANES + 1 };
        self.legs.resize_with(block_count, Legs::default);
        // A local copy lets the compiler keep the tables' addresses in registers while it writes the lanes.
        let graph = &{ *graph };
        let blocks = &mut self.legs[..];
        let Some(last) = blocks.last_mut() else {
            (self.load_kg, self.extra) = Default::default();
            return;
        };
        last.latest_end_s = [-1.0; LANES];
        Summary::of_heads(graph, customers, |position, head, arc, to| {
            let (block, lane) = (&mut blocks[position / LANES], position % LANES);
            (block.nodes[lane], block.nodes[lane + 1]) = (head.last as u16, to as u16);
            (block.metres[lane], block.before_m[lane]) = (arc.metres as f32, head.load.metres as f32);
            block.earliest_start_s[lane] = head.time.earliest_end_s as f32;
        });
        let mut whole = Default::default();
        Summary::of_tails(graph, customers, |position, tail| {
            let (block, lane) = (&mut blocks[position / LANES], position % LANES);
            (block.aboard_kg[lane], block.latest_end_s[lane]) =
                (tail.load.load_kg as f32, tail.time.latest_start_s as f32);
            whole = (tail.load.load_kg, tail.extra);
        });
        (self.load_kg, self.extra) = whole;
        if K::takes(Feature::SlidingShift) && graph.truck.has_sliding_shift() {
            self.rebuild_shift(graph, customers);
        }
    }
}

impl<K: Kernel> Lanes<K> {
    fn rebuild_shift(&mut self, graph: &Graph<K>, customers: &[usize]) {
        self.shift.resize_with(self.legs.len(), ShiftLegs::default);
        Summary::of_heads(graph, customers, |position, head, _, _| {
            let (block, lane) = (&mut self.shift[position / LANES], position % LANES);
            (block.head_s[lane], block.latest_departure_s[lane]) =
                (head.time.busy_s as f32, head.time.latest_start_s as f32);
        });
        Summary::of_tails(graph, customers, |position, tail| {
            let (block, lane) = (&mut self.shift[position / LANES], position % LANES);
            (block.tail_s[lane], block.earliest_return_s[lane]) =
                (tail.time.busy_s as f32, tail.time.earliest_end_s as f32);
        });
    }

    /// Takes the rates from the route's best schedule.
    pub fn set_duals(&mut self, graph: &Graph<K>, weighting: &Weighting, timing: &Timing) {
        let (blocks, cost_per_kg_m) = (&mut self.legs[..], weighting.cost_per_kg_m);
        for (positions, slope) in timing.stretches() {
            let Duals { cost_per_m, cost_per_s } = weighting.duals(graph.truck, slope);
            // A stretch writes on to the end of its last block, and the next stretch writes over that.
            let mut is_reached =
                f32x4::from_array([0.0, 1.0, 2.0, 3.0]).simd_ge(f32x4::splat((positions.start % LANES) as f32));
            for block in &mut blocks[positions.start / LANES..positions.end.div_ceil(LANES)] {
                let with_cargo = block.aboard_kg.map(|kg| (cost_per_m + cost_per_kg_m * f64::from(kg)) as f32);
                block.cost_per_m = select(is_reached, with_cargo.into(), block.cost_per_m.into()).to_array();
                block.cost_per_s =
                    select(is_reached, f32x4::splat(cost_per_s as f32), block.cost_per_s.into()).to_array();
                is_reached = !f32x4::ZERO;
            }
        }
        if graph.has(Feature::RoadTimes) {
            self.set_road_duals(graph, weighting, timing);
        }
    }

    fn set_road_duals(&mut self, graph: &Graph<K>, weighting: &Weighting, timing: &Timing) {
        self.on_roads.resize_with(self.legs.len(), RoadLegs::default);
        let truck = graph.truck;
        for (positions, slope) in timing.stretches() {
            let pace = truck.driven_pace(slope);
            for position in positions {
                let (block, road, lane) =
                    (&self.legs[position / LANES], &mut self.on_roads[position / LANES], position % LANES);
                let arc = graph.arc(block.nodes[lane].into(), block.nodes[lane + 1].into());
                let (aboard_kg, cost_per_s) = (f64::from(block.aboard_kg[lane]), f64::from(block.cost_per_s[lane]));
                let cargo_cost = weighting.cost_per_kg_m * aboard_kg * arc.metres;
                road.pace[lane] = pace as f32;
                road.rolling_cost_per_m[lane] = (weighting.on_fuel * truck.fuel.rolling_cost(1.0, aboard_kg)) as f32;
                road.cost[lane] = (weighting.arc_cost(truck, arc, pace, cost_per_s) + cargo_cost) as f32;
            }
        }
    }

    /// Whether the head before leg `position` can go on, in time, to the tail after leg `other_position` of `other`.
    pub fn can_link(&self, graph: &Graph<K>, position: usize, other: &Self, other_position: usize) -> bool {
        let (Some(head), Some(tail)) = (self.legs.get(position / LANES), other.legs.get(other_position / LANES)) else {
            return false;
        };
        let (out, into) = (position % LANES, other_position % LANES);
        let arc = graph.arc(head.nodes[out].into(), tail.nodes[into + 1].into());
        head.earliest_start_s[out] + arc.least_s as f32 <= tail.latest_end_s[into]
    }

    /// Becomes a copy of `other`, in the buffers that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.legs.clone_from(&other.legs);
        if K::takes(Feature::RoadTimes) {
            self.on_roads.clone_from(&other.on_roads);
        }
        if K::takes(Feature::SlidingShift) {
            self.shift.clone_from(&other.shift);
        }
        (self.load_kg, self.extra) = (other.load_kg, other.extra);
    }
}
