//! A set of routes is a curve, not a point: sweeping the weight trades fuel against time.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::evaluator::{Evaluator, Priced};
use super::plans::time_plan;
use super::weighting::Weighting;
use crate::model::{BreakPlace, Feature, FleetDay, Graph, Instance, Kernel, Plan, Sequence, Solution};

/// Even steps of speed at which a curve is priced. Between them it is within about 0.005% of the chord.
const STEPS: usize = 32;

/// So many routes take some ten megabytes.
const MOST_REMEMBERED_ROUTES: usize = 4096;

/// The weights at which curves are priced.
pub struct PaceGrid {
    /// From the thriftiest speed (0) to the fastest (1). The cheapest speed is among them.
    pub speed_shares: Vec<f64>,
    /// For each truck type, its rates at each share.
    weightings: Vec<Vec<Weighting>>,
    /// Plans share most of their routes. So where pricing is slow, what it has given is kept.
    known_routes: Option<Mutex<BTreeMap<Sequence, Arc<[Step]>>>>,
}

/// A route's place for the break, and its windows.
type Choices = (Option<BreakPlace>, Vec<usize>);

/// One route at one weight of the grid.
struct Step {
    objectives: [f64; 2],
    fuel_cost: f64,
    duration_s: f64,
    choices: Choices,
}

impl PaceGrid {
    pub fn new(instance: &Instance) -> Self {
        let fleet = instance.fleet();
        let mut speed_shares: Vec<f64> = (0..=STEPS).map(|step| step as f64 / STEPS as f64).collect();
        speed_shares.push(fleet.speed_share(fleet.objectives.cheapest_weight()).clamp(0.0, 1.0));
        speed_shares.sort_by(f64::total_cmp);
        let weights: Vec<f64> = speed_shares.iter().map(|&share| fleet.weight_at_speed_share(share)).collect();
        let of_type = |truck| weights.iter().map(|&weight| Weighting::new(truck, weight)).collect();
        let is_slow = [Feature::Lateness, Feature::DrivingTime, Feature::SeveralWindows]
            .into_iter()
            .any(|feature| instance.has(feature));
        Self {
            weightings: fleet.types.iter().map(of_type).collect(),
            speed_shares,
            known_routes: is_slow.then(Mutex::default),
        }
    }

    /// A route at each weight, if it can be driven.
    fn steps_of(&self, instance: &Instance, sequence: &Sequence, evaluator: &mut Evaluator) -> Option<Arc<[Step]>> {
        let mut known = self.known_routes.as_ref().map(|known| known.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some(steps) = known.as_ref().and_then(|known| known.get(sequence)) {
            return Some(steps.clone());
        }
        let steps = match FleetDay::suits(instance.features()) {
            true => self.priced_steps(&Graph::<FleetDay>::new(instance, sequence.truck), sequence, evaluator),
            false => self.priced_steps(&instance.graph(sequence.truck), sequence, evaluator),
        }?;
        if let Some(known) = &mut known {
            if known.len() == MOST_REMEMBERED_ROUTES {
                known.clear();
            }
            known.insert(sequence.clone(), steps.clone());
        }
        Some(steps)
    }

    fn priced_steps(
        &self,
        graph: &Graph<impl Kernel>,
        sequence: &Sequence,
        evaluator: &mut Evaluator,
    ) -> Option<Arc<[Step]>> {
        let mut feasible = evaluator.prepare_sequence_on(graph, sequence).ok()?;
        let step = |weighting: &Weighting| {
            let Priced { objectives, fuel_cost, duration_s, timing } = feasible.price(weighting);
            Step { objectives, fuel_cost, duration_s, choices: (timing.break_place, timing.windows.clone()) }
        };
        Some(self.weightings[sequence.truck].iter().map(step).collect())
    }
}

/// What a plan comes to, besides its objectives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub co2_kg: f64,
    pub hours: f64,
    pub litres: f64,
}

/// A plan's convex trade-off curve, as a polyline from least fuel to least time.
#[derive(Clone, Debug)]
pub struct Curve {
    pub plan: Plan,
    /// The objectives at each share of a [`PaceGrid`].
    pub points: Vec<[f64; 2]>,
    pub totals: Vec<Totals>,
}

