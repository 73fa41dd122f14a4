//! The route that every search changes, with the segments of all its heads and tails at hand.
//!
//! Ruin and recreate and the neighbourhoods both judge a move by joining these. Each wraps the route with what only it
//! needs: `DraftRoute` with a price and the screen's lanes, and `ScanRoute` with short strings.

use crate::model::rules::{LoadSegment, Segment, TimeSegment};
use crate::model::{Graph, Kernel, Sequence, TruckType, Visit};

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

impl<K: Kernel> Summary<K> {
    /// A route with no customers is not driven, so it has this summary.
    fn of_nothing() -> Self {
        let (load, time, extra) = Default::default();
        Self { first: 0, last: 0, load, time, extra }
    }

    #[inline(always)]
    pub fn of(graph: &Graph<K>, visit: Visit) -> Self {
        let stop = &graph.stop(visit);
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
        let arc = graph.arc(self.last, next.first);
        Self {
            first: self.first,
            last: next.last,
            load: self.load.join(arc, next.load),
            time: self.time.join(arc, next.time),
            extra: self.extra.join(arc, next.extra),
        }
    }
}

pub struct SearchRoute<'a, K: Kernel> {
    graph: Graph<'a, K>,
    customers: Vec<usize>,
    /// `heads[n]` sums up the departure and the first n customers.
    heads: Vec<Summary<K>>,
    /// `tails[n]` sums up the last n customers and the return. Counting from the end keeps them valid in an edit.
    tails: Vec<Summary<K>>,
    whole: Summary<K>,
}

impl<'a, K: Kernel> SearchRoute<'a, K> {
    pub fn new(graph: Graph<'a, K>, customers: &[usize]) -> Self {
        let (own_customers, heads, tails) = Default::default();
        let mut route = Self { graph, customers: own_customers, heads, tails, whole: Summary::of_nothing() };
        route.replace(graph, customers);
        route
    }

    /// Becomes another route, perhaps of another truck type, in the buffers that it has.
    pub fn replace(&mut self, graph: Graph<'a, K>, customers: &[usize]) {
        self.graph = graph;
        self.heads.clear();
        self.heads.push(Summary::of(&graph, Visit::Departure));
        self.tails.clear();
        self.tails.push(Summary::of(&graph, Visit::Return));
        self.edit(0, 0, |own| customers.clone_into(own));
    }

    /// Becomes a copy of `other`, in the buffers that it has.
    pub fn copy_from(&mut self, other: &Self) {
        (self.graph, self.whole) = (other.graph, other.whole);
        self.customers.clone_from(&other.customers);
        self.heads.clone_from(&other.heads);
        self.tails.clone_from(&other.tails);
    }

    pub fn insert(&mut self, position: usize, customer: usize) {
        self.edit(position, self.stops() - position, |customers| customers.insert(position, customer));
    }

    /// Applies a `change` that leaves the first `kept_head` and the last `kept_tail` customers as they are. Only the
    /// heads and tails that reach beyond those are joined again.
    pub fn edit(&mut self, kept_head: usize, kept_tail: usize, change: impl FnOnce(&mut Vec<usize>)) {
        change(&mut self.customers);
        self.join_again(kept_head, kept_tail);
    }

    fn join_again(&mut self, kept_head: usize, kept_tail: usize) {
        let (graph, customers) = (&self.graph, &self.customers);
        let (mut head, mut tail) = (self.heads[kept_head], self.tails[kept_tail]);
        self.heads.truncate(kept_head + 1);
        self.heads.extend(customers[kept_head..].iter().map(|&customer| {
            head = head.then(graph, &Summary::of(graph, Visit::Customer(customer)));
            head
        }));
        self.tails.truncate(kept_tail + 1);
        self.tails.extend(customers[..customers.len() - kept_tail].iter().rev().map(|&customer| {
            tail = Summary::of(graph, Visit::Customer(customer)).then(graph, &tail);
            tail
        }));
        self.whole = if customers.is_empty() { Summary::of_nothing() } else { head.then(graph, &self.tails[0]) };
    }

    pub fn graph(&self) -> &Graph<'a, K> {
        &self.graph
    }

    pub fn truck(&self) -> &'a TruckType {
        self.graph.truck
    }

    pub fn customers(&self) -> &[usize] {
        &self.customers
    }

    pub fn stops(&self) -> usize {
        self.customers.len()
    }

    pub fn is_empty(&self) -> bool {
        self.customers.is_empty()
    }

    /// The departure and the customers before `position`.
    pub fn head(&self, position: usize) -> &Summary<K> {
        &self.heads[position]
    }

    /// The customers from `position` on, and the return.
    pub fn tail(&self, position: usize) -> &Summary<K> {
        &self.tails[self.stops() - position]
    }

    /// The head and the tail on either side of each leg, in order.
    pub fn legs(&self) -> impl Iterator<Item = (&Summary<K>, &Summary<K>)> {
        self.heads.iter().zip(self.tails.iter().rev())
    }

    pub fn whole(&self) -> &Summary<K> {
        &self.whole
    }

    pub fn sequence(&self) -> Sequence {
        Sequence::new(self.truck().index, self.customers.clone())
    }
}
