//! Reloads for a list of customers that gives none, and that cannot be driven as one trip.

use super::evaluator::Evaluator;
use super::weighting::Weighting;
use crate::model::rules::trips::may_reload;
use crate::model::{Graph, RELOAD};

/// The beginnings of routes that may be priced. The longest trips are tried first.
const MOST_TRIALS: usize = 5000;

/// The stops as they are if they can be driven, and else with the cheapest reloads that make it so; and their cost.
pub fn with_reloads(
    evaluator: &mut Evaluator,
    graph: &Graph,
    stops: &[usize],
    weighting: &Weighting,
) -> Option<(Vec<usize>, f64)> {
    if let Some(cost) = evaluator.cost(graph, stops, weighting) {
        return Some((stops.to_vec(), cost));
    }
    if stops.contains(&RELOAD) || !may_reload(graph.truck, 0) {
        return None;
    }
    // Each open list has the first customers, and so many reloads among them.
    let (mut open, mut best) = (vec![(stops[..1].to_vec(), 0)], None::<(Vec<usize>, f64)>);
    for _ in 0..MOST_TRIALS {
        let Some((head, reloads)) = open.pop() else { break };
        let cost = evaluator.cost(graph, &head, weighting);
        let Some(cost) = cost.filter(|cost| best.as_ref().is_none_or(|(_, least)| cost < least)) else { continue };
        match stops.get(head.len() - reloads) {
            Some(&next) => open.extend([
                ([&head[..], &[RELOAD, next]].concat(), reloads + 1),
                ([&head[..], &[next]].concat(), reloads),
            ]),
            None => best = Some((head, cost)),
        }
    }
    best
}
