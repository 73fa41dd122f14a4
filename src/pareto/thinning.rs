//! Which members a full archive drops.

use super::key::Key;

/// How much further from its neighbours a favoured member counts as being.
const FAVOUR: f64 = 1e3;
/// The same for the best member in a favoured criterion, which is dropped last.
const FAVOUR_OF_BEST: f64 = 1e100;
/// The same for the best member in any other criterion.
const FAVOUR_OF_OTHER_BEST: f64 = 1e50;
/// This many of the first criteria are favoured.
const FAVOURED_CRITERIA: usize = 2;
/// This keeps a criterion with no range from dividing by zero.
const LEAST_RANGE: f64 = 1e-300;

pub struct Candidate {
    pub id: u64,
    pub total_cost: f64,
    pub criteria: Key,
}

/// A member's nearest cheaper neighbour.
#[derive(Clone, Copy)]
struct Nearest {
    index: usize,
    /// The distance to it, times the member's favour.
    distance: f64,
}

/// The ids of `count` members to drop. Of two that lie close together the dearer goes, except that the trade-offs of
/// total cost against each of the first two criteria are favoured, and the best in each criterion stays longest.
pub fn crowded_out(mut members: Vec<Candidate>, count: usize) -> Vec<u64> {
    members.sort_by(|a, b| a.total_cost.total_cmp(&b.total_cost).then(a.id.cmp(&b.id)));
    let (favour, scales) = (favours(&members), scales(&members));
    // This is the Tchebycheff distance, with each criterion scaled to its range.
    let distance = |a: usize, b: usize| {
        let apart = |(criterion, scale): (usize, &f64)| {
            (members[a].criteria.get(criterion) - members[b].criteria.get(criterion)).abs() * scale
        };
        scales.iter().enumerate().map(apart).fold(0.0, f64::max)
    };
    // A favoured member is measured only against other favoured ones.
    let find_nearest = |at: usize, is_kept: &[bool]| {
        let mut nearest = Nearest { index: at, distance: f64::INFINITY };
        for index in (0..at).filter(|&other| is_kept[other] && favour[other] >= favour[at].min(FAVOUR)) {
            let distance = distance(at, index) * favour[at];
            if distance < nearest.distance {
                nearest = Nearest { index, distance };
            }
        }
        nearest
    };
    let mut is_kept = vec![true; members.len()];
    let mut nearest: Vec<Nearest> = (0..members.len()).map(|at| find_nearest(at, &is_kept)).collect();
    for _ in 0..count {
        let kept = (0..members.len()).filter(|&at| is_kept[at]);
        let Some(dropped) = kept.min_by(|&a, &b| nearest[a].distance.total_cmp(&nearest[b].distance)) else { break };
        is_kept[dropped] = false;
        for at in (dropped..members.len()).filter(|&at| is_kept[at]) {
            if nearest[at].index == dropped {
                nearest[at] = find_nearest(at, &is_kept);
            }
        }
    }
    members.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept).map(|(member, _)| member.id).collect()
}

/// The favour of each of `members`, which are sorted by total cost. One is favoured if it is better in a favoured
/// criterion than all that are cheaper.
fn favours(members: &[Candidate]) -> Vec<f64> {
    let mut favour = vec![1.0; members.len()];
    for criterion in 0..FAVOURED_CRITERIA {
        let (mut best, mut best_at) = (f64::INFINITY, 0);
        for (at, member) in members.iter().enumerate() {
            if member.criteria.get(criterion) < best {
                (best, best_at) = (member.criteria.get(criterion), at);
                favour[at] = f64::max(favour[at], FAVOUR);
            }
        }
        favour[best_at] = FAVOUR_OF_BEST;
    }
    for criterion in FAVOURED_CRITERIA..criteria_count(members) {
        let value = |at: &usize| members[*at].criteria.get(criterion);
        let best_at = (0..members.len()).min_by(|a, b| value(a).total_cmp(&value(b))).unwrap_or(0);
        favour[best_at] = favour[best_at].max(FAVOUR_OF_OTHER_BEST);
    }
    favour
}

fn criteria_count(members: &[Candidate]) -> usize {
    members.iter().map(|member| member.criteria.len()).max().unwrap_or(0)
}

/// For each criterion, one over its range.
fn scales(members: &[Candidate]) -> Vec<f64> {
    let scale = |criterion: usize| {
        let values = || members.iter().map(|member| member.criteria.get(criterion));
        let range = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
        1.0 / range.max(LEAST_RANGE)
    };
    (0..criteria_count(members)).map(scale).collect()
}
