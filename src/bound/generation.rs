//! Column generation at one weight after another. Each starts from the routes, duals and cuts of the one before.

use super::capacity_cuts::Shares;
use super::constraint::{Column, Constraint};
use super::master::Master;
use super::memory::Memory;
use super::network::{HOME, Network, Reachable};
use super::pricing::{LeastReducedCost, Pricing};
use super::subset_row_cuts::violated_subset_row_cuts;
use crate::model::{Instance, Sequence};
use crate::search::Budget;

/// The labels kept for each stop and unit of load, from a first quick look to an exact round.
const BEAMS: [usize; 4] = [2, 12, 72, usize::MAX];
/// A round that finds fewer routes than this for each customer has exhausted its beam, or the boxes of its duals.
const FEW_ROUTES: f64 = 0.3;
/// Where costs differ by many orders of magnitude, rounding can make pricing find the same routes for ever.
const MOST_ROUNDS: usize = 2000;
/// A relaxation counts as solved once its bound is this close to its value.
const CLOSE_ENOUGH: f64 = 2e-4;
/// Cutting ends after this many rounds in a row that each gain a smaller share.
const IDLE_ROUNDS: usize = 3;
const SMALL_GAIN: f64 = 1e-4;
/// The most capacity cuts and subset-row cuts that a round adds.
const NEW_CAPACITY_CUTS: usize = 20;
const NEW_SUBSET_ROW_CUTS: usize = 30;
/// The first relaxation gets this share of the time. If it is not solved by then, the rest goes to lowered duals.
const FIRST_RELAXATION_SHARE: f64 = 0.7;
/// The lower the duals, the fewer labels survive, and the weaker the bound.
const LOWERED_DUALS: [f64; 8] = [0.4, 0.6, 0.75, 0.85, 0.92, 0.96, 0.98, 1.0];

/// What was proven at one weight.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proven {
    pub value: f64,
    /// Whether a relaxation was solved.
    pub is_strong: bool,
}

pub struct Generation<'a> {
    instance: &'a Instance,
    reaches: &'a [Reachable],
    shares: Shares,
    memory: Memory,
    master: Master<'a>,
    /// The sum of the guessed duals at the last weight.
    last_guess: f64,
    /// The best bound at the present weight.
    best: f64,
}

impl<'a> Generation<'a> {
    pub fn new(instance: &'a Instance, reaches: &'a [Reachable], start: &[Sequence], max_unserved: usize) -> Self {
        let (shares, mut master) = (Shares::new(instance), Master::new(instance, max_unserved));
        master.add_constraints([Constraint::Capacity(shares.fewest_routes())]);
        for sequence in start {
            master.add(Column { truck: Some(sequence.truck), customers: sequence.stops.clone() }, 0.0);
        }
        Self { instance, reaches, shares, memory: Memory::new(instance), master, last_guess: 0.0, best: 0.0 }
    }

    pub fn prove(&mut self, weight: f64, budget: &Budget) -> Proven {
        let instance = self.instance;
        let network = |(graph, reach)| Network::new(graph, reach, weight);
        let networks: Vec<Network> = instance.graphs().zip(self.reaches).map(network).collect();
        self.start_weight(&networks);
        if !self.solve_relaxation(&networks, &budget.share(FIRST_RELAXATION_SHARE)) {
            self.prove_at_lowered_duals(&networks, budget);
            return Proven { value: self.best, is_strong: false };
        }
        let mut idle_rounds = 0;
        while idle_rounds < IDLE_ROUNDS && !budget.is_spent() {
            let before = self.best;
            if !self.tighten() || !self.solve_relaxation(&networks, budget) {
                break;
            }
            idle_rounds = if self.best - before <= SMALL_GAIN * before { idle_rounds + 1 } else { 0 };
        }
        Proven { value: self.best, is_strong: true }
    }

    fn start_weight(&mut self, networks: &[Network]) {
        let guesses: Vec<f64> = self.instance.customers().map(|customer| guess_dual(customer, networks)).collect();
        let guess: f64 = guesses.iter().sum();
        if self.last_guess > 0.0 {
            self.master.scale_duals(guess / self.last_guess);
        } else {
            self.master.set_customer_duals(&guesses);
        }
        // Subset-row cuts slow pricing down, and a weight's first bound should come soon.
        self.master.drop_subset_row_cuts();
        self.master.centre_boxes();
        (self.last_guess, self.best) = (guess, 0.0);
    }

