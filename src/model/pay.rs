//! What a driver is paid for: the hours worked, but at least a minimum, and overtime at a higher rate.

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use super::float::larger;
use crate::error::Result;

/// The `overtime` of a truck type.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Overtime {
    pub after_hours: f64,
    /// The wage for overtime, as a multiple of the plain wage.
    pub factor: f64,
}

impl Overtime {
    /// A factor below 1 would make the pay concave in the shift's length, for which speeds are not exact.
    pub fn validate(&self) -> Result<()> {
        require_within("after_hours", Some(self.after_hours), 0.0..=1e6)?;
        require_within("factor", Some(self.factor), 1.0..=1e3)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pay {
    pub min_paid_s: f64,
    /// This is infinite if there is no overtime.
    pub overtime_from_s: f64,
    /// What overtime earns above the plain wage, as a share of that.
    pub overtime_premium: f64,
}

/// From this length of shift on, a further second costs so many seconds' plain wage.
#[derive(Clone, Copy, Debug)]
pub struct PayStep {
    pub from_s: f64,
    pub wage_factor: f64,
}

impl Pay {
    pub fn new(min_paid_hours: Option<f64>, overtime: Option<Overtime>) -> Self {
        let overtime = overtime.filter(|overtime| overtime.factor > 1.0);
        Self {
            min_paid_s: 3600.0 * min_paid_hours.unwrap_or(0.0),
            overtime_from_s: overtime.map_or(f64::INFINITY, |overtime| 3600.0 * overtime.after_hours),
            overtime_premium: overtime.map_or(0.0, |overtime| overtime.factor - 1.0),
        }
    }

    /// Whether a second's pay depends on the length of the shift.
    pub fn has_steps(&self) -> bool {
        self.min_paid_s > 0.0 || self.overtime_premium > 0.0
    }

    pub fn overtime_s(&self, duration_s: f64) -> f64 {
        larger(duration_s - self.overtime_from_s, 0.0)
    }

    /// The time at the plain wage that a shift of this length is paid as.
    pub fn paid_s(&self, duration_s: f64) -> f64 {
        larger(duration_s, self.min_paid_s) + self.overtime_premium * self.overtime_s(duration_s)
    }

    /// What a further second of a shift of this length costs, as a multiple of the plain wage.
    pub fn wage_factor_at(&self, duration_s: f64) -> f64 {
        self.steps().iter().rfind(|step| step.from_s <= duration_s).map_or(0.0, |step| step.wage_factor)
    }

    /// The slopes of [`Self::paid_s`], which rise from one step to the next. Before the first, time is free.
    pub fn steps(&self) -> [PayStep; 2] {
        let first = match self.min_paid_s <= self.overtime_from_s {
            true => PayStep { from_s: self.min_paid_s, wage_factor: 1.0 },
            false => PayStep { from_s: self.overtime_from_s, wage_factor: self.overtime_premium },
        };
        [first, PayStep { from_s: self.min_paid_s.max(self.overtime_from_s), wage_factor: 1.0 + self.overtime_premium }]
    }
}
