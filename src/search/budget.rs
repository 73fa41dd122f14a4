//! When a search must stop, and who hears of its progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::effort::Effort;
use crate::pareto::Point;
use crate::pareto::indicators::non_dominated;

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StopReason {
    /// It did all the work that it set out to do.
    Completed,
    /// Its time ran out.
    TimeLimit,
    /// It was asked to stop.
    Interrupted,
}

/// Hears how far a search has come: what it is doing, and the share done if that is known.
pub type Observer = Arc<dyn Fn(&str, Option<f64>) + Send + Sync>;

/// Hears each improved front, on the thread that began the search.
pub type FrontWatcher = Arc<dyn Fn(&[Point]) + Send + Sync>;

/// The one thing that a search asks whether to go on, and reports to.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    /// The start and the length of the whole run, of which this budget may be a part.
    whole: Option<(Instant, Duration)>,
    /// Whether any part of the run has been cut short by its deadline.
    ran_out: Arc<AtomicBool>,
    interrupt: Arc<AtomicBool>,
    /// Further reasons to stop, which are not the user's.
    aborts: Vec<Arc<AtomicBool>>,
    observer: Option<Observer>,
    /// The watcher is kept with the last front that it heard.
    front_watcher: Option<(FrontWatcher, Arc<Mutex<Vec<Point>>>)>,
}

impl Budget {
    /// A budget that ends `limit` after `started`, or when `interrupt` is set.
    pub fn new(started: Instant, limit: Option<Duration>, interrupt: Arc<AtomicBool>) -> Self {
        let deadline = limit.and_then(|limit| started.checked_add(limit));
        Self { deadline, whole: limit.map(|limit| (started, limit)), interrupt, ..Self::default() }
    }

    pub fn observed_by(&self, observer: Observer) -> Self {
        Self { observer: Some(observer), ..self.clone() }
    }

    pub fn watching_fronts(&self, watcher: FrontWatcher) -> Self {
        Self { front_watcher: Some((watcher, Arc::default())), ..self.clone() }
    }

    pub fn also_stopped_by(&self, abort: Arc<AtomicBool>) -> Self {
        Self { aborts: [&self.aborts[..], &[abort]].concat(), ..self.clone() }
    }

    /// A run of its own inside this one, which ends after `seconds` at the latest.
    pub fn within_s(&self, seconds: Option<f64>) -> Self {
        let Some(seconds) = seconds else { return self.clone() };
        let (now, limit) =
            (Instant::now(), Duration::from_secs_f64(seconds.min(self.remaining_s().unwrap_or(1e9)).max(1e-9)));
        // Reaching a limit of its own does not cut the outer run short.
        let ends_first = self.remaining_s().is_none_or(|remaining_s| seconds < remaining_s);
        let ran_out = if ends_first { Arc::default() } else { self.ran_out.clone() };
        Self { deadline: Some(now + limit), whole: Some((now, limit)), ran_out, ..self.clone() }
    }

    /// The whole run's time limit.
    pub fn limit_s(&self) -> Option<f64> {
        self.whole.map(|(_, limit)| limit.as_secs_f64())
    }

    /// The share of the whole run's time limit that has passed, if it has one.
    pub fn time_used(&self) -> Option<f64> {
        self.whole.map(|(started, limit)| started.elapsed().div_duration_f64(limit).min(1.0))
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    pub fn is_spent(&self) -> bool {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late {
            self.ran_out.store(true, Ordering::Relaxed);
        }
        is_late || self.is_interrupted() || self.aborts.iter().any(|abort| abort.load(Ordering::Relaxed))
    }

    pub fn stop_reason(&self) -> StopReason {
        match (self.is_interrupted(), self.ran_out.load(Ordering::Relaxed)) {
            (true, _) => StopReason::Interrupted,
            (_, true) => StopReason::TimeLimit,
            _ => StopReason::Completed,
        }
    }

    /// The share of a run that is done: of its effort, or of the time that was left if the clock is well ahead of that.
    /// So a run on a slow instance has cooled when the limit comes.
    pub fn progress(&self, effort: Effort, iterations: usize, started: Instant) -> f64 {
        const CLOCK_LEAD: f64 = 0.01;
        let by_effort = effort.progress(iterations, started);
        let Some(left_s) = self.remaining_s() else { return by_effort };
        let spent_s = started.elapsed().as_secs_f64();
        let by_clock = spent_s / (spent_s + left_s);
        if by_clock > by_effort + CLOCK_LEAD { by_clock } else { by_effort }
    }

    pub fn remaining_s(&self) -> Option<f64> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// A budget for a part of the work, which gets `share` of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let now = Instant::now();
        let shorten = |deadline: Instant| now + deadline.saturating_duration_since(now).mul_f64(share.clamp(0.0, 1.0));
        Self { deadline: self.deadline.map(shorten), ..self.clone() }
    }

    /// A budget for a part of the work, which gets at most `seconds`.
    pub fn share_s(&self, seconds: Option<f64>) -> Self {
        self.share(seconds.zip(self.remaining_s()).map_or(1.0, |(seconds, left_s)| seconds / left_s.max(1e-9)))
    }

    /// A budget that ends early enough to leave `seconds` for what follows, though it keeps half of the time.
    pub fn leaving_s(&self, seconds: f64) -> Self {
        self.share(self.remaining_s().map_or(1.0, |remaining_s| (1.0 - seconds / remaining_s).max(0.5)))
    }

    /// Tells the watcher of the best `points` so far, if there is one and any point is new.
    pub fn report_front(&self, points: impl FnOnce() -> Vec<Point>) {
        let Some((watcher, last)) = &self.front_watcher else { return };
        let front = non_dominated(&points());
        let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
        let is_new = |point: &Point| {
            let no_more_fuel = &last[..last.partition_point(|old| old[0] <= point[0])];
            no_more_fuel.last().is_none_or(|old| point[1] < old[1])
        };
        if front.iter().any(is_new) {
            last.clone_from(&front);
            drop(last);
            watcher(&front);
        }
    }

    pub fn report(&self, activity: &str, done: Option<f64>) {
        if let Some(observer) = &self.observer {
            observer(activity, done);
        }
    }
}