    /// Generates routes until none is missing. Returns false if the time, the memory or the rounds ran out first.
    fn solve_relaxation(&mut self, networks: &[Network], budget: &Budget) -> bool {
        let memory = &self.memory;
        self.master.reprice(|truck, route| networks[truck].route_cost(route).filter(|_| memory.allows(route)));
        let mut beam = 0;
        for _ in 0..MOST_ROUNDS {
            if !self.master.solve(budget) {
                break;
            }
            let value = self.master.value();
            let (found, bound) = self.price(networks, BEAMS[beam], budget);
            if found as f64 > FEW_ROUTES * self.instance.size() as f64 || self.master.widen_boxes() {
                continue;
            }
            match bound {
                Some(bound) if found == 0 || value - bound <= CLOSE_ENOUGH * value => return true,
                Some(_) => {}
                None if beam + 1 < BEAMS.len() => beam += 1,
                None if found == 0 => return false,
                None => {}
            }
        }
        false
    }

    /// A round of pricing. Returns the number of routes that it added, and the bound if it was exact.
    fn price(&mut self, networks: &[Network], beam: usize, budget: &Budget) -> (usize, Option<f64>) {
        let (duals, mut found, mut proofs) = (self.master.duals(), 0, Vec::new());
        for (truck, network) in networks.iter().enumerate() {
            let start_cost = network.rates.fixed_cost + self.master.truck_dual_cost(truck);
            let priced = Pricing { network, memory: &self.memory, duals: &duals, start_cost }.run(beam, budget);
            proofs.push(priced.proof);
            for (reduced_cost, customers) in priced.routes {
                if let Some(cost) = network.route_cost(&customers).filter(|_| self.master.wants(reduced_cost)) {
                    self.master.add(Column { truck: Some(truck), customers }, cost);
                    found += 1;
                }
            }
        }
        let least_by_type: Option<Vec<LeastReducedCost>> = proofs.into_iter().collect();
        let bound = least_by_type.map(|least_by_type| self.master.bound(&least_by_type));
        self.best = self.best.max(bound.unwrap_or(0.0));
        (found, bound)
    }

    /// Forbids the cycles of the present solution, and adds cuts that it breaks. Returns whether there were any.
    fn tighten(&mut self) -> bool {
        self.master.drop_idle_cuts();
        let routes: Vec<(&[usize], f64)> = self.master.solution().collect();
        let mut has_grown = false;
        routes.iter().for_each(|(route, _)| has_grown |= self.memory.forbid_cycles(route));
        let capacity_cuts = self.shares.violated_cuts(&routes).into_iter().take(NEW_CAPACITY_CUTS);
        let room = self.master.room_for_subset_row_cuts().min(NEW_SUBSET_ROW_CUTS);
        let subset_row_cuts = violated_subset_row_cuts(&routes, self.instance.size() + 1, room);
        let cuts: Vec<Constraint> = capacity_cuts
            .map(Constraint::Capacity)
            .chain(subset_row_cuts.into_iter().map(Constraint::SubsetRow))
            .collect();
        let is_tighter = has_grown || !cuts.is_empty();
        self.master.add_constraints(cuts);
        is_tighter
    }

    fn prove_at_lowered_duals(&mut self, networks: &[Network], budget: &Budget) {
        let mut present_share = 1.0;
        for share in LOWERED_DUALS {
            self.master.scale_duals(share / present_share);
            present_share = share;
            let (_, bound) = self.price(networks, usize::MAX, budget);
            if bound.is_none_or(|bound| bound < self.best) {
                break;
            }
        }
        self.master.scale_duals(1.0 / present_share);
    }
}

/// A first guess at a customer's dual: its share by weight of a round trip to it alone, plus the cheapest step to it.
fn guess_dual(customer: usize, networks: &[Network]) -> f64 {
    // Some of that round trip is in the steps already.
    const ROUND_TRIP_SHARE: f64 = 0.8;
    let by_type = networks.iter().filter_map(|network| {
        let load_share = network.demand_kg(customer) / network.truck.max_load_kg();
        let others = network.customers().iter().filter(|&&other| other != customer).chain(&[HOME]);
        let step = others.map(|&other| network.least_step_cost(other, customer)).fold(f64::INFINITY, f64::min);
        Some(ROUND_TRIP_SHARE * load_share * network.route_cost(&[customer])? + step)
    });
    by_type.filter(|guess| guess.is_finite()).reduce(f64::min).unwrap_or(0.0)
}
