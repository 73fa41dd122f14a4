//! What the benchmarks reach into. It exists only under the `internals` feature, and none of it is promised.

pub use crate::model::{Paper, Plan, Windows, generate};
pub use crate::pareto::{Archive, Dominance};
pub use crate::random::Random;
pub use crate::search::neighborhoods::{ScanPlan, Splice};
pub use crate::search::{Budget, Neighborhood, RoadMap, first_plan};
pub use crate::speed::{Evaluator, Weighting};

use crate::model::{Instance, TruckType};

pub fn truck_of(instance: &Instance) -> &TruckType {
    instance.truck(0)
}
