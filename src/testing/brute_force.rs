//! The best plans of a small day, by trying every route and every way to combine them.

use std::collections::BTreeMap;

use crate::check::check_load;
use crate::model::{Instance, RELOAD, Route, Sequence, Solution, customers_in, reloads_in};
use crate::speed::{Evaluator, Weighting, weighted};

/// A set of customers, with a bit for each.
pub type CustomerSet = usize;

pub fn set_of(customers: impl IntoIterator<Item = usize>) -> CustomerSet {
    customers.into_iter().map(|customer| 1 << customer).sum()
}

pub fn served_by(solution: &Solution) -> CustomerSet {
    set_of(solution.routes().iter().flat_map(Route::customers).copied())
}

/// For each set of customers that some plan serves, the best such plan at `weight`. Only the speeds come from the code
/// under test: loads are judged by `check`, and trucks are counted here.
pub fn best_plans(instance: &Instance, weight: f64) -> BTreeMap<CustomerSet, Solution> {
    let (fleet, routes) = (instance.fleet(), best_routes(instance, weight));
    let mut best: BTreeMap<CustomerSet, (f64, Vec<&Route>)> = BTreeMap::new();
    let mut partial: Vec<(CustomerSet, CustomerSet, f64, Vec<&Route>)> = vec![(0, 0, 0.0, Vec::new())];
    while let Some((served, last_set, cost, chosen)) = partial.pop() {
        for (&(set, truck), route) in routes.range((last_set + 1, 0)..).filter(|((set, _), _)| set & served == 0) {
            let of_type = chosen.iter().filter(|other| other.sequence().truck == truck).count();
            if Some(chosen.len()) == fleet.vehicles || Some(of_type) == fleet.types[truck].count {
                continue;
            }
            let (cost, chosen) = (cost + weighted(weight, route.objectives()), [&chosen[..], &[route]].concat());
            if best.get(&(served | set)).is_none_or(|(least, _)| cost < *least) {
                best.insert(served | set, (cost, chosen.clone()));
            }
            partial.push((served | set, set, cost, chosen));
        }
    }
    let solution = |routes: Vec<&Route>| Solution::from_routes(instance, routes.into_iter().cloned().collect(), weight);
    best.into_iter().map(|(served, (_, routes))| (served, solution(routes))).collect()
}

/// The best route for each set of customers and each truck type.
fn best_routes(instance: &Instance, weight: f64) -> BTreeMap<(CustomerSet, usize), Route> {
    let (mut evaluator, weightings) = (Evaluator::default(), Weighting::by_type(instance.fleet(), weight));
    let (mut best, mut orders) = (BTreeMap::<_, Route>::new(), vec![Vec::new()]);
    while let Some(order) = orders.pop() {
        let (customers, reloads) = (Vec::from_iter(customers_in(&order)), reloads_in(&order));
        let may_reload = !order.is_empty() && instance.fleet().types.iter().any(|truck| truck.reloads > reloads.len());
        for customer in instance.customers().filter(|customer| !order.contains(customer)) {
            orders.push([&order[..], &[customer]].concat());
            orders.extend(may_reload.then(|| [&order[..], &[RELOAD, customer]].concat()));
        }
        if order.is_empty() || !instance.accepts(&customers) {
            continue;
        }
        for truck in
            instance.fleet().types.iter().filter(|truck| check_load(instance, truck, &customers, &reloads).is_ok())
        {
            let (sequence, key) = (Sequence::new(truck.index, order.clone()), (set_of(customers.clone()), truck.index));
            let Some(route) = evaluator.drive(instance, sequence, &weightings[truck.index], f64::INFINITY) else {
                continue;
            };
            let cost = |route: &Route| weighted(weight, route.objectives());
            if best.get(&key).is_none_or(|known| cost(&route) < cost(known)) {
                best.insert(key, route);
            }
        }
    }
    best
}
