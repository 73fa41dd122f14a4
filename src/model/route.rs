//! One truck's day, with its speeds chosen.

use std::sync::Arc;

use super::cargo_work::CargoWork;
use super::feature::Feature;
use super::instance::Instance;
use super::schedule::{Drive, Leg, LegEnd, Pause, Schedule, SettingOut};
use super::sequence::{RELOAD, Sequence, reloads_in};
use super::truck_type::Costs;
use super::visit::BreakPlace;

/// An immutable route. Cloning is cheap, so neighbouring solutions share the routes that they have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Route(Arc<Shared>);

#[derive(Debug, Default, PartialEq)]
struct Shared {
    sequence: Sequence,
    /// This is kept only if the sequence has reloads, and is otherwise the same as its stops.
    customers: Option<Vec<usize>>,
    speeds_kmh: Vec<f64>,
    departure_s: f64,
    holds_s: Vec<f64>,
    duration_s: f64,
    late_s: f64,
    break_s: Option<[f64; 2]>,
    distance_m: f64,
    load_kg: f64,
    energy: f64,
    co2_kg: f64,
    costs: Costs,
    /// Only where the settings have a `fleet`.
    truck_name: Option<String>,
    objectives: [f64; 2],
}

/// A sequence's stops and break, for a truck that sets out so.
pub(super) fn schedule_of<'a>(
    instance: &'a Instance,
    sequence: &'a Sequence,
    setting_out: SettingOut<'a>,
) -> Schedule<'a> {
    let truck = instance.truck(sequence.truck);
    let pause = match (sequence.break_place, instance.fleet().break_rule) {
        (Some(BreakPlace::At { stop, before_service }), Some(rule)) => {
            Some(Pause { stop, before_service, earliest_s: rule.earliest_s, length_s: rule.length_s })
        }
        _ => None,
    };
    let (stops, end) = (&sequence.stops, (!truck.is_open).then_some(truck.end));
    Schedule {
        nodes: instance.nodes(),
        start: truck.start,
        stops,
        end,
        pause,
        setting_out,
        buffer_s: instance.fleet().buffer_s,
        reload_s: truck.reload_s,
    }
}

/// The legs of a sequence, each at the allowed speed that is nearest to the given one.
fn legs_at<'a>(
    instance: &'a Instance,
    sequence: &'a Sequence,
    speeds_kmh: &'a [f64],
    setting_out: SettingOut<'a>,
) -> impl Iterator<Item = Leg> + 'a {
    let (graph, truck) = (instance.graph(sequence.truck), instance.truck(sequence.truck));
    schedule_of(instance, sequence, setting_out).legs(move |leg, from, to| {
        let arc = graph.arc(from, to);
        Drive { metres: arc.metres, speed_kmh: arc.nearest_allowed_kmh(truck, speeds_kmh[leg]), road_s: arc.road_s }
    })
}

