//! One kind of truck: its depots, hours, prices, and the cost rates that follow from them.
//!
//! Speeds are held as paces, in seconds a metre, because time is linear in pace.

use super::names::name_key;
use super::node::Node;
use super::rules::{Departure, ObjectivePair};
use super::settings::Settings;
use super::truck::Truck;
use super::type_settings::{Electric, TypeSettings};
use crate::error::{Error, Result};

const JOULES_PER_KWH: f64 = 3.6e6;
/// An owner's `litres_per_100km` is taken to hold half laden at this speed.
const RATED_KMH: f64 = 60.0;

#[derive(Clone, Debug)]
pub struct TruckType {
    /// Its place in the fleet.
    pub index: usize,
    pub name: String,
    pub count: Option<usize>,
    pub fixed_cost: f64,
    pub vehicle: Truck,
    pub electric: Option<Electric>,
    pub litres_per_100km: Option<f64>,
    /// For each of the fleet's further capacities; infinite where it has no limit.
    pub limits: Vec<f64>,
    /// The places that it leaves from and drives to at last.
    pub start: usize,
    pub end: usize,
    /// Whether its day ends with its last service. Its end is then no distance from anywhere.
    pub is_open: bool,
    /// Energy is in litres, or kWh for an electric truck.
    pub price_per_energy: f64,
    pub co2_kg_per_energy: f64,
    /// What a full battery costs; infinite without one.
    pub max_fuel_cost: f64,
    pub wage_per_hour: f64,
    pub departure: Departure,
    pub max_shift_hours: Option<f64>,
    pub opens_s: f64,
    /// When the depot at its end closes.
    pub depot_closes_s: f64,
    /// The latest return. With fixed departures the shift limit is folded in.
    pub closes_s: f64,
    /// Infinite when there is no limit.
    pub max_shift_s: f64,
    pub wage_per_s: f64,
    consumption: Consumption,
    pub engine_cost_per_s: f64,
    pub rolling_cost_per_kg_m: f64,
    /// At 1 m/s.
    pub drag_cost_per_m: f64,
    /// What a unit of fuel cost adds to each objective.
    pub per_fuel_cost: [f64; 2],
    pub fastest_pace: f64,
    /// The allowed pace that burns least.
    pub thriftiest_pace: f64,
    /// The cruising paces at the weights 1 and 0.
    cruise_range: [f64; 2],
}

/// The three terms of the energy that a leg takes. Diesel and electric trucks differ only in their sizes.
#[derive(Clone, Copy, Debug)]
struct Consumption {
    engine_per_s: f64,
    rolling_per_kg_m: f64,
    /// At 1 m/s.
    drag_per_m: f64,
}

impl Consumption {
    fn diesel(vehicle: &Truck, litres_per_100km: Option<f64>) -> Self {
        let terms = [vehicle.engine_litres_per_s(), vehicle.rolling_litres_per_kg_m(), vehicle.drag_litres_per_m()];
        let scaled = |scale: f64| {
            let [engine_per_s, rolling_per_kg_m, drag_per_m] = terms.map(|term| scale * term);
            Self { engine_per_s, rolling_per_kg_m, drag_per_m }
        };
        let rated_litres = scaled(1.0).energy(1e5, 3.6 / RATED_KMH, vehicle.curb_weight_kg + vehicle.capacity_kg / 2.0);
        scaled(litres_per_100km.map_or(1.0, |litres| litres / rated_litres))
    }

    fn electric(vehicle: &Truck, electric: &Electric) -> Self {
        let kwh_per_joule = 1.0 / (JOULES_PER_KWH * electric.efficiency);
        let drag_n = 0.5 * vehicle.drag_coefficient * vehicle.air_density_kg_per_m3 * vehicle.frontal_area_m2;
        Self {
            engine_per_s: electric.auxiliary_kw / 3600.0,
            rolling_per_kg_m: kwh_per_joule * vehicle.gravity_m_per_s2 * vehicle.rolling_resistance,
            drag_per_m: kwh_per_joule * drag_n,
        }
    }

    fn energy(&self, metres: f64, pace: f64, mass_kg: f64) -> f64 {
        metres * (self.engine_per_s * pace + self.rolling_per_kg_m * mass_kg + self.drag_per_m / (pace * pace))
    }
}

/// The one row of this name.
pub fn row_named(name: &str, rows: &[Node]) -> Result<usize> {
    let key = name_key(name);
    match (0..rows.len()).filter(|&row| name_key(&rows[row].name) == key).collect::<Vec<_>>()[..] {
        [row] => Ok(row),
        [] => Err(Error::unknown("depot", name, rows.iter().map(|row| row.name.as_str()))),
        _ => Err(Error::input(format!("several rows are named `{name}`")).remedy("give the depot a name of its own")),
    }
}

