//! The front as it is known so far, under the goals that are rules for the search.

use std::sync::Arc;

use super::goal::Goal;
use super::measure::Measure;
use crate::error::{Error, Result};
use crate::methods::envelope::{Explorer, Spot, default_iterations};
use crate::model::{Instance, Settings, Solution, clock_to_second};
use crate::random::Random;
use crate::search::{Budget, Effort, RoadMap, mend_plan};
use crate::speed::time_plan;

const OUTLINE_POINTS: usize = 1000;
/// The share of the default effort that a first view of the whole front gets.
const FIRST_EFFORT: f64 = 0.5;

pub struct View {
    /// The user's day. The explorer's may have further rules.
    pub instance: Instance,
    explorer: Explorer,
    pub outline: Vec<Spot>,
    seed: u64,
}

impl View {
    /// Searches the whole front, unless `start` gives it.
    pub fn new(map: Arc<RoadMap>, start: &[Solution], seed: u64, budget: &Budget) -> Result<Self> {
        map.keep_to_orders_of(start)?;
        let (instance, explorer) = (map.instance.clone(), Explorer::new(map, start, Random::new(seed), budget)?);
        let mut view = Self { instance, outline: explorer.outline(OUTLINE_POINTS), explorer, seed };
        if start.is_empty() {
            view.search((0.0, 1.0), FIRST_EFFORT, budget)?;
        }
        Ok(view)
    }

    /// The front of the plans that also keep a goal on trucks or on the time to be back by. They serve as many orders.
    pub fn under(&self, goal: Goal, budget: &Budget) -> Result<Self> {
        let not_met = |error: Error| error.about(format!("no plan was found with {goal}")).remedy("give a looser goal");
        let stricter = with_rule(self.explorer.instance(), goal).map_err(not_met)?;
        let map = Arc::new(RoadMap::new(&stricter).map_err(not_met)?);
        let known = self.explorer.sample(OUTLINE_POINTS / 10, &[])?;
        // These only start the search, which gives them new speeds anyway.
        let mut start: Vec<Solution> =
            known.iter().filter_map(|plan| Some(plan.on(&stricter).ok()?.solution)).collect();
        if start.is_empty() {
            let fastest = &known[known.len() - 1];
            let mended = mend_plan(&map, &fastest.plan(), 0.0, &mut Random::new(self.seed), budget).map_err(not_met)?;
            start.push(time_plan(&stricter, &mended, 0.0));
            if start[0].unserved().len() > fastest.unserved().len() {
                return Err(not_met(Error::infeasible("more orders would be left out")));
            }
        }
        let mut view = Self::new(map, &start, self.seed, budget)?;
        view.search((0.0, 1.0), FIRST_EFFORT, budget)?;
        Ok(Self { instance: self.instance.clone(), ..view })
    }

    /// Spends `share` of the default effort between two weights.
    pub fn search(&mut self, weights: (f64, f64), share: f64, budget: &Budget) -> Result<()> {
        self.explorer.search(weights, Effort::Iterations(default_iterations(&self.instance)).times(share), budget)?;
        self.outline = self.explorer.outline(OUTLINE_POINTS);
        Ok(())
    }

    pub fn solution_at(&self, spot: &Spot) -> Solution {
        self.on_own_day(self.explorer.solution_at(spot))
    }

    pub fn sample(&self, points: usize) -> Result<Vec<Solution>> {
        Ok(self.explorer.sample(points, &[])?.into_iter().map(|plan| self.on_own_day(plan)).collect())
    }

    /// The rules change no price, so the routes stand as they are.
    fn on_own_day(&self, plan: Solution) -> Solution {
        Solution::from_routes(&self.instance, plan.routes().to_vec(), plan.weight())
    }
}

/// The same day with fewer trucks, or with depots and hours that end earlier.
fn with_rule(instance: &Instance, goal: Goal) -> Result<Instance> {
    if goal.measure == Measure::Trucks {
        let vehicles = instance.fleet().vehicles.unwrap_or(instance.size()).min(goal.limit as usize);
        return instance.with_settings(&Settings { vehicles: Some(vehicles), ..Settings::default() });
    }
    let mut parts = instance.to_parts();
    let shared_hours_s = parts.settings.vehicle.hours_s()?;
    let by_the_goal = |hours_s: [f64; 2]| hours_s.map(|at_s| clock_to_second(at_s.min(goal.limit.floor())));
    parts.settings.vehicle.hours = shared_hours_s.map(by_the_goal);
    for (own, truck) in parts.settings.fleet.iter_mut().flatten().zip(&instance.fleet().types) {
        own.hours = truck.hours_s.map(by_the_goal);
    }
    for depot in (0..instance.nodes().len()).filter(|node| !instance.customers().contains(node)) {
        let depot = &mut parts.nodes[instance.row_of(depot)];
        // One that opens later than that gets no time at all.
        (depot.ready_s, depot.due_s) = (depot.ready_s.min(goal.limit), depot.due_s.min(goal.limit));
    }
    Instance::new(parts)
}
