//! The legs of a route on a day with pickups, reloads, releases or several windows.
//!
//! What those rules ask of a stop depends on the other stops, so a pass over each trip follows the usual layout. A
//! reload is a call that waits for its trip's release. A customer opens with the earliest window that the head of the
//! route can reach, and closes with the latest that the tail can go on from. Further legs that are no part of the route
//! stand at each place where a trip could be added, so that a detour from one of them is a trip of the customer's own.

use std::ops::Range;

use super::insertion::putting_into;
use super::lanes::{LANES, Lanes, select, splat, spread};
use super::legs::{Clock, Legs, RouteLegs, Trips};
use super::rates::Rates;
use super::tariff::{Arcs, Tariff};
use crate::model::float::{larger, smaller};
use crate::model::rules::trips::may_reload;
use crate::model::{Feature, Graph, Kernel, RELOAD};
use crate::search::road_map::Call;

/// What is worked out for each stop, kept from one route to the next.
#[derive(Default)]
pub struct RoundBuffers {
    places: Vec<usize>,
    windows_s: Vec<[f64; 2]>,
    service_s: Vec<f64>,
    /// The legs of each trip. The last of them leads to a depot.
    trips: Vec<Range<usize>>,
    /// For each leg, its least time or what is on board.
    by_leg: Vec<f64>,
}

impl RoundBuffers {
    /// Lists the calls of a route, and returns when it can leave.
    fn list_calls(&mut self, rates: &Rates, graph: &Graph<impl Kernel>, stops: &[usize]) -> f64 {
        let Self { places, windows_s, service_s, trips, .. } = self;
        places.clear();
        windows_s.clear();
        service_s.clear();
        trips.clear();
        // On the clock that leaves out the break, this may be before 0.
        let opens_s = f64::from(rates.opens_s.as_array()[0]);
        let (mut leaves_s, truck) = (opens_s, graph.truck);
        for trip in stops.split(|&stop| stop == RELOAD) {
            let awaited = trip.iter().filter(|_| graph.has(Feature::Releases));
            let release_s =
                awaited.fold(opens_s, |latest_s: f64, &customer| larger(latest_s, rates.map.release_s(customer)));
            if trips.is_empty() {
                leaves_s = leaves_s.max(release_s);
            } else {
                let due_s = rates.last_reload_s;
                places.push(truck.start);
                windows_s.push([due_s.min(release_s - truck.reload_s), due_s]);
                service_s.push(truck.reload_s);
            }
            trips.push(places.len()..places.len() + trip.len() + 1);
            for &customer in trip {
                let [ready_s, due_s, stop_s, _] = rates.map.call_at(customer).to_array().map(f64::from);
                places.push(customer);
                windows_s.push([ready_s, due_s]);
                service_s.push(stop_s);
            }
        }
        leaves_s
    }

    /// Narrows each customer's call to the windows that a truck at top speed can use.
    fn narrow_windows(&mut self, rates: &Rates, graph: &Graph<impl Kernel>, stops: &[usize], leaves_s: f64) {
        let Self { places, windows_s, service_s, by_leg: legs_s, .. } = self;
        let own_windows_s =
            |position: usize| if stops[position] == RELOAD { &[][..] } else { rates.map.windows_s(stops[position]) };
        let closes_s = f64::from(rates.closes_s.as_array()[0]);
        let slack_s = |at_s: f64| f64::from(rates.slack_s(splat(at_s)).as_array()[0]);
        let (mut here, mut earliest_s) = (graph.truck.start, leaves_s);
        legs_s.clear();
        for (position, &place) in places.iter().enumerate() {
            legs_s.push(graph.arc(here, place).quickest_s());
            earliest_s += legs_s[position];
            let reached_s = earliest_s - slack_s(earliest_s);
            if let Some(&[ready_s, _]) = own_windows_s(position).iter().find(|&&[_, due_s]| reached_s <= due_s) {
                windows_s[position][0] = ready_s;
            }
            (here, earliest_s) = (place, larger(earliest_s, windows_s[position][0]) + service_s[position]);
        }
        let mut latest_s = closes_s - graph.arc(here, graph.truck.end).quickest_s();
        for position in (0..places.len()).rev() {
            latest_s -= service_s[position];
            let left_s = latest_s + slack_s(latest_s);
            if let Some(&[_, due_s]) = own_windows_s(position).iter().rfind(|&&[ready_s, _]| ready_s <= left_s) {
                windows_s[position][1] = due_s;
            }
            latest_s = smaller(latest_s, windows_s[position][1]) - legs_s[position];
        }
    }
}

