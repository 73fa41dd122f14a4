//! The proven lower bound.

use rhai::Map;
use rhai::plugin::*;

use crate::bound::{DEFAULT_TIME_LIMIT, prove};
use crate::formats::BoundFile;
use crate::model::{Instance, Solution};
use crate::script::host::Host;
use crate::script::{Fallible, convert};

#[export_module]
pub mod functions {
    #[rhai_fn(return_raw)]
    pub fn bound(context: NativeCallContext, instance: Instance) -> Fallible<Dynamic> {
        bound_with(context, instance, Map::new())
    }

    /// Proves a lower bound on the cost. It returns the map that `greenfront bound --json` prints: `lines`, each with
    /// a `weight` and a `value`, `least_total_cost`, `weak` and `relaxed`. Options: `time_limit` (seconds, default 30),
    /// and `front`, whose proven `gap` is added.
    /// ```rhai
    /// let proven = bound(instance, #{ front: front });
    /// assert(proven.least_total_cost <= plan.total_cost && proven.gap.total_cost_pct < 1);
    /// ```
    #[rhai_fn(name = "bound", return_raw)]
    pub fn bound_with(context: NativeCallContext, instance: Instance, options: Map) -> Fallible<Dynamic> {
        let (host, given) = (Host::of(&context), convert::Options::new(options, &["time_limit", "front"])?);
        let known = given.get("front", convert::solutions)?.unwrap_or_default();
        let limit_s = given.get("time_limit", convert::number)?.unwrap_or(DEFAULT_TIME_LIMIT.as_secs_f64());
        let bound = host.search(&host.budget().within_s(Some(limit_s)), |budget| prove(&instance, &known, budget))?;
        let points: Vec<_> = known.iter().map(Solution::objectives).collect();
        let gap = bound.gap_of(&points, instance.fleet().objectives);
        rhai::serde::to_dynamic(BoundFile::new(&instance, bound, gap))
    }
}
