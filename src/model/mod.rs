//! The problem: instances, trucks and their fuel, the rules, routes and solutions.

#![warn(clippy::disallowed_methods)]

mod arc;
mod bounds;
mod builder;
mod cargo_work;
mod clock;
mod columns;
mod day_settings;
mod electric;
mod feature;
mod fleet;
pub mod float;
mod fuel;
mod fuel_curve;
mod generate;
mod generate_rules;
mod graph;
mod input_settings;
mod instance;
mod kernel;
mod labels;
mod matching;
mod names;
mod node;
mod oversize;
mod parts;
mod pay;
mod places;
mod presets;
mod progress;
mod rest_of_day;
mod route;
mod route_rule;
pub mod rules;
mod schedule;
mod sequence;
mod settings;
mod simulation;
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
pub use cargo_work::CargoWork;
pub use clock::{clock_nearest_minute, clock_next_minute, clock_s, clock_to_second};
pub use columns::{PICKUP_WORDS, SUMMED_LIMITS, TRUCKS_HEADING, TableColumn, column_headed, is_pickup_heading};
pub use feature::{Feature, Support};
pub use fleet::Fleet;
#[cfg(test)]
pub use fuel_curve::FuelCurveSettings;
pub use generate::{Windows, generate};
pub use generate_rules::{RoundRule, with_round_rules};
pub use graph::Graph;
pub use input_settings::InputSettings;
pub use instance::Instance;
pub use kernel::{AnyDay, FleetDay, Kernel, Paper};
pub use labels::{label_stem, suitable_label, truck_called, vehicle_meant};
pub use matching::Matching;
pub use names::name_key;
pub use node::{MAX_MAGNITUDE, Node, Position, is_zero};
pub use oversize::whole_order_name;
pub use parts::{InstanceParts, MAX_CUSTOMERS};
#[cfg(test)]
pub use pay::Overtime;
pub use pay::PayStep;
pub use presets::preset_names;
pub use progress::{Goods, Progress};
pub use rest_of_day::Remaining;
pub use visit::{BreakPlace, Stop, Visit};

pub use day_settings::{BreakRule, Departure, ObjectivePair, OtherCosts, Unserved};
#[cfg(test)]
pub use day_settings::{BreakSettings, Lateness, Oversize};
pub use electric::Electric;
pub use route::Route;
pub use route_rule::RouteRule;
pub use schedule::{Drive, Leg, LegEnd, Pause, Schedule, SettingOut};
pub use sequence::{
    Plan, RELOAD, Sequence, customers_in, drop_empty_trips, reloads_in, stop_count, stops_of, trips_in,
    without_empty_trips,
};
pub use settings::{MAX_TYPES, Settings, validate_type};
pub use simulation::Simulation;
pub use solution::Solution;
#[cfg(test)]
pub(crate) use truck::with_truck_constants;
pub use truck::{Truck, TruckSettings};
pub use truck_type::{TruckType, fuel_curve_of, hours_within_depots, row_named};
pub use type_settings::TypeSettings;
pub use typed_units::{TimeStyle, TypedUnits, Unit};

/// The depot's number. Customers count from 1.
pub const DEPOT: usize = 0;
