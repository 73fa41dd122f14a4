//! The truck types of a day, and the rules that they share.

use std::collections::HashSet;

use super::day_settings::{BreakRule, BreakSettings, ObjectivePair, Oversize, Unserved};
use super::names::name_key;
use super::node::Node;
use super::settings::Settings;
use super::truck_type::{TruckType, row_named};
use super::type_settings::TypeSettings;
use crate::error::{Error, Result};

/// Diesel emits more than this from a litre, and fuels such as HVO far less.
const LEAST_FOSSIL_KG_PER_LITRE: f64 = 2.0;

/// Settings with every gap filled.
#[derive(Clone, Debug)]
pub struct Fleet {
    /// There is at least one. Types share a name only if their vehicles have names.
    pub types: Vec<TruckType>,
    /// The columns on which some type has a limit.
    pub limit_headings: Vec<String>,
    pub vehicles: Option<usize>,
    pub travel_time_factor: f64,
    pub break_rule: Option<BreakRule>,
    /// Every customer's window closes this much earlier.
    pub buffer_s: f64,
    /// Service may start this long after a customer's last window has closed.
    pub most_late_s: f64,
    pub splits_orders: bool,
    pub lists_unserved: bool,
    pub objectives: ObjectivePair,
    settings: Settings,
}

impl Fleet {
    /// Depots are found among `nodes` by name. An open route ends at the place after the last of them.
    pub fn new(settings: &Settings, nodes: &[Node]) -> Result<Self> {
        Self::on_roads(settings, nodes, None)
    }

    /// Like [`Self::new`], for a day that may have road times. `slowest_road_kmh` is asked only where it matters.
    pub fn on_roads(settings: &Settings, nodes: &[Node], slowest_road_kmh: Option<&dyn Fn() -> f64>) -> Result<Self> {
        settings.validate()?;
        let settings = settings.with_defaults();
        let listed = settings.fleet.clone().unwrap_or_else(|| vec![TypeSettings::default()]);
        let mut limit_headings: Vec<String> = listed.iter().flat_map(|own| own.limits.keys().cloned()).collect();
        limit_headings.sort_by_key(|heading| name_key(heading));
        limit_headings.dedup_by_key(|heading| name_key(heading));
        let make = |(index, own): (usize, &TypeSettings)| {
            TruckType::new(index, own, &settings, &limit_headings, nodes, slowest_road_kmh).map_err(|error| match &own
                .name
            {
                Some(name) => error.about(format!("truck type `{name}`")),
                None => error,
            })
        };
        let mut types: Vec<TruckType> = listed.iter().enumerate().map(make).collect::<Result<_>>()?;
        let objectives = settings.objectives.unwrap_or(match have_one_fuel(&types) {
            true => ObjectivePair::FuelAndWages,
            false => ObjectivePair::Co2AndCost,
        });
        types.iter_mut().for_each(|truck| truck.aim_at(objectives));
        Ok(Self {
            types,
            limit_headings,
            vehicles: settings.vehicles,
            travel_time_factor: settings.travel_time_factor.unwrap_or(1.0),
            break_rule: settings.break_rule.as_ref().map(BreakSettings::rule).transpose()?,
            buffer_s: 60.0 * settings.buffer_min.unwrap_or(0.0),
            most_late_s: settings.lateness.map_or(0.0, |lateness| 60.0 * lateness.max_minutes),
            splits_orders: settings.oversize == Some(Oversize::Split),
            lists_unserved: settings.unserved == Some(Unserved::List),
            objectives,
            settings,
        })
    }

    /// The rows, after the first, that some type names as a depot.
    pub fn further_depots(settings: &Settings, rows: &[Node]) -> Vec<usize> {
        let types = settings.listed_types().unwrap_or_default();
        let names = types.iter().flat_map(|own| [&own.start, &own.end]).flatten();
        let mut depots: Vec<usize> =
            names.filter_map(|name| row_named(name, rows).ok()).filter(|&row| row > 0).collect();
        depots.sort_unstable();
        depots.dedup();
        depots
    }

