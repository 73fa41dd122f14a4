//! Screening: a lower bound on the cost of a customer in every leg of some routes, four legs at a time.
//!
//! This is the one copy of the segments that is written for vector instructions. A property test holds it to them.
//! Whether a place passes is too irregular to predict, so no branch depends on it.

use std::ops::Range;

use wide::f32x4;

use super::draft::Draft;
use super::lanes::{LANES, Legs, RoadLegs, ShiftLegs, select};
use crate::model::{Feature, Kernel};

/// Times are relaxed by this share, so that single precision does not hide an insertion that is only just on time.
const SCREEN_SLACK: f32 = 1e-6;

/// A place for a customer, with a lower bound on its cost.
#[derive(Clone, Copy)]
pub struct Opening {
    pub bound: f32,
    pub slot: usize,
    pub position: usize,
}

/// The bounds of four consecutive places. One that is late, or has been taken, is infinite.
#[derive(Clone, Copy, Default)]
struct Screened {
    bounds: f32x4,
    slot: u16,
    first_position: u16,
}

/// For each lane, the least bound so far and the first block that has it.
#[derive(Clone, Copy)]
struct Least {
    bounds: f32x4,
    blocks: f32x4,
    next_block: f32x4,
}

impl Least {
    const OF_NONE: Self = Self { bounds: f32x4::INFINITY, blocks: f32x4::ZERO, next_block: f32x4::ZERO };

    fn add_block(&mut self, bounds: f32x4) {
        self.blocks = select(bounds.simd_lt(self.bounds), self.next_block, self.blocks);
        self.bounds = bounds.fast_min(self.bounds);
        self.next_block += f32x4::ONE;
    }
}

pub struct Screen {
    blocks: Vec<Screened>,
    count: usize,
    /// This is `None` once a place has been taken. Most screenings end with the first.
    least: Option<Least>,
}

impl Screen {
    pub fn new(customers: usize) -> Self {
        Self { blocks: vec![Screened::default(); customers + 1], count: 0, least: None }
    }

    /// Bounds the places in those of `slots` whose spare capacity is in the range `room_kg`.
    #[inline(always)]
    pub fn fill<K: Kernel>(
        &mut self,
        draft: &Draft<K>,
        customer: usize,
        slots: &[usize],
        room_kg: Range<f64>,
        cost_per_excess_kg: f64,
    ) {
        let demand_kg = draft.instance.places()[customer].demand_kg;
        let has_road_times = draft.has(Feature::RoadTimes);
        let (may_overload, may_refuse) = (room_kg.start < demand_kg, K::needs_extra(draft.instance.features()));
        let (mut count, mut least) = (0, Least::OF_NONE);
        for slots in slots.chunks(u64::BITS as usize) {
            let is_wanted = |&slot: &usize| {
                let own_kg = draft.routes[slot].room_kg;
                (own_kg >= room_kg.start) & (own_kg < room_kg.end)
            };
            // Each wanted slot sets one bit, and the loop takes the bits from the lowest up.
            let mut wanted = slots.iter().rev().fold(0u64, |bits, slot| bits << 1 | u64::from(is_wanted(slot)));
            if wanted == 0 {
                continue;
            }
            let first_type = Draft::type_of(&draft.routes[slots[wanted.trailing_zeros() as usize]]);
            let mut candidate = Candidate::new(draft, customer, first_type);
            while wanted != 0 {
                let slot = slots[wanted.trailing_zeros() as usize];
                wanted &= wanted - 1;
                let route = &draft.routes[slot];
                if may_refuse && !draft.admits(slot, customer) {
                    continue;
                }
                if Draft::type_of(route) != candidate.truck {
                    candidate = Candidate::new(draft, customer, Draft::type_of(route));
                }
                let overload_cost = match may_overload {
                    true => splat(draft.overload_cost(slot, demand_kg, cost_per_excess_kg)),
                    false => f32x4::ZERO,
                };
                let screened = &mut self.blocks[count..][..route.index.legs.len()];
                for (block, legs) in route.index.legs.iter().enumerate() {
                    let (mut bounds, drives_s) = match has_road_times {
                        true => candidate.bounds_on_roads(legs, &route.index.on_roads[block], overload_cost),
                        false => candidate.bounds(legs, overload_cost),
                    };
                    if K::takes(Feature::SlidingShift) && candidate.has_sliding_shift {
                        let fits = candidate.fits_shift(legs, &route.index.shift[block], drives_s);
                        bounds = select(fits, bounds, f32x4::INFINITY);
                    }
                    least.add_block(bounds);
                    screened[block] = Screened { bounds, slot: slot as u16, first_position: (block * LANES) as u16 };
                }
                count += route.index.legs.len();
            }
        }
        (self.count, self.least) = (count, Some(least));
    }

