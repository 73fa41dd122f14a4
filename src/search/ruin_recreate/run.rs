//! One run of simulated annealing, and its cooling schedule.

use std::time::Instant;

use super::walk::{BATCH, Keep, Walk};
use crate::model::{AnyDay, FleetDay, Instance, Kernel, Paper, Plan};
use crate::random::Random;
use crate::search::{Budget, Effort, Region, RoadMap, RoutePool};

/// Temperatures that fall geometrically, as shares of the mean cost of routing a customer.
#[derive(Clone, Copy, Debug)]
pub struct Cooling {
    pub hottest: f64,
    pub coldest: f64,
}

impl Cooling {
    /// The schedule that begins at a share `heat` of this one's first temperature.
    pub fn with_heat(self, heat: f64) -> Self {
        Self { hottest: self.hottest * heat, ..self }
    }

    /// The temperature when a share `progress` of the run is done.
    pub fn at(self, progress: f64) -> f64 {
        // The platform's own `powf` may round differently, and a seed must give one result everywhere.
        self.hottest * libm::pow((self.coldest / self.hottest).min(1.0), progress)
    }
}

/// One run at one weight, on one thread.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub weight: f64,
    pub effort: Effort,
    pub cooling: Cooling,
    pub keep: Keep,
}

impl Run {
    /// A feasible plan for the customers of `region`, and the routes that were kept along the way.
    pub fn on(&self, map: &RoadMap, region: &Region, random: Random, budget: &Budget) -> (Plan, RoutePool) {
        match map.instance.features() {
            features if Paper::suits(features) => self.cool::<Paper>(map, region, random, budget),
            features if FleetDay::suits(features) => self.cool::<FleetDay>(map, region, random, budget),
            _ => self.cool::<AnyDay>(map, region, random, budget),
        }
    }

    /// The main loop: batches of steps at a falling temperature, until the effort is spent.
    fn cool<K: Kernel>(&self, map: &RoadMap, region: &Region, random: Random, budget: &Budget) -> (Plan, RoutePool) {
        let started = Instant::now();
        let mut walk = Walk::<K>::new(map, self.weight, region, self.keep, random);
        if self.keep != Keep::Last {
            walk.perhaps_kick();
        }
        let mut iterations = 0;
        loop {
            let progress = budget.progress(self.effort, iterations, started);
            if progress >= 1.0 || must_stop(&map.instance, budget) {
                return walk.finish();
            }
            walk.batch(self.cooling.at(progress));
            iterations += BATCH;
        }
    }
}

/// Whether the time is up, or a user's rule has failed.
pub fn must_stop(instance: &Instance, budget: &Budget) -> bool {
    budget.is_spent() || instance.require_sound_rules().is_err()
}
