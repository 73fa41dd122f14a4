//! Choosing one point of a front.

use super::Point;
use super::indicators::{ideal_and_nadir, non_dominated};
use crate::error::{Error, Result};

/// A plan as the choice sees it.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub point: Point,
    pub co2_kg: f64,
    pub total_cost: f64,
    /// The time that the drivers work.
    pub hours: f64,
}

impl Offer {
    /// What each tonne of CO2 that this saves against `cheapest` costs, if it saves any.
    pub fn cost_per_tonne_saved(&self, cheapest: &Self) -> Option<f64> {
        let saved_kg = cheapest.co2_kg - self.co2_kg;
        (saved_kg > 1e-9).then(|| (self.total_cost - cheapest.total_cost) / saved_kg * 1000.0)
    }
}

/// What a plan of a front is picked for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Criterion {
    /// The least total cost.
    Cheapest,
    /// The least CO2.
    Greenest,
    /// The fewest hours of work.
    Fastest,
    /// The furthest below the line between the two ends, with both costs scaled to their ranges.
    Knee,
    /// The cheapest that emits no more than this many kilograms.
    MaxCo2(f64),
    /// The cheapest when a tonne of CO2 costs this much more.
    CarbonPrice(f64),
}

impl Criterion {
    /// The index of the best offer. Ties go to the lower total cost.
    pub(crate) fn choose(self, offers: &[Offer]) -> Result<usize> {
        let greenest = offers
            .iter()
            .map(|offer| offer.co2_kg)
            .reduce(f64::min)
            .ok_or_else(|| Error::input("there is no plan to pick"))?;
        match self {
            Self::MaxCo2(amount) | Self::CarbonPrice(amount) if amount.is_nan() => {
                return Err(Error::input("a cap or a price must be a number"));
            }
            Self::MaxCo2(cap_kg) if cap_kg < greenest => return Err(cap_not_met(cap_kg, greenest)),
            Self::CarbonPrice(price) if price < 0.0 => return Err(Error::input("a carbon price cannot be negative")),
            _ => {}
        }
        let (ideal, nadir) =
            ideal_and_nadir(&non_dominated(&offers.iter().map(|offer| offer.point).collect::<Vec<_>>()));
        let scaled = |offer: &Offer, axis: usize| {
            (offer.point[axis] - ideal[axis]) / (nadir[axis] - ideal[axis]).max(f64::MIN_POSITIVE)
        };
        let score = |offer: &Offer| match self {
            Self::Cheapest => 0.0,
            Self::Greenest => offer.co2_kg,
            Self::Fastest => offer.hours,
            Self::Knee => scaled(offer, 0) + scaled(offer, 1),
            Self::MaxCo2(cap_kg) => f64::from(offer.co2_kg > cap_kg),
            Self::CarbonPrice(per_tonne) => offer.total_cost + per_tonne * offer.co2_kg / 1000.0,
        };
        let order = |a: &Offer, b: &Offer| score(a).total_cmp(&score(b)).then(a.total_cost.total_cmp(&b.total_cost));
        Ok((0..offers.len()).min_by(|&a, &b| order(&offers[a], &offers[b])).unwrap_or(0))
    }
}

pub fn cap_not_met(cap_kg: f64, least_kg: f64) -> Error {
    // Rounded up, so that the figure offered is one that works.
    let enough_kg = (least_kg * 10.0).ceil() / 10.0;
    Error::infeasible(format!(
        "no plan emits at most {cap_kg} kg of CO2: the least that can be had is {least_kg:.2} kg"
    ))
    .remedy(format!("raise the cap to {enough_kg} kg or more"))
}
