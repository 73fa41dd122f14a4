//! Truck routes and speeds that trade fuel (CO2) against drivers' wages: the bi-objective Pollution-Routing Problem.
//!
//! ```
//! use greenfront::{Options, Settings, load_instance, solve};
//!
//! let instance = load_instance("instances/wide-10.txt", &Settings::default())?;
//! let front = solve(&instance, &Options::default())?;
//! let (greenest, fastest) = (&front.solutions[0], &front.solutions[front.solutions.len() - 1]);
//! assert!(greenest.co2_kg() < fastest.co2_kg() && fastest.driver_cost() < greenest.driver_cost());
//! # Ok::<(), greenfront::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | make an instance | [`load_instance`], or [`Instance::builder`] in memory |
//! | search | [`solve`], or [`solve_watched`] to hear its progress; [`Options::interrupt`] stops it |
//! | use the result | [`Front::pick`], [`Front::save`] and [`load_solutions`] |
//! | run a script with your own functions | `ScriptRun` |
//!
//! All of that but scripts needs no feature. The defaults add `scripts` (Rhai), `pictures` (PNG), `workbooks` (xlsx)
//! and `cli`, the command line, which needs the other three.

// Much of the core serves only the scripts or the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
#![cfg_attr(feature = "internals", allow(missing_docs))]

mod baseline;
#[cfg(feature = "scripts")]
mod bound;
#[cfg(feature = "cli")]
mod campaign;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod error;
mod formats;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod methods;
mod model;
mod pareto;
#[cfg(test)]
mod property_tests;
mod random;
mod remarks;
#[cfg(feature = "scripts")]
mod report;
#[cfg(feature = "cli")]
mod routers;
#[cfg(feature = "scripts")]
mod script;
mod search;
mod speed;
#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use error::{Error, ErrorKind, Result};
pub use formats::{load_instance, load_settings, load_solutions};
pub use methods::{Front, Method, Options, Progress, solve, solve_watched};
pub use model::{
    Departure, InputSettings, Instance, InstanceBuilder, Node, Position, Route, Settings, Solution, TruckSettings,
};
pub use pareto::choice::Criterion;
pub use pareto::{Point, indicators, statistics};
/// The version of Rhai whose engine [`ScriptRun::run`] hands over.
#[cfg(feature = "scripts")]
pub use rhai;
#[cfg(feature = "scripts")]
pub use script::{ScriptResult, ScriptRun};
pub use search::StopReason;
