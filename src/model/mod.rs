//! The problem: instances, trucks and their fuel, the rules, routes and solutions.

#![warn(clippy::disallowed_methods)]

mod arc;
mod bounds;
mod builder;
mod clock;
mod columns;
mod day_settings;
mod feature;
mod fleet;
pub mod float;
mod fuel;
mod generate;
mod graph;
mod input_settings;
mod instance;
mod kernel;
mod matching;
mod names;
mod node;
mod places;
mod presets;
mod route;
mod route_rule;
pub mod rules;
mod schedule;
mod sequence;
mod settings;
mod solution;
pub mod tolerance;
mod truck;
mod truck_type;
mod type_settings;
mod typed_units;
mod visit;
mod withheld;

pub use arc::Arc;
pub use builder::InstanceBuilder;
pub use clock::{clock_nearest_minute, clock_next_minute, clock_s};
pub use columns::{SUMMED_LIMITS, TRUCKS_HEADING, TableColumn, column_headed};
pub use feature::{Feature, Support};
pub use fleet::Fleet;
pub use generate::{Windows, generate};
pub use graph::Graph;
pub use input_settings::InputSettings;
pub use instance::{Instance, InstanceParts, MAX_CUSTOMERS};
pub use kernel::{AnyDay, Kernel, Paper};
pub use matching::Matching;
pub use names::name_key;
pub use node::{MAX_MAGNITUDE, Node, Position};
pub use visit::{BreakPlace, Stop, Visit};

pub use day_settings::{BreakRule, Departure, ObjectivePair};
#[cfg(test)]
pub use day_settings::{BreakSettings, Unserved};
pub use route::Route;
pub use route_rule::RouteRule;
pub use schedule::{Drive, Leg, Pause, Schedule};
pub use sequence::{Plan, Sequence, stop_count};
pub use settings::{MAX_TYPES, Settings, validate_type};
pub use solution::Solution;
#[cfg(test)]
pub(crate) use truck::with_truck_constants;
pub use truck::{Truck, TruckSettings};
pub use truck_type::{TruckType, row_named};
#[cfg(test)]
pub use type_settings::Electric;
pub use type_settings::TypeSettings;
pub use typed_units::{TimeStyle, TypedUnits, Unit};

/// The depot's number. Customers count from 1.
pub const DEPOT: usize = 0;
