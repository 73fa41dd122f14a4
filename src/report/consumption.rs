//! What each truck of a plan uses on 100 km, so that a wrong setting is seen.

use serde::Serialize;

use super::table::printable;
use super::truck_day::{TruckDay, truck_title};
use crate::error::culprits;

#[derive(Serialize)]
pub struct TruckConsumption {
    label: String,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    type_name: Option<String>,
    distance_km: f64,
    average_kmh: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    litres_per_100km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kwh_per_100km: Option<f64>,
}

impl From<&TruckDay> for TruckConsumption {
    fn from(truck: &TruckDay) -> Self {
        let [litres_per_100km, kwh_per_100km] =
            truck.consumption().map(|amount| truck.by_unit(amount)).unwrap_or_default();
        let (label, type_name) = (truck.label.clone(), truck.type_name.clone());
        Self {
            label,
            type_name,
            distance_km: truck.distance_km(),
            average_kmh: truck.average_kmh(),
            litres_per_100km,
            kwh_per_100km,
        }
    }
}

/// Lines for the terminal. `plan` is what they call the plan.
pub fn to_text(plan: &str, trucks: &[TruckConsumption]) -> String {
    let line = |truck: &TruckConsumption| {
        let (amount, unit) =
            truck.litres_per_100km.map(|litres| (litres, "l")).or(truck.kwh_per_100km.map(|kwh| (kwh, "kWh")))?;
        let name = printable(&truck_title(&truck.label, truck.type_name.as_deref()));
        Some(format!("{name}: {amount:.1} {unit}/100 km at {:.0} km/h", truck.average_kmh))
    };
    match culprits(trucks.iter().filter_map(line), "\n  ") {
        lines if lines.is_empty() => lines,
        lines => format!("Consumption in {plan}:\n  {lines}\n"),
    }
}
