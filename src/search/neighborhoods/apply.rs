//! Building the neighbour that a move describes.

use super::splice::Splice;
use crate::model::Solution;
use crate::speed::Evaluator;

/// Carries out a move. The routes that it changes get exact speeds at the parent's weight, hurried where they would
/// last longer than `limit_s`; the others keep theirs.
pub fn apply(parent: &Solution, splices: &[Splice], limit_s: f64, evaluator: &mut Evaluator) -> Option<Solution> {
    let instance = parent.instance();
    let mut routes = Vec::with_capacity(parent.routes().len() + 1);
    for splice in splices {
        let sequence = splice.sequence();
        if !sequence.customers.is_empty() {
            routes.push(evaluator.route_within(instance, sequence, parent.weight(), limit_s)?);
        }
    }
    if !routes.iter().all(|route| instance.accepts(route.customers())) {
        return None;
    }
    let unchanged =
        parent.routes().iter().enumerate().filter(|(slot, _)| splices.iter().all(|splice| splice.route.slot != *slot));
    routes.extend(unchanged.map(|(_, route)| route.clone()));
    Some(Solution::from_routes(instance, routes, parent.weight()))
}
