//! Drawing settings by chance.
//!
//! No struct here is written with `..`, so a new setting does not compile until it is drawn.

use std::ops::RangeInclusive;

use crate::model::{
    BreakSettings, Departure, Electric, FuelCurveSettings, InputSettings, Lateness, MAX_MAGNITUDE, ObjectivePair,
    Oversize, Overtime, Settings, TruckSettings, TypeSettings, Unserved, clock_to_second, with_truck_constants,
};
use crate::random::Random;

const PRESETS: [&str; 6] = ["van-3.5t", "rigid-3.5t", "rigid-7.5t", "rigid-18t", "rigid-26t", "articulated-40t"];
pub const LIMIT_HEADINGS: [&str; 3] = ["pallets", "volume", "cages"];
pub const WHOLE_RANGE: RangeInclusive<f64> = 0.0..=MAX_MAGNITUDE;
const PRICES: RangeInclusive<f64> = 1e-6..=1e9;
pub const SHIFT_HOURS: RangeInclusive<f64> = 1e-3..=1e6;
pub const MAX_KM: RangeInclusive<f64> = 1e-3..=1e9;
pub const BATTERY_KWH: RangeInclusive<f64> = 1e-6..=1e9;

pub struct Draw {
    pub random: Random,
    /// The chance that a number is drawn from all that it may be, and not from its usual values.
    pub wildness: f64,
    /// The chance of each rule of rounds. On most days it is 0, so that the faster kernels are tried as well.
    pub round_chance: f64,
    /// When the first depot opens.
    pub opens_s: f64,
}

