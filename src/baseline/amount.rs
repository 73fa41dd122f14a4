//! The two figures in which savings are told.

use serde::{Deserialize, Serialize};

use super::driving::flat_out;
use crate::model::{Instance, Route, Sequence};

/// Money and CO2: what a plan takes, or what it saves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Amount {
    pub total_cost: f64,
    pub co2_kg: f64,
}

impl Amount {
    pub fn of_routes(routes: &[Route]) -> Self {
        Self { total_cost: routes.iter().map(Route::total_cost).sum(), co2_kg: routes.iter().map(Route::co2_kg).sum() }
    }

    /// What the sequences take when their drivers are given only the stops, and go flat out.
    pub fn flat_out(instance: &Instance, sequences: &[Sequence]) -> Self {
        Self::of_routes(
            &sequences.iter().map(|sequence| flat_out(instance, sequence.truck, &sequence.stops)).collect::<Vec<_>>(),
        )
    }
}

impl std::ops::Sub for Amount {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { total_cost: self.total_cost - other.total_cost, co2_kg: self.co2_kg - other.co2_kg }
    }
}
