//! A truck's day as its driver reads it: a row for each place, from the depot on.

use super::grid::{Cell, Grid, GridColumn};
use super::handover::Handover;
use crate::model::{Leg, MAX_MAGNITUDE};
use crate::report::truck_day::TruckDay;

#[derive(Default)]
pub struct Stop<'a> {
    /// From 1; none at a depot.
    pub number: Option<usize>,
    /// Among the day's nodes.
    pub node: usize,
    pub name: &'a str,
    /// A cell for each of the table's own columns.
    pub own_cells: Vec<&'a str>,
    /// When unloading may start, at the earliest and at the latest.
    pub window_s: [Option<f64>; 2],
    /// Of the drive to this place.
    pub distance_km: Option<f64>,
    pub keep_to_kmh: Option<f64>,
    pub arrive_s: Option<f64>,
    pub unload_s: Option<f64>,
    pub break_s: Option<[f64; 2]>,
    pub leave_s: Option<f64>,
    pub deliver_kg: Option<f64>,
}

pub fn stops<'a>(plan: &'a Handover, truck: &TruckDay) -> Vec<Stop<'a>> {
    let day = &plan.day;
    let place =
        |node: usize| Stop { node, name: &day.nodes[node].name, own_cells: day.own_cells(node), ..Stop::default() };
    let end_of = |(leg, number): (&Leg, usize)| {
        let arrival = Stop {
            distance_km: Some(leg.metres / 1000.0),
            keep_to_kmh: truck.speed_to_keep_kmh(leg),
            arrive_s: Some(leg.arrive_s),
            ..place(leg.to)
        };
        if day.is_depot(leg.to) {
            return arrival;
        }
        let order = &day.nodes[leg.to];
        let has_end = order.due_s < MAX_MAGNITUDE;
        Stop {
            number: Some(number),
            window_s: [(has_end || order.ready_s > 0.0).then_some(order.ready_s), has_end.then_some(order.due_s)],
            unload_s: Some(leg.start_s),
            break_s: leg.break_s,
            leave_s: Some(leg.leave_s),
            deliver_kg: Some(order.demand_kg),
            ..arrival
        }
    };
    let start = Stop { leave_s: Some(truck.legs[0].depart_s), ..place(truck.legs[0].from) };
    std::iter::once(start).chain(truck.legs.iter().zip(1..).map(end_of)).collect()
}

/// Each row names its truck, so that the sheets can be pasted together and costed again.
pub fn stop_columns(plan: &Handover, number: usize, truck: &TruckDay) -> Vec<GridColumn> {
    let stops = stops(plan, truck);
    let mut grid = Grid::of(&stops);
    grid.add("Truck", |_| Cell::count(number));
    grid.add_if_used("Type", |_| Cell::text(truck.type_name.as_deref().unwrap_or_default()));
    grid.add("No.", |stop| stop.number.map_or(Cell::Empty, Cell::count));
    grid.add("Stop", |stop| Cell::text(stop.name));
    if plan.has_namesakes {
        grid.add("Customer", |stop| Cell::count(plan.day.customer_number(stop.node)));
    }
    grid.add("Drive km", |stop| Cell::number(stop.distance_km, 1));
    grid.add("Keep to km/h", |stop| Cell::number(stop.keep_to_kmh, 0));
    grid.add("Window from", |stop| Cell::clock(stop.window_s[0]));
    grid.add("Window until", |stop| Cell::clock(stop.window_s[1]));
    grid.add("Arrive", |stop| Cell::clock(stop.arrive_s));
    grid.add("Unload", |stop| Cell::clock(stop.unload_s));
    if plan.day.has_break {
        grid.add("Break from", |stop| Cell::clock(stop.break_s.map(|[from_s, _]| from_s)));
        grid.add("Break until", |stop| Cell::clock(stop.break_s.map(|[_, until_s]| until_s)));
    }
    grid.add("Leave", |stop| Cell::clock(stop.leave_s));
    grid.add("Deliver kg", |stop| Cell::number(stop.deliver_kg, plan.mass_decimals()));
    for (at, heading) in plan.day.own_headings().enumerate() {
        grid.add(heading, |stop| Cell::text(stop.own_cells[at]));
    }
    grid.columns
}
