//! A fuel curve that the user gives: the litres for 100 km, as a sum of powers of the speed.
//!
//! The speed optimiser needs only that a leg's fuel is convex in its time, from the speed of least fuel upwards.

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use crate::error::{Error, Result};

const MOST_TERMS: usize = 16;
const GREATEST_POWER: f64 = 10.0;
/// A curve is examined at this many speeds, each the same factor above the last. So few terms, of such low powers, cannot
/// dip much between two of them.
const SAMPLES: usize = 2048;
/// With so many, one step of Newton's method usually finds a best pace.
const KNOTS: usize = 512;
const HALVINGS: usize = 60;
/// A sum that is negative by less than this share of its terms is 0 but for rounding.
const ROUNDING: f64 = 1e-12;
const M_IN_100_KM: f64 = 1e5;

/// The `fuel_curve` of a truck type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FuelCurveSettings {
    /// Each term is a factor, and the power to which it raises the speed in km/h.
    pub terms: Vec<[f64; 2]>,
    /// The litres that each tonne on board adds over 100 km.
    #[serde(default)]
    pub per_tonne: f64,
}

impl FuelCurveSettings {
    pub fn validate(&self) -> Result<()> {
        if !(1..=MOST_TERMS).contains(&self.terms.len()) {
            return Err(Error::input(format!("`fuel_curve` has {} terms", self.terms.len()))
                .remedy(format!("give 1 to {MOST_TERMS}, each as [factor, power]")));
        }
        let is_sound = |[factor, power]: &&[f64; 2]| factor.abs() <= 1e12 && power.abs() <= GREATEST_POWER;
        if let Some([factor, power]) = self.terms.iter().find(|term| !is_sound(term)) {
            return Err(Error::input(format!("`fuel_curve` cannot have the term [{factor}, {power}]")).remedy(
                format!("give the factor first, and then a power from -{GREATEST_POWER} to {GREATEST_POWER}"),
            ));
        }
        require_within("per_tonne", Some(self.per_tonne), 0.0..=1e9)
    }

    /// The terms, with factors that give the energy for a metre.
    pub fn terms_per_m(&self) -> impl Iterator<Item = [f64; 2]> {
        self.terms.iter().map(|&[factor, power]| [factor / M_IN_100_KM, power])
    }

    /// The energy for carrying a kilogram over a metre.
    pub fn per_kg_m(&self) -> f64 {
        self.per_tonne / (1000.0 * M_IN_100_KM)
    }
}

/// What an empty truck burns, over the speeds that a day can use.
#[derive(Clone, Debug)]
pub struct FuelCurve {
    pub settings: FuelCurveSettings,
    pub least_fuel_kmh: f64,
    slowest_kmh: f64,
    top_kmh: f64,
    /// Paces from that of least fuel to the fastest, each with the energy for gaining a second there.
    knots: Vec<[f64; 2]>,
}

impl FuelCurve {
    /// Fails, naming the speed, if the curve is not positive between these two, or not convex where it must be.
    pub fn new(settings: &FuelCurveSettings, [slowest_kmh, top_kmh]: [f64; 2]) -> Result<Self> {
        let mut curve =
            Self { settings: settings.clone(), least_fuel_kmh: top_kmh, slowest_kmh, top_kmh, knots: Vec::new() };
        let litres = |kmh: f64| curve.sum(kmh, |_| 1.0);
        let speeds_kmh = samples(slowest_kmh, top_kmh);
        // The message names the speed at which the curve crosses 0, if it does.
        let starts_positive = litres(slowest_kmh) > 0.0;
        let crossing_kmh = first_failure(&speeds_kmh, |kmh| (litres(kmh) > 0.0) == starts_positive);
        let not_positive_at = |kmh: f64| {
            Error::input(format!(
                "`fuel_curve` is not positive at {kmh:.1} km/h, and the day can use {slowest_kmh:.1} to {top_kmh} km/h"
            ))
            .remedy("check its terms, which give litres for 100 km; or narrow `min_speed_kmh` and `max_speed_kmh`")
        };
        if let Some(kmh) = crossing_kmh.or((!starts_positive).then_some(slowest_kmh)) {
            return Err(not_positive_at(kmh));
        }
        let least = (0..=SAMPLES).rev().min_by(|&a, &b| litres(speeds_kmh[a]).total_cmp(&litres(speeds_kmh[b])));
        let least = least.expect("there are samples");
        let around_kmh = [speeds_kmh[least.saturating_sub(1)], speeds_kmh[SAMPLES.min(least + 1)]];
        let falls = |kmh: f64| curve.sum(kmh, |power| power) <= 0.0;
        curve.least_fuel_kmh = first_failure(&around_kmh, falls).unwrap_or(around_kmh[1]);
        // A curve may touch 0 between two samples.
        if curve.terms_at(curve.least_fuel_kmh).map(|(litres, _)| litres - ROUNDING * litres.abs()).sum::<f64>() <= 0.0
        {
            return Err(not_positive_at(curve.least_fuel_kmh));
        }
        curve.require_convex()?;
        let paces = samples(curve.least_fuel_kmh, top_kmh)
            .into_iter()
            .step_by(SAMPLES / KNOTS)
            .map(|kmh| 3.6 / kmh.min(top_kmh));
        curve.knots = paces.map(|pace| [pace, curve.hurry_energy_per_s(pace)]).collect();
        Ok(curve)
    }

