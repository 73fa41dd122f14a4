//! The cheapest truck types for given routes: a transportation problem, solved by shortest augmenting paths.

use super::evaluator::Evaluator;
use super::refusal::why_not;
use super::reloads::with_reloads;
use super::weighting::Weighting;
use crate::error::{Error, Result};
use crate::model::rules::TruckCounts;
use crate::model::{Instance, Plan, Sequence};

/// Gives the sequences that are `is_free` the types that cost least together, within each type's count.
pub fn assign_trucks(instance: &Instance, plan: &mut Plan, is_free: &[bool], weight: f64) -> Result<()> {
    let (types, weightings) = (&instance.fleet().types, Weighting::by_type(instance.fleet(), weight));

    let (free, given): (Vec<usize>, Vec<usize>) =
        (0..plan.len()).filter(|&at| !plan[at].is_empty()).partition(|&at| is_free[at]);
    let mut counts = TruckCounts::new(instance.fleet(), given.iter().map(|&at| plan[at].truck));
    let (mut evaluator, mut costs, mut chosen) = (Evaluator::default(), Vec::<Vec<f64>>::new(), Vec::<usize>::new());
    for &at in &free {
        let stops = &plan[at].stops;
        let cost_as = |truck: usize| with_reloads(&mut evaluator, &instance.graph(truck), stops, &weightings[truck]);
        costs.push((0..types.len()).map(cost_as).map(|cost| cost.map_or(f64::INFINITY, |(_, cost)| cost)).collect());
        if assign_next(&costs, &mut chosen, &mut counts) {
            continue;
        }
        let reason = |truck: usize| match costs[chosen.len()][truck].is_finite() {
            true => format!("no `{}` is left", types[truck].name),
            false => {
                format!("as `{}` it {}", types[truck].name, why_not(instance, &Sequence::new(truck, stops.clone())))
            }
        };
        let reasons: Vec<String> = (0..types.len()).map(reason).collect();
        return Err(Error::infeasible(format!("no truck can drive route {stops:?}: {}", reasons.join("; "))));
    }
    for (at, truck) in free.into_iter().zip(chosen).filter(|&(at, truck)| plan[at].truck != truck).collect::<Vec<_>>() {
        (plan[at].truck, plan[at].break_place) = (truck, None);
    }
    Ok(())
}

/// Finds a type for the last route of `costs`, moving earlier ones where that is cheaper. False if there is no way.
pub fn assign_next(costs: &[Vec<f64>], chosen: &mut Vec<usize>, counts: &mut TruckCounts) -> bool {
    // The least added cost with which a type gains a route, and which route that is.
    let (newcomer, type_count) = (chosen.len(), counts.limits.by_type.len());
    let mut gains: Vec<(f64, usize)> = costs[newcomer].iter().map(|&cost| (cost, newcomer)).collect();
    for _ in 0..type_count {
        let mut has_changed = false;
        for (route, &from) in chosen.iter().enumerate() {
            for to in 0..type_count {
                let cost = gains[from].0 + (costs[route][to] - costs[route][from]);
                // Rounding must not close a circle of moves.
                if cost + 1e-9 * costs[route][from] < gains[to].0 {
                    (gains[to], has_changed) = ((cost, route), true);
                }
            }
        }
        if !has_changed {
            break;
        }
    }
    let open = (0..type_count).filter(|&truck| counts.may_change_to(truck) && gains[truck].0.is_finite());
    let Some(mut truck) = open.min_by(|&a, &b| gains[a].0.total_cmp(&gains[b].0)) else { return false };
    counts.add(truck);
    while gains[truck].1 != newcomer {
        truck = std::mem::replace(&mut chosen[gains[truck].1], truck);
    }
    chosen.push(truck);
    true
}
