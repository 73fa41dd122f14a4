//! The day as one truck type sees it: what each visit asks, and the arcs between the places.

use std::marker::PhantomData;

use super::arc::{Arc, setup_after};
use super::day_settings::Departure;
use super::feature::Feature;
use super::instance::Instance;
use super::kernel::{AnyDay, Kernel};
use super::places::{RoadTimes, Site};
use super::sequence::{RELOAD, trips_in};
use super::truck_type::TruckType;
use super::visit::{Stop, Visit};

#[derive(Clone, Copy)]
pub struct Graph<'a, K = AnyDay> {
    pub instance: &'a Instance,
    pub truck: &'a TruckType,
    /// The tables are copied out of the instance, so that the inner loops need not chase pointers for them.
    sites: &'a [Site],
    distances_m: &'a [f64],
    road_times: Option<RoadTimes<'a>>,
    kernel: PhantomData<K>,
}

impl Instance {
    /// The graph of the truck type with this place in the fleet.
    pub(crate) fn graph(&self, truck: usize) -> Graph<'_> {
        Graph::new(self, truck)
    }

    /// The graph of each truck type.
    pub(crate) fn graphs(&self) -> impl Iterator<Item = Graph<'_>> {
        (0..self.fleet().types.len()).map(|truck| self.graph(truck))
    }
}

impl<'a, K: Kernel> Graph<'a, K> {
    pub fn new(instance: &'a Instance, truck: usize) -> Self {
        Self {
            instance,
            truck: instance.truck(truck),
            sites: instance.places(),
            distances_m: instance.distances_m(),
            road_times: instance.road_times(),
            kernel: PhantomData,
        }
    }

    /// Whether the day has a feature. For one that the kernel refuses, the answer is known at compile time.
    pub fn has(&self, feature: Feature) -> bool {
        K::takes(feature) && self.instance.has(feature)
    }

    #[inline(always)]
    pub fn arc(&self, from: usize, to: usize) -> Arc {
        let metres = self.distances_m[from * self.sites.len() + to];
        let road_times = self.road_times.filter(|_| K::takes(Feature::RoadTimes));
        let arc = Arc::new(self.truck, metres, road_times.map(|times| times.seconds(from, to)));
        if K::takes(Feature::SetupTimes) {
            Arc { setup_s: setup_after(metres, self.sites[to].setup_s), ..arc }
        } else {
            arc
        }
    }

    /// Whether the load on board is more than a sum of the deliveries that are still to come.
    pub fn has_trip_loads(&self) -> bool {
        self.has(Feature::Pickups) || self.has(Feature::Reloads)
    }

    /// Whether the day has a rule of time or load that is judged only on whole routes.
    pub fn has_round_rules(&self) -> bool {
        self.has_trip_loads() || self.has(Feature::Releases) || self.has(Feature::SeveralWindows)
    }

    #[inline(always)]
    pub fn is_reload(stop: usize) -> bool {
        K::takes(Feature::Reloads) && stop == RELOAD
    }

    /// The visit that an entry of a list of stops stands for.
    #[inline(always)]
    pub fn visit(stop: usize) -> Visit {
        if Self::is_reload(stop) { Visit::Reload } else { Visit::Customer(stop) }
    }

    /// The place of an entry of a list of stops.
    #[inline(always)]
    pub fn place_of(&self, stop: usize) -> usize {
        if Self::is_reload(stop) { self.truck.start } else { stop }
    }

    /// Lists the visits between the departure and the return of a route that takes no break.
    pub fn list_calls(&self, stops: &[usize], calls: &mut Vec<Visit>) {
        calls.clear();
        let release_s = |customer: usize| self.sites[customer].release_s;
        for trip in trips_in(stops) {
            if !calls.is_empty() {
                calls.push(Visit::Reload);
            }
            let awaited = trip.iter().copied().filter(|&customer| release_s(customer) > self.truck.opens_s);
            calls.extend(awaited.max_by(|&a, &b| release_s(a).total_cmp(&release_s(b))).map(Visit::Release));
            calls.extend(trip.iter().copied().map(Visit::Customer));
        }
    }

    pub fn demand_kg(&self, customer: usize) -> f64 {
        self.sites[customer].demand_kg
    }

    /// When a visit may start, on a clock that stands still during the break.
    pub fn window_without_break(&self, visit: Visit) -> [f64; 2] {
        let Stop { ready_s, due_s, .. } = self.stop(visit);
        self.without_break([ready_s, due_s])
    }

    /// Any window, on that clock.
    pub fn without_break(&self, [ready_s, due_s]: [f64; 2]) -> [f64; 2] {
        self.instance.fleet().break_rule.map_or([ready_s, due_s], |rule| rule.leave_out_of(ready_s, due_s))
    }

    /// Nearly every caller knows the kind of visit, and then only one arm of this remains.
    #[inline(always)]
    pub fn stop(&self, visit: Visit) -> Stop {
        let truck = self.truck;
        let last_departure_s = if truck.departure == Departure::Free { truck.closes_s } else { truck.opens_s };
        let break_rule = || self.instance.fleet().break_rule.expect("only a day with a break has this visit");
        match visit {
            Visit::Departure => Stop::within(truck.start, truck.opens_s, last_departure_s),
            Visit::LateDeparture => {
                Stop::within(truck.start, truck.opens_s.max(break_rule().latest_s), last_departure_s)
            }
            Visit::Customer(customer) => {
                let (node, loading) = (&self.sites[customer], self.instance.loading());
                Stop {
                    place: customer,
                    ready_s: node.ready_s,
                    due_s: node.due_s,
                    service_s: node.service_s,
                    demand_kg: node.demand_kg,
                    pickup_kg: node.pickup_kg,
                    amounts: loading.summed_amounts(customer),
                    is_allowed: loading.allows(truck.index, customer),
                }
            }
            Visit::Reload => Stop { service_s: truck.reload_s, ..Stop::within(truck.start, 0.0, truck.last_reload_s) },
            Visit::Release(customer) => Stop::within(truck.start, self.sites[customer].release_s, f64::INFINITY),
            Visit::Break(place) => {
                let rule = break_rule();
                Stop { service_s: rule.length_s, ..Stop::within(place, rule.earliest_s, rule.latest_s) }
            }
            Visit::EarlyReturn => Stop::within(truck.end, 0.0, truck.closes_s.min(break_rule().latest_s)),
            Visit::Return => Stop::within(truck.end, 0.0, truck.closes_s),
        }
    }
}
