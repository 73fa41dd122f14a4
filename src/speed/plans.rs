//! From whole plans to solutions.

use super::assignment::assign_trucks;
use super::evaluator::Evaluator;
use super::faults::explain;
use super::weighting::require_weight;
use crate::error::{Error, Result, culprits};
use crate::model::{BreakPlace, Instance, Matching, Plan, Route, Sequence, Solution, TIME_SLACK_S};

/// Gives exact speeds to a plan that is known to be feasible.
pub fn time_plan(instance: &Instance, plan: &Plan, weight: f64) -> Solution {
    let mut evaluator = Evaluator::default();
    let sequences = plan.iter().filter(|sequence| !sequence.customers.is_empty());
    let timed = sequences.map(|sequence| evaluator.route(instance, sequence.clone(), weight));
    Solution::from_routes(instance, timed.collect::<Option<_>>().expect("the plan is feasible"), weight)
}

/// A sequence at its best speeds. Fails, naming the rule, if it breaks one, the user's own included.
pub fn route_of(instance: &Instance, evaluator: &mut Evaluator, sequence: &Sequence, weight: f64) -> Result<Route> {
    let route = evaluator.route(instance, sequence.clone(), weight).filter(|_| instance.accepts(&sequence.customers));
    instance.require_sound_rules()?;
    route.ok_or_else(|| explain(instance, sequence))
}

/// The sequence if it is feasible, and else those of its stops that fit after the ones before them.
pub fn feasible_stops(instance: &Instance, evaluator: &mut Evaluator, mut sequence: Sequence) -> Sequence {
    let mut is_feasible = |sequence: &Sequence| {
        evaluator.route(instance, sequence.clone(), 0.0).is_some() && instance.accepts(&sequence.customers)
    };
    if !sequence.customers.is_empty() && !is_feasible(&sequence) {
        for customer in std::mem::take(&mut sequence.customers) {
            sequence.customers.push(customer);
            if !is_feasible(&sequence) {
                sequence.customers.pop();
            }
        }
    }
    sequence
}

/// A sequence as it was driven elsewhere.
pub struct Driven<'a> {
    pub sequence: Sequence,
    pub speeds_kmh: &'a [f64],
    pub departure_s: f64,
}

impl Solution {
    /// The given routes at their best speeds for `weight`. Fails, naming the first fault, if they are infeasible.
    /// Where the fleet has several types, the routes get those that cost least together.
    pub fn new(instance: &Instance, routes: &[Vec<usize>], weight: f64) -> Result<Self> {
        let routes: Vec<_> = routes.iter().map(|customers| (None, customers.clone())).collect();
        Self::of_lists(instance, routes, weight)
    }

    /// The same, where some routes say which type they are.
    pub(crate) fn of_lists(instance: &Instance, routes: Vec<(Option<usize>, Vec<usize>)>, weight: f64) -> Result<Self> {
        Self::of_plan(instance, &plan_of_lists(instance, routes, weight)?, weight)
    }

    /// The same, for sequences.
    pub(crate) fn of_plan(instance: &Instance, plan: &[Sequence], weight: f64) -> Result<Self> {
        require_weight(weight)?;
        let missed = unvisited(instance, plan)?;
        if !missed.is_empty() && (!instance.fleet().lists_unserved || missed.len() == instance.size()) {
            let names = culprits(missed.iter().map(|&customer| instance.label(customer)), ", ");
            return Err(Error::input(format!("{names} {} not visited", if missed.len() == 1 { "is" } else { "are" })));
        }
        let mut evaluator = Evaluator::default();
        let sequences = plan.iter().filter(|sequence| !sequence.customers.is_empty());
        let timed = sequences.map(|sequence| route_of(instance, &mut evaluator, sequence, weight));
        let timed: Vec<Route> = timed.collect::<Result<_>>()?;
        if let Some(excess) = instance.fleet().excess_of(timed.iter().map(|route| route.sequence().truck)) {
            return Err(Error::infeasible(format!("the plan has {excess}")));
        }
        Ok(Self::from_routes(instance, timed, weight))
    }

