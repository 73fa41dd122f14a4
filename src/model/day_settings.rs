//! Settings that hold for the whole day: departures, the break, orders that cannot be served, and the objectives.

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use crate::error::{Error, Result};

/// When trucks leave the depot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Departure {
    /// When the depot opens.
    #[default]
    Fixed,
    /// Whenever is cheapest; pay starts then.
    Free,
}

/// What to do when not every order can be served.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unserved {
    #[default]
    Refuse,
    List,
}

/// The two things that are minimised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ObjectivePair {
    /// Fuel cost, then wages and fixed costs.
    #[default]
    FuelAndWages,
    /// CO2, then total cost.
    Co2AndCost,
}

impl ObjectivePair {
    /// The name that the settings use.
    pub fn name(self) -> &'static str {
        match self {
            Self::FuelAndWages => "fuel_and_wages",
            Self::Co2AndCost => "co2_and_cost",
        }
    }

    /// `other_cost` is wages and fixed costs.
    pub fn point(self, fuel_cost: f64, other_cost: f64, co2_kg: f64) -> [f64; 2] {
        match self {
            Self::FuelAndWages => [fuel_cost, other_cost],
            Self::Co2AndCost => [co2_kg, fuel_cost + other_cost],
        }
    }

    pub fn total_cost(self, [first, second]: [f64; 2]) -> f64 {
        match self {
            Self::FuelAndWages => first + second,
            Self::Co2AndCost => second,
        }
    }

    /// The weight at which the best plan is the one of least total cost.
    pub fn cheapest_weight(self) -> f64 {
        match self {
            Self::FuelAndWages => 0.5,
            Self::Co2AndCost => 0.0,
        }
    }
}

/// The `break` section of the settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BreakSettings {
    pub minutes: f64,
    /// Clock times, between which it starts.
    pub earliest: String,
    pub latest: String,
}

/// A paid break, taken at a customer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BreakRule {
    pub length_s: f64,
    pub earliest_s: f64,
    pub latest_s: f64,
}

impl BreakSettings {
    pub fn rule(&self) -> Result<BreakRule> {
        require_within("minutes", Some(self.minutes), 1e-3..=1e5)?;
        let (earliest_s, latest_s) = (clock_s("earliest", &self.earliest)?, clock_s("latest", &self.latest)?);
        if latest_s < earliest_s {
            return Err(Error::input(format!("`latest` ({}) is before `earliest` ({})", self.latest, self.earliest))
                .remedy("use the 24-hour clock, and count on past 24:00 for the next day"));
        }
        Ok(BreakRule { length_s: 60.0 * self.minutes, earliest_s, latest_s })
    }
}

/// `H:MM` or `H:MM:SS`.
fn clock_s(key: &str, text: &str) -> Result<f64> {
    let parts: Option<Vec<u16>> = text.trim().split(':').map(|part| part.parse().ok()).collect();
    let [hours, minutes, seconds] = match parts.as_deref() {
        Some(&[hours, minutes @ 0..60]) => [hours, minutes, 0],
        Some(&[hours, minutes @ 0..60, seconds @ 0..60]) => [hours, minutes, seconds],
        _ => {
            return Err(
                Error::input(format!("`{key}` cannot be {text}")).remedy("give a clock time, such as \"11:30\"")
            );
        }
    }
    .map(f64::from);
    Ok(3600.0 * hours + 60.0 * minutes + seconds)
}
