//! One truck's day, with its speeds chosen.

use std::sync::Arc;

use super::{BreakPlace, Departure, Drive, Instance, Leg, Pause, Schedule, Sequence, TIME_SLACK_S};

/// An immutable route. Cloning is cheap, so neighbouring solutions share the routes that they have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Route(Arc<Shared>);

#[derive(Debug, Default, PartialEq)]
struct Shared {
    sequence: Sequence,
    speeds_kmh: Vec<f64>,
    departure_s: f64,
    duration_s: f64,
    break_s: Option<[f64; 2]>,
    distance_m: f64,
    load_kg: f64,
    energy: f64,
    co2_kg: f64,
    fuel_cost: f64,
    driver_cost: f64,
    fixed_cost: f64,
    /// Only where the settings have a `fleet`.
    truck_name: Option<String>,
    objectives: [f64; 2],
}

fn schedule_of<'a>(instance: &'a Instance, sequence: &'a Sequence, departure_s: f64) -> Schedule<'a> {
    let truck = instance.truck(sequence.truck);
    let pause = match (sequence.break_place, instance.fleet().break_rule) {
        (Some(BreakPlace::At { stop, before_service }), Some(rule)) => {
            Some(Pause { stop, before_service, earliest_s: rule.earliest_s, length_s: rule.length_s })
        }
        _ => None,
    };
    let end = (!truck.is_open).then_some(truck.end);
    Schedule { nodes: instance.nodes(), start: truck.start, customers: &sequence.customers, end, pause, departure_s }
}

/// The legs of a sequence at the given speeds, one a leg.
pub fn legs_at<'a>(
    instance: &'a Instance,
    sequence: &'a Sequence,
    speed_kmh: impl Fn(usize) -> f64 + 'a,
    departure_s: f64,
) -> impl Iterator<Item = Leg> + 'a {
    let (truck, schedule) = (instance.truck(sequence.truck), schedule_of(instance, sequence, departure_s));
    schedule.legs(move |leg, from, to| {
        let (metres, road_s) = (instance.distance_m(from, to), instance.road_s(from, to));
        let [_, top_kmh] = truck.allowed_kmh(metres, road_s);
        Drive { metres, speed_kmh: speed_kmh(leg).min(top_kmh), road_s }
    })
}

impl Route {
    /// Prices a sequence at the given speeds, each lowered to what its road allows. No rule is judged.
    pub(crate) fn drive(instance: &Instance, sequence: Sequence, speeds_kmh: &[f64], departure_s: f64) -> Self {
        let truck = instance.truck(sequence.truck);
        let mut route = Shared { departure_s, speeds_kmh: Vec::with_capacity(speeds_kmh.len()), ..Shared::default() };
        let (mut cargo_kg_m, mut motion_cost) = (0.0, 0.0);
        for leg in legs_at(instance, &sequence, |leg| speeds_kmh[leg], departure_s) {
            let (pace, demand_kg) = (3.6 / leg.speed_kmh, instance.nodes()[leg.to].demand_kg);
            route.speeds_kmh.push(leg.speed_kmh);
            route.distance_m += leg.metres;
            route.load_kg += demand_kg;
            route.energy += truck.energy(leg.metres, pace, leg.load_kg);
            route.duration_s = leg.leave_s - departure_s;
            route.break_s = route.break_s.or(leg.break_s);
            cargo_kg_m += demand_kg * route.distance_m;
            motion_cost += leg.metres * truck.motion_cost_per_m(pace);
        }
        route.co2_kg = truck.co2_kg_per_energy * route.energy;
        route.fuel_cost = motion_cost + truck.rolling_cost(route.distance_m, cargo_kg_m);
        route.driver_cost = truck.wage_per_s * route.duration_s;
        route.fixed_cost = truck.fixed_cost;
        route.truck_name = instance.fleet().is_listed().then(|| truck.name.clone());
        let other_cost = route.driver_cost + route.fixed_cost;
        route.objectives = instance.fleet().objectives.point(route.fuel_cost, other_cost, route.co2_kg);
        Self(Arc::new(Shared { sequence, ..route }))
    }