impl TruckType {
    /// `shared` has its defaults filled in.
    pub(super) fn new(
        index: usize,
        own: &TypeSettings,
        shared: &Settings,
        limit_headings: &[String],
        nodes: &[Node],
    ) -> Result<Self> {
        let physics = own.vehicle().over(&shared.vehicle);
        let vehicle = Truck::new(&physics)?;
        let either = |own: Option<f64>, shared: Option<f64>| own.or(shared).expect("it has a default");
        let (consumption, price_per_energy, co2_kg_per_energy) = match &own.electric {
            Some(electric) => {
                (Consumption::electric(&vehicle, electric), electric.price_per_kwh, electric.co2_kg_per_kwh)
            }
            None => (
                Consumption::diesel(&vehicle, physics.litres_per_100km),
                either(own.fuel_price_per_litre, shared.fuel_price_per_litre),
                either(own.co2_kg_per_litre, shared.co2_kg_per_litre),
            ),
        };
        let least_fuel_kmh = 3.6 * libm::cbrt(consumption.engine_per_s / (2.0 * consumption.drag_per_m));
        // With no auxiliary power and no least speed, the thriftiest drive would never end.
        let thriftiest_kmh = least_fuel_kmh.max(0.1).clamp(vehicle.min_speed_kmh, vehicle.max_speed_kmh);
        let start = own.start.as_deref().map_or(Ok(0), |name| row_named(name, nodes))?;
        let end = own.end.as_deref().map_or(Ok(start), |name| row_named(name, nodes))?;
        let (opens_s, depot_closes_s, is_open) = (nodes[start].ready_s, nodes[end].due_s, own.open == Some(true));
        let (departure, max_shift_hours) =
            (shared.departure.unwrap_or_default(), own.max_shift_hours.or(shared.max_shift_hours));
        let max_shift_s = max_shift_hours.map_or(f64::INFINITY, |hours| hours * 3600.0);
        let wage_per_hour = either(own.wage_per_hour, shared.wage_per_hour);
        let limit = |heading: &String| own.limits.iter().find(|(own, _)| name_key(own) == name_key(heading));
        Ok(Self {
            index,
            name: own.name.clone().unwrap_or_else(|| "truck".into()),
            count: own.count,
            fixed_cost: own.fixed_cost.unwrap_or(0.0),
            vehicle,
            electric: own.electric,
            litres_per_100km: physics.litres_per_100km.filter(|_| own.electric.is_none()),
            limits: limit_headings
                .iter()
                .map(|heading| limit(heading).map_or(f64::INFINITY, |(_, &most)| most))
                .collect(),
            start,
            end: if is_open { nodes.len() } else { end },
            is_open,
            price_per_energy,
            co2_kg_per_energy,
            max_fuel_cost: own.electric.map_or(f64::INFINITY, |electric| electric.battery_kwh * price_per_energy),
            wage_per_hour,
            departure,
            max_shift_hours,
            opens_s,
            depot_closes_s,
            closes_s: match departure {
                Departure::Fixed => depot_closes_s.min(opens_s + max_shift_s),
                Departure::Free => depot_closes_s,
            },
            max_shift_s,
            wage_per_s: wage_per_hour / 3600.0,
            consumption,
            engine_cost_per_s: price_per_energy * consumption.engine_per_s,
            rolling_cost_per_kg_m: price_per_energy * consumption.rolling_per_kg_m,
            drag_cost_per_m: price_per_energy * consumption.drag_per_m,
            per_fuel_cost: [1.0, 0.0],
            fastest_pace: 3.6 / vehicle.max_speed_kmh,
            thriftiest_pace: 3.6 / thriftiest_kmh,
            cruise_range: [0.0; 2],
        })
    }

    /// Which objectives suit a fleet is known only once all its types are made.
    pub(super) fn aim_at(&mut self, objectives: ObjectivePair) {
        self.per_fuel_cost = objectives.point(1.0, 0.0, self.co2_kg_per_fuel_cost());
        self.cruise_range = [1.0, 0.0].map(|weight| self.cruise_pace(weight));
    }

    pub fn co2_kg_per_fuel_cost(&self) -> f64 {
        self.co2_kg_per_energy / self.price_per_energy
    }

    /// Zero for an electric truck.
    pub fn litres_per_fuel_cost(&self) -> f64 {
        if self.electric.is_some() { 0.0 } else { 1.0 / self.price_per_energy }
    }

    pub fn max_routes(&self) -> usize {
        self.count.unwrap_or(usize::MAX)
    }

    /// Whether a shift limit is more than an earlier closing time.
    pub fn has_sliding_shift(&self) -> bool {
        self.departure == Departure::Free && self.max_shift_hours.is_some()
    }

