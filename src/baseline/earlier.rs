//! The plan that a run starts from, on a day that may have changed since: which truck had which order, and what changes.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::driving::{DRIFT_S, as_handed_out};
use super::listed_route::{ListedLeg, ListedRoute};
use super::truck_types;
use crate::error::{Result, culprits};
use crate::model::{
    Instance, Node, Plan, Route, Solution, clock_nearest_minute, drop_empty_trips, suitable_label, truck_called,
};
use crate::remarks::Remarks;
use crate::speed::{require_stops, unvisited};

pub struct EarlierPlan {
    pub routes: Vec<EarlierRoute>,
    /// The trucks whose orders have all gone.
    pub emptied: Vec<ListedRoute>,
    pub assignment: Assignment,
}

pub struct EarlierRoute {
    pub label: String,
    /// It has its own times, and may break any rule.
    pub route: Route,
    /// The first of its orders that has gone, with the number of stops before it.
    pub first_gone: Option<(usize, String)>,
    /// Whether its label is that of a vehicle which the fleet no longer has.
    pub has_left_fleet: bool,
    /// The times that the plan itself states.
    listed_legs: Vec<ListedLeg>,
}

/// The truck that each order had. A front file holds this as its `start`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Assignment {
    /// For each customer in order, its truck's label if it had one.
    pub labels: Vec<Option<String>>,
    pub gone: Vec<Change>,
    /// The time until which the plan was held, if it was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub now_s: Option<f64>,
}

/// An order that has changed its truck. One that is new is `from` none, and one that is gone or left out goes `to` none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub stop: String,
    pub from: Option<String>,
    pub to: Option<String>,
}

impl Assignment {
    /// The changes in a plan whose routes have these labels and customers, in the order of the `nodes`.
    pub fn changes<'a>(&self, nodes: &[Node], routes: impl Iterator<Item = (&'a str, &'a [usize])>) -> Vec<Change> {
        let now: BTreeMap<usize, &str> =
            routes.flat_map(|(label, customers)| customers.iter().map(move |&customer| (customer, label))).collect();
        let change = |(customer, (node, from)): (usize, (&Node, &Option<String>))| {
            let to = now.get(&customer).map(|&label| label.to_owned());
            (to != *from).then(|| Change { stop: node.name.clone(), from: from.clone(), to })
        };
        (1..).zip(nodes.iter().skip(1).zip(&self.labels)).filter_map(change).chain(self.gone.clone()).collect()
    }

    pub fn changes_in(&self, solution: &Solution) -> Vec<Change> {
        let labels = solution.labels();
        let routes = labels.iter().map(String::as_str).zip(solution.routes().iter().map(Route::customers));
        self.changes(solution.instance().nodes(), routes)
    }
}

impl EarlierPlan {
    /// Fails if a stop is no customer, or is visited twice.
    pub fn new(instance: &Instance, mut listed: Vec<ListedRoute>, remarks: &mut Remarks) -> Result<Self> {
        let mut assignment = Assignment { labels: vec![None; instance.size()], ..Assignment::default() };
        for route in &mut listed {
            require_stops(instance, &route.stops)?;
            drop_empty_trips(&mut route.stops);
            let gone =
                |(_, name): &(usize, String)| Change { stop: name.clone(), from: Some(route.label.clone()), to: None };
            assignment.gone.extend(route.gone.iter().map(gone));
        }
        let (emptied, listed): (Vec<_>, Vec<_>) = listed.into_iter().partition(|route| route.stops.is_empty());
        let types = truck_types::choose(instance, &listed, remarks);
        let drive = |(route, truck): (&ListedRoute, usize)| EarlierRoute {
            route: as_handed_out(instance, truck, &route.stops, &route.times),
            has_left_fleet: truck_types::is_unknown_vehicle(instance.fleet(), truck, route, &listed),
            listed_legs: route.times.legs.clone(),
            label: suitable_label(instance.fleet(), truck, &route.label).unwrap_or_else(|| route.label.clone()),
            first_gone: route.gone.first().cloned(),
        };
        let routes: Vec<EarlierRoute> = listed.iter().zip(types).map(drive).collect();
        for EarlierRoute { label, route, .. } in &routes {
            route.customers().iter().for_each(|&customer| assignment.labels[customer - 1] = Some(label.clone()));
        }
        let earlier = Self { routes, emptied, assignment };
        unvisited(instance, &earlier.plan()).map(|_| earlier)
    }