    /// Whether the last filling found no route to screen.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Takes out the place of least bound, if that is below `cutoff`.
    #[inline(always)]
    pub fn take_below(&mut self, cutoff: f64) -> Option<Opening> {
        let least = self.least.take().unwrap_or_else(|| self.find_least());
        let [a, b, c, d] = least.bounds.to_array();
        let lower = |a: f32, b: f32| if a < b { a } else { b };
        let bound = lower(lower(a, b), lower(c, d));
        if f64::from(bound) >= cutoff {
            return None;
        }
        let lane = least.bounds.simd_eq(f32x4::splat(bound)).to_bitmask().trailing_zeros() as usize % LANES;
        let screened = &mut self.blocks[least.blocks.to_array()[lane] as u32 as usize];
        screened.bounds.as_mut_array()[lane] = f32::INFINITY;
        Some(Opening { bound, slot: screened.slot.into(), position: usize::from(screened.first_position) + lane })
    }

    fn find_least(&self) -> Least {
        let mut least = Least::OF_NONE;
        for screened in &self.blocks[..self.count] {
            least.add_block(screened.bounds);
        }
        least
    }
}

fn splat(value: f64) -> f32x4 {
    f32x4::splat(value as f32)
}

/// One customer's figures, and one truck type's, in every lane.
struct Candidate<'a> {
    truck: usize,
    both_ways_m: &'a [[f32; 2]],
    both_ways_s: &'a [[f32; 2]],
    ready_s: f32x4,
    due_s: f32x4,
    service_s: f32x4,
    fastest_pace: f32x4,
    cargo_cost_per_m: f32x4,
    engine_cost_per_s: f32x4,
    drag_cost_per_m: f32x4,
    has_sliding_shift: bool,
    max_shift_s: f32x4,
}

impl<'a> Candidate<'a> {
    #[inline(always)]
    fn new<K: Kernel>(draft: &Draft<'a, K>, customer: usize, truck: usize) -> Self {
        let (node, rates, weighting) =
            (&draft.instance.places()[customer], draft.graphs[truck].truck, draft.weighting(truck));
        Self {
            truck,
            both_ways_m: draft.map.both_ways_m(customer),
            both_ways_s: if draft.has(Feature::RoadTimes) { draft.map.both_ways_s(customer) } else { &[] },
            ready_s: splat(node.ready_s),
            due_s: splat(node.due_s) * (1.0 + SCREEN_SLACK) + SCREEN_SLACK,
            service_s: splat(node.service_s),
            fastest_pace: splat(rates.fastest_pace),
            cargo_cost_per_m: splat(weighting.cost_per_kg_m * node.demand_kg),
            engine_cost_per_s: splat(weighting.on_fuel * rates.fuel.cost.engine_per_s),
            drag_cost_per_m: splat(weighting.on_fuel * rates.fuel.cost.drag_per_m),
            has_sliding_shift: rates.has_sliding_shift(),
            max_shift_s: splat(rates.max_shift_s),
        }
    }

    /// The bounds for four legs, which are infinite where the route would be late; and the least times to and from
    /// the customer.
    fn bounds(&self, legs: &Legs, overload_cost: f32x4) -> (f32x4, [f32x4; 2]) {
        let [in_m, out_m] = in_and_out(self.both_ways_m, legs);
        let bounds = overload_cost
            + f32x4::from_array(legs.cost_per_m) * (in_m + out_m - f32x4::from_array(legs.metres))
            + f32x4::from_array(legs.cost_per_s) * self.service_s
            + self.cargo_cost_per_m * (f32x4::from_array(legs.before_m) + in_m);
        let (in_s, out_s) = (in_m * self.fastest_pace, out_m * self.fastest_pace);
        (select(self.is_on_time(legs, in_s, out_s), bounds, f32x4::INFINITY), [in_s, out_s])
    }