    /// The settings in force, defaults included, but for those about the input and its road times.
    pub fn settings(&self) -> Settings {
        Settings { travel_time_factor: None, input: Default::default(), ..self.settings.clone() }
    }

    /// Whether the settings have a `fleet`, so that types have names.
    pub fn is_listed(&self) -> bool {
        self.settings.fleet.is_some()
    }

    /// What follows a due time in a message. It is empty unless windows are soft.
    pub fn lateness_in_words(&self) -> String {
        let minutes = self.most_late_s / 60.0;
        if minutes > 0.0 { format!(", and may be served at most {minutes} minutes late") } else { String::new() }
    }

    /// Whether least fuel cost is least CO2.
    pub fn has_one_fuel(&self) -> bool {
        have_one_fuel(&self.types)
    }

    /// The type of this name, or else that of the vehicle of this name. Of several types with one name, it is the first.
    pub fn type_named(&self, name: &str) -> Result<usize> {
        let exact = self.types.iter().position(|truck| truck.name == name);
        exact.or_else(|| self.types_called(name).next()).ok_or_else(|| Error::unknown("truck type", name, self.names()))
    }

    /// The types of this name, or else that of the vehicle of this name.
    pub fn types_called(&self, name: &str) -> impl Iterator<Item = usize> {
        let key = name_key(name);
        let mut types: Vec<usize> =
            self.types.iter().filter(|truck| name_key(&truck.name) == key).map(|truck| truck.index).collect();
        if types.is_empty() {
            types.extend(self.type_of_vehicle(name));
        }
        types.into_iter()
    }

    pub fn type_of_vehicle(&self, name: &str) -> Option<usize> {
        self.types.iter().position(|truck| truck.vehicle_named(name).is_some())
    }

    /// The type of a route that has this label and names this type, if either tells. A vehicle's name comes first.
    pub fn type_of_route(&self, label: Option<&str>, type_name: Option<&str>) -> Option<usize> {
        label.and_then(|label| self.type_of_vehicle(label)).or_else(|| self.type_named(type_name?).ok())
    }

    /// The names of the types, each once, and then those of the vehicles.
    pub fn names(&self) -> Vec<&str> {
        let vehicles = self.types.iter().flat_map(|truck| &truck.vehicles).map(|vehicle| vehicle.name.as_str());
        let mut seen = HashSet::new();
        self.types.iter().map(|truck| truck.name.as_str()).chain(vehicles).filter(|name| seen.insert(*name)).collect()
    }

    /// Makes a vehicle a type of its own, so that orders can be tied to it. Any other name changes nothing.
    pub fn single_out(&mut self, name: &str) {
        let (Some(index), new_index) = (self.type_of_vehicle(name), self.types.len()) else { return };
        let truck = &mut self.types[index];
        if truck.vehicles.len() > 1 {
            let own = truck.vehicles.extract_if(.., |vehicle| name_key(&vehicle.name) == name_key(name)).collect();
            truck.count = Some(truck.vehicles.len());
            let mut alone = truck.clone();
            (alone.index, alone.count, alone.vehicles) = (new_index, Some(1), own);
            self.types.push(alone);
        }
    }

    /// What the user would pay for a tonne of CO2 less.
    pub fn carbon_price(&self) -> f64 {
        let shared = [self.settings.fuel_price_per_litre, self.settings.co2_kg_per_litre]
            .map(|own| own.expect("it has a default"));
        let diesels = self.types.iter().filter(|truck| truck.electric.is_none());
        let fuels: Vec<[f64; 2]> = diesels.map(|truck| [truck.price_per_energy, truck.co2_kg_per_energy]).collect();
        // A fleet table may give each truck its price of diesel, and leave the day's at the default.
        let own = fuels.iter().find(|[_, kg]| *kg >= LEAST_FOSSIL_KG_PER_LITRE).filter(|_| !fuels.contains(&shared));
        let [price, kg] = own.copied().unwrap_or(shared);
        self.settings.carbon_price.unwrap_or(1000.0 * price / kg)
    }

