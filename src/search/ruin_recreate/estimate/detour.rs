//! A detour to one customer from each leg of a block, and what it adds.

use super::lanes::{Lanes, lanes_of, select, splat, spread};
use super::legs::{Clock, Legs, RouteLegs, Trips};
use super::rates::{CAPACITIES, Rates, Span, Whole};
use super::tariff::{Arcs, Tariff};
use crate::model::{Feature, Graph, Kernel};
use crate::search::RoadMap;
use crate::search::road_map::Row;

/// A time that is too late for any window, and that is still finite in sums.
const NEVER_S: f64 = 1e20;

/// The customer that is to be inserted.
pub struct Candidate<'a> {
    pub customer: usize,
    both_ways_m: &'a Row,
    both_ways_s: &'a Row,
    ready_s: Lanes,
    pub due_s: Lanes,
    pub service_s: Lanes,
    pub demand_kg: Lanes,
    /// This is there only on a day with the rules of rounds.
    pub order: Option<Order<'a>>,
}

/// What those rules ask of a customer.
pub struct Order<'a> {
    /// For each capacity, what is delivered and what is collected.
    pub amounts: [[Lanes; 2]; CAPACITIES],
    pub release_s: Lanes,
    windows_s: &'a [[f64; 2]],
}

impl<'a> Order<'a> {
    fn new(map: &'a RoadMap, customer: usize) -> Self {
        let (site, loading) = (&map.instance.places()[customer], map.instance.loading());
        let mut amounts = [[splat(site.demand_kg), splat(site.pickup_kg)]; CAPACITIES];
        for (limit, amounts) in amounts[1..].iter_mut().enumerate().take(loading.amounts.len()) {
            *amounts = loading.amounts_at(limit, customer).map(splat);
        }
        Self { amounts, release_s: splat(map.release_s(customer)), windows_s: map.windows_s(customer) }
    }
}

impl<'a> Candidate<'a> {
    #[inline(always)]
    pub fn new(map: &'a RoadMap, graph: &Graph<impl Kernel>, customer: usize) -> Self {
        let order = graph.has_round_rules().then(|| Order::new(map, customer));
        let call = Lanes::from(map.call_at(customer).to_array());
        let (ready_s, due_s, service_s, demand_kg) =
            (spread(call, 0), spread(call, 1), spread(call, 2), spread(call, 3));
        let (both_ways_m, both_ways_s) = (map.both_ways_m(customer), map.both_ways_s(customer));
        Self { customer, both_ways_m, both_ways_s, ready_s, due_s, service_s, demand_kg, order }
    }
}

pub struct Detours<'a> {
    pub candidate: &'a Candidate<'a>,
    pub rates: &'a Rates<'a>,
    pub legs: &'a Legs,
    /// These are there only on a day with the rules of rounds.
    pub round: Option<(&'a Order<'a>, &'a Trips)>,
    /// The arcs to the customer and from it.
    pub arcs: [Arcs; 2],
    pub added_m: Lanes,
    added_kg_m: Lanes,
}

/// Detours on one clock.
#[derive(Clone, Copy)]
pub struct Passage {
    /// The times for driving to the customer and from it.
    pub driving_s: [Lanes; 2],
    /// The time for driving and service up to the customer.
    pub reached_s: Lanes,
    pub delay_s: Lanes,
    /// The earliest departure that waits nowhere up to the customer, and the latest that is late nowhere from there on.
    pub earliest_s: Lanes,
    pub latest_s: Lanes,
}

impl Passage {
    #[inline(always)]
    fn late_s(&self) -> Lanes {
        self.earliest_s - self.latest_s
    }

    #[inline(always)]
    fn in_route(&self, span: &Span) -> Span {
        Span {
            busy_s: span.busy_s + self.delay_s,
            earliest_s: (span.earliest_s - self.delay_s).fast_max(self.earliest_s),
            latest_s: span.latest_s.fast_min(self.latest_s),
        }
    }
}

