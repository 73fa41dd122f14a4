//! The last resort for a first plan on a small day: list the feasible routes, and try every way to combine them.
//!
//! Ruin and recreate builds a route one insertion at a time. Without the triangle inequality, or under a user's rule, a
//! feasible route may have no feasible part, and then only listing finds it.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::search_route::Summary;
use crate::model::rules::priority::{Worth, worth_of};
use crate::model::rules::trips::may_reload;
use crate::model::rules::{Segment, TruckCounts, can_carry};
use crate::model::{AnyDay, Graph, Instance, Plan, RELOAD, Sequence, Visit, customers_in};
use crate::speed::Evaluator;

/// Beyond this many customers, the routes that could be listed are too small a part of all.
const MOST_CUSTOMERS: usize = 14;
/// The routes, and the combinations of them, that may be tried. Eight customers have 109,600 routes on each type.
const MOST_STEPS: usize = 400_000;
/// Even a spent budget allows this many steps, which take a few milliseconds.
const GRACE_STEPS: usize = 20_000;

/// A set of customers, with a bit for each.
type CustomerSet = u32;

/// A plan whose orders are worth `least_worth` or more, and as much as can be, if one is found. Its cost is not heeded.
pub fn plan_for_most(instance: &Instance, least_worth: Worth, budget: &Budget) -> Option<Plan> {
    if instance.size() > MOST_CUSTOMERS {
        return None;
    }
    let mut lister = Lister { evaluator: Evaluator::default(), routes: BTreeMap::new(), steps: Steps::within(budget) };
    let counts = TruckCounts::new(instance.fleet(), []);
    // Short routes of every type come first, since the steps may run out before the long ones.
    for customers in 1..=instance.size() {
        let taken_before = lister.steps.taken;
        for graph in instance.graphs().filter(|graph| counts.may_add(graph.truck.index)) {
            lister.extend(&graph, &mut Vec::new(), customers, Summary::of(&graph, Visit::Departure));
        }
        if lister.steps.taken == taken_before {
            break;
        }
    }
    let mut combiner = Combiner {
        instance,
        routes: &lister.routes,
        counts,
        chosen: Vec::new(),
        best: None,
        least_worth,
        steps: Steps::within(budget),
    };
    combiner.combine(instance.customers().map(|customer| 1 << customer).sum(), 0);
    combiner.best
}

struct Steps<'a> {
    taken: usize,
    have_run_out: bool,
    budget: &'a Budget,
}

impl<'a> Steps<'a> {
    fn within(budget: &'a Budget) -> Self {
        Self { taken: 0, have_run_out: false, budget }
    }

    /// Counts one more step, and returns whether it may be taken.
    fn take(&mut self) -> bool {
        self.taken += 1;
        self.have_run_out = self.taken > MOST_STEPS || (self.taken > GRACE_STEPS && self.budget.is_spent());
        !self.have_run_out
    }
}

struct Lister<'a> {
    evaluator: Evaluator,
    /// One feasible order for each set of customers and each truck type that has any.
    routes: BTreeMap<(CustomerSet, usize), Vec<usize>>,
    steps: Steps<'a>,
}

impl Lister<'_> {
    /// Lists the routes of so many `customers` that begin with `stops`, whose summary is `head`.
    fn extend(&mut self, graph: &Graph, stops: &mut Vec<usize>, customers: usize, head: Summary<AnyDay>) {
        let (instance, truck) = (graph.instance, graph.truck);
        // No further stop can mend a head that is late or does not fit.
        if self.steps.have_run_out
            || !head.time.is_feasible(truck)
            || !can_carry(instance, truck, stops.iter().copied())
        {
            return;
        }
        let served: CustomerSet = customers_in(stops).map(|customer| 1 << customer).sum();
        let served_count = served.count_ones() as usize;
        if served_count < customers {
            let may_reload =
                stops.last().is_some_and(|&last| last != RELOAD) && may_reload(truck, stops.len() - served_count);
            let others = instance.customers().filter(|customer| served >> customer & 1 == 0);
            for stop in others.chain(may_reload.then_some(RELOAD)) {
                stops.push(stop);
                self.extend(
                    graph,
                    stops,
                    customers,
                    head.then(graph, &Summary::of(graph, Graph::<AnyDay>::visit(stop))),
                );
                stops.pop();
            }
        } else if self.steps.take()
            && !self.routes.contains_key(&(served, truck.index))
            && self.evaluator.prepare(graph, stops.iter().copied()).is_ok()
            && instance.accepts(stops)
        {
            self.routes.insert((served, truck.index), stops.clone());
        }
    }
}

struct Combiner<'a> {
    instance: &'a Instance,
    routes: &'a BTreeMap<(CustomerSet, usize), Vec<usize>>,
    counts: TruckCounts,
    chosen: Plan,
    best: Option<Plan>,
    /// A plan must be worth this much to become the best.
    least_worth: Worth,
    steps: Steps<'a>,
}

impl Combiner<'_> {
    fn worth_of(&self, set: CustomerSet) -> Worth {
        worth_of(self.instance, self.instance.customers().filter(|customer| set >> customer & 1 == 1))
    }

    /// Decides on the customers that are `left`. The chosen routes serve others, who are worth `served`.
    fn combine(&mut self, left: CustomerSet, served: Worth) {
        if served >= self.least_worth {
            (self.best, self.least_worth) = (Some(self.chosen.clone()), served + 1);
        }
        if served + self.worth_of(left) < self.least_worth || self.counts.is_full() {
            return;
        }
        // The next route serves the last customer that is left, so that each plan is reached in one order only.
        let last = 1 << left.ilog2();
        for (&(set, truck), stops) in self.routes.range((last, 0)..(2 * last, 0)).rev() {
            if !self.steps.take() {
                return;
            }
            if set & !left == 0 && self.counts.may_add(truck) {
                self.counts.add(truck);
                self.chosen.push(Sequence::new(truck, stops.clone()));
                self.combine(left & !set, served + self.worth_of(set));
                self.chosen.pop();
                self.counts.remove(truck);
            }
        }
        self.combine(left & !last, served);
    }
}
