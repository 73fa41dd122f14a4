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

/// What to do with an order that no allowed truck can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Oversize {
    Refuse,
    Split,
}

/// The `lateness` section of the settings, which makes each customer's last window soft.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lateness {
    pub cost_per_minute: f64,
    /// Service may start at most this long after the window closes.
    pub max_minutes: f64,
}

impl Lateness {
    pub fn validate(&self) -> Result<()> {
        require_within("cost_per_minute", Some(self.cost_per_minute), 0.0..=1e9)?;
        require_within("max_minutes", Some(self.max_minutes), 0.0..=1e6)
    }
}

/// What the second objective of `fuel_and_wages` holds. Each takes in those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum OtherCosts {
    #[default]
    Wages,
    WagesAndFixed,
    AllButFuel,
}

impl OtherCosts {
    /// For plans or trucks that have these fixed costs, and these for distance and lateness together.
    pub fn of(costs: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let kind = |[fixed_cost, further_cost]: [f64; 2]| match (fixed_cost > 0.0, further_cost > 0.0) {
            (_, true) => Self::AllButFuel,
            (true, false) => Self::WagesAndFixed,
            (false, false) => Self::Wages,
        };
        costs.into_iter().map(kind).max().unwrap_or_default()
    }
}

/// The two things that are minimised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ObjectivePair {
    /// Fuel cost, then all other costs.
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

    /// `other_cost` is all but the fuel.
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earliest: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latest: Option<String>,
    /// The most time at the wheel before it, and after it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after_driving_hours: Option<f64>,
}

/// A paid break, taken at a customer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BreakRule {
    pub length_s: f64,
    pub earliest_s: f64,
    /// This is infinite if only the time at the wheel calls for the break.
    pub latest_s: f64,
    /// This is infinite if there is no such limit.
    pub most_driving_s: f64,
}

impl BreakSettings {
    pub fn rule(&self) -> Result<BreakRule> {
        require_within("minutes", Some(self.minutes), 1e-3..=1e5)?;
        require_within("after_driving_hours", self.after_driving_hours, 1e-3..=1e6)?;
        let earliest = self.earliest.as_deref().unwrap_or("0:00");
        let [earliest_s, latest_s] = match (&self.latest, self.after_driving_hours) {
            (Some(latest), hours) if self.earliest.is_some() || hours.is_some() => {
                clock_span_s([("earliest", earliest), ("latest", latest)])?
            }
            (None, Some(_)) => [clock_s("earliest", earliest)?, f64::INFINITY],
            _ => {
                return Err(Error::input("`break` does not say when it is due")
                    .remedy("give both `earliest` and `latest`, or `after_driving_hours`, or all three"));
            }
        };
        let most_driving_s = self.after_driving_hours.map_or(f64::INFINITY, |hours| 3600.0 * hours);
        Ok(BreakRule { length_s: 60.0 * self.minutes, earliest_s, latest_s, most_driving_s })
    }
}

/// Two clock times in order, each given with its key.
pub fn clock_span_s([(first_key, first), (last_key, last)]: [(&str, &str); 2]) -> Result<[f64; 2]> {
    let (first_s, last_s) = (clock_s(first_key, first)?, clock_s(last_key, last)?);
    if last_s < first_s {
        let start = if first_key == last_key { "their start".to_owned() } else { format!("`{first_key}`") };
        let verb = if first_key == last_key { "end" } else { "is" };
        return Err(Error::input(format!("`{last_key}` ({last}) {verb} before {start} ({first})"))
            .remedy("use the 24-hour clock, and count on past 24:00 for the next day"));
    }
    Ok([first_s, last_s])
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
