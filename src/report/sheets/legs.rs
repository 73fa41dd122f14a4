//! The plan as CSV, with a row a leg.

use super::handover::Handover;
use crate::formats::text_cell;
use crate::model::{LegEnd, clock_to_second};

const HEADINGS: &str =
    "truck,leg,from,to,customer,depart,distance_km,speed_kmh,load_kg,arrival,wait_min,service_min,deliver_kg";

/// The report page holds a leg's energy and CO2 so, and must write the same digits as this table.
pub fn thousandths(value: f64) -> u64 {
    (1000.0 * value).round() as u64
}

/// The headings, then a row for each leg of each truck.
pub fn leg_rows(plan: &Handover) -> Vec<Vec<String>> {
    let (day, has_types) = (&plan.day, plan.trucks.iter().any(|truck| truck.type_name.is_some()));
    let further = [
        ("type", has_types),
        ("break_start", day.has_break),
        ("break_end", day.has_break),
        ("litres", true),
        ("kwh", plan.has_electric_type),
        ("co2_kg", true),
        ("trip", plan.has_reloading_type),
        ("setup_min", day.has_setup_times()),
        ("collect_kg", day.has_pickups()),
        ("late_min", plan.has_soft_windows),
    ];
    let further_headings = further.iter().filter(|(_, is_shown)| *is_shown).map(|(heading, _)| *heading);
    let mut rows = vec![HEADINGS.split(',').chain(further_headings).map(String::from).collect()];
    let three_decimals = |value: f64| format!("{:.3}", thousandths(value) as f64 / 1000.0);
    for truck in &plan.trucks {
        let mut trip = 1;
        for (index, leg) in truck.legs.iter().enumerate() {
            let stop = &day.nodes[leg.to];
            let mut row = vec![
                text_cell(&truck.label),
                (index + 1).to_string(),
                text_cell(&day.nodes[leg.from].name),
                text_cell(&stop.name),
                day.customer_number(leg.to).to_string(),
                clock_to_second(leg.depart_s),
                format!("{:.2}", leg.metres / 1000.0),
                format!("{:.2}", leg.speed_kmh),
                format!("{:.1}", leg.load_kg),
                clock_to_second(leg.arrive_s),
                format!("{:.1}", leg.wait_s / 60.0),
                format!("{:.1}", leg.service_s / 60.0),
                format!("{:.1}", stop.demand_kg),
            ];
            let type_name = text_cell(truck.type_name.as_deref().unwrap_or_default());
            let [break_start, break_end] = leg.break_s.map(|times_s| times_s.map(clock_to_second)).unwrap_or_default();
            let [litres, kwh] =
                truck.by_unit(truck.leg_energy(leg)).map(|energy| energy.map(three_decimals).unwrap_or_default());
            let cells = [
                type_name,
                break_start,
                break_end,
                litres,
                kwh,
                three_decimals(truck.leg_co2_kg(leg)),
                trip.to_string(),
                format!("{:.1}", leg.setup_s / 60.0),
                format!("{:.1}", stop.pickup_kg),
                format!("{:.1}", truck.late_min(leg)),
            ];
            trip += usize::from(leg.end == LegEnd::Reload);
            row.extend(cells.into_iter().zip(further).filter_map(|(cell, (_, is_shown))| is_shown.then_some(cell)));
            rows.push(row);
        }
    }
    rows
}
