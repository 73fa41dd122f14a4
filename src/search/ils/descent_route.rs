//! A route of the descent, with what the descent remembers about it.

use crate::model::Kernel;
use crate::search::RoadMap;
use crate::search::neighborhoods::ScanRoute;

/// A route's vicinity has this many of the nearest customers to each of its stops, as in granular search.
const NEAR_CUSTOMERS: usize = 6;
/// A route with this many stops or fewer counts as near every other.
const NEARLY_EMPTY_STOPS: usize = 2;

pub struct DescentRoute<'a, K: Kernel> {
    pub route: ScanRoute<'a, K>,
    /// The route's cost at the current speeds.
    pub cost: f64,
    /// A bit for each neighbourhood that has not looked at the route since it changed.
    pub unscanned: u16,
    /// The route in the best plan, and its cost at exact speeds.
    pub best: Vec<usize>,
    pub best_cost: f64,
    /// Bit sets over the nodes: the route's customers, and those near any of them.
    members: Vec<u64>,
    vicinity: Vec<u64>,
}

impl<'a, K: Kernel> DescentRoute<'a, K> {
    pub fn new(route: ScanRoute<'a, K>, unscanned: u16) -> Self {
        Self {
            route,
            cost: 0.0,
            unscanned,
            best: Vec::new(),
            best_cost: 0.0,
            members: Vec::new(),
            vicinity: Vec::new(),
        }
    }

    /// Whether moves between the two are worth scanning: the routes come close, or one is nearly empty.
    pub fn is_near(&self, other: &Self) -> bool {
        let meet = |a: &Self, b: &Self| a.vicinity.iter().zip(&b.members).any(|(near, own)| near & own != 0);
        self.route.len().min(other.route.len()) <= NEARLY_EMPTY_STOPS || meet(self, other) || meet(other, self)
    }

    /// Brings the two bit sets up to date with the route.
    pub fn index_vicinity(&mut self, map: &RoadMap) {
        const BITS: usize = u64::BITS as usize;
        for bits in [&mut self.members, &mut self.vicinity] {
            bits.clear();
            bits.resize(map.instance.places().len().div_ceil(BITS), 0);
        }
        let insert = |bits: &mut [u64], node: usize| bits[node / BITS] |= 1 << (node % BITS);
        for &customer in self.route.stops() {
            insert(&mut self.members, customer);
            // The first of the nearest is the customer itself.
            for near in map.nearest(customer).take(1 + NEAR_CUSTOMERS) {
                insert(&mut self.vicinity, near);
            }
        }
    }
}