    /// The most routes, of all types together.
    pub fn max_routes(&self) -> usize {
        let counted = self.types.iter().fold(0, |sum: usize, truck| sum.saturating_add(truck.max_routes()));
        counted.min(self.vehicles.unwrap_or(usize::MAX))
    }

    /// The greatest payload of any type.
    pub fn capacity_kg(&self) -> f64 {
        self.types.iter().map(|truck| truck.vehicle.capacity_kg).fold(0.0, f64::max)
    }

    /// The fewest trucks that `load_kg` fits into, were there enough of the largest.
    pub fn trucks_for(&self, load_kg: f64) -> usize {
        let most_kg = self.types.iter().map(|truck| truck.trips() * truck.vehicle.capacity_kg).fold(0.0, f64::max);
        (load_kg / most_kg - 1e-9).ceil().max(1.0) as usize
    }

    /// What all trucks together can carry, where each carries `capacity` of its type on each trip.
    pub fn total_capacity(&self, capacity: impl Fn(&TruckType) -> f64) -> f64 {
        let capacity = |truck: &TruckType| truck.trips() * capacity(truck);
        let mut types: Vec<&TruckType> = self.types.iter().collect();
        types.sort_by(|a, b| capacity(b).total_cmp(&capacity(a)));
        let (mut total, mut routes_left) = (0.0, self.max_routes());
        for truck in types {
            let routes = truck.max_routes().min(routes_left);
            total += if routes > 0 { routes as f64 * capacity(truck) } else { 0.0 };
            routes_left -= routes;
        }
        total
    }

    /// Whether a weight changes any speed. If not, a plan is a point and not a curve.
    pub fn has_choice_of_speed(&self) -> bool {
        self.types.iter().any(|truck| truck.speed_shares(0.0).next().is_some())
    }

    /// The weight whose cruising speeds are `share` of the way from those of weight 1 to those of weight 0.
    pub fn weight_at_speed_share(&self, share: f64) -> f64 {
        match &self.types[..] {
            _ if share <= 0.0 || share >= 1.0 => 1.0 - share.clamp(0.0, 1.0),
            [only] if self.objectives == ObjectivePair::FuelAndWages && only.has_one_price_of_time() => {
                only.weight_at_speed_share(share)
            }
            _ => {
                let (mut faster, mut slower) = (0.0, 1.0);
                for _ in 0..48 {
                    let weight = f64::midpoint(faster, slower);
                    *if self.speed_share(weight) >= share { &mut faster } else { &mut slower } = weight;
                }
                faster
            }
        }
    }

    /// The inverse of [`Self::weight_at_speed_share`]: the mean over the types that have a choice.
    pub fn speed_share(&self, weight: f64) -> f64 {
        let shares = self.types.iter().flat_map(|truck| truck.speed_shares(weight));
        match shares.fold((0.0, 0), |(sum, count), share| (sum + share, count + 1)) {
            (_, 0) => 1.0 - weight,
            (sum, count) => sum / f64::from(count),
        }
    }

    /// From the thriftiest speed to the fastest: only a slow road makes a best plan drive outside it.
    pub fn speed_range_kmh(&self) -> [f64; 2] {
        let thriftiest = self.types.iter().map(|truck| truck.speed_kmh(truck.thriftiest_pace));
        let fastest = self.types.iter().map(|truck| truck.speed_kmh(truck.fastest_pace));
        [thriftiest.fold(f64::INFINITY, f64::min), fastest.fold(0.0, f64::max)]
    }
}

fn have_one_fuel(types: &[TruckType]) -> bool {
    let first = types[0].co2_kg_per_fuel_cost();
    types.iter().all(|truck| (truck.co2_kg_per_fuel_cost() - first).abs() <= 1e-9 * first)
}
