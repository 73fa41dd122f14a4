//! The removed customers in the order of their insertion, and what those that still wait are likely to cost.

use super::draft::Draft;
use crate::model::float::smaller;
use crate::model::{DEPOT, Feature, Kernel};
use crate::random::Random;

/// Under `takes_easiest_first`, the chance that the order of insertion is reversed.
const EASIEST_FIRST_CHANCE: f64 = 0.7;
/// And this is the chance that the orders' own priorities then come before that order.
const BY_PRIORITY_CHANCE: f64 = 0.6;
/// A customer's low cost moves by these shares of the way to a cost that is below it, and to one that is above.
const FALLING_RATE: f64 = 0.2;
const RISING_RATE: f64 = 0.02;
/// The waiting customers are expected to cost this share of their low costs at least.
const LIKELY_SHARE: f64 = 0.8;

/// Which of the removed customers are inserted first.
#[derive(Clone, Copy)]
enum InsertionOrder {
    /// Those that cost most on a truck of their own.
    CostliestAlone,
    Random,
    Heaviest,
    /// Those farthest from the depot.
    Farthest,
    NarrowestWindow,
}

impl InsertionOrder {
    /// Draws the orders in the proportions 5 : 1 : 2 : 3 : 1.
    fn draw(random: &mut Random) -> Self {
        match random.below(12) {
            0..5 => Self::CostliestAlone,
            5 => Self::Random,
            6..8 => Self::Heaviest,
            8..11 => Self::Farthest,
            _ => Self::NarrowestWindow,
        }
    }
}

pub struct Queue {
    /// A search that cannot place everyone sets this, to place as many as it can.
    pub takes_easiest_first: bool,
    /// Each customer has its priority, and the next to be inserted is the last.
    waiting: Vec<(f32, usize)>,
    /// For each customer, the least cost of a truck of its own.
    alone_costs: Vec<f64>,
    /// For each customer, a cost that few of its latest insertions were below.
    low_costs: Vec<f64>,
    waiting_low_cost: f64,
}

impl Queue {
    pub fn new(alone_costs: Vec<f64>) -> Self {
        let low_costs = vec![0.0; alone_costs.len()];
        Self { takes_easiest_first: false, waiting: Vec::new(), alone_costs, low_costs, waiting_low_cost: 0.0 }
    }

    /// Takes the unplaced customers from the draft, in an order drawn from [`InsertionOrder`].
    pub fn fill<K: Kernel>(&mut self, draft: &mut Draft<K>, random: &mut Random) {
        let (nodes, from_depot_m) = (draft.instance.places(), draft.instance.distances_from_m(DEPOT));
        let order = InsertionOrder::draw(random);
        let is_reversed = self.takes_easiest_first && random.chance(EASIEST_FIRST_CHANCE);
        let sign = if is_reversed { -1.0 } else { 1.0 };
        self.waiting.clear();
        self.waiting_low_cost = 0.0;
        for customer in draft.unplaced.drain(..) {
            let priority = match order {
                InsertionOrder::CostliestAlone => self.alone_costs[customer],
                InsertionOrder::Random => random.unit(),
                InsertionOrder::Heaviest if K::takes(Feature::Pickups) => {
                    nodes[customer].demand_kg.max(nodes[customer].pickup_kg)
                }
                InsertionOrder::Heaviest => nodes[customer].demand_kg,
                InsertionOrder::Farthest => from_depot_m[customer],
                InsertionOrder::NarrowestWindow => nodes[customer].ready_s - nodes[customer].due_s,
            };
            self.waiting.push((sign * priority as f32, customer));
            self.waiting_low_cost += self.low_costs[customer];
        }
        self.waiting.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        if self.takes_easiest_first && draft.has(Feature::Priorities) && random.chance(BY_PRIORITY_CHANCE) {
            let priority = |&(_, customer): &(f32, usize)| draft.instance.nodes()[customer].priority;
            self.waiting.sort_by(|a, b| priority(a).total_cmp(&priority(b)));
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let (_, customer) = self.waiting.pop()?;
        self.waiting_low_cost -= self.low_costs[customer];
        Some(customer)
    }

    /// A cost that the waiting customers are unlikely to stay below. It lets a hopeless step end early.
    pub fn likely_cost(&self) -> f64 {
        LIKELY_SHARE * self.waiting_low_cost
    }

    /// Takes note of what a customer's insertion has cost.
    pub fn note_cost(&mut self, customer: usize, cost: f64) {
        let above = cost - self.low_costs[customer];
        self.low_costs[customer] += smaller(FALLING_RATE * above, RISING_RATE * above);
    }
}
