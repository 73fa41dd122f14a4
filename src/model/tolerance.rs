//! How far a limit may be passed by rounding alone.
//!
//! The search plans within the narrow tolerances. A route whose speeds are given has been through a file and a change
//! of unit, so it gets the wider `DRIVEN` ones, which are also those of `check`.

pub const TIME_SLACK_S: f64 = 1e-6;
pub const DRIVEN_TIME_SLACK_S: f64 = 1e-3;

/// A customer who is served no later than this after the window is on time, and costs nothing.
pub const LATENESS_SLACK_S: f64 = 1e-5;

/// This is a share of the battery.
pub const RANGE_SLACK: f64 = 1e-9;
pub const DRIVEN_RANGE_SLACK: f64 = 1e-7;

pub const DRIVEN_SPEED_SLACK_KMH: f64 = 1e-6;

/// This is a share of the payload, or of a further limit.
pub const LOAD_SLACK: f64 = 1e-12;
