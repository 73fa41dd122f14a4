//! The record of the plans that the last guard has withheld on one instance.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// One fault can spoil thousands of plans, so it is told at most this often.
const LEAST_TIME_BETWEEN_MESSAGES: Duration = Duration::from_secs(1);

/// The number of plans, and when the user was last told of one.
#[derive(Debug, Default)]
pub struct Withheld(Mutex<(usize, Option<Instant>)>);

impl Withheld {
    /// Counts one more plan, and returns whether the user should be told of it.
    pub fn record(&self) -> bool {
        let (count, last_told) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *count += 1;
        let is_due = last_told.is_none_or(|told| told.elapsed() >= LEAST_TIME_BETWEEN_MESSAGES);
        if is_due {
            *last_told = Some(Instant::now());
        }
        is_due
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.0.lock().unwrap().0
    }
}
