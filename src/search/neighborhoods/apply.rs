//! Building the neighbour that a move describes.

use super::splice::Splice;
use crate::model::{Kernel, Solution};
use crate::speed::{Evaluator, Weighting};

/// Builds the neighbours of one solution.
pub struct NeighborBuilder {
    pub parent: Solution,
    /// The rates of each truck type at the parent's weight.
    pub weightings: Vec<Weighting>,
    pub evaluator: Evaluator,
}

impl NeighborBuilder {
    pub fn new(parent: &Solution) -> Self {
        let weightings = Weighting::by_type(parent.instance().fleet(), parent.weight());
        Self { parent: parent.clone(), weightings, evaluator: Evaluator::default() }
    }

    /// Carries out a move. The routes that it changes get exact speeds at the parent's weight, hurried where they would
    /// last longer than `limit_s`; the others keep theirs.
    pub fn apply<K: Kernel>(&mut self, splices: &[Splice<K>], limit_s: f64) -> Option<Solution> {
        let Self { parent, weightings, evaluator } = self;
        let instance = parent.instance();
        let mut routes = Vec::with_capacity(parent.routes().len() + 1);
        for sequence in splices.iter().filter(|splice| !splice.is_empty()).map(Splice::sequence) {
            let weighting = &weightings[sequence.truck];
            routes.push(evaluator.drive(instance, sequence, weighting, limit_s)?);
        }
        if !routes.iter().all(|route| instance.accepts(route.stops())) {
            return None;
        }
        let is_unchanged = |slot: usize| splices.iter().all(|splice| splice.route.slot() != slot);
        let unchanged = parent.routes().iter().enumerate().filter(|(slot, _)| is_unchanged(*slot));
        routes.extend(unchanged.map(|(_, route)| route.clone()));
        Some(Solution::from_routes(instance, routes, parent.weight()))
    }
}
