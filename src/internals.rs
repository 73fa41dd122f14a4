//! What the benchmarks reach into. It exists only under the `internals` feature, and none of it is promised.

use crate::model::Instance;
pub use crate::model::{Plan, TruckType, Windows, generate};
pub use crate::pareto::{Archive, Dominance};
pub use crate::random::Random;
pub use crate::search::neighborhoods::{IndexedRoute, Roads, Splice};
pub use crate::search::{Budget, Neighborhood, RoadMap, first_plan};
pub use crate::speed::{Evaluator, Weighting};

pub fn truck_of(instance: &Instance) -> &TruckType {
    instance.truck(0)
}
