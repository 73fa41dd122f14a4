//! The rules on a plan as a whole, and its costs.

use super::load::check_load;
use super::route::{Driven, drive};
use super::stated::{StatedPlan, StatedRoute, Verdict, require_close};
use crate::model::{Instance, TruckType};

/// A route's length of shift is a difference of clock times, which round by this much however short it is.
const CLOCK_ROUNDING_S: f64 = 1e-6;

/// Fails with the first fault of a plan that leaves out the `unserved`.
pub fn check_plan(instance: &Instance, plan: &StatedPlan, unserved: &[usize]) -> Verdict<()> {
    check_visits(instance, plan, unserved)?;
    let fleet = instance.fleet();
    let mut used = vec![0; fleet.types.len()];
    let [mut fuel_cost, mut driver_cost, mut fixed_cost, mut distance_cost, mut co2_kg, mut wage_slack] = [0.0; 6];
    for (index, route) in plan.routes.iter().enumerate() {
        let at_fault = |what: String| format!("route {index} {what}");
        let truck = type_of(instance, route).map_err(at_fault)?;
        check_load(instance, truck, route.customers, &route.reloads).map_err(at_fault)?;
        let Driven { energy, seconds, km } = drive(instance, truck, route).map_err(at_fault)?;
        fuel_cost += energy * truck.price_per_energy;
        co2_kg += energy * truck.co2_kg_per_energy;
        driver_cost += seconds / 3600.0 * truck.wage_per_hour;
        distance_cost += km * truck.cost_per_km;
        wage_slack += CLOCK_ROUNDING_S / 3600.0 * truck.wage_per_hour;
        if !route.customers.is_empty() {
            fixed_cost += truck.fixed_cost;
            used[truck.index] += 1;
        }
    }
    let trucks: usize = used.iter().sum();
    if let Some(vehicles) = fleet.vehicles.filter(|&vehicles| trucks > vehicles) {
        return Err(format!("it has {trucks} routes, but `vehicles` is {vehicles}"));
    }
    for (truck, routes) in fleet.types.iter().zip(used) {
        if let Some(count) = truck.count.filter(|&count| routes > count) {
            return Err(format!("it has {routes} routes of type `{}`, but its `count` is {count}", truck.name));
        }
    }
    require_close("fuel_cost", Some(plan.fuel_cost), fuel_cost, 0.0)?;
    require_close("driver_cost", Some(plan.driver_cost), driver_cost, wage_slack)?;
    require_close("fixed_cost", Some(plan.fixed_cost), fixed_cost, 0.0)?;
    require_close("distance_cost", Some(plan.distance_cost), distance_cost, 0.0)?;
    require_close("total_cost", plan.total_cost, fuel_cost + driver_cost + fixed_cost + distance_cost, wage_slack)?;
    require_close("co2_kg", plan.co2_kg, co2_kg, 0.0)
}

fn check_visits(instance: &Instance, plan: &StatedPlan, unserved: &[usize]) -> Verdict<()> {
    let mut visits = vec![0; instance.size() + 1];
    let stops = || plan.routes.iter().flat_map(|route| route.customers);
    if let Some(customer) = stops().chain(unserved).find(|customer| !(1..visits.len()).contains(customer)) {
        return Err(format!("there is no customer {customer}; they run from 1 to {}", instance.size()));
    }
    stops().for_each(|&customer| visits[customer] += 1);
    for &customer in unserved {
        if std::mem::replace(&mut visits[customer], 1) > 0 {
            return Err(format!("{} is visited, but listed as unserved", instance.label(customer)));
        }
    }
    match (1..visits.len()).find(|&customer| visits[customer] != 1) {
        Some(customer) => Err(format!("{} is visited {} times, not once", instance.label(customer), visits[customer])),
        None => Ok(()),
    }
}

fn type_of<'a>(instance: &'a Instance, route: &StatedRoute) -> Verdict<&'a TruckType> {
    let fleet = instance.fleet();
    match route.truck {
        Some(name) if fleet.is_listed() => {
            fleet.type_named(name).map(|index| &fleet.types[index]).map_err(|error| format!("has an {}", error.cause()))
        }
        _ if fleet.types.len() == 1 => Ok(&fleet.types[0]),
        _ => Err("does not say which `truck` drives it".into()),
    }
}