    /// Routes that keep their speeds if all are feasible here, and get the best ones for `weight` otherwise.
    pub(crate) fn restored(instance: &Instance, mut routes: Vec<Driven>, weight: f64) -> Result<Self> {
        for Driven { sequence, departure_s, .. } in &mut routes {
            sequence.break_place = instance.fleet().break_rule.map(|rule| match sequence.break_place {
                Some(place @ BreakPlace::At { .. }) => place,
                _ if *departure_s >= rule.latest_s - TIME_SLACK_S => BreakPlace::LeavesAfter,
                _ => BreakPlace::EndsBefore,
            });
        }
        let plan: Plan = routes.iter().map(|route| route.sequence.clone()).collect();
        let Ok(retimed) = Self::of_plan(instance, &plan, weight) else {
            let freed: Plan = plan.into_iter().map(|sequence| Sequence { break_place: None, ..sequence }).collect();
            return Self::of_plan(instance, &freed, weight);
        };
        let used = routes.into_iter().filter(|route| !route.sequence.customers.is_empty());
        let driven = used.map(|route| Route::at_speeds(instance, route.sequence, route.speeds_kmh, route.departure_s));
        Ok(driven.collect::<Option<_>>().map_or(retimed, |routes| Self::from_routes(instance, routes, weight)))
    }

    /// The same routes on another instance with the same customers: by name if all names match, or else by number.
    pub(crate) fn on(&self, instance: &Instance) -> Result<Self> {
        let by_name = Some(Matching::new(&self.instance().nodes()[..=self.instance().size()], instance))
            .filter(Matching::is_whole);
        let matching = by_name.unwrap_or_else(|| Matching::unchanged(instance));
        let lists = self.routes().iter().map(|route| {
            let truck = route.truck().and_then(|name| instance.fleet().type_named(name).ok());
            (truck, matching.renumbered(route.customers()))
        });
        let plan = plan_of_lists(instance, lists.collect(), self.weight())?;
        let driven = plan.into_iter().zip(self.routes()).map(|(sequence, route)| Driven {
            sequence: Sequence { break_place: route.sequence().break_place, ..sequence },
            speeds_kmh: route.speeds_kmh(),
            departure_s: route.departure_s(),
        });
        Self::restored(instance, driven.collect(), self.weight())
    }

    /// The same routes at their best speeds for another weight.
    pub fn at_weight(&self, weight: f64) -> Result<Self> {
        Self::of_plan(self.instance(), &self.plan(), weight)
    }
}

/// A sequence for each list of customers. Those that name no truck type get the types that cost least at `weight`.
pub fn plan_of_lists(instance: &Instance, routes: Vec<(Option<usize>, Vec<usize>)>, weight: f64) -> Result<Plan> {
    let is_free: Vec<bool> = routes.iter().map(|(truck, _)| truck.is_none()).collect();
    let mut plan: Plan =
        routes.into_iter().map(|(truck, customers)| Sequence::new(truck.unwrap_or(0), customers)).collect();
    unvisited(instance, &plan)?;
    if instance.fleet().types.len() > 1 && is_free.contains(&true) {
        assign_trucks(instance, &mut plan, &is_free, require_weight(weight)?)?;
    }
    Ok(plan)
}

/// The customers on no sequence. Fails if a stop is not a customer, or is visited twice.
pub fn unvisited(instance: &Instance, plan: &[Sequence]) -> Result<Vec<usize>> {
    let mut visited = vec![false; instance.places().len()];
    for &customer in plan.iter().flat_map(|sequence| &sequence.customers) {
        require_customer(instance, customer)?;
        if std::mem::replace(&mut visited[customer], true) {
            return Err(Error::input(format!("{} is visited twice", instance.label(customer))));
        }
    }
    Ok(instance.customers().filter(|&customer| !visited[customer]).collect())
}

pub fn require_customer(instance: &Instance, customer: usize) -> Result<()> {
    if instance.customers().contains(&customer) {
        return Ok(());
    }
    Err(Error::input(format!("there is no customer {customer}"))
        .remedy(format!("customers run from 1 to {}; leave the depot out", instance.size())))
}
