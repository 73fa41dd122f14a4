//! Why customers are on no route: which rule binds.

use super::reach::{Reach, serves_alone, with_advice_to_list};
use crate::error::{Error, culprits};
use crate::model::rules::TruckCounts;
use crate::model::{Feature, Instance, Sequence, Solution, TruckType};
use crate::speed::{Evaluator, route_of, unvisited, why_not};

/// A total may pass the capacity by this share, which is rounding.
const CAPACITY_SLACK: f64 = 1e-9;

/// Says which rule binds, and which customers were left over in the best attempt.
pub fn no_plan_found(instance: &Instance, best_attempt: &[Sequence]) -> Error {
    if let Err(fault) = instance.require_sound_rules() {
        return fault;
    }
    let left_over = unvisited(instance, best_attempt).expect("the search visits no customer twice");
    let (rule, remedy) = shortage(instance).unwrap_or_else(|| likely_rule(instance, best_attempt, &left_over));
    let names = culprits(left_over.iter().map(|&customer| instance.label(customer)), ", ");
    Error::infeasible(format!("no feasible plan was found: {rule}. Left over: {names}")).remedy(with_advice_to_list(
        instance,
        remedy,
        left_over.len(),
    ))
}

/// The customers that a solution leaves out, each with the reason.
pub fn unserved_with_reasons(solution: &Solution) -> Vec<(usize, String)> {
    if !solution.given_reasons().is_empty() {
        return solution.given_reasons().to_vec();
    }
    let (instance, plan) = (solution.instance(), solution.plan());
    let reason =
        |customer| format!("it fits on no route of the plan, and {}", why_not_alone(instance, &plan, customer));
    with_reasons(instance, solution.unserved(), reason)
}

/// Each of the `unserved`, which are in order, with the reason why no plan can serve it, or else with its `other_reason`.
pub fn with_reasons(
    instance: &Instance,
    unserved: Vec<usize>,
    other_reason: impl Fn(usize) -> String,
) -> Vec<(usize, String)> {
    let mut obstacles = Reach::survey(instance, unserved.iter().copied()).obstacles.into_iter().peekable();
    let explain = |customer: usize| match obstacles.next_if(|obstacle| obstacle.customer == customer) {
        Some(obstacle) => (customer, format!("it {}", obstacle.reason)),
        None => (customer, other_reason(customer)),
    };
    unserved.into_iter().map(explain).collect()
}

/// A proof that the trucks cannot carry the day's orders, with its remedy.
pub fn shortage(instance: &Instance) -> Option<(String, String)> {
    let (fleet, demand_kg) = (instance.fleet(), instance.total_demand_kg());
    let mass = |kg: f64| instance.typed_units().mass(kg.round());
    let (needed, capacity_kg) = (fleet.trucks_for(demand_kg), fleet.total_capacity(|truck| truck.vehicle.capacity_kg));
    let or_reloads = if instance.has(Feature::Reloads) { ", or allow more `reloads`" } else { "" };
    if let Some(vehicles) = fleet.vehicles.filter(|&vehicles| vehicles < needed) {
        let (demand, capacity) = (mass(demand_kg), instance.typed_units().mass(fleet.capacity_kg()));
        let rule = format!("`vehicles` is {vehicles}, but {demand} at a capacity of {capacity} needs {needed} trucks");
        return Some((rule, format!("set `vehicles` to {needed} or more{or_reloads}")));
    }
    let more_trucks = || {
        format!("raise a type's `count`{}{or_reloads}", if fleet.vehicles.is_some() { " or `vehicles`" } else { "" })
    };
    if demand_kg > capacity_kg * (1.0 + CAPACITY_SLACK) {
        let rule =
            format!("the orders weigh {}, but the trucks' capacity is {} in all", mass(demand_kg), mass(capacity_kg));
        return Some((rule, more_trucks()));
    }
    let pickup_kg: f64 = instance.places().iter().map(|site| site.pickup_kg).sum();
    if pickup_kg > capacity_kg * (1.0 + CAPACITY_SLACK) {
        let rule =
            format!("the pickups weigh {}, but the trucks' capacity is {} in all", mass(pickup_kg), mass(capacity_kg));
        return Some((rule, more_trucks()));
    }
    fleet.limit_headings.iter().enumerate().find_map(|(limit, heading)| {
        let amount: f64 = instance.loading().amounts[limit].iter().sum();
        let most = fleet.total_capacity(|truck| truck.limits[limit]);
        let rule = format!("the orders have {amount} `{heading}`, but the trucks' `limits` take {most} in all");
        (amount > most * (1.0 + CAPACITY_SLACK)).then(|| (rule, more_trucks()))
    })
}

