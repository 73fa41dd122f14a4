//! Tables that every search of one instance shares.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::reach::Reach;
use crate::error::Result;
use crate::model::{Instance, Plan, Sequence, Solution};
use crate::speed::unvisited;

/// The length of each customer's list of nearest neighbours.
const NEAREST_COUNT: usize = 100;

/// Distances and neighbours, laid out for scanning.
pub struct RoadMap {
    pub instance: Instance,
    /// Row `c` holds, for each node, the metres to `c` and from `c`: one cache line serves both.
    both_ways_m: Vec<[f32; 2]>,
    /// The road times in the layout of the distances. It is empty on a day without them.
    both_ways_s: Vec<[f32; 2]>,
    nearest: Vec<Vec<u16>>,
    reach: Reach,
    /// Under `unserved: list`, a plan whose customers every later one serves.
    served: OnceLock<Plan>,
}

impl RoadMap {
    /// Fails, naming the customer, if the instance is plainly infeasible.
    pub fn new(instance: &Instance) -> Result<Self> {
        let reach = Reach::survey(instance, instance.customers());
        let may_go_on = instance.fleet().lists_unserved && reach.obstacles.len() < instance.size();
        if let Some(refusal) = reach.refusal(instance).filter(|_| !may_go_on) {
            return Err(refusal);
        }
        let count = instance.places().len();
        let both_ways_m = both_ways(count, |from, to| instance.distance_m(from, to));
        let both_ways_s = instance.road_times().map(|times| both_ways(count, |from, to| times.seconds(from, to)));
        let rows = both_ways_m.par_chunks(count).enumerate();
        let nearest = rows.map(|(node, row)| nearest_first(node, &row[..=instance.size()])).collect();
        let both_ways_s = both_ways_s.unwrap_or_default();
        Ok(Self { instance: instance.clone(), both_ways_m, both_ways_s, nearest, reach, served: OnceLock::new() })
    }

    /// For each node, the metres from it to `node` and from `node` to it.
    pub fn both_ways_m(&self, node: usize) -> &[[f32; 2]] {
        let count = self.nearest.len();
        &self.both_ways_m[node * count..][..count]
    }

    /// For each node, the road time from it to `node` and from `node` to it. The instance must have road times.
    pub fn both_ways_s(&self, node: usize) -> &[[f32; 2]] {
        let count = self.nearest.len();
        &self.both_ways_s[node * count..][..count]
    }

    /// The customer itself, then the customers closest to it.
    pub fn nearest(&self, customer: usize) -> impl Iterator<Item = usize> {
        self.nearest[customer].iter().copied().map(usize::from)
    }

    /// A route to try for a customer that cannot be served alone.
    pub fn reaching_route(&self, customer: usize) -> Option<&Sequence> {
        self.reach.reaching_routes[customer].as_ref()
    }

    /// The customers that no plan can serve, in order.
    pub fn impossible(&self) -> Vec<usize> {
        self.reach.obstacles.iter().map(|obstacle| obstacle.customer).collect()
    }

    /// The plan that has settled whom to serve, once there is one.
    pub fn served(&self) -> Option<&Plan> {
        self.served.get()
    }

    /// Under `unserved: list`, settles whom to serve by solutions that a search starts from. They must agree.
    pub fn keep_to_orders_of(&self, start: &[Solution]) -> Result<()> {
        let Some(first) = start.first().filter(|_| self.instance.fleet().lists_unserved) else { return Ok(()) };
        let unserved = unvisited(&self.instance, self.keep_to(first.plan()))?;
        start.iter().try_for_each(|solution| solution.require_leaves_out(&unserved))
    }

    /// Settles whom to serve by `plan`, unless that is settled. Returns the plan that did.
    pub fn keep_to(&self, plan: Plan) -> &Plan {
        self.served.get_or_init(|| plan)
    }
}

fn both_ways(count: usize, between: impl Fn(usize, usize) -> f64 + Sync) -> Vec<[f32; 2]> {
    const TILE: usize = 16;
    let mut table = vec![[0.0; 2]; count * count];
    // This fills a tile of rows at a time, so that reading the matrix by columns uses whole cache lines.
    table.par_chunks_mut(TILE * count).enumerate().for_each(|(tile, rows)| {
        for other in 0..count {
            for (row, node) in rows.chunks_exact_mut(count).zip(tile * TILE..) {
                row[other] = [between(other, node) as f32, between(node, other) as f32];
            }
        }
    });
    table
}

fn nearest_first(node: usize, row: &[[f32; 2]]) -> Vec<u16> {
    // The bits of a float that is not negative sort as the float does.
    let rank =
        |other: usize| if other == node { 0 } else { u64::from((row[other][0] + row[other][1]).abs().to_bits()) + 1 };
    // Each entry has the rank in its high bits and the customer in its low 16, so one sort of integers orders both.
    let mut ranked: Vec<u64> = (1..row.len()).map(|other| rank(other) << 16 | other as u64).collect();
    if ranked.len() > NEAREST_COUNT {
        ranked.select_nth_unstable(NEAREST_COUNT);
        ranked.truncate(NEAREST_COUNT);
    }
    ranked.sort_unstable();
    ranked.iter().map(|&entry| entry as u16).collect()
}