impl RouteLegs {
    /// Lays out a route in order, and returns the estimate of its cost.
    pub fn lay_out_round<K: Kernel>(
        &mut self,
        rates: &Rates,
        graph: &Graph<K>,
        stops: &[usize],
        buffers: &mut RoundBuffers,
    ) -> f64 {
        if stops.is_empty() {
            return self.lay_out::<K>(rates, stops);
        }
        let leaves_s = buffers.list_calls(rates, graph, stops);
        if graph.has(Feature::SeveralWindows) {
            buffers.narrow_windows(rates, graph, stops, leaves_s);
        }
        let call_at = |position: usize, _| match buffers.windows_s.get(position) {
            Some(&window_s) => Call::within(window_s, buffers.service_s[position]),
            None => Call::AT_DEPOT,
        };
        let empty_cost = self.lay_out_calls::<K>(rates, &buffers.places, splat(leaves_s), call_at);
        let own_trips = if may_reload(graph.truck, buffers.trips.len() - 1) { buffers.trips.len() + 1 } else { 0 };
        self.own_trips = stops.len() + 1..stops.len() + 1 + own_trips;
        let block_count = self.own_trips.end.div_ceil(LANES);
        self.blocks.resize(block_count, Legs { cost: Lanes::NEG_INFINITY, ..Legs::default() });
        self.trips.resize_with(block_count, Trips::default);
        let mut cargo_kg_m = 0.0;
        for legs in &buffers.trips {
            self.add_trip_ends(rates, legs.clone());
            if graph.has(Feature::Releases) {
                self.add_trip_dues(legs.clone(), &buffers.windows_s);
            }
            cargo_kg_m += self.add_trip_loads(rates, graph, stops, legs.clone(), &mut buffers.by_leg);
        }
        let positions = buffers.trips.iter().map(|legs| legs.start).chain([stops.len()]);
        for (leg, position) in self.own_trips.clone().zip(positions) {
            self.add_own_trip(rates, graph, leg, position, position == stops.len());
        }
        if let Some((tariff, _)) = rates.battery::<K>() {
            self.whole.energy += tariff.per_kg_m * splat(cargo_kg_m);
        }
        empty_cost + f64::from(rates.cost.per_kg_m.as_array()[0]) * cargo_kg_m
    }

    fn value(&self, leg: usize, field: impl Fn(&Legs) -> &Lanes) -> f32 {
        field(&self.blocks[leg / LANES]).as_array()[leg % LANES]
    }

