//! A route's legs in blocks, with what the estimates need to know of the head and the tail of each.
//!
//! An insertion turns one leg into two and appends the second, so that nothing has to move. The legs are therefore in
//! no order, and each knows its position.

use std::ops::Add;

use super::lanes::{LANES, Lanes, across, from_first, lanes_of, select, spread, sums_before, to_last};
use super::rates::{Arcs, Rates, Span};
use crate::model::Kernel;

/// A block of legs on one clock. As in a [`Span`], times are those of departures from the depot.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    pub driving_s: Lanes,
    /// The time for driving and service before the leg.
    pub before_s: Lanes,
    /// The earliest departure that waits nowhere before the leg.
    pub earliest_s: Lanes,
    /// The latest departure that is late nowhere after it.
    pub latest_s: Lanes,
}

#[derive(Clone, Copy, Default)]
pub struct Legs {
    pub from: [u16; LANES],
    pub to: [u16; LANES],
    pub position: Lanes,
    pub metres: Lanes,
    /// The distance from the depot to the start of the leg.
    pub before_m: Lanes,
    pub aboard_kg: Lanes,
    /// What the leg costs an empty truck. In a lane with no leg it is minus infinity, so no detour there is chosen.
    pub cost: Lanes,
    pub fastest: Clock,
    /// This is kept only where the truck can hurry.
    pub cruising: Clock,
    /// The least fuel cost of an empty truck. It is kept only for a truck with a battery.
    pub energy: Lanes,
}

/// The sums and extremes of a whole route. A route has the same in every lane, and its detours differ.
#[derive(Clone, Copy, Default)]
pub struct Whole {
    pub metres: Lanes,
    pub fastest: Span,
    pub cruising: Span,
    /// The latest opening of a window on the route.
    pub last_ready_s: Lanes,
    /// The cost of the stretch that has to hurry most.
    pub hurry_cost: Lanes,
    pub idle_cost: Lanes,
    pub energy: Lanes,
}

impl Whole {
    /// What the windows and the break add to the cost of driving and service.
    #[inline(always)]
    pub fn timing_cost(&self) -> Lanes {
        self.hurry_cost + self.idle_cost
    }
}

/// An empty route has no blocks.
#[derive(Default)]
pub struct RouteLegs {
    pub(super) blocks: Vec<Legs>,
    pub(super) whole: Whole,
}

impl RouteLegs {
    /// Becomes a copy of `other`, in the buffer that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.blocks.clone_from(&other.blocks);
        self.whole = other.whole;
    }

    /// The part of the estimate that is not for driving and service.
    pub fn timing_cost(&self) -> f64 {
        self.whole.timing_cost().as_array()[0].into()
    }

    /// Lays out a route in order, and returns the estimate of its cost.
    pub fn lay_out<K: Kernel>(&mut self, rates: &Rates, customers: &[usize]) -> f64 {
        if customers.is_empty() {
            self.blocks.clear();
            return 0.0;
        }
        self.blocks.resize_with(customers.len() / LANES + 1, Legs::default);
        let mut layout = Layout::leaving(rates);
        for legs in &mut self.blocks {
            layout.add_heads::<K>(rates, customers, legs);
        }
        let (whole, driving_cost) = layout.finish::<K>(rates, &mut self.blocks);
        self.whole = whole;
        (rates.fixed_cost + driving_cost + whole.timing_cost()).as_array()[0].into()
    }
}

/// What is known of the blocks that have been laid out so far.
struct Layout {
    legs: usize,
    here: u16,
    /// The times of service and opening at that place, in every lane.
    service_s: Lanes,
    ready_s: Lanes,
    delivered_kg: Lanes,
    whole: Whole,
    /// These are sums for each lane.
    cost: Lanes,
    cargo_kg_m: Lanes,
}

impl Layout {
    #[inline(always)]
    fn leaving(rates: &Rates) -> Self {
        let span = Span { busy_s: Lanes::ZERO, earliest_s: rates.opens_s, latest_s: rates.last_departure_s };
        let whole = Whole { fastest: span, cruising: span, last_ready_s: rates.opens_s, ..Whole::default() };
        let (legs, service_s, delivered_kg, cost, cargo_kg_m) = Default::default();
        Self { legs, here: rates.start, service_s, ready_s: rates.opens_s, delivered_kg, whole, cost, cargo_kg_m }
    }

