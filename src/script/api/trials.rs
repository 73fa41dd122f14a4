//! Speeds that a script sets, and plans tried against chance.

use rhai::Map;
use rhai::plugin::*;

use crate::model::{Simulation, Solution};
use crate::script::host::Host;
use crate::script::{Fallible, convert};

const MAX_DAYS: usize = 10_000_000;
const MAX_SPREAD: f64 = 10.0;

#[export_module]
pub mod functions {
    /// The plan with one route, counted from 0, driven at these speeds. Give one for each leg, or one number for all legs,
    /// which a slower road then lowers. The departure and the break's place stay. Throws, naming the fault, if that breaks a
    /// rule. Archives and files keep the speeds.
    /// ```rhai
    /// let hurried = plan.with_speeds(0, route.speeds_kmh.map(|kmh| 90));
    /// assert(hurried.routes[0].fuel_cost > route.fuel_cost && hurried == plan.with_speeds(0, 90));
    /// ```
    #[rhai_fn(return_raw)]
    pub fn with_speeds(plan: Solution, route: Dynamic, speeds_kmh: Dynamic) -> Fallible<Solution> {
        let index = convert::index(&route, "the route", 0..=plan.routes().len() - 1)?;
        let speeds_kmh = match speeds_kmh.is_array() {
            true => convert::numbers(&speeds_kmh, "the speeds")?,
            false => {
                let kmh = convert::number(&speeds_kmh, "the speed")?;
                let legs = plan.routes()[index].legs(plan.instance());
                legs.map(|leg| if leg.metres > 0.0 { kmh.min(3.6 * leg.metres / leg.road_s) } else { kmh }).collect()
            }
        };
        Ok(plan.with_speeds(index, &speeds_kmh)?)
    }

    #[rhai_fn(return_raw)]
    pub fn simulate(context: NativeCallContext, plan: Solution) -> Fallible<Map> {
        simulate_with(context, plan, Map::new())
    }

    /// Drives the plan on many days, on each of which every leg's time is multiplied by a lognormal factor of mean 1.
    ///
    /// | option | meaning |
    /// |---|---|
    /// | `days` | How many days. Default 1000 |
    /// | `spread` | The factor's standard deviation. Default 0.1 |
    /// | `seed` | Plans that are given one seed meet the same days. Default 1 |
    ///
    /// The result has `late_share`, the share of the days on which any window is missed, and `mean_total_cost`.
    /// The windows are those that were given, without `buffer_min` or `lateness`, and a depot's closing time is one.
    /// No driver makes up a delay. Fuel follows the changed speed, and wages and lateness follow the changed times.
    /// ```rhai
    /// assert(plan.simulate(#{ spread: 0 }).late_share == 0);
    /// assert(plan.simulate(#{ days: 200, spread: 0.3, seed: 2 }).mean_total_cost > plan.total_cost);
    /// ```
    #[rhai_fn(name = "simulate", return_raw)]
    pub fn simulate_with(context: NativeCallContext, plan: Solution, options: Map) -> Fallible<Map> {
        let (given, usual) = (convert::Options::new(options, &["days", "spread", "seed"])?, Simulation::default());
        let spread = |value: &Dynamic, what: &str| {
            let spread = convert::number(value, what).ok().filter(|spread| (0.0..=MAX_SPREAD).contains(spread));
            spread.ok_or_else(|| {
                convert::mismatch(value, what, &format!("a number from 0 to {MAX_SPREAD}, such as 0.1 for 10%"))
            })
        };
        let simulation = Simulation {
            days: given.count("days", 1..=MAX_DAYS)?.unwrap_or(usual.days),
            spread: given.get("spread", spread)?.unwrap_or(usual.spread),
            seed: given.count("seed", 0..=usize::MAX)?.map_or(usual.seed, |seed| seed as u64),
        };
        let host = Host::of(&context);
        let result = simulation.run(&plan, || host.watch.borrow().must_halt()).ok_or("the simulation was stopped")?;
        Ok(convert::map([("late_share", result.late_share.into()), ("mean_total_cost", result.mean_total_cost.into())]))
    }
}
