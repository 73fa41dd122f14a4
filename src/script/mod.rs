//! The Rhai engine, one module a script type, and the REPL. No algorithm lives here.

mod api;
mod archive_handle;
pub mod bundled;
mod callback;
mod captures;
mod convert;
mod customer_map;
mod diagnostics;
mod embedded;
mod fallible;
mod guards;
mod host;
mod imports;
mod lost_writes;
mod mixed_numbers;
mod planned_route;
pub mod reference;
#[cfg(feature = "cli")]
pub mod repl;
mod resolver;
mod runner;
mod script_file;
mod sources;
mod spelling;
mod syntax;
mod thread_bound;
mod unread_arguments;
mod watch;

pub use embedded::{ScriptResult, ScriptRun};
use fallible::Fallible;
pub use guards::on_deep_stack;
pub use host::{Setup, Surroundings};
pub use runner::{Outcome, Runner, parse_argument};
pub use script_file::Script;
