//! Planning a day again from an earlier plan.

use rhai::Map;
use rhai::plugin::*;

use super::dominance::Rule;
use crate::baseline::EarlierPlan;
use crate::formats::{FrontFile, load_earlier_plan};
use crate::methods::replan::{self, Holding};
use crate::methods::{MAX_POINTS, Options};
use crate::model::{Instance, Solution, clock_s};
use crate::remarks::Remarks;
use crate::script::archive_handle::ArchiveHandle;
use crate::script::host::Host;
use crate::script::{Fallible, convert};

/// `start` is the path of a front file or a table, or a plan of any day.
fn earlier_plan(host: &Host, instance: &Instance, start: &Dynamic) -> Fallible<EarlierPlan> {
    let mut remarks = Remarks::default();
    let earlier = match start.is_string() {
        true => load_earlier_plan(instance, start.to_string().as_ref(), &mut remarks)?.0,
        false => {
            FrontFile::of_solution(&convert::solution(start, "the start")?).earlier_plan(instance, &mut remarks)?
        }
    };
    host.surroundings.tell(&remarks);
    Ok(earlier)
}

fn time_of_day(value: &Dynamic, what: &str) -> Fallible<f64> {
    match value.is_string() {
        true => Ok(clock_s(&value.to_string()).ok_or(format!("{what} must be a clock time, such as \"09:30\""))?),
        false => convert::number(value, what),
    }
}

#[export_module]
pub mod functions {
    /// Plans a day again, as `greenfront solve --start` does. `start` is a plan, which may be of an earlier state of the day, or
    /// the path of a front file or a plan's table. Routes keep its labels.
    ///
    /// | option | meaning |
    /// |---|---|
    /// | `keep` | Whether every order stays on its truck |
    /// | `now` | A clock time, or seconds. What has begun before then stays, and so do the orders on board |
    /// | `points`, `seed`, `time_limit` | As for `solve` |
    /// ```rhai
    /// let again = replan(instance, plan, #{ now: 600, points: 3 }).pick("cheapest");
    /// assert(changes(plan, again) == [] && again.total_cost < 1.000001 * plan.total_cost);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn replan(
        context: NativeCallContext,
        instance: Instance,
        start: Dynamic,
        options: Map,
    ) -> Fallible<ArchiveHandle> {
        let (host, given) =
            (Host::of(&context), convert::Options::new(options, &["keep", "now", "points", "seed", "time_limit"])?);
        let keeps_trucks =
            given.get("keep", |value, what| convert::cast(value, what, "true or false"))?.unwrap_or(false);
        let holding = Holding { keeps_trucks, now_s: given.get("now", time_of_day)? };
        let options = Options {
            points: given.count("points", 1..=MAX_POINTS)?.unwrap_or(Options::default().points),
            seed: given.count("seed", 0..=usize::MAX)?.map_or_else(|| host.next_seed("replan"), |seed| seed as u64),
            ..Options::default()
        };
        let (earlier, budget) = (
            earlier_plan(&host, &instance, &start)?,
            host.budget().within_s(given.get("time_limit", convert::number)?),
        );
        holding
            .now_s
            .and_then(|now_s| earlier.warning_on_past(&instance, now_s))
            .inspect(|text| host.surroundings.warning(text));
        let front = host.search(&budget, |budget| replan::replan(&instance, &earlier, holding, &options, budget))?;
        ArchiveHandle::of(&host, Rule::pareto(), front.solutions)
    }

    /// The orders that have another truck in `plan` than in `start`, each as `#{ stop, from, to }` with labels. An order that
    /// is new is from `()`, and one that is gone goes to `()`.
    /// ```rhai
    /// let singles = [];
    /// for customer in 1..=instance.size { singles.push([customer]); }
    /// assert(changes(plan, solution(instance, singles, 0.5)).len() > 0 && changes(plan, plan) == []);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn changes(context: NativeCallContext, start: Dynamic, plan: Solution) -> Fallible<Dynamic> {
        let earlier = earlier_plan(&Host::of(&context), plan.instance(), &start)?;
        rhai::serde::to_dynamic(earlier.assignment.changes_in(&plan))
    }
}
