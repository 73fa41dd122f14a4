//! One kind of truck: its depots, hours, limits and prices, and what a route of it costs.

use super::clock::clock_nearest_minute;
use super::day_settings::{Departure, ObjectivePair};
use super::electric::Electric;
use super::float::{larger, smaller};
use super::fuel::{Consumption, FuelModel};
use super::fuel_curve::FuelCurve;
use super::names::name_key;
use super::node::Node;
use super::pay::Pay;
use super::progress::Progress;
use super::settings::Settings;
use super::tolerance::LOAD_SLACK;
use super::truck::{Truck, TruckSettings};
use super::type_settings::TypeSettings;
use crate::error::{Error, Result};

/// With no auxiliary power and no least speed, the drive of least energy would never end. So none is planned slower.
const SLOWEST_PLANNED_KMH: f64 = 0.1;
/// This stands for no speed at all, and keeps paces finite.
const CRAWLING_KMH: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct TruckType {
    /// Its place in the fleet.
    pub index: usize,
    pub name: String,
    pub count: Option<usize>,
    /// Its vehicles, if they have names. There are `count` of them.
    pub vehicles: Vec<NamedVehicle>,
    pub fixed_cost: f64,
    pub standing_cost: f64,
    pub cost_per_km: f64,
    /// The further trips that it may make, and what loading for one takes.
    pub reloads: usize,
    pub reload_s: f64,
    /// Infinite when there is no limit.
    pub max_km: f64,
    pub vehicle: Truck,
    pub electric: Option<Electric>,
    pub consumption: Option<Consumption>,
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
    /// Its `hours`, if it has any of its own.
    pub hours_s: Option<[f64; 2]>,
    /// When its hours begin, or else when its start opens.
    pub opens_s: f64,
    /// When its hours end, or else when the depot at its end closes.
    pub last_return_s: f64,
    /// The latest arrival for a reload, which is when its start closes.
    pub last_reload_s: f64,
    /// The latest return. With fixed departures the shift limit is folded in.
    pub closes_s: f64,
    /// Infinite when there is no limit.
    pub max_shift_s: f64,
    pub wage_per_s: f64,
    pub pay: Pay,
    /// This is 0 unless windows are soft.
    pub cost_per_late_s: f64,
    pub fuel: FuelModel,
    /// What a unit of fuel cost adds to each objective.
    pub per_fuel_cost: [f64; 2],
    pub fastest_pace: f64,
    /// The pace that burns least between the truck's least and greatest speed.
    pub thriftiest_pace: f64,
    /// No leg burns less for a metre than at this pace, so lower bounds use it. It can be slower than
    /// `thriftiest_pace`, because a road can force a speed below the truck's least.
    pub least_fuel_pace: f64,
    /// On a day that is planned again, this is set for a truck that has left.
    pub progress: Option<Progress>,
    /// Each price that a second can have, as a multiple of the wage, with its cruising paces at the weights 1 and 0.
    /// Only those are listed for which the two differ.
    cruise_ranges: Vec<(f64, [f64; 2])>,
}

#[derive(Clone, Debug)]
pub struct NamedVehicle {
    pub name: String,
    pub driver: Option<String>,
}

/// What one route costs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Costs {
    pub fuel: f64,
    pub driver: f64,
    pub fixed: f64,
    pub distance: f64,
    pub lateness: f64,
}

impl Costs {
    pub fn besides_fuel(&self) -> f64 {
        self.driver + self.fixed + self.distance + self.lateness
    }