/// The setting `vehicles`, if `plan` uses all that it allows.
fn binding_vehicles(instance: &Instance, plan: &[Sequence]) -> Option<usize> {
    let (fleet, trucks) = (instance.fleet(), plan.iter().map(|sequence| sequence.truck));
    fleet.vehicles.filter(|&vehicles| vehicles == fleet.max_routes() && TruckCounts::new(fleet, trucks).is_full())
}

fn likely_rule(instance: &Instance, plan: &[Sequence], left_over: &[usize]) -> (String, String) {
    let fleet = instance.fleet();
    if fleet.is_listed()
        || fleet.break_rule.is_some()
        || instance.has(Feature::OwnRules)
        || instance.features().has_extra_rules
        || instance.has_round_rules()
    {
        let (first, mut evaluator) = (left_over[0], Evaluator::default());
        let could_go_alone = fleet.types.iter().any(|truck| serves_alone(instance, truck, first, &mut evaluator));
        let remedy =
            if could_go_alone { "ease that rule, add trucks, or allow more time to search" } else { "ease that rule" };
        let why = why_not_alone(instance, plan, first);
        return (format!("{} fits on no route, and {why}", instance.label(first)), remedy.into());
    }
    let (rule, remedy) = match (binding_vehicles(instance, plan), instance.truck(0).max_shift_hours) {
        (Some(vehicles), Some(hours)) => (
            format!("all trucks are in use (`vehicles` is {vehicles}), and `max_shift_hours` ({hours}) limits each"),
            "raise `vehicles` or `max_shift_hours`, or allow more time to search",
        ),
        (Some(vehicles), None) => (
            format!(
                "all trucks are in use (`vehicles` is {vehicles}), and their capacity and the time windows admit no more"
            ),
            "raise `vehicles`, widen the windows, or allow more time to search",
        ),
        (None, Some(hours)) => (
            format!("no route serves everyone within the time windows and `max_shift_hours` ({hours})"),
            "raise `max_shift_hours`, or widen the windows",
        ),
        (None, None) => (
            "some time windows can only be met by way of other customers, and no such routes fit".to_owned(),
            "widen the windows of those left over",
        ),
    };
    (rule, remedy.into())
}

/// Why no further truck can serve the customer by itself.
fn why_not_alone(instance: &Instance, plan: &[Sequence], customer: usize) -> String {
    let (fleet, mut evaluator) = (instance.fleet(), Evaluator::default());
    let mut serves_alone = |truck: &TruckType| {
        route_of(instance, &mut evaluator, &Sequence::new(truck.index, vec![customer]), 0.0).is_ok()
    };
    if let Some(vehicles) = binding_vehicles(instance, plan).filter(|_| fleet.types.iter().any(&mut serves_alone)) {
        return format!("all trucks are in use (`vehicles` is {vehicles})");
    }
    let reason = |truck: &TruckType| {
        let (alone, name) = (Sequence::new(truck.index, vec![customer]), &truck.name);
        match truck.count.filter(|_| serves_alone(truck)) {
            Some(0) => format!("`{name}` has a `count` of 0"),
            Some(count) => format!("every `{name}` is in use (its `count` is {count})"),
            None if fleet.is_listed() => format!("a `{name}` for it alone {}", why_not(instance, &alone)),
            None => format!("a truck for it alone {}", why_not(instance, &alone)),
        }
    };
    culprits(fleet.types.iter().map(reason), "; ")
}
