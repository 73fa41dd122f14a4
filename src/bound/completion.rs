//! How little the head of a route can cost, so that hopeless tails are dropped.
//!
//! The heads are q-routes without two-cycles (Christofides, Mingozzi and Toth 1981): loads are rounded down to whole
//! units, windows count only from one stop to the next, and only the stop before is remembered.

use super::duals::Duals;
use super::network::{HOME, Network};
use crate::search::Budget;

const UNITS_A_TRUCK: f64 = 100.0;

/// The two cheapest heads that differ in their last stop.
#[derive(Clone, Copy)]
struct Heads {
    cheapest: f64,
    last_stop: usize,
    runner_up: f64,
}

pub struct Completion {
    stop_count: usize,
    capacity_kg: f64,
    unit_kg: f64,
    /// Each customer's demand in units. It is at least one, or a head could go round for ever.
    units: Vec<usize>,
    /// The number of customers rounded up to that one unit. A truck gets as many units more.
    spare_units: usize,
    /// Each leg's least reduced cost, and what a kilogram adds to it. There is a row for each place of arrival.
    step_costs: Vec<f64>,
    costs_per_kg: Vec<f64>,
    /// The cheapest heads, indexed by the room that a tail leaves and then by its first stop.
    heads: Vec<Heads>,
}

impl Completion {
    /// `start_cost` is what using the truck adds. There is none if the budget runs out.
    pub fn new(network: &Network, duals: &Duals, start_cost: f64, budget: &Budget) -> Option<Self> {
        let stop_count = network.instance.size() + 1;
        // The capacity is raised a little, so that rounding never takes a unit away.
        let capacity_kg = network.truck.max_load_kg().min(network.instance.total_demand_kg()) * (1.0 + 1e-9);
        let unit_kg = (capacity_kg / UNITS_A_TRUCK).max(f64::MIN_POSITIVE);
        let whole_units = |stop: usize| (network.demand_kg(stop) / unit_kg) as usize;
        let mut completion = Self {
            stop_count,
            capacity_kg,
            unit_kg,
            units: (0..stop_count).map(|stop| whole_units(stop).max(1)).collect(),
            spare_units: network.customers().iter().filter(|&&customer| whole_units(customer) == 0).count(),
            step_costs: vec![f64::INFINITY; stop_count * stop_count],
            costs_per_kg: vec![0.0; stop_count * stop_count],
            heads: Vec::new(),
        };
        for &to in network.customers() {
            for &from in network.customers().iter().chain(&[HOME]).filter(|&&from| from != to) {
                let extra = if from == HOME { start_cost } else { 0.0 } - duals.on_leg(from, to);
                completion.step_costs[to * stop_count + from] = network.least_step_cost(from, to) + extra;
                completion.costs_per_kg[to * stop_count + from] =
                    network.rates.cost_per_kg_m * network.arc(from, to).metres;
            }
        }
        let mut costs = vec![0.0; stop_count];
        for room in 0..=completion.room_left(0.0) + completion.spare_units {
            if budget.is_spent() {
                return None;
            }
            let before = completion.heads_before(room);
            for to in 0..stop_count {
                completion.price_steps(&before, to, room, &mut costs);
                completion.heads.push(two_cheapest(&costs));
            }
        }
        Some(completion)
    }

    /// A tail that goes round in circles can outweigh all orders together.
    pub fn has_room_for(&self, load_kg: f64) -> bool {
        load_kg <= self.capacity_kg
    }

    /// The whole units that fit beside `load_kg`.
    pub fn room_left(&self, load_kg: f64) -> usize {
        ((self.capacity_kg - load_kg) / self.unit_kg) as usize
    }

    /// A lower bound on the reduced cost of any head for a tail from `stop`.
    pub fn least_head(&self, stop: usize, room_left: usize) -> f64 {
        self.heads[(room_left + self.spare_units) * self.stop_count + stop].cheapest
    }

    /// The heads for the tails that leave this much room.
    pub fn level(&self, room_left: usize) -> Level<'_> {
        let room = room_left + self.spare_units;
        Level { completion: self, room, before: self.heads_before(room) }
    }

    /// For each stop, the heads up to it if it is served out of `room`.
    fn heads_before(&self, room: usize) -> HeadsBefore {
        let constant = |cost: f64| Heads { cheapest: cost, last_stop: HOME, runner_up: cost };
        let heads_to = |stop: usize| match room.checked_sub(self.units[stop]) {
            _ if stop == HOME => constant(0.0),
            Some(rest) => self.heads[rest * self.stop_count + stop],
            None => constant(f64::INFINITY),
        };
        let mut before = HeadsBefore { cheapest: Vec::new(), turning_back: vec![Vec::new(); self.stop_count] };
        for stop in 0..self.stop_count {
            let heads = heads_to(stop);
            before.cheapest.push(heads.cheapest);
            if heads.last_stop != HOME {
                before.turning_back[heads.last_stop].push((stop, heads.runner_up));
            }
        }
        before
    }

    /// The least reduced cost of a head to `to`, by its last stop.
    fn price_steps(&self, before: &HeadsBefore, to: usize, room: usize, costs: &mut [f64]) {
        let least_load_kg = (self.capacity_kg - (room + 1) as f64 * self.unit_kg).max(0.0);
        let row = to * self.stop_count..(to + 1) * self.stop_count;
        let (steps, per_kg) = (&self.step_costs[row.clone()], &self.costs_per_kg[row]);
        for (from, cost) in costs.iter_mut().enumerate() {
            *cost = before.cheapest[from] + steps[from] + per_kg[from] * least_load_kg;
        }
        for &(from, head) in &before.turning_back[to] {
            costs[from] = head + steps[from] + per_kg[from] * least_load_kg;
        }
    }
}

struct HeadsBefore {
    cheapest: Vec<f64>,
    /// For each customer, the stops whose cheapest head comes straight from it, with the cost of their other head.
    turning_back: Vec<Vec<(usize, f64)>>,
}

pub struct Level<'a> {
    completion: &'a Completion,
    room: usize,
    before: HeadsBefore,
}

impl Level<'_> {
    /// The stops that can come before `to` in a head cheaper than `limit`, each after that head's cost, cheapest first.
    pub fn steps_to(&self, to: usize, limit: f64) -> Vec<(f64, usize)> {
        let mut costs = vec![0.0; self.completion.stop_count];
        self.completion.price_steps(&self.before, to, self.room, &mut costs);
        let mut steps = Vec::with_capacity(costs.len());
        for (from, &cost) in costs.iter().enumerate() {
            if cost < limit {
                steps.push((cost, from));
            }
        }
        steps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        steps
    }
}

fn two_cheapest(costs: &[f64]) -> Heads {
    let mut heads = Heads { cheapest: f64::INFINITY, last_stop: HOME, runner_up: f64::INFINITY };
    for (stop, &cost) in costs.iter().enumerate() {
        if cost < heads.runner_up {
            heads = match cost < heads.cheapest {
                true => Heads { cheapest: cost, last_stop: stop, runner_up: heads.cheapest },
                false => Heads { runner_up: cost, ..heads },
            };
        }
    }
    heads
}