    pub fn total(&self) -> f64 {
        self.fuel + self.driver + self.fixed + self.distance + self.lateness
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

/// The places among `nodes` of a type's start and end.
fn depots_of(own: &TypeSettings, nodes: &[Node]) -> Result<[usize; 2]> {
    let start = own.start.as_deref().map_or(Ok(0), |name| row_named(name, nodes))?;
    Ok([start, own.end.as_deref().map_or(Ok(start), |name| row_named(name, nodes))?])
}

/// A type's `hours`, if it has any. Fails if they begin before its start opens, or last after its end closes.
pub fn hours_within_depots(own: &TypeSettings, shared: &Settings, nodes: &[Node]) -> Result<Option<[f64; 2]>> {
    let hours_s = own.vehicle().over(&shared.whole_vehicle()).hours_s()?;
    // A depot that is not found is a fault of its own.
    let (Some([from_s, until_s]), Ok([start, end])) = (hours_s, depots_of(own, nodes)) else { return Ok(None) };
    let (start, end, clock) = (&nodes[start], &nodes[end], clock_nearest_minute);
    let cause = if from_s < start.ready_s {
        format!("`hours` begin at {}, but {} opens at {}", clock(from_s), start.name, clock(start.ready_s))
    } else if until_s > end.due_s {
        format!("`hours` end at {}, but {} closes at {}", clock(until_s), end.name, clock(end.due_s))
    } else {
        return Ok(hours_s);
    };
    Err(Error::input(cause).remedy("keep the hours within the depot's, or open the depot for longer"))
}

/// With a fixed departure, the shift limit is only an earlier closing time.
fn latest_return_s(departure: Departure, [opens_s, last_return_s]: [f64; 2], max_shift_s: f64) -> f64 {
    match departure {
        Departure::Fixed => last_return_s.min(opens_s + max_shift_s),
        Departure::Free => last_return_s,
    }
}

/// The curve among these `keys`, if there is one. Fails if it does not suit the speeds that the truck can be driven at.
pub fn fuel_curve_of(
    keys: &TruckSettings,
    vehicle: &Truck,
    slowest_road_kmh: Option<&dyn Fn() -> f64>,
) -> Result<Option<FuelCurve>> {
    let Some(curve) = &keys.fuel_curve else { return Ok(None) };
    let slowest_kmh = vehicle.min_speed_kmh.max(SLOWEST_PLANNED_KMH);
    let slowest_kmh = slowest_road_kmh.map_or(slowest_kmh, |road_kmh| slowest_kmh.min(road_kmh()).max(CRAWLING_KMH));
    FuelCurve::new(curve, [slowest_kmh, vehicle.max_speed_kmh]).map(Some)
}

/// The owner's figure for a type that has these `keys`.
fn consumption(own: &TypeSettings, keys: &TruckSettings) -> Option<Consumption> {
    let per_100km = match own.electric {
        Some(electric) => own.kwh_per_100km.or(electric.kwh_per_100km).or(keys.kwh_per_100km),
        None => keys.litres_per_100km,
    };
    per_100km.map(|per_100km| Consumption::new(per_100km, keys.average_kmh))
}

fn named_vehicles(own: &TypeSettings) -> Vec<NamedVehicle> {
    let vehicle = |(index, name): (usize, &String)| NamedVehicle {
        name: name.trim().into(),
        driver: own.drivers.get(index).filter(|driver| !driver.trim().is_empty()).cloned(),
    };
    own.names.iter().enumerate().map(vehicle).collect()
}

/// The fuel model of a type that has these `keys`, at this price of a litre or a kWh.
fn fuel_model(
    own: &TypeSettings,
    keys: &TruckSettings,
    vehicle: &Truck,
    price: f64,
    slowest_road_kmh: Option<&dyn Fn() -> f64>,
) -> Result<FuelModel> {
    if let Some(curve) = fuel_curve_of(keys, vehicle, slowest_road_kmh)? {
        return Ok(FuelModel::of_curve(curve, price));
    }
    Ok(match &own.electric {
        Some(electric) => FuelModel::electric(vehicle, consumption(own, keys), electric),
        None => FuelModel::diesel(vehicle, consumption(own, keys), price),
    })
}

impl TruckType {
    /// `shared` has its defaults filled in. There is a `slowest_road_kmh` only on a day with road times.
    pub(super) fn new(
        index: usize,
        own: &TypeSettings,
        shared: &Settings,
        limit_headings: &[String],
        nodes: &[Node],
        slowest_road_kmh: Option<&dyn Fn() -> f64>,
    ) -> Result<Self> {
        let mut keys = own.vehicle().over(&shared.vehicle);

        if own.electric.is_some() && shared.fleet.iter().flatten().any(|other| other.electric.is_none()) {
            // The shared curve is then in litres.
            keys.fuel_curve = own.fuel_curve.clone();
        }
        let vehicle = Truck::new(&keys)?;
        let either = |own: Option<f64>, shared: Option<f64>| own.or(shared).expect("it has a default");
        let (price_per_energy, co2_kg_per_energy) = match &own.electric {
            Some(electric) => (electric.price_per_kwh, electric.co2_kg_per_kwh),
            None => (
                either(own.fuel_price_per_litre, shared.fuel_price_per_litre),
                either(own.co2_kg_per_litre, shared.co2_kg_per_litre),
            ),
        };
        let fuel = fuel_model(own, &keys, &vehicle, price_per_energy, slowest_road_kmh)?;
        let least_fuel_kmh = fuel.least_fuel_kmh();
        let thriftiest_pace_above = |least_kmh: f64| 3.6 / least_fuel_kmh.max(least_kmh).min(vehicle.max_speed_kmh);
        // A road can force a speed below the truck's least.
        let least_kmh = if slowest_road_kmh.is_some() { 0.0 } else { vehicle.min_speed_kmh };
        let [start, end] = depots_of(own, nodes)?;
        let hours_s = hours_within_depots(own, shared, nodes)?;
        let [opens_s, last_return_s] = hours_s.unwrap_or([nodes[start].ready_s, nodes[end].due_s]);
        let is_open = own.open == Some(true);
        let (departure, max_shift_hours) =
            (shared.departure.unwrap_or_default(), own.max_shift_hours.or(shared.max_shift_hours));
        let max_shift_s = max_shift_hours.map_or(f64::INFINITY, |hours| hours * 3600.0);
        let wage_per_hour = either(own.wage_per_hour, shared.wage_per_hour);
        let limit = |heading: &String| own.limits.iter().find(|(own, _)| name_key(own) == name_key(heading));
        Ok(Self {
            index,
            name: own.name.clone().unwrap_or_else(|| "truck".into()),
            count: own.truck_count(),
            vehicles: named_vehicles(own),
            standing_cost: keys.standing_cost.unwrap_or(0.0),
            fixed_cost: keys.fixed_cost.unwrap_or(0.0),
            cost_per_km: keys.cost_per_km.unwrap_or(0.0),
            reloads: keys.reloads.unwrap_or(0),
            reload_s: 60.0 * keys.reload_min.unwrap_or(0.0),
            max_km: keys.max_km.unwrap_or(f64::INFINITY),
            vehicle,
            electric: own.electric,
            consumption: consumption(own, &keys),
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
            hours_s,
            opens_s,
            last_return_s,
            last_reload_s: nodes[start].due_s,
            closes_s: latest_return_s(departure, [opens_s, last_return_s], max_shift_s),
            max_shift_s,
            wage_per_s: wage_per_hour / 3600.0,
            pay: Pay::new(keys.min_paid_hours, keys.overtime),
            cost_per_late_s: shared.lateness.map_or(0.0, |lateness| lateness.cost_per_minute / 60.0),
            fuel,
            per_fuel_cost: [1.0, 0.0],
            fastest_pace: 3.6 / vehicle.max_speed_kmh,
            thriftiest_pace: thriftiest_pace_above(vehicle.min_speed_kmh.max(SLOWEST_PLANNED_KMH)),
            least_fuel_pace: thriftiest_pace_above(least_kmh.max(CRAWLING_KMH)),
            progress: None,
            cruise_ranges: Vec::new(),
        })
    }

    /// Which objectives suit a fleet is known only once all its types are made.
    pub(super) fn aim_at(&mut self, objectives: ObjectivePair) {
        self.per_fuel_cost = objectives.point(1.0, 0.0, self.co2_kg_per_fuel_cost());
        let (overtime, lateness) = (1.0 + self.pay.overtime_premium, self.cost_per_late_s / self.wage_per_s);
        let mut wage_factors = vec![1.0, overtime, overtime + 2.0 * lateness];
        wage_factors.extend((self.pay.min_paid_s > 0.0).then_some(lateness));
        wage_factors.dedup();
        let ranges = wage_factors
            .into_iter()
            .map(|factor| (factor, [1.0, 0.0].map(|weight| self.cruise_pace_at(weight, factor))));
        self.cruise_ranges = ranges.filter(|(_, [slowest, fastest])| fastest < slowest).collect();
    }

    /// Makes it a type whose pay begins at `opens_s`, or under free departure no earlier.
    pub fn open_at(&mut self, opens_s: f64, departure: Departure) {
        (self.opens_s, self.departure, self.hours_s) = (opens_s, departure, Some([opens_s, self.last_return_s]));
        self.closes_s = latest_return_s(departure, [opens_s, self.last_return_s], self.max_shift_s);
    }

    pub fn vehicle_named(&self, name: &str) -> Option<&NamedVehicle> {
        let spelt_alike = || self.vehicles.iter().find(|vehicle| name_key(&vehicle.name) == name_key(name));
        self.vehicles.iter().find(|vehicle| vehicle.name == name).or_else(spelt_alike)
    }

    pub fn co2_kg_per_fuel_cost(&self) -> f64 {
        self.co2_kg_per_energy / self.price_per_energy
    }

    /// The diesel that a unit of fuel cost buys. It is 0 for an electric truck.
    pub fn litres_per_fuel_cost(&self) -> f64 {
        if self.electric.is_some() { 0.0 } else { 1.0 / self.price_per_energy }
    }

    pub fn max_routes(&self) -> usize {
        self.count.unwrap_or(usize::MAX)
    }

    /// The most trips that it may make.
    pub fn trips(&self) -> f64 {
        1.0 + self.reloads as f64
    }

    /// How a message names the start and the end of its day.
    pub fn hours_in_words(&self) -> [&'static str; 2] {
        if self.hours_s.is_some() {
            ["its `hours` begin", "its `hours` end"]
        } else {
            ["its depot opens", "the depot closes"]
        }
    }

    /// Whether a shift limit is more than an earlier closing time.
    pub fn has_sliding_shift(&self) -> bool {
        self.departure == Departure::Free && self.max_shift_hours.is_some()
    }

    /// The capacity, and the overload that is only rounding.
    pub fn max_load_kg(&self) -> f64 {
        self.vehicle.capacity_kg * (1.0 + LOAD_SLACK)
    }

    /// What more the truck can carry. It is negative if the truck is overloaded.
    pub fn room_kg(&self, load_kg: f64) -> f64 {
        self.max_load_kg() - load_kg
    }

    pub fn carries(&self, load_kg: f64) -> bool {
        self.room_kg(load_kg) >= 0.0
    }

    /// The costs of a route with this fuel cost, length of shift and distance, whose customers are late by `late_s` in all.
    pub fn costs(&self, fuel_cost: f64, duration_s: f64, metres: f64, late_s: f64) -> Costs {
        Costs {
            fuel: fuel_cost,
            driver: self.wage_per_s * self.pay.paid_s(duration_s),
            fixed: self.fixed_cost,
            distance: self.distance_cost(metres),
            lateness: self.cost_per_late_s * late_s,
        }
    }

    pub fn distance_cost(&self, metres: f64) -> f64 {
        self.cost_per_km * (1e-3 * metres)
    }

    /// The two objectives of such a route.
    pub fn objectives(&self, fuel_cost: f64, duration_s: f64, metres: f64, late_s: f64) -> [f64; 2] {
        let [first, second] = self.per_fuel_cost;
        [first * fuel_cost, second * fuel_cost + self.costs(fuel_cost, duration_s, metres, late_s).besides_fuel()]
    }

    /// The best pace for `weight` at the plain wage, where no window or road binds.
    pub fn cruise_pace(&self, weight: f64) -> f64 {
        self.cruise_pace_at(weight, 1.0)
    }

    /// The best pace for `weight` when a second costs so many seconds' wage.
    pub fn cruise_pace_at(&self, weight: f64, wage_factor: f64) -> f64 {
        let [first, second] = self.per_fuel_cost;
        // Where energy emits nothing, only the second objective has a say.
        let weight = if first > 0.0 { weight.abs() } else { 0.0 };
        if weight >= 1.0 || wage_factor == 0.0 {
            return self.thriftiest_pace;
        }
        let (on_fuel, wage_per_s) = (weight * first + (1.0 - weight) * second, wage_factor * self.wage_per_s);
        self.fuel.best_pace((1.0 - weight) * wage_per_s / on_fuel).clamp(self.fastest_pace, self.thriftiest_pace)
    }

    /// Whether every second of a route costs the wage, and no more.
    pub(super) fn has_one_price_of_time(&self) -> bool {
        !self.pay.has_steps() && self.cost_per_late_s == 0.0
    }

    /// The weight whose cruising speed is `share` of the way from the thriftiest speed to the fastest, when fuel
    /// is set against wages.
    pub(super) fn weight_at_speed_share(&self, share: f64) -> f64 {
        let pace = 1.0 / ((1.0 - share) / self.thriftiest_pace + share / self.fastest_pace);
        self.wage_per_s / (self.wage_per_s + self.fuel.hurry_cost_per_s(pace).max(0.0))
    }

    /// How far the cruising speed at `weight` is from that at weight 1 to that at weight 0. There is a share for each price of
    /// time that leaves a choice.
    pub(super) fn speed_shares(&self, weight: f64) -> impl Iterator<Item = f64> {
        self.cruise_ranges.iter().map(move |&(wage_factor, paces)| {
            let [slowest, fastest] = paces.map(f64::recip);
            (1.0 / self.cruise_pace_at(weight, wage_factor) - slowest) / (fastest - slowest)
        })
    }

    /// The pace to drive where the schedule allows `slope`: any time beyond the thriftiest pace is spent waiting.
    pub fn driven_pace(&self, slope: f64) -> f64 {
        smaller(larger(slope, self.fastest_pace), self.thriftiest_pace)
    }

    pub fn speed_kmh(&self, pace: f64) -> f64 {
        (3.6 / pace).clamp(self.vehicle.min_speed_kmh, self.vehicle.max_speed_kmh)
    }
}
