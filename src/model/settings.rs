//! What a user may change about an instance: prices, fleet rules and the truck.

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use super::day_settings::{BreakSettings, Departure, ObjectivePair, Oversize, Unserved};
use super::input_settings::InputSettings;
use super::names::name_key;
use super::presets::{constants_of, spelt_out};
use super::truck::TruckSettings;
use super::type_settings::TypeSettings;
use crate::error::{Error, Result};

/// More types than this make the search slow, and are most likely single trucks that could be counted.
pub const MAX_TYPES: usize = 200;

/// Settings to lay over an instance's own. What is left out keeps its value.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Default 1.4.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fuel_price_per_litre: Option<f64>,
    /// Default 8.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wage_per_hour: Option<f64>,
    /// Default 2.68, for diesel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub co2_kg_per_litre: Option<f64>,
    /// At most this many routes. Unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vehicles: Option<usize>,
    /// Fixed by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub departure: Option<Departure>,
    /// Longest time from departure to return. Unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_shift_hours: Option<f64>,
    /// The planner's margin on road times. Default 1; 0 ignores them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub travel_time_factor: Option<f64>,
    /// A label for money.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) currency: Option<String>,
    #[serde(rename = "break", skip_serializing_if = "Option::is_none")]
    pub(crate) break_rule: Option<BreakSettings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unserved: Option<Unserved>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) objectives: Option<ObjectivePair>,
    /// Every customer's window closes this much earlier.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) buffer_min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) oversize: Option<Oversize>,
    /// These keys of a truck type may stand here as well as in `vehicle`, into which they are moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fixed_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cost_per_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) hours: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reloads: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reload_min: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) max_km: Option<f64>,
    /// It replaces another fleet whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fleet: Option<Vec<TypeSettings>>,
    /// The truck.
    #[serde(default)]
    pub vehicle: TruckSettings,
    /// How to read files that leave something unsaid.
    #[serde(default, skip_serializing_if = "InputSettings::is_unset")]
    pub input: InputSettings,
}

impl Settings {
    /// These settings, with their gaps filled from `base`.
    pub(crate) fn over(&self, base: &Self) -> Self {
        Self {
            fuel_price_per_litre: self.fuel_price_per_litre.or(base.fuel_price_per_litre),
            wage_per_hour: self.wage_per_hour.or(base.wage_per_hour),
            co2_kg_per_litre: self.co2_kg_per_litre.or(base.co2_kg_per_litre),
            vehicles: self.vehicles.or(base.vehicles),
            departure: self.departure.or(base.departure),
            max_shift_hours: self.max_shift_hours.or(base.max_shift_hours),
            travel_time_factor: self.travel_time_factor.or(base.travel_time_factor),
            currency: self.currency.clone().or(base.currency.clone()),
            break_rule: self.break_rule.clone().or(base.break_rule.clone()),
            unserved: self.unserved.or(base.unserved),
            objectives: self.objectives.or(base.objectives),
            fleet: self.fleet.clone().or(base.fleet.clone()),
            buffer_min: self.buffer_min.or(base.buffer_min),
            oversize: self.oversize.or(base.oversize),
            vehicle: self.whole_vehicle().over(&base.whole_vehicle()),
            input: self.input.over(&base.input),
            fixed_cost: None,
            cost_per_km: None,
            hours: None,
            reloads: None,
            reload_min: None,
            max_km: None,
        }
    }

    /// The `vehicle`, with its preset spelt out and with the keys of a truck that stand at the top level.
    pub(crate) fn whole_vehicle(&self) -> TruckSettings {
        spelt_out(&self.vehicle).over(&self.top_level_truck())
    }

    fn top_level_truck(&self) -> TruckSettings {
        let Self { fixed_cost, cost_per_km, reloads, reload_min, max_km, .. } = *self;
        TruckSettings {
            fixed_cost,
            cost_per_km,
            hours: self.hours.clone(),
            reloads,
            reload_min,
            max_km,
            ..TruckSettings::default()
        }
    }

