//! The pricing problem: ng-routes of negative reduced cost, by labelling from the end of the route.

use super::completion::{Completion, Level};
use super::duals::Duals;
use super::memory::{Memory, Remembered};
use super::network::{HOME, Network, Tail};
use super::subset_row_cuts::Parities;
use crate::search::Budget;

/// Bounds the memory of a round, to some 200 MB.
const MAX_LABELS: usize = 1_000_000;
const ROUTES_A_FIRST_STOP: usize = 3;
/// A label makes at most this many new ones for each place in the beam.
const BRANCHES: usize = 4;

/// What a round of pricing found for one truck type.
pub struct Priced {
    /// The routes of negative reduced cost, each with that cost.
    pub routes: Vec<(f64, Vec<usize>)>,
    /// Only a round that dropped no label proves anything.
    pub proof: Option<LeastReducedCost>,
}

/// No real route has a lower reduced cost than these, which are 0 or less.
#[derive(Clone, Copy, Debug, Default)]
pub struct LeastReducedCost {
    pub per_route: f64,
    pub per_kg: f64,
}

#[derive(Clone, Copy)]
struct Label {
    tail: Tail,
    parities: Parities,
    remembered: Remembered,
    stop: u32,
    /// The settled label of the next stop.
    next: u32,
}

/// The fields of a settled label that the first test of dominance reads.
#[derive(Clone, Copy)]
struct Rival {
    cost: f64,
    latest_s: f64,
    remembered: Remembered,
    label: u32,
}

pub struct Pricing<'a> {
    pub network: &'a Network<'a>,
    pub memory: &'a Memory,
    pub duals: &'a Duals,
    /// What using the truck adds to a reduced cost.
    pub start_cost: f64,
}

impl Pricing<'_> {
    /// Keeps at most `beam` labels for each stop and unit of load.
    pub fn run(&self, beam: usize, budget: &Budget) -> Priced {
        let Some(completion) = Completion::new(self.network, self.duals, self.start_cost, budget) else {
            return Priced { routes: Vec::new(), proof: None };
        };
        let stop_count = self.network.instance.size() + 1;
        let end = Label { tail: self.network.end(), parities: 0, remembered: 0, stop: HOME as u32, next: 0 };
        let mut labelling = Labelling {
            pricing: self,
            completion: &completion,
            beam,
            open: vec![vec![Vec::new(); stop_count]; completion.room_left(0.0) + 1],
            open_count: 0,
            settled: vec![end],
            rivals: vec![Vec::new(); stop_count],
            closed: vec![Vec::new(); stop_count],
            least: LeastReducedCost::default(),
            is_exact: true,
        };
        self.network.customers().iter().for_each(|&customer| labelling.extend(0, customer));
        let is_finished = (0..labelling.open.len()).rev().all(|room_left| labelling.finish_level(room_left, budget));
        let route = |&(reduced_cost, label): &(f64, u32)| (reduced_cost, labelling.route_from(label));
        Priced {
            routes: labelling.closed.iter().flatten().map(route).collect(),
            proof: (is_finished && labelling.is_exact).then_some(labelling.least),
        }
    }
}

struct Labelling<'a> {
    pricing: &'a Pricing<'a>,
    completion: &'a Completion,
    beam: usize,
    /// The open labels, indexed by the room that they leave and then by their stop.
    open: Vec<Vec<Vec<Label>>>,
    open_count: usize,
    settled: Vec<Label>,
    /// The settled labels of each stop, cheapest first.
    rivals: Vec<Vec<Rival>>,
    /// The best whole routes for each first stop.
    closed: Vec<Vec<(f64, u32)>>,
    least: LeastReducedCost,
    is_exact: bool,
}