impl<'a> Detours<'a> {
    #[inline(always)]
    pub fn new<K: Kernel>(
        candidate: &'a Candidate,
        rates: &'a Rates,
        legs: &'a Legs,
        trips: Option<&'a Trips>,
    ) -> Self {
        let round = candidate.order.as_ref().zip(trips).filter(|_| K::takes(Feature::Reloads));
        let in_and_out = |row: &Row| {
            [lanes_of(|lane| row[usize::from(legs.from[lane])][0]), lanes_of(|lane| row[usize::from(legs.to[lane])][1])]
        };
        let [in_m, out_m] = in_and_out(candidate.both_ways_m);
        let [in_s, out_s] =
            if rates.has_road_times::<K>() { in_and_out(candidate.both_ways_s) } else { [Lanes::ZERO; 2] };
        let arcs = [
            Arcs { metres: in_m, road_s: in_s, setup_s: rates.setups_s::<K>(in_m, |_| candidate.customer) },
            Arcs { metres: out_m, road_s: out_s, setup_s: rates.setups_s::<K>(out_m, |lane| legs.to[lane].into()) },
        ];
        let added_m = in_m + out_m - legs.metres;
        let mut added_kg_m = legs.aboard_kg * added_m + candidate.demand_kg * (legs.before_m + in_m);
        if let Some((order, trips)) = round {
            let [_, pickup_kg] = order.amounts[0];
            added_kg_m += pickup_kg * (out_m + trips.after_m);
        }
        Self { candidate, rates, legs, round, arcs, added_m, added_kg_m }
    }

    /// What each detour adds to the overload of its trip, on a day with the rules of rounds.
    #[inline(always)]
    pub fn added_overload_kg(&self) -> Option<Lanes> {
        let ((order, trips), mut added_kg) = (self.round?, Lanes::ZERO);
        for ((capacity, [before, after]), [delivered, collected]) in
            self.rates.capacities.iter().zip(trips.peaks).zip(order.amounts)
        {
            let peak = (before + delivered).fast_max(after + collected);
            added_kg += capacity.overload_kg(peak) - capacity.overload_kg(before.fast_max(after));
        }
        Some(added_kg)
    }

    /// What the driving and the service add, before any change to waiting or hurrying.
    #[inline(always)]
    pub fn busy_cost<K: Kernel>(&self) -> Lanes {
        self.added::<K>(&self.rates.cost, self.legs.cost) + self.rates.cost_per_s * self.candidate.service_s
    }

    #[inline(always)]
    fn added<K: Kernel>(&self, tariff: &Tariff, of_legs: Lanes) -> Lanes {
        let [of_in, of_out] = self.of_arcs::<K>(tariff);
        of_in + of_out - of_legs + tariff.per_kg_m * self.added_kg_m
    }

    #[inline(always)]
    pub fn of_arcs<K: Kernel>(&self, tariff: &Tariff) -> [Lanes; 2] {
        let has_road_times = self.rates.has_road_times::<K>();
        [tariff.of::<K>(self.arcs[0], has_road_times), tariff.of::<K>(self.arcs[1], has_road_times)]
    }

    /// What each detour adds to the waiting and hurrying of its `route`, and a mask of those that may
    /// keep every rule of time and the battery.
    #[inline(always)]
    pub fn timing_cost<K: Kernel>(&self, route: &RouteLegs) -> (Lanes, Lanes) {
        let (rates, passages) = (self.rates, self.passages::<K>());
        let after = self.whole_after::<K>(route, &passages);
        let is_on_time = passages[0].late_s().simd_le(rates.slack_s(after.fastest.end_s()));
        let has_range = rates.battery::<K>().map_or(!Lanes::ZERO, |&(_, most)| after.energy.simd_le(most));
        let is_feasible = is_on_time
            & has_range
            & rates.fits_shift::<K>(after.fastest, after.last_ready_s)
            & rates.fits_driving::<K>(&after);
        (after.timing_cost::<K>() - route.whole.timing_cost::<K>(), is_feasible)
    }

