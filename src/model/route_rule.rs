//! A user's own rule on which customers a route may have, and in what order.

use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::error::{Error, Result};

/// Holds the answers to some hundreds of megabytes. Beyond it they are forgotten, and asked for again.
const MOST_REMEMBERED: usize = 4_000_000;

/// Gives no answer once its script is being stopped.
pub type Question = Box<dyn Fn(&[usize]) -> Result<Option<bool>> + Send + Sync>;

/// It is asked only on the thread that made it, so searches that have one keep to that thread.
pub struct RouteRule {
    ask: Question,
    answers: Mutex<FxHashMap<u128, bool>>,
    /// After an error it accepts nothing, and searches end with that error.
    fault: OnceLock<Error>,
}

impl RouteRule {
    pub fn new(ask: Question) -> Self {
        Self { ask, answers: Mutex::default(), fault: OnceLock::new() }
    }

    pub fn accepts(&self, customers: &[usize]) -> bool {
        let stops: Vec<[u8; 2]> = customers.iter().map(|&customer| (customer as u16).to_le_bytes()).collect();
        let key = xxh3_128(stops.as_flattened());
        // The lock is not held while the rule runs, since the rule may itself build a solution.
        let answers = || self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&known) = answers().get(&key) {
            return known;
        }
        match self.fault.get().map_or_else(|| (self.ask)(customers), |_| Ok(None)) {
            Ok(Some(answer)) => {
                let mut answers = answers();
                if answers.len() >= MOST_REMEMBERED {
                    answers.clear();
                }
                *answers.entry(key).or_insert(answer)
            }
            Ok(None) => false,
            Err(error) => {
                self.fault.get_or_init(|| error.about(format!("the rule failed on the route {customers:?}")));
                false
            }
        }
    }

    pub fn fault(&self) -> Option<&Error> {
        self.fault.get()
    }
}

// An `Instance` holds rules, and may cross `catch_unwind`. A panic in `ask` leaves at most an answer unrecorded.
impl std::panic::UnwindSafe for RouteRule {}
impl std::panic::RefUnwindSafe for RouteRule {}

impl std::fmt::Debug for RouteRule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("RouteRule")
    }
}