impl Curve {
    /// The curves of a plan: one for each way of placing its breaks and choosing its windows that is the best at some weight of the grid, where
    /// `is_wanted` takes the point. There is none if a route cannot be driven.
    pub fn all_of(
        instance: &Instance,
        mut plan: Plan,
        grid: &PaceGrid,
        mut is_wanted: impl FnMut([f64; 2]) -> bool,
    ) -> Vec<Self> {
        plan.retain(|sequence| !sequence.is_empty());
        plan.sort_unstable();
        let (has_choices, mut choices) = (
            instance.has(Feature::Break) || instance.has(Feature::SeveralWindows),
            vec![Vec::new(); grid.speed_shares.len()],
        );
        let note = |at: usize, own: &Choices| choices[at].extend(has_choices.then(|| own.clone()));
        let Some(best) = Self::new(instance, plan, grid, note) else { return Vec::new() };
        let mut wanted: Vec<_> = choices
            .into_iter()
            .zip(&best.points)
            .filter(|(_, point)| is_wanted(**point))
            .map(|(choices, _)| choices)
            .collect();
        if !has_choices {
            return if wanted.is_empty() { Vec::new() } else { vec![best] };
        }
        wanted.sort_unstable();
        wanted.dedup();
        let with_choices = |choices: Vec<Choices>| {
            let sequences = best.plan.iter().zip(choices);
            let sequences = sequences.map(|(sequence, (break_place, windows))| Sequence {
                break_place,
                windows,
                ..sequence.clone()
            });
            Self::new(instance, sequences.collect(), grid, |_, _| ())
        };
        wanted.into_iter().filter_map(with_choices).collect()
    }

    /// `note` hears, route by route, the choices at each step of the grid.
    fn new(instance: &Instance, plan: Plan, grid: &PaceGrid, mut note: impl FnMut(usize, &Choices)) -> Option<Self> {
        let (mut evaluator, count) = (Evaluator::default(), grid.speed_shares.len());
        let (mut points, mut totals) = (vec![[0.0; 2]; count], vec![Totals::default(); count]);
        for sequence in &plan {
            for (at, priced) in grid.steps_of(instance, sequence, &mut evaluator)?.iter().enumerate() {
                points[at] = [points[at][0] + priced.objectives[0], points[at][1] + priced.objectives[1]];
                totals[at].co2_kg += priced.fuel_cost * instance.truck(sequence.truck).co2_kg_per_fuel_cost();
                totals[at].litres += priced.fuel_cost * instance.truck(sequence.truck).litres_per_fuel_cost();
                totals[at].hours += priced.duration_s / 3600.0;
                note(at, &priced.choices);
            }
        }
        for at in 1..count {
            if is_out_of_order_by_rounding(points[at - 1], points[at]) {
                points[at] = points[at - 1];
            }
        }
        Some(Self { plan, points, totals })
    }

    /// The least second objective of this plan within a budget on the first; infinite if it cannot be driven on so little.
    pub fn second_at(&self, first: f64) -> f64 {
        let after = self.points.partition_point(|point| point[0] <= first);
        match (after.checked_sub(1).map(|before| self.points[before]), self.points.get(after)) {
            (None, _) => f64::INFINITY,
            (Some(last), None) => last[1],
            (Some(left), Some(right)) => left[1] + (right[1] - left[1]) * (first - left[0]) / (right[0] - left[0]),
        }
    }
}

/// Where a limit pins the speeds, an iterative optimiser gives the same point with a little noise at each weight.
/// Left out of order, such points would make a curve seem to beat its own copy.
fn is_out_of_order_by_rounding(before: [f64; 2], next: [f64; 2]) -> bool {
    const NOISE: f64 = 1e-6;
    let is_close = |axis: usize| (next[axis] - before[axis]).abs() <= NOISE * before[axis];
    (next[0] < before[0] || next[1] > before[1]) && is_close(0) && is_close(1)
}

impl Solution {
    /// These routes at up to `points` even steps of speed, from least fuel to least time.
    /// There are fewer where the windows or the speed limits leave no choice.
    pub fn curve(&self, points: usize) -> Vec<Self> {
        let (instance, plan) = (self.instance(), self.plan());
        let weight = |step: usize| match points {
            1 => self.weight(),
            _ => instance.fleet().weight_at_speed_share(step as f64 / (points - 1) as f64),
        };
        let mut curve: Vec<Self> = (0..points).map(|step| time_plan(instance, &plan, weight(step))).collect();
        curve.retain(Self::passes_guard);
        curve.dedup_by(|next, kept| kept.objectives()[1] - next.objectives()[1] <= 1e-12 * kept.objectives()[1]);
        curve
    }

    /// These routes at the least first objective that keeps the second within `cap`, if any speeds do.
    pub(crate) fn greenest_within(&self, cap: f64) -> Option<Self> {
        let (instance, plan) = (self.instance(), self.plan());
        let within =
            |weight: f64| Some(time_plan(instance, &plan, weight)).filter(|timed| timed.objectives()[1] <= cap);
        within(1.0).or_else(|| {
            let (mut best, mut too_slow) = (within(0.0)?, 1.0);
            let mut fits = 0.0;
            for _ in 0..40 {
                let weight = f64::midpoint(fits, too_slow);
                match within(weight) {
                    Some(timed) => (best, fits) = (timed, weight),
                    None => too_slow = weight,
                }
            }
            Some(best)
        })
    }
}
