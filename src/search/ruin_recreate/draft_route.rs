//! A search route as ruin and recreate keeps it: priced, and laid out so that any insertion can be screened.

use std::ops::Deref;

use super::lanes::Lanes;
use crate::model::float::larger;
use crate::model::{Graph, Kernel};
use crate::search::search_route::SearchRoute;
use crate::speed::{Evaluator, Timing, Weighting};

/// A route that keeps every rule, though it may be over its weight.
pub struct DraftRoute<'a, K: Kernel> {
    /// After a change to this, the route must be priced again.
    pub(super) unpriced: SearchRoute<'a, K, Lanes<K>>,
    /// What more the truck can carry. It is negative if the truck is overloaded.
    pub room_kg: f64,
    /// The weighted cost at exact speeds.
    pub cost: f64,
}

impl<'a, K: Kernel> Deref for DraftRoute<'a, K> {
    type Target = SearchRoute<'a, K, Lanes<K>>;

    fn deref(&self) -> &Self::Target {
        &self.unpriced
    }
}

impl<'a, K: Kernel> DraftRoute<'a, K> {
    pub fn empty(graph: Graph<'a, K>) -> Self {
        Self { unpriced: SearchRoute::new(graph, &[]), room_kg: 0.0, cost: 0.0 }
    }

    /// Becomes what `other` is before an edit. The edit rebuilds the lanes anyway, so they are taken and not copied.
    pub fn save_from(&mut self, other: &mut Self) {
        self.unpriced.copy_with(&mut other.unpriced, std::mem::swap);
        (self.room_kg, self.cost) = (other.room_kg, other.cost);
    }

    /// Becomes what was saved again. It does not allocate, once its buffers have grown.
    pub fn restore_from(&mut self, saved: &mut Self) {
        self.unpriced.copy_with(&mut saved.unpriced, |own, saved| own.copy_from(saved));
        (self.room_kg, self.cost) = (saved.room_kg, saved.cost);
    }

    pub fn load_kg(&self) -> f64 {
        self.index.load_kg
    }

    pub fn overload_kg(&self) -> f64 {
        larger(-self.room_kg, 0.0)
    }

    /// Prices the route and sets its duals. Returns false, and leaves it unusable, if it cannot be driven.
    pub fn reprice(&mut self, weighting: &Weighting, evaluator: &mut Evaluator) -> bool {
        if self.is_empty() {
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
        let graph = *self.graph();
        self.unpriced.index.set_duals(&graph, weighting, timing);
    }
}
