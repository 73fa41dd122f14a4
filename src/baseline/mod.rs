//! Today's plan: routes that come from outside, driven as drivers do, and costed whatever rules they break.

mod amount;
mod driving;
mod faults;
mod listed_route;
#[cfg(test)]
mod tests;
mod truck_types;

pub use amount::Amount;
pub use faults::{Fault, truck_called};
pub use listed_route::ListedRoute;

use self::driving::flat_out;
use crate::error::{Error, Result};
use crate::model::{Instance, Route, customers_in, drop_empty_trips};
use crate::pareto::Point;
use crate::speed::require_stops;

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
        for route in &mut listed {
            require_stops(instance, &route.stops)?;
            drop_empty_trips(&mut route.stops);
        }
        listed.retain(|route| !route.stops.is_empty());
        if listed.is_empty() {
            return Err(Error::input("the plan visits no customer").remedy("list each truck's stops in driving order"));
        }
        let unserved = instance.customers_besides(listed.iter().flat_map(|route| customers_in(&route.stops)));
        let types = truck_types::choose(instance, &listed, &mut notes);
        let drive = |(route, truck): (&ListedRoute, usize)| flat_out(instance, truck, &route.stops);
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
