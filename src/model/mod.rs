//! The problem: instances, trucks and their fuel, routes and solutions.

mod bounds;
mod builder;
mod clock;
mod columns;
mod fleet;
mod generate;
mod input_settings;
mod instance;
mod matching;
mod names;
mod node;
mod places;
mod presets;
mod route;
mod route_rule;
mod rules;
mod schedule;
mod sequence;
mod settings;
mod solution;
mod truck;
mod truck_type;
mod type_settings;
mod typed_units;

pub use builder::InstanceBuilder;
pub use clock::{clock_nearest_minute, clock_next_minute, clock_s};
pub use columns::{TRUCKS_HEADING, TableColumn, column_headed};
pub use fleet::Fleet;
pub use generate::{Windows, generate};
pub use input_settings::InputSettings;
pub use instance::{Instance, InstanceParts, MAX_CUSTOMERS, Misfit};
pub use matching::Matching;
pub use names::name_key;
pub use node::{MAX_MAGNITUDE, Node, Position};
pub use places::RoadTimes;
pub use route::{Route, legs_at};
pub use route_rule::RouteRule;
pub use rules::{BreakRule, Departure, ObjectivePair};
#[cfg(test)]
pub use rules::{BreakSettings, Unserved};
pub use schedule::{Drive, Leg, Pause, Schedule};
pub use sequence::{BreakPlace, Plan, Sequence, stop_count};
pub use settings::{MAX_TYPES, Settings, validate_type};
pub use solution::Solution;
pub use truck::{Truck, TruckSettings};
pub use truck_type::{TruckType, row_named};
#[cfg(test)]
pub use type_settings::Electric;
pub use type_settings::TypeSettings;
pub use typed_units::{TimeStyle, TypedUnits, Unit};

/// The depot's number. Customers count from 1.
pub const DEPOT: usize = 0;

/// Lateness that is only rounding.
pub const TIME_SLACK_S: f64 = 1e-6;
