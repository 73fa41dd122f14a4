//! The taut string where each leg has a least time of its own.
//!
//! Between two binding windows all legs still share one slope p, but a leg takes `max(metres × p, least time)`.
//! A stretch's time is then a rising, convex function of p, and its slope is found by inverting that function.

use super::taut_string::{Gate, Stretch};
use crate::model::Arc;

/// A gate missed by less than this is only touched.
const ROUNDING_S: f64 = 1e-9;

/// How the slope of a stretch gives the pace of each of its legs. Each pace rises with the slope.
pub trait Paces: Copy {
    /// These paces for a route that begins so many legs later.
    fn after(self, legs: usize) -> Self;

    /// The pace of each leg, by its index.
    fn at(self, slope: f64) -> impl Fn(usize) -> f64;

    /// The slope at which the first `legs` take `seconds` in all.
    fn slope_for(self, legs: &[Arc], seconds: f64) -> f64;
}

/// Each leg's pace is the slope itself.
#[derive(Clone, Copy)]
pub struct EvenPaces;

impl Paces for EvenPaces {
    fn after(self, _: usize) -> Self {
        self
    }

    fn at(self, slope: f64) -> impl Fn(usize) -> f64 {
        move |_| slope
    }

    fn slope_for(self, legs: &[Arc], seconds: f64) -> f64 {
        slope_for(legs, seconds)
    }
}

/// The end of a gate that the string touches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Opening,
    Closing,
}

#[derive(Clone, Copy)]
struct Bend {
    gate: usize,
    side: Side,
}

impl Bend {
    fn height_s(self, gates: &[Gate]) -> f64 {
        if self.side == Side::Opening { gates[self.gate].opens_s } else { gates[self.gate].closes_s }
    }
}

/// Pulls the string from `height_s` at the gate `anchor` through the rest, which are known to be passable. Leg `i`
/// ends at gate `i + 1`. Adds the stretches, and returns the final height.
pub fn pull(
    gates: &[Gate],
    legs: &[Arc],
    paces: impl Paces,
    mut anchor: usize,
    mut height_s: f64,
    cruise_pace: f64,
    stretches: &mut Vec<Stretch>,
) -> f64 {
    while anchor < legs.len() {
        let (end, pace, end_s) =
            next_bend(&gates[anchor..], &legs[anchor..], paces.after(anchor), height_s, cruise_pace);
        stretches.push(Stretch { end: anchor + end, metres: gates[anchor + end].at_m - gates[anchor].at_m, pace });
        (anchor, height_s) = (anchor + end, end_s);
    }
    height_s
}

/// Aims at the cruising pace, and turns the aim onto each gate that it misses, until a gate is missed on the other
/// side or the route ends. Returns the gate where the string next bends, the slope up to it, and the height there.
fn next_bend(gates: &[Gate], legs: &[Arc], paces: impl Paces, height_s: f64, cruise_pace: f64) -> (usize, f64, f64) {
    let mut bend = match aim(gates, legs, height_s, paces.at(cruise_pace), None) {
        Ok(end_s) => return (legs.len(), cruise_pace, end_s),
        Err(missed) => missed,
    };
    let (mut legs, mut slope) = (legs, cruise_pace);
    loop {
        // Where every leg is capped many slopes fit, so the aim must be kept from turning the wrong way.
        let fitting = paces.slope_for(&legs[..bend.gate], bend.height_s(gates) - height_s);
        slope = if bend.side == Side::Opening { fitting.max(slope) } else { fitting.min(slope) };
        // With no distance to spread time over, the truck waits on the spot.
        let missed =
            if slope.is_finite() { aim(gates, legs, height_s, paces.at(slope), Some(bend)).err() } else { None };
        match missed {
            Some(missed) if missed.side == bend.side => bend = missed,
            Some(missed) if missed.gate < bend.gate => {
                // The old gate is out of reach of a straight string, which therefore bends before it.
                legs = &legs[..bend.gate - 1];
                bend = missed;
            }
            _ => return (bend.gate, slope, bend.height_s(gates)),
        }
    }
}

/// The height at the end of a string of one slope, or else the first gate that it misses.
/// The slope was chosen to reach `aimed_at`, so up to there a miss on that side is only rounding.
fn aim(
    gates: &[Gate],
    legs: &[Arc],
    mut height_s: f64,
    pace_of: impl Fn(usize) -> f64,
    aimed_at: Option<Bend>,
) -> Result<f64, Bend> {
    let ends = &gates[1..][..legs.len()];
    for (index, leg) in legs.iter().enumerate() {
        let gate = &ends[index];
        height_s += leg.seconds_at(pace_of(index));
        if height_s < gate.opens_s - ROUNDING_S || height_s > gate.closes_s + ROUNDING_S {
            let side = if height_s < gate.opens_s { Side::Opening } else { Side::Closing };
            let missed = Bend { gate: index + 1, side };
            let is_rounding =
                |bend: Bend| missed.gate == bend.gate || (missed.gate < bend.gate && missed.side == bend.side);
            if !aimed_at.is_some_and(is_rounding) {
                return Err(missed);
            }
        }
    }
    Ok(height_s)
}

/// The slope at which `legs` take `seconds` in all, by Newton's method from above. Each step caps more legs.
fn slope_for(legs: &[Arc], seconds: f64) -> f64 {
    let mut slope = f64::INFINITY;
    loop {
        let (mut free_m, mut capped_s) = (0.0, 0.0);
        for leg in legs {
            let is_free = leg.metres * slope > leg.least_s;
            free_m += if is_free { leg.metres } else { 0.0 };
            capped_s += if is_free { 0.0 } else { leg.least_s };
        }
        let next = (seconds - capped_s) / free_m;
        if free_m == 0.0 || next >= slope {
            return slope;
        }
        slope = next;
    }
}
