//! Spreading a search over threads, where its instance allows that.

use rayon::prelude::*;

use crate::model::{Feature, Instance};

/// The threads that a search of `instance` can use.
pub fn thread_count(instance: &Instance) -> usize {
    if instance.has(Feature::OwnRules) { 1 } else { rayon::current_num_threads() }
}

/// Does each task, and gives the results in order. A script's rule can be asked only on the calling thread.
pub fn on_all_threads<T: Send, R: Send>(
    instance: &Instance,
    tasks: Vec<T>,
    work: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    match instance.has(Feature::OwnRules) {
        true => tasks.into_iter().map(work).collect(),
        false => tasks.into_par_iter().with_max_len(1).map(work).collect(),
    }
}
