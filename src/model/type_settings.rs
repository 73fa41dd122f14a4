//! One entry of the `fleet` setting.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use super::electric::Electric;
use super::fuel_curve::FuelCurveSettings;
use super::pay::Overtime;
use super::presets::{constants_of, spelt_out};
use super::truck::{TruckSettings, with_truck_constants, with_truck_keys};
use crate::error::{Error, Result};

/// The truck's constants are fields of its own, since serde's `flatten` cannot refuse unknown keys.
macro_rules! type_settings {
    (
        { $($(#[$key_doc:meta])* $key:ident: $kind:ty;)* }
        $keys_of_types:tt
        $($(#[$doc:meta])* $name:ident = $default:expr, $range:expr;)*
    ) => {
        /// A truck type. What it leaves unsaid comes from the top level of the settings, and from `vehicle`.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct TypeSettings {
            #[serde(skip_serializing_if = "Option::is_none")]
            pub name: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub count: Option<usize>,
            /// Its vehicles, such as by their registrations. They set its count.
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            pub names: Vec<String>,
            /// The driver of each of those. One may be empty.
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            pub drivers: Vec<String>,
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $key: Option<$kind>,)*
            /// Further capacities, by the heading of a column.
            #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
            pub limits: BTreeMap<String, f64>,
            /// The names of rows.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub start: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub end: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub open: Option<bool>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub wage_per_hour: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub max_shift_hours: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub fuel_price_per_litre: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub co2_kg_per_litre: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub electric: Option<Electric>,
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<f64>,)*
        }

        impl TypeSettings {
            /// The keys that `vehicle` has too.
            pub fn vehicle(&self) -> TruckSettings {
                TruckSettings {
                    $($key: Option::clone(&self.$key),)*
                    $($name: self.$name,)*
                    ..TruckSettings::default()
                }
            }

            /// A copy of this type, with the constants that its preset stands for.
            pub fn spelt_out(&self) -> Self {
                let vehicle = spelt_out(&self.vehicle());
                Self { preset: vehicle.preset, $($name: vehicle.$name,)* ..self.clone() }
            }
        }
    };
}

with_truck_keys!(type_settings);

impl TypeSettings {
    /// This type, with those keys of the `shared` vehicle that only a type can hold. A name is not shared.
    pub fn with_keys_of(&self, shared: &TruckSettings) -> Self {
        let states_end = self.end.is_some() || self.open.is_some();
        Self {
            count: if self.names.is_empty() { self.count.or(shared.count) } else { self.count },
            limits: shared.limits.clone().filter(|_| self.limits.is_empty()).unwrap_or_else(|| self.limits.clone()),
            start: self.start.clone().or(shared.start.clone()),
            end: if states_end { &self.end } else { &shared.end }.clone(),
            open: if states_end { self.open } else { shared.open },
            electric: self.electric.or(shared.electric),
            ..self.clone()
        }
    }

    /// How many trucks it has, if that is limited.
    pub fn truck_count(&self) -> Option<usize> {
        if self.names.is_empty() { self.count } else { Some(self.names.len()) }
    }

    pub fn has_version_3_keys(&self) -> bool {
        let states_kwh = self.electric.is_some_and(|electric| electric.kwh_per_100km.is_some());
        states_kwh || !self.names.is_empty() || self.vehicle().has_version_3_keys()
    }

    fn validate_names(&self) -> Result<()> {
        let named = self.names.len();
        if let Some(name) = self.names.iter().find(|name| name.trim().is_empty() || name.contains('|')) {
            return Err(Error::input(format!("`names` cannot have \"{name}\""))
                .remedy("give each vehicle a name without |, which separates names in the `trucks` column"));
        }
        if let Some(count) = self.count.filter(|&count| named > 0 && count != named) {
            return Err(Error::input(format!("`count` is {count}, but `names` lists {named}"))
                .remedy("leave `count` out, and list the vehicles that are available"));
        }
        if !self.drivers.is_empty() && self.drivers.len() != named {
            return Err(Error::input(format!("`drivers` lists {}, but `names` lists {named}", self.drivers.len()))
                .remedy("give a driver, or \"\", for each of the vehicles in `names`"));
        }
        Ok(())
    }

    /// The rows that it names, each with its key.
    pub fn depots(&self) -> impl Iterator<Item = (&'static str, &str)> {
        [("start", &self.start), ("end", &self.end)].into_iter().filter_map(|(key, name)| Some((key, name.as_deref()?)))
    }

    /// Checks each value by itself.
    pub fn validate(&self) -> Result<()> {
        require_within("count", self.count.map(|count| count as f64), 0.0..=1e9)?;
        self.validate_names()?;
        self.limits.iter().try_for_each(|(heading, &most)| require_within(heading, Some(most), 0.0..=1e9))?;
        require_within("wage_per_hour", self.wage_per_hour, 1e-6..=1e9)?;
        require_within("max_shift_hours", self.max_shift_hours, 1e-3..=1e6)?;
        require_within("fuel_price_per_litre", self.fuel_price_per_litre, 1e-6..=1e9)?;
        require_within("co2_kg_per_litre", self.co2_kg_per_litre, 1e-6..=1e3)?;
        self.electric.iter().try_for_each(Electric::validate)?;
        self.preset.iter().try_for_each(|name| constants_of(name).map(drop))?;
        if self.open == Some(true) && self.end.is_some() {
            return Err(Error::input("`end` and `open: true` contradict each other").remedy("keep one of them"));
        }
        let diesel_keys = [
            ("litres_per_100km", self.litres_per_100km),
            ("fuel_price_per_litre", self.fuel_price_per_litre),
            ("co2_kg_per_litre", self.co2_kg_per_litre),
        ];
        if let Some((key, _)) = diesel_keys.iter().find(|(_, value)| value.is_some() && self.electric.is_some()) {
            return Err(Error::input(format!("`{key}` means nothing for an electric truck")).remedy("leave it out"));
        }
        if self.kwh_per_100km.is_some() && self.electric.is_none() {
            return Err(Error::input("`kwh_per_100km` is given for a truck that is not electric")
                .remedy("give its battery under `electric`, or its diesel as `litres_per_100km`"));
        }
        self.vehicle().validate()
    }
}
