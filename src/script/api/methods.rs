//! The built-in methods, whole.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use rhai::Map;
use rhai::plugin::*;

use super::dominance::Rule;
use crate::error::Result;
use crate::methods::two_phase::{Phase2, TwoPhaseOptions};
use crate::methods::{Front, MAX_POINTS, Method, Options};
use crate::model::Instance;
use crate::pareto::Point;
use crate::script::archive_handle::ArchiveHandle;
use crate::script::callback::Callback;
use crate::script::host::Host;
use crate::script::thread_bound::ThreadBound;
use crate::script::{Fallible, convert};
use crate::search::Budget;

fn by_method(context: NativeCallContext, instance: Instance, method: Method) -> Fallible<ArchiveHandle> {
    functions::solve_with(context, instance, convert::map([("method", method.name().into())]))
}

/// An error in `on_progress` stops the search, and is its result.
fn run_heard_by(
    on_progress: Option<Callback>,
    options: &Options,
    instance: &Instance,
    budget: &Budget,
) -> Result<Front> {
    let Some(on_progress) = on_progress.map(ThreadBound::new) else { return options.run(instance, budget) };
    let (started, fault, has_failed) = (Instant::now(), Arc::new(OnceLock::new()), Arc::new(AtomicBool::new(false)));
    let (heard_fault, stop) = (fault.clone(), has_failed.clone());
    let watcher = move |points: &[Point]| {
        let arguments =
            [started.elapsed().as_secs_f64().into(), convert::array(points.iter().copied().map(convert::array)).into()];
        if heard_fault.get().is_none()
            && let Err(error) = on_progress.get().and_then(|callback| callback.call(arguments, |_| Ok(())))
        {
            heard_fault.get_or_init(|| error);
            stop.store(true, Ordering::Relaxed);
        }
    };
    let front = options.run(instance, &budget.also_stopped_by(has_failed).watching_fronts(Arc::new(watcher)));
    fault.get().cloned().map_or(front, Err)
}

#[export_module]
pub mod functions {
    #[rhai_fn(return_raw)]
    pub fn solve(context: NativeCallContext, instance: Instance) -> Fallible<ArchiveHandle> {
        solve_with(context, instance, Map::new())
    }

    /// Runs a built-in method as `greenfront solve` does, and returns its front as an archive. Options: `method`,
    /// `points`, `seed`, `time_limit` (seconds), `start` (solutions), and `on_progress`, where `|seconds, points|` hears
    /// each improved front as pairs of objectives. Under `--time-limit`, `envelope` spends all the
    /// time that is left unless it has a limit of its own. `2ppls` also takes `triangle_margin` and `max_solves`, as
    /// `dichotomic` does.
    /// Its option `phase_2` is `"each_neighbor"` (default) or `"local_optima"`, which searches at top speed.
    /// ```rhai
    /// assert(solve(instance, #{ method: "weighted-sum", seed: 2 }).len() <= 11);
    /// ```
    #[rhai_fn(name = "solve", return_raw)]
    pub fn solve_with(context: NativeCallContext, instance: Instance, options: Map) -> Fallible<ArchiveHandle> {
        let known = [
            "method",
            "points",
            "seed",
            "time_limit",
            "start",
            "on_progress",
            "triangle_margin",
            "max_solves",
            "phase_2",
        ];
        let (host, given) = (Host::of(&context), convert::Options::new(options, &known)?);
        let phase_2 = given.text("phase_2")?.as_deref().map(Phase2::named).transpose()?;
        let mut options =
            Options { two_phase: TwoPhaseOptions { phase_1: given.stopping_rule()?, phase_2 }, ..Options::default() };
        options.method = given.text("method")?.map_or(Ok(options.method), |name| name.parse())?;
        options.points = given.count("points", 1..=MAX_POINTS)?.unwrap_or(options.points);
        options.seed = given
            .count("seed", 0..=usize::MAX)?
            .map_or_else(|| host.next_seed(options.method.name()), |seed| seed as u64);
        options.start = given.get("start", convert::solutions)?.unwrap_or_default();
        let budget = host.budget().within_s(given.get("time_limit", convert::number)?);
        let on_progress = given.get("on_progress", |value, _| Callback::new(&context, value, "`on_progress`"))?;
        let front = host.search(&budget, |budget| run_heard_by(on_progress.clone(), &options, &instance, budget))?;
        ArchiveHandle::of(&host, Rule::pareto(), front.solutions)
    }

    /// The default method.
    /// ```rhai
    /// assert(envelope(instance).len() > 100);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn envelope(context: NativeCallContext, instance: Instance) -> Fallible<ArchiveHandle> {
        by_method(context, instance, Method::Envelope)
    }

    #[rhai_fn(return_raw)]
    pub fn two_phase(context: NativeCallContext, instance: Instance) -> Fallible<ArchiveHandle> {
        by_method(context, instance, Method::TwoPhase)
    }

    /// The paper's method, `2ppls`. The options are those of `solve`, without `method` and `points`.
    /// ```rhai
    /// assert(two_phase(instance).len() > two_phase(instance, #{ max_solves: 3 }).len());
    /// ```
    #[rhai_fn(name = "two_phase", return_raw)]
    pub fn two_phase_with(context: NativeCallContext, instance: Instance, options: Map) -> Fallible<ArchiveHandle> {
        let known = ["seed", "time_limit", "start", "on_progress", "triangle_margin", "max_solves", "phase_2"];
        convert::Options::new(options.clone(), &known)?;
        let method = convert::map([("method", Method::TwoPhase.name().into())]);
        solve_with(context, instance, options.into_iter().chain(method).collect())
    }

    /// ILS-SOA at the weights 1, 0.9, …, 0.
    /// ```rhai
    /// assert(weighted_sum(instance).len() <= 11);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn weighted_sum(context: NativeCallContext, instance: Instance) -> Fallible<ArchiveHandle> {
        by_method(context, instance, Method::WeightedSum)
    }

    /// The weighted sum with each objective divided by its range between the two ends.
    /// ```rhai
    /// assert(normalized_weighted_sum(instance).len() <= 11);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn normalized_weighted_sum(context: NativeCallContext, instance: Instance) -> Fallible<ArchiveHandle> {
        by_method(context, instance, Method::NormalizedWeightedSum)
    }

    /// The least of the first objective under eleven caps on the second.
    /// ```rhai
    /// assert(epsilon_constraint(instance).len() <= 13);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn epsilon_constraint(context: NativeCallContext, instance: Instance) -> Fallible<ArchiveHandle> {
        by_method(context, instance, Method::EpsilonConstraint)
    }
}
