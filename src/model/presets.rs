//! European trucks of 2020, by gross weight. docs/fleets.md says what is sourced and what is fitted.
//!
//! Only constants of the diesel engine are fitted, so the body of a preset serves an electric truck too.

use super::truck::TruckSettings;
use crate::error::{Error, Result};

struct Preset {
    name: &'static str,
    curb_weight_kg: f64,
    capacity_kg: f64,
    frontal_area_m2: f64,
    /// Fitted to the rise of the class's CO2 from empty to full, so it takes in stops and hills.
    drivetrain_efficiency: f64,
    /// Fitted to what is left of the class's CO2 when empty.
    engine_displacement_l: f64,
}

const DRAG_COEFFICIENT: f64 = 0.473;
const ROLLING_RESISTANCE: f64 = 0.01;

const fn preset(name: &'static str, sourced: [f64; 3], fitted: [f64; 2]) -> Preset {
    let ([curb_weight_kg, capacity_kg, frontal_area_m2], [drivetrain_efficiency, engine_displacement_l]) =
        (sourced, fitted);
    Preset { name, curb_weight_kg, capacity_kg, frontal_area_m2, drivetrain_efficiency, engine_displacement_l }
}

const PRESETS: [Preset; 6] = [
    preset("van-3.5t", [1852.0, 1648.0, 4.1], [0.35, 4.18]),
    preset("rigid-3.5t", [1852.0, 1648.0, 4.1], [0.1780, 6.71]),
    preset("rigid-7.5t", [3968.0, 3532.0, 5.3], [0.3815, 8.74]),
    preset("rigid-18t", [9524.0, 8477.0, 7.5], [0.2187, 5.05]),
    preset("rigid-26t", [13110.0, 12890.0, 7.5], [0.3325, 8.79]),
    preset("articulated-40t", [15000.0, 25000.0, 10.0], [0.5120, 8.21]),
];

/// The rolling resistance and the displacement that a preset stood for in fronts of version 2.
const EARLIER_FITS: [(&str, [f64; 2]); 5] = [
    ("rigid-3.5t", [0.0225, 9.54]),
    ("rigid-7.5t", [0.0105, 8.88]),
    ("rigid-18t", [0.0183, 8.50]),
    ("rigid-26t", [0.0120, 9.66]),
    ("articulated-40t", [0.0078, 7.01]),
];

/// Whether `own` has the present fit of a preset, and `recorded` its earlier one. The user may have set one constant.
pub fn is_refit_of(own: &TruckSettings, recorded: &TruckSettings) -> bool {
    EARLIER_FITS.iter().any(|&(name, [rolling_resistance, displacement_l])| {
        let has_present_fit = constants_of(name).is_ok_and(|present| {
            own.engine_displacement_l == present.engine_displacement_l
                || own.drivetrain_efficiency == present.drivetrain_efficiency
        });
        let has_earlier_fit = recorded.engine_displacement_l == Some(displacement_l)
            || recorded.rolling_resistance == Some(rolling_resistance);
        has_present_fit && has_earlier_fit
    })
}

pub fn preset_names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|preset| preset.name)
}

/// The constants that a preset stands for.
pub fn constants_of(name: &str) -> Result<TruckSettings> {
    let full_name = if name.trim().eq_ignore_ascii_case("van") { "van-3.5t" } else { name.trim() };
    let found = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(full_name));
    let preset = found.ok_or_else(|| Error::unknown("preset", name, preset_names()))?;
    Ok(TruckSettings {
        curb_weight_kg: Some(preset.curb_weight_kg),
        capacity_kg: Some(preset.capacity_kg),
        frontal_area_m2: Some(preset.frontal_area_m2),
        drag_coefficient: Some(DRAG_COEFFICIENT),
        rolling_resistance: Some(ROLLING_RESISTANCE),
        drivetrain_efficiency: Some(preset.drivetrain_efficiency),
        engine_displacement_l: Some(preset.engine_displacement_l),
        ..TruckSettings::default()
    })
}

/// The settings with their preset spelt out under them. A front then records constants, which no later release can
/// change. An unknown preset stays, to be refused.
pub fn spelt_out(settings: &TruckSettings) -> TruckSettings {
    match settings.preset.as_deref().map(constants_of) {
        Some(Ok(constants)) => TruckSettings { preset: None, ..settings.over(&constants) },
        _ => settings.clone(),
    }
}

#[cfg(test)]
mod tests {
    use crate::model::{Fleet, Node, Settings, TruckType};
    use crate::testing::assert_close;

    /// UK government conversion factors 2025: the kg of CO2e from a litre of forecourt diesel.
    const KG_PER_LITRE: f64 = 2.571;

    fn truck(preset: &str, further_keys: &str) -> TruckType {
        let settings: Settings = serde_yaml::from_str(&format!("{{ preset: {preset}, {further_keys} }}")).unwrap();
        Fleet::new(&settings, &[Node::new("Depot")]).unwrap().types.remove(0)
    }

    fn energy_per_km(truck: &TruckType, share_laden: f64) -> f64 {
        truck.fuel.energy(1000.0, 3.6 / 60.0, share_laden * truck.vehicle.capacity_kg)
    }

    #[test]
    fn each_preset_emits_its_classes_published_co2_empty_half_laden_and_full() {
        for (name, kg_per_km) in [
            ("rigid-3.5t", [0.461, 0.501, 0.541]),
            ("rigid-7.5t", [0.461, 0.501, 0.541]),
            ("rigid-18t", [0.774, 0.942, 1.109]),
            ("rigid-26t", [0.774, 0.942, 1.109]),
            ("articulated-40t", [0.647, 0.858, 1.069]),
        ] {
            for (share, expected) in [0.0, 0.5, 1.0].into_iter().zip(kg_per_km) {
                assert_close(energy_per_km(&truck(name, ""), share) * KG_PER_LITRE, expected, 0.002);
            }
        }
        assert_close(energy_per_km(&truck("van", ""), 0.5) * KG_PER_LITRE, 0.279, 0.001);
    }

    #[test]
    fn a_larger_electric_truck_uses_more_and_no_diesel_burns_least_at_a_high_speed() {
        let battery = "electric: { battery_kwh: 100, price_per_kwh: 0.2, co2_kg_per_kwh: 0.2 }";
        let names = || super::preset_names();
        assert!(names().map(|name| energy_per_km(&truck(name, battery), 0.5)).is_sorted());
        assert!(names().all(|name| (40.0..70.0).contains(&truck(name, "").fuel.least_fuel_kmh())));
    }
}
