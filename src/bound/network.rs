//! One truck type's routes at one weight, costed from the end backwards so that each leg's load is known.
//!
//! The cost of finishing a route is a convex function of the time at which its next service starts. A few lines
//! below that function stand in for it, each with its own price for a second. Those below the wage charge for
//! waiting, and those above it for hurrying.

use super::resources::Resources;
use crate::model::rules::can_carry;
use crate::model::tolerance::DRIVEN_TIME_SLACK_S;
use crate::model::{Arc, Graph, Instance, TruckType, Visit};
use crate::search::QuickestPaths;
use crate::speed::Weighting;

pub const LINES: usize = 5;

/// What is known of the end of a route, from one stop on.
#[derive(Clone, Copy, Debug)]
pub struct Tail {
    /// If service starts at `t`, then the tail's fuel and the wage up to its end, counted from time 0, come to at
    /// least `intercept + price × t` for each line.
    pub intercepts: [f64; LINES],
    /// The latest start that keeps every window at top speed.
    pub latest_s: f64,
    pub load_kg: f64,
    pub resources: Resources,
}

impl Tail {
    /// The least that this tail saves over `other`, if it dominates: any head that fits `other` also fits it, for no more.
    pub fn saving_over(&self, other: &Self) -> Option<f64> {
        let least = (0..LINES).fold(f64::INFINITY, |least, line| {
            let saving = other.intercepts[line] - self.intercepts[line];
            if saving < least { saving } else { least }
        });
        let is_as_free = self.latest_s >= other.latest_s && self.load_kg <= other.load_kg;
        (least >= 0.0 && is_as_free && self.resources.is_within(&other.resources)).then_some(least)
    }
}

/// When service can start at a place. At the first depot it is the departure.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    earliest_s: f64,
    latest_s: f64,
}

/// The part of a [`Network`] that no weight changes.
pub struct Reachable {
    /// The customers that the truck type may be able to serve.
    customers: Vec<usize>,
    /// Each customer's window. The first entry is for the departure.
    windows: Vec<Window>,
}

impl Reachable {
    pub fn new(graph: &Graph) -> Self {
        let (instance, truck, paths) = (graph.instance, graph.truck, QuickestPaths::new(graph));
        let departure = graph.stop(Visit::Departure);
        let departure = Window { earliest_s: departure.ready_s, latest_s: departure.due_s + DRIVEN_TIME_SLACK_S };
        let window = |customer| Window {
            earliest_s: paths.earliest_s(customer),
            latest_s: paths.latest_s(customer) + DRIVEN_TIME_SLACK_S,
        };
        let windows: Vec<Window> = std::iter::once(departure).chain(instance.customers().map(window)).collect();
        let may_serve = |&customer: &usize| {
            let Window { earliest_s, latest_s } = windows[customer];
            earliest_s <= latest_s && can_carry(instance, truck, std::iter::once(customer))
        };
        let customers = instance.customers().filter(may_serve).filter(|_| truck.max_routes() > 0).collect();
        Self { customers, windows }
    }
}

/// Stands for a truck type's own depot: its start where a leg leaves, and its end where one arrives.
pub const HOME: usize = 0;

pub struct Network<'a> {
    pub instance: &'a Instance,
    pub truck: &'a TruckType,
    pub rates: Weighting,
    graph: Graph<'a>,
    reach: &'a Reachable,
    /// The price of a second on each line, in ascending order from 0.
    prices_per_s: [f64; LINES],
    /// The best pace at each price, and what a metre then costs.
    paces: [f64; LINES],
    costs_per_m: [f64; LINES],
    /// The line whose price is the wage.
    wage_line: usize,
    follows_resources: bool,
}

impl<'a> Network<'a> {
    pub fn new(graph: Graph<'a>, reach: &'a Reachable, weight: f64) -> Self {
        let (truck, rates) = (graph.truck, Weighting::exact(graph.truck, weight));
        let [slowest, fastest] = [truck.thriftiest_pace, truck.fastest_pace].map(f64::recip);
        // The lines take the wage, a price of 0, and the prices that give even steps of speed.
        let mut prices_per_s: [f64; LINES] = std::array::from_fn(|line| match line {
            0 => rates.cost_per_s,
            1 => 0.0,
            _ => rates
                .cost_per_s_at(truck, 1.0 / (slowest + (fastest - slowest) * (line - 1) as f64 / (LINES - 2) as f64)),
        });
        prices_per_s.sort_by(f64::total_cmp);
        let paces = prices_per_s.map(|price| rates.best_pace(truck, price));
        Self {
            instance: graph.instance,
            truck,
            rates,
            graph,
            reach,
            prices_per_s,
            paces,
            costs_per_m: std::array::from_fn(|line| rates.cost_per_m_at(truck, paces[line], prices_per_s[line])),
            wage_line: prices_per_s.partition_point(|&price| price < rates.cost_per_s),
            follows_resources: Resources::are_limited(truck),
        }
    }