    /// Tells each of a trip's `legs` when the trip starts, and how far it is from both its ends.
    fn add_trip_ends(&mut self, rates: &Rates, legs: Range<usize>) {
        let (first, last) = (legs.start, legs.end - 1);
        let start_m = self.value(first, |legs| &legs.before_m);
        let end_m = self.value(last, |legs| &legs.before_m) + self.value(last, |legs| &legs.metres);
        let clocks = clocks_of(rates, &self.blocks[first / LANES]);
        let starts_s = clocks.map(|clock| spread(clock.before_s, first));
        for block in first / LANES..=last / LANES {
            let (own, trips) = (&mut self.blocks[block], &mut self.trips[block]);
            let is_in_trip =
                own.position.simd_ge(Lanes::splat(first as f32)) & own.position.simd_le(Lanes::splat(last as f32));
            let set = |lanes: &mut Lanes, value: Lanes| *lanes = select(is_in_trip, value, *lanes);
            set(&mut trips.id, Lanes::splat(first as f32));
            set(&mut trips.after_m, Lanes::splat(end_m) - (own.before_m + own.metres));
            own.before_m -= Lanes::splat(start_m) & is_in_trip;
            trips.reload_s = Lanes::ZERO;
            set(&mut trips.latest_s, Lanes::INFINITY);
            set(&mut trips.before_s[0], starts_s[0]);
            set(&mut trips.before_s[1], starts_s[1]);
        }
    }

    /// Tells each of a trip's `legs` how late the trip may start for the customers before it.
    fn add_trip_dues(&mut self, legs: Range<usize>, windows_s: &[[f64; 2]]) {
        let mut latest_s = f32::INFINITY;
        for (leg, [_, due_s]) in (legs.start..legs.end - 1).zip(&windows_s[legs.start..]) {
            let reached_s =
                self.value(leg, |legs| &legs.fastest.before_s) + self.value(leg, |legs| &legs.fastest.driving_s);
            latest_s = latest_s.min(*due_s as f32 - reached_s);
            self.trips[(leg + 1) / LANES].latest_s.as_mut_array()[(leg + 1) % LANES] = latest_s;
        }
    }

    /// Tells each of a trip's `legs` what is on board, and returns the sum of the weight times the distance.
    fn add_trip_loads(
        &mut self,
        rates: &Rates,
        graph: &Graph<impl Kernel>,
        stops: &[usize],
        legs: Range<usize>,
        aboard: &mut Vec<f64>,
    ) -> f64 {
        let (sites, loading, customers) =
            (graph.instance.places(), graph.instance.loading(), &stops[legs.start..legs.end - 1]);
        let mut cargo_kg_m = 0.0;
        follow_load(customers, |customer| [sites[customer].demand_kg, sites[customer].pickup_kg], aboard);
        for (leg, &aboard_kg) in legs.clone().zip(aboard.iter()) {
            self.blocks[leg / LANES].aboard_kg.as_mut_array()[leg % LANES] = aboard_kg as f32;
            cargo_kg_m += aboard_kg * f64::from(self.value(leg, |legs| &legs.metres));
        }
        for capacity in 0..rates.capacities.len() {
            if let Some(limit) = capacity.checked_sub(1) {
                follow_load(customers, |customer| loading.amounts_at(limit, customer), aboard);
            }
            let mut peaks = [0.0; 2];
            for step in 0..aboard.len() {
                for (end, at) in [step, aboard.len() - 1 - step].into_iter().enumerate() {
                    let leg = legs.start + at;
                    peaks[end] = larger(peaks[end], aboard[at]);
                    self.trips[leg / LANES].peaks[capacity][end].as_mut_array()[leg % LANES] = peaks[end] as f32;
                }
            }
        }
        cargo_kg_m
    }

