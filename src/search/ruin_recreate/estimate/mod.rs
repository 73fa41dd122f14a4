//! Estimates: what a route costs, and what a customer would add to it, without the speed optimiser.
//!
//! A route is followed on two clocks. The one at top speed says whether it can be on time. The one at the cruising pace
//! says how long the truck would wait, and how much time it must make up by hurrying. Both are the time segments of the
//! model, written again for vector instructions, and a property test holds them to it.
//!
//! On a day with no break, no battery and one price of time, an estimate is exact where no window binds, or where the truck cruises at top
//! speed. Single precision suffices, since the evaluator prices every route before it is kept.

mod detour;
mod insertion;
mod lanes;
mod lateness;
mod legs;
mod rates;
mod rooms;
mod round;
mod screen;
mod soft_windows;
mod tariff;

pub use detour::Candidate;
pub use legs::{RouteLegs, Spot};
pub use rates::Rates;
pub use rooms::{Rooms, SLOTS_IN_WORD};
pub use round::RoundBuffers;
pub use screen::{AllPlaces, BestPlace, Screen, ScreenedPlace};
