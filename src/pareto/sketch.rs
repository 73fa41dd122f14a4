//! A front in a few numbers, from which its hypervolume can be told once the reference point is known.

use serde::{Deserialize, Serialize};

use super::any_dimension::{Vector, ideal_and_nadir, no_worse, non_dominated};
use super::comparison::default_reference_point;
use super::hypervolume::hypervolume;

const POINTS_KEPT: usize = 12;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sketch {
    /// Both ends, and points at even steps between.
    points: Vec<Vector>,
    /// The hypervolume that the other points add.
    further_volume: f64,
}

impl Sketch {
    /// None if there are no points, or their volume is too great for a number.
    pub fn of(points: Vec<Vector>) -> Option<Self> {
        let front = non_dominated(points);
        let last = front.len().checked_sub(1)?;
        let mut points: Vec<Vector> =
            (0..POINTS_KEPT).map(|step| front[step * last / (POINTS_KEPT - 1)].clone()).collect();
        points.dedup();
        let (ideal, nadir) = ideal_and_nadir(&front);
        let reference = default_reference_point(&ideal, &nadir);
        let further_volume = hypervolume(&front, &reference) - hypervolume(&points, &reference);
        further_volume.is_finite().then_some(Self { points, further_volume })
    }

    /// Exact for two criteria, if the reference point is beyond the whole front. Otherwise it is an estimate.
    /// None if the reference point has another length than the points.
    pub fn hypervolume(&self, reference: &[f64]) -> Option<f64> {
        if self.points.is_empty() || self.points.iter().any(|point| point.len() != reference.len()) {
            return None;
        }
        let inside = self.points.iter().filter(|point| no_worse(point, reference)).count();
        Some(hypervolume(&self.points, reference) + self.further_volume * inside as f64 / self.points.len() as f64)
    }
}
