//! Phase 1 of `envelope`. A round anneals at several weights, each from the best plan known there, and then
//! recombines the pooled routes at the same weights.

use std::sync::Arc;

use super::lower_envelope::Envelope;
use super::schedule::Schedule;
use crate::methods::dichotomic::normal_weight;
use crate::model::Solution;
use crate::pareto::Point;
use crate::random::Random;
use crate::search::{Annealer, Budget, Effort, RoadMap, is_small_mixed_fleet};

/// This share of the product of the costs is added to each gap's box, so that a gap between equal points still counts.
const LEAST_BOX: f64 = 1e-4;
/// A new weight stays this share of its gap away from both ends. Otherwise the weights would gather at a kink.
const END_MARGIN: f64 = 0.28;
/// It then moves at random by up to this share of the gap, so that later rounds do not repeat the same weights.
const JITTER: f64 = 0.15;

pub struct Rounds {
    annealer: Annealer,
    /// True until the greedy first plan has been annealed.
    is_greedy: bool,
}

impl Rounds {
    pub fn new(map: Arc<RoadMap>, random: Random, is_greedy: bool) -> Self {
        Self { annealer: Annealer::new(map, random), is_greedy }
    }

    /// Spends `effort`: iterations in all, or seconds on the clock. `report` is called with the share done.
    pub fn run(
        &mut self,
        envelope: &mut Envelope,
        range: (f64, f64),
        effort: Effort,
        budget: &Budget,
        report: &dyn Fn(f64),
    ) {
        let schedule = Schedule::new(&self.annealer.map.instance, effort, range.0 == range.1, self.is_greedy);
        let mut weights: Vec<f64> = Vec::new();
        for wave in (0..schedule.waves).take_while(|_| !budget.is_spent()) {
            budget.report_front(|| envelope.points());
            report(schedule.share_before(wave));
            let mut runs = Vec::new();
            for _ in 0..schedule.width {
                let weight = next_weight(envelope, range, &weights, &mut self.annealer.random);
                weights.push(weight);
                let start = envelope.best_at(weight).plan();
                runs.push((schedule.annealing(wave, weight), start, self.annealer.random.fork()));
            }
            for plan in self.annealer.anneal(runs, None, budget) {
                envelope.offer(plan);
            }
            self.is_greedy = false;
        }
        if schedule.recombines {
            report(schedule.share_before(schedule.waves));
            weights.sort_by(f64::total_cmp);
            weights.dedup();
            let incumbents: Vec<Solution> = weights.iter().map(|&weight| envelope.best_at(weight)).collect();
            for plan in self.annealer.recombine(&incumbents, schedule.recombining(incumbents.len()), budget) {
                envelope.offer(plan);
            }
        }
    }
}

/// The middle of the range, which is usually the cheapest plan's weight, and its two ends;
/// then the normal to the widest gap between the weights `tried`.
///
/// With a mixed fleet of few routes, two runs in three go back to the ends. Those use the trucks in the most unlike ways
/// and are the hardest to find. A larger fleet has too many plans in between to spare those runs.
fn next_weight(envelope: &Envelope, (least, most): (f64, f64), tried: &[f64], random: &mut Random) -> f64 {
    if let Some(&weight) = [f64::midpoint(least, most), least, most].get(tried.len()) {
        return weight;
    }
    let instance = &envelope.instance;
    let returns_to_ends = is_small_mixed_fleet(instance, &envelope.best_member_at(most).0.curve.plan);
    if let Some(&end) = [most, least].get(tried.len() % 3).filter(|_| returns_to_ends) {
        return end;
    }
    let mut known: Vec<_> = tried.iter().map(|&weight| (weight, envelope.best_member_at(weight).1)).collect();
    known.sort_by(|a, b| b.0.total_cmp(&a.0));
    // A gap's size is the box between its two points, in which new routes could lie, times its range of weights.
    let size = |[(high, greener), (low, faster)]: &[(f64, Point); 2]| {
        let box_area = (faster[0] - greener[0]) * (greener[1] - faster[1]);
        (box_area + LEAST_BOX * greener[0] * greener[1]) * (high - low)
    };
    let &[(high, greener), (low, faster)] =
        known.array_windows().max_by(|a, b| size(a).total_cmp(&size(b))).expect("three are known");
    let (normal, span) = (normal_weight(greener, faster).unwrap_or(f64::midpoint(high, low)), high - low);
    normal.clamp(low + END_MARGIN * span, high - END_MARGIN * span) + span * random.between(-JITTER, JITTER)
}
