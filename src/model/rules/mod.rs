//! The rules of a day, one to a file. A rule has up to two forms there: a [`Segment`], by which the search judges a
//! move in constant time, and its [`Violation`]s on a whole route. `list` puts those violations together.

pub mod access;
pub mod apart;
pub mod battery;
pub mod distance;
pub mod limits;
mod list;
pub mod load;
pub mod priority;
pub mod rest_break;
pub mod segment;
pub mod time;
pub mod trips;
mod truck_counts;
pub mod under_way;
mod violation;

pub use list::{can_carry, loading_violations};
pub use load::LoadSegment;
pub use segment::Segment;
pub use time::TimeSegment;
pub use truck_counts::{TruckCounts, TruckLimits};
pub use violation::Violation;
