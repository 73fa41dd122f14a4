//! A truck's day as its driver reads it: a row for each place, from the depot on.

use super::grid::{Cell, Grid, GridColumn};
use super::handover::Handover;
use crate::formats::contact::AddressColumns;
use crate::model::{Leg, LegEnd, MAX_MAGNITUDE, clock_nearest_minute};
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
    /// This is empty if those columns hold none.
    pub address: String,
    /// Its faults, and whether it is new on this truck.
    pub remarks: Vec<String>,
    /// When unloading may start, at the earliest and at the latest, in the window that the plan uses.
    pub window_s: [Option<f64>; 2],
    pub other_windows_s: Vec<[f64; 2]>,
    /// Of the drive to this place.
    pub distance_km: Option<f64>,
    pub keep_to_kmh: Option<f64>,
    pub arrive_s: Option<f64>,
    pub unload_s: Option<f64>,
    pub late_min: Option<f64>,
    pub break_s: Option<[f64; 2]>,
    pub leave_s: Option<f64>,
    pub deliver_kg: Option<f64>,
    pub collect_kg: Option<f64>,
    /// Where a truck that makes several trips starts one: its number from 1, and its load.
    pub trip: Option<(usize, f64)>,
}

impl Stop<'_> {
    /// `13:00–14:00, from 16:00`.
    pub fn other_windows(&self) -> String {
        let words =
            |&[ready_s, due_s]: &[f64; 2]| window_words(ready_s, Some(due_s).filter(|&due_s| due_s < MAX_MAGNITUDE));
        self.other_windows_s.iter().map(words).collect::<Vec<_>>().join(", ")
    }
}

pub fn window_words(ready_s: f64, due_s: Option<f64>) -> String {
    let from = clock_nearest_minute(ready_s);
    due_s.map_or_else(|| format!("from {from}"), |due_s| format!("{from}–{}", clock_nearest_minute(due_s)))
}

pub fn stops<'a>(plan: &'a Handover, truck: &TruckDay) -> Vec<Stop<'a>> {
    let day = &plan.day;
    let address_columns = AddressColumns::among(day.own_headings());
    let place = |node: usize| {
        let own_cells = day.own_cells(node);
        let address = address_columns.address(|column| own_cells[column]);
        Stop { node, name: &day.nodes[node].name, own_cells, address, ..Stop::default() }
    };
    let end_of = |leg: &Leg| {
        let arrival = Stop {
            distance_km: Some(leg.metres / 1000.0),
            keep_to_kmh: truck.speed_to_keep_kmh(leg),
            arrive_s: Some(leg.arrive_s),
            ..place(leg.to)
        };
        let (stop, window) = match leg.end {
            LegEnd::Customer { stop, window } => (stop, window),
            LegEnd::Reload => return Stop { leave_s: Some(leg.leave_s), ..arrival },
            LegEnd::Return => return arrival,
        };
        let order = &day.nodes[leg.to];
        let mut other_windows_s: Vec<[f64; 2]> = order.windows_s(0.0).collect();
        let [ready_s, due_s] = other_windows_s.remove(window);
        let has_end = due_s < MAX_MAGNITUDE;
        Stop {
            number: Some(stop),
            remarks: plan.remarks_at(truck, leg.to),
            window_s: [(has_end || ready_s > 0.0).then_some(ready_s), has_end.then_some(due_s)],
            other_windows_s,
            collect_kg: Some(order.pickup_kg).filter(|&kg| kg > 0.0),
            unload_s: Some(leg.start_s),
            late_min: Some(truck.late_min(leg)).filter(|&minutes| minutes > 0.0),
            break_s: leg.break_s,
            leave_s: Some(leg.leave_s),
            deliver_kg: Some(order.demand_kg),
            ..arrival
        }
    };
    let start = Stop { leave_s: Some(truck.legs[0].depart_s), ..place(truck.legs[0].from) };
    let mut stops: Vec<Stop> = std::iter::once(start).chain(truck.legs.iter().map(end_of)).collect();
    if truck.trips().count() > 1 {
        let starts = stops.iter_mut().filter(|stop| stop.number.is_none());
        starts.zip(truck.trips()).zip(1..).for_each(|((start, legs), trip)| start.trip = Some((trip, legs[0].load_kg)));
    }
    stops
}