    /// These settings with presets spelt out and with every value that has a default.
    pub(crate) fn with_defaults(&self) -> Self {
        let vehicle = self.whole_vehicle();
        Self {
            fuel_price_per_litre: self.fuel_price_per_litre.or(Some(1.4)),
            wage_per_hour: self.wage_per_hour.or(Some(8.0)),
            co2_kg_per_litre: self.co2_kg_per_litre.or(Some(2.68)),
            departure: self.departure.or(Some(Departure::Fixed)),
            fleet: self.fleet.as_ref().map(|types| types.iter().map(TypeSettings::spelt_out).collect()),
            vehicle: vehicle.over(&vehicle.or_defaults().into()),
            ..self.over(self)
        }
    }

    /// The first version of our file formats that can hold these settings. A reader refuses keys that it does not know.
    pub(crate) fn format_version(&self) -> u32 {
        let (vehicle, mut types) = (self.whole_vehicle(), self.fleet.iter().flatten());
        let has_round_keys =
            vehicle.has_round_keys() || vehicle.fixed_cost.is_some() || types.any(|own| own.vehicle().has_round_keys());
        let limits_driving = self.break_rule.as_ref().is_some_and(|rule| rule.after_driving_hours.is_some());
        if has_round_keys || limits_driving || self.buffer_min.is_some() || self.oversize.is_some() {
            return 3;
        }
        let has_rules = self.break_rule.is_some() || self.unserved.is_some() || self.objectives.is_some();
        let has_trucks = self.fleet.is_some() || self.vehicle.litres_per_100km.is_some();
        let has_others =
            self.currency.is_some() || self.travel_time_factor.is_some() || self.input.has_version_2_keys();
        if has_rules || has_trucks || has_others { 2 } else { 1 }
    }

    /// Checks each value by itself. A message starts with the key at fault, in backquotes.
    pub(crate) fn validate(&self) -> Result<()> {
        require_within("fuel_price_per_litre", self.fuel_price_per_litre, 1e-6..=1e9)?;
        require_within("wage_per_hour", self.wage_per_hour, 1e-6..=1e9)?;
        require_within("co2_kg_per_litre", self.co2_kg_per_litre, 1e-6..=1e3)?;
        require_within("vehicles", self.vehicles.map(|count| count as f64), 1.0..=1e9)?;
        require_within("max_shift_hours", self.max_shift_hours, 1e-3..=1e6)?;
        require_within("travel_time_factor", self.travel_time_factor, 0.0..=100.0)?;
        require_within("buffer_min", self.buffer_min, 0.0..=1e5)?;
        self.top_level_truck().validate()?;
        self.input.validate()?;
        self.break_rule.iter().try_for_each(|rule| rule.rule().map(drop))?;
        self.fleet.iter().try_for_each(|types| validate_fleet(types))?;
        self.vehicle.preset.iter().try_for_each(|name| constants_of(name).map(drop))?;
        self.vehicle.validate()
    }
}

fn refuse_fleet(cause: &str, remedy: &str) -> Result<()> {
    Err(Error::input(format!("`fleet` {cause}")).remedy(remedy))
}

fn validate_fleet(types: &[TypeSettings]) -> Result<()> {
    if types.iter().all(|own| own.count == Some(0)) {
        return refuse_fleet("has no trucks", "list a type whose `count` is not 0, or leave `fleet` out");
    }
    if types.len() > MAX_TYPES {
        return refuse_fleet(&format!("has more than {MAX_TYPES} types"), "list like trucks once, with a `count`");
    }
    (0..types.len()).try_for_each(|index| validate_type(types, index))
}

/// Checks one type by itself, and its name against those before it.
pub fn validate_type(types: &[TypeSettings], index: usize) -> Result<()> {
    let name = types[index].name.as_deref().unwrap_or_default();
    if types.len() > 1 && name.trim().is_empty() {
        return refuse_fleet(&format!("has no `name` for its type number {}", index + 1), "name each type");
    }
    if name.contains('|') {
        return refuse_fleet(
            &format!("has a type named `{name}`"),
            "rename it: | sets off names in the `trucks` column",
        );
    }
    if types[..index].iter().any(|other| other.name.as_deref().map(name_key) == Some(name_key(name))) {
        return refuse_fleet(&format!("has two types named `{name}`"), "give each type its own name, or one a `count`");
    }
    types[index]
        .validate()
        .map_err(|error| if name.is_empty() { error } else { error.about(format!("type \"{name}\"")) })
}
