//! A front as a spreadsheet, and as the two columns that indicator tools read.

use std::io::Write;

use super::csv_output::{text_cell, write_rows};
use super::{FrontFile, RouteRecord, criteria_columns};
use crate::model::{ObjectivePair, OtherCosts};

const HEADINGS: [&str; 8] = ["fuel_cost", "driver_cost", "total_cost", "co2_kg", "hours", "trucks", "weight", "routes"];
/// They follow where the day has a fleet, other objectives, orders that are not served, or named criteria.
const FLEET_HEADINGS: [&str; 4] = ["fixed_cost", "objectives", "types", "unserved"];

/// These follow those where the kilometres or lateness cost anything.
const FURTHER_HEADINGS: [&str; 2] = ["distance_cost", "lateness_cost"];

/// A row a solution. A reload is a 0 among a route's customers.
pub fn write_csv(front: &FrontFile, out: &mut dyn Write) -> std::io::Result<()> {
    let (objectives, has_fleet) = (front.objectives(), front.settings.as_ref().is_some_and(|own| own.fleet.is_some()));
    let other_costs =
        OtherCosts::of(front.solutions.iter().map(|plan| [plan.fixed_cost, plan.distance_cost + plan.lateness_cost]));
    let is_plain = !has_fleet
        && other_costs == OtherCosts::Wages
        && objectives == ObjectivePair::FuelAndWages
        && front.unserved.is_empty();
    let width = HEADINGS.len() + if is_plain && front.criteria.is_empty() { 0 } else { FLEET_HEADINGS.len() };
    let width = width + if other_costs == OtherCosts::AllButFuel { FURTHER_HEADINGS.len() } else { 0 };
    let unserved = front.unserved.iter().map(|order| order.customer.to_string()).collect::<Vec<_>>().join(" ");
    let mut rows = vec![
        HEADINGS.into_iter().chain(FLEET_HEADINGS).chain(FURTHER_HEADINGS).take(width).map(String::from).collect(),
    ];
    for solution in &front.solutions {
        let optional = |value: Option<f64>| value.map(|value| value.to_string()).unwrap_or_default();
        let seconds: Option<f64> = solution.routes.iter().map(|route| route.duration_s).sum();
        let stops = |route: &RouteRecord| route.stops().iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
        let types: Vec<&str> = solution.routes.iter().filter_map(|route| route.truck.as_deref()).collect();
        let cells = [
            solution.fuel_cost.to_string(),
            solution.driver_cost.to_string(),
            solution.total_cost().to_string(),
            optional(solution.co2_kg),
            optional(seconds.map(|seconds| seconds / 3600.0)),
            solution.routes.len().to_string(),
            optional(solution.weight),
            solution.routes.iter().map(|route| format!("[{}]", stops(route))).collect::<Vec<_>>().join(" "),
            solution.fixed_cost.to_string(),
            objectives.name().into(),
            text_cell(&types.join("|")),
            unserved.clone(),
            solution.distance_cost.to_string(),
            solution.lateness_cost.to_string(),
        ];
        rows.push(cells[..width].to_vec());
    }
    criteria_columns::append(&front.named_criteria(), &mut rows);
    write_rows(&rows, out)
}

/// The two objectives, with no heading.
pub fn write_dat(front: &FrontFile, out: &mut dyn Write) -> std::io::Result<()> {
    front.points().iter().try_for_each(|[first, second]| writeln!(out, "{first} {second}"))
}
