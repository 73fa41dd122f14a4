//! Moves, single-weight solvers, the route pool and budgets. Nothing here prints or reads a file.

#![warn(clippy::disallowed_methods)]

mod budget;
mod effort;
mod exhaustive;
mod ils;
mod leftovers;
pub mod neighborhoods;
mod partition;
mod pool;
mod quickest_paths;
mod reach;
mod region;
mod road_map;
mod ruin_recreate;
mod search_route;
mod solver;
mod threads;

pub use budget::{Budget, StopReason};
pub use effort::Effort;
pub use ils::IlsSoa;
pub use leftovers::{unserved_with_reasons, with_reasons};
pub use neighborhoods::Neighborhood;
pub use pool::RoutePool;
pub use quickest_paths::{QuickestPaths, shortest_paths};
pub use reach::with_advice_to_list;
pub use region::Region;
pub use road_map::RoadMap;
pub use ruin_recreate::{
    Annealer, Annealing, Place, Removal, Repair, RuinRecreate, Wish, Workbench, first_plan, is_small_mixed_fleet,
    mend_plan,
};

pub use solver::{Fork, Request, Solver, solve_all};
pub use threads::{on_all_threads, thread_count};
