//! European trucks of 2020, by gross weight. docs/fleets.md says what is sourced and what is fitted.

use super::truck::TruckSettings;
use crate::error::{Error, Result};

struct Preset {
    name: &'static str,
    curb_weight_kg: f64,
    capacity_kg: f64,
    frontal_area_m2: f64,
    /// Fitted to the rise of the class's CO2 from empty to full, so it takes in stops and hills.
    rolling_resistance: f64,
    /// Fitted to what is left of the class's CO2 when empty.
    engine_displacement_l: f64,
}

const DRAG_COEFFICIENT: f64 = 0.473;

const fn preset(name: &'static str, sourced: [f64; 3], fitted: [f64; 2]) -> Preset {
    let ([curb_weight_kg, capacity_kg, frontal_area_m2], [rolling_resistance, engine_displacement_l]) =
        (sourced, fitted);
    Preset { name, curb_weight_kg, capacity_kg, frontal_area_m2, rolling_resistance, engine_displacement_l }
}

const PRESETS: [Preset; 5] = [
    preset("rigid-3.5t", [1852.0, 1648.0, 4.1], [0.0225, 9.54]),
    preset("rigid-7.5t", [3968.0, 3532.0, 5.3], [0.0105, 8.88]),
    preset("rigid-18t", [9524.0, 8477.0, 7.5], [0.0183, 8.50]),
    preset("rigid-26t", [13110.0, 12890.0, 7.5], [0.0120, 9.66]),
    preset("articulated-40t", [15000.0, 25000.0, 10.0], [0.0078, 7.01]),
];

pub fn preset_names() -> impl Iterator<Item = &'static str> {
    PRESETS.iter().map(|preset| preset.name)
}

/// The constants that a preset stands for.
pub fn constants_of(name: &str) -> Result<TruckSettings> {
    let found = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(name.trim()));
    let preset = found.ok_or_else(|| Error::unknown("preset", name, preset_names()))?;
    Ok(TruckSettings {
        curb_weight_kg: Some(preset.curb_weight_kg),
        capacity_kg: Some(preset.capacity_kg),
        frontal_area_m2: Some(preset.frontal_area_m2),
        drag_coefficient: Some(DRAG_COEFFICIENT),
        rolling_resistance: Some(preset.rolling_resistance),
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
    use super::*;
    use crate::model::{Fleet, Node, Settings};
    use crate::testing::assert_close;

    #[test]
    fn each_preset_emits_its_classes_published_co2_empty_half_laden_and_full() {
        // UK government conversion factors 2025: kg a kilometre, and kg a litre of forecourt diesel.
        const KG_PER_LITRE: f64 = 2.571;
        let published = [
            ("rigid-3.5t", [0.461, 0.501, 0.541]),
            ("rigid-7.5t", [0.461, 0.501, 0.541]),
            ("rigid-18t", [0.774, 0.942, 1.109]),
            ("rigid-26t", [0.774, 0.942, 1.109]),
            ("articulated-40t", [0.647, 0.858, 1.069]),
        ];
        assert_eq!(published.len(), PRESETS.len());
        for (name, kg_per_km) in published {
            let vehicle = TruckSettings { preset: Some(name.into()), ..TruckSettings::default() };
            let fleet = Fleet::new(&Settings { vehicle, ..Settings::default() }, &[Node::new("Depot")]).unwrap();
            let truck = &fleet.types[0];
            for (share, expected) in [0.0, 0.5, 1.0].into_iter().zip(kg_per_km) {
                let litres = truck.fuel.energy(1000.0, 3.6 / 60.0, share * truck.vehicle.capacity_kg);
                assert_close(litres * KG_PER_LITRE, expected, 0.002);
            }
        }
    }
}
