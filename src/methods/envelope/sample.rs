//! From the envelope's curves to a given number of solutions spread evenly along it.

use rayon::prelude::*;

use super::lower_envelope::Envelope;
use crate::error::Result;
use crate::model::Solution;
use crate::pareto::choice::Offer;
use crate::pareto::{Archive, Point, weakly_dominates};
use crate::speed::time_plan;

/// Each segment of a curve is cut into half as many parts as there are points to choose, and at least this many.
const LEAST_PARTS: usize = 100;
/// A gain smaller than this share of the cost is rounding.
const LEAST_GAIN: f64 = 1e-9;
/// A step's plain length counts this much towards its size, so that the flat ends of the front get points too.
const LENGTH_WEIGHT: f64 = 0.1;
/// Two points that are closer than this, in shares of the front's span, count as one.
const LEAST_STEP: f64 = 1e-7;
/// This many halvings find the longest step to about [`LEAST_STEP`].
const BISECTIONS: usize = 24;

/// A place on a member's curve.
#[derive(Clone, Copy)]
pub struct Spot {
    /// Its costs on the polyline, which lies a little above the true curve.
    pub offer: Offer,
    pub litres: f64,
    member: usize,
    pub speed_share: f64,
}

impl Spot {
    pub(super) fn solution(&self, envelope: &Envelope) -> Solution {
        let weight = envelope.instance.fleet().weight_at_speed_share(self.speed_share);
        time_plan(&envelope.instance, &envelope.members[self.member].curve.plan, weight)
    }
}

/// At most `points` solutions: the cheapest plan, both ends, one that matches or beats each of `cover` while there
/// is room, and the rest at even steps.
pub fn sample(envelope: &Envelope, points: usize, cover: &[Solution]) -> Result<Vec<Solution>> {
    let outline = outline(envelope, points);
    let solution_at = |spot: &Spot| spot.solution(envelope);
    let cheapest_weight = envelope.instance.fleet().objectives.cheapest_weight();
    let [greenest, fastest, cheapest] = [1.0, 0.0, cheapest_weight].map(|weight| envelope.best_at(weight));
    let mut archive = Archive::default();
    match points {
        1 => archive.add_all([cheapest])?,
        2 => archive.add_all([greenest, fastest])?,
        _ => archive.add_all([cheapest, greenest, fastest])?,
    };
    let covers = covering(envelope, &outline, cover, &archive);
    let room = points.saturating_sub(archive.len()).min(covers.len());
    // If not all have room, they are cut into equal parts, and the middle one of each is taken.
    archive.add_all((0..room).map(|part| covers[(2 * part + 1) * covers.len() / (2 * room)].clone()))?;
    let fixed: Vec<Point> = archive.sorted().iter().map(Solution::objectives).collect();
    let spots = spread(&outline, &fixed, points.saturating_sub(fixed.len()));
    archive.add_all(spots.par_iter().map(solution_at).filter(Solution::passes_guard).collect::<Vec<_>>())?;
    Ok(archive.sorted())
}

/// Solutions that between them weakly dominate each of `cover` that no member of `kept` does.
fn covering(envelope: &Envelope, outline: &[Spot], cover: &[Solution], kept: &Archive<Solution>) -> Vec<Solution> {
    let mut covers = Vec::new();
    for old in cover {
        let point = old.objectives();
        let beats = |solution: &Solution| weakly_dominates(solution.objectives(), point);
        if !kept.rules_out(point) && !covers.last().is_some_and(beats) {
            // Of the spots with no more fuel, the last one dominates the most of the solutions that follow.
            let last = outline[..outline.partition_point(|spot| spot.offer.point[0] <= point[0])].last();
            covers.push(last.map(|spot| spot.solution(envelope)).filter(beats).unwrap_or_else(|| old.clone()));
        }
    }
    covers
}

/// Closely spaced spots on the envelope, from least fuel to most.
pub fn outline(envelope: &Envelope, points: usize) -> Vec<Spot> {
    let (parts, objectives) = ((points / 2).max(LEAST_PARTS), envelope.instance.fleet().objectives);
    let mut spots = Vec::new();
    for (member, curve) in envelope.members.iter().map(|member| &member.curve).enumerate() {
        for (at, ends) in curve.points.windows(2).enumerate() {
            let (shares, totals) = (&envelope.grid.speed_shares[at..], &curve.totals[at..]);
            if !ends.iter().any(|&end| envelope.is_non_dominated(end, Some(member))) {
                continue;
            }
            let parts = if ends[0] == ends[1] { 1 } else { parts };
            for part in 0..=parts {
                let blend = |from: f64, to: f64| from + (to - from) * part as f64 / parts as f64;
                let point = [blend(ends[0][0], ends[1][0]), blend(ends[0][1], ends[1][1])];
                if envelope.is_non_dominated(point, Some(member)) {
                    let (co2_kg, hours) =
                        (blend(totals[0].co2_kg, totals[1].co2_kg), blend(totals[0].hours, totals[1].hours));
                    let offer = Offer { point, co2_kg, hours, total_cost: objectives.total_cost(point) };
                    let litres = blend(totals[0].litres, totals[1].litres);
                    spots.push(Spot { offer, litres, member, speed_share: blend(shares[0], shares[1]) });
                }
            }
        }
    }
    spots.sort_by(|a, b| a.offer.point[0].total_cmp(&b.offer.point[0]));
    spots.dedup_by(|next, kept| next.offer.point[1] >= kept.offer.point[1] * (1.0 - LEAST_GAIN));
    spots
}

/// Up to `count` spots that, with the `fixed` points, leave the longest step as short as it can be.
fn spread(outline: &[Spot], fixed: &[Point], count: usize) -> Vec<Spot> {
    let (Some(first), Some(last)) = (outline.first(), outline.last()) else { return Vec::new() };
    let span = [last.offer.point[0] - first.offer.point[0], first.offer.point[1] - last.offer.point[1]]
        .map(|span| span.max(f64::MIN_POSITIVE));
    // The root is the side of a square of the hypervolume that the step loses. It is near 0 where the front is flat.
    let step = |from: Point, to: Point| {
        let (across, down) = ((to[0] - from[0]).abs() / span[0], (to[1] - from[1]).abs() / span[1]);
        (across * down).sqrt() + LENGTH_WEIGHT * (across + down)
    };
    // Goes along the outline, and takes a spot wherever leaving it out would make a step longer than `longest`.
    let walk = |longest: f64| {
        let (mut chosen, mut behind, mut fixed) = (Vec::new(), first.offer.point, fixed.iter().copied().peekable());
        for [spot, next] in outline.array_windows() {
            let here = spot.offer.point;
            while let Some(passed) = fixed.next_if(|point| point[0] <= here[0]) {
                behind = passed;
            }
            let ahead =
                fixed.peek().copied().filter(|point| point[0] <= next.offer.point[0]).unwrap_or(next.offer.point);
            let is_needed = step(behind, ahead) > longest;
            if is_needed && step(behind, here) > LEAST_STEP && step(here, ahead) > LEAST_STEP {
                chosen.push(*spot);
                behind = here;
            }
        }
        chosen
    };
    // No step is as long as 2, since both costs are scaled to a span of 1.
    let (mut too_short, mut long_enough) = (0.0, 2.0);
    for _ in 0..BISECTIONS {
        let longest = f64::midpoint(too_short, long_enough);
        if walk(longest).len() > count {
            too_short = longest;
        } else {
            long_enough = longest;
        }
    }
    let mut chosen = walk(long_enough);
    chosen.truncate(count);
    chosen
}
