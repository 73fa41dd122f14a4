//! The route that every search changes.
//!
//! It has an index of its heads and tails, in the form that its search reads: their segments for the neighbourhoods, and
//! vector lanes for ruin and recreate.

use crate::model::rules::{LoadSegment, Segment, TimeSegment};
use crate::model::{Arc, Feature, Graph, Kernel, Sequence, Stop, TruckType, Visit, customers_in};

/// The segments of consecutive visits, one for each rule that the kernel follows.
#[derive(Clone, Copy)]
pub struct Summary<K: Kernel> {
    /// The places of the first and the last visit.
    pub first: usize,
    pub last: usize,
    pub load: LoadSegment,
    pub time: TimeSegment,
    pub extra: K::Extra,
}

/// A route with no customers is not driven, so it has this summary.
impl<K: Kernel> Default for Summary<K> {
    fn default() -> Self {
        let (load, time, extra) = Default::default();
        Self { first: 0, last: 0, load, time, extra }
    }
}

// These are always inlined, so that the compiler drops the parts of a summary that the caller does not read.
impl<K: Kernel> Summary<K> {
    #[inline(always)]
    pub fn of(graph: &Graph<K>, visit: Visit) -> Self {
        let stop = &match graph.stop(visit) {
            // Where a truck may reload, a sum of deliveries says nothing of its load.
            stop if graph.has(Feature::Reloads) => Stop { demand_kg: 0.0, amounts: Default::default(), ..stop },
            stop => stop,
        };
        Self {
            first: stop.place,
            last: stop.place,
            load: Segment::of(stop),
            time: Segment::of(stop),
            extra: Segment::of(stop),
        }
    }

    /// These visits, and then those of `next`.
    #[inline(always)]
    pub fn then(&self, graph: &Graph<K>, next: &Self) -> Self {
        self.join(graph.arc(self.last, next.first), next)
    }

    #[inline(always)]
    fn join(&self, arc: Arc, next: &Self) -> Self {
        Self {
            first: self.first,
            last: next.last,
            load: self.load.join(arc, next.load),
            time: self.time.join(arc, next.time),
            extra: self.extra.join(arc, next.extra),
        }
    }

    /// Shows `keep` each leg of a route from the first: its position, the head before it, and its arc and end.
    /// Returns the summary of the whole route.
    #[inline(always)]
    pub fn of_heads(graph: &Graph<K>, stops: &[usize], mut keep: impl FnMut(usize, &Self, Arc, usize)) -> Self {
        let mut head = Self::of(graph, Visit::Departure);
        for (position, &stop) in stops.iter().enumerate() {
            let arc = graph.arc(head.last, graph.place_of(stop));
            keep(position, &head, arc, stop);
            head = head.join(arc, &Self::of(graph, Graph::<K>::visit(stop)));
        }
        let arc = graph.arc(head.last, graph.truck.end);
        keep(stops.len(), &head, arc, graph.truck.end);
        head.join(arc, &Self::of(graph, Visit::Return))
    }

    #[inline(always)]
    pub fn of_route(graph: &Graph<K>, stops: &[usize]) -> Self {
        Self::of_heads(graph, stops, |_, _, _, _| {})
    }

    /// Shows `keep` each leg of a route from the last: its position, and the tail after it.
    #[inline(always)]
    pub fn of_tails(graph: &Graph<K>, stops: &[usize], mut keep: impl FnMut(usize, &Self)) {
        let mut tail = Self::of(graph, Visit::Return);
        for (position, &stop) in stops.iter().enumerate().rev() {
            keep(position + 1, &tail);
            tail = Self::of(graph, Graph::<K>::visit(stop)).then(graph, &tail);
        }
        keep(0, &tail);
    }
}

pub struct SearchRoute<'a, K, I> {
    graph: Graph<'a, K>,
    stops: Vec<usize>,
    pub index: I,
}

impl<'a, K: Kernel, I: Default> SearchRoute<'a, K, I> {
    pub fn empty(graph: Graph<'a, K>) -> Self {
        Self { graph, stops: Vec::new(), index: I::default() }
    }

    /// The stops and the index, for an edit that keeps the index up to date.
    pub fn parts_mut(&mut self) -> (&mut Vec<usize>, &mut I) {
        (&mut self.stops, &mut self.index)
    }

    pub fn set_graph(&mut self, graph: Graph<'a, K>) {
        self.graph = graph;
    }

    /// Becomes a copy of `other`, with an index that `copy_index` makes of that route's.
    pub fn copy_with(&mut self, other: &mut Self, copy_index: impl FnOnce(&mut I, &mut I)) {
        self.graph = other.graph;
        self.stops.clone_from(&other.stops);
        copy_index(&mut self.index, &mut other.index);
    }

    pub fn graph(&self) -> &Graph<'a, K> {
        &self.graph
    }

    pub fn truck(&self) -> &'a TruckType {
        self.graph.truck
    }

    pub fn stops(&self) -> &[usize] {
        &self.stops
    }

    pub fn customers(&self) -> impl Iterator<Item = usize> + Clone {
        customers_in(&self.stops)
    }

    /// The number of its stops, reloads included.
    pub fn len(&self) -> usize {
        self.stops.len()
    }

    pub fn is_empty(&self) -> bool {
        self.stops.is_empty()
    }

    pub fn sequence(&self) -> Sequence {
        Sequence::new(self.truck().index, self.stops.clone())
    }
}
