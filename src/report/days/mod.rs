//! Several days under several fleets, with their totals side by side.

mod page;
mod totals;

pub use page::html;
pub use totals::{DayPlan, Days, FleetDays, standing_cost};
