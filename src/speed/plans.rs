//! From whole plans to solutions.

use super::assignment::assign_trucks;
use super::evaluator::Evaluator;
use super::refusal::explain;
use super::reloads::with_reloads;
use super::weighting::{Weighting, require_weight};
use crate::error::{Error, Result, culprits};
use crate::model::rules::TruckCounts;
use crate::model::{Feature, Instance, Plan, RELOAD, Route, Sequence, Solution, drop_empty_trips};

/// Gives exact speeds to a plan whose sequences the evaluator has accepted. Any other rule is left to the last guard.
pub fn time_plan(instance: &Instance, plan: &Plan, weight: f64) -> Solution {
    let (mut evaluator, weightings) = (Evaluator::default(), Weighting::by_type(instance.fleet(), weight));
    let drive = |sequence: &Sequence| {
        let route = evaluator.drive(instance, sequence.clone(), &weightings[sequence.truck], f64::INFINITY);
        route.expect("the evaluator has accepted the sequence before")
    };
    let routes = plan.iter().filter(|sequence| !sequence.is_empty()).map(drive).collect();
    Solution::from_routes(instance, routes, weight)
}

/// A sequence at its best speeds. Fails, naming the rule, if it breaks one, the user's own included.
pub fn route_of(instance: &Instance, evaluator: &mut Evaluator, sequence: &Sequence, weight: f64) -> Result<Route> {
    let route = evaluator.route(instance, sequence.clone(), weight).filter(|_| instance.accepts(&sequence.stops));
    instance.require_sound_rules()?;
    route.ok_or_else(|| explain(instance, sequence))
}

/// The sequence if it is feasible, and else those of its stops that fit after the ones before them.
pub fn feasible_stops(instance: &Instance, evaluator: &mut Evaluator, mut sequence: Sequence) -> Sequence {
    let (graph, weighting) = (instance.graph(sequence.truck), Weighting::new(instance.truck(sequence.truck), 0.0));
    let mut is_feasible =
        |stops: &[usize]| evaluator.cost(&graph, stops, &weighting).is_some() && instance.accepts(stops);
    drop_empty_trips(&mut sequence.stops);
    if !sequence.is_empty() && !is_feasible(&sequence.stops) {
        for stop in std::mem::take(&mut sequence.stops) {
            sequence.stops.push(stop);
            if stop != RELOAD && !is_feasible(&sequence.stops) {
                sequence.stops.pop();
            }
        }
        drop_empty_trips(&mut sequence.stops);
    }
    sequence
}

impl Solution {
    /// The given routes at their best speeds for `weight`. Fails, naming the first fault, if they are infeasible.
    /// Where the fleet has several types, the routes get those that cost least together.
    ///
    /// On a day with reloads, a 0 in a route is one. A route that has none, and needs some, gets the cheapest.
    pub fn new(instance: &Instance, routes: &[Vec<usize>], weight: f64) -> Result<Self> {
        let routes: Vec<_> = routes.iter().map(|customers| (None, customers.clone())).collect();
        Self::of_lists(instance, routes, weight)
    }

    /// Like [`Self::new`], but a route may name its truck type.
    pub(crate) fn of_lists(instance: &Instance, routes: Vec<(Option<usize>, Vec<usize>)>, weight: f64) -> Result<Self> {
        Self::of_plan(instance, &plan_of_lists(instance, routes, weight)?, weight)
    }

    /// The given sequences at their best speeds. Fails, naming the first fault, if they are no plan.
    pub(crate) fn of_plan(instance: &Instance, plan: &[Sequence], weight: f64) -> Result<Self> {
        require_weight(weight)?;
        require_visited(instance, plan)?;
        let mut evaluator = Evaluator::default();
        let sequences = plan.iter().filter(|sequence| !sequence.is_empty());
        let timed = sequences.map(|sequence| route_of(instance, &mut evaluator, sequence, weight));
        let timed: Vec<Route> = timed.collect::<Result<_>>()?;
        require_enough_trucks(instance, plan)?;
        Self::from_routes(instance, timed, weight).checked()
    }

