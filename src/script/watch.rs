//! Ends a script that has run out of time or memory.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use crate::search::Budget;

pub const MAX_MEMORY_BYTES: usize = 2 << 30;
const PATROL_INTERVAL: Duration = Duration::from_millis(5);
/// Once searches have been told to stop, a script gets this long to store what they returned.
const GRACE: Duration = Duration::from_millis(40);
/// A script that asks whether it is running will end by itself, so it gets the longer of these for its last lines.
const LAST_LINES: Duration = Duration::from_secs(2);
const LAST_LINES_SHARE_OF_LIMIT: f64 = 0.05;

/// Why a script was ended from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Budget,
    Memory,
}

/// Watches over one evaluation from another thread, so that the check on each script operation is one load.
#[derive(Default)]
pub struct Watch {
    pub budget: Budget,
    alarm: Arc<AtomicBool>,
    out_of_memory: Arc<AtomicBool>,
    noticed: Cell<Option<Instant>>,
    has_asked: Cell<bool>,
    /// Stays set: a `try` can swallow the error that ends the script.
    pub halt: Cell<Option<Halt>>,
    /// Dropping this ends the patrol.
    leash: Option<mpsc::Sender<()>>,
}

impl Watch {
    pub fn start(budget: &Budget) -> Self {
        let (alarm, out_of_memory) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
        let budget = budget.leaving_s(GRACE.as_secs_f64()).also_stopped_by(out_of_memory.clone());
        let (leash, released) = mpsc::channel();
        let patrol = (budget.clone(), alarm.clone(), out_of_memory.clone());
        std::thread::spawn(move || {
            let in_use = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
            let ((budget, alarm, out_of_memory), at_start) = (patrol, in_use());
            while released.recv_timeout(PATROL_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                out_of_memory.fetch_or(in_use() > at_start + MAX_MEMORY_BYTES, Ordering::Relaxed);
                alarm.fetch_or(budget.is_spent(), Ordering::Relaxed);
            }
        });
        Self { budget, alarm, out_of_memory, leash: Some(leash), ..Self::default() }
    }

    /// Ends the patrol. What it found stays on record, but no longer stops anything.
    pub fn stand_down(&mut self) {
        (self.leash, self.alarm) = (None, Arc::default());
    }

    /// Answers a script that asks whether to go on.
    pub fn is_running(&self) -> bool {
        self.has_asked.set(true);
        !self.budget.is_spent()
    }

    /// How long the script may go on once the budget is spent.
    fn grace(&self) -> Duration {
        if !self.has_asked.get() {
            return GRACE;
        }
        let limit_s = self.budget.limit_s().filter(|_| !self.budget.is_interrupted()).unwrap_or(0.0);
        LAST_LINES.max(Duration::from_secs_f64(limit_s * LAST_LINES_SHARE_OF_LIMIT))
    }

    /// Whether the time or the memory has run out. The script may still have its grace.
    pub fn is_alarmed(&self) -> bool {
        self.alarm.load(Ordering::Relaxed)
    }

    /// Whether the script must end now.
    pub fn must_halt(&self) -> bool {
        if !self.is_alarmed() {
            return false;
        }
        let noticed = self.noticed.get().unwrap_or_else(Instant::now);
        self.noticed.set(Some(noticed));
        if self.out_of_memory.load(Ordering::Relaxed) {
            self.halt.set(Some(Halt::Memory));
        } else if noticed.elapsed() > self.grace() {
            self.halt.set(Some(Halt::Budget));
        }
        self.halt.get().is_some()
    }
}
