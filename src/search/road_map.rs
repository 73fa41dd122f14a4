//! Tables that every search of one instance shares.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::reach::Reach;
use crate::error::Result;
use crate::model::{Feature, Instance, Plan, Sequence, Solution, Visit};
use crate::speed::unvisited;

/// The length of each customer's list of nearest neighbours.
const NEAREST_COUNT: usize = 100;

/// A row of a table, and what follows it. Any `u16` is an index into this, so reading it needs no check.
pub type Row = [[f32; 2]; ROW_LENGTH];
const ROW_LENGTH: usize = 1 << u16::BITS;

/// What a call at a place asks of any truck. The window is that on a clock which leaves out the break.
#[derive(Clone, Copy)]
#[repr(C, align(16))] // So that one vector instruction reads it.
pub struct Call {
    ready_s: f32,
    due_s: f32,
    service_s: f32,
    demand_kg: f32,
}

impl Call {
    /// A depot's hours belong to the truck type.
    pub const AT_DEPOT: Self =
        Self { ready_s: f32::NEG_INFINITY, due_s: f32::INFINITY, service_s: 0.0, demand_kg: 0.0 };

    fn at(instance: &Instance, place: usize) -> Self {
        if !instance.customers().contains(&place) {
            return Self::AT_DEPOT;
        }
        let (graph, visit) = (instance.graph(0), Visit::Customer(place));
        let ([ready_s, due_s], stop) = (graph.window_without_break(visit).map(|at_s| at_s as f32), graph.stop(visit));
        Self { ready_s, due_s, service_s: stop.service_s as f32, demand_kg: stop.demand_kg as f32 }
    }

    /// A call with this window and service time, which delivers nothing.
    pub fn within([ready_s, due_s]: [f64; 2], service_s: f64) -> Self {
        Self { ready_s: ready_s as f32, due_s: due_s as f32, service_s: service_s as f32, demand_kg: 0.0 }
    }

    pub fn to_array(self) -> [f32; 4] {
        [self.ready_s, self.due_s, self.service_s, self.demand_kg]
    }
}

/// Distances and neighbours, laid out for scanning.
pub struct RoadMap {
    pub instance: Instance,
    /// Row `c` holds, for each node, the metres to `c` and from `c`: one cache line serves both.
    both_ways_m: Vec<[f32; 2]>,
    /// The road times in the layout of the distances. It is empty on a day without them.
    both_ways_s: Vec<[f32; 2]>,
    calls: Vec<Call>,
    /// When each order is released, on the clock of the calls.
    releases_s: Vec<f64>,
    /// Each customer's windows on the clock of the calls. It is empty unless some customer has several.
    windows_s: Vec<Vec<[f64; 2]>>,
    /// The time after which each place is reached late, on the clock of the calls.
    soft_dues_s: Vec<f32>,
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
        let rows = both_ways_m[..count * count].par_chunks(count).enumerate();
        let nearest = rows.map(|(node, row)| nearest_first(node, &row[..=instance.size()])).collect();
        let both_ways_s = both_ways_s.unwrap_or_default();
        let calls = (0..count).map(|place| Call::at(instance, place)).collect();
        let (graph, listed) =
            (instance.graph(0), if instance.has(Feature::SeveralWindows) { instance.size() + 1 } else { 0 });
        let windows_of =
            |customer| instance.windows_s(customer).map(|window_s| graph.without_break(window_s)).collect();
        let releases_s = (0..count).map(|place| graph.window_without_break(Visit::Release(place))[0]).collect();
        let windows_s = (0..listed).map(windows_of).collect();
        let soft_due_s = |place: usize| match instance.customers().contains(&place) {
            true => graph.without_break([0.0, instance.soft_due_s(place)])[1] as f32,
            false => f32::INFINITY,
        };
        Ok(Self {
            instance: instance.clone(),
            soft_dues_s: (0..count).map(soft_due_s).collect(),
            both_ways_m,
            both_ways_s,
            calls,
            releases_s,
            windows_s,
            nearest,
            reach,
            served: OnceLock::new(),
        })
    }

    /// For each node, the metres from it to `node` and from `node` to it.
    pub fn both_ways_m(&self, node: usize) -> &Row {
        self.row_of(&self.both_ways_m, node)
    }

    /// For each node, the road time from it to `node` and from `node` to it. It means nothing on a day without them.
    pub fn both_ways_s(&self, node: usize) -> &Row {
        self.row_of(if self.both_ways_s.is_empty() { &self.both_ways_m } else { &self.both_ways_s }, node)
    }

    fn row_of<'a>(&self, table: &'a [[f32; 2]], node: usize) -> &'a Row {
        table[node * self.nearest.len()..].first_chunk().expect("a table is padded")
    }

    pub fn metres(&self, from: usize, to: usize) -> f32 {
        self.both_ways_m[from * self.nearest.len() + to][1]
    }

    /// The day must have road times.
    pub fn road_s(&self, from: usize, to: usize) -> f32 {
        self.both_ways_s[from * self.nearest.len() + to][1]
    }

    pub fn call_at(&self, place: usize) -> Call {
        self.calls[place]
    }

    pub fn soft_due_s(&self, place: usize) -> f32 {
        self.soft_dues_s[place]
    }

    pub fn release_s(&self, customer: usize) -> f64 {
        self.releases_s[customer]
    }

    /// A customer's windows on the clock of the calls. There are none unless some customer of the day has several.
    pub fn windows_s(&self, customer: usize) -> &[[f64; 2]] {
        self.windows_s.get(customer).map_or(&[], Vec::as_slice)
    }

    /// The customer itself, then the customers closest to it.
    pub fn nearest(&self, customer: usize) -> impl Iterator<Item = usize> + Clone {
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
    // The padding is never touched, and so takes no memory.
    let mut table = vec![[0.0; 2]; count * count + ROW_LENGTH];
    // This fills a tile of rows at a time, so that reading the matrix by columns uses whole cache lines.
    table[..count * count].par_chunks_mut(TILE * count).enumerate().for_each(|(tile, rows)| {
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
