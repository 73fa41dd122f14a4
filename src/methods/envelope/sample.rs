//! From the envelope's curves to a given number of solutions spread evenly along it.

use rayon::prelude::*;

use super::lower_envelope::Envelope;
use crate::error::Result;
use crate::model::Solution;
use crate::pareto::choice::Offer;
use crate::pareto::{Archive, Point, weakly_dominates};
use crate::speed::time_plan;

/// A place on a member's curve.
#[derive(Clone, Copy)]
pub struct Spot {
    /// On the polyline, which lies a little above the true curve.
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
    let mut covers = Vec::new();
    for old in cover.iter().map(Solution::objectives).zip(cover) {
        let beats = |solution: &Solution| weakly_dominates(solution.objectives(), old.0);
        if !archive.rules_out(old.0) && !covers.last().is_some_and(beats) {
            // The last spot with no more fuel beats as many of the following ones as can be.
            let last = outline[..outline.partition_point(|spot| spot.offer.point[0] <= old.0[0])].last();
            covers.push(last.map(solution_at).filter(beats).unwrap_or_else(|| old.1.clone()));
        }
    }
    let room = points.saturating_sub(archive.len()).min(covers.len());
    archive.add_all((0..room).map(|turn| covers[(2 * turn + 1) * covers.len() / (2 * room)].clone()))?;
    let fixed: Vec<Point> = archive.sorted().iter().map(Solution::objectives).collect();
    let spots = spread(&outline, &fixed, points.saturating_sub(fixed.len()));
    archive.add_all(spots.par_iter().map(solution_at).collect::<Vec<_>>())?;
    Ok(archive.sorted())
}

/// Closely spaced spots on the envelope, from least fuel to most.
pub fn outline(envelope: &Envelope, points: usize) -> Vec<Spot> {
    let (parts, objectives) = (points.max(200) / 2, envelope.instance.fleet().objectives);
    let mut spots = Vec::new();
    for (member, curve) in envelope.members.iter().map(|member| &member.curve).enumerate() {
        for (at, ends) in curve.points.windows(2).enumerate() {
            let (shares, totals) = (&envelope.grid.speed_shares[at..], &curve.totals[at..]);
            if !ends.iter().any(|&end| envelope.is_exposed(end, Some(member))) {
                continue;
            }
            let parts = if ends[0] == ends[1] { 1 } else { parts };
            for part in 0..=parts {
                let blend = |from: f64, to: f64| from + (to - from) * part as f64 / parts as f64;
                let point = [blend(ends[0][0], ends[1][0]), blend(ends[0][1], ends[1][1])];
                if envelope.is_exposed(point, Some(member)) {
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
    spots.dedup_by(|next, kept| next.offer.point[1] >= kept.offer.point[1] * (1.0 - 1e-9));
    spots
}

/// Up to `count` spots that, with the `fixed` points, leave the longest step as short as it can be.
fn spread(outline: &[Spot], fixed: &[Point], count: usize) -> Vec<Spot> {
    let (Some(first), Some(last)) = (outline.first(), outline.last()) else { return Vec::new() };
    let span = [last.offer.point[0] - first.offer.point[0], first.offer.point[1] - last.offer.point[1]]
        .map(|span| span.max(f64::MIN_POSITIVE));
    // Mostly the side of the square that a step loses from the hypervolume; some plain length keeps the flat ends in.
    let step = |from: Point, to: Point| {
        let (across, down) = ((to[0] - from[0]).abs() / span[0], (to[1] - from[1]).abs() / span[1]);
        (across * down).sqrt() + 0.1 * (across + down)
    };
    let walk = |longest: f64| {
        let (mut chosen, mut behind, mut fixed) = (Vec::new(), first.offer.point, fixed.iter().copied().peekable());
        for (at, spot) in outline.iter().enumerate() {
            while let Some(passed) = fixed.next_if(|point| point[0] <= spot.offer.point[0]) {
                behind = passed;
            }
            let Some(next) = outline.get(at + 1) else { break };
            let ahead =
                fixed.peek().copied().filter(|point| point[0] <= next.offer.point[0]).unwrap_or(next.offer.point);
            if step(behind, ahead) > longest
                && step(behind, spot.offer.point) > 1e-7
                && step(spot.offer.point, ahead) > 1e-7
            {
                chosen.push(*spot);
                behind = spot.offer.point;
            }
        }
        chosen
    };
    let (mut too_short, mut long_enough) = (0.0, 2.0);
    for _ in 0..24 {
        let longest = f64::midpoint(too_short, long_enough);
        *if walk(longest).len() > count { &mut too_short } else { &mut long_enough } = longest;
    }
    let mut chosen = walk(long_enough);
    chosen.truncate(count);
    chosen
}
