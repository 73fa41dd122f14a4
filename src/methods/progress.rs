//! Watching a search from a Rust program.

use std::sync::Arc;
use std::time::Instant;

use super::front::Front;
use super::solve::Options;
use crate::error::Result;
use crate::model::Instance;
use crate::pareto::Point;
use crate::search::Budget;

/// What a search tells of itself.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// About this share of the work is done, from 0 to 1. Not every method knows, unless there is a time limit.
    Done(f64),
    /// The objectives of the best plans so far, whenever they have improved.
    Improved(&'a [Point]),
}

/// [`solve`](crate::solve), telling `watch` how it goes. To stop it early, set [`Options::interrupt`].
pub fn solve_watched(
    instance: &Instance,
    options: &Options,
    watch: impl Fn(Progress) + Send + Sync + 'static,
) -> Result<Front> {
    let watch = Arc::new(watch);
    let watch_fronts = watch.clone();
    let budget = Budget::new(Instant::now(), options.time_limit, options.interrupt.clone())
        .observed_by(Arc::new(move |_, done| done.into_iter().for_each(|done| watch(Progress::Done(done)))))
        .watching_fronts(Arc::new(move |points| watch_fronts(Progress::Improved(points))));
    options.run(instance, &budget)
}
