//! The rules on what one truck takes.

use super::stated::Verdict;
use crate::model::{Instance, TruckType};

const LOAD_SLACK: f64 = 1e-6;

/// A route's customers, trip by trip. `reloads` gives the number of customers before each reload.
pub fn trips<'a>(customers: &'a [usize], reloads: &[usize]) -> Verdict<Vec<&'a [usize]>> {
    let ends = [&[0], reloads, &[customers.len()]].concat();
    if !reloads.is_empty() && !ends.is_sorted_by(|a, b| a < b) {
        return Err(format!(
            "reloads after {reloads:?} of its {} stops, which leaves a trip with none",
            customers.len()
        ));
    }
    Ok(ends.array_windows().map(|&[first, end]| &customers[first..end]).collect())
}

/// What is on board on the way to each customer of a trip, and after the last.
pub fn on_board(trip: &[usize], delivered: impl Fn(usize) -> f64, collected: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut amounts = vec![trip.iter().map(|&customer| delivered(customer)).sum()];
    for (leg, &customer) in trip.iter().enumerate() {
        amounts.push(amounts[leg] + (collected(customer) - delivered(customer)));
    }
    amounts
}

pub fn on_board_kg(instance: &Instance, trip: &[usize]) -> Vec<f64> {
    let nodes = instance.nodes();
    on_board(trip, |customer| nodes[customer].demand_kg, |customer| nodes[customer].pickup_kg)
}

fn check_trip(instance: &Instance, truck: &TruckType, trip: &[usize]) -> Verdict<()> {
    let above =
        |most: f64, amounts: Vec<f64>| amounts.into_iter().find(|&amount| amount > most * (1.0 + 2e-12) + LOAD_SLACK);
    if let Some(load_kg) = above(truck.vehicle.capacity_kg, on_board_kg(instance, trip)) {
        return Err(format!("carries {load_kg} kg, above the capacity of {} kg", truck.vehicle.capacity_kg));
    }
    for (limit, heading) in instance.fleet().limit_headings.iter().enumerate() {
        let (delivered, collected) = (&instance.loading().amounts[limit], &instance.loading().pickups[limit]);
        let amounts = on_board(trip, |customer| delivered[customer], |customer| collected[customer]);
        if let Some(amount) = above(truck.limits[limit], amounts) {
            return Err(format!("carries {amount} `{heading}`, above the limit of {}", truck.limits[limit]));
        }
    }
    Ok(())
}

pub fn check_load(instance: &Instance, truck: &TruckType, customers: &[usize], reloads: &[usize]) -> Verdict<()> {
    if reloads.len() > truck.reloads {
        return Err(format!("makes {} trips, but `reloads` is {}", reloads.len() + 1, truck.reloads));
    }
    trips(customers, reloads)?.into_iter().try_for_each(|trip| check_trip(instance, truck, trip))?;
    for &customer in customers {
        if let Some(&rival) = instance.loading().rivals(customer).iter().find(|rival| customers.contains(rival)) {
            return Err(format!(
                "has both {} and {}, which are kept apart",
                instance.label(customer),
                instance.label(rival)
            ));
        }
    }
    match customers.iter().find(|&&customer| !instance.loading().allows(truck.index, customer)) {
        Some(&customer) => {
            Err(format!("serves {}, whose `trucks` do not list `{}`", instance.label(customer), truck.name))
        }
        None => Ok(()),
    }
}
