//! The search's own mutable route, indexed so that any insertion is screened in constant time.

use std::hint::select_unpredictable;

use crate::model::{Instance, Sequence, TruckType};
use crate::speed::{Evaluator, Kernel, Timing, Weighting};

/// The number of legs that one vector instruction handles.
pub const LANES: usize = 4;

/// What screening needs to know about four legs, laid out for vector instructions.
/// Single precision suffices: survivors are priced exactly.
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
    /// The latest that it may finish the leg. It is negative past the tour's last leg, so nothing fits there.
    pub latest_end_s: [f32; LANES],
}

/// What screening also needs where roads cap speeds. There a metre has no one price, so each leg of a detour is
/// priced at its own capped pace.
#[derive(Clone, Copy, Debug, Default)]
pub struct RoadLegs {
    /// The pace of the leg's stretch, at which it is driven if the road allows.
    pub pace: [f32; LANES],
    pub least_s: [f32; LANES],
    pub rolling_cost_per_m: [f32; LANES],
    /// The leg's own cost at the shadow prices, which a detour saves.
    pub cost: [f32; LANES],
}

/// What screening also needs where a free departure meets a shift limit: the time segments (Vidal et al. 2013) of the
/// stops before and after each leg, at top speed.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShiftLegs {
    /// Driving and service with no waiting: from the departure to the leg's start, and from its end to the return.
    pub head_s: [f32; LANES],
    pub tail_s: [f32; LANES],
    /// The latest departure that the stops before the leg allow, and the earliest return that those after it do.
    pub latest_departure_s: [f32; LANES],
    pub earliest_return_s: [f32; LANES],
}

/// What a tour needs beyond the paper's problem. Each part is kept up to date only on a day that has its rule.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    pub road_legs: Vec<RoadLegs>,
    pub shift_legs: Vec<ShiftLegs>,
    /// The load in each further capacity.
    pub amounts: Vec<f64>,
}

/// A route that keeps its windows, though it may be overloaded.
#[derive(Clone, Debug, Default)]
pub struct Tour {
    pub truck: usize,
    pub customers: Vec<usize>,
    /// Those past the first `block_count` are spare, as in the lists of `extras`.
    blocks: Vec<Legs>,
    block_count: usize,
    /// Boxed, so that the paper's tours stay small.
    pub extras: Box<Extras>,
    pub load_kg: f64,
    /// What more the truck can carry; negative if it is overloaded.
    pub room_kg: f64,
    /// The weighted cost at exact speeds.
    pub cost: f64,
}

impl Tour {
    /// An empty tour has no legs.
    pub fn legs(&self) -> &[Legs] {
        &self.blocks[..self.block_count]
    }

    /// Becomes what `other` is before an edit. Every edit ends by indexing anew, so the legs are taken and not copied.
    pub fn save_from<K: Kernel>(&mut self, other: &mut Self) {
        self.customers.clear();
        self.customers.extend_from_slice(&other.customers);
        std::mem::swap(&mut self.blocks, &mut other.blocks);
        if !K::IS_PAPER {
            std::mem::swap(&mut self.extras.road_legs, &mut other.extras.road_legs);
            std::mem::swap(&mut self.extras.shift_legs, &mut other.extras.shift_legs);
            self.extras.amounts.clone_from(&other.extras.amounts);
        }
        self.copy_figures(other);
    }

    fn copy_figures(&mut self, other: &Self) {
        (self.truck, self.block_count, self.cost) = (other.truck, other.block_count, other.cost);
        (self.load_kg, self.room_kg) = (other.load_kg, other.room_kg);
    }

    /// Copies all but the customers. It does not allocate, once the buffers have grown.
    pub fn copy_pricing<K: Kernel>(&mut self, other: &Self) {
        grow_to(&mut self.blocks, other.block_count);
        self.blocks[..other.block_count].copy_from_slice(other.legs());
        if !K::IS_PAPER {
            self.extras.road_legs.clone_from(&other.extras.road_legs);
            self.extras.shift_legs.clone_from(&other.extras.shift_legs);
            self.extras.amounts.clone_from(&other.extras.amounts);
        }
        self.copy_figures(other);
    }

    pub fn sequence(&self) -> Sequence {
        Sequence::new(self.truck, self.customers.clone())
    }

