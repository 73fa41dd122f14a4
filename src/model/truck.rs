//! A truck's physical constants, and the other keys that describe it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use super::day_settings::clock_span_s;
use super::electric::Electric;
use super::fuel_curve::FuelCurveSettings;
use super::pay::Overtime;
use crate::error::{Error, Result};

macro_rules! truck_structs {
    (
        { $($(#[$key_doc:meta])* $key:ident: $kind:ty;)* }
        { $($own:ident: $own_kind:ty;)* }
        $($(#[$doc:meta])* $name:ident = $default:expr, $range:expr;)*
    ) => {
        /// Every constant of the fuel model.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct Truck {
            $($(#[$doc])* pub $name: f64,)*
        }

        /// The `vehicle` section of the settings. What is left out keeps its value.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        #[non_exhaustive]
        pub struct TruckSettings {
            $($(#[$doc])* #[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<f64>,)*
            $($(#[$key_doc])* #[serde(skip_serializing_if = "Option::is_none")] pub(crate) $key: Option<$kind>,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] pub(crate) $own: Option<$own_kind>,)*
            /// These four may stand here as well as at the top level, to which they are moved.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) wage_per_hour: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) max_shift_hours: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) fuel_price_per_litre: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub(crate) co2_kg_per_litre: Option<f64>,
        }

        impl TruckSettings {
            /// These keys, with their gaps filled from `base`. The four that belong at the top level are left out.
            pub(crate) fn over(&self, base: &Self) -> Self {
                let mut keys = Self {
                    $($name: self.$name.or(base.$name),)*
                    $($key: Option::clone(&self.$key).or_else(|| Option::clone(&base.$key)),)*
                    $($own: Option::clone(&self.$own).or_else(|| Option::clone(&base.$own)),)*
                    ..Self::default()
                };
                // A curve and an owner's figure both say what the truck burns, so the one that is laid on top replaces the other.
                if self.fuel_curve.is_some() || self.litres_per_100km.is_some() {
                    (keys.fuel_curve, keys.litres_per_100km) = (self.fuel_curve.clone(), self.litres_per_100km);
                }
                if self.fuel_curve.is_some() || self.kwh_per_100km.is_some() {
                    (keys.fuel_curve, keys.kwh_per_100km) = (self.fuel_curve.clone(), self.kwh_per_100km);
                }
                keys
            }

            /// These keys without those that only a listed type can hold.
            pub(crate) fn without_keys_of_types(&self) -> Self {
                Self { $($own: None,)* ..self.clone() }
            }

            pub(crate) fn validate(&self) -> Result<()> {
                $(require_within(stringify!($name), self.$name, $range)?;)*
                self.validate_other_keys()
            }

            pub(crate) fn or_defaults(&self) -> Truck {
                Truck { $($name: self.$name.unwrap_or($default),)* }
            }
        }

        impl From<Truck> for TruckSettings {
            fn from(truck: Truck) -> Self {
                Self { $($name: Some(truck.$name),)* ..Self::default() }
            }
        }
    };
}

/// Hands each constant to another macro: its name, default and allowed range.
macro_rules! with_truck_constants {
    ($then:ident $(, $first:tt)*) => {
        $then! {
            $($first)*
            /// Mass of the empty truck, w.
            curb_weight_kg = 6350.0, 0.0..=1e9;
            /// Greatest payload, Q.
            capacity_kg = 3650.0, 1e-6..=1e9;
            /// Least speed on any leg.
            min_speed_kmh = 20.0, 0.0..=1e3;
            /// Greatest speed on any leg.
            max_speed_kmh = 90.0, 0.1..=1e3;
            /// Engine friction factor, k.
            engine_friction_kj_per_rev_l = 0.2, 1e-6..=1e3;
            /// Engine speed, N.
            engine_speed_rev_per_s = 33.0, 1e-3..=1e4;
            /// Engine displacement, V.
            engine_displacement_l = 5.0, 1e-3..=1e3;
            /// Fuel-to-air mass ratio, ξ.
            fuel_air_ratio = 1.0, 1e-3..=1e3;
            /// Heating value of the fuel, κ.
            heating_value_kj_per_g = 44.0, 1e-3..=1e3;
            /// Density of the fuel, ψ.
            fuel_density_g_per_l = 737.0, 1e-3..=1e5;
            /// Drive-train efficiency, η_tf.
            drivetrain_efficiency = 0.4, 1e-3..=1.0;
            /// Engine efficiency, η.
            engine_efficiency = 0.9, 1e-3..=1.0;
            /// Gravity, g.
            gravity_m_per_s2 = 9.81, 0.0..=1e3;
            /// Rolling resistance, C_r.
            rolling_resistance = 0.01, 0.0..=1.0;
            /// Aerodynamic drag, C_d.
            drag_coefficient = 0.7, 1e-6..=1e2;
            /// Density of air, ρ.
            air_density_kg_per_m3 = 1.2041, 1e-6..=1e2;
            /// Frontal area, A.
            frontal_area_m2 = 3.912, 1e-6..=1e3;
        }
    };
}

/// Hands another macro two lists of keys with their types, and then the constants. A truck type takes the first list's
/// keys from `vehicle` as it does the constants. Those of the second are copied into each type of the fleet.
macro_rules! with_truck_keys {
    ($then:ident) => {
        with_truck_constants!($then, {
            /// A class of truck, whose constants the others are laid over.
            preset: String;
            /// The owner's figure, to which the formula is scaled.
            litres_per_100km: f64;
            kwh_per_100km: f64;
            /// The mean driving speed behind the owner's figure.
            average_kmh: f64;
            /// What replaces the formula.
            fuel_curve: FuelCurveSettings;
            /// For each truck that is used.
            fixed_cost: f64;
            /// For each truck and day, whether it is used or not. No plan's cost holds it.
            standing_cost: f64;
            /// Tolls, tyres and wear.
            cost_per_km: f64;
            /// A shorter shift is paid as if it were this long.
            min_paid_hours: f64;
            overtime: Overtime;
            /// The clock times between which a truck works.
            hours: [String; 2];
            /// The further trips that a truck may make.
            reloads: usize;
            /// What loading for a further trip takes.
            reload_min: f64;
            /// The longest route.
            max_km: f64;
            /// Only a router needs these, to keep the truck from low bridges and narrow roads.
            height_m: f64;
            width_m: f64;
            length_m: f64;
        }, {
            name: String;
            count: usize;
            names: Vec<String>;
            drivers: Vec<String>;
            limits: BTreeMap<String, f64>;
            start: String;
            end: String;
            open: bool;
            electric: Electric;
        });
    };
}

pub(crate) use {with_truck_constants, with_truck_keys};

with_truck_keys!(truck_structs);

impl TruckSettings {
    fn validate_other_keys(&self) -> Result<()> {
        require_within("litres_per_100km", self.litres_per_100km, 1e-3..=1e9)?;
        require_within("kwh_per_100km", self.kwh_per_100km, 1e-3..=1e9)?;
        require_within("average_kmh", self.average_kmh, 1.0..=200.0)?;
        require_within("standing_cost", self.standing_cost, 0.0..=1e9)?;
        require_within("fixed_cost", self.fixed_cost, 0.0..=1e9)?;
        require_within("cost_per_km", self.cost_per_km, 0.0..=1e9)?;
        require_within("reloads", self.reloads.map(|count| count as f64), 0.0..=1e9)?;
        require_within("reload_min", self.reload_min, 0.0..=1e5)?;
        require_within("max_km", self.max_km, 1e-3..=1e9)?;
        require_within("height_m", self.height_m, 0.5..=10.0)?;
        require_within("width_m", self.width_m, 0.5..=10.0)?;
        require_within("length_m", self.length_m, 0.5..=50.0)?;
        require_within("min_paid_hours", self.min_paid_hours, 0.0..=1e6)?;
        require_within("wage_per_hour", self.wage_per_hour, 1e-6..=1e9)?;
        require_within("max_shift_hours", self.max_shift_hours, 1e-3..=1e6)?;
        require_within("fuel_price_per_litre", self.fuel_price_per_litre, 1e-6..=1e9)?;
        require_within("co2_kg_per_litre", self.co2_kg_per_litre, 1e-6..=1e3)?;
        self.overtime.iter().try_for_each(Overtime::validate)?;
        self.fuel_curve.iter().try_for_each(FuelCurveSettings::validate)?;
        for (key, figure) in [("litres_per_100km", self.litres_per_100km), ("kwh_per_100km", self.kwh_per_100km)] {
            if self.fuel_curve.is_some() && figure.is_some() {
                return Err(Error::input(format!("`{key}` and `fuel_curve` both say what the truck burns"))
                    .remedy("keep one of them"));
            }
        }
        self.hours_s().map(drop)
    }

    /// The `hours`, in seconds since midnight.
    pub(crate) fn hours_s(&self) -> Result<Option<[f64; 2]>> {
        self.hours.as_ref().map(|[from, until]| clock_span_s([("hours", from), ("hours", until)])).transpose()
    }

    /// Whether a key is set that versions 1 and 2 of our formats have for no truck.
    pub(crate) fn has_version_3_keys(&self) -> bool {
        let numbers = self.reload_min.or(self.max_km).or(self.cost_per_km).or(self.min_paid_hours);
        numbers.or(self.kwh_per_100km).or(self.average_kmh).or(self.standing_cost).is_some()
            || self.height_m.or(self.width_m).or(self.length_m).is_some()
            || self.hours.is_some()
            || self.reloads.is_some()
            || self.overtime.is_some()
            || self.fuel_curve.is_some()
    }
}

impl Truck {
    pub fn new(settings: &TruckSettings) -> Result<Self> {
        let truck = settings.or_defaults();
        if truck.min_speed_kmh > truck.max_speed_kmh {
            let (least, greatest) = (truck.min_speed_kmh, truck.max_speed_kmh);
            return Err(Error::input(format!("min_speed_kmh ({least}) is above max_speed_kmh ({greatest})"))
                .remedy("lower the least speed or raise the greatest"));
        }
        Ok(truck)
    }

    /// λ.
    fn litres_per_kj(&self) -> f64 {
        self.fuel_air_ratio / (self.heating_value_kj_per_g * self.fuel_density_g_per_l)
    }

    /// λγ: fuel for a joule delivered at the wheels.
    fn litres_per_joule(&self) -> f64 {
        self.litres_per_kj() / (1000.0 * self.drivetrain_efficiency * self.engine_efficiency)
    }

    /// λkNV: fuel that turns the engine over.
    pub fn engine_litres_per_s(&self) -> f64 {
        self.litres_per_kj()
            * self.engine_friction_kj_per_rev_l
            * self.engine_speed_rev_per_s
            * self.engine_displacement_l
    }

    /// λγα: fuel that rolls the mass along.
    pub fn rolling_litres_per_kg_m(&self) -> f64 {
        self.litres_per_joule() * self.gravity_m_per_s2 * self.rolling_resistance
    }

    /// λγβ: fuel that pushes the air aside for a metre at 1 m/s. It grows with the square of the speed.
    pub fn drag_litres_per_m(&self) -> f64 {
        self.litres_per_joule() * 0.5 * self.drag_coefficient * self.air_density_kg_per_m3 * self.frontal_area_m2
    }
}
