//! The lower bound set: for each of some weights, a line that proves a lower bound on the weighted cost.

use serde::{Deserialize, Serialize};

use crate::model::ObjectivePair;
use crate::pareto::Point;

/// Every plan has `weight × first objective + (1 − weight) × second ≥ value`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub weight: f64,
    pub value: f64,
    /// Whether no relaxation was solved at this weight, so that the value may lie far below the best plan's.
    pub weak: bool,
}

impl Line {
    pub fn value_of(&self, [first, second]: Point) -> f64 {
        self.weight * first + (1.0 - self.weight) * second
    }

    /// The least value among `points`.
    pub fn best_of(&self, points: &[Point]) -> f64 {
        points.iter().map(|&point| self.value_of(point)).fold(f64::INFINITY, f64::min)
    }

    fn crossing(&self, other: &Self) -> Point {
        let apart = self.weight - other.weight;
        let first = self.value * (1.0 - other.weight) - other.value * (1.0 - self.weight);
        let second = other.value * self.weight - self.value * other.weight;
        [first / apart, second / apart]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bound {
    /// The lines run from weight 1 to weight 0.
    pub lines: Vec<Line>,
    pub least_total_cost: f64,
    /// Whether the line for the least total cost is weak.
    pub weak: bool,
    /// The day's rules that the bound relaxes.
    pub relaxed: Vec<String>,
    /// The bound holds for the plans that leave out no more orders than this.
    pub max_unserved: usize,
}

/// The most that any plan can save on a front's best, in percent of that best.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProvenGap {
    pub total_cost_pct: f64,
    /// The mean and the greatest gap over all lines.
    pub mean_pct: f64,
    pub max_pct: f64,
}

impl Bound {
    /// Where each line meets the next. The boundary runs straight up from the first, and straight on from the last.
    pub fn corners(&self) -> Vec<Point> {
        let crossings = self.lines.windows(2).map(|pair| pair[0].crossing(&pair[1]));
        crossings.filter(|corner| corner.iter().all(|value| value.is_finite())).collect()
    }

    /// The gap between the bound and a front. There is none if the front has no points.
    pub fn gap_of(&self, points: &[Point], objectives: ObjectivePair) -> Option<ProvenGap> {
        let least_total_cost = points.iter().map(|&point| objectives.total_cost(point)).reduce(f64::min)?;
        let gaps: Vec<f64> = self.lines.iter().map(|line| gap_pct(line.best_of(points), line.value)).collect();
        Some(ProvenGap {
            total_cost_pct: gap_pct(least_total_cost, self.least_total_cost),
            mean_pct: gaps.iter().sum::<f64>() / gaps.len() as f64,
            max_pct: gaps.iter().copied().fold(0.0, f64::max),
        })
    }
}

pub fn gap_pct(best: f64, bound: f64) -> f64 {
    if best > 0.0 { 100.0 * (1.0 - bound / best) } else { 0.0 }
}

/// A weighted mean of two lines is a line too. Raises each line to the best such mean, so that all touch the boundary.
pub fn raise_to_hull(lines: &mut [Line]) {
    let proven = lines.to_vec();
    for (at, line) in lines.iter_mut().enumerate() {
        for (heavier, lighter) in
            proven[..at].iter().flat_map(|heavier| proven[at + 1..].iter().map(move |lighter| (heavier, lighter)))
        {
            line.value = line.value.max(line.value_of(heavier.crossing(lighter)));
        }
    }
}
