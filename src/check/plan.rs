//! The rules on a plan as a whole, and its costs.

use super::load::check_load;
use super::route::{Driven, drive};
use super::stated::{StatedPlan, StatedRoute, Verdict, require_close};
use crate::model::{Instance, TruckType};

/// A route's length of shift is a difference of clock times, which round by this much however short it is.
const CLOCK_ROUNDING_S: f64 = 1e-6;

/// A plan may count a customer as on time who is late by this much.
const LATENESS_ROUNDING_S: f64 = 2e-5;

/// Fails with the first fault of a plan that leaves out the `unserved`.
pub fn check_plan(instance: &Instance, plan: &StatedPlan, unserved: &[usize]) -> Verdict<()> {
    check_visits(instance, plan, unserved)?;
    let fleet = instance.fleet();
    let mut used = vec![0; fleet.types.len()];
    let [mut fuel_cost, mut driver_cost, mut fixed_cost, mut distance_cost, mut co2_kg, mut wage_slack] = [0.0; 6];
    let [mut lateness_cost, mut lateness_slack] = [0.0; 2];
    for (index, route) in plan.routes.iter().enumerate() {
        let at_fault = |what: String| format!("route {index} {what}");
        let truck = type_of(instance, route).map_err(at_fault)?;
        check_load(instance, truck, route.customers, &route.reloads).map_err(at_fault)?;
        let Driven { energy, seconds, km, late_s } = drive(instance, truck, route).map_err(at_fault)?;
        fuel_cost += energy * truck.price_per_energy;
        co2_kg += energy * truck.co2_kg_per_energy;
        lateness_cost += late_s * truck.cost_per_late_s;
        lateness_slack += LATENESS_ROUNDING_S * route.customers.len() as f64 * truck.cost_per_late_s;
        distance_cost += km * truck.cost_per_km;
        let pay = &truck.pay;
        let paid_s = seconds.max(if route.customers.is_empty() { 0.0 } else { pay.min_paid_s });
        driver_cost +=
            (paid_s + pay.overtime_premium * (seconds - pay.overtime_from_s).max(0.0)) / 3600.0 * truck.wage_per_hour;
        wage_slack += CLOCK_ROUNDING_S / 3600.0 * truck.wage_per_hour * (1.0 + pay.overtime_premium);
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
    require_close("lateness_cost", Some(plan.lateness_cost), lateness_cost, lateness_slack)?;
    let total_cost = fuel_cost + driver_cost + fixed_cost + distance_cost + lateness_cost;
    require_close("total_cost", plan.total_cost, total_cost, wage_slack + lateness_slack)?;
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
        _ if let Some(index) = route.type_index => Ok(&fleet.types[index]),
        Some(name) if fleet.is_listed() => {
            fleet.type_named(name).map(|index| &fleet.types[index]).map_err(|error| format!("has an {}", error.cause()))
        }
        _ if fleet.types.len() == 1 => Ok(&fleet.types[0]),
        _ => Err("does not say which `truck` drives it".into()),
    }
}
