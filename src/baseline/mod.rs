//! Routes that come from outside, whatever rules they break: today's plan, and the plan that a run starts from.

mod amount;
mod driving;
mod earlier;
mod faults;
mod listed_route;
#[cfg(test)]
mod tests;
mod truck_types;

pub use amount::Amount;
pub use earlier::{Assignment, Change, EarlierPlan, EarlierRoute};
pub use faults::Fault;
pub use listed_route::{ListedRoute, ListedTimes};

use self::driving::{as_listed, flat_out};
use crate::error::{Error, Result};
use crate::model::{Instance, Route, Solution, drop_empty_trips};
use crate::pareto::Point;
use crate::speed::{Evaluator, Weighting, require_stops};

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
    /// Those of them that hold however it is timed.
    reading_notes: Vec<String>,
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
        let types = truck_types::choose(instance, &listed, &mut notes);
        let drive = |(route, truck): (&ListedRoute, usize)| {
            as_listed(instance, truck, &route.stops, &ListedTimes { speeds_kmh: Vec::new(), ..route.times.clone() })
        };
        let routes = listed.iter().zip(types).map(drive).collect();
        Self::judged(instance, routes, listed.into_iter().map(|route| route.label).collect(), notes)
    }

    fn judged(
        instance: &Instance,
        routes: Vec<Route>,
        labels: Vec<String>,
        reading_notes: Vec<String>,
    ) -> Result<Self> {
        let mut notes = reading_notes.clone();
        let unserved = instance.customers_besides(routes.iter().flat_map(Route::customers).copied());
        let faults = faults::of_plan(instance, &routes, &labels, &unserved, &mut notes);
        instance.require_sound_rules()?;
        Ok(Self { instance: instance.clone(), routes, labels, faults, unserved, notes, reading_notes })
    }

    /// The same trucks and stops, with their cheapest speeds, departures and breaks. A route that no schedule keeps within
    /// the rules of time is driven flat out.
    pub fn retimed(&self) -> Result<Self> {
        let (instance, mut evaluator) = (&self.instance, Evaluator::default());
        let retime = |route: &Route| {
            let sequence = route.sequence().clone().undecided();
            let weighting =
                Weighting::new(instance.truck(sequence.truck), instance.fleet().objectives.cheapest_weight());
            let cheapest = evaluator.drive(instance, sequence.clone(), &weighting, f64::INFINITY);
            cheapest.unwrap_or_else(|| flat_out(instance, sequence.truck, &sequence.stops))
        };
        Self::judged(
            instance,
            self.routes.iter().map(retime).collect(),
            self.labels.clone(),
            self.reading_notes.clone(),
        )
    }

    /// This plan as it is timed. Fails, naming its first fault, if it has any.
    pub fn to_solution(&self) -> Result<Solution> {
        if let Some(fault) = self.faults.first() {
            return Err(Error::infeasible(format!("the plan has a fault at {}: {}", fault.stop, fault.problem)));
        }
        let weight = self.instance.fleet().objectives.cheapest_weight();
        let label_of = |route: &Route| Some(self.labels[self.routes.iter().position(|own| own == route)?].as_str());
        Solution::from_routes(&self.instance, self.routes.clone(), weight).labelled(label_of, &[]).checked()
    }

    /// What its routes take when their drivers are given only the stops. Plans are compared so, apart from their times.
    pub fn flat_out_amount(&self) -> Amount {
        Amount::flat_out(&self.instance, &Vec::from_iter(self.routes.iter().map(|route| route.sequence().clone())))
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
