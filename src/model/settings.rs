//! What a user may change about an instance: prices, fleet rules and the truck.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use super::day_settings::{BreakSettings, Departure, Lateness, ObjectivePair, Oversize, Unserved};
use super::electric::Electric;
use super::fuel_curve::FuelCurveSettings;
use super::input_settings::InputSettings;
use super::names::name_key;
use super::pay::Overtime;
use super::presets::{constants_of, is_refit_of, spelt_out};
use super::truck::{TruckSettings, with_truck_constants, with_truck_keys};
use super::type_settings::TypeSettings;
use crate::error::{Error, Result};

/// More types than this make the search slow, and are most likely single trucks that could be counted.
pub const MAX_TYPES: usize = 200;

/// The keys of a truck may stand at the top level as well as in `vehicle`, into which they are moved.
macro_rules! settings {
    (
        { $($(#[$key_doc:meta])* $key:ident: $kind:ty;)* }
        { $($own:ident: $own_kind:ty;)* }
        $($(#[$doc:meta])* $name:ident = $default:expr, $range:expr;)*
    ) => {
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
            /// What the user would pay for a tonne of CO2 less. By default, the price of the diesel that makes a tonne.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub carbon_price: Option<f64>,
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
            #[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) lateness: Option<Lateness>,
            $(#[serde(skip_serializing_if = "Option::is_none")] pub(crate) $key: Option<$kind>,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] pub(crate) $own: Option<$own_kind>,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] pub(crate) $name: Option<f64>,)*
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
            fn top_level_truck(&self) -> TruckSettings {
                TruckSettings {
                    $($key: Option::clone(&self.$key),)*
                    $($own: Option::clone(&self.$own),)*
                    $($name: self.$name,)*
                    ..TruckSettings::default()
                }
            }
        }
    };
}

with_truck_keys!(settings);

impl Settings {
    /// These settings, with their gaps filled from `base`.
    pub(crate) fn over(&self, base: &Self) -> Self {
        let (own, others) = (&self.vehicle, &base.vehicle);
        Self {
            fuel_price_per_litre: own
                .fuel_price_per_litre
                .or(self.fuel_price_per_litre)
                .or(others.fuel_price_per_litre)
                .or(base.fuel_price_per_litre),
            wage_per_hour: own.wage_per_hour.or(self.wage_per_hour).or(others.wage_per_hour).or(base.wage_per_hour),
            co2_kg_per_litre: own
                .co2_kg_per_litre
                .or(self.co2_kg_per_litre)
                .or(others.co2_kg_per_litre)
                .or(base.co2_kg_per_litre),
            vehicles: self.vehicles.or(base.vehicles),
            departure: self.departure.or(base.departure),
            max_shift_hours: own
                .max_shift_hours
                .or(self.max_shift_hours)
                .or(others.max_shift_hours)
                .or(base.max_shift_hours),
            travel_time_factor: self.travel_time_factor.or(base.travel_time_factor),
            carbon_price: self.carbon_price.or(base.carbon_price),
            currency: self.currency.clone().or(base.currency.clone()),
            break_rule: self.break_rule.clone().or(base.break_rule.clone()),
            unserved: self.unserved.or(base.unserved),
            objectives: self.objectives.or(base.objectives),
            fleet: self.fleet.clone().or(base.fleet.clone()),
            buffer_min: self.buffer_min.or(base.buffer_min),
            oversize: self.oversize.or(base.oversize),
            vehicle: self.whole_vehicle().over(&base.whole_vehicle()),
            input: self.input.over(&base.input),
            lateness: self.lateness.or(base.lateness),
            ..Self::default()
        }
    }

    /// The `vehicle`, with its preset spelt out and with the keys of a truck that stand at the top level.
    pub(crate) fn whole_vehicle(&self) -> TruckSettings {
        spelt_out(&self.vehicle.over(&self.top_level_truck()))
    }

    /// The `fleet`, or the one type that the keys outside it describe. There is none if `vehicle` can hold all of those.
    pub(crate) fn listed_types(&self) -> Option<Vec<TypeSettings>> {
        let shared = self.whole_vehicle();
        let only_type = || vec![TypeSettings { name: shared.name.clone(), ..TypeSettings::default() }];
        let mut types = self.fleet.clone().or_else(|| (shared != shared.without_keys_of_types()).then(only_type))?;
        if let ([only], Some(names)) = (&mut types[..], &shared.names)
            && only.names.is_empty()
        {
            (only.names, only.count) = (names.clone(), only.count.or(shared.count));
            only.drivers = shared.drivers.clone().unwrap_or_default();
        }
        Some(types.iter().map(|own| own.with_keys_of(&shared)).collect())
    }

    /// These settings with presets spelt out and with every value that has a default.
    pub(crate) fn with_defaults(&self) -> Self {
        let (stated, vehicle) = (self.over(self), self.whole_vehicle().without_keys_of_types());
        Self {
            fuel_price_per_litre: stated.fuel_price_per_litre.or(Some(1.4)),
            wage_per_hour: stated.wage_per_hour.or(Some(8.0)),
            co2_kg_per_litre: stated.co2_kg_per_litre.or(Some(2.68)),
            departure: stated.departure.or(Some(Departure::Fixed)),
            fleet: self.listed_types().map(|types| types.iter().map(TypeSettings::spelt_out).collect()),
            vehicle: vehicle.over(&vehicle.or_defaults().into()),
            ..stated
        }
    }

    /// These settings with each preset fitted as it was when a front was `recorded`. Both have their presets spelt out.
    pub(crate) fn with_presets_as(&self, recorded: &Self) -> Self {
        let fit_of = |truck: &TruckSettings| {
            (truck.rolling_resistance, truck.drivetrain_efficiency, truck.engine_displacement_l)
        };
        let mut settings = self.clone();
        if is_refit_of(&self.vehicle, &recorded.vehicle) {
            let own = &mut settings.vehicle;
            (own.rolling_resistance, own.drivetrain_efficiency, own.engine_displacement_l) = fit_of(&recorded.vehicle);
        }
        for (own, earlier) in settings.fleet.iter_mut().flatten().zip(recorded.fleet.iter().flatten()) {
            if is_refit_of(&own.vehicle(), &earlier.vehicle()) {
                (own.rolling_resistance, own.drivetrain_efficiency, own.engine_displacement_l) =
                    fit_of(&earlier.vehicle());
            }
        }
        settings
    }

    /// The first version of our file formats that can hold these settings. A reader refuses keys that it does not know.
    pub(crate) fn format_version(&self) -> u32 {
        let (vehicle, types) = (self.whole_vehicle(), self.listed_types().unwrap_or_default());
        let has_truck_keys = vehicle.has_version_3_keys() || vehicle.fixed_cost.is_some();
        let has_type_keys = types.iter().any(TypeSettings::has_version_3_keys);
        let limits_driving = self.break_rule.as_ref().is_some_and(|rule| rule.after_driving_hours.is_some());
        let has_day_keys =
            self.buffer_min.or(self.carbon_price).is_some() || self.oversize.is_some() || self.lateness.is_some();
        if has_truck_keys || has_type_keys || limits_driving || has_day_keys {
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
        require_within("carbon_price", self.carbon_price, 0.0..=1e12)?;
        if self.fleet.as_ref().is_some_and(|types| types.len() > 1) && self.whole_vehicle().names.is_some() {
            return Err(
                Error::input("`names` stands outside the `fleet`").remedy("move it into the type of those vehicles")
            );
        }
        self.top_level_truck().validate()?;
        self.input.validate()?;
        self.break_rule.iter().try_for_each(|rule| rule.rule().map(drop))?;
        self.lateness.iter().try_for_each(Lateness::validate)?;
        self.listed_types().iter().try_for_each(|types| validate_fleet(types))?;
        self.vehicle.preset.iter().chain(&self.preset).try_for_each(|name| constants_of(name).map(drop))?;
        self.vehicle.validate()
    }
}

fn refuse_fleet(cause: &str, remedy: &str) -> Result<()> {
    Err(Error::input(format!("`fleet` {cause}")).remedy(remedy))
}

fn validate_fleet(types: &[TypeSettings]) -> Result<()> {
    if types.iter().all(|own| own.truck_count() == Some(0)) {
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
    // The names of their vehicles tell two such types apart.
    let is_namesake = |other: &TypeSettings| other.name.as_deref().map(name_key) == Some(name_key(name));
    let has_no_names = |other: &TypeSettings| other.names.is_empty() || types[index].names.is_empty();
    if types[..index].iter().any(|other| is_namesake(other) && has_no_names(other)) {
        return refuse_fleet(&format!("has two types named `{name}`"), "give each type its own name, or one a `count`");
    }
    let mut known: HashSet<String> =
        types[..index].iter().flat_map(|other| &other.names).map(|name| name_key(name)).collect();
    if let Some(vehicle) = types[index].names.iter().find(|vehicle| !known.insert(name_key(vehicle))) {
        return refuse_fleet(&format!("has two vehicles named `{vehicle}`"), "list each vehicle once");
    }
    types[index]
        .validate()
        .map_err(|error| if name.is_empty() { error } else { error.about(format!("type \"{name}\"")) })
}
