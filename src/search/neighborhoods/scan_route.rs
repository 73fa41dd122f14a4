//! A search route as the neighbourhoods cut it into pieces: heads, tails and short strings.

use std::ops::{Deref, Range};

use crate::model::{Graph, Kernel, Visit};
use crate::search::search_route::{SearchRoute, Summary};

const LONGEST_STRING: usize = 3;

/// Consecutive customers of a present route, perhaps with the depot at one end.
#[derive(Clone, Copy)]
pub struct Piece<'a, K: Kernel> {
    pub customers: &'a [usize],
    pub reversed: bool,
    pub summary: &'a Summary<K>,
}

impl<'a, K: Kernel> Piece<'a, K> {
    pub fn new(customers: &'a [usize], summary: &'a Summary<K>) -> Self {
        Self { customers, reversed: false, summary }
    }

    /// Its customers, in the order in which they would be served.
    pub fn in_order(self) -> impl Iterator<Item = usize> + Clone {
        let count = self.customers.len();
        (0..count).map(move |at| self.customers[if self.reversed { count - 1 - at } else { at }])
    }

    pub fn load_kg(&self) -> f64 {
        self.summary.load.load_kg
    }
}

pub struct ScanRoute<'a, K: Kernel> {
    /// Its place in the plan.
    pub slot: usize,
    route: SearchRoute<'a, K>,
    /// `strings[n][i]` sums up the n + 1 customers from position i.
    strings: [Vec<Summary<K>>; LONGEST_STRING],
}

impl<'a, K: Kernel> Deref for ScanRoute<'a, K> {
    type Target = SearchRoute<'a, K>;

    fn deref(&self) -> &Self::Target {
        &self.route
    }
}

impl<'a, K: Kernel> ScanRoute<'a, K> {
    pub fn new(slot: usize, graph: Graph<'a, K>, customers: &[usize]) -> Self {
        let mut route = Self { slot, route: SearchRoute::new(graph, customers), strings: Default::default() };
        route.join_strings();
        route
    }

    pub fn set_customers(&mut self, customers: &[usize]) {
        self.route.edit(0, 0, |own| customers.clone_into(own));
        self.join_strings();
    }

    fn join_strings(&mut self) {
        let (graph, [stops, longer @ ..]) = (self.route.graph(), &mut self.strings);
        stops.clear();
        stops.extend(self.route.customers().iter().map(|&customer| Summary::of(graph, Visit::Customer(customer))));
        let mut shorter = &*stops;
        for (added, strings) in (1..).zip(longer) {
            strings.clear();
            strings.extend(shorter.iter().zip(stops.iter().skip(added)).map(|(string, last)| string.then(graph, last)));
            shorter = strings;
        }
    }

    /// Whether its truck has room for `added_kg` more.
    pub fn has_room_for(&self, added_kg: f64) -> bool {
        self.truck().carries(self.whole().load.load_kg + added_kg)
    }

    /// The starts of all strings of `length` customers.
    pub fn starts(&self, length: usize) -> Range<usize> {
        0..self.strings[length - 1].len()
    }

    /// The departure and the customers before `position`.
    pub fn before(&self, position: usize) -> Piece<'_, K> {
        Piece::new(&self.customers()[..position], self.head(position))
    }

    /// The customers from `position` on, and the return.
    pub fn onward(&self, position: usize) -> Piece<'_, K> {
        Piece::new(&self.customers()[position..], self.tail(position))
    }

    /// One to three consecutive customers.
    pub fn string(&self, start: usize, length: usize) -> Piece<'_, K> {
        Piece::new(&self.customers()[start..start + length], &self.strings[length - 1][start])
    }

    pub fn stop(&self, position: usize) -> &Summary<K> {
        &self.strings[0][position]
    }
}

/// One of the two routes of a move. A summary holds only for one truck type's speed, depots and access, so the pieces
/// that this route gives to the other are cut from `for_other`: its own customers on the other's truck.
#[derive(Clone, Copy)]
pub struct Side<'a, K: Kernel> {
    pub route: &'a ScanRoute<'a, K>,
    pub for_other: &'a ScanRoute<'a, K>,
}
