//! The memory of ng-routes (Baldacci, Mingozzi and Roberti 2011), grown as Roberti and Mingozzi (2014) do.
//!
//! A route remembers a visit for as long as each later stop has that customer among its neighbours, and never
//! returns to one that it remembers. Every real route is such a route.

use crate::model::Instance;

/// Bits for the neighbours of the present stop. The first is the stop itself.
pub type Remembered = u32;

const FIRST_NEIGHBOURS: usize = 6;
const MAX_NEIGHBOURS: usize = 24;
const NO_NEIGHBOUR: u8 = u8::MAX;

#[derive(Clone)]
pub struct Memory {
    neighbours: Vec<Vec<usize>>,
    /// For a stop and a customer, that customer's place among the stop's neighbours.
    places: Vec<Vec<u8>>,
}

impl Memory {
    pub fn new(instance: &Instance) -> Self {
        let count = instance.size() + 1;
        let mut memory = Self { neighbours: vec![Vec::new(); count], places: vec![vec![NO_NEIGHBOUR; count]; count] };
        for stop in instance.customers() {
            let there_and_back_m = |other: usize| instance.distance_m(stop, other) + instance.distance_m(other, stop);
            let mut nearest: Vec<usize> = instance.customers().collect();
            nearest.sort_by(|&a, &b| there_and_back_m(a).total_cmp(&there_and_back_m(b)));
            memory.add_neighbour(stop, stop);
            for &other in nearest.iter().take(FIRST_NEIGHBOURS) {
                memory.add_neighbour(stop, other);
            }
        }
        memory
    }

    pub fn recalls(&self, stop: usize, remembered: Remembered, customer: usize) -> bool {
        let place = self.places[stop][customer];
        place != NO_NEIGHBOUR && remembered >> place & 1 == 1
    }

    /// What is remembered on going on from `stop` to `next`.
    pub fn carried(&self, stop: usize, mut remembered: Remembered, next: usize) -> Remembered {
        let (mut kept, places) = (1, &self.places[next]);
        while remembered != 0 {
            let place = places[self.neighbours[stop][remembered.trailing_zeros() as usize]];
            kept |= if place == NO_NEIGHBOUR { 0 } else { 1 << place };
            remembered &= remembered - 1;
        }
        kept
    }

    pub fn allows(&self, route: &[usize]) -> bool {
        cycles(route).all(|(customer, between)| between.iter().any(|&stop| !self.is_neighbour(stop, customer)))
    }

    /// Grows until it forbids the cycles of `route`, as far as there is room. Returns whether it grew.
    pub fn forbid_cycles(&mut self, route: &[usize]) -> bool {
        let mut has_grown = false;
        for (customer, between) in cycles(route) {
            if between.iter().all(|&stop| self.is_neighbour(stop, customer) || self.has_room(stop)) {
                between.iter().for_each(|&stop| has_grown |= self.add_neighbour(stop, customer));
            }
        }
        has_grown
    }

    fn is_neighbour(&self, stop: usize, customer: usize) -> bool {
        self.places[stop][customer] != NO_NEIGHBOUR
    }

    fn has_room(&self, stop: usize) -> bool {
        self.neighbours[stop].len() < MAX_NEIGHBOURS
    }

    /// Makes `customer` a neighbour of `stop`. Returns whether it was not one before.
    fn add_neighbour(&mut self, stop: usize, customer: usize) -> bool {
        let is_new = !self.is_neighbour(stop, customer);
        if is_new {
            self.places[stop][customer] = self.neighbours[stop].len() as u8;
            self.neighbours[stop].push(customer);
        }
        is_new
    }
}

/// Each return to a customer, with the stops since the visit before.
fn cycles(route: &[usize]) -> impl Iterator<Item = (usize, &[usize])> {
    route.iter().enumerate().filter_map(|(at, &customer)| {
        let before = route[..at].iter().rposition(|&stop| stop == customer)?;
        Some((customer, &route[before + 1..at]))
    })
}
