//! A route that a move would make, as pieces of the present ones.

use super::indexed_route::IndexedRoute;
use super::segment::{DurationSegment, LoadSegment, Paced, Piece, Roads, Segment};
use crate::model::Sequence;

/// What `route` would become. There are at most five pieces, so each summary takes constant time.
#[derive(Clone, Copy)]
pub struct Splice<'a> {
    pub route: &'a IndexedRoute,
    pub pieces: &'a [Piece<'a>],
}

impl Splice<'_> {
    pub fn customers(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().flat_map(|piece| {
            let count = piece.customers.len();
            (0..count).map(move |at| piece.customers[if piece.reversed { count - 1 - at } else { at }])
        })
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.iter().all(|piece| piece.customers.is_empty())
    }

    pub fn sequence(&self) -> Sequence {
        let mut customers = Vec::with_capacity(self.pieces.iter().map(|piece| piece.customers.len()).sum());
        self.customers().for_each(|customer| customers.push(customer));
        Sequence::new(self.route.truck, customers)
    }

    /// Whether the user's own rules accept the routes that a move makes.
    #[inline(never)]
    pub fn are_accepted(splices: &[Self], roads: &Roads) -> bool {
        let instance = roads.instance;
        !instance.has_own_rules() || splices.iter().all(|splice| instance.accepts(&splice.sequence().customers))
    }

    /// The sums over the routes that a move makes.
    #[inline(always)]
    pub fn total_load(splices: &[Self], roads: &Roads) -> LoadSegment {
        let mut total = LoadSegment::default();
        for splice in splices {
            let load = splice.load(roads);
            total.metres += load.metres;
            total.cargo_kg_m += load.cargo_kg_m;
            total.service_s += load.service_s;
        }
        total
    }

    #[inline(always)]
    pub fn load(&self, roads: &Roads) -> LoadSegment {
        self.fold(roads, self.pieces[0].segment.load, |load, _, link_m, next| load.then(link_m, &next.load))
    }

    /// The duration at top speed; nothing if even that misses a window or the shift limit.
    #[inline(always)]
    pub fn flat_out(&self, roads: &Roads) -> Option<DurationSegment> {
        let roads = &roads.for_truck(self.route.truck);
        let duration = self.fold(roads, self.pieces[0].segment.flat_out, |duration, from, link_m, next| {
            duration.then(roads.least_s(from, next.first, link_m), &next.flat_out)
        });
        roads.is_on_time(&duration).then_some(duration)
    }

    /// Time and fuel at the roads' current speeds.
    #[inline(always)]
    pub fn paced(&self, roads: &Roads) -> Paced {
        self.fold(roads, self.pieces[0].segment.paced, |so_far, from, link_m, next| {
            roads.extend_paced(so_far, from, link_m, next)
        })
    }

    /// `join` gets the summary so far, the last node so far, the metres from it to the next piece, and that piece.
    #[inline(always)]
    fn fold<T>(&self, roads: &Roads, first: T, join: impl Fn(T, usize, f64, &Segment) -> T) -> T {
        let mut so_far = first;
        for at in 1..self.pieces.len() {
            let (from, next) = (self.pieces[at - 1].segment.last, self.pieces[at].segment);
            so_far = join(so_far, from, roads.distance_m(from, next.first), next);
        }
        so_far
    }
}
