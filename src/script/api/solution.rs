//! The `Solution` type.

use rhai::Array;
use rhai::plugin::*;

use crate::methods::enumeration::enumerate;
use crate::model::{Instance, Solution};
use crate::script::host::Host;
use crate::script::planned_route::Route;
use crate::script::{Fallible, convert};
use crate::speed::{Restored, require_weight};

const MAX_CURVE_POINTS: usize = 10_000;

#[export_module]
pub mod functions {
    /// Route lists at their best speeds for a weight on the first objective, from 0 to 1. Throws, naming the fault, if
    /// they are infeasible. A solution never changes.
    ///
    /// A route list is an array of customers, `#{ truck: "van", customers: [3, 1] }`, or a route. Those that name no
    /// truck get the types that cost least together. The map may have `reloads`, as a route has them. A list that gives
    /// none, and needs some, gets the cheapest.
    /// ```rhai
    /// let copy = solution(instance, plan.routes.map(|route| route.customers), 0.5);
    /// assert(copy == plan);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn solution(instance: Instance, routes: Dynamic, weight: Dynamic) -> Fallible<Solution> {
        Ok(Solution::of_lists(
            &instance,
            convert::route_lists(&routes, &instance)?,
            convert::number(&weight, "the weight")?,
        )?)
    }

    /// What `solution` gives, or `()` if the route lists are no feasible plan.
    /// ```rhai
    /// assert(try_solution(instance, plan.routes, 0.5) == plan && try_solution(instance, [[1]], 0.5) == ());
    /// ```
    #[rhai_fn(return_raw)]
    pub fn try_solution(instance: Instance, routes: Dynamic, weight: Dynamic) -> Fallible<Dynamic> {
        let weight = require_weight(convert::number(&weight, "the weight")?)?;
        let plan = Solution::of_lists(&instance, convert::route_lists(&routes, &instance)?, weight);
        instance.require_sound_rules()?;
        Ok(plan.map_or(Dynamic::UNIT, Dynamic::from))
    }

    /// The cost of fuel and electricity.
    /// ```rhai
    /// assert(plan.fuel_cost > 0);
    /// ```
    #[rhai_fn(get = "fuel_cost", pure)]
    pub fn fuel_cost(plan: &mut Solution) -> f64 {
        plan.fuel_cost()
    }

    /// The drivers' wages.
    /// ```rhai
    /// assert(plan.driver_cost > 0);
    /// ```
    #[rhai_fn(get = "driver_cost", pure)]
    pub fn driver_cost(plan: &mut Solution) -> f64 {
        plan.driver_cost()
    }

    /// The fixed costs of the trucks in use.
    /// ```rhai
    /// let hired = instance.with_settings(#{ fleet: [#{ fixed_cost: 50 }] });
    /// assert(plan.on(hired).fixed_cost == 50 * plan.routes.len());
    /// ```
    #[rhai_fn(get = "fixed_cost", pure)]
    pub fn fixed_cost(plan: &mut Solution) -> f64 {
        plan.fixed_cost()
    }

    /// The customers on no route. There are none unless the settings say `unserved: list`.
    /// ```rhai
    /// assert(plan.unserved == []);
    /// ```
    #[rhai_fn(get = "unserved", pure)]
    pub fn unserved(plan: &mut Solution) -> Array {
        plan.unserved().into_iter().map(convert::int).collect()
    }

    /// Fuel, wages, and fixed, distance and lateness costs together.
    /// ```rhai
    /// assert(plan.total_cost == plan.fuel_cost + plan.driver_cost);
    /// ```
    #[rhai_fn(get = "total_cost", pure)]
    pub fn total_cost(plan: &mut Solution) -> f64 {
        plan.total_cost()
    }

    /// What its kilometres cost, at `cost_per_km`.
    /// ```rhai
    /// assert(plan.distance_cost == 0);
    /// ```
    #[rhai_fn(get = "distance_cost", pure)]
    pub fn distance_cost(plan: &mut Solution) -> f64 {
        plan.distance_cost()
    }

    /// The seconds by which customers are served after their windows, in all. The setting `lateness` allows that.
    /// ```rhai
    /// assert(plan.lateness_s == 0);
    /// ```
    #[rhai_fn(get = "lateness_s", pure)]
    pub fn lateness_s(plan: &mut Solution) -> f64 {
        plan.lateness_s()
    }

    /// What those seconds cost.
    /// ```rhai
    /// assert(plan.lateness_cost == 0);
    /// ```
    #[rhai_fn(get = "lateness_cost", pure)]
    pub fn lateness_cost(plan: &mut Solution) -> f64 {
        plan.lateness_cost()
    }

    /// The CO2 emitted.
    /// ```rhai
    /// assert(abs(plan.co2_kg - plan.fuel_cost / 1.4 * 2.68) < 1e-9);
    /// ```
    #[rhai_fn(get = "co2_kg", pure)]
    pub fn co2_kg(plan: &mut Solution) -> f64 {
        plan.co2_kg()
    }

    /// `[fuel_cost, driver_cost + fixed_cost + distance_cost + lateness_cost]`; or,
    /// under `objectives: co2_and_cost`, `[co2_kg, total_cost]`.
    /// ```rhai
    /// assert(plan.objectives[0] == plan.fuel_cost);
    /// ```
    #[rhai_fn(get = "objectives", pure)]
    pub fn objectives(plan: &mut Solution) -> Array {
        convert::array(plan.objectives())
    }

    /// The weight on the first objective for which its speeds were chosen.
    /// ```rhai
    /// assert(plan.weight == 0.5);
    /// ```
    #[rhai_fn(get = "weight", pure)]
    pub fn weight(plan: &mut Solution) -> f64 {
        plan.weight()
    }

    /// Its routes, ordered by their first customers.
    /// ```rhai
    /// assert(plan.routes.len() >= 1);
    /// ```
    #[rhai_fn(get = "routes", pure)]
    pub fn routes(plan: &mut Solution) -> Array {
        convert::array(Route::all_of(plan))
    }

    /// The length of each route's shift, in seconds.
    /// ```rhai
    /// assert(plan.durations[0] == route.duration_s);
    /// ```
    #[rhai_fn(get = "durations", pure)]
    pub fn durations(plan: &mut Solution) -> Array {
        convert::array(plan.routes().iter().map(|route| route.duration_s()))
    }

    /// The instance that it solves.
    /// ```rhai
    /// assert(plan.instance.size == instance.size);
    /// ```
    #[rhai_fn(get = "instance", pure)]
    pub fn instance(plan: &mut Solution) -> Instance {
        plan.instance().clone()
    }

    /// The same routes on another instance with the same customers, such as one made by `with_settings`. They keep
    /// their speeds if those are feasible there. Otherwise they get the best ones for the plan's weight, and the first
    /// such call warns. Throws if the routes are not feasible at any speeds.
    /// ```rhai
    /// let dear = plan.on(instance.with_settings(#{ wage_per_hour: 16 }));
    /// assert(dear.driver_cost == 2 * plan.driver_cost);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn on(context: NativeCallContext, plan: Solution, instance: Instance) -> Fallible<Solution> {
        let Restored { solution, is_retimed } = plan.on(&instance)?;
        if is_retimed {
            Host::of(&context)
                .warn_once("`on` gave a plan new speeds, since its own break a rule of the other instance");
        }
        Ok(solution)
    }

    /// Every feasible set of routes, at its best speeds for a weight. For instances of up to 8 customers, or 6 with reloads.
    /// ```rhai
    /// try { all_solutions(instance, 0.5); throw "listed"; } catch (error) { assert("too many" in error); }
    /// ```
    #[rhai_fn(return_raw)]
    pub fn all_solutions(instance: Instance, weight: Dynamic) -> Fallible<Array> {
        Ok(convert::array(enumerate(&instance, convert::number(&weight, "the weight")?)?))
    }

    /// The same routes at up to `points` even steps of speed, from weight 1 to weight 0. There are fewer where
    /// the windows or the speed limits leave no choice.
    /// ```rhai
    /// let curve = plan.curve(10);
    /// assert(curve[0].fuel_cost < curve[-1].fuel_cost);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn curve(plan: Solution, points: Dynamic) -> Fallible<Array> {
        Ok(convert::array(plan.curve(convert::index(&points, "the number of points", 1..=MAX_CURVE_POINTS)?)))
    }
}
