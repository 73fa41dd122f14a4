//! One solution as the front file holds it.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::baseline::{Amount, ListedRoute, ListedTimes};
use crate::error::{ErrorKind, Result};
use crate::model::{
    BreakPlace, DEPOT, Feature, Fleet, Instance, Leg, ObjectivePair, Plan, Route, Sequence, SettingOut, Solution,
    customers_in, drop_empty_trips, is_zero, reloads_in, stops_of,
};
use crate::pareto::Point;
use crate::speed::{Restored, StoredRoute, plan_of_lists};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SolutionRecord {
    pub fuel_cost: f64,
    pub driver_cost: f64,
    #[serde(default)]
    pub fixed_cost: f64,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub distance_cost: f64,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub lateness_cost: f64,
    #[serde(default)]
    pub total_cost: Option<f64>,
    #[serde(default)]
    pub co2_kg: Option<f64>,
    #[serde(default)]
    pub weight: Option<f64>,
    /// The key that it was kept for, under a dominance that has keys.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub criteria: Vec<f64>,
    /// What its routes take when their drivers are given only the stops, where the front has a baseline.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flat_out: Option<Amount>,
    pub routes: Vec<RouteRecord>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RouteRecord {
    /// Its vehicle's name, or else a number. A file of an earlier release or of another tool may have none.
    #[serde(default, deserialize_with = "text_or_number", skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The name of its type, where the settings have a `fleet`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub truck: Option<String>,
    pub customers: Vec<usize>,
    /// For each reload, the number of customers before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reloads: Vec<usize>,
    /// What each reload takes.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub reload_s: f64,
    /// An open route has as many as customers and reloads, and any other one more.
    pub speeds_kmh: Vec<f64>,
    #[serde(default)]
    pub departure_s: Option<f64>,
    /// For each of the first trips, the time before which it does not leave.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub not_before_s: Vec<f64>,
    #[serde(rename = "break", default, skip_serializing_if = "Option::is_none")]
    pub rest: Option<BreakRecord>,
    #[serde(default)]
    pub duration_s: Option<f64>,
    /// Its depots, as places among the instance's nodes. They are left out where they are the first.
    #[serde(default, skip_serializing_if = "is_first_depot")]
    pub start: usize,
    #[serde(default, skip_serializing_if = "is_first_depot")]
    pub end: usize,
    #[serde(default)]
    pub legs_m: Vec<f64>,
    /// The least time that each leg's road allows, margin included.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub road_times_s: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BreakRecord {
    /// Among the route's own customers, from 1.
    pub stop: usize,
    pub before_service: bool,
    #[serde(default)]
    pub start_s: Option<f64>,
    #[serde(default)]
    pub end_s: Option<f64>,
}

fn text_or_number<'de, D: Deserializer<'de>>(source: D) -> std::result::Result<Option<String>, D::Error> {
    match Value::deserialize(source)? {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        Value::Number(number) => Ok(Some(number.to_string())),
        _ => Err(serde::de::Error::custom("a `label` must be text or a number")),
    }
}

fn is_first_depot(node: &usize) -> bool {
    *node == DEPOT
}

impl RouteRecord {
    pub fn new(route: &Route, label: String, instance: &Instance) -> Self {
        let (truck, legs) = (instance.truck(route.sequence().truck), route.legs(instance).collect::<Vec<Leg>>());
        let reloads = route.reloads();
        let rest = match (route.sequence().break_place, route.break_s()) {
            (Some(BreakPlace::At { stop, before_service }), Some([start_s, end_s])) => {
                Some(BreakRecord { stop, before_service, start_s: Some(start_s), end_s: Some(end_s) })
            }
            _ => None,
        };
        Self {
            label: Some(label),
            truck: route.truck().map(String::from),
            customers: route.customers().to_vec(),
            reload_s: if reloads.is_empty() { 0.0 } else { truck.reload_s },
            reloads,
            speeds_kmh: route.speeds_kmh().to_vec(),
            departure_s: Some(route.departure_s()),
            not_before_s: route.setting_out().holds_s.to_vec(),
            rest,
            duration_s: Some(route.duration_s()),
            start: truck.start,
            end: if truck.is_open { DEPOT } else { truck.end },
            legs_m: legs.iter().map(|leg| leg.metres).collect(),
            road_times_s: legs.iter().filter(|_| instance.road_times().is_some()).map(|leg| leg.road_s).collect(),
        }
    }

    /// Its label, where it is the route of this index in its plan.
    pub fn label_at(&self, index: usize) -> String {
        self.label.clone().unwrap_or_else(|| (index + 1).to_string())
    }

    /// Its type in a fleet, if its label or its `truck` tells.
    pub fn type_in(&self, fleet: &Fleet) -> Option<usize> {
        fleet.type_of_route(self.label.as_deref(), self.truck.as_deref())
    }

    pub fn break_place(&self) -> Option<BreakPlace> {
        self.rest.map(|rest| BreakPlace::At { stop: rest.stop, before_service: rest.before_service })
    }

    /// It with its own times, where it is the route of this index, and its stops have their numbers in `instance`.
    pub fn listed(&self, index: usize, instance: &Instance) -> ListedRoute {
        let is_at_a_stop = self.rest.is_some_and(|rest| (1..=self.customers.len()).contains(&rest.stop));
        let times = ListedTimes {
            departure_s: self.departure_s,
            holds_s: self.not_before_s.clone(),
            speeds_kmh: self.speeds_kmh.clone(),
            break_places: self.break_place().filter(|_| is_at_a_stop).into_iter().collect(),
            shows_breaks: true,
            legs: Vec::new(),
            is_exact: true,
        };
        let (label, truck) = (self.label_at(index), self.type_in(instance.fleet()));
        ListedRoute { label, truck, stops: self.stops_on(instance), times, ..ListedRoute::default() }
    }

    /// Whether its day ends with its last service.
    pub fn is_open(&self) -> bool {
        self.truck.is_some() && self.speeds_kmh.len() == self.customers.len() + self.reloads.len()
    }

    /// Its customers and reloads, in order.
    pub fn stops(&self) -> Vec<usize> {
        stops_of(&self.customers, &self.reloads)
    }

    pub fn set_stops(&mut self, mut stops: Vec<usize>) {
        drop_empty_trips(&mut stops);
        (self.customers, self.reloads) = (customers_in(&stops).collect(), reloads_in(&stops));
    }

    /// Its stops on a day that may allow no reloads. There, the trips are joined into one.
    pub fn stops_on(&self, instance: &Instance) -> Vec<usize> {
        if instance.has(Feature::Reloads) { self.stops() } else { self.customers.clone() }
    }
}

impl From<&Solution> for SolutionRecord {
    fn from(solution: &Solution) -> Self {
        let record = |(route, label)| RouteRecord::new(route, label, solution.instance());
        Self {
            fuel_cost: solution.fuel_cost(),
            driver_cost: solution.driver_cost(),
            fixed_cost: solution.fixed_cost(),
            distance_cost: solution.distance_cost(),
            lateness_cost: solution.lateness_cost(),
            total_cost: Some(solution.total_cost()),
            co2_kg: Some(solution.co2_kg()),
            weight: Some(solution.weight()),
            criteria: Vec::new(),
            flat_out: None,
            routes: solution.routes().iter().zip(solution.labels()).map(record).collect(),
        }
    }
}

impl SolutionRecord {
    pub fn total_cost(&self) -> f64 {
        self.total_cost.unwrap_or(self.fuel_cost + self.besides_fuel())
    }

    pub fn besides_fuel(&self) -> f64 {
        self.driver_cost + self.fixed_cost + self.distance_cost + self.lateness_cost
    }

    pub fn point(&self, objectives: ObjectivePair) -> Point {
        objectives.point(self.fuel_cost, self.besides_fuel(), self.co2_kg.unwrap_or(0.0))
    }

    /// Whether a trip is held back, which only version 3 of the file can say.
    pub fn has_holds(&self) -> bool {
        self.routes.iter().any(|route| !route.not_before_s.is_empty())
    }

    /// Its routes, without their speeds. They visit no customer twice, but may break any other rule. A route whose
    /// type the fleet lacks gets one that can drive it, if there is any.
    pub fn plan(&self, instance: &Instance) -> Result<Plan> {
        let lists: Vec<_> =
            self.routes.iter().map(|route| (route.type_in(instance.fleet()), route.stops_on(instance))).collect();
        match plan_of_lists(instance, lists.clone(), self.weight.unwrap_or(0.5)) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                Ok(lists.into_iter().map(|(truck, customers)| Sequence::new(truck.unwrap_or(0), customers)).collect())
            }
            plan => plan,
        }
    }

    pub fn restore(&self, instance: &Instance) -> Result<Restored> {
        let routes = self.plan(instance)?.into_iter().zip(&self.routes).map(|(sequence, route)| {
            let departure_s = route.departure_s.unwrap_or(instance.truck(sequence.truck).opens_s);
            StoredRoute {
                setting_out: SettingOut { departure_s, holds_s: &route.not_before_s },
                speeds_kmh: &route.speeds_kmh,
                label: route.label.as_deref(),
                sequence: Sequence { break_place: route.break_place(), ..sequence },
            }
        });
        Restored::new(instance, routes.collect(), self.weight.unwrap_or(0.5))
    }
}
