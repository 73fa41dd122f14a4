//! The `Baseline` type: today's plan.

use rhai::plugin::*;
use rhai::{Array, Map};

use crate::baseline::{Baseline, ListedRoute};
use crate::formats::load_baseline;
use crate::model::{Instance, Route, Solution};
use crate::report::savings::Savings;
use crate::script::host::Host;
use crate::script::{Fallible, convert, planned_route};

fn told(context: &NativeCallContext, today: Baseline) -> Baseline {
    Host::of(context).surroundings.tell(&today.remarks);
    today
}

#[export_module]
pub mod functions {
    /// Today's plan, costed as `greenfront evaluate` does: driven as fast as the roads and trucks allow, whatever rules
    /// it breaks. The plan is the path of a table or a front file, route lists as `solution` takes them, or a Solution.
    /// ```rhai
    /// let today = evaluate(instance, [[1, 2], [3]]);
    /// save_plan(plan, "drivers.csv");
    /// assert(today.faults.len() > 0 && evaluate(instance, "drivers.csv").faults == []);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn evaluate(context: NativeCallContext, instance: Instance, routes: Dynamic) -> Fallible<Baseline> {
        if routes.is_string() {
            return Ok(told(&context, load_baseline(&instance, routes.to_string().as_ref())?));
        }
        let solution = routes.flatten_clone().try_cast::<Solution>();
        let routes = solution.map_or(routes, |plan| convert::array(planned_route::Route::all_of(&plan)).into());
        let listed = |((truck, stops), number): ((Option<usize>, Vec<usize>), usize)| ListedRoute {
            label: number.to_string(),
            truck,
            stops,
            ..ListedRoute::default()
        };
        let listed = convert::route_lists(&routes, &instance)?.into_iter().zip(1..).map(listed).collect();
        Ok(told(&context, Baseline::new(&instance, listed, Default::default())?))
    }

    /// Each rule that it breaks, as `#{ stop, problem }`.
    /// ```rhai
    /// assert(evaluate(instance, [[1]]).faults[0].problem == "not visited");
    /// ```
    #[rhai_fn(get = "faults", pure, return_raw)]
    pub fn faults(baseline: &mut Baseline) -> Fallible<Array> {
        Ok(rhai::serde::to_dynamic(&baseline.faults)?.cast())
    }

    /// The cost of fuel and electricity.
    /// ```rhai
    /// assert(evaluate(instance, plan).fuel_cost > plan.fuel_cost);
    /// ```
    #[rhai_fn(get = "fuel_cost", pure)]
    pub fn fuel_cost(baseline: &mut Baseline) -> f64 {
        baseline.total(Route::fuel_cost)
    }

    /// The drivers' wages.
    /// ```rhai
    /// assert(evaluate(instance, plan).driver_cost < plan.driver_cost);
    /// ```
    #[rhai_fn(get = "driver_cost", pure)]
    pub fn driver_cost(baseline: &mut Baseline) -> f64 {
        baseline.total(Route::driver_cost)
    }

    /// The fixed costs of the trucks in use.
    /// ```rhai
    /// assert(evaluate(instance, plan).fixed_cost == 0);
    /// ```
    #[rhai_fn(get = "fixed_cost", pure)]
    pub fn fixed_cost(baseline: &mut Baseline) -> f64 {
        baseline.total(Route::fixed_cost)
    }

    /// Fuel, wages, and fixed, distance and lateness costs together.
    /// ```rhai
    /// assert(evaluate(instance, plan).total_cost > plan.total_cost);
    /// ```
    #[rhai_fn(get = "total_cost", pure)]
    pub fn total_cost(baseline: &mut Baseline) -> f64 {
        baseline.amount().total_cost
    }

    /// What it costs that customers are served late, under the setting `lateness`.
    /// ```rhai
    /// assert(evaluate(instance, plan).lateness_cost == 0);
    /// ```
    #[rhai_fn(get = "lateness_cost", pure)]
    pub fn lateness_cost(baseline: &mut Baseline) -> f64 {
        baseline.total(Route::lateness_cost)
    }

    /// What its kilometres cost, at `cost_per_km`.
    /// ```rhai
    /// assert(evaluate(instance, plan).distance_cost == 0);
    /// ```
    #[rhai_fn(get = "distance_cost", pure)]
    pub fn distance_cost(baseline: &mut Baseline) -> f64 {
        baseline.total(Route::distance_cost)
    }

    /// The CO2 emitted.
    /// ```rhai
    /// assert(evaluate(instance, plan).co2_kg > plan.co2_kg);
    /// ```
    #[rhai_fn(get = "co2_kg", pure)]
    pub fn co2_kg(baseline: &mut Baseline) -> f64 {
        baseline.amount().co2_kg
    }

    /// The length of all its routes.
    /// ```rhai
    /// let there_and_back = instance.distance(0, 1) + instance.distance(1, 0);
    /// assert(evaluate(instance, [[1]]).distance_km == there_and_back / 1000.0);
    /// ```
    #[rhai_fn(get = "distance_km", pure)]
    pub fn distance_km(baseline: &mut Baseline) -> f64 {
        baseline.total(Route::distance_m) / 1000.0
    }

    /// Its place among a front's points. In `figure`, a baseline stands for this point.
    /// ```rhai
    /// let today = evaluate(instance, plan);
    /// assert(today.objectives[0] == today.fuel_cost);
    /// figure("today.svg", #{ front: front, today: today });
    /// ```
    #[rhai_fn(get = "objectives", pure)]
    pub fn objectives(baseline: &mut Baseline) -> Array {
        convert::array(baseline.objectives())
    }

    /// Its routes as they are driven, in the plan's order.
    /// ```rhai
    /// assert(evaluate(instance, [[2], [1]]).routes[0].customers == [2]);
    /// ```
    #[rhai_fn(get = "routes", pure)]
    pub fn routes(baseline: &mut Baseline) -> Array {
        convert::array(planned_route::Route::all_of_today(baseline))
    }

    /// Its trucks and stops as a Solution, with their cheapest speeds, departures and breaks, as `evaluate --out` writes it.
    /// Throws if it has a fault that no times can mend.
    /// ```rhai
    /// assert(abs(evaluate(instance, plan).retimed().total_cost - plan.total_cost) < 1e-6);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn retimed(baseline: Baseline) -> Fallible<Solution> {
        Ok(baseline.retimed()?.to_solution()?)
    }

    /// The customers on no route.
    /// ```rhai
    /// assert(evaluate(instance, [[1]]).unserved.len() == instance.size - 1);
    /// ```
    #[rhai_fn(get = "unserved", pure)]
    pub fn unserved(baseline: &mut Baseline) -> Array {
        baseline.unserved.iter().copied().map(convert::int).collect()
    }

    /// What a plan saves against it, as `pick --json` has it: `total_cost` and `co2_kg`, and both again in
    /// `from_routes` and `from_speeds`.
    /// ```rhai
    /// let saved = evaluate(instance, plan).savings(plan);
    /// assert(saved.from_routes.co2_kg == 0 && saved.from_speeds.co2_kg == saved.co2_kg);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn savings(baseline: Baseline, plan: Solution) -> Fallible<Map> {
        plan.require_of(&baseline.instance)?;
        Ok(rhai::serde::to_dynamic(Savings::against(&baseline, &plan))?.cast())
    }
}