    /// Brings the rest up to date with `customers`. False, with the tour unusable, if they cannot be served in time.
    pub fn reprice<K: Kernel>(
        &mut self,
        instance: &Instance,
        weighting: &Weighting,
        evaluator: &mut Evaluator,
    ) -> bool {
        if self.customers.is_empty() {
            self.block_count = 0;
            (self.load_kg, self.room_kg, self.cost) = (0.0, 0.0, 0.0);
            return true;
        }
        let truck = instance.truck(K::truck(self.truck));
        let Some(mut loaded) = evaluator.load_for::<K>(instance, truck, self.customers.iter().copied(), None) else {
            return false;
        };
        let priced = loaded.price(weighting);
        self.cost = weighting.cost(priced.objectives);
        self.index::<K>(instance, weighting, priced.timing);
        true
    }

    /// Rebuilds the legs from the timing of these customers.
    pub fn index<K: Kernel>(&mut self, instance: &Instance, weighting: &Weighting, timing: &Timing) {
        let truck = instance.truck(K::truck(self.truck));
        match K::has_road_times(instance) {
            true => self.index_legs::<true>(instance, truck, weighting, timing),
            false => self.index_legs::<false>(instance, truck, weighting, timing),
        }
        if !K::IS_PAPER {
            let load = |amounts: &Vec<f64>| self.customers.iter().map(|&customer| amounts[customer]).sum::<f64>();
            self.extras.amounts.clear();
            self.extras.amounts.extend(instance.loading().amounts.iter().map(load));
            if truck.has_sliding_shift() {
                self.index_shift(instance, truck);
            }
        }
    }

    /// Fills the [`ShiftLegs`]: a forward pass for the heads, and a backward pass for the tails.
    fn index_shift(&mut self, instance: &Instance, truck: &TruckType) {
        let (nodes, blocks) = (instance.places(), &mut self.extras.shift_legs);
        grow_to(blocks, self.block_count);
        let ends = |position: usize| {
            let legs = &self.blocks[position / LANES];
            [usize::from(legs.nodes[position % LANES]), usize::from(legs.nodes[position % LANES + 1])]
        };
        let (mut head_s, mut latest_departure_s) = (0.0, truck.closes_s);
        for position in 0..=self.customers.len() {
            let (block, lane, [from, to]) = (&mut blocks[position / LANES], position % LANES, ends(position));
            (block.head_s[lane], block.latest_departure_s[lane]) = (head_s as f32, latest_departure_s as f32);
            head_s += instance.least_s(truck, from, to);
            latest_departure_s = latest_departure_s.min(nodes[to].due_s - head_s);
            head_s += nodes[to].service_s;
        }
        let (mut tail_s, mut earliest_return_s) = (0.0, truck.opens_s);
        for position in (0..=self.customers.len()).rev() {
            let (block, lane, [from, to]) = (&mut blocks[position / LANES], position % LANES, ends(position));
            (block.tail_s[lane], block.earliest_return_s[lane]) = (tail_s as f32, earliest_return_s as f32);
            tail_s += instance.least_s(truck, from, to) + nodes[from].service_s;
            earliest_return_s = earliest_return_s.max(nodes[from].ready_s + tail_s);
        }
    }

