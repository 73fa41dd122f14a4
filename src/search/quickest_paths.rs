//! The best ways between one truck type's depots and each customer, by way of any other customers.

use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{Arc, Graph};

pub struct QuickestPaths {
    /// The earliest start of service.
    earliest: Tree,
    /// Minus the latest start of service that still gets the truck home.
    latest: Tree,
    /// Driving and service with no waiting: from the start, and to the end.
    seconds: [Tree; 2],
    /// The distance from the start, and to the end. Only a battery and `max_km` need it.
    metres: Option<[Tree; 2]>,
}

impl QuickestPaths {
    pub fn new(graph: &Graph) -> Self {
        let (instance, truck) = (graph.instance, graph.truck);
        let (nodes, size) = (instance.places(), instance.size());
        // A truck that reloads goes by way of its start, which may be a shortcut.
        let least = |length: fn(Arc) -> f64, from: usize, to: usize| {
            let by_start =
                (truck.reloads > 0).then(|| length(graph.arc(from, truck.start)) + length(graph.arc(truck.start, to)));
            length(graph.arc(from, to)).min(by_start.unwrap_or(f64::INFINITY))
        };
        let leg_s = |from: usize, to: usize| nodes[from].service_s + least(|arc| arc.quickest_s(), from, to);
        let limits_length = truck.electric.is_some() || truck.max_km.is_finite();
        let open = |is_open: bool, value: f64| if is_open { value } else { f64::INFINITY };
        let out_and_back = |length: &dyn Fn(usize, usize) -> f64| {
            [
                Tree::grow(size, truck.start, 0.0, |from, so_far, to| so_far + length(from, to)),
                Tree::grow(size, truck.end, 0.0, |to, so_far, from| so_far + length(from, to)),
            ]
        };
        Self {
            earliest: Tree::grow(size, truck.start, truck.opens_s, |from, start_s, to| {
                let in_time = from == truck.start || start_s <= nodes[from].due_s + TIME_SLACK_S;
                open(in_time, (start_s + leg_s(from, to)).max(nodes[to].ready_s))
            }),
            latest: Tree::grow(size, truck.end, -truck.closes_s, |to, minus_s, from| {
                let in_time = to == truck.end || -minus_s + TIME_SLACK_S >= nodes[to].ready_s;
                open(in_time, (minus_s + leg_s(from, to)).max(-nodes[from].due_s))
            }),
            seconds: out_and_back(&leg_s),
            metres: limits_length.then(|| out_and_back(&|from, to| least(|arc| arc.metres, from, to))),
        }
    }

    pub fn earliest_s(&self, customer: usize) -> f64 {
        self.earliest.values[customer]
    }

    pub fn latest_s(&self, customer: usize) -> f64 {
        -self.latest.values[customer]
    }

    /// The least time from the start to the customer, and from there to the end.
    pub fn without_waiting_s(&self, customer: usize) -> [f64; 2] {
        self.seconds.each_ref().map(|tree| tree.values[customer])
    }

    /// The least length of a route past the customer; 0 for a truck that nothing limits in that.
    pub fn shortest_route_m(&self, customer: usize) -> f64 {
        self.metres.iter().flatten().map(|tree| tree.values[customer]).sum()
    }

    pub fn there_and_back(&self, customer: usize) -> Vec<usize> {
        let mut route: Vec<usize> = self.earliest.path_to_depot(customer).collect();
        route.reverse();
        let back: Vec<usize> = self.latest.path_to_depot(customer).filter(|stop| !route.contains(stop)).collect();
        route.extend(back);
        route
    }
}

/// The least sum of `length` from place 0 to each of `size` customers, by way of any others.
pub fn shortest_paths(size: usize, length: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    Tree::grow(size, 0, 0.0, |from, so_far, to| so_far + length(from, to)).values
}

/// Dijkstra's tree from a depot over the complete graph of the customers.
struct Tree {
    values: Vec<f64>,
    /// The depot has no predecessor.
    parents: Vec<Option<usize>>,
}

impl Tree {
    /// `extend(settled, its value, other)` is the value of reaching `other` through `settled`.
    fn grow(size: usize, depot: usize, at_depot: f64, extend: impl Fn(usize, f64, usize) -> f64) -> Self {
        let direct = |node: usize| if node == 0 { at_depot } else { extend(depot, at_depot, node) };
        let mut tree = Self { values: (0..=size).map(direct).collect(), parents: vec![None; size + 1] };
        let mut open: Vec<usize> = (1..=size).collect();
        while let Some(at) = (0..open.len()).min_by(|&a, &b| tree.values[open[a]].total_cmp(&tree.values[open[b]])) {
            let settled = open.swap_remove(at);
            for &other in &open {
                let value = extend(settled, tree.values[settled], other);
                if value < tree.values[other] {
                    (tree.values[other], tree.parents[other]) = (value, Some(settled));
                }
            }
        }
        tree
    }

    fn path_to_depot(&self, from: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(from), |&node| self.parents[node])
    }
}