/// Each row names its truck, and every sheet has the same columns up to the note, so that rows can be pasted between them.
pub fn stop_columns(plan: &Handover, truck: &TruckDay) -> Vec<GridColumn> {
    let mut stops = stops(plan, truck);
    let load = (!plan.amounts_of(truck).is_empty()).then(|| format!("The day's load: {}.", plan.load_of(truck)));
    stops[0].remarks =
        [plan.warnings_of(truck), plan.plan_warnings(), plan.news_for(truck), Vec::from_iter(load)].concat();
    let (headings, address_columns) = (
        Vec::from_iter(plan.day.own_headings()),
        Vec::from_iter(AddressColumns::among(plan.day.own_headings()).indices()),
    );
    let mut grid = Grid::of(&stops);
    grid.add("Truck", |_| Cell::label(&truck.label));
    grid.add_if_used("Type", |_| Cell::text(truck.type_name.as_deref().unwrap_or_default()));
    grid.add("No.", |stop| stop.number.map_or(Cell::Empty, Cell::count));
    grid.add("Stop", |stop| Cell::text(stop.name));
    for &at in &address_columns {
        grid.add(headings[at], |stop| Cell::text(stop.own_cells[at]));
    }
    if plan.has_namesakes {
        grid.add("Customer", |stop| Cell::count(plan.day.customer_number(stop.node)));
    }
    grid.add("Drive km", |stop| Cell::number(stop.distance_km, 1));
    grid.add("Keep to km/h", |stop| Cell::number(stop.keep_to_kmh, 0));
    grid.add("Window from", |stop| Cell::clock(stop.window_s[0]));
    grid.add("Window until", |stop| Cell::clock(stop.window_s[1]));
    grid.add("Arrive", |stop| Cell::clock(stop.arrive_s));
    grid.add("Unload", |stop| Cell::clock(stop.unload_s));
    if plan.has_soft_windows {
        grid.add("Late min", |stop| Cell::number(stop.late_min, 1));
    }
    if plan.day.has_break {
        grid.add("Break from", |stop| Cell::clock(stop.break_s.map(|[from_s, _]| from_s)));
        grid.add("Break until", |stop| Cell::clock(stop.break_s.map(|[_, until_s]| until_s)));
    }
    grid.add("Leave", |stop| Cell::clock(stop.leave_s));
    grid.add("Deliver kg", |stop| Cell::number(stop.deliver_kg, plan.mass_decimals()));
    if plan.day.has_pickups() {
        grid.add("Collect kg", |stop| Cell::number(stop.collect_kg, plan.mass_decimals()));
    }
    if plan.file.solutions[plan.plan].routes.iter().any(|route| !route.reloads.is_empty()) {
        grid.add("Trip", |stop| stop.trip.map_or(Cell::Empty, |(trip, _)| Cell::count(trip)));
        grid.add("Load kg", |stop| Cell::number(stop.trip.map(|(_, kg)| kg), plan.mass_decimals()));
    }
    if plan.day.nodes.iter().any(|node| !node.further_windows_s.is_empty()) {
        grid.add("Also open", |stop| Cell::text(&stop.other_windows()));
    }
    for at in (0..headings.len()).filter(|at| !address_columns.contains(at)) {
        grid.add(headings[at], |stop| Cell::text(stop.own_cells[at]));
    }
    grid.add_if_used("Note", |stop| Cell::text(&stop.remarks.join(" ")));
    grid.add("Signature", |_| Cell::Empty);
    grid.columns
}
