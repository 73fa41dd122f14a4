//! The numbers of a day, in the order that the search wants: the first depot, the customers, any further depots, and
//! a last place where open routes end, which is no distance from anywhere.

use xxhash_rust::xxh3::Xxh3;

use super::node::{MAX_MAGNITUDE, Node};
use crate::error::{Error, Result};

/// A place's numbers as the search reads them, packed closely.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub demand_kg: f64,
    /// When its first window opens and its last closes. The buffer has been taken off, and the lateness that is allowed has been added.
    pub ready_s: f64,
    pub due_s: f64,
    pub service_s: f64,
    pub pickup_kg: f64,
    pub release_s: f64,
    pub setup_s: f64,
}

impl Site {
    pub fn new(node: &Node, buffer_s: f64, most_late_s: f64) -> Self {
        let Node { demand_kg, ready_s, service_s, pickup_kg, release_s, setup_s, .. } = *node;
        let due_s = (node.last_due_s(buffer_s) + most_late_s).min(MAX_MAGNITUDE);
        Self { demand_kg, ready_s, due_s, service_s, pickup_kg, release_s, setup_s }
    }
}

#[derive(Debug)]
pub struct Places {
    pub nodes: Vec<Node>,
    /// The number of customers.
    pub size: usize,
    /// For each node that is a row of the input, that row.
    pub rows: Vec<usize>,
    /// Row by row.
    pub distances_m: Vec<f64>,
    /// As they were read, without the planner's margin.
    pub road_times_s: Option<Vec<f64>>,
    pub fingerprint: u64,
    pub road_times_fingerprint: u64,
}

impl Places {
    /// The matrices are in the order of `rows`.
    pub fn new(
        rows: &[Node],
        mut distances_m: Vec<f64>,
        mut road_times_s: Option<Vec<f64>>,
        further_depots: &[usize],
        has_open_end: bool,
    ) -> Result<Self> {
        prepare(&mut distances_m, rows, "a distance", "m")?;
        road_times_s.iter_mut().try_for_each(|times_s| prepare(times_s, rows, "a road time", "s"))?;
        let order = Self::order(rows.len(), further_depots);
        let size = rows.len() - 1 - further_depots.len();
        let mut nodes: Vec<Node> = order.iter().map(|&row| rows[row].clone()).collect();
        for depot in std::iter::once(0).chain(size + 1..nodes.len()) {
            nodes[depot] = nodes[depot].as_depot();
        }
        if has_open_end {
            nodes.push(Node::new("the end of the route"));
        }
        if has_open_end || !further_depots.is_empty() {
            distances_m = rearranged(&distances_m, rows.len(), &order, nodes.len());
            road_times_s = road_times_s.map(|times_s| rearranged(&times_s, rows.len(), &order, nodes.len()));
        }
        Ok(Self {
            fingerprint: fingerprint(&nodes, &distances_m),
            road_times_fingerprint: road_times_s.as_ref().map_or(0, |times_s| fingerprint(&nodes, times_s)),
            nodes,
            size,
            rows: order,
            distances_m,
            road_times_s,
        })
    }

    /// The row of each node.
    pub fn order(row_count: usize, further_depots: &[usize]) -> Vec<usize> {
        (0..row_count).filter(|row| !further_depots.contains(row)).chain(further_depots.iter().copied()).collect()
    }

    /// The least speed to which a road holds a truck, without the planner's margin.
    pub fn slowest_road_kmh(&self) -> f64 {
        let roads = self.distances_m.iter().zip(self.road_times_s.iter().flatten());
        roads
            .filter(|(metres, _)| **metres > 0.0)
            .map(|(metres, seconds)| 3.6 * metres / seconds)
            .fold(f64::INFINITY, f64::min)
    }

    pub fn has_open_end(&self) -> bool {
        self.nodes.len() > self.rows.len()
    }

    /// The node of each row.
    pub fn nodes_by_row(&self) -> Vec<usize> {
        let mut nodes: Vec<usize> = (0..self.rows.len()).collect();
        nodes.sort_by_key(|&node| self.rows[node]);
        nodes
    }

    /// One of these matrices, back in the order of the input.
    pub fn by_row(&self, matrix: &[f64]) -> Vec<f64> {
        rearranged(matrix, self.nodes.len(), &self.nodes_by_row(), self.rows.len())
    }
}

/// The rows and columns of a square matrix in another order, padded with zeros to `new_side`.
fn rearranged(matrix: &[f64], side: usize, order: &[usize], new_side: usize) -> Vec<f64> {
    let mut result = vec![0.0; new_side * new_side];
    for (row, &from) in result.chunks_exact_mut(new_side).zip(order) {
        row.iter_mut().zip(order).for_each(|(cell, &to)| *cell = matrix[from * side + to]);
    }
    result
}

fn prepare(matrix: &mut [f64], nodes: &[Node], quantity: &str, unit: &str) -> Result<()> {
    let count = nodes.len();
    assert_eq!(matrix.len(), count * count, "readers give a square matrix");
    matrix.iter_mut().step_by(count + 1).for_each(|own| *own = 0.0);
    // A road time of −0 would give a speed limit of minus infinity.
    matrix.iter_mut().for_each(|value| *value += 0.0);
    let Some(at) = matrix.iter().position(|value| !(0.0..=MAX_MAGNITUDE).contains(value)) else { return Ok(()) };
    let (from, to) = (&nodes[at / count].name, &nodes[at % count].name);
    Err(Error::input(format!("from {from} to {to}: {quantity} cannot be {} {unit}", matrix[at]))
        .remedy(format!("give 0 to {MAX_MAGNITUDE} {unit}")))
}

fn fingerprint(nodes: &[Node], matrix: &[f64]) -> u64 {
    let mut hash = Xxh3::new();
    let mut bytes = Vec::new();
    for (node, row) in nodes.iter().zip(matrix.chunks(nodes.len())) {
        bytes.clear();
        for value in [node.demand_kg, node.ready_s, node.due_s, node.service_s].iter().chain(row) {
            bytes.extend_from_slice(&(value + 0.0).to_le_bytes());
        }
        // A node that has none of these keeps the fingerprint that earlier versions of the front file hold.
        if node.has_round_rules() {
            let further = [node.pickup_kg, node.release_s, node.setup_s, node.priority];
            for value in further.iter().chain(node.further_windows_s.as_flattened()) {
                bytes.extend_from_slice(&(value + 0.0).to_le_bytes());
            }
        }
        hash.update(&bytes);
    }
    hash.digest()
}

/// Road times with the planner's margin.
#[derive(Clone, Copy)]
pub struct RoadTimes<'a> {
    pub(super) stated_s: &'a [f64],
    pub(super) factor: f64,
    pub(super) place_count: usize,
}

impl RoadTimes<'_> {
    pub fn seconds(&self, from: usize, to: usize) -> f64 {
        self.factor * self.stated_s[from * self.place_count + to]
    }
}
