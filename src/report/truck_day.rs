//! One truck's legs, with the energy and the money that they take.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::formats::itinerary::legs;
use crate::formats::{RouteRecord, SolutionRecord};
use crate::model::{Fleet, Leg, LegEnd, Node, TruckType, name_key, truck_called};

#[derive(Clone)]
pub struct TruckDay {
    /// The place of its route in the plan.
    pub index: usize,
    pub label: String,
    pub driver: Option<String>,
    /// Only where the settings have a `fleet`.
    pub type_name: Option<String>,
    pub truck: TruckType,
    /// There is at least one.
    pub legs: Vec<Leg>,
    /// Pay may begin before the truck leaves, where it waits for a release.
    paid_from_s: f64,
    /// The lateness of each customer who is served late, under the setting `lateness`.
    late_s_by_node: BTreeMap<usize, f64>,
}

/// `truck 2 (van)`, or the label alone if it says the type.
pub fn truck_title(label: &str, type_name: Option<&str>) -> String {
    match type_name.filter(|name| !name_key(label).starts_with(&name_key(name))) {
        Some(name) => format!("{} ({name})", truck_called(label)),
        None => truck_called(label),
    }
}

impl TruckDay {
    /// The trucks of a plan in the order of their labels: named vehicles as the fleet lists them, and then the numbers.
    pub fn all_of(plan: &SolutionRecord, nodes: &[Node], fleet: &Fleet) -> Result<Vec<Self>> {
        let trucks = plan.routes.iter().enumerate().map(|(index, route)| Self::new(route, index, nodes, fleet));
        let mut trucks: Vec<Self> = trucks.collect::<Result<_>>()?;
        trucks.sort_by_cached_key(|own| {
            let place = own.truck.vehicles.iter().position(|vehicle| vehicle.name == own.label);
            (place.is_none(), place.map(|place| (own.truck.index, place)), own.label.parse::<u64>().ok())
        });
        Ok(trucks)
    }

    fn new(route: &RouteRecord, index: usize, nodes: &[Node], fleet: &Fleet) -> Result<Self> {
        let legs = legs(route, nodes, fleet.buffer_s)?;
        let truck = match &route.truck {
            _ if route.customers.is_empty() => {
                return Err(Error::input("a route has no customers").remedy("take it out of the front file"));
            }
            _ if fleet.types.len() == 1 => 0,
            _ if let Some(truck) = route.type_in(fleet) => truck,
            Some(name) => fleet.type_named(name)?,
            None => {
                return Err(Error::input("a route does not name its truck type, and the fleet has several")
                    .remedy("give each route its `truck`"));
            }
        };
        let soft_legs = legs.iter().filter(|leg| fleet.most_late_s > 0.0 && leg.stop().is_some());
        let lateness = soft_legs.map(|leg| (leg.to, nodes[leg.to].late_s(leg.start_s, fleet.buffer_s)));
        let label = route.label_at(index);
        Ok(Self {
            index,
            driver: fleet.types[truck].vehicle_named(&label).and_then(|vehicle| vehicle.driver.clone()),
            label,
            late_s_by_node: lateness.filter(|(_, late_s)| *late_s > 0.0).collect(),
            paid_from_s: route.departure_s.unwrap_or(legs[0].depart_s),
            type_name: route.truck.clone(),
            truck: fleet.types[truck].clone(),
            legs,
        })
    }

    /// `Truck 2 (van)`.
    pub fn title(&self) -> String {
        let name = truck_title(&self.label, self.type_name.as_deref());
        name.strip_prefix("truck ").map_or(name.clone(), |rest| format!("Truck {rest}"))
    }

    /// What it uses on 100 km, in litres or kWh. There is none if it does not move.
    pub fn consumption(&self) -> Option<f64> {
        (self.distance_km() > 0.0).then(|| 100.0 * self.energy() / self.distance_km())
    }

    /// The mean speed while it drives.
    pub fn average_kmh(&self) -> f64 {
        let driving_s: f64 = self.legs.iter().map(|leg| leg.arrive_s - leg.depart_s).sum();
        if driving_s > 0.0 { 3600.0 * self.distance_km() / driving_s } else { 0.0 }
    }

    /// An amount of this truck's energy, in the first place if that is litres and in the second if it is kWh.
    pub fn by_unit(&self, energy: f64) -> [Option<f64>; 2] {
        if self.truck.electric.is_some() { [None, Some(energy)] } else { [Some(energy), None] }
    }

    /// In litres, or kWh for an electric truck.
    pub fn leg_energy(&self, leg: &Leg) -> f64 {
        self.truck.fuel.energy(leg.metres, 3.6 / leg.speed_kmh, leg.load_kg)
    }

    pub fn leg_co2_kg(&self, leg: &Leg) -> f64 {
        self.truck.co2_kg_per_energy * self.leg_energy(leg)
    }

    /// In whole km/h, if the plan is slower than the road. Where the road's speed is unknown, the truck's top speed
    /// stands for it.
    pub fn speed_to_keep_kmh(&self, leg: &Leg) -> Option<f64> {
        let road_kmh = if leg.road_s > 0.0 { 3.6 * leg.metres / leg.road_s } else { self.truck.vehicle.max_speed_kmh };
        (leg.metres > 0.0 && leg.speed_kmh.round() < road_kmh.round()).then(|| leg.speed_kmh.round())
    }

    pub fn energy(&self) -> f64 {
        self.legs.iter().map(|leg| self.leg_energy(leg)).sum()
    }

    pub fn co2_kg(&self) -> f64 {
        self.truck.co2_kg_per_energy * self.energy()
    }

    pub fn distance_km(&self) -> f64 {
        self.legs.iter().map(|leg| leg.metres).sum::<f64>() / 1000.0
    }

    /// The legs of each trip. The way back to reload belongs to the trip that it ends.
    pub fn trips(&self) -> impl Iterator<Item = &[Leg]> {
        self.legs.split_inclusive(|leg| leg.end == LegEnd::Reload)
    }

    /// The cargo on leaving the depot, on all trips together.
    pub fn load_kg(&self) -> f64 {
        self.trips().map(|legs| legs[0].load_kg).sum()
    }

    /// When it leaves, and when its day ends.
    pub fn shift_s(&self) -> [f64; 2] {
        [self.legs[0].depart_s, self.legs[self.legs.len() - 1].leave_s]
    }

    pub fn hours(&self) -> f64 {
        let [_, until_s] = self.shift_s();
        (until_s - self.paid_from_s) / 3600.0
    }

    /// The hours that are paid, which may be more than those that are worked.
    pub fn paid_hours(&self) -> f64 {
        self.hours().max(self.truck.pay.min_paid_s / 3600.0)
    }

    pub fn overtime_hours(&self) -> f64 {
        self.truck.pay.overtime_s(3600.0 * self.hours()) / 3600.0
    }

    /// The time by which its customers are served late, in all.
    pub fn late_s(&self) -> f64 {
        self.late_s_by_node.values().fold(0.0, |sum, late_s| sum + late_s)
    }

    /// How late the service at the end of a leg starts, to a tenth of a minute.
    pub fn late_min(&self, leg: &Leg) -> f64 {
        self.late_s_by_node.get(&leg.to).map_or(0.0, |late_s| (late_s / 6.0).round() / 10.0)
    }

    pub fn total_cost(&self) -> f64 {
        let fuel_cost = self.truck.price_per_energy * self.energy();
        self.truck.costs(fuel_cost, 3600.0 * self.hours(), 1000.0 * self.distance_km(), self.late_s()).total()
    }
}
