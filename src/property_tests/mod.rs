//! Seeded properties of the whole engine, on random days.
//!
//! `GREENFRONT_RANDOM_DAYS=5000` runs more days, and `GREENFRONT_RANDOM_DAYS=4711..4712` repeats one.
//! With `--nocapture`, each test prints the cases that it ran.

#[cfg(feature = "scripts")]
mod bound;
mod generator;
mod methods;
mod replanning;
mod rules;
mod speeds;
