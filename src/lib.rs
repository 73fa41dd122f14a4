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

#![cfg_attr(feature = "internals", allow(missing_docs))]

mod baseline;
mod bound;
mod campaign;
mod check;
mod cli;
mod error;
mod formats;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod methods;
mod model;
mod pareto;
mod random;
mod report;
mod routers;
mod script;
mod search;
mod speed;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use error::{Error, ErrorKind, Result};
pub use formats::{load_instance, load_settings, load_solutions};
pub use methods::{Front, Method, Options, solve};
pub use model::{Departure, InputSettings, Instance, Node, Position, Route, Settings, Solution, TruckSettings};
pub use pareto::{Point, indicators, statistics};
pub use search::StopReason;