macro_rules! draw_vehicle {
    ($($(#[$doc:meta])* $name:ident = $default:expr, $range:expr;)*) => {
        impl Draw {
            /// Each constant is left out, or drawn around its default.
            fn constants(&mut self) -> TruckSettings {
                let chance = self.one_of(&[0.0, 0.1, 0.6]);
                let fuel_curve = self.maybe(0.1 + 0.4 * self.round_chance, Self::fuel_curve);
                let rated_chance = if fuel_curve.is_some() { 0.0 } else { 0.15 };
                TruckSettings {
                    $($name: self.maybe(chance, |draw| draw.number(0.5 * $default..=1.5 * $default, $range)),)*
                    preset: self.maybe(0.15, |draw| draw.one_of(&PRESETS).into()),
                    fuel_curve,
                    litres_per_100km: self.maybe(rated_chance, |draw| draw.number(8.0..=45.0, 1e-3..=1e9)),
                    kwh_per_100km: self.maybe(rated_chance, |draw| draw.number(20.0..=130.0, 1e-3..=1e9)),
                    average_kmh: self.maybe(0.3, |draw| draw.number(20.0..=80.0, 1.0..=200.0)),
                    standing_cost: self.maybe(0.1, Self::fixed_cost),
                    height_m: self.maybe(0.1, |draw| draw.number(2.0..=4.0, 0.5..=10.0)),
                    width_m: self.maybe(0.1, |draw| draw.number(1.8..=2.6, 0.5..=10.0)),
                    length_m: self.maybe(0.1, |draw| draw.number(5.0..=18.0, 0.5..=50.0)),
                    fixed_cost: self.maybe(0.3 * self.round_chance, Self::fixed_cost),
                    cost_per_km: self.maybe(0.5 * self.round_chance, Self::cost_per_km),
                    hours: self.maybe(0.5 * self.round_chance, Self::hours),
                    reloads: self.maybe(0.6 * self.round_chance, Self::reloads),
                    reload_min: self.maybe(self.round_chance, Self::reload_min),
                    max_km: self.maybe(0.5 * self.round_chance, Self::max_km),
                    min_paid_hours: self.maybe(0.4 * self.round_chance, |draw| draw.number(0.5..=6.0, 0.0..=1e6)),
                    overtime: self.maybe(0.4 * self.round_chance, Self::overtime),
                    // These are drawn at the top level or in a type. A test holds that it makes no difference.
                    names: None, drivers: None,
                    name: None, count: None, limits: None, start: None, end: None, open: None, electric: None,
                    wage_per_hour: None, max_shift_hours: None, fuel_price_per_litre: None, co2_kg_per_litre: None,
                }
            }

            /// `depots` are the names of the rows that a type may start or end at.
            pub fn settings(&mut self, depots: &[String]) -> Settings {
                let types =
                    |draw: &mut Self| (0..1 + draw.random.below(3)).map(|index| draw.truck_type(index, depots)).collect();
                Settings {
                    fuel_price_per_litre: self.maybe(0.4, Self::price_per_litre),
                    wage_per_hour: self.maybe(0.4, Self::wage_per_hour),
                    co2_kg_per_litre: self.maybe(0.3, Self::co2_kg_per_litre),
                    vehicles: self.maybe(0.45, |draw| draw.number(1.0..=4.0, 1.0..=1e9) as usize),
                    departure: self.maybe(0.7, |draw| draw.one_of(&[Departure::Fixed, Departure::Free, Departure::Free])),
                    max_shift_hours: self.maybe(0.3, Self::shift_hours),
                    travel_time_factor: self.maybe(0.4, |draw| draw.number(0.8..=1.6, 0.0..=100.0)),
                    carbon_price: self.maybe(0.2, |draw| draw.number(0.0..=2000.0, 0.0..=1e12)),
                    currency: self.maybe(0.2, |_| "CHF".into()),
                    break_rule: self.maybe(0.3 + 0.3 * self.round_chance, Self::break_rule),
                    buffer_min: self.maybe(self.round_chance, |draw| draw.number(0.0..=30.0, 0.0..=1e5)),
                    oversize: self.maybe(self.round_chance, |draw| draw.one_of(&[Oversize::Split, Oversize::Refuse])),
                    fixed_cost: self.maybe(0.2 * self.round_chance, Self::fixed_cost),
                    cost_per_km: self.maybe(0.2 * self.round_chance, Self::cost_per_km),
                    hours: self.maybe(0.2 * self.round_chance, Self::hours),
                    reloads: self.maybe(0.2 * self.round_chance, Self::reloads),
                    reload_min: self.maybe(0.2 * self.round_chance, Self::reload_min),
                    max_km: self.maybe(0.2 * self.round_chance, Self::max_km),
                    lateness: self.maybe(self.round_chance, Self::lateness),
                    // The other keys of a truck are drawn in `vehicle` or in a type.
                    $($name: None,)*
                    kwh_per_100km: None, average_kmh: None, standing_cost: None, names: None, drivers: None,
                    height_m: None, width_m: None, length_m: None,
                    preset: None, litres_per_100km: None, fuel_curve: None, min_paid_hours: None, overtime: None,
                    name: None, count: None, limits: None, start: None, end: None, open: None, electric: None,
                    unserved: self.maybe(0.35, |draw| draw.one_of(&[Unserved::List, Unserved::List, Unserved::Refuse])),
                    objectives: self.maybe(0.3, |draw| draw.one_of(&[ObjectivePair::FuelAndWages, ObjectivePair::Co2AndCost])),
                    fleet: self.maybe(0.75, types),
                    vehicle: self.vehicle(),
                    // These act only while a file is read, and the readers' fuzz tests draw them.
                    input: InputSettings::default(),
                }
            }

            fn truck_type(&mut self, index: usize, depots: &[String]) -> TypeSettings {
                let (vehicle, electric) = (self.vehicle(), self.maybe(0.3, Self::electric));
                let (diesel_chance, open) = (if electric.is_some() { 0.0 } else { 0.3 }, self.maybe(0.3, Self::flag));
                let limit = |heading: &str| self.maybe(0.25, |draw| (heading.into(), draw.number(2.0..=12.0, 0.0..=1e9)));
                TypeSettings {
                    limits: LIMIT_HEADINGS.into_iter().filter_map(limit).collect(),
                    // Vehicles are named once their count has been fitted to the day.
                    names: Vec::new(),
                    drivers: Vec::new(),
                    kwh_per_100km: vehicle.kwh_per_100km.filter(|_| electric.is_some()),
                    average_kmh: vehicle.average_kmh,
                    standing_cost: vehicle.standing_cost,
                    height_m: vehicle.height_m,
                    width_m: vehicle.width_m,
                    length_m: vehicle.length_m,
                    name: Some(format!("type {index}")),
                    count: self.maybe(0.4, |draw| draw.number(0.5..=4.0, 0.0..=1e9) as usize),
                    fixed_cost: self.maybe(0.5, Self::fixed_cost),
                    cost_per_km: vehicle.cost_per_km,
                    hours: vehicle.hours,
                    reloads: vehicle.reloads,
                    reload_min: vehicle.reload_min,
                    max_km: vehicle.max_km,
                    min_paid_hours: vehicle.min_paid_hours,
                    overtime: vehicle.overtime,
                    fuel_curve: vehicle.fuel_curve,
                    start: self.maybe(0.4, |draw| draw.one_of(depots)),
                    end: self.maybe(if open == Some(true) { 0.0 } else { 0.3 }, |draw| draw.one_of(depots)),
                    open,
                    wage_per_hour: self.maybe(0.4, Self::wage_per_hour),
                    max_shift_hours: self.maybe(0.25, Self::shift_hours),
                    fuel_price_per_litre: self.maybe(diesel_chance, Self::price_per_litre),
                    co2_kg_per_litre: self.maybe(diesel_chance, Self::co2_kg_per_litre),
                    litres_per_100km: vehicle.litres_per_100km.filter(|_| electric.is_none()),
                    electric,
                    $($name: vehicle.$name,)*
                    preset: vehicle.preset,
                }
            }
        }
    };
}

with_truck_constants!(draw_vehicle);

impl Draw {
    pub fn maybe<T>(&mut self, chance: f64, draw: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.random.chance(chance).then(|| draw(self))
    }

    pub fn one_of<T: Clone>(&mut self, values: &[T]) -> T {
        values[self.random.below(values.len())].clone()
    }

    fn flag(&mut self) -> bool {
        self.random.chance(0.5)
    }

    /// A `usual` number, or else an end of the `whole` range, or any order of magnitude in it.
    pub fn number(&mut self, usual: RangeInclusive<f64>, whole: RangeInclusive<f64>) -> f64 {
        let (least, most) = whole.into_inner();
        if !self.random.chance(self.wildness) {
            return self.random.between(*usual.start(), *usual.end()).clamp(least, most);
        }
        let any_magnitude = libm::exp(self.random.between(libm::log(least.max(1e-6)), libm::log(most)));
        self.one_of(&[least, most, any_magnitude, any_magnitude, any_magnitude]).clamp(least, most)
    }

    /// The speed limits are drawn apart, so that either can lie on either side of the speed of least fuel.
    fn vehicle(&mut self) -> TruckSettings {
        let mut vehicle = self.constants();
        vehicle.min_speed_kmh = self.maybe(0.3, |draw| draw.number(0.0..=90.0, 0.0..=1e3));
        vehicle.max_speed_kmh = self.maybe(0.3, |draw| draw.number(30.0..=130.0, 0.1..=1e3));
        if self.random.chance(0.05) {
            vehicle.min_speed_kmh = vehicle.max_speed_kmh;
        }
        vehicle
    }

    fn electric(&mut self) -> Electric {
        Electric {
            battery_kwh: self.number(20.0..=300.0, BATTERY_KWH),
            price_per_kwh: self.number(0.1..=0.6, PRICES),
            co2_kg_per_kwh: self.maybe(0.7, |draw| draw.number(0.0..=0.6, 0.0..=1e3)).unwrap_or(0.0),
            efficiency: self.number(0.6..=0.95, 1e-3..=1.0),
            auxiliary_kw: self.maybe(0.8, |draw| draw.number(0.0..=8.0, 0.0..=1e6)).unwrap_or(0.0),
            kwh_per_100km: self.maybe(0.1, |draw| draw.number(20.0..=130.0, 1e-3..=1e9)),
        }
    }

    fn break_rule(&mut self) -> BreakSettings {
        let earliest_s = (self.opens_s + self.random.between(-3600.0, 4.0 * 3600.0)).clamp(0.0, 1e8) as u64;
        let latest_s = earliest_s + self.maybe(0.85, |draw| draw.number(0.0..=9000.0, 0.0..=1e8)).unwrap_or(0.0) as u64;
        let after_driving_hours = self.maybe(1.5 * self.round_chance, |draw| draw.number(0.5..=4.5, SHIFT_HOURS));
        let chance = if after_driving_hours.is_some() { 0.35 } else { 1.0 };
        let [earliest, latest] =
            [earliest_s, latest_s].map(|at_s| self.maybe(chance, |_| clock_to_second(at_s as f64)));
        BreakSettings { minutes: self.number(10.0..=60.0, 1e-3..=1e5), earliest, latest, after_driving_hours }
    }

    /// A sum of convex terms, or a published curve, whose negative term makes it convex only above its least-fuel speed.
    fn fuel_curve(&mut self) -> FuelCurveSettings {
        let (scale, mut terms) = (self.number(0.3..=2.0, 1e-6..=1e6), vec![[self.random.between(2.0, 20.0), 0.0]]);
        for powers in [[-1.0, -2.0, -1.5], [2.0, 3.0, 1.3]] {
            let power = self.one_of(&powers);
            terms.extend(self.maybe(0.9, |draw| [draw.random.between(1.0, 15.0) / libm::pow(60.0, power), power]));
        }
        if self.random.chance(0.3) {
            terms = vec![[32.5, 0.0], [-0.597, 1.0], [0.00534, 2.0], [1195.0, -2.0]];
        }
        terms.iter_mut().for_each(|[factor, _]| *factor *= scale);
        FuelCurveSettings { terms, per_tonne: self.maybe(0.8, |draw| draw.number(0.0..=2.0, 0.0..=1e9)).unwrap_or(0.0) }
    }

    fn overtime(&mut self) -> Overtime {
        Overtime { after_hours: self.number(0.5..=6.0, 0.0..=1e6), factor: self.number(1.0..=3.0, 1.0..=1e3) }
    }

    fn lateness(&mut self) -> Lateness {
        let usual_cost = self.one_of(&[0.0..=0.0, 0.0..=0.1, 0.0..=0.1, 0.0..=0.3, 0.0..=2.0]);
        Lateness {
            cost_per_minute: self.number(usual_cost, 0.0..=1e9),
            max_minutes: self.number(0.0..=150.0, 0.0..=1e6),
        }
    }

    fn hours(&mut self) -> [String; 2] {
        let from_s = self.opens_s + self.random.between(1800.0, 7200.0);
        [from_s, from_s + self.number(3600.0..=5.0 * 3600.0, 0.0..=1e8)].map(clock_to_second)
    }

    fn fixed_cost(&mut self) -> f64 {
        self.number(0.0..=120.0, 0.0..=1e9)
    }

    fn cost_per_km(&mut self) -> f64 {
        self.number(0.0..=1.0, 0.0..=1e9)
    }

    fn reloads(&mut self) -> usize {
        self.number(0.8..=4.0, 0.0..=1e9) as usize
    }

    fn reload_min(&mut self) -> f64 {
        self.number(0.0..=40.0, 0.0..=1e5)
    }

    fn max_km(&mut self) -> f64 {
        self.number(20.0..=300.0, MAX_KM)
    }

    fn wage_per_hour(&mut self) -> f64 {
        self.number(2.0..=45.0, PRICES)
    }

    fn price_per_litre(&mut self) -> f64 {
        self.number(0.5..=3.0, PRICES)
    }

    fn co2_kg_per_litre(&mut self) -> f64 {
        self.number(0.03..=3.2, 1e-6..=1e3)
    }

    fn shift_hours(&mut self) -> f64 {
        self.number(2.0..=10.0, SHIFT_HOURS)
    }
}
