//! The exact hypervolume, in any dimension.
//!
//! A plane sweeps along the last criterion. Each point that it meets adds a prism, whose base is the part of the plane
//! that no earlier point covers. That base is a hypervolume of one dimension less.

use super::any_dimension::{Vector, no_worse, non_dominated};
use super::{Point, indicators};

/// The volume that the points dominate, up to `reference`, which is not empty and has their length.
pub fn hypervolume(points: &[Vector], reference: &[f64]) -> f64 {
    let is_inside = |point: &&Vector| point.iter().zip(reference).all(|(value, bound)| value < bound);
    volume(points.iter().filter(is_inside).cloned().collect(), reference)
}

fn volume(mut points: Vec<Vector>, reference: &[f64]) -> f64 {
    let last = reference.len() - 1;
    match *reference {
        [bound] => return points.iter().map(|point| bound - point[0]).fold(0.0, f64::max),
        [right, top] => {
            let pairs: Vec<Point> = points.iter().map(|point| [point[0], point[1]]).collect();
            return indicators::hypervolume(&pairs, [right, top]);
        }
        _ => points.sort_by(|a, b| a[last].total_cmp(&b[last])),
    }
    let (mut total, mut steps, mut earlier) = (0.0, Vec::new(), Vec::new());
    for point in &points {
        let base = match *reference {
            [right, top, _] => add_step(&mut steps, [point[0], point[1]], [right, top]),
            _ => add_corner(&mut earlier, &point[..last], &reference[..last]),
        };
        total += base * (reference[last] - point[last]);
    }
    total
}

/// Adds a point to a staircase that is sorted by the first coordinate. Returns the area gained.
fn add_step(steps: &mut Vec<Point>, point: Point, reference: Point) -> f64 {
    let start = steps.partition_point(|step| step[0] < point[0]);
    let (mut left, mut ceiling) = (point[0], steps[..start].last().map_or(reference[1], |step| step[1]));
    if ceiling <= point[1] || steps.get(start).is_some_and(|step| no_worse(step, &point)) {
        return 0.0;
    }
    let end = start + steps[start..].partition_point(|step| step[1] >= point[1]);
    let right = steps.get(end).map_or(reference[0], |step| step[0]);
    let mut area = 0.0;
    for covered in steps.splice(start..end, [point]) {
        area += (covered[0] - left) * (ceiling - point[1]);
        [left, ceiling] = covered;
    }
    area + (right - left) * (ceiling - point[1])
}

/// Adds a point to a non-dominated set. Returns the volume gained: its own box, less what the others cover of it.
fn add_corner<'a>(earlier: &mut Vec<&'a [f64]>, point: &'a [f64], reference: &[f64]) -> f64 {
    if earlier.iter().any(|other| no_worse(other, point)) {
        return 0.0;
    }
    let clipped = |other: &&[f64]| other.iter().zip(point).map(|(other, own)| other.max(*own)).collect();
    let covered = volume(non_dominated(earlier.iter().map(clipped).collect()), reference);
    earlier.retain(|other| !no_worse(point, other));
    earlier.push(point);
    reference.iter().zip(point).map(|(bound, value)| bound - value).product::<f64>() - covered
}