impl Route {
    /// Prices a sequence at the given speeds, or at the nearest that are allowed. No rule is judged.
    pub(crate) fn drive<'a>(
        instance: &Instance,
        sequence: Sequence,
        speeds_kmh: &[f64],
        setting_out: impl Into<SettingOut<'a>>,
    ) -> Self {
        let (truck, setting_out) = (instance.truck(sequence.truck), setting_out.into());
        let (departure_s, holds_s) = (setting_out.departure_s, setting_out.holds_s.to_vec());
        let mut route =
            Shared { departure_s, holds_s, speeds_kmh: Vec::with_capacity(speeds_kmh.len()), ..Shared::default() };
        let (mut cargo, mut motion_cost, mut windows) = (CargoWork::default(), 0.0, Vec::new());
        for leg in legs_at(instance, &sequence, speeds_kmh, setting_out) {
            let (pace, site) = (3.6 / leg.speed_kmh, &instance.places()[leg.to]);
            route.speeds_kmh.push(leg.speed_kmh);
            route.distance_m += leg.metres;
            route.load_kg += site.demand_kg;
            route.energy += truck.fuel.energy(leg.metres, pace, leg.load_kg);
            route.duration_s = leg.leave_s - departure_s;
            route.break_s = route.break_s.or(leg.break_s);
            if instance.has(Feature::Lateness) && leg.stop().is_some() {
                route.late_s += instance.nodes()[leg.to].late_s(leg.start_s, instance.fleet().buffer_s);
            }
            cargo.add(leg.metres, site.demand_kg, site.pickup_kg);
            match leg.end {
                LegEnd::Customer { window, .. } if instance.has(Feature::SeveralWindows) => windows.push(window),
                LegEnd::Reload => cargo.reload(),
                LegEnd::Customer { .. } | LegEnd::Return => {}
            }
            motion_cost += leg.metres * truck.fuel.motion_cost_per_m(pace);
        }
        route.co2_kg = truck.co2_kg_per_energy * route.energy;
        let fuel_cost = motion_cost + truck.fuel.rolling_cost(route.distance_m, cargo.kg_m);
        route.costs = truck.costs(fuel_cost, route.duration_s, route.distance_m, route.late_s);
        route.truck_name = instance.fleet().is_listed().then(|| truck.name.clone());
        route.objectives = instance.fleet().objectives.point(fuel_cost, route.costs.besides_fuel(), route.co2_kg);
        route.customers = sequence.stops.contains(&RELOAD).then(|| sequence.customers().collect());
        Self(Arc::new(Shared { sequence: Sequence { windows, ..sequence }, ..route }))
    }

    /// Prices a sequence with every leg as fast as the road and the truck allow. No rule is judged.
    pub(crate) fn at_top_speed(instance: &Instance, sequence: Sequence, departure_s: f64) -> Self {
        let no_limit_kmh = vec![f64::INFINITY; sequence.stops.len() + 1];
        Self::drive(instance, sequence, &no_limit_kmh, departure_s)
    }

    /// Prices a sequence at speeds that come from outside. There is no route unless each leg has one speed, which the
    /// road and the truck allow. No other rule is judged.
    pub(crate) fn at_speeds<'a>(
        instance: &Instance,
        sequence: Sequence,
        speeds_kmh: &[f64],
        setting_out: impl Into<SettingOut<'a>>,
    ) -> Option<Self> {
        let graph = instance.graph(sequence.truck);
        if speeds_kmh.len() != sequence.stops.len() + usize::from(!graph.truck.is_open) {
            return None;
        }
        let route = Self::drive(instance, sequence, speeds_kmh, setting_out);
        let is_allowed = |(leg, &kmh): (Leg, &f64)| graph.arc(leg.from, leg.to).allows_kmh(graph.truck, kmh);
        let keeps_speed_limits = route.legs(instance).zip(speeds_kmh).all(is_allowed);
        keeps_speed_limits.then_some(route)
    }

    /// Its schedule, on the instance that it was made for.
    pub(crate) fn legs<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Leg> + 'a {
        legs_at(instance, self.sequence(), &self.0.speeds_kmh, self.setting_out())
    }

    pub(crate) fn setting_out(&self) -> SettingOut<'_> {
        SettingOut { departure_s: self.0.departure_s, holds_s: &self.0.holds_s }
    }

    pub(crate) fn sequence(&self) -> &Sequence {
        &self.0.sequence
    }

    /// Its customers and reloads, in order.
    pub(crate) fn stops(&self) -> &[usize] {
        &self.0.sequence.stops
    }

    pub(crate) fn objectives(&self) -> [f64; 2] {
        self.0.objectives
    }

    pub(crate) fn total_cost(&self) -> f64 {
        self.0.costs.total()
    }

    /// The litres or kWh that it takes.
    pub(crate) fn energy(&self) -> f64 {
        self.0.energy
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
        self.0.customers.as_ref().unwrap_or(&self.0.sequence.stops)
    }

    /// For each reload, the number of customers that are served before it.
    pub fn reloads(&self) -> Vec<usize> {
        reloads_in(self.stops())
    }

    /// A speed for each leg: one more than there are customers and reloads, unless the route is open.
    pub fn speeds_kmh(&self) -> &[f64] {
        &self.0.speeds_kmh
    }

    /// When pay begins. The truck leaves then, or when the orders of its first trip are released.
    pub fn departure_s(&self) -> f64 {
        self.0.departure_s
    }

    /// From departure to return, waiting included.
    pub fn duration_s(&self) -> f64 {
        self.0.duration_s
    }

    /// The distance that it drives.
    pub fn distance_m(&self) -> f64 {
        self.0.distance_m
    }

    /// The weight that it delivers, on all its trips.
    pub fn load_kg(&self) -> f64 {
        self.0.load_kg
    }

    /// The CO2 emitted.
    pub fn co2_kg(&self) -> f64 {
        self.0.co2_kg
    }

    /// The cost of the fuel burnt, or of the electricity.
    pub fn fuel_cost(&self) -> f64 {
        self.0.costs.fuel
    }

    /// What using the truck costs, however far it goes.
    pub fn fixed_cost(&self) -> f64 {
        self.0.costs.fixed
    }

    /// What its kilometres cost, at its type's `cost_per_km`.
    pub fn distance_cost(&self) -> f64 {
        self.0.costs.distance
    }

    /// The time by which its customers are served after their windows, in all. It is 0 without the setting `lateness`.
    pub fn lateness_s(&self) -> f64 {
        self.0.late_s
    }

    /// What that time costs.
    pub fn lateness_cost(&self) -> f64 {
        self.0.costs.lateness
    }

    /// The driver's wages, with any overtime and minimum pay.
    pub fn driver_cost(&self) -> f64 {
        self.0.costs.driver
    }
}
