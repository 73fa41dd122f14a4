//! A VRPLIB file's vehicles as truck types, whose costs keep the file's proportions.

use super::roster::Roster;
use super::vehicles::Group;
use crate::error::{Error, Result, culprits};
use crate::formats::scale::Scale;
use crate::model::{Settings, TRUCKS_HEADING, TableColumn, TypeSettings};

/// What the type with the greatest cost for a unit of distance is taken to burn: usual for a laden rigid truck.
const DEAREST_LITRES_PER_100KM: f64 = 30.0;

fn type_name(index: usize) -> String {
    format!("type {}", index + 1)
}

/// `names` has each node's name, by its place in the roster.
pub fn truck_types(groups: &[Group], names: &[String], scale: &Scale, notes: &mut Vec<String>) -> Vec<TypeSettings> {
    let has_costs = groups.iter().any(|group| group.vehicle.fixed_cost.or(group.vehicle.unit_cost).is_some());
    let unit_cost = |group: &Group| group.vehicle.unit_cost.unwrap_or(1.0);
    let litres_per_100km_per_cost = DEAREST_LITRES_PER_100KM / groups.iter().map(unit_cost).fold(0.0, f64::max);
    let price_per_litre = Settings::default().with_defaults().fuel_price_per_litre.expect("it has a default");
    let money_per_cost = price_per_litre * litres_per_100km_per_cost * scale.distance_m / 1e5;
    if has_costs {
        notes.push(format!(
            "the file's costs have no unit: 1 is read as {money_per_cost:.4e}, in fixed costs and in fuel alike, so that \
             the dearest type burns {DEAREST_LITRES_PER_100KM} l/100 km at {price_per_litre} a litre"
        ));
    }
    let truck_type = |(index, group): (usize, &Group)| TypeSettings {
        name: Some(type_name(index)),
        count: group.count,
        capacity_kg: group.vehicle.capacity.map(|capacity| capacity * scale.demand_kg),
        fixed_cost: group.vehicle.fixed_cost.map(|cost| cost * money_per_cost),
        litres_per_100km: has_costs.then(|| unit_cost(group) * litres_per_100km_per_cost),
        max_shift_hours: group.vehicle.max_duration.map(|duration| scale.hours(duration)),
        max_km: group.vehicle.max_distance.map(|distance| distance * scale.distance_m / 1000.0),
        reloads: group.vehicle.has_reload_depot.then(|| group.vehicle.most_reloads.unwrap_or(names.len())),
        start: group.vehicle.depot.map(|place| names[place].clone()),
        ..TypeSettings::default()
    };
    groups.iter().enumerate().map(truck_type).collect()
}

/// The types that may serve each of the nodes in `order`.
pub fn trucks_column(groups: &[Group], roster: &Roster, order: &[usize], depots: &[usize]) -> Result<TableColumn> {
    let allowed_at = |place: &usize| -> Vec<String> {
        let serves = |group: &Group| group.vehicle.allowed.as_ref().is_none_or(|allowed| allowed.contains(place));
        let types = groups.iter().enumerate().filter(|(_, group)| depots.contains(place) || serves(group));
        types.map(|(index, _)| type_name(index)).collect()
    };
    let lists: Vec<Vec<String>> = order.iter().map(allowed_at).collect();
    let barred = order.iter().zip(&lists).filter(|(_, list)| list.is_empty()).map(|(&place, _)| roster.name(place));
    let barred = culprits(barred, ", ");
    if !barred.is_empty() {
        return Err(Error::input(format!("no vehicle may serve {barred}")).remedy("list each client for some vehicle"));
    }
    let cell = |list: &Vec<String>| if list.len() == groups.len() { String::new() } else { list.join("|") };
    Ok(TableColumn::from_plain_cells(TRUCKS_HEADING, lists.iter().map(cell).collect()))
}