    /// The detours at top speed and at the cruising pace.
    #[inline(always)]
    pub fn passages<K: Kernel>(&self) -> [Passage; 2] {
        let Self { rates, legs, .. } = self;
        let mut fastest = self.passage::<K>(&legs.fastest, rates.fastest_pace);
        let mut cruising = if rates.can_hurry { self.passage::<K>(&legs.cruising, rates.cruise_pace) } else { fastest };
        if rates.soft_windows::<K>().is_some() {
            cruising.latest_s = cruising.latest_s.fast_min(self.soft_due_s() - cruising.reached_s);
        }
        if let Some((order, trips)) = self.round {
            let [released_s, cruising_released_s] =
                [order.release_s - trips.before_s[0], order.release_s - trips.before_s[1]];
            fastest.earliest_s = fastest.earliest_s.fast_max(released_s);
            cruising.earliest_s = cruising.earliest_s.fast_max(cruising_released_s);
            // The release also holds up the customers of the trip that come earlier.
            let holds_up_too_long = released_s.simd_gt(trips.latest_s + rates.slack_s(order.release_s.abs()));
            fastest.earliest_s = select(holds_up_too_long, splat(NEVER_S), fastest.earliest_s);
            // Both clocks take the earliest window that top speed can reach.
            let (arrival_s, mut ready_s) = (fastest.earliest_s + fastest.reached_s, self.candidate.ready_s);
            for &[[_, due_s], [next_ready_s, _]] in order.windows_s.array_windows() {
                ready_s =
                    select(arrival_s.simd_gt(splat(due_s) + rates.slack_s(arrival_s)), splat(next_ready_s), ready_s);
            }
            for passage in [&mut fastest, &mut cruising] {
                passage.earliest_s = passage.earliest_s.fast_max(ready_s - passage.reached_s);
            }
        }
        [fastest, cruising]
    }

    #[inline(always)]
    fn soft_due_s(&self) -> Lanes {
        Lanes::splat(self.rates.map.soft_due_s(self.candidate.customer))
    }

    #[inline(always)]
    fn passage<K: Kernel>(&self, clock: &Clock, pace: Lanes) -> Passage {
        let (candidate, has_road_times) = (self.candidate, self.rates.has_road_times::<K>());
        let (in_s, out_s) =
            (self.arcs[0].seconds_at::<K>(pace, has_road_times), self.arcs[1].seconds_at::<K>(pace, has_road_times));
        let reached_s = clock.before_s + in_s;
        let delay_s = (in_s + out_s) + (candidate.service_s - clock.driving_s);
        let earliest_s = clock.earliest_s.fast_max(candidate.ready_s - reached_s);
        let latest_s = (clock.latest_s - delay_s).fast_min(candidate.due_s - reached_s);
        Passage { driving_s: [in_s, out_s], reached_s, delay_s, earliest_s, latest_s }
    }

    #[inline(always)]
    pub fn whole_after<K: Kernel>(&self, route: &RouteLegs, [fastest, cruising]: &[Passage; 2]) -> Whole {
        let (rates, whole) = (self.rates, &route.whole);
        let mut after = Whole {
            metres: whole.metres + self.added_m,
            fastest: fastest.in_route(&whole.fastest),
            cruising: cruising.in_route(&whole.cruising),
            last_ready_s: whole.last_ready_s.fast_max(self.candidate.ready_s),
            ..*whole
        };
        if rates.can_hurry {
            after.hurry_cost =
                whole.hurry_cost.fast_max(rates.window_hurry_cost::<K>(cruising.late_s(), fastest.late_s()));
        }
        if let Some(soft) = rates.soft_windows::<K>().filter(|_| cruising.late_s().simd_gt(Lanes::ZERO).any()) {
            after.lateness_cost += soft.added_cost(&route.blocks, self.legs.position, fastest, self.soft_due_s());
        }
        if rates.limits_driving::<K>() {
            let saved_s = rates.setups_s::<K>(self.legs.metres, |lane| self.legs.to[lane].into());
            let reload_s = self.round.map_or(Lanes::ZERO, |(_, trips)| trips.reload_s);
            after.standing_s +=
                self.candidate.service_s + self.arcs[0].setup_s + self.arcs[1].setup_s - saved_s + reload_s;
        }
        after.idle_cost = rates.idle_cost::<K>(&after);
        if let Some((tariff, _)) = rates.battery::<K>() {
            after.energy += self.added::<K>(tariff, self.legs.energy);
        }
        after
    }
}