    /// Says so, if a leg that began before `now_s` is now driven at another time, since the day's data have changed.
    pub fn warning_on_past(&self, instance: &Instance, now_s: f64) -> Option<String> {
        let first_shift = |EarlierRoute { label, route, first_gone, listed_legs, .. }: &EarlierRoute| {
            let legs =
                route.legs(instance).zip(listed_legs).take(first_gone.as_ref().map_or(usize::MAX, |gone| gone.0));
            let mut timed = legs.filter_map(|(leg, listed)| Some((leg, listed.leaves_s?)));
            let (leg, listed_s) = timed.find(|(leg, listed_s)| {
                listed_s.min(leg.depart_s) < now_s && (leg.depart_s - listed_s).abs() > DRIFT_S
            })?;
            let ([listed, own], place) =
                ([listed_s, leg.depart_s].map(clock_nearest_minute), &instance.nodes()[leg.from].name);
            Some(format!("{} leaves {place} at {own}, and not at {listed}", truck_called(label)))
        };
        let shifts = culprits(self.routes.iter().filter_map(first_shift), "; ");
        (!shifts.is_empty())
            .then(|| format!("the past is timed by the orders and settings as they stand now, so {shifts}"))
    }

    /// Its routes without their times.
    pub fn plan(&self) -> Plan {
        self.routes.iter().map(|earlier| earlier.route.sequence().clone().undecided()).collect()
    }

    /// The solution with the labels of this plan. `known` gives, for a route that is sure to be one of this plan's, that one's index.
    /// Any other goes to the truck of its type with which it shares the most orders.
    pub fn relabel(&self, solution: Solution, known: impl Fn(&Route) -> Option<usize>) -> Solution {
        let mut earlier_of = vec![None; solution.instance().size() + 1];
        for (index, earlier) in self.routes.iter().enumerate() {
            earlier.route.customers().iter().for_each(|&customer| earlier_of[customer] = Some(index));
        }
        let routes = solution.routes();
        let mut shared_orders = BTreeMap::<[usize; 2], usize>::new();
        for (index, route) in routes.iter().enumerate() {
            for earlier in route.customers().iter().filter_map(|&customer| earlier_of[customer]) {
                *shared_orders.entry([index, earlier]).or_default() += 1;
            }
            shared_orders.extend(known(route).map(|earlier| ([index, earlier], usize::MAX)));
        }
        let mut pairs = Vec::from_iter(shared_orders);
        pairs.sort_by_key(|&(_, count)| Reverse(count));
        let any_pair = (0..routes.len()).flat_map(|index| (0..self.routes.len()).map(move |earlier| [index, earlier]));
        let (mut wishes, mut is_taken) = (BTreeMap::new(), vec![false; self.routes.len()]);
        for [index, earlier] in pairs.into_iter().map(|(pair, _)| pair).chain(any_pair) {
            let (route, EarlierRoute { label, route: old, .. }) = (&routes[index], &self.routes[earlier]);
            if !is_taken[earlier]
                && old.sequence().truck == route.sequence().truck
                && !wishes.contains_key(&route.stops()[0])
            {
                is_taken[earlier] = true;
                wishes.insert(route.stops()[0], label.as_str());
            }
        }
        let labels =
            self.routes.iter().map(|earlier| &earlier.label).chain(self.emptied.iter().map(|route| &route.label));
        let retired: Vec<&str> = labels.map(String::as_str).collect();
        solution.labelled(|route| wishes.get(&route.stops()[0]).copied(), &retired)
    }
}