    /// Makes `leg` stand for a further trip, before the one that starts at `position` or else `after_last`.
    fn add_own_trip<K: Kernel>(
        &mut self,
        rates: &Rates,
        graph: &Graph<K>,
        leg: usize,
        position: usize,
        after_last: bool,
    ) {
        let (next, reload_s) = (self.blocks[position / LANES].spread(position % LANES), splat(graph.truck.reload_s));
        let mut own = Legs { from: [rates.start; LANES], before_m: Lanes::ZERO, aboard_kg: Lanes::ZERO, ..next };
        if after_last {
            // The way to the start, and the reload there, are counted against the leg that the trip replaces.
            let (home, has_road_times) =
                (graph.arc(next.from[0].into(), graph.truck.start), rates.has_road_times::<K>());
            let home = Arcs { metres: splat(home.metres), road_s: splat(home.road_s), setup_s: Lanes::ZERO };
            own.metres -= home.metres;
            // It comes after any insertion into the last leg.
            own.position += Lanes::HALF;
            let added =
                |tariff: &Tariff| tariff.of::<K>(home, has_road_times) - tariff.per_kg_m * next.aboard_kg * own.metres;
            own.cost -= added(&rates.cost);
            own.energy -= rates.battery::<K>().map_or(Lanes::ZERO, |(tariff, _)| added(tariff));
            for (clock, pace) in [(&mut own.fastest, rates.fastest_pace), (&mut own.cruising, rates.cruise_pace)] {
                let until_loaded_s = home.seconds_at::<K>(pace, has_road_times) + reload_s;
                (clock.before_s, clock.driving_s) = (clock.before_s + until_loaded_s, clock.driving_s - until_loaded_s);
            }
        } else {
            (own.to, own.metres, own.cost, own.energy) = (own.from, Lanes::ZERO, Lanes::ZERO, Lanes::ZERO);
            // The further trip need not wait for the release of the next.
            let earliest_s = |clock: fn(&Legs) -> &Lanes| {
                position.checked_sub(1).map_or(rates.opens_s, |leg| Lanes::splat(self.value(leg, clock)))
            };
            own.fastest.earliest_s = earliest_s(|legs| &legs.fastest.earliest_s);
            own.cruising.earliest_s = earliest_s(|legs| &legs.cruising.earliest_s);
            (own.fastest.driving_s, own.cruising.driving_s) = (-reload_s, -reload_s);
        }
        own.cost -= rates.cost_per_s * reload_s;
        let before_s = clocks_of(rates, &own).map(|clock| clock.before_s);
        self.put(leg, &own, before_s, reload_s);
    }

    /// Gives `leg` the first lane of `own`, as an empty trip that starts after `before_s` and adds a reload.
    fn put(&mut self, leg: usize, own: &Legs, before_s: [Lanes; 2], reload_s: Lanes) {
        let (legs, trips, lane) = (&mut self.blocks[leg / LANES], &mut self.trips[leg / LANES], leg % LANES);
        let put = putting_into(lane);
        (legs.from[lane], legs.to[lane]) = (own.from[0], own.to[0]);
        put(&mut legs.position, own.position);
        put(&mut legs.metres, own.metres);
        put(&mut legs.before_m, own.before_m);
        put(&mut legs.aboard_kg, own.aboard_kg);
        put(&mut legs.cost, own.cost);
        put(&mut legs.energy, own.energy);
        for (clock, own) in [(&mut legs.fastest, &own.fastest), (&mut legs.cruising, &own.cruising)] {
            put(&mut clock.driving_s, own.driving_s);
            put(&mut clock.before_s, own.before_s);
            put(&mut clock.earliest_s, own.earliest_s);
            put(&mut clock.latest_s, own.latest_s);
        }
        trips.put(lane, &Trips { id: -Lanes::ONE, before_s, latest_s: Lanes::INFINITY, reload_s, ..Trips::default() });
    }
}

/// The clocks at top speed and at the cruising pace, which are one where the truck cannot hurry.
fn clocks_of<'a>(rates: &Rates, legs: &'a Legs) -> [&'a Clock; 2] {
    [&legs.fastest, if rates.can_hurry { &legs.cruising } else { &legs.fastest }]
}

/// Puts into `aboard` what is on board on each leg of a trip.
fn follow_load(customers: &[usize], amounts_at: impl Fn(usize) -> [f64; 2], aboard: &mut Vec<f64>) {
    let mut amount: f64 = customers.iter().map(|&customer| amounts_at(customer)[0]).sum();
    aboard.clear();
    aboard.push(amount);
    aboard.extend(customers.iter().map(|&customer| {
        let [delivered, collected] = amounts_at(customer);
        amount += collected - delivered;
        amount
    }));
}