    /// These routes at their best speeds for another weight.
    pub fn at_weight(&self, weight: f64) -> Result<Self> {
        Self::of_plan(self.instance(), &self.plan(), weight)
    }
}

/// Fails unless the sequences keep the rules on a plan as a whole.
pub fn require_whole(instance: &Instance, plan: &[Sequence]) -> Result<()> {
    require_visited(instance, plan).and_then(|()| require_enough_trucks(instance, plan))
}

fn require_visited(instance: &Instance, plan: &[Sequence]) -> Result<()> {
    let missed = unvisited(instance, plan)?;
    if !missed.is_empty() && (!instance.fleet().lists_unserved || missed.len() == instance.size()) {
        let names = culprits(missed.iter().map(|&customer| instance.label(customer)), ", ");
        return Err(Error::input(format!("{names} {} not visited", if missed.len() == 1 { "is" } else { "are" })));
    }
    Ok(())
}

fn require_enough_trucks(instance: &Instance, plan: &[Sequence]) -> Result<()> {
    let trucks = plan.iter().filter(|sequence| !sequence.is_empty()).map(|sequence| sequence.truck);
    TruckCounts::new(instance.fleet(), trucks).require_within(instance.fleet())
}

/// A sequence for each list of customers. Those that name no truck type get the types that cost least at `weight`.
pub fn plan_of_lists(instance: &Instance, routes: Vec<(Option<usize>, Vec<usize>)>, weight: f64) -> Result<Plan> {
    let is_free: Vec<bool> = routes.iter().map(|(truck, _)| truck.is_none()).collect();
    let mut plan: Plan =
        routes.into_iter().map(|(truck, customers)| Sequence::new(truck.unwrap_or(0), customers)).collect();
    for sequence in &mut plan {
        require_stops(instance, &sequence.stops)?;
        drop_empty_trips(&mut sequence.stops);
    }
    unvisited(instance, &plan)?;
    if instance.fleet().types.len() > 1 && is_free.contains(&true) {
        assign_trucks(instance, &mut plan, &is_free, require_weight(weight)?)?;
    }
    for sequence in
        plan.iter_mut().filter(|sequence| !sequence.is_empty() && instance.truck(sequence.truck).reloads > 0)
    {
        let (graph, weighting) =
            (instance.graph(sequence.truck), Weighting::new(instance.truck(sequence.truck), require_weight(weight)?));
        if let Some((stops, _)) = with_reloads(&mut Evaluator::default(), &graph, &sequence.stops, &weighting) {
            sequence.stops = stops;
        }
    }
    Ok(plan)
}

/// The customers on no sequence. Fails if a stop is not a customer, or is visited twice.
pub fn unvisited(instance: &Instance, plan: &[Sequence]) -> Result<Vec<usize>> {
    let mut visited = vec![false; instance.places().len()];
    for customer in plan.iter().flat_map(Sequence::customers) {
        require_customer(instance, customer)?;
        if std::mem::replace(&mut visited[customer], true) {
            return Err(Error::input(format!("{} is visited twice", instance.label(customer))));
        }
    }
    Ok(instance.customers().filter(|&customer| !visited[customer]).collect())
}

/// Fails unless each stop is a customer, or a reload on a day that has any.
pub fn require_stops(instance: &Instance, stops: &[usize]) -> Result<()> {
    let mut others = stops.iter().filter(|&&stop| stop != RELOAD || !instance.has(Feature::Reloads));
    others.try_for_each(|&stop| require_customer(instance, stop))
}

pub fn require_customer(instance: &Instance, customer: usize) -> Result<()> {
    if instance.customers().contains(&customer) {
        return Ok(());
    }
    Err(Error::input(format!("there is no customer {customer}"))
        .remedy(format!("customers run from 1 to {}; leave the depot out", instance.size())))
}