    fn require_convex(&self) -> Result<()> {
        let is_convex_at = |kmh: f64| {
            let bends = self.terms_at(kmh).map(|(litres, power)| litres * power * (power + 1.0));
            bends.map(|bend| bend + ROUNDING * bend.abs()).sum::<f64>() >= 0.0
        };
        let speeds_kmh = samples(self.least_fuel_kmh, self.top_kmh);
        match first_failure(&speeds_kmh, is_convex_at).filter(|_| self.least_fuel_kmh < self.top_kmh) {
            None => Ok(()),
            Some(kmh) => Err(Error::input(format!(
                "`fuel_curve` is not convex in time at {kmh:.1} km/h: a minute gained there burns less than one gained \
                 at a lower speed"
            ))
            .remedy(format!(
                "fit a curve that is convex from its least-fuel speed ({:.1} km/h) upwards, or lower `max_speed_kmh`",
                self.least_fuel_kmh
            ))),
        }
    }

    /// The litres of each term, and its power.
    fn terms_at(&self, kmh: f64) -> impl Iterator<Item = (f64, f64)> {
        self.settings.terms.iter().map(move |&[factor, power]| (factor * raised(kmh, power), power))
    }

    /// The sum of the terms, each multiplied by a function of its power.
    fn sum(&self, kmh: f64, multiplier: impl Fn(f64) -> f64) -> f64 {
        self.terms_at(kmh).map(|(litres, power)| litres * multiplier(power)).sum()
    }

    /// The nearest pace at which the curve has been examined.
    pub fn nearest_known_pace(&self, pace: f64) -> f64 {
        pace.min(3.6 / self.slowest_kmh).max(3.6 / self.top_kmh)
    }

    #[inline(never)]
    pub fn energy_per_m(&self, pace: f64) -> f64 {
        self.sum(3.6 / pace, |_| 1.0) / M_IN_100_KM
    }

    /// The energy for gaining one more second while driving at `pace`.
    ///
    /// The curve is not trusted above top speed. Callers need only that this goes on rising there.
    pub fn hurry_energy_per_s(&self, pace: f64) -> f64 {
        let top_pace = 3.6 / self.top_kmh;
        if pace < top_pace {
            return self.hurry_energy_per_s(top_pace) + self.energy_per_m(top_pace) * (1.0 / pace - 1.0 / top_pace);
        }
        self.sum(3.6 / pace, |power| power) / (M_IN_100_KM * pace)
    }

    /// Nearly the best pace, by a straight line between two knots; and the paces of those knots.
    pub fn pace_between_knots(&self, energy_per_s: f64) -> (f64, Option<[f64; 2]>) {
        let after = self.knots.partition_point(|&[_, energy]| energy < energy_per_s);
        match (after.checked_sub(1).map(|before| self.knots[before]), self.knots.get(after)) {
            (Some([slower, least]), Some(&[faster, most])) => {
                (slower + (faster - slower) * (energy_per_s - least) / (most - least), Some([slower, faster]))
            }
            (Some([top_pace, most]), None) => {
                (1.0 / (1.0 / top_pace + (energy_per_s - most) / self.energy_per_m(top_pace)), None)
            }
            (None, _) => (self.knots[0][0], None),
        }
    }

    /// The inverse of [`Self::hurry_energy_per_s`], which is never slower than the speed of least fuel.
    pub fn best_pace(&self, energy_per_s: f64) -> f64 {
        let (mut pace, knots) = self.pace_between_knots(energy_per_s);
        let Some([mut slower, mut faster]) = knots else { return pace };
        // This is Newton's method, which halves the bracket where a step would leave it.
        for _ in 0..HALVINGS {
            let (mut gain, mut bend) = (0.0, 0.0);
            for (litres, power) in self.terms_at(3.6 / pace) {
                (gain, bend) = (gain + litres * power, bend + litres * power * (power + 1.0));
            }
            let step = pace * (gain - energy_per_s * M_IN_100_KM * pace) / bend;
            if step.abs() <= 1e-6 * pace {
                return pace + step;
            }
            *if gain > energy_per_s * M_IN_100_KM * pace { &mut faster } else { &mut slower } = pace;
            pace =
                if faster < pace + step && pace + step < slower { pace + step } else { f64::midpoint(faster, slower) };
        }
        pace
    }
}

/// Nearly all published curves have whole powers, which are many times quicker by multiplication.
fn raised(kmh: f64, power: f64) -> f64 {
    let whole = power as i32;
    if f64::from(whole) != power {
        return libm::pow(kmh, power);
    }
    let product = (0..whole.unsigned_abs()).fold(1.0, |product, _| product * kmh);
    if whole < 0 { 1.0 / product } else { product }
}

fn samples(from_kmh: f64, to_kmh: f64) -> Vec<f64> {
    let factor = libm::pow(to_kmh / from_kmh, 1.0 / SAMPLES as f64);
    let below_top = std::iter::successors(Some(from_kmh), |kmh| Some(kmh * factor)).take(SAMPLES);
    below_top.chain([to_kmh]).collect()
}

/// The speed at which `holds` stops being true along `speeds_kmh`, if it does.
fn first_failure(speeds_kmh: &[f64], holds: impl Fn(f64) -> bool) -> Option<f64> {
    let first_bad = speeds_kmh.iter().position(|&kmh| !holds(kmh))?;
    let (mut good_kmh, mut bad_kmh) = (speeds_kmh[first_bad.saturating_sub(1)], speeds_kmh[first_bad]);
    for _ in 0..HALVINGS {
        let middle_kmh = f64::midpoint(good_kmh, bad_kmh);
        *if holds(middle_kmh) { &mut good_kmh } else { &mut bad_kmh } = middle_kmh;
    }
    Some(bad_kmh)
}
