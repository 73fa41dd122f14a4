//! The `electric` section of a truck type.

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use crate::error::Result;

/// A battery, and what its energy costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Electric {
    pub battery_kwh: f64,
    pub price_per_kwh: f64,
    pub co2_kg_per_kwh: f64,
    /// Of motor and battery together. The default is Goeke and Schneider's (2015).
    #[serde(default = "Electric::default_efficiency")]
    pub efficiency: f64,
    #[serde(default = "Electric::default_auxiliary_kw")]
    pub auxiliary_kw: f64,
    /// The owner's figure may stand here as well as in the type.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub kwh_per_100km: Option<f64>,
}

impl Electric {
    fn default_efficiency() -> f64 {
        0.759
    }

    fn default_auxiliary_kw() -> f64 {
        2.0
    }

    pub(super) fn validate(&self) -> Result<()> {
        require_within("battery_kwh", Some(self.battery_kwh), 1e-6..=1e9)?;
        require_within("price_per_kwh", Some(self.price_per_kwh), 1e-6..=1e9)?;
        require_within("co2_kg_per_kwh", Some(self.co2_kg_per_kwh), 0.0..=1e3)?;
        require_within("kwh_per_100km", self.kwh_per_100km, 1e-3..=1e9)?;
        require_within("efficiency", Some(self.efficiency), 1e-3..=1.0)?;
        require_within("auxiliary_kw", Some(self.auxiliary_kw), 0.0..=1e6)
    }
}
