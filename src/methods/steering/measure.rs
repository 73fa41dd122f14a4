//! What a goal can be about, and which differences a person would care about.

use crate::methods::envelope::Spot;
use crate::model::Solution;

/// The least differences worth a question. Each is also at least `LEAST_SHARE` of the whole.
const LEAST_CO2_KG: f64 = 1.0;
const LEAST_HOURS: f64 = 5.0 / 60.0;
const LEAST_MONEY: f64 = 1.0;
const LEAST_SHARE: f64 = 1e-3;
/// A share of the total cost that nobody would pay for less CO2 than that.
const LARGE_SHARE: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Co2,
    Hours,
    TotalCost,
    Litres,
    Trucks,
    /// When the last truck ends its day, in seconds.
    BackBy,
}

impl Measure {
    pub fn of(self, plan: &Solution) -> f64 {
        match self {
            Self::Co2 => plan.co2_kg(),
            Self::Hours => plan.hours(),
            Self::TotalCost => plan.total_cost(),
            Self::Litres => plan.litres(),
            Self::Trucks => plan.routes().len() as f64,
            Self::BackBy => plan.last_return_s(),
        }
    }

    /// None for the measures that a front does not trade off. A goal on one of those is a rule for the search.
    pub(super) fn at(self, spot: &Spot) -> Option<f64> {
        match self {
            Self::Co2 => Some(spot.offer.co2_kg),
            Self::Hours => Some(spot.offer.hours),
            Self::TotalCost => Some(spot.offer.total_cost),
            Self::Litres => Some(spot.litres),
            Self::Trucks | Self::BackBy => None,
        }
    }
}

/// Whether there is something to weigh: CO2 on one side, and drivers' time or money on the other.
pub(super) fn are_worth_a_question([a, b]: &[Solution; 2]) -> bool {
    differ([a, b], Measure::Co2, LEAST_CO2_KG)
        && (differ([a, b], Measure::Hours, LEAST_HOURS) || differ([a, b], Measure::TotalCost, LEAST_MONEY))
}

/// Whether `plan` costs much more than `other` for about the same CO2.
pub(super) fn is_wasteful(plan: &Solution, other: &Solution) -> bool {
    !differ([plan, other], Measure::Co2, LEAST_CO2_KG) && plan.total_cost() > other.total_cost() * (1.0 + LARGE_SHARE)
}

fn differ([a, b]: [&Solution; 2], measure: Measure, least: f64) -> bool {
    (measure.of(a) - measure.of(b)).abs() >= least.max(LEAST_SHARE * measure.of(a))
}
