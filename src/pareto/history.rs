//! How a front grew: its last state in each of a series of ever longer periods.

use std::time::Instant;

use super::any_dimension::Vector;

/// The first period ends at this time, and the ends of the later ones grow geometrically.
const FIRST_PERIOD_S: f64 = 0.005;
const PERIODS_PER_DOUBLING: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct History {
    started: Instant,
    states: Vec<(Instant, Vec<Vector>)>,
}

impl History {
    pub fn starting(started: Instant) -> Self {
        Self { started, states: Vec::new() }
    }

    pub fn in_one_period(&self, earlier: Instant, later: Instant) -> bool {
        let period = |time: Instant| {
            let seconds = time.duration_since(self.started).as_secs_f64();
            (PERIODS_PER_DOUBLING * (seconds / FIRST_PERIOD_S).max(1.0).log2()).ceil()
        };
        period(earlier) == period(later)
    }

    /// Notes what the front became at `time`, in place of any earlier state of that period.
    pub fn record(&mut self, time: Instant, points: Vec<Vector>) {
        if self.states.last().is_some_and(|(latest, _)| self.in_one_period(*latest, time)) {
            self.states.pop();
        }
        self.states.push((time, points));
    }

    /// The states, each with its seconds since `origin`.
    pub fn since(&self, origin: Instant) -> Vec<(f64, Vec<Vector>)> {
        self.states.iter().map(|(time, points)| (time.duration_since(origin).as_secs_f64(), points.clone())).collect()
    }
}