    pub fn customers(&self) -> &[usize] {
        &self.reach.customers
    }

    pub fn demand_kg(&self, stop: usize) -> f64 {
        self.instance.places()[stop].demand_kg
    }

    /// The tail of a truck that has arrived at its end.
    pub fn end(&self) -> Tail {
        let truck = self.truck;
        let latest_s = truck.closes_s + DRIVEN_TIME_SLACK_S;
        let least = |price: f64| {
            let surplus = self.rates.cost_per_s - price;
            surplus * if surplus > 0.0 { truck.opens_s } else { latest_s }
        };
        Tail { intercepts: self.prices_per_s.map(least), latest_s, load_kg: 0.0, resources: Resources::default() }
    }

    /// The least that a tail costs, whenever it starts.
    pub fn least_cost(&self, tail: &Tail) -> f64 {
        tail.intercepts[self.wage_line]
    }

    /// The tail that serves `from` and drives to `to`, where `tail` begins, with `extra` added to its cost.
    /// There is none if it is late, or too much for the truck.
    pub fn extend(&self, from: usize, to: usize, tail: &Tail, extra: f64) -> Option<Tail> {
        let arc = self.arc(from, to);
        let (stop, window) = (
            self.graph.stop(if from == HOME { Visit::Departure } else { Visit::Customer(from) }),
            self.reach.windows[from],
        );
        let latest_s = window.latest_s.min(tail.latest_s - arc.least_s - stop.service_s);
        let load_kg = tail.load_kg + stop.demand_kg;
        if latest_s < window.earliest_s || !self.truck.carries(load_kg) {
            return None;
        }
        let resources = match self.follows_resources {
            true => tail.resources.extended(self.truck, &stop, arc, tail.load_kg)?,
            false => tail.resources,
        };
        let common = extra + self.rates.cost_per_kg_m * tail.load_kg * arc.metres;
        let mut intercepts = tail.intercepts;
        for (line, intercept) in intercepts.iter_mut().enumerate() {
            let service_cost = self.prices_per_s[line] * stop.service_s;
            *intercept = *intercept + self.arc_cost(line, arc) + service_cost + common;
        }
        let intercepts = self.raised_within(intercepts, Window { latest_s, ..window });
        Some(Tail { intercepts, latest_s, load_kg, resources })
    }

    /// A lower bound on the cost of a whole route. There is none if it cannot be driven.
    pub fn route_cost(&self, customers: &[usize]) -> Option<f64> {
        let (mut tail, mut next) = (self.end(), HOME);
        for &stop in customers.iter().rev().chain(&[HOME]) {
            (tail, next) = (self.extend(stop, next, &tail, 0.0)?, stop);
        }
        Some(self.least_cost(&tail) + self.rates.fixed_cost)
    }

    /// The least that any route pays, cargo aside, from the start of service at `from` to that at the customer `to`.
    pub fn least_step_cost(&self, from: usize, to: usize) -> f64 {
        let (arc, service_s) = (self.arc(from, to), self.instance.places()[from].service_s);
        let [before, after] = [from, to].map(|stop| self.reach.windows[stop]);
        if before.earliest_s + service_s + arc.least_s > after.latest_s {
            return f64::INFINITY;
        }
        let shortest_gap_s = after.earliest_s - before.latest_s;
        let by_line = |line: usize| {
            let price = self.prices_per_s[line];
            self.arc_cost(line, arc) + price * service_s + (self.rates.cost_per_s - price) * shortest_gap_s
        };
        (0..=self.wage_line).map(by_line).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn arc(&self, from: usize, to: usize) -> Arc {
        self.graph.arc(if from == HOME { self.truck.start } else { from }, if to == HOME { self.truck.end } else { to })
    }

    /// The cost of an empty truck's fuel and time on an arc, at the best speed that the road allows.
    fn arc_cost(&self, line: usize, arc: Arc) -> f64 {
        match arc.caps(self.paces[line]) {
            true => self.rates.arc_cost(self.truck, arc, self.paces[line], self.prices_per_s[line]),
            false => arc.metres * self.costs_per_m[line],
        }
    }

    /// Only times in the window matter. So a line may rise to meet a steeper one at the window's start, and a
    /// flatter one at its end.
    fn raised_within(&self, intercepts: [f64; LINES], window: Window) -> [f64; LINES] {
        let mut raised = intercepts;
        let mut raise = |line: usize, at_s: f64, height: &mut f64| {
            let time_cost = self.prices_per_s[line] * at_s;
            if *height > intercepts[line] + time_cost {
                raised[line] = raised[line].max(*height - time_cost);
            } else {
                *height = intercepts[line] + time_cost;
            }
        };
        let [mut at_start, mut at_end] = [f64::NEG_INFINITY; 2];
        (0..LINES).rev().for_each(|line| raise(line, window.earliest_s, &mut at_start));
        (0..LINES).for_each(|line| raise(line, window.latest_s, &mut at_end));
        raised
    }
}