    /// The capacity, and the overload that is only rounding.
    pub fn max_load_kg(&self) -> f64 {
        self.vehicle.capacity_kg * (1.0 + 1e-12)
    }

    pub fn carries(&self, load_kg: f64) -> bool {
        load_kg <= self.max_load_kg()
    }

    /// The energy that a leg takes.
    pub fn energy(&self, metres: f64, pace: f64, load_kg: f64) -> f64 {
        self.consumption.energy(metres, pace, self.vehicle.curb_weight_kg + load_kg)
    }

    /// The part of a metre's fuel cost that depends on speed.
    pub fn motion_cost_per_m(&self, pace: f64) -> f64 {
        self.engine_cost_per_s * pace + self.drag_cost_per_m / (pace * pace)
    }

    /// The same for a whole leg that takes `seconds`. A leg of no length burns nothing, however long it takes.
    pub fn motion_cost(&self, metres: f64, seconds: f64) -> f64 {
        let speed = metres / seconds;
        let cost = self.engine_cost_per_s * seconds + self.drag_cost_per_m * metres * speed * speed;
        if metres > 0.0 { cost } else { 0.0 }
    }

    /// The part of the fuel cost that does not depend on speed: the truck over `metres`, and its cargo over
    /// `cargo_kg_m`.
    pub fn rolling_cost(&self, metres: f64, cargo_kg_m: f64) -> f64 {
        self.rolling_cost_per_kg_m * (self.vehicle.curb_weight_kg * metres + cargo_kg_m)
    }

    /// The fuel cost of gaining one more second while driving at `pace`.
    pub fn hurry_cost_per_s(&self, pace: f64) -> f64 {
        2.0 * self.drag_cost_per_m / (pace * pace * pace) - self.engine_cost_per_s
    }

    /// The two objectives of a route with this fuel cost and length of shift.
    pub fn objectives(&self, fuel_cost: f64, duration_s: f64) -> [f64; 2] {
        let [first, second] = self.per_fuel_cost;
        [first * fuel_cost, second * fuel_cost + self.wage_per_s * duration_s + self.fixed_cost]
    }

    /// The best pace for `weight` where no window or road binds.
    pub fn cruise_pace(&self, weight: f64) -> f64 {
        let [first, second] = self.per_fuel_cost;
        // Where energy emits nothing, only the second objective has a say.
        let weight = if first > 0.0 { weight.abs() } else { 0.0 };
        if weight >= 1.0 {
            return self.thriftiest_pace;
        }
        let on_fuel = weight * first + (1.0 - weight) * second;
        let time_cost_per_s = self.engine_cost_per_s + (1.0 - weight) * self.wage_per_s / on_fuel;
        (2.0 * self.drag_cost_per_m / time_cost_per_s).cbrt().clamp(self.fastest_pace, self.thriftiest_pace)
    }

    /// The weight whose cruising speed is `share` of the way from the thriftiest speed to the fastest, when fuel
    /// is set against wages.
    pub(super) fn weight_at_speed_share(&self, share: f64) -> f64 {
        let pace = 1.0 / ((1.0 - share) / self.thriftiest_pace + share / self.fastest_pace);
        self.wage_per_s / (self.wage_per_s + self.hurry_cost_per_s(pace).max(0.0))
    }

    pub(super) fn has_choice_of_speed(&self) -> bool {
        self.cruise_range[1] < self.cruise_range[0]
    }

    /// How far the cruising speed at `weight` is from that at weight 1 to that at weight 0.
    pub(super) fn speed_share(&self, weight: f64) -> f64 {
        let [slowest, fastest] = self.cruise_range.map(f64::recip);
        (1.0 / self.cruise_pace(weight) - slowest) / (fastest - slowest)
    }

    /// The pace to drive where the schedule allows `slope`: any time beyond the thriftiest pace is spent waiting.
    pub fn driven_pace(&self, slope: f64) -> f64 {
        // `max` and `min` take several instructions each, to allow for NaN.
        let pace = if slope > self.fastest_pace { slope } else { self.fastest_pace };
        if pace < self.thriftiest_pace { pace } else { self.thriftiest_pace }
    }

    pub fn speed_kmh(&self, pace: f64) -> f64 {
        (3.6 / pace).clamp(self.vehicle.min_speed_kmh, self.vehicle.max_speed_kmh)
    }

    /// The least and the greatest speed on a leg whose road takes at least `road_s`.
    pub fn allowed_kmh(&self, metres: f64, road_s: f64) -> [f64; 2] {
        let road_kmh = if metres > 0.0 { 3.6 * metres / road_s } else { f64::INFINITY };
        [self.vehicle.min_speed_kmh, self.vehicle.max_speed_kmh].map(|kmh| kmh.min(road_kmh))
    }
}