impl Labelling<'_> {
    /// Settles and extends the labels that leave this much room. Returns false if it had to give up.
    fn finish_level(&mut self, room_left: usize, budget: &Budget) -> bool {
        let (level, customers) = (self.completion.level(room_left), self.pricing.network.customers());
        // A light order leaves its label on the same level. No real route has more of them than there are customers.
        for _ in 0..=customers.len() {
            if self.open[room_left].iter().all(Vec::is_empty) {
                return true;
            }
            for &stop in customers {
                let labels = std::mem::take(&mut self.open[room_left][stop]);
                if !labels.is_empty() && !self.settle_and_extend(stop, labels, &level, budget) {
                    return false;
                }
            }
        }
        self.open_count -= self.open[room_left].drain(..).flatten().count();
        self.is_exact = false;
        true
    }

    fn settle_and_extend(&mut self, stop: usize, mut labels: Vec<Label>, level: &Level, budget: &Budget) -> bool {
        let (network, memory) = (self.pricing.network, self.pricing.memory);
        self.open_count -= labels.len();
        labels.sort_unstable_by(|a, b| network.least_cost(&a.tail).total_cmp(&network.least_cost(&b.tail)));
        let (mut steps, mut kept) = (None, 0);
        for (index, label) in labels.iter().enumerate() {
            if self.settled.len() + self.open_count > MAX_LABELS || (index % 256 == 255 && budget.is_spent()) {
                return false;
            }
            let cost = network.least_cost(&label.tail);
            let Some(rank) = self.rank_if_undominated(label, cost) else { continue };
            if kept == self.beam {
                self.is_exact = false;
                break;
            }
            kept += 1;
            let id = self.settled.len() as u32;
            self.settled.push(*label);
            self.rivals[stop]
                .insert(rank, Rival { cost, latest_s: label.tail.latest_s, remembered: label.remembered, label: id });
            let steps = steps.get_or_insert_with(|| level.steps_to(stop, -cost));
            self.close(id);
            let most_open = self.open_count.saturating_add(self.beam.saturating_mul(BRANCHES));
            for &(_, before) in steps.iter().take_while(|(head_cost, _)| head_cost + cost < 0.0) {
                if self.open_count == most_open {
                    self.is_exact = false;
                    break;
                }
                if before != HOME && !memory.recalls(stop, label.remembered, before) {
                    self.extend(id, before);
                }
            }
        }
        !budget.is_spent()
    }

    /// The label's rank among the settled labels of its stop, unless one of them dominates it.
    fn rank_if_undominated(&self, label: &Label, cost: f64) -> Option<usize> {
        let rivals = &self.rivals[label.stop as usize];
        let rank = rivals.partition_point(|rival| rival.cost <= cost);
        let is_as_free =
            |rival: &&Rival| (rival.remembered & !label.remembered == 0) & (rival.latest_s >= label.tail.latest_s);
        let dominates = |rival: &Rival| {
            let rival = &self.settled[rival.label as usize];
            let may_pay_alone = rival.parities & !label.parities;
            let covers_penalties = |saving: f64| self.pricing.duals.penalty_of(may_pay_alone, saving) <= saving;
            rival.tail.saving_over(&label.tail).is_some_and(covers_penalties)
        };
        (!rivals[..rank].iter().filter(is_as_free).any(dominates)).then_some(rank)
    }

    /// Puts `stop` before a settled label, unless no head can make that worth while.
    fn extend(&mut self, next: u32, stop: usize) {
        let (Pricing { network, memory, duals, .. }, label) = (self.pricing, &self.settled[next as usize]);
        let next_stop = label.stop as usize;
        let (parities, penalty) = duals.call_at(stop, label.parities);
        let extra = penalty - duals.on_leg(stop, next_stop);
        let Some(tail) = network.extend(stop, next_stop, &label.tail, extra) else { return };
        let room_left = self.completion.room_left(tail.load_kg);
        if self.completion.has_room_for(tail.load_kg)
            && network.least_cost(&tail) + self.completion.least_head(stop, room_left) < 0.0
        {
            let remembered = memory.carried(next_stop, label.remembered, stop);
            self.open[room_left][stop].push(Label { tail, parities, remembered, stop: stop as u32, next });
            self.open_count += 1;
        }
    }

    /// Makes a whole route of a settled label.
    fn close(&mut self, first: u32) {
        let (Pricing { network, duals, start_cost, .. }, label) = (self.pricing, &self.settled[first as usize]);
        let stop = label.stop as usize;
        let Some(route) = network.extend(HOME, stop, &label.tail, start_cost - duals.on_leg(HOME, stop)) else {
            return;
        };
        let reduced_cost = network.least_cost(&route);
        if reduced_cost < 0.0 {
            self.least.per_route = self.least.per_route.min(reduced_cost);
            self.least.per_kg = self.least.per_kg.min(reduced_cost / route.load_kg);
            let best = &mut self.closed[stop];
            best.insert(best.partition_point(|other| other.0 <= reduced_cost), (reduced_cost, first));
            best.truncate(ROUTES_A_FIRST_STOP);
        }
    }

    fn route_from(&self, first: u32) -> Vec<usize> {
        let labels = std::iter::successors(Some(first), |&label| Some(self.settled[label as usize].next));
        labels.map(|label| self.settled[label as usize].stop as usize).take_while(|&stop| stop != HOME).collect()
    }
}
