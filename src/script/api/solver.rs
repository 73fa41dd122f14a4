//! The `Soa` and `Solver` types.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;
use std::sync::Arc;

use rhai::plugin::*;
use rhai::{Array, Map};

use crate::model::{Instance, Solution};
use crate::random::Random;
use crate::script::host::Host;
use crate::script::{Fallible, convert};
use crate::search::{Budget, Fork, IlsSoa, Request, RoadMap, RuinRecreate};
use crate::speed::require_weight;

#[derive(Clone, Copy)]
pub struct Soa {
    pub weight: f64,
}

/// A handle, because a solver keeps its random stream and its pool from one solve to the next.
#[derive(Clone)]
pub struct SolverHandle {
    name: &'static str,
    map: Arc<RoadMap>,
    solver: Rc<RefCell<dyn Fork>>,
}

impl SolverHandle {
    fn new<S: Fork + 'static>(
        host: &Host,
        name: &'static str,
        instance: Instance,
        make: fn(Arc<RoadMap>, Random) -> S,
    ) -> Fallible<Self> {
        let map = host.road_map(&instance)?;
        let solver = make(map.clone(), Random::new(host.next_seed(name)));
        Ok(Self { name, map, solver: Rc::new(RefCell::new(solver)) })
    }

    fn borrow(&self) -> Fallible<RefMut<'_, dyn Fork + 'static>> {
        self.solver.try_borrow_mut().map_err(|_| "a solver cannot be used from inside its own instance's rule".into())
    }

    /// What the options of a solve ask for, at no weight yet, and its budget.
    fn request(&self, host: &Host, options: Map) -> Fallible<(Request, Budget)> {
        let options = convert::Options::new(options, &["start", "iterations", "time_limit"])?;
        let (start, iterations) =
            (options.get("start", convert::solution)?, options.count("iterations", 0..=usize::MAX)?);
        start.iter().try_for_each(|start| start.require_of(&self.map.instance))?;
        self.map.keep_to_orders_of(start.as_slice())?;
        Ok((
            Request { weight: 0.0, start, iterations },
            host.budget().within_s(options.get("time_limit", convert::number)?),
        ))
    }

    pub fn describe(&self) -> String {
        format!("{} on {}", self.name, self.map.instance.name())
    }
}

#[export_module]
pub mod soa_functions {
    /// The speed optimiser for a weight on fuel: 1 is least fuel, 0 is least time, 0.5 is least total cost. Under
    /// `objectives: co2_and_cost` the weight is on CO2, and 0 is least total cost.
    /// ```rhai
    /// assert(soa(1).weight == 1);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn soa(weight: Dynamic) -> Fallible<Soa> {
        Ok(Soa { weight: require_weight(convert::number(&weight, "the weight")?)? })
    }

    /// Its weight on the first objective.
    /// ```rhai
    /// assert(soa(0.25).weight == 0.25);
    /// ```
    #[rhai_fn(get = "weight", pure)]
    pub fn weight(soa: &mut Soa) -> f64 {
        soa.weight
    }

    /// The same routes at their exact best speeds for this weight.
    /// ```rhai
    /// assert(soa(1).optimize(plan).fuel_cost < plan.fuel_cost);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn optimize(soa: Soa, plan: Solution) -> Fallible<Solution> {
        Ok(plan.at_weight(soa.weight)?)
    }
}

