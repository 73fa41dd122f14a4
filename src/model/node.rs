//! The depot and the customers.

use serde::{Deserialize, Serialize};

use super::tolerance::LATENESS_SLACK_S;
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
    /// What is collected here after unloading, and carried to the next call at a depot.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub pickup_kg: f64,
    /// The ready and the due time of each further window. No two windows may overlap.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub further_windows_s: Vec<[f64; 2]>,
    /// The trip that carries this order leaves no earlier.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub release_s: f64,
    /// Parking and paperwork. It comes before the window counts, and is saved if the last stop was 0 m away.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub setup_s: f64,
    /// Under `unserved: list`, the greatest sum of priorities is served.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub priority: f64,
    /// Known for some formats only.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

pub fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Node {
    /// A node with no demand, no service time and no window. Set its fields to give it those.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            demand_kg: 0.0,
            ready_s: 0.0,
            due_s: MAX_MAGNITUDE,
            service_s: 0.0,
            pickup_kg: 0.0,
            further_windows_s: Vec::new(),
            release_s: 0.0,
            setup_s: 0.0,
            priority: 0.0,
            position: None,
        }
    }

    /// This node as a depot, which has hours and nothing of an order.
    pub(crate) fn as_depot(&self) -> Self {
        Self { ready_s: self.ready_s, due_s: self.due_s, position: self.position, ..Self::new(&self.name) }
    }

    pub(crate) fn second_window_at_depot(name: &str) -> Error {
        Error::input(format!("{name} is a depot, which cannot have a second window"))
            .remedy("give it one window; a truck type's `hours` can narrow that")
    }

    /// Whether it has a pickup, a further window, a release, a setup time or a priority.
    pub(crate) fn has_round_rules(&self) -> bool {
        !self.further_windows_s.is_empty() || [self.pickup_kg, self.release_s, self.setup_s, self.priority] != [0.0; 4]
    }

    /// Its windows in order, each closing `buffer_s` earlier, but not before it opens.
    pub(crate) fn windows_s(
        &self,
        buffer_s: f64,
    ) -> impl DoubleEndedIterator<Item = [f64; 2]> + ExactSizeIterator + Clone {
        (0..1 + self.further_windows_s.len()).map(move |index| {
            let [ready_s, due_s] =
                if index == 0 { [self.ready_s, self.due_s] } else { self.further_windows_s[index - 1] };
            [ready_s, if due_s < MAX_MAGNITUDE { ready_s.max(due_s - buffer_s) } else { due_s }]
        })
    }

    /// When its last window closes.
    pub(crate) fn last_due_s(&self, buffer_s: f64) -> f64 {
        self.windows_s(buffer_s).next_back().map_or(self.due_s, |[_, due_s]| due_s)
    }

    /// By how much a service that starts at `start_s` misses its last window.
    pub(crate) fn late_s(&self, start_s: f64, buffer_s: f64) -> f64 {
        let late_s = start_s - self.last_due_s(buffer_s);
        if late_s > LATENESS_SLACK_S { late_s } else { 0.0 }
    }

    fn sorted_windows_s(&self) -> Vec<[f64; 2]> {
        let mut windows_s = [&[[self.ready_s, self.due_s]], &self.further_windows_s[..]].concat();
        windows_s.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        windows_s
    }

    /// Windows may be given in any order. This makes the earliest the first.
    pub(crate) fn sort_windows(&mut self) {
        self.further_windows_s = self.sorted_windows_s();
        [self.ready_s, self.due_s] = self.further_windows_s.remove(0);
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
        require_in_range("pickup", self.pickup_kg, &mass)?;
        require_in_range("release", self.release_s, &time)?;
        require_in_range("setup time", self.setup_s, &time)?;
        require_in_range("priority", self.priority, &|priority| priority.to_string())?;
        for &at_s in self.further_windows_s.as_flattened() {
            require_in_range("time of a further window", at_s, &time)?;
        }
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
        self.validate_windows(units)
    }

    fn validate_windows(&self, units: &TypedUnits) -> Result<()> {
        let (name, windows_s) = (&self.name, self.sorted_windows_s());
        if let Some(window_s) = windows_s.iter().find(|[ready_s, due_s]| due_s < ready_s) {
            let [ready, due] = window_s.map(|at_s| units.moment(at_s));
            return Err(Error::input(format!("the window of {name} runs backwards: ready at {ready}, due at {due}"))
                .remedy("check their order and use the 24-hour clock; count on past 24:00 for the next day"));
        }
        if let Some(pair) = windows_s.array_windows().find(|[[_, due_s], [ready_s, _]]| ready_s < due_s) {
            let [first, second] = pair.map(|[ready_s, due_s]| match due_s < MAX_MAGNITUDE {
                true => format!("{} to {}", units.moment(ready_s), units.moment(due_s)),
                false => format!("from {} on", units.moment(ready_s)),
            });
            return Err(Error::input(format!("two windows of {name} overlap: {first}, and {second}"))
                .remedy("join them into one, or let the first close before the second opens"));
        }
        let [_, last_due_s] = windows_s[windows_s.len() - 1];
        if self.release_s > last_due_s {
            let [release, due] = [self.release_s, last_due_s].map(|at_s| units.moment(at_s));
            return Err(Error::input(format!(
                "the release of {name} is at {release}, after its last window closes at {due}"
            ))
            .remedy("release the order earlier, give it a later window, or plan it for another day"));
        }
        Ok(())
    }
}
