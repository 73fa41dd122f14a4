//! Measures of a front's quality, as plain functions on points. Both coordinates are minimised, and are finite.

pub use super::any_dimension::Outperformance;
use super::{Point, any_dimension};

/// The distinct points that no other dominates, by their first coordinate.
pub fn non_dominated(points: &[Point]) -> Vec<Point> {
    let mut front = points.to_vec();
    front.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    front.dedup_by(|next, kept| next[1] >= kept[1]);
    front
}

/// The best and the worst value of each coordinate. With no points they are infinite.
pub fn ideal_and_nadir(points: &[Point]) -> (Point, Point) {
    let corner = |start: f64, pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(start, pick))
    };
    (corner(f64::INFINITY, f64::min), corner(f64::NEG_INFINITY, f64::max))
}

/// The area that the points dominate, up to `reference`. Larger is better.
/// Points that are dominated, repeated or not below the reference add nothing.
pub fn hypervolume(points: &[Point], reference: Point) -> f64 {
    let (mut area, mut ceiling) = (0.0, reference[1]);
    for [across, up] in non_dominated(points) {
        if across < reference[0] && up < ceiling {
            (area, ceiling) = (area + (reference[0] - across) * (ceiling - up), up);
        }
    }
    area
}

/// 1 minus the mean, over 101 evenly spaced weights, of the least weighted Tchebycheff value, with the coordinates
/// scaled to `[0, 1]` between `ideal` and `nadir`. Larger is better. A coordinate with no range counts as 0.
pub fn r_measure(points: &[Point], ideal: Point, nadir: Point) -> f64 {
    any_dimension::r_measure(points, &ideal, &nadir)
}

/// The least amount to take off every point so that each reference point is weakly dominated. Smaller is better.
pub fn epsilon_additive(points: &[Point], reference: &[Point]) -> f64 {
    any_dimension::epsilon_additive(points, reference)
}

/// The least factor to divide every point by so that each reference point is weakly dominated.
/// Smaller is better. All coordinates must be positive.
pub fn epsilon_multiplicative(points: &[Point], reference: &[Point]) -> f64 {
    any_dimension::epsilon_multiplicative(points, reference)
}

/// The mean, over the reference points, of the least percentage by which one of the points is worse on its worse
/// coordinate. Negative where the points beat the reference. All coordinates must be positive.
pub fn mean_gap_pct(points: &[Point], reference: &[Point]) -> f64 {
    any_dimension::mean_gap_pct(points, reference)
}

/// IGD+ (Ishibuchi et al. 2015): the mean distance from a reference point to the region that the points dominate.
/// Smaller is better.
pub fn igd_plus(points: &[Point], reference: &[Point]) -> f64 {
    any_dimension::igd_plus(points, reference)
}

/// The outperformance relations of the paper's Table 2. With no points, every share is 0.
pub fn outperformance(points: &[Point], other: &[Point]) -> Outperformance {
    any_dimension::outperformance(points, other)
}
