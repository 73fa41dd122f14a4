//! A search route as the neighbourhoods cut it into pieces: heads, tails and short strings.

use std::ops::Range;

use crate::model::{Graph, Kernel};
use crate::search::search_route::{SearchRoute, Summary};

const LONGEST_STRING: usize = 3;

/// Consecutive stops of a present route, perhaps with the depot at one end.
#[derive(Clone, Copy)]
pub struct Piece<'a, K: Kernel> {
    pub stops: &'a [usize],
    pub reversed: bool,
    pub summary: &'a Summary<K>,
}

impl<'a, K: Kernel> Piece<'a, K> {
    pub fn new(stops: &'a [usize], summary: &'a Summary<K>) -> Self {
        Self { stops, reversed: false, summary }
    }

    /// Its stops, in the order in which they would be made.
    pub fn in_order(self) -> impl Iterator<Item = usize> + Clone {
        let count = self.stops.len();
        (0..count).map(move |at| self.stops[if self.reversed { count - 1 - at } else { at }])
    }

    pub fn load_kg(&self) -> f64 {
        self.summary.load.load_kg
    }
}

/// The summaries of all the pieces that a route is cut into.
pub struct Pieces<K: Kernel> {
    /// The route's place in its plan.
    slot: usize,
    /// For each leg, the head before it and the tail after it.
    heads: Vec<Summary<K>>,
    tails: Vec<Summary<K>>,
    /// `strings[n][i]` sums up the n + 1 customers from position i.
    strings: [Vec<Summary<K>>; LONGEST_STRING],
    whole: Summary<K>,
}

impl<K: Kernel> Default for Pieces<K> {
    fn default() -> Self {
        let (heads, tails, strings, whole) = Default::default();
        Self { slot: 0, heads, tails, strings, whole }
    }
}

impl<K: Kernel> Pieces<K> {
    fn rebuild(&mut self, graph: &Graph<K>, stops: &[usize]) {
        self.heads.resize_with(stops.len() + 1, Summary::default);
        self.tails.resize_with(stops.len() + 1, Summary::default);
        let whole = Summary::of_heads(graph, stops, |position, head, _, _| self.heads[position] = *head);
        Summary::of_tails(graph, stops, |position, tail| self.tails[position] = *tail);
        self.whole = if stops.is_empty() { Summary::default() } else { whole };
        let [singles, longer @ ..] = &mut self.strings;
        singles.clear();
        singles.extend(stops.iter().map(|&stop| Summary::of(graph, Graph::<K>::visit(stop))));
        let mut shorter = &*singles;
        for (added, strings) in (1..).zip(longer) {
            strings.clear();
            strings
                .extend(shorter.iter().zip(singles.iter().skip(added)).map(|(string, last)| string.then(graph, last)));
            shorter = strings;
        }
    }
}

pub type ScanRoute<'a, K> = SearchRoute<'a, K, Pieces<K>>;

impl<'a, K: Kernel> ScanRoute<'a, K> {
    pub fn new(graph: Graph<'a, K>, stops: &[usize]) -> Self {
        let mut route = Self::empty(graph);
        route.edit(|own| stops.clone_into(own));
        route
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Vec<usize>)) {
        let graph = *self.graph();
        let (stops, pieces) = self.parts_mut();
        change(stops);
        pieces.rebuild(&graph, stops);
    }

    pub fn in_slot(slot: usize, graph: Graph<'a, K>, stops: &[usize]) -> Self {
        let mut route = Self::new(graph, stops);
        route.index.slot = slot;
        route
    }

    pub fn slot(&self) -> usize {
        self.index.slot
    }

    pub fn whole(&self) -> &Summary<K> {
        &self.index.whole
    }

    /// Whether its truck has room for `added_kg` more.
    pub fn has_room_for(&self, added_kg: f64) -> bool {
        self.truck().carries(self.whole().load.load_kg + added_kg)
    }

    /// The starts of all strings of `length` customers.
    pub fn starts(&self, length: usize) -> Range<usize> {
        0..self.index.strings[length - 1].len()
    }

    /// The departure and the customers before `position`.
    pub fn before(&self, position: usize) -> Piece<'_, K> {
        Piece::new(&self.stops()[..position], &self.index.heads[position])
    }

    /// The customers from `position` on, and the return.
    pub fn onward(&self, position: usize) -> Piece<'_, K> {
        Piece::new(&self.stops()[position..], &self.index.tails[position])
    }

    /// One to three consecutive stops.
    pub fn string(&self, start: usize, length: usize) -> Piece<'_, K> {
        Piece::new(&self.stops()[start..start + length], &self.index.strings[length - 1][start])
    }

    pub fn stop(&self, position: usize) -> &Summary<K> {
        &self.index.strings[0][position]
    }
}

/// One of the two routes of a move. A summary holds only for one truck type's speed, depots and access, so the pieces
/// that this route gives to the other are cut from `for_other`: its own customers on the other's truck.
#[derive(Clone, Copy)]
pub struct Side<'a, K: Kernel> {
    pub route: &'a ScanRoute<'a, K>,
    pub for_other: &'a ScanRoute<'a, K>,
}
