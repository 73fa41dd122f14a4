//! The truck types of routes that name none.

use super::driving::flat_out;
use super::faults;
use super::listed_route::ListedRoute;
use crate::error::culprits;
use crate::model::rules::TruckCounts;
use crate::model::{Fleet, Instance, TruckType, label_stem, suitable_label, truck_called};
use crate::remarks::Remarks;
use crate::speed::assign_next;

/// Each route's type. Those that name none get, within the counts, types that keep to their depots, then have the
/// fewest faults, then cost least.
pub fn choose(instance: &Instance, routes: &[ListedRoute], remarks: &mut Remarks) -> Vec<usize> {
    let Remarks { notes, warnings } = remarks;
    let types = &instance.fleet().types;
    let mut chosen: Vec<usize> = routes.iter().map(|route| route.truck.unwrap_or(0)).collect();
    let free: Vec<usize> = (0..routes.len()).filter(|&at| routes[at].truck.is_none()).collect();
    if types.len() > 1 && !free.is_empty() {
        let mut counts = TruckCounts::new(instance.fleet(), routes.iter().filter_map(|route| route.truck));
        let (burdens, mut assigned) = (burdens(instance, free.iter().map(|&at| &routes[at])), Vec::new());
        while assigned.len() < free.len() && assign_next(&burdens[..=assigned.len()], &mut assigned, &mut counts) {}
        for (rank, (&at, by_type)) in free.iter().zip(&burdens).enumerate() {
            // With no truck left, a route gets the type that suits it best.
            let best = || (0..types.len()).min_by(|&a, &b| by_type[a].total_cmp(&by_type[b])).unwrap_or(0);
            chosen[at] = assigned.get(rank).copied().unwrap_or_else(best);
        }
        let told =
            free.iter().map(|&at| format!("{} as `{}`", truck_called(&routes[at].label), types[chosen[at]].name));
        let remark = format!("the plan gives no `type`, so it is costed with {}", culprits(told, ", "));
        // A truck that has a name is a particular one, and the guess may hide its faults.
        let has_names = free.iter().any(|&at| !label_stem(&routes[at].label).is_empty());
        if has_names { warnings.push(remark) } else { notes.push(remark) }
    }
    for (route, truck) in routes.iter().zip(&chosen).map(|(route, &truck)| (route, &types[truck])) {
        if is_unknown_vehicle(instance.fleet(), truck.index, route, routes) {
            let (label, name) = (&route.label, &truck.name);
            warnings.push(format!("the fleet has no vehicle `{label}`, so its route is given to another `{name}`"));
        }
        if !has_depots(truck, route) {
            let (who, name) = (truck_called(&route.label), &truck.name);
            notes.push(format!("{who} is costed with the depots of the type `{name}`, not those in its rows"));
        }
    }
    chosen
}

/// Whether a plan goes by vehicles' names, and this route of it has one that its type lacks. A plan may also go by
/// numbers, drivers or routes.
pub fn is_unknown_vehicle(fleet: &Fleet, truck: usize, route: &ListedRoute, plan: &[ListedRoute]) -> bool {
    let (stem, vehicles) = (label_stem(&route.label), &fleet.types[truck].vehicles);
    let goes_by_vehicles = route.times.is_exact
        || plan.iter().any(|other| fleet.type_of_vehicle(&other.label).is_some())
        || vehicles.iter().any(|vehicle| label_stem(&vehicle.name) == stem);
    let is_name = !stem.is_empty() && fleet.type_named(stem).is_err();
    is_name && goes_by_vehicles && !vehicles.is_empty() && suitable_label(fleet, truck, &route.label).is_none()
}

fn has_depots(truck: &TruckType, route: &ListedRoute) -> bool {
    route.depots.into_iter().zip([truck.start, truck.end]).all(|(listed, own)| listed.is_none_or(|depot| depot == own))
}

/// By route and type: the cost, with a price on each fault that outweighs all costs.
fn burdens<'a>(instance: &Instance, routes: impl Iterator<Item = &'a ListedRoute>) -> Vec<Vec<f64>> {
    /// As many faults as a wrong depot counts for.
    const WRONG_DEPOT: usize = 1000;
    let judge = |listed: &ListedRoute, truck: &TruckType| {
        let route = flat_out(instance, truck.index, &listed.stops);
        let faults = faults::of_route(instance, &route, (0, ""), &mut Vec::new()).len();
        (faults + if has_depots(truck, listed) { 0 } else { WRONG_DEPOT }, route.total_cost())
    };
    let judged: Vec<Vec<(usize, f64)>> =
        routes.map(|route| instance.fleet().types.iter().map(|truck| judge(route, truck)).collect()).collect();
    let fault_price = 1.0 + judged.iter().flatten().map(|(_, cost)| cost).sum::<f64>();
    let burden = |&(faults, cost): &(usize, f64)| faults as f64 * fault_price + cost;
    judged.iter().map(|by_type| by_type.iter().map(burden).collect()).collect()
}