    /// Fills the next block. For now `aboard_kg` is what has been delivered, and `latest_s` heeds only the leg's end.
    #[inline(always)]
    fn add_heads<K: Kernel>(&mut self, rates: &Rates, customers: &[usize], legs: &mut Legs) {
        let (map, has_road_times) = (rates.map, rates.has_road_times::<K>());
        let end = usize::from(rates.end);
        let to: [usize; LANES] = std::array::from_fn(|lane| *customers.get(self.legs + lane).unwrap_or(&end));
        let from: [usize; LANES] = std::array::from_fn(|lane| if lane == 0 { self.here.into() } else { to[lane - 1] });
        legs.position = Lanes::splat(self.legs as u16 as f32) + lanes_of(|lane| lane as f32);
        let is_leg = legs.position.simd_le(Lanes::splat(customers.len() as u16 as f32));
        (legs.from, legs.to) =
            (std::array::from_fn(|lane| from[lane] as u16), std::array::from_fn(|lane| to[lane] as u16));
        let arcs = Arcs {
            metres: lanes_of(|lane| map.metres(from[lane], to[lane])) & is_leg,
            road_s: if has_road_times {
                lanes_of(|lane| map.road_s(from[lane], to[lane])) & is_leg
            } else {
                Lanes::ZERO
            },
        };
        let [ready_s, due_s, service_s, demand_kg] =
            Lanes::transpose(std::array::from_fn(|lane| map.call_at(to[lane]).to_array().into()));
        let at_starts = |at_ends: Lanes, first: Lanes| {
            lanes_of(|lane| if lane == 0 { first.as_array()[0] } else { at_ends.as_array()[lane - 1] })
        };
        let (served_s, opened_s) = (at_starts(service_s, self.service_s), at_starts(ready_s, self.ready_s));
        let follow = |pace: Lanes, span: &mut Span| {
            let driving_s = arcs.seconds_at(pace, has_road_times);
            let started_s = sums_before(served_s + driving_s, &mut span.busy_s);
            let earliest_s = from_first(opened_s - started_s, Lanes::fast_max).fast_max(span.earliest_s);
            span.earliest_s = spread(earliest_s, LANES - 1);
            let before_s = started_s + served_s;
            Clock { driving_s, before_s, earliest_s, latest_s: due_s - (before_s + driving_s) }
        };
        legs.fastest = follow(rates.fastest_pace, &mut self.whole.fastest);
        if rates.can_hurry {
            legs.cruising = follow(rates.cruise_pace, &mut self.whole.cruising);
        }
        legs.metres = arcs.metres;
        legs.before_m = sums_before(arcs.metres, &mut self.whole.metres);
        legs.aboard_kg = sums_before(demand_kg, &mut self.delivered_kg);
        let cost = rates.cost.of(arcs, has_road_times);
        legs.cost = select(is_leg, cost, Lanes::NEG_INFINITY);
        if let Some((tariff, _)) = rates.battery::<K>() {
            legs.energy = tariff.of(arcs, has_road_times);
            self.whole.energy += legs.energy;
        }
        self.cost += cost + rates.cost_per_s * service_s;
        self.cargo_kg_m += demand_kg * (legs.before_m + arcs.metres);
        self.whole.last_ready_s = self.whole.last_ready_s.fast_max(ready_s);
        (self.legs, self.here) = (self.legs + LANES, legs.to[LANES - 1]);
        (self.service_s, self.ready_s) = (spread(service_s, LANES - 1), spread(ready_s, LANES - 1));
    }

    /// Goes back over the blocks to add their tails. Returns the whole route, and the cost of its driving and service.
    #[inline(always)]
    fn finish<K: Kernel>(self, rates: &Rates, blocks: &mut [Legs]) -> (Whole, Lanes) {
        let mut whole = self.whole;
        let mut fastest_latest_s = rates.closes_s - whole.fastest.busy_s;
        let mut cruising_latest_s = rates.closes_s - whole.cruising.busy_s;
        let add_tails = |clock: &mut Clock, latest_s: &mut Lanes| {
            clock.latest_s = to_last(clock.latest_s, Lanes::fast_min).fast_min(*latest_s);
            *latest_s = spread(clock.latest_s, 0);
            clock.earliest_s - clock.latest_s
        };
        for legs in blocks.iter_mut().rev() {
            legs.aboard_kg = self.delivered_kg - legs.aboard_kg;
            let fastest_late_s = add_tails(&mut legs.fastest, &mut fastest_latest_s);
            if rates.can_hurry {
                let late_s = add_tails(&mut legs.cruising, &mut cruising_latest_s);
                whole.hurry_cost = whole.hurry_cost.fast_max(rates.hurry_cost(late_s, fastest_late_s));
            }
        }
        whole.fastest.latest_s = whole.fastest.latest_s.fast_min(fastest_latest_s);
        whole.cruising.latest_s = whole.cruising.latest_s.fast_min(cruising_latest_s);
        if !rates.can_hurry {
            whole.cruising = whole.fastest;
        }
        whole.hurry_cost = across(whole.hurry_cost, Lanes::fast_max);
        whole.last_ready_s = across(whole.last_ready_s, Lanes::fast_max);
        whole.idle_cost = rates.idle_cost::<K>(whole.cruising, whole.metres, whole.last_ready_s);
        if let Some((tariff, _)) = rates.battery::<K>() {
            whole.energy = across(whole.energy + tariff.per_kg_m * self.cargo_kg_m, Lanes::add);
        }
        (whole, across(self.cost + rates.cost.per_kg_m * self.cargo_kg_m, Lanes::add))
    }
}