    /// Fills the [`Legs`] in a forward pass, and the [`RoadLegs`] too if speeds are `CAPPED` by the roads.
    fn index_legs<const CAPPED: bool>(
        &mut self,
        instance: &Instance,
        truck: &TruckType,
        weighting: &Weighting,
        timing: &Timing,
    ) {
        let (nodes, distances_m) = (instance.places(), instance.distances_m());
        (self.load_kg, self.room_kg) = (timing.load_kg, truck.max_load_kg() - timing.load_kg);
        self.block_count = self.customers.len() / LANES + 1;
        grow_to(&mut self.blocks, self.block_count);
        if CAPPED {
            grow_to(&mut self.extras.road_legs, self.block_count);
        }
        let (all_legs, customers, fastest_pace, end) =
            (&mut self.blocks[..], &self.customers[..], truck.fastest_pace, truck.end);
        let (mut from, mut before_m, mut aboard_kg, mut start_s) = (truck.start, 0.0, self.load_kg, truck.opens_s);
        let last_stop = customers.len() - 1;
        for (legs, slope) in timing.stretches() {
            let (cost_per_m, cost_per_s) = shadow_prices(truck, weighting, slope);
            for position in legs {
                let to = select_unpredictable(position <= last_stop, customers[position.min(last_stop)], end);
                let (node, metres) = (&nodes[to], distances_m[from * nodes.len() + to]);
                let (block, lane) = (&mut all_legs[position / LANES], position % LANES);
                (block.nodes[lane], block.nodes[lane + 1]) = (from as u16, to as u16);
                (block.metres[lane], block.before_m[lane]) = (metres as f32, before_m as f32);
                block.cost_per_m[lane] = (cost_per_m + weighting.cost_per_kg_m * aboard_kg) as f32;
                (block.cost_per_s[lane], block.earliest_start_s[lane]) = (cost_per_s as f32, start_s as f32);
                let least_s = if CAPPED { instance.least_s(truck, from, to) } else { metres * fastest_pace };
                if CAPPED {
                    let (road, pace) = (&mut self.extras.road_legs[position / LANES], truck.driven_pace(slope));
                    let seconds = least_s.max(metres * pace);
                    let rolling_cost_per_m = weighting.on_fuel * truck.rolling_cost(1.0, aboard_kg);
                    let timed_cost = weighting.on_fuel * truck.motion_cost(metres, seconds) + cost_per_s * seconds;
                    (road.pace[lane], road.least_s[lane]) = (pace as f32, least_s as f32);
                    road.rolling_cost_per_m[lane] = rolling_cost_per_m as f32;
                    road.cost[lane] = (timed_cost + rolling_cost_per_m * metres) as f32;
                }
                start_s += least_s;
                start_s = if start_s < node.ready_s { node.ready_s } else { start_s } + node.service_s;
                (from, before_m, aboard_kg) = (to, before_m + metres, aboard_kg - node.demand_kg);
            }
        }
        self.index_latest_ends::<CAPPED>(instance, truck);
    }

    /// The backward pass, which finds how late each leg may end with all later stops on time.
    #[inline(always)]
    fn index_latest_ends<const CAPPED: bool>(&mut self, instance: &Instance, truck: &TruckType) {
        let (nodes, fastest_pace, mut end_s) = (instance.places(), truck.fastest_pace, truck.closes_s);
        // Only the last block can have unused lanes.
        let mut lanes = self.customers.len() % LANES + 1;
        for (index, block) in self.blocks[..self.block_count].iter_mut().enumerate().rev() {
            block.latest_end_s = [-1.0; LANES];
            for lane in (0..lanes.min(LANES)).rev() {
                block.latest_end_s[lane] = end_s as f32;
                let node = &nodes[usize::from(block.nodes[lane])];
                let least_s = match CAPPED {
                    true => f64::from(self.extras.road_legs[index].least_s[lane]),
                    false => f64::from(block.metres[lane]) * fastest_pace,
                };
                end_s -= least_s + node.service_s;
                end_s = if end_s > node.due_s { node.due_s } else { end_s };
            }
            lanes = LANES;
        }
    }
}

fn grow_to<Block: Clone + Default>(blocks: &mut Vec<Block>, count: usize) {
    if blocks.len() < count {
        blocks.resize(count, Block::default());
    }
}

/// What one more metre and one more second cost an empty truck on a stretch of this slope.
fn shadow_prices(truck: &TruckType, weighting: &Weighting, slope: f64) -> (f64, f64) {
    // A stretch that no window binds carries a copy of the cruising pace. One that rounding has made steeper than a
    // cruising pace of top speed is driven at it too, and a second there costs the wage.
    let pace = truck.driven_pace(slope);
    let is_rounded_steeper = slope < pace && pace == weighting.cruise_pace;
    if slope == weighting.cruise_pace || is_rounded_steeper {
        return (weighting.cost_per_m, weighting.cost_per_s);
    }
    let cost_per_s =
        if slope >= truck.thriftiest_pace { 0.0 } else { weighting.on_fuel * truck.hurry_cost_per_s(pace) };
    let fuel_cost_per_m = truck.motion_cost_per_m(pace) + truck.rolling_cost(1.0, 0.0);
    (weighting.on_fuel * fuel_cost_per_m + cost_per_s * pace, cost_per_s)
}
