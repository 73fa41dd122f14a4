//! Today's plan: routes that come from outside, driven as drivers do, and costed whatever rules they break.

mod driving;
mod faults;
#[cfg(test)]
mod tests;
mod truck_types;

use serde::{Deserialize, Serialize};

pub use faults::Fault;

use self::driving::flat_out;
use crate::error::{Error, Result};
use crate::model::{Instance, Route, Trip};
use crate::pareto::Point;
use crate::speed::require_customer;

/// One truck's stops as a planner lists them.
#[derive(Clone, Debug, Default)]
pub struct ListedRoute {
    /// What the planner calls the truck.
    pub label: String,
    /// Its type's place in the fleet, if the plan says.
    pub truck: Option<usize>,
    pub customers: Vec<usize>,
    /// Where it starts and ends, if the plan says.
    pub depots: [Option<usize>; 2],
}

/// Money and CO2: what a plan takes, or what it saves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Amount {
    pub total_cost: f64,
    pub co2_kg: f64,
}

impl Amount {
    pub fn of_routes(routes: &[Route]) -> Self {
        Self {
            total_cost: routes.iter().map(|route| route.fuel_cost() + route.driver_cost() + route.fixed_cost()).sum(),
            co2_kg: routes.iter().map(Route::co2_kg).sum(),
        }
    }

    /// What the trips take when they are driven as today's plan is.
    pub fn flat_out(instance: &Instance, trips: &[Trip]) -> Self {
        Self::of_routes(&trips.iter().map(|trip| flat_out(instance, trip.truck, &trip.customers)).collect::<Vec<_>>())
    }
}

impl std::ops::Sub for Amount {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { total_cost: self.total_cost - other.total_cost, co2_kg: self.co2_kg - other.co2_kg }
    }
}

/// A plan that need not be feasible.
#[derive(Clone, Debug)]
pub struct Baseline {
    pub instance: Instance,
    /// In the plan's order.
    pub routes: Vec<Route>,
    /// What the planner calls the truck of each route.
    pub labels: Vec<String>,
    pub faults: Vec<Fault>,
    /// The customers on no route.
    pub unserved: Vec<usize>,
    /// What was assumed in reading and driving it.
    pub notes: Vec<String>,
}

impl Baseline {
    pub fn new(instance: &Instance, mut listed: Vec<ListedRoute>, mut notes: Vec<String>) -> Result<Self> {
        listed.retain(|route| !route.customers.is_empty());
        if listed.is_empty() {
            return Err(Error::input("the plan visits no customer").remedy("list each truck's stops in driving order"));
        }
        let mut is_served = vec![false; instance.size() + 1];
        for &customer in listed.iter().flat_map(|route| &route.customers) {
            require_customer(instance, customer)?;
            is_served[customer] = true;
        }
        let unserved: Vec<usize> = instance.customers().filter(|&customer| !is_served[customer]).collect();
        let types = truck_types::choose(instance, &listed, &mut notes);
        let drive = |(route, truck): (&ListedRoute, usize)| flat_out(instance, truck, &route.customers);
        let routes: Vec<Route> = listed.iter().zip(types).map(drive).collect();
        let labels: Vec<String> = listed.into_iter().map(|route| route.label).collect();
        let faults = faults::of_plan(instance, &routes, &labels, &unserved, &mut notes);
        instance.require_sound_rules()?;
        Ok(Self { instance: instance.clone(), routes, labels, faults, unserved, notes })
    }

    /// The sum of a figure over the routes.
    pub fn total(&self, figure: fn(&Route) -> f64) -> f64 {
        self.routes.iter().map(figure).sum()
    }

    pub fn amount(&self) -> Amount {
        Amount::of_routes(&self.routes)
    }

    pub fn objectives(&self) -> Point {
        [0, 1].map(|axis| self.routes.iter().map(|route| route.objectives()[axis]).sum())
    }
}
