//! A route's legs in blocks, with what the estimates need to know of the head and the tail of each.
//!
//! An insertion turns one leg into two and appends the second, so that nothing has to move. The legs are therefore in
//! no order, and each knows its position.

use std::ops::{Add, Range};

use super::lanes::{LANES, Lanes, across, from_first, lanes_of, select, spread, sums_before, to_last};
use super::rates::{CAPACITIES, Rates, Span, Whole};
use super::tariff::Arcs;
use crate::model::{Feature, Kernel, RELOAD, drop_empty_trips};
use crate::search::road_map::Call;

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

/// What a block of legs knows of its trips, on a day with the rules of rounds.
#[derive(Clone, Copy, Default)]
pub struct Trips {
    /// This is the same for the legs of one trip, and for no others.
    pub id: Lanes,
    /// The distance from the end of the leg to the end of its trip.
    pub after_m: Lanes,
    /// For each capacity, the most that is on board in the trip up to and on the leg, and on the leg and after it.
    pub peaks: [[Lanes; 2]; CAPACITIES],
    /// The time for driving and service before the trip, at top speed and at the cruising pace.
    pub before_s: [Lanes; 2],
    /// The latest departure at top speed that is late nowhere between the start of the trip and the leg.
    pub latest_s: Lanes,
    /// The time for the reload that a detour adds, where the leg stands for a trip of the customer's own.
    pub reload_s: Lanes,
}

/// Where a customer goes among a route's stops.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spot {
    pub position: usize,
    pub is_own_trip: bool,
}

impl Spot {
    pub fn insert(self, customer: usize, stops: &mut Vec<usize>) {
        if self.is_own_trip {
            stops.splice(self.position..self.position, [RELOAD, customer, RELOAD]);
            drop_empty_trips(stops);
        } else {
            stops.insert(self.position, customer);
        }
    }
}

/// An empty route has no blocks.
#[derive(Default)]
pub struct RouteLegs {
    pub(super) blocks: Vec<Legs>,
    pub(super) whole: Whole,
    /// There is one for each block on a day with the rules of rounds, and else none.
    pub(super) trips: Vec<Trips>,
    /// On such a day the legs with these indices are none of the route's, but stand for further trips.
    pub(super) own_trips: Range<usize>,
}

impl RouteLegs {
    /// Becomes a copy of `other`, in the buffer that it has.
    pub fn copy_from<K: Kernel>(&mut self, other: &Self) {
        if K::takes(Feature::Reloads) {
            self.trips.clone_from(&other.trips);
            self.own_trips = other.own_trips.clone();
        }
        self.blocks.clone_from(&other.blocks);
        self.whole = other.whole;
    }

    /// The position in the route of the leg with this index.
    pub fn position_of(&self, leg: usize) -> usize {
        self.blocks[leg / LANES].position.as_array()[leg % LANES] as u32 as usize
    }

    /// Where a detour from the leg with this index puts its customer.
    pub fn spot_of(&self, leg: usize) -> Spot {
        Spot { position: self.position_of(leg), is_own_trip: self.own_trips.contains(&leg) }
    }

    /// The part of the estimate that is not for driving and service.
    pub fn timing_cost<K: Kernel>(&self) -> f64 {
        self.whole.timing_cost::<K>().as_array()[0].into()
    }

    /// Lays out a route in order, and returns the estimate of its cost.
    pub fn lay_out<K: Kernel>(&mut self, rates: &Rates, customers: &[usize]) -> f64 {
        self.lay_out_calls::<K>(rates, customers, rates.opens_s, |_, place| rates.map.call_at(place))
    }