    /// A route at speeds that come from outside; nothing if they break a rule. The load is not judged.
    pub(crate) fn at_speeds(
        instance: &Instance,
        sequence: Sequence,
        speeds_kmh: &[f64],
        departure_s: f64,
    ) -> Option<Self> {
        // Stored speeds have been through a change of unit, which can cost more than the search's own slack.
        const SLACK_S: f64 = 100.0 * TIME_SLACK_S;
        let truck = instance.truck(sequence.truck);
        let may_leave =
            departure_s == truck.opens_s || (truck.departure == Departure::Free && departure_s > truck.opens_s);
        if !may_leave || speeds_kmh.len() != schedule_of(instance, &sequence, departure_s).leg_count() {
            return None;
        }
        let route = Self::drive(instance, sequence, speeds_kmh, departure_s);
        let break_by_s = instance.fleet().break_rule.map_or(f64::INFINITY, |rule| rule.latest_s + SLACK_S);
        let keeps_rules = |(leg, &stated_kmh): (Leg, &f64)| {
            let [least_kmh, top_kmh] = truck.allowed_kmh(leg.metres, leg.road_s);
            let is_allowed = stated_kmh > 0.0 && (least_kmh..=top_kmh).contains(&stated_kmh);
            let rests_in_time = leg.break_s.is_none_or(|[from_s, _]| from_s <= break_by_s);
            is_allowed && rests_in_time && leg.start_s <= instance.nodes()[leg.to].due_s + SLACK_S
        };
        let end_s = departure_s + route.duration_s();
        let may_go_without_break = match route.sequence().break_place {
            Some(BreakPlace::At { .. }) => true,
            Some(BreakPlace::LeavesAfter) => departure_s >= break_by_s - 2.0 * SLACK_S,
            Some(BreakPlace::EndsBefore) | None => end_s <= break_by_s,
        };
        let ends_in_time = end_s <= truck.closes_s + SLACK_S && route.duration_s() <= truck.max_shift_s + SLACK_S;
        let has_range = route.fuel_cost() <= truck.max_fuel_cost * (1.0 + 1e-8);
        let is_feasible = route.legs(instance).zip(speeds_kmh).all(keeps_rules);
        (is_feasible && may_go_without_break && ends_in_time && has_range).then_some(route)
    }

    /// Its schedule, on the instance that it was made for.
    pub(crate) fn legs<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Leg> + 'a {
        legs_at(instance, self.sequence(), |leg| self.0.speeds_kmh[leg], self.0.departure_s)
    }

    pub(crate) fn sequence(&self) -> &Sequence {
        &self.0.sequence
    }

    pub(crate) fn objectives(&self) -> [f64; 2] {
        self.0.objectives
    }

    /// When its break starts and ends, if it takes one.
    pub(crate) fn break_s(&self) -> Option<[f64; 2]> {
        self.0.break_s
    }

    /// The name of its truck type, if the settings have a `fleet`.
    pub fn truck(&self) -> Option<&str> {
        self.0.truck_name.as_deref()
    }

    /// The customers in order, numbered from 1.
    pub fn customers(&self) -> &[usize] {
        &self.0.sequence.customers
    }

    /// A speed for each leg: one more than there are customers, unless the route is open.
    pub fn speeds_kmh(&self) -> &[f64] {
        &self.0.speeds_kmh
    }

    /// When the truck leaves the depot.
    pub fn departure_s(&self) -> f64 {
        self.0.departure_s
    }

    /// From departure to return, waiting included.
    pub fn duration_s(&self) -> f64 {
        self.0.duration_s
    }

    /// The length of the round trip.
    pub fn distance_m(&self) -> f64 {
        self.0.distance_m
    }

    /// The cargo on leaving the depot.
    pub fn load_kg(&self) -> f64 {
        self.0.load_kg
    }

    /// The CO2 emitted.
    pub fn co2_kg(&self) -> f64 {
        self.0.co2_kg
    }

    /// The cost of the fuel burnt, or of the electricity.
    pub fn fuel_cost(&self) -> f64 {
        self.0.fuel_cost
    }

    /// What using the truck costs, however far it goes.
    pub fn fixed_cost(&self) -> f64 {
        self.0.fixed_cost
    }

    /// The driver's wages.
    pub fn driver_cost(&self) -> f64 {
        self.0.driver_cost
    }
}