    /// Like [`Self::bounds`], where roads cap the speeds.
    #[inline(always)]
    fn bounds_on_roads(&self, legs: &Legs, road: &RoadLegs, overload_cost: f32x4) -> (f32x4, [f32x4; 2]) {
        let ([in_m, out_m], [in_s, out_s]) = (in_and_out(self.both_ways_m, legs), in_and_out(self.both_ways_s, legs));
        let cost_per_s = f32x4::from_array(legs.cost_per_s);
        let cost = |metres: f32x4, road_s: f32x4| {
            let seconds = road_s.fast_max(metres * f32x4::from_array(road.pace));
            let speed = metres / seconds;
            let per_m = f32x4::from_array(road.rolling_cost_per_m) + self.drag_cost_per_m * speed * speed;
            let fuel_cost = self.engine_cost_per_s * seconds + per_m * metres;
            select(metres.simd_gt(f32x4::ZERO), fuel_cost, f32x4::ZERO) + cost_per_s * seconds
        };
        let bounds = overload_cost
            + (cost(in_m, in_s) + cost(out_m, out_s) - f32x4::from_array(road.cost))
            + cost_per_s * self.service_s
            + self.cargo_cost_per_m * (f32x4::from_array(legs.before_m) + in_m);
        let (in_s, out_s) = (in_s.fast_max(in_m * self.fastest_pace), out_s.fast_max(out_m * self.fastest_pace));
        (select(self.is_on_time(legs, in_s, out_s), bounds, f32x4::INFINITY), [in_s, out_s])
    }

    /// Whether the shortest shift keeps the limit. It leaves as late as the windows allow, and returns as early.
    fn fits_shift(&self, legs: &Legs, shift: &ShiftLegs, [in_s, out_s]: [f32x4; 2]) -> f32x4 {
        let (head_s, onward_s) = (f32x4::from_array(shift.head_s) + in_s, self.service_s + out_s);
        let tail_s = onward_s + f32x4::from_array(shift.tail_s);
        let earliest_start_s = (f32x4::from_array(legs.earliest_start_s) + in_s).fast_max(self.ready_s);
        let latest_start_s = (f32x4::from_array(legs.latest_end_s) - onward_s).fast_min(self.due_s);
        let return_s = (earliest_start_s + tail_s).fast_max(f32x4::from_array(shift.earliest_return_s));
        let departure_s = (latest_start_s - head_s).fast_min(f32x4::from_array(shift.latest_departure_s));
        let shift_s = (head_s + tail_s).fast_max(return_s - departure_s);
        (shift_s - return_s * SCREEN_SLACK).simd_le(self.max_shift_s)
    }

    /// Whether the customer and all later stops are on time, given the least times to and from the customer.
    fn is_on_time(&self, legs: &Legs, in_s: f32x4, out_s: f32x4) -> f32x4 {
        let arrival_s = f32x4::from_array(legs.earliest_start_s) + in_s;
        let end_s = arrival_s.fast_max(self.ready_s) + self.service_s + out_s;
        arrival_s.simd_le(self.due_s) & (end_s * (1.0 - SCREEN_SLACK)).simd_le(f32x4::from_array(legs.latest_end_s))
    }
}

/// Reads a customer's `row` for the way from the start of each leg to the customer, and from there to the leg's end.
fn in_and_out(row: &[[f32; 2]], legs: &Legs) -> [f32x4; 2] {
    let read = |at: usize| row[usize::from(legs.nodes[at])];
    let [a, b, c, d, e] = [read(0), read(1), read(2), read(3), read(4)];
    [f32x4::from_array([a[0], b[0], c[0], d[0]]), f32x4::from_array([b[1], c[1], d[1], e[1]])]
}
