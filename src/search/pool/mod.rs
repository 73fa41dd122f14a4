//! Routes from good plans, kept to be recombined. A route is feasible at every weight, so all weights share them.

mod recombine;

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::Instance;

/// Above this the dense simplex costs more than the annealing that it would replace.
const MAX_CUSTOMERS: usize = 320;

#[derive(Clone, Copy, Debug)]
struct Pooled {
    /// Where its stops lie in the pool's `stops`.
    start: u32,
    end: u32,
    truck: usize,
    /// The cost of the best plan that used this route. Lower is better.
    rating: f64,
}

/// Distinct routes, in order of arrival.
#[derive(Clone, Debug, Default)]
pub struct RoutePool {
    /// The stops of all routes, one route after another.
    stops: Vec<usize>,
    routes: Vec<Pooled>,
    /// Each route's index by its hash. If two hashes collide, the later route is not pooled.
    by_hash: FxHashMap<u64, usize>,
}

impl RoutePool {
    /// Whether pooling pays at this size.
    pub fn suits(instance: &Instance) -> bool {
        Self::suits_count(instance.size())
    }

    pub fn suits_count(customers: usize) -> bool {
        customers <= MAX_CUSTOMERS
    }

    pub fn len(&self) -> usize {
        self.routes.len()
    }

    /// Adds a feasible route, or improves its rating. Returns its index.
    pub fn offer(&mut self, truck: usize, stops: &[usize], rating: f64) -> Option<usize> {
        if stops.is_empty() {
            return None;
        }
        Some(match self.by_hash.entry(FxBuildHasher.hash_one((truck, stops))) {
            Entry::Occupied(known) => {
                let route = &mut self.routes[*known.get()];
                route.rating = route.rating.min(rating);
                *known.get()
            }
            Entry::Vacant(vacant) => {
                let start = self.stops.len() as u32;
                self.stops.extend_from_slice(stops);
                self.routes.push(Pooled { start, end: self.stops.len() as u32, truck, rating });
                *vacant.insert(self.routes.len() - 1)
            }
        })
    }

    /// Turns ratings that are plan costs into shares above `best_cost`, which compare across weights.
    pub fn rate_against(&mut self, best_cost: f64) {
        self.routes.iter_mut().for_each(|route| route.rating = route.rating / best_cost.max(f64::MIN_POSITIVE) - 1.0);
    }

    /// Offers every route of `other`.
    pub fn absorb(&mut self, other: &Self) {
        for (index, route) in other.routes.iter().enumerate() {
            self.offer(route.truck, other.route(index), route.rating);
        }
    }

    fn route(&self, index: usize) -> &[usize] {
        &self.stops[self.span(index)]
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.routes[index].start as usize..self.routes[index].end as usize
    }
}
