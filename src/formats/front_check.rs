//! What `greenfront check` asks of a whole front file.

use std::collections::HashSet;

use super::front_file::FrontFile;
use super::plan_record::{RouteRecord, SolutionRecord};
use crate::check::{StatedPlan, StatedRoute, check_plan};
use crate::error::{Error, Result};
use crate::model::{Instance, name_key};

/// Fails with the first fault: a plan that is infeasible or mispriced, or dominated on a Pareto front.
pub fn check_front(instance: &Instance, front: &FrontFile) -> Result<()> {
    let unserved: Vec<usize> = front.unserved.iter().map(|order| order.customer).collect();
    if !unserved.is_empty() && !instance.fleet().lists_unserved {
        return Err(Error::input("the front leaves orders out, but the settings do not say `unserved: list`"));
    }
    let fault = |index: usize, what: String| Error::input(format!("solution {index}: {what}"));
    for (index, solution) in front.solutions.iter().enumerate() {
        check_labels(instance, solution).map_err(|what| fault(index, what))?;
        check_plan(instance, &stated_plan(instance, solution), &unserved).map_err(|what| fault(index, what))?;
    }
    if front.dominance() == Some("pareto") {
        let mut points: Vec<_> = front.points().into_iter().zip(0..).collect();
        points.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
        // Where an objective is a sum of stated costs, it may round otherwise here than in the search.
        let slack = if front.version == 1 { 0.0 } else { 1e-12 };
        let is_beaten = |[better, worse]: &&[([f64; 2], usize); 2]| {
            worse.0 == better.0 || worse.0[1] >= better.0[1] * (1.0 + slack)
        };
        if let Some([better, worse]) = points.array_windows().find(is_beaten) {
            return Err(fault(worse.1, format!("it is weakly dominated by solution {}", better.1)));
        }
    }
    Ok(())
}

/// No vehicle drives two routes, and each route is driven by one of its type.
fn check_labels(instance: &Instance, solution: &SolutionRecord) -> std::result::Result<(), String> {
    let (fleet, mut seen) = (instance.fleet(), HashSet::new());
    for (route, label) in solution.routes.iter().filter_map(|route| Some((route, route.label.as_ref()?))) {
        let Some(truck) = fleet.type_of_vehicle(label).map(|index| &fleet.types[index]) else { continue };
        if !seen.insert(name_key(label)) {
            return Err(format!("the vehicle `{label}` drives two routes"));
        }
        if let Some(name) = route.truck.as_ref().filter(|name| name_key(name) != name_key(&truck.name)) {
            return Err(format!("the vehicle `{label}` is of the type `{}`, not `{name}`", truck.name));
        }
    }
    Ok(())
}

fn stated_plan<'a>(instance: &Instance, solution: &'a SolutionRecord) -> StatedPlan<'a> {
    let SolutionRecord { fuel_cost, driver_cost, fixed_cost, distance_cost, lateness_cost, total_cost, co2_kg, .. } =
        *solution;
    let routes = solution.routes.iter().map(|route| stated_route(instance, route)).collect();
    StatedPlan { routes, fuel_cost, driver_cost, fixed_cost, distance_cost, lateness_cost, total_cost, co2_kg }
}

fn stated_route<'a>(instance: &Instance, route: &'a RouteRecord) -> StatedRoute<'a> {
    StatedRoute {
        type_index: route.label.as_ref().and_then(|label| instance.fleet().type_of_vehicle(label)),
        holds_s: &route.not_before_s,
        truck: route.truck.as_deref(),
        customers: &route.customers,
        reloads: route.reloads.clone(),
        speeds_kmh: &route.speeds_kmh,
        departure_s: route.departure_s,
        rest: route.rest.map(|rest| (rest.stop, rest.before_service)),
        legs_m: &route.legs_m,
    }
}
