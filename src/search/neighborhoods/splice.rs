//! A route that a move would make, as pieces of the present ones.

use super::scan_route::{Piece, ScanRoute};
use crate::model::rules::{LoadSegment, Segment, TimeSegment, can_carry};
use crate::model::{Feature, Graph, Kernel, RELOAD, Sequence, Visit, drop_empty_trips, without_empty_trips};
use crate::search::search_route::Summary;

/// What `route` would become. The first piece has the departure and the last the return. There are at most five, so
/// each segment takes constant time.
#[derive(Clone, Copy)]
pub struct Splice<'a, K: Kernel> {
    pub route: &'a ScanRoute<'a, K>,
    pub pieces: &'a [Piece<'a, K>],
}

impl<K: Kernel> Splice<'_, K> {
    /// A move may leave a reload with no customer before or after it. All who read these ignore such a one.
    pub fn stops(&self) -> impl Iterator<Item = usize> + Clone {
        self.pieces.iter().flat_map(|piece| piece.in_order())
    }

    /// A piece between the first and the last always has a customer.
    pub fn is_empty(&self) -> bool {
        if self.route.graph().has(Feature::Reloads) {
            return self.stops().all(|stop| stop == RELOAD);
        }
        matches!(self.pieces, [head, tail] if head.stops.is_empty() && tail.stops.is_empty())
    }

    pub fn sequence(&self) -> Sequence {
        let mut stops = Vec::with_capacity(self.pieces.iter().map(|piece| piece.stops.len()).sum());
        self.stops().for_each(|stop| stops.push(stop));
        if self.route.graph().has(Feature::Reloads) {
            drop_empty_trips(&mut stops);
        }
        Sequence::new(self.route.truck().index, stops)
    }

    /// Whether the user's own rules accept the routes that a move makes.
    pub fn are_accepted(splices: &[Self]) -> bool {
        let graph = splices[0].route.graph();
        !graph.has(Feature::OwnRules) || splices.iter().all(|splice| graph.instance.accepts(&splice.sequence().stops))
    }

    /// Whether each truck may take its new customers, if it can carry their weight.
    #[inline(always)]
    pub(super) fn suit_their_trucks(splices: &[Self]) -> bool {
        !K::needs_extra(splices[0].route.graph().instance.features()) || splices.iter().all(Self::suits_truck)
    }

    fn suits_truck(&self) -> bool {
        let graph = self.route.graph();
        let needs_whole_route =
            graph.has(Feature::ManyLimits) || graph.has(Feature::KeptApart) || graph.has_trip_loads();
        self.join(|summary| summary.extra).is_feasible(graph.truck)
            && (!needs_whole_route || can_carry(graph.instance, graph.truck, self.stops()))
    }

    #[inline(always)]
    pub fn load(&self) -> LoadSegment {
        self.join(|summary| summary.load)
    }

    /// Whether a piece would be late even if the way to it took no time. This test reads no arc.
    #[inline(always)]
    pub fn is_plainly_late(&self) -> bool {
        let is_late =
            |[before, next]: &[Piece<K>; 2]| !before.summary.time.join_after(0.0, next.summary.time).keeps_windows();
        self.pieces.len() > 2 && self.pieces.array_windows().any(is_late)
    }

    /// The time at top speed. There is none if even that misses a window or the shift limit.
    #[inline(always)]
    pub fn time(&self) -> Option<TimeSegment> {
        Some(self.join(|summary| summary.time)).filter(|time| time.is_feasible(self.route.truck()))
    }

    #[inline(never)]
    fn summary_without_empty_trips(&self) -> Summary<K> {
        let graph = self.route.graph();
        let visits = without_empty_trips(self.stops()).map(Graph::<K>::visit).chain([Visit::Return]);
        visits.fold(Summary::of(graph, Visit::Departure), |head, visit| head.then(graph, &Summary::of(graph, visit)))
    }

    /// Joins one segment of each piece. Where this is inlined into a scan, the number of pieces is known.
    #[inline(always)]
    fn join<S: Segment>(&self, segment_of: impl Fn(&Summary<K>) -> S) -> S {
        let graph = self.route.graph();
        // Where the start is the end, an empty route's only arc has no length anyway.
        if K::takes(Feature::OtherEnd) && self.is_empty() {
            return S::default();
        }
        if graph.has(Feature::Reloads) {
            return segment_of(&self.summary_without_empty_trips());
        }
        let mut so_far = segment_of(self.pieces[0].summary);
        for [before, next] in self.pieces.array_windows() {
            so_far = so_far.join(graph.arc(before.summary.last, next.summary.first), segment_of(next.summary));
        }
        so_far
    }
}
