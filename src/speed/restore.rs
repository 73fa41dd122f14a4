//! Plans that come with their speeds: from a file, from another instance, or from a script.

use std::collections::HashMap;

use super::plans::{plan_of_lists, require_whole};
use crate::error::{Error, Result};
use crate::model::{BreakPlace, Instance, Matching, Plan, Route, Sequence, SettingOut, Solution};

/// A sequence as it was driven elsewhere.
pub struct StoredRoute<'a> {
    pub sequence: Sequence,
    pub speeds_kmh: &'a [f64],
    pub setting_out: SettingOut<'a>,
    pub label: Option<&'a str>,
}

/// Whoever hands on a solution that `is_retimed` must tell the user so.
#[must_use]
pub struct Restored {
    pub solution: Solution,
    /// Whether the stored speeds broke a rule, so that the routes were given the best ones for their weight.
    pub is_retimed: bool,
}

impl Restored {
    /// Fails, naming the fault, if no speeds make the routes a plan of `instance`.
    pub fn new(instance: &Instance, mut routes: Vec<StoredRoute>, weight: f64) -> Result<Self> {
        routes.retain(|route| !route.sequence.is_empty());
        for StoredRoute { sequence, setting_out, .. } in &mut routes {
            let taken = sequence.break_place.filter(|place| matches!(place, BreakPlace::At { .. }));
            sequence.break_place =
                instance.fleet().break_rule.map(|rule| taken.unwrap_or(rule.exemption_for(setting_out.departure_s)));
        }
        let Self { solution, is_retimed } = Self::without_labels(instance, &routes, weight)?;
        let labels: HashMap<usize, &str> =
            routes.iter().filter_map(|route| Some((route.sequence.stops[0], route.label?))).collect();
        Ok(Self { solution: solution.labelled(|route| labels.get(&route.stops()[0]).copied(), &[]), is_retimed })
    }

    fn without_labels(instance: &Instance, routes: &[StoredRoute], weight: f64) -> Result<Self> {
        let plan: Plan = routes.iter().map(|route| route.sequence.clone()).collect();
        let as_stored = |stored: &StoredRoute| {
            let route = Route::at_speeds(instance, stored.sequence.clone(), stored.speeds_kmh, stored.setting_out)?;
            route.violations(instance).is_empty().then_some(route)
        };
        let retimed = Solution::of_plan(instance, &plan, weight);
        // The evaluator knows no holds, and may refuse a route that keeps the rules only because it is held.
        let is_held = routes.iter().any(|route| !route.setting_out.holds_s.is_empty());
        if (retimed.is_ok() || (is_held && require_whole(instance, &plan).is_ok()))
            && let Some(routes) = routes.iter().map(as_stored).collect()
        {
            return Ok(Self {
                solution: Solution::from_routes(instance, routes, weight).checked()?,
                is_retimed: false,
            });
        }
        let freed = || plan.into_iter().map(Sequence::undecided).collect::<Plan>();
        Ok(Self { solution: retimed.or_else(|_| Solution::of_plan(instance, &freed(), weight))?, is_retimed: true })
    }
}

impl Solution {
    /// This plan, with the route of this index driven at `speeds_kmh`. Fails, naming the fault, if that breaks a rule.
    pub(crate) fn with_speeds(&self, index: usize, speeds_kmh: &[f64]) -> Result<Self> {
        let (instance, old) = (self.instance(), &self.routes()[index]);
        let (graph, legs) = (instance.graph(old.sequence().truck), old.speeds_kmh().len());
        if speeds_kmh.len() != legs {
            return Err(Error::input(format!(
                "route {index} has {legs} legs, but {} speeds are given",
                speeds_kmh.len()
            ))
            .remedy("give one for each of its `speeds_kmh`"));
        }
        for (leg, &kmh) in old.legs(instance).zip(speeds_kmh) {
            let arc = graph.arc(leg.from, leg.to);
            if !arc.allows_kmh(graph.truck, kmh) {
                let ([least, top], place) = (arc.allowed_kmh(graph.truck), instance.label(leg.to));
                return Err(Error::infeasible(format!("route {index} cannot drive to {place} at {kmh} km/h"))
                    .remedy(format!("the truck and the road allow {least:.2} to {top:.2} km/h")));
            }
        }
        let mut routes = self.routes().to_vec();
        routes[index] = Route::drive(instance, old.sequence().clone(), speeds_kmh, old.setting_out());
        if let Some(violation) = routes[index].violations(instance).first() {
            let (fault, place) =
                (violation.describe(instance, graph.truck), instance.label(violation.node(graph.truck)));
            return Err(Error::infeasible(format!("at these speeds, route {index} {fault}; that is at {place}")));
        }
        let labels = self.labels();
        let label_of = |route: &Route| {
            let same_route = self.routes().iter().position(|old| old.stops() == route.stops());
            same_route.map(|index| labels[index].as_str())
        };
        Self::from_routes(instance, routes, self.weight()).labelled(label_of, &[]).checked()
    }

    /// These routes on another instance. Its customers are matched by name if all names match, and else by number.
    pub(crate) fn on(&self, instance: &Instance) -> Result<Restored> {
        let by_name = Matching::new(&self.instance().nodes()[..=self.instance().size()], instance);
        let matching = if by_name.is_whole() { by_name } else { Matching::unchanged(instance) };
        let labels = self.labels();
        let lists = self.routes().iter().zip(&labels).map(|(route, label)| {
            let truck = instance.fleet().type_of_route(Some(label), route.truck());
            (truck, matching.renumbered(route.stops()))
        });
        let plan = plan_of_lists(instance, lists.collect(), self.weight())?;
        let stored = plan.into_iter().zip(self.routes()).zip(&labels).map(|((sequence, route), label)| StoredRoute {
            sequence: Sequence { break_place: route.sequence().break_place, ..sequence },
            speeds_kmh: route.speeds_kmh(),
            setting_out: route.setting_out(),
            label: Some(label),
        });
        Restored::new(instance, stored.collect(), self.weight())
    }
}
