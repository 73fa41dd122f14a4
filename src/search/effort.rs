//! The length of a piece of search, and how it is divided among stages and tasks.

use std::ops::Range;
use std::time::Instant;

/// How long one run of a solver lasts. Only a count can be repeated exactly.
#[derive(Clone, Copy, Debug)]
pub enum Effort {
    Iterations(usize),
    Seconds(f64),
}

impl Effort {
    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Iterations(count) => Self::Iterations((count as f64 * factor) as usize),
            Self::Seconds(seconds) => Self::Seconds(seconds * factor),
        }
    }

    /// An even share of what is left, once `done` of `count` parts have been spent since `started`.
    pub fn next_part(self, done: usize, count: usize, started: Instant) -> Self {
        match self {
            Self::Iterations(_) => self.times(1.0 / count as f64),
            Self::Seconds(seconds) => {
                Self::Seconds((seconds - started.elapsed().as_secs_f64()) / (count - done) as f64)
            }
        }
    }

    /// The effort for one of several tasks that run side by side. The task gets its `share` of a count. Time is
    /// divided only among the `turns` that the threads need to get through all the tasks.
    pub fn for_task(self, share: f64, turns: usize) -> Self {
        match self {
            Self::Iterations(_) => self.times(share),
            Self::Seconds(_) => self.times(1.0 / turns as f64),
        }
    }

    /// The effort for one of a stage's equal `tasks`, which take `turns`. The `stage` is a range of shares of the
    /// whole, which began at `started`. Under the clock, the stages that are left make up for any delay.
    pub fn for_task_of_stage(self, stage: Range<f64>, tasks: usize, turns: usize, started: Instant) -> Self {
        let length = stage.end - stage.start;
        match self {
            Self::Iterations(_) => self.times(length / tasks as f64),
            Self::Seconds(seconds) => {
                let left_s = seconds - started.elapsed().as_secs_f64();
                Self::Seconds(left_s * length / (1.0 - stage.start) / turns as f64)
            }
        }
    }

    /// The iterations that this is, or that `threads` would roughly get through in it. It serves to divide effort up;
    /// cooling follows the clock.
    pub fn iterations_on(self, threads: usize) -> f64 {
        const TYPICAL_ITERATIONS_PER_S: f64 = 200_000.0;
        match self {
            Self::Iterations(count) => count as f64,
            Self::Seconds(seconds) => seconds * threads as f64 * TYPICAL_ITERATIONS_PER_S,
        }
    }

    /// The share done after `iterations` since `started`; 1 or more at the end.
    pub fn progress(self, iterations: usize, started: Instant) -> f64 {
        match self {
            Self::Iterations(count) if count > 0 => iterations as f64 / count as f64,
            Self::Seconds(seconds) if seconds > 0.0 => started.elapsed().as_secs_f64() / seconds,
            _ => 1.0,
        }
    }
}
