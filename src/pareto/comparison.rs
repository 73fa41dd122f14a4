//! Several fronts measured on one scale.

use serde::Serialize;

use super::any_dimension::{self, Vector, ideal_and_nadir, non_dominated};
use super::hypervolume::hypervolume;

/// What all the fronts of a comparison are measured against.
#[derive(Clone, Debug, Serialize)]
pub struct Yardstick {
    pub reference_point: Vector,
    pub ideal: Vector,
    pub nadir: Vector,
    /// The non-dominated points of all fronts together.
    #[serde(skip)]
    best: Vec<Vector>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Scores {
    pub points: usize,
    pub hypervolume: f64,
    pub r_measure: f64,
    pub epsilon_additive: f64,
    /// None unless every coordinate is positive.
    pub epsilon_multiplicative: Option<f64>,
    pub igd_plus: f64,
}

/// The default reference point: 1.1 × the nadir; for a negative nadir, a tenth of its size beyond it.
pub(super) fn default_reference_point(ideal: &[f64], nadir: &[f64]) -> Vector {
    let bound = |(&best, &worst): (&f64, &f64)| match worst {
        // No factor moves a zero, and a bound on the nadir itself would leave its points no volume.
        0.0 if best < 0.0 => -0.1 * best,
        0.0 => 1.0,
        _ if worst > 0.0 => 1.1 * worst,
        _ => 0.9 * worst,
    };
    ideal.iter().zip(nadir).map(bound).collect()
}

impl Yardstick {
    /// All points have one length.
    pub fn new(fronts: &[Vec<Vector>], reference_point: Option<Vector>) -> Self {
        let all = fronts.concat();
        let (ideal, nadir) = ideal_and_nadir(&all);
        let reference_point = reference_point.unwrap_or_else(|| default_reference_point(&ideal, &nadir));
        Self { reference_point, ideal, nadir, best: non_dominated(all) }
    }

    pub fn measure(&self, points: &[Vector]) -> Scores {
        let (front, is_positive) = (non_dominated(points.to_vec()), self.ideal.iter().all(|&least| least > 0.0));
        Scores {
            points: points.len(),
            hypervolume: hypervolume(&front, &self.reference_point),
            r_measure: any_dimension::r_measure(&front, &self.ideal, &self.nadir),
            epsilon_additive: any_dimension::epsilon_additive(&front, &self.best),
            epsilon_multiplicative: is_positive.then(|| any_dimension::epsilon_multiplicative(&front, &self.best)),
            igd_plus: any_dimension::igd_plus(&front, &self.best),
        }
    }
}
