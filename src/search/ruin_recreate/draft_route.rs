//! A search route as ruin and recreate keeps it: priced, and laid out so that any insertion can be screened.

use std::ops::Deref;

use super::lanes::Lanes;
use crate::model::rules::Segment;
use crate::model::{Graph, Kernel};
use crate::search::search_route::SearchRoute;
use crate::speed::{Evaluator, Timing, Weighting};

/// A route that keeps every rule, though it may be over its weight.
pub struct DraftRoute<'a, K: Kernel> {
    /// After a change to this, the route must be priced again.
    pub(super) unpriced: SearchRoute<'a, K>,
    /// An empty route has no legs.
    pub lanes: Lanes,
    /// What more the truck can carry. It is negative if the truck is overloaded.
    pub room_kg: f64,
    /// The weighted cost at exact speeds.
    pub cost: f64,
}

impl<'a, K: Kernel> Deref for DraftRoute<'a, K> {
    type Target = SearchRoute<'a, K>;

    fn deref(&self) -> &Self::Target {
        &self.unpriced
    }
}

impl<'a, K: Kernel> DraftRoute<'a, K> {
    pub fn empty(graph: Graph<'a, K>) -> Self {
        Self { unpriced: SearchRoute::new(graph, &[]), lanes: Lanes::default(), room_kg: 0.0, cost: 0.0 }
    }

    /// Becomes a copy of `other`. It does not allocate, once its buffers have grown.
    pub fn copy_from(&mut self, other: &Self) {
        self.unpriced.copy_from(other);
        self.lanes.copy_from::<K>(&other.lanes);
        (self.room_kg, self.cost) = (other.room_kg, other.cost);
    }

    pub fn load_kg(&self) -> f64 {
        self.whole().load.load_kg
    }

    pub fn overload_kg(&self) -> f64 {
        self.whole().load.excess(self.truck())
    }

    /// Prices the route and fills its lanes. Returns false, and leaves it unusable, if it cannot be driven.
    pub fn reprice(&mut self, weighting: &Weighting, evaluator: &mut Evaluator) -> bool {
        if self.is_empty() {
            self.lanes.legs.clear();
            (self.room_kg, self.cost) = (0.0, 0.0);
            return true;
        }
        let Ok(mut feasible) = evaluator.prepare(self.graph(), self.customers().iter().copied()) else { return false };
        let priced = feasible.price(weighting);
        self.set_price(weighting.cost(priced.objectives), weighting, priced.timing);
        true
    }

    /// Takes a cost and a timing that have been worked out for the present customers.
    pub fn set_price(&mut self, cost: f64, weighting: &Weighting, timing: &Timing) {
        (self.cost, self.room_kg) = (cost, self.truck().room_kg(self.load_kg()));
        self.lanes.fill(&self.unpriced, weighting, timing);
    }
}
