//! The depot and the customers.

use serde::{Deserialize, Serialize};

use super::typed_units::{TimeStyle, TypedUnits};
use crate::error::{Error, Result};

/// The largest distance, time or load accepted: sums of such values still resolve the slack in a window.
pub const MAX_MAGNITUDE: f64 = 1e9;

/// Where a node lies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Position {
    /// A position on the globe, in degrees.
    Geographic {
        /// North of the equator.
        lat: f64,
        /// East of Greenwich.
        lon: f64,
    },
    /// A position on a plane.
    Planar {
        /// East.
        x_km: f64,
        /// North.
        y_km: f64,
    },
}

/// The depot or a customer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Node {
    /// Any text.
    pub name: String,
    /// What is delivered here.
    pub demand_kg: f64,
    /// The earliest start of service; at the depot, when it opens.
    pub ready_s: f64,
    /// The latest start of service; at the depot, the latest return.
    pub due_s: f64,
    /// How long the stop takes.
    pub service_s: f64,
    /// Known for some formats only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

impl Node {
    /// A node with no demand, no service time and no window. Set its fields to give it those.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), demand_kg: 0.0, ready_s: 0.0, due_s: MAX_MAGNITUDE, service_s: 0.0, position: None }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.validate_as_typed(&TypedUnits::default())
    }

    /// The message speaks in the units of the user's file.
    pub(crate) fn validate_as_typed(&self, units: &TypedUnits) -> Result<()> {
        let name = &self.name;
        let mass = |kg: f64| units.mass(kg);
        // No clock shows a time that is out of range.
        let time = |seconds: f64| match units.time {
            TimeStyle::Counted(_) => units.moment(seconds),
            _ => format!("{seconds} s"),
        };
        let require_in_range = |field: &str, value: f64, typed: &dyn Fn(f64) -> String| {
            if (0.0..=MAX_MAGNITUDE).contains(&value) {
                return Ok(());
            }
            Err(Error::input(format!("the {field} of {name} is {}", typed(value)))
                .remedy(format!("give a number from 0 to {}", typed(MAX_MAGNITUDE))))
        };
        require_in_range("demand", self.demand_kg, &mass)?;
        require_in_range("ready time", self.ready_s, &time)?;
        require_in_range("due time", self.due_s, &time)?;
        require_in_range("service time", self.service_s, &time)?;
        let is_placed = match self.position {
            Some(Position::Geographic { lat, lon }) => lat.abs() <= 90.0 && lon.abs() <= 180.0,
            Some(Position::Planar { x_km, y_km }) => x_km.abs() <= MAX_MAGNITUDE && y_km.abs() <= MAX_MAGNITUDE,
            None => true,
        };
        if let Some(Position::Geographic { lat: first, lon: second } | Position::Planar { x_km: first, y_km: second }) =
            self.position
            && !is_placed
        {
            return Err(Error::input(format!("{name} cannot lie at {first}, {second}"))
                .remedy("a latitude is within ±90 and a longitude within ±180; check the decimal mark"));
        }
        if self.due_s < self.ready_s {
            let (ready, due) = (units.moment(self.ready_s), units.moment(self.due_s));
            return Err(Error::input(format!("the window of {name} runs backwards: ready at {ready}, due at {due}"))
                .remedy("check their order and use the 24-hour clock; count on past 24:00 for the next day"));
        }
        Ok(())
    }
}
