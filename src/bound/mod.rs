//! A proven lower bound on every plan, by column generation. docs/bound.md has the argument.
//!
//! `network` costs routes, `pricing` finds the missing ones, `master` gives the duals, and `generation`
//! alternates between the two. `weak` is the bound that is left when there is no time for that.

#![warn(clippy::disallowed_methods)]

mod capacity_cuts;
mod completion;
mod constraint;
mod duals;
mod generation;
mod lower_bound_set;
mod master;
mod memory;
mod network;
mod pricing;

mod resources;
mod simplex;
mod subset_row_cuts;
mod support;
#[cfg(test)]
mod tests;
mod weak;

use std::time::Duration;

use rayon::prelude::*;

use self::generation::{Generation, Proven};
pub use self::lower_bound_set::{Bound, Line, ProvenGap, gap_pct};
use self::network::Reachable;
use self::weak::WeakBound;
use crate::error::{Error, Result};
use crate::model::{Instance, Sequence, Solution};
use crate::random::Random;
use crate::search::{Budget, RoadMap, first_plan};
use crate::speed::unvisited;

pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

/// The weights are those of this many even steps of speed, and that of the cheapest plan.
const SPEED_STEPS: usize = 6;
/// On larger days pricing is so slow that the time limit would be spent for no more than the weak bound.
const MAX_PRICED_CUSTOMERS: usize = 600;
/// The weight of the cheapest plan gets as much time as this many others.
const CHEAPEST_TIME_SHARES: f64 = 4.0;
/// Each value is lowered by this share, which is far more than rounding can add.
const MARGIN: f64 = 1e-5;
/// A share does not cover rounding where the true value is 0, so each value is also lowered by this much.
const ABSOLUTE_MARGIN: f64 = 1e-12;

/// A bound that holds whenever `budget` ends. `known` plans give it routes to start from. Under `unserved: list`
/// it holds for the plans that serve as many orders as they do, or else as a first search does.
pub fn prove(instance: &Instance, known: &[Solution], budget: &Budget) -> Result<Bound> {
    let taken = instance.features().require_taken_by("the bound", support::support);
    taken.map_err(|error| {
        error.remedy("leave `reloads` out, and the bound is for plans in which each truck makes one trip")
    })?;
    known.iter().try_for_each(|solution| solution.require_of(instance))?;
    let max_unserved = max_unserved(instance, known, budget)?;
    let (objectives, weak_bound) = (instance.fleet().objectives, WeakBound::new(instance, max_unserved));
    let weights = weights(instance);
    let cheapest = weights.partition_point(|&weight| weight > objectives.cheapest_weight());
    let proven = generate(instance, known, max_unserved, weights.split_at(cheapest), budget);
    let line = |(&weight, proven): (&f64, Proven)| Line {
        weight,
        value: (proven.value.max(weak_bound.at(weight)) * (1.0 - MARGIN) - ABSOLUTE_MARGIN).max(0.0),
        weak: !proven.is_strong,
    };
    let mut lines: Vec<Line> = weights.iter().zip(proven).map(line).collect();
    lower_bound_set::raise_to_hull(&mut lines);
    require_below(&lines, known)?;
    let Line { value, weak, .. } = lines[cheapest];
    // Total cost is the same all along that line.
    let least_total_cost = objectives.total_cost([value, value]);
    Ok(Bound { lines, least_total_cost, weak, relaxed: support::relaxed_rules(instance), max_unserved })
}

/// The last guard of a proof: a line that passes above a valid plan is false.
fn require_below(lines: &[Line], known: &[Solution]) -> Result<()> {
    let points: Vec<_> = known.iter().map(Solution::objectives).collect();
    for line in lines {
        let (Line { weight, value, .. }, best) = (line, line.best_of(&points));
        if !value.is_finite() || *value > best {
            return Err(Error::internal(format!(
                "INTERNAL FAULT: the bound is false, and is withheld: at the weight {weight} it is {value}, but a valid \
                 plan has {best}"
            )));
        }
    }
    Ok(())
}

/// Fails if there is plainly no plan to bound.
fn max_unserved(instance: &Instance, known: &[Solution], budget: &Budget) -> Result<usize> {
    if let Some(most) = known.iter().map(|solution| solution.unserved().len()).max() {
        return Ok(most);
    }
    let map = RoadMap::new(instance)?;
    if !instance.fleet().lists_unserved {
        return Ok(0);
    }
    let plan = first_plan(&map, 0.5, &mut Random::new(1), &budget.share(0.25))?;
    Ok(unvisited(instance, &plan)?.len())
}

/// The weights at which a bound is proved, from 1 down to 0.
fn weights(instance: &Instance) -> Vec<f64> {
    let fleet = instance.fleet();
    let at_step = |step: usize| match fleet.has_choice_of_speed() {
        true => fleet.weight_at_speed_share(step as f64 / SPEED_STEPS as f64),
        false => 1.0 - step as f64 / SPEED_STEPS as f64,
    };
    let rounded = (0..=SPEED_STEPS).map(|step| (100.0 * at_step(step)).round() / 100.0);
    let mut weights: Vec<f64> = rounded.chain([fleet.objectives.cheapest_weight()]).collect();
    weights.sort_by(|a, b| b.total_cmp(a));
    weights.dedup();
    weights
}

/// Works through two runs of weights side by side. The second begins with that of the cheapest plan.
fn generate(
    instance: &Instance,
    known: &[Solution],
    max_unserved: usize,
    (greener, from_cheapest): (&[f64], &[f64]),
    budget: &Budget,
) -> Vec<Proven> {
    if instance.size() > MAX_PRICED_CUSTOMERS || budget.is_spent() {
        return vec![Proven::default(); greener.len() + from_cheapest.len()];
    }
    let types = 0..instance.fleet().types.len();
    let reaches: Vec<Reachable> = types.into_par_iter().map(|truck| Reachable::new(&instance.graph(truck))).collect();
    let mut start: Vec<Sequence> = known.iter().flat_map(Solution::plan).collect();
    start.sort_unstable();
    start.dedup();
    let run = |weights: &[f64], first_shares: f64, budget: &Budget| -> Vec<Proven> {
        let mut generation = Generation::new(instance, &reaches, &start, max_unserved);
        let prove = |(done, &weight): (usize, &f64)| {
            let (shares, later) = (if done == 0 { first_shares } else { 1.0 }, weights.len() - 1 - done);
            budget.report("proving a bound", budget.time_used());
            generation.prove(weight, &budget.share(shares / (shares + later as f64)))
        };
        weights.iter().enumerate().map(prove).collect()
    };
    // On one thread the two runs take turns.
    let first_budget = budget.share(if rayon::current_num_threads() == 1 { 0.6 } else { 1.0 });
    let (cheaper, greener) =
        rayon::join(|| run(from_cheapest, CHEAPEST_TIME_SHARES, &first_budget), || run(greener, 1.0, budget));
    [greener, cheaper].concat()
}