#[export_module]
pub mod functions {
    /// The paper's single-weight solver, ILS-SOA. It refuses several truck types, electric trucks and a break.
    /// ```rhai
    /// assert(ils_soa(instance).solve(0.5).total_cost < 1.01 * plan.total_cost);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn ils_soa(context: NativeCallContext, instance: Instance) -> Fallible<SolverHandle> {
        SolverHandle::new(&Host::of(&context), "ils_soa", instance, IlsSoa::new)
    }

    /// The strongest single-weight solver. It keeps a pool of routes from one solve to the next.
    /// ```rhai
    /// assert(ruin_recreate(instance).solve(1).fuel_cost < plan.fuel_cost);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn ruin_recreate(context: NativeCallContext, instance: Instance) -> Fallible<SolverHandle> {
        SolverHandle::new(&Host::of(&context), "ruin_recreate", instance, RuinRecreate::new)
    }

    #[rhai_fn(return_raw)]
    pub fn solve(context: NativeCallContext, solver: SolverHandle, weight: Dynamic) -> Fallible<Solution> {
        solve_with(context, solver, weight, Map::new())
    }

    /// The best solution found for `weight × objectives[0] + (1 − weight) × objectives[1]`. Options: `start`, a solution
    /// that the result is never worse than; `iterations`, in place of the solver's own effort; `time_limit`, the
    /// most seconds to take. Under `unserved: list`, the first solve on an instance, or its `start`, settles which orders
    /// the later ones serve.
    /// ```rhai
    /// let fast = ruin_recreate(instance).solve(0, #{ start: plan, iterations: 1000 });
    /// assert(fast.driver_cost < plan.driver_cost);
    /// ```
    #[rhai_fn(name = "solve", return_raw)]
    pub fn solve_with(
        context: NativeCallContext,
        solver: SolverHandle,
        weight: Dynamic,
        options: Map,
    ) -> Fallible<Solution> {
        let (request, budget) = solver.request(&Host::of(&context), options)?;
        Ok(solver.borrow()?.solve(&Request { weight: convert::number(&weight, "the weight")?, ..request }, &budget)?)
    }

    #[rhai_fn(return_raw)]
    pub fn solve_all(context: NativeCallContext, solver: SolverHandle, weights: Dynamic) -> Fallible<Array> {
        solve_all_with(context, solver, weights, Map::new())
    }

    /// A solution for each weight, solved on all threads. With no time limit they are the same on any number. The
    /// options are those of `solve`, and `time_limit` is for all weights together. The solves do not learn from each
    /// other.
    /// ```rhai
    /// let ends = ruin_recreate(instance).solve_all([1, 0], #{ iterations: 2000 });
    /// assert(ends[0].fuel_cost < ends[1].fuel_cost);
    /// ```
    #[rhai_fn(name = "solve_all", return_raw)]
    pub fn solve_all_with(
        context: NativeCallContext,
        solver: SolverHandle,
        weights: Dynamic,
        options: Map,
    ) -> Fallible<Array> {
        let (request, budget) = solver.request(&Host::of(&context), options)?;
        let at = |weight: f64| Ok(Request { weight: require_weight(weight)?, ..request.clone() });
        let requests = convert::numbers(&weights, "the weights")?.into_iter().map(at).collect::<Fallible<Vec<_>>>()?;
        Ok(convert::array(crate::search::solve_all(&mut *solver.borrow()?, &solver.map.instance, &requests, &budget)?))
    }

    #[rhai_fn(return_raw)]
    pub fn dichotomic(context: NativeCallContext, solver: SolverHandle) -> Fallible<Array> {
        dichotomic_with(context, solver, Map::new())
    }

    /// The paper's phase 1: solves at both ends, then between neighbouring solutions for as long as that finds a point
    /// inside their triangle. Returns the solutions, from least fuel (or CO2) to most. Options: `triangle_margin`, how
    /// far below a segment a point must lie to be inside, as a share of the cost (default 0.0001); `max_solves`, a cap
    /// on the solves that counts the two ends.
    /// ```rhai
    /// assert(dichotomic(ruin_recreate(instance)).len() >= 3);
    /// assert(dichotomic(ils_soa(instance), #{ max_solves: 2 }).len() == 2);
    /// ```
    #[rhai_fn(name = "dichotomic", return_raw)]
    pub fn dichotomic_with(context: NativeCallContext, solver: SolverHandle, options: Map) -> Fallible<Array> {
        let rule = convert::Options::new(options, &["triangle_margin", "max_solves"])?.stopping_rule()?;
        let host = Host::of(&context);
        let mut solver = solver.borrow()?;
        let phase_1 = |budget: &_| crate::methods::dichotomic::dichotomic(&mut *solver, rule, budget);
        host.search(&host.budget(), phase_1).map(|supported| convert::array(supported.solutions))
    }
}
