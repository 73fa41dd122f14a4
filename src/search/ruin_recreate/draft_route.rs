//! A search route as ruin and recreate keeps it: with its cargo and its cost, and laid out for estimates.

use std::ops::Deref;

use super::estimate::{Candidate, Rates, Rooms, RoundBuffers, RouteLegs};
use super::overload::{Cargo, OverloadPrice, trips_overload_kg};
use crate::model::{Feature, Graph, Kernel, drop_empty_trips};
use crate::search::search_route::SearchRoute;

/// The room is rounded up by this share of the payload, so that single precision hides no customer that just fits.
const ROOM_ROUNDING: f64 = 1e-6;
/// Single precision changes an estimate by less than this share.
const COST_ROUNDING: f64 = 1e-5;

/// What is kept up to date with each edit of a route.
#[derive(Clone, Copy)]
struct Figures<K: Kernel> {
    cargo: Cargo<K>,
    overload_kg: f64,
    cost: f64,
    /// What the last exact cost was above its estimate. It is likely to hold for a route that is much the same.
    error: f64,
    is_priced: bool,
}

/// A route that may be overloaded. Once it is priced, it is known to keep the rules of time and the battery.
pub struct DraftRoute<'a, K: Kernel> {
    route: SearchRoute<'a, K, RouteLegs>,
    figures: Figures<K>,
}

impl<'a, K: Kernel> Deref for DraftRoute<'a, K> {
    type Target = SearchRoute<'a, K, RouteLegs>;

    fn deref(&self) -> &Self::Target {
        &self.route
    }
}

impl<'a, K: Kernel> DraftRoute<'a, K> {
    pub fn empty(graph: Graph<'a, K>) -> Self {
        let figures = Figures { cargo: Cargo::default(), overload_kg: 0.0, cost: 0.0, error: 0.0, is_priced: true };
        Self { route: SearchRoute::empty(graph), figures }
    }

    /// Becomes what `other` is before an edit. If the edit lays out the legs anew, they are taken and not copied.
    #[inline(always)]
    pub fn save_from(&mut self, other: &mut Self, takes_legs: bool) {
        self.route.copy_with(&mut other.route, |own, other| match takes_legs {
            true => std::mem::swap(own, other),
            false => own.copy_from::<K>(other),
        });
        self.figures = other.figures;
    }

    /// The stops, for an edit after which the route must be laid out again.
    pub fn stops_mut(&mut self) -> &mut Vec<usize> {
        self.route.parts_mut().0
    }

    /// Becomes another route, which must then be laid out.
    pub fn replace(&mut self, graph: Graph<'a, K>, stops: &[usize]) {
        self.route.set_graph(graph);
        stops.clone_into(self.stops_mut());
        self.figures.error = 0.0;
    }

    pub fn lay_out(&mut self, rates: &Rates, buffers: &mut RoundBuffers) {
        let graph = *self.graph();
        let (stops, legs) = self.route.parts_mut();
        if graph.has(Feature::Reloads) {
            drop_empty_trips(stops);
        }
        let estimate = match graph.has_round_rules() {
            true => legs.lay_out_round(rates, &graph, stops, buffers),
            false => legs.lay_out::<K>(rates, stops),
        };
        let error = if self.is_empty() { 0.0 } else { self.figures.error };
        (self.figures.cost, self.figures.error, self.figures.is_priced) = (estimate + error, error, self.is_empty());
        self.set_cargo(Cargo::of(&graph, self.stops()));
    }

    /// Inserts a customer into the leg with this index, which is one of the route's own.
    #[inline(always)]
    pub fn insert(&mut self, candidate: &Candidate, rates: &Rates, leg: usize) {
        let (customers, legs) = self.route.parts_mut();
        let position = legs.position_of(leg);
        self.figures.cost += legs.insert::<K>(candidate, rates, leg, customers.len() + 1);
        self.figures.is_priced = false;
        customers.insert(position, candidate.customer);
        self.set_cargo(self.figures.cargo.with(self.graph(), &[candidate.customer]));
    }

    pub fn set_price(&mut self, cost: f64) {
        self.figures.error += cost - self.figures.cost;
        (self.figures.cost, self.figures.is_priced) = (cost, true);
    }

    #[inline(always)]
    fn set_cargo(&mut self, cargo: Cargo<K>) {
        let graph = self.graph();
        let overload_kg = if graph.has_trip_loads() {
            trips_overload_kg(graph, self.stops())
        } else {
            cargo.overload_kg(graph.truck)
        };
        (self.figures.cargo, self.figures.overload_kg) = (cargo, overload_kg);
    }

    /// The weighted cost. It is exact if the route is priced, and else an estimate.
    pub fn cost(&self) -> f64 {
        self.figures.cost
    }

    /// The most that an insertion can save of the cost: all that is not for driving at the cruising pace and for service.
    pub fn most_saving(&self) -> f64 {
        self.figures.error + self.index.timing_cost::<K>() + COST_ROUNDING * self.cost()
    }

    pub fn is_priced(&self) -> bool {
        self.figures.is_priced
    }

    pub fn load_kg(&self) -> f64 {
        self.figures.cargo.load_kg
    }

    pub fn overload_kg(&self) -> f64 {
        self.figures.overload_kg
    }

    /// What more the truck can carry, as [`Rooms`] keeps it. It is negative if the truck is over its weight.
    #[inline(always)]
    pub fn rounded_room_kg(&self) -> f32 {
        let truck = self.truck();
        // Where trucks reload, only the legs of a route know their room.
        let load_kg = if self.graph().has(Feature::Reloads) { 0.0 } else { self.load_kg() };
        let room_kg = truck.room_kg(load_kg) + ROOM_ROUNDING * truck.max_load_kg();
        if self.is_empty() { Rooms::NONE } else { room_kg as f32 }
    }

    /// What one more customer would add to the penalty for overload, wherever it goes.
    #[inline(always)]
    pub fn overload_cost(&self, customer: usize, price: &OverloadPrice) -> f64 {
        if self.graph().has_trip_loads() {
            let is_allowed = self.graph().instance.loading().allows(self.truck().index, customer);
            return if is_allowed { 0.0 } else { f64::INFINITY };
        }
        let overload_kg = self.figures.cargo.with(self.graph(), &[customer]).overload_kg(self.truck());
        price.of(overload_kg - self.overload_kg())
    }

    /// What it would add to that penalty if the route became `stops`, which have that customer.
    pub fn exact_overload_cost(&self, customer: usize, stops: &[usize], price: &OverloadPrice) -> f64 {
        match self.graph().has_trip_loads() {
            true => price.of(trips_overload_kg(self.graph(), stops) - self.overload_kg()),
            false => self.overload_cost(customer, price),
        }
    }
}