    /// Lays out a route through `places` that cannot leave before `released_s`. `call_at` is given a position, which may lie
    /// past the last, and its place.
    #[inline(always)]
    pub(super) fn lay_out_calls<K: Kernel>(
        &mut self,
        rates: &Rates,
        places: &[usize],
        released_s: Lanes,
        call_at: impl Fn(usize, usize) -> Call,
    ) -> f64 {
        if places.is_empty() {
            self.blocks.clear();
            return 0.0;
        }
        self.blocks.resize_with(places.len() / LANES + 1, Legs::default);
        let mut layout = Layout::leaving(rates, released_s);
        for legs in &mut self.blocks {
            layout.add_heads::<K>(rates, places, &call_at, legs);
        }
        let (whole, driving_cost) = layout.finish::<K>(rates, &mut self.blocks);
        self.whole = whole;
        (rates.fixed_cost + driving_cost + whole.timing_cost::<K>()).as_array()[0].into()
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
    fn leaving(rates: &Rates, released_s: Lanes) -> Self {
        let span = Span { busy_s: Lanes::ZERO, earliest_s: rates.opens_s, latest_s: rates.last_departure_s };
        let whole = Whole { fastest: span, cruising: span, last_ready_s: released_s, ..Whole::default() };
        let (legs, service_s, delivered_kg, cost, cargo_kg_m) = Default::default();
        Self { legs, here: rates.start, service_s, ready_s: released_s, delivered_kg, whole, cost, cargo_kg_m }
    }

    /// Fills the next block. For now `aboard_kg` is what has been delivered, and `latest_s` heeds only the leg's end.
    #[inline(always)]
    fn add_heads<K: Kernel>(
        &mut self,
        rates: &Rates,
        places: &[usize],
        call_at: impl Fn(usize, usize) -> Call,
        legs: &mut Legs,
    ) {
        let (map, has_road_times) = (rates.map, rates.has_road_times::<K>());
        let end = usize::from(rates.end);
        let to: [usize; LANES] = std::array::from_fn(|lane| *places.get(self.legs + lane).unwrap_or(&end));
        let from: [usize; LANES] = std::array::from_fn(|lane| if lane == 0 { self.here.into() } else { to[lane - 1] });
        legs.position = Lanes::splat(self.legs as u16 as f32) + lanes_of(|lane| lane as f32);
        let is_leg = legs.position.simd_le(Lanes::splat(places.len() as u16 as f32));
        (legs.from, legs.to) =
            (std::array::from_fn(|lane| from[lane] as u16), std::array::from_fn(|lane| to[lane] as u16));
        let metres = lanes_of(|lane| map.metres(from[lane], to[lane])) & is_leg;
        let arcs = Arcs {
            metres,
            setup_s: rates.setups_s::<K>(metres, |lane| to[lane]),
            road_s: if has_road_times {
                lanes_of(|lane| map.road_s(from[lane], to[lane])) & is_leg
            } else {
                Lanes::ZERO
            },
        };
        let [ready_s, due_s, service_s, demand_kg] =
            Lanes::transpose(std::array::from_fn(|lane| call_at(self.legs + lane, to[lane]).to_array().into()));
        let at_starts = |at_ends: Lanes, first: Lanes| {
            lanes_of(|lane| if lane == 0 { first.as_array()[0] } else { at_ends.as_array()[lane - 1] })
        };
        let (served_s, opened_s) = (at_starts(service_s, self.service_s), at_starts(ready_s, self.ready_s));
        let follow = |pace: Lanes, due_s: Lanes, span: &mut Span| {
            let driving_s = arcs.seconds_at::<K>(pace, has_road_times);
            let started_s = sums_before(served_s + driving_s, &mut span.busy_s);
            let earliest_s = from_first(opened_s - started_s, Lanes::fast_max).fast_max(span.earliest_s);
            span.earliest_s = spread(earliest_s, LANES - 1);
            let before_s = started_s + served_s;
            Clock { driving_s, before_s, earliest_s, latest_s: due_s - (before_s + driving_s) }
        };
        legs.fastest = follow(rates.fastest_pace, due_s, &mut self.whole.fastest);
        if rates.can_hurry {
            let due_s = rates.soft_windows::<K>().map_or(due_s, |soft| due_s.fast_min(soft.dues_s(legs)));
            legs.cruising = follow(rates.cruise_pace, due_s, &mut self.whole.cruising);
        }
        legs.metres = arcs.metres;
        legs.before_m = sums_before(arcs.metres, &mut self.whole.metres);
        legs.aboard_kg = sums_before(demand_kg, &mut self.delivered_kg);
        let cost = rates.cost.of::<K>(arcs, has_road_times);
        legs.cost = select(is_leg, cost, Lanes::NEG_INFINITY);
        if let Some((tariff, _)) = rates.battery::<K>() {
            legs.energy = tariff.of::<K>(arcs, has_road_times);
            self.whole.energy += legs.energy;
        }
        self.cost += cost + rates.cost_per_s * service_s;
        if rates.limits_driving::<K>() {
            self.whole.standing_s += service_s + arcs.setup_s;
        }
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
                whole.hurry_cost = whole.hurry_cost.fast_max(rates.window_hurry_cost::<K>(late_s, fastest_late_s));
            }
        }
        whole.fastest.latest_s = whole.fastest.latest_s.fast_min(fastest_latest_s);
        whole.cruising.latest_s = whole.cruising.latest_s.fast_min(cruising_latest_s);
        if !rates.can_hurry {
            whole.cruising = whole.fastest;
        }
        whole.hurry_cost = across(whole.hurry_cost, Lanes::fast_max);
        whole.last_ready_s = across(whole.last_ready_s, Lanes::fast_max);
        if rates.limits_driving::<K>() {
            whole.standing_s = across(whole.standing_s, Lanes::add);
        }
        whole.idle_cost = rates.idle_cost::<K>(&whole);
        if let Some(soft) = rates.soft_windows::<K>() {
            whole.lateness_cost = soft.cost(blocks);
        }
        if let Some((tariff, _)) = rates.battery::<K>() {
            whole.energy = across(whole.energy + tariff.per_kg_m * self.cargo_kg_m, Lanes::add);
        }
        (whole, across(self.cost + rates.cost.per_kg_m * self.cargo_kg_m, Lanes::add))
    }
}
