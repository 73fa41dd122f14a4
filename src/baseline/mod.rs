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
pub use listed_route::{ListedLeg, ListedRoute, ListedTimes};

use self::driving::{as_listed, flat_out};
use crate::error::{Error, Result, culprits};
use crate::model::{Instance, Route, Solution, clock_nearest_minute, customers_in, drop_empty_trips, truck_called};
use crate::pareto::Point;
use crate::remarks::Remarks;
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
    pub remarks: Remarks,
    /// Those of them that hold however it is timed.
    reading_remarks: Remarks,
}

impl Baseline {
    pub fn new(instance: &Instance, mut listed: Vec<ListedRoute>, mut remarks: Remarks) -> Result<Self> {
        for route in &mut listed {
            require_stops(instance, &Vec::from_iter(customers_in(&route.stops)))?;
            drop_empty_trips(&mut route.stops);
        }
        listed.retain(|route| !route.stops.is_empty());
        if listed.is_empty() {
            return Err(Error::input("the plan visits no customer").remedy("list each truck's stops in driving order"));
        }
        let types = truck_types::choose(instance, &listed, &mut remarks);
        let drive = |(route, truck): (&ListedRoute, usize)| {
            as_listed(instance, truck, &route.stops, &ListedTimes { speeds_kmh: Vec::new(), ..route.times.clone() })
        };
        let routes = listed.iter().zip(types).map(drive).collect();
        let mut today = Self::judged(instance, routes, listed.into_iter().map(|route| route.label).collect(), remarks)?;
        today.excuse_further_trips();
        Ok(today)
    }

    /// Settings that say nothing of `reloads` do not forbid what the trucks do today.
    fn excuse_further_trips(&mut self) {
        let settings = self.instance.settings();
        if settings.vehicle.reloads.is_some() || settings.fleet.iter().flatten().any(|own| own.reloads.is_some()) {
            return;
        }
        if self.faults.extract_if(.., |fault| fault.is_for_trips).count() > 0 {
            self.remarks.warnings.push(
                "a truck's trips are driven one after the other, with no time to reload; set `reloads` and `reload_min`, \
                 or no new plan has further trips"
                    .into(),
            );
        }
    }

    fn judged(instance: &Instance, routes: Vec<Route>, labels: Vec<String>, reading_remarks: Remarks) -> Result<Self> {
        let mut remarks = reading_remarks.clone();
        let unserved = instance.customers_besides(routes.iter().flat_map(Route::customers).copied());
        let faults = faults::of_plan(instance, &routes, &labels, &unserved, &mut remarks.notes);
        instance.require_sound_rules()?;
        Ok(Self { instance: instance.clone(), routes, labels, faults, unserved, remarks, reading_remarks })
    }

    /// The same trucks and stops, with their cheapest speeds, departures and breaks. A route that no schedule keeps within
    /// the rules of time is driven flat out.
    pub fn retimed(&self) -> Result<Self> {
        let (instance, mut evaluator) = (&self.instance, Evaluator::default());
        let retime = |route: &Route| {
            let sequence = route.sequence().clone().undecided();
            let weighting =
                Weighting::new(instance.truck(sequence.truck), instance.fleet().objectives.cheapest_weight());
            let has_known_stops = require_stops(instance, &sequence.stops).is_ok();
            let cheapest =
                has_known_stops.then(|| evaluator.drive(instance, sequence.clone(), &weighting, f64::INFINITY));
            cheapest.flatten().unwrap_or_else(|| flat_out(instance, sequence.truck, &sequence.stops))
        };
        let routes = self.routes.iter().map(retime).collect();
        let mut plan = Self::judged(instance, routes, self.labels.clone(), self.reading_remarks.clone())?;
        plan.remarks.warnings.extend(self.warning_on_earlier_trips(&plan));
        Ok(plan)
    }

    /// A plan that was made during the day holds trips back for orders that came late, and `retimed` cannot know that.
    fn warning_on_earlier_trips(&self, retimed: &Self) -> Option<String> {
        const NOTICED_S: f64 = 3600.0;
        let trip_starts_s = |route: &Route| {
            let legs = route.legs(&self.instance).filter(|leg| !self.instance.customers().contains(&leg.from));
            Vec::from_iter(legs.map(|leg| leg.depart_s))
        };
        let earlier_trip = |((given, own), label): ((&Route, &Route), &String)| {
            let noticed_s = if given.setting_out().holds_s.is_empty() { NOTICED_S } else { 60.0 };
            let mut starts_s = trip_starts_s(given).into_iter().zip(trip_starts_s(own));
            let (given_s, own_s) = starts_s.find(|(given_s, own_s)| given_s - own_s > noticed_s)?;
            let [given, own] = [given_s, own_s].map(clock_nearest_minute);
            Some(format!("{} now sets out at {own}, and not at {given}", truck_called(label)))
        };
        let trips = culprits(self.routes.iter().zip(&retimed.routes).zip(&self.labels).filter_map(earlier_trip), "; ");
        (!trips.is_empty())
            .then(|| format!("{trips}. If the day has begun, use `solve --start PLAN --keep --now TIME`"))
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
