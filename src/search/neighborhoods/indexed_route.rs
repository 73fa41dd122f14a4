//! A route with the summaries of its heads, tails and short strings at hand.

use super::segment::{Piece, Roads, Segment};
use crate::model::{Route, Sequence};

const LONGEST_STRING: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct IndexedRoute {
    /// Its place in the plan.
    pub slot: usize,
    pub truck: usize,
    pub customers: Vec<usize>,
    /// A spare truck that may only replace another, since `vehicles` allows no more routes.
    pub only_replaces: bool,
    max_load_kg: f64,
    /// The whole round trip.
    pub whole: Segment,
    heads: Vec<Segment>,
    tails: Vec<Segment>,
    strings: [Vec<Segment>; LONGEST_STRING],
}

impl IndexedRoute {
    pub fn new(roads: &Roads, slot: usize, sequence: &Sequence) -> Self {
        let mut route = Self { slot, truck: sequence.truck, customers: sequence.customers.clone(), ..Self::default() };
        route.reindex(roads);
        route
    }

    /// Indexes each route, and adds an empty one for each type that has a truck to spare.
    pub fn all<'a>(roads: &Roads, routes: impl IntoIterator<Item = &'a Sequence>) -> Vec<Self> {
        let mut all: Vec<Self> =
            routes.into_iter().enumerate().map(|(slot, route)| Self::new(roads, slot, route)).collect();
        let fleet = roads.instance.fleet();
        let only_replaces = all.len() >= fleet.max_routes();
        for truck in fleet.types.iter().filter(|_| fleet.types.len() > 1 || !only_replaces) {
            if all.iter().filter(|route| route.truck == truck.index).count() < truck.max_routes() {
                all.push(Self {
                    only_replaces,
                    ..Self::new(roads, all.len(), &Sequence::new(truck.index, Vec::new()))
                });
            }
        }
        all
    }

    /// The same for a solution's routes.
    pub fn of_routes(roads: &Roads, routes: &[Route]) -> Vec<Self> {
        Self::all(roads, routes.iter().map(Route::sequence))
    }

    pub fn sequence(&self) -> Sequence {
        Sequence::new(self.truck, self.customers.clone())
    }

    /// Brings the summaries up to date with `customers`, reusing their buffers.
    pub fn reindex(&mut self, roads: &Roads) {
        let roads = &roads.for_truck(self.truck);
        self.max_load_kg = roads.truck.max_load_kg();
        let [stops, longer @ ..] = &mut self.strings;
        stops.clear();
        for &customer in &self.customers {
            stops.push(roads.stop(customer));
        }
        let mut shorter = &*stops;
        for (extra, strings) in longer.iter_mut().enumerate() {
            strings.clear();
            for (start, last) in stops.iter().skip(extra + 1).enumerate() {
                strings.push(roads.join(&shorter[start], last));
            }
            shorter = strings;
        }
        self.heads.clear();
        self.tails.clear();
        self.heads.push(roads.departure());
        self.tails.push(roads.arrival());
        for at in 0..stops.len() {
            self.heads.push(roads.join(&self.heads[at], &stops[at]));
            self.tails.push(roads.join(&stops[stops.len() - 1 - at], &self.tails[at]));
        }
        self.tails.reverse();
        self.whole = if stops.is_empty() { Segment::default() } else { roads.join(&self.heads[0], &self.tails[0]) };
    }

    pub fn stops(&self) -> usize {
        self.customers.len()
    }

    pub fn carries(&self, load_kg: f64) -> bool {
        load_kg <= self.max_load_kg
    }

    /// The starts of all strings of `length` customers.
    pub fn starts(&self, length: usize) -> std::ops::Range<usize> {
        0..self.strings[length - 1].len()
    }

    /// The depot and the first `count` customers.
    pub fn head(&self, count: usize) -> Piece<'_> {
        Piece::new(&self.customers[..count], &self.heads[count])
    }

    /// The customers from position `start` on, and the depot.
    pub fn tail(&self, start: usize) -> Piece<'_> {
        Piece::new(&self.customers[start..], &self.tails[start])
    }

    /// One to three consecutive customers.
    pub fn string(&self, start: usize, length: usize) -> Piece<'_> {
        Piece::new(&self.customers[start..start + length], &self.strings[length - 1][start])
    }

    pub fn stop(&self, position: usize) -> &Segment {
        &self.strings[0][position]
    }
}
