//! The CO2 of each order: its share of its trip's.

use std::path::Path;

use serde::Serialize;

use super::grid::{Cell, Grid, GridColumn};
use super::handover::Handover;
use crate::error::Result;
use crate::formats::{great_circle_m, save_csv, text_cell};
use crate::model::{Leg, Position};
use crate::report::truck_day::TruckDay;

pub const SHARING_RULE: &str = "each trip's CO2 is shared among its orders by mass × direct distance from the route's \
    depot, where mass is what is delivered and collected; where that is 0 for all of them, by distance, or else by mass, \
    or else equally. This is greenfront's own rule, and no claim to meet a standard";

/// Enough that the column of a large day still sums to the plan's CO2, to the gram.
const CSV_DECIMALS: usize = 6;

#[derive(Serialize)]
pub struct OrderShare {
    customer: usize,
    name: String,
    /// The place of its route in the plan, from 1.
    truck: usize,
    label: String,
    #[serde(skip)]
    type_name: Option<String>,
    /// From 1, on a day with reloads.
    #[serde(skip_serializing_if = "Option::is_none")]
    trip: Option<usize>,
    /// What is delivered and collected.
    mass_kg: f64,
    direct_km: f64,
    tonne_km: f64,
    co2_kg: f64,
}

/// The orders that are served, in the table's order.
pub fn order_shares(plan: &Handover) -> Vec<OrderShare> {
    let drawn_km = plan.file.map_km().unwrap_or_default().0;
    let of_trip = |truck: &TruckDay, trip: usize, legs: &[Leg]| {
        let (depot, trip) = (legs[0].from, plan.has_reloading_type.then_some(trip));
        let order = |customer: usize| {
            let node = &plan.day.nodes[customer];
            let recorded_km = recorded_m(plan, depot, customer).map(|metres| metres / 1000.0);
            let direct_km = recorded_km.unwrap_or_else(|| straight_km(plan, &drawn_km, [depot, customer]));
            let mass_kg = node.demand_kg + node.pickup_kg;
            let (name, tonne_km) = (node.name.clone(), mass_kg / 1000.0 * direct_km);
            let (label, type_name) = (truck.label.clone(), truck.type_name.clone());
            OrderShare {
                customer,
                name,
                truck: truck.index + 1,
                label,
                type_name,
                trip,
                mass_kg,
                direct_km,
                tonne_km,
                co2_kg: 0.0,
            }
        };
        let mut orders: Vec<OrderShare> =
            legs.iter().filter(|leg| leg.stop().is_some()).map(|leg| order(leg.to)).collect();
        share_out(legs.iter().map(|leg| truck.leg_co2_kg(leg)).sum(), &mut orders);
        orders
    };
    let mut orders = Vec::new();
    for truck in &plan.trucks {
        orders.extend((1..).zip(truck.trips()).flat_map(|(trip, legs)| of_trip(truck, trip, legs)));
    }

    orders.sort_by_key(|order| order.customer);
    orders
}

fn share_out(co2_kg: f64, orders: &mut [OrderShare]) {
    let weights: [fn(&OrderShare) -> f64; 4] =
        [|order| order.tonne_km, |order| order.direct_km, |order| order.mass_kg, |_| 1.0];
    let mut totals = weights.into_iter().map(|weight| (weight, orders.iter().map(weight).sum::<f64>()));
    if let Some((weight, total)) = totals.find(|&(_, total)| total > 0.0) {
        orders.iter_mut().for_each(|order| order.co2_kg = co2_kg * weight(order) / total);
    }
}

fn recorded_m(plan: &Handover, depot: usize, customer: usize) -> Option<f64> {
    plan.file.instance.as_ref()?.direct_m.get(&depot)?.get(customer).copied()
}

fn straight_km(plan: &Handover, drawn_km: &[[f64; 2]], ends: [usize; 2]) -> f64 {
    let on_globe = |node: usize| match plan.day.nodes[node].position? {
        Position::Geographic { lat, lon } => Some([lon, lat]),
        Position::Planar { .. } => None,
    };
    match (ends.map(on_globe), ends.map(|node| drawn_km.get(node))) {
        ([Some(from), Some(to)], _) => great_circle_m(from, to) / 1000.0,
        (_, [Some(from), Some(to)]) => (to[0] - from[0]).hypot(to[1] - from[1]),
        _ => 0.0,
    }
}

/// What the reader must know if the front file has no direct distances.
pub fn sharing_caveat(plan: &Handover) -> Option<&'static str> {
    let is_recorded = |truck: &TruckDay| recorded_m(plan, truck.legs[0].from, truck.legs[0].to).is_some();
    (!plan.trucks.iter().all(is_recorded)).then_some(
        "this front file has no direct distances, so straight lines stand for them; \
         `greenfront solve INSTANCE --start FRONT --out NEW.json` records them",
    )
}

pub fn order_columns(plan: &Handover) -> Vec<GridColumn> {
    let orders = order_shares(plan);
    let mut grid = Grid::of(&orders);
    grid.add("customer", |order| Cell::count(order.customer));
    grid.add("name", |order| Cell::text(&order.name));
    grid.add("truck", |order| Cell::label(&order.label));
    grid.add_if_used("type", |order| Cell::text(order.type_name.as_deref().unwrap_or_default()));
    grid.add_if_used("trip", |order| order.trip.map_or(Cell::Empty, Cell::count));
    grid.add("mass_kg", |order| Cell::Number(order.mass_kg, 1));
    grid.add("direct_km", |order| Cell::Number(order.direct_km, 2));
    grid.add("tonne_km", |order| Cell::Number(order.tonne_km, 3));
    grid.add("co2_kg", |order| Cell::Number(order.co2_kg, 3));
    for (at, heading) in plan.day.own_headings().enumerate() {
        grid.add(heading, |order| Cell::text(plan.day.own_cells(order.customer)[at]));
    }
    grid.columns
}

pub fn save_order_shares(path: &Path, plan: &Handover) -> Result<()> {
    let written = |cell: &Cell| match cell {
        Cell::Empty => String::new(),
        Cell::Text(text) => text_cell(text),
        Cell::Number(value, _) | Cell::Clock(value) => {
            format!("{value:.CSV_DECIMALS$}").trim_end_matches('0').trim_end_matches('.').into()
        }
    };
    let columns = order_columns(plan);
    let headings = columns.iter().map(|(heading, _)| text_cell(heading)).collect();
    let row = |row: usize| columns.iter().map(|(_, cells)| written(&cells[row])).collect();
    save_csv(path, &std::iter::once(headings).chain((0..columns[0].1.len()).map(row)).collect::<Vec<_>>())
}
