//! Recreate: greedy insertion with blinks, which puts each removed customer back where it costs least.

use std::hint::select_unpredictable;

use super::MANY_CUSTOMERS;
use super::draft::{Draft, NOWHERE, penalty};
use super::screen::{Opening, Screen};
use crate::model::{DEPOT, Feature, Kernel};
use crate::random::Random;
use crate::speed::{Evaluator, Timing};

/// The chance of a blink, which skips the best place. It keeps the greedy choice from repeating itself.
pub const BLINK_CHANCE: f64 = 0.005;
/// The share of steps that ask the user's own rules only at their end. A rule such as "at least three stops" accepts
/// none of the routes on the way to one that it does accept.
const UNASKED_CHANCE: f64 = 0.25;
/// The place of least bound is nearly always the best. Where the bounds are weak, at most this many are priced.
const MOST_PRICED: usize = 6;
/// A bound within this share of the price is exact, as far as single precision can tell.
const EXACT_BOUND_TOLERANCE: f64 = 1e-4;
/// Under `takes_easiest_first`, the chance that the order of insertion is reversed.
const EASIEST_FIRST_CHANCE: f64 = 0.7;
/// Up to this many routes, all are tried, unless the customers are many.
const FEW_ROUTES: usize = 32;
/// Otherwise the nearest routes are tried, until either count is reached.
const NEARBY_ROUTES: usize = 12;
const NEARBY_STOPS: usize = 200;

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

/// The best insertion priced so far.
#[derive(Clone, Copy)]
struct BestInsertion {
    /// What the insertion adds, with any penalty for overload.
    extra_cost: f64,
    route_cost: f64,
    /// There is none if the customer gets a truck of its own.
    place: Option<Opening>,
    /// Whether it makes the route what it was before the step.
    restores: bool,
}

/// The buffers of the recreate step.
pub struct Recreator {
    /// For each customer and then each type, the cost of a truck of its own. It is infinite if that cannot serve it.
    alone_costs: Vec<f64>,
    /// For each customer, the least of its `alone_costs`.
    least_alone_cost: Vec<f64>,
    /// A search that cannot place everyone sets this, to place as many as it can.
    pub takes_easiest_first: bool,
    pub blink_chance: f64,
    /// Whether each insertion must be accepted by the user's own rules.
    asks_rules: bool,
    queue: Vec<(f32, usize)>,
    /// The routes in which insertions are tried. At first they are all.
    nearby_slots: Vec<usize>,
    screen: Screen,
    evaluator: Evaluator,
    /// The timing of the best insertion priced so far, unless that restores a route.
    timing: Timing,
}

impl Recreator {
    pub fn new<K: Kernel>(draft: &Draft<K>) -> Self {
        let (instance, types, mut evaluator) = (draft.instance, &draft.instance.fleet().types, Evaluator::default());
        let mut alone_costs = vec![f64::INFINITY; types.len()];
        for customer in instance.customers() {
            for graph in &draft.graphs {
                let cost = evaluator.cost(graph, &[customer], draft.weighting(graph.truck.index));
                alone_costs.push(cost.unwrap_or(f64::INFINITY));
            }
        }
        let least = |costs: &[f64]| costs.iter().copied().fold(f64::INFINITY, f64::min);
        Self {
            least_alone_cost: alone_costs.chunks(types.len()).map(least).collect(),
            alone_costs,
            takes_easiest_first: false,
            blink_chance: BLINK_CHANCE,
            asks_rules: draft.has(Feature::OwnRules),
            queue: Vec::new(),
            nearby_slots: (0..draft.routes.len()).collect(),
            screen: Screen::new(instance.size()),
            evaluator,
            timing: Timing::default(),
        }
    }

    /// The cheapest spare type that can serve a customer alone, and its cost; infinite if there is none.
    pub fn cheapest_alone<K: Kernel>(&self, draft: &Draft<K>, customer: usize) -> (usize, f64) {
        let type_count = if K::takes(Feature::SeveralTypes) { draft.graphs.len() } else { 1 };
        let mut cheapest = (0, f64::INFINITY);
        for (truck, &cost) in self.alone_costs[customer * type_count..][..type_count].iter().enumerate() {
            if cost < cheapest.1 && draft.counts.may_add(truck) {
                cheapest = (truck, cost);
            }
        }
        let is_refused = K::takes(Feature::OwnRules) && self.asks_rules && !draft.instance.accepts(&[customer]);
        if is_refused { (0, f64::INFINITY) } else { cheapest }
    }

    /// The cost of serving a customer alone with a truck of this type; infinite if that cannot be done.
    pub fn alone_cost<K: Kernel>(&self, draft: &Draft<K>, customer: usize, truck: usize) -> f64 {
        self.alone_costs[customer * draft.instance.fleet().types.len() + truck]
    }

    /// Decides whether the next runs ask the user's own rules about each insertion. If not, the caller must ask after.
    pub fn choose_whether_to_ask<K: Kernel>(&mut self, draft: &Draft<K>, random: &mut Random) {
        self.asks_rules = draft.has(Feature::OwnRules) && !random.chance(UNASKED_CHANCE);
    }

    /// A customer's best feasible position in one route, and what it adds. Unlike [`Self::run`] it leaves nothing to chance.
    pub fn best_in<K: Kernel>(&mut self, draft: &Draft<K>, customer: usize, slot: usize) -> Option<(usize, f64)> {
        let (instance, route) = (draft.instance, &draft.routes[slot]);
        let enough_room_kg = instance.places()[customer].demand_kg..f64::INFINITY;
        self.screen.fill(draft, customer, &[slot], enough_room_kg, f64::INFINITY);
        // With a break or a battery, the screen's figure may exceed the cost, so every place is priced.
        let has_true_bounds = !draft.has(Feature::Break) && route.truck().electric.is_none();
        let mut best = BestInsertion { extra_cost: f64::INFINITY, route_cost: 0.0, place: None, restores: false };
        while let Some(opening) = self.screen.take_below(if has_true_bounds { best.extra_cost } else { f64::INFINITY })
        {
            self.price(draft, customer, opening, f64::INFINITY, &mut best);
        }
        best.place.map(|opening| (opening.position, best.extra_cost))
    }

    /// Limits insertions to the ruined routes and those near `centre`, so that a step costs the same with any fleet.
    /// With no centre, every route is tried.
    pub fn focus<K: Kernel>(&mut self, draft: &Draft<K>, centre: Option<usize>) {
        self.nearby_slots.clear();
        let is_large = draft.routes.len() > FEW_ROUTES || draft.instance.size() > MANY_CUSTOMERS;
        let Some(centre) = centre.filter(|_| is_large) else {
            return (0..draft.routes.len()).for_each(|slot| self.nearby_slots.push(slot));
        };
        self.nearby_slots.extend_from_slice(&draft.touched);
        let mut stops: usize = draft.touched.iter().map(|&slot| draft.routes[slot].stops()).sum();
        for slot in draft.map.nearest(centre).map(|customer| draft.slot_of[customer]) {
            if slot != NOWHERE && !self.nearby_slots.contains(&slot) {
                self.nearby_slots.push(slot);
                stops += draft.routes[slot].stops();
                if self.nearby_slots.len() >= NEARBY_ROUTES || stops >= NEARBY_STOPS {
                    break;
                }
            }
        }
    }

    /// Inserts the unplaced customers; those that fit nowhere stay unplaced. Returns false, leaving the draft fit
    /// only to be undone, as soon as the cost with its penalty for overload passes `give_up_above`.
    pub fn run<K: Kernel>(
        &mut self,
        draft: &mut Draft<K>,
        cost_per_excess_kg: f64,
        give_up_above: f64,
        random: &mut Random,
    ) -> bool {
        self.fill_queue(draft, random);
        for turn in 0..self.queue.len() {
            let customer = self.queue[turn].1;
            let allowance = give_up_above - draft.totals.cost - penalty(draft.totals.overload_kg, cost_per_excess_kg);
            let (own_truck, alone_cost) = self.cheapest_alone(draft, customer);
            let mut best =
                BestInsertion { extra_cost: alone_cost.min(allowance), route_cost: 0.0, place: None, restores: false };
            // Routes with room go first. Their best place rules out most of the others by the penalty alone.
            let demand_kg = draft.instance.places()[customer].demand_kg;
            self.screen.fill(draft, customer, &self.nearby_slots, demand_kg..f64::INFINITY, cost_per_excess_kg);
            self.price_openings(draft, customer, cost_per_excess_kg, &mut best, random);
            let too_little_room_kg = least_room_kg(demand_kg, best.extra_cost, cost_per_excess_kg)..demand_kg;
            self.screen.fill(draft, customer, &self.nearby_slots, too_little_room_kg, cost_per_excess_kg);
            if !self.screen.is_empty() {
                self.price_openings(draft, customer, cost_per_excess_kg, &mut best, random);
            }
            match best.place {
                Some(Opening { slot, .. }) if best.restores => draft.restore(slot, customer),
                Some(Opening { slot, position, .. }) => {
                    draft.insert_priced(slot, position, customer, best.route_cost, &self.timing);
                }
                None if alone_cost < allowance => {
                    let slot = draft.open_route(own_truck, &[customer]);
                    if !self.nearby_slots.contains(&slot) {
                        self.nearby_slots.push(slot);
                    }
                }
                None if give_up_above.is_finite() => return false,
                None => draft.unplaced.push(customer),
            }
        }
        true
    }

    /// Moves the unplaced customers into the queue, in an order drawn from [`InsertionOrder`].
    fn fill_queue<K: Kernel>(&mut self, draft: &mut Draft<K>, random: &mut Random) {
        let (nodes, from_depot_m) = (draft.instance.places(), draft.instance.distances_from_m(DEPOT));
        let order = InsertionOrder::draw(random);
        let is_reversed = self.takes_easiest_first && random.chance(EASIEST_FIRST_CHANCE);
        let sign = if is_reversed { -1.0 } else { 1.0 };
        self.queue.clear();
        for &customer in &draft.unplaced {
            let rank = match order {
                InsertionOrder::CostliestAlone => -self.least_alone_cost[customer],
                InsertionOrder::Random => random.unit(),
                InsertionOrder::Heaviest => -nodes[customer].demand_kg,
                InsertionOrder::Farthest => -from_depot_m[customer],
                InsertionOrder::NarrowestWindow => nodes[customer].due_s - nodes[customer].ready_s,
            };
            self.queue.push((sign * rank as f32, customer));
        }
        draft.unplaced.clear();
        self.queue.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// Prices the screened places exactly, most promising first, until no bound is below the best price.
    fn price_openings<K: Kernel>(
        &mut self,
        draft: &Draft<K>,
        customer: usize,
        cost_per_excess_kg: f64,
        best: &mut BestInsertion,
        random: &mut Random,
    ) {
        let mut priced = 0;
        while let Some(opening) = self.screen.take_below(best.extra_cost) {
            // A customer with nowhere else to go gets no blink.
            if best.extra_cost.is_finite() && random.chance(self.blink_chance) {
                continue;
            }
            let Some(extra_cost) = self.price(draft, customer, opening, cost_per_excess_kg, best) else { continue };
            priced += 1;
            let bound_was_exact = extra_cost <= f64::from(opening.bound) + EXACT_BOUND_TOLERANCE * extra_cost.abs();
            let has_priced_enough = priced >= MOST_PRICED && best.place.is_some();
            if bound_was_exact || has_priced_enough {
                return;
            }
        }
    }

    /// What one place adds, if it is feasible. It becomes the `best` if it is better.
    fn price<K: Kernel>(
        &mut self,
        draft: &Draft<K>,
        customer: usize,
        opening @ Opening { slot, position, .. }: Opening,
        cost_per_excess_kg: f64,
        best: &mut BestInsertion,
    ) -> Option<f64> {
        let (instance, route) = (draft.instance, &draft.routes[slot]);
        // These are the route's stops with the customer inserted. They are read without a branch, and are not copied.
        let others = route.customers();
        let stop = move |at: usize| {
            let other = others[(at - usize::from(at > position)).min(others.len() - 1)];
            select_unpredictable(at == position, customer, other)
        };
        let stops = || (0..others.len() + 1).map(stop);
        let weighting = draft.weighting(Draft::type_of(route));
        let mut feasible;
        let (route_cost, timing) = match draft.restored_by(slot, position, customer) {
            Some(restored) => (restored.cost, None),
            None => {
                feasible = self.evaluator.prepare(route.graph(), stops()).ok()?;
                let trial = feasible.price(weighting);
                (weighting.cost(trial.objectives), Some(trial.timing))
            }
        };
        let overload_cost = draft.overload_cost(slot, instance.places()[customer].demand_kg, cost_per_excess_kg);
        let extra_cost = route_cost - route.cost + overload_cost;
        if extra_cost < best.extra_cost {
            if K::takes(Feature::OwnRules) && self.asks_rules && !instance.accepts(&stops().collect::<Vec<_>>()) {
                return None;
            }
            *best = BestInsertion { extra_cost, route_cost, place: Some(opening), restores: timing.is_none() };
            if let Some(timing) = timing {
                std::mem::swap(timing, &mut self.timing);
            }
        }
        Some(extra_cost)
    }
}

/// The least room that a route needs for the penalty on `demand_kg` more to stay below `cost_to_beat`.
fn least_room_kg(demand_kg: f64, cost_to_beat: f64, cost_per_excess_kg: f64) -> f64 {
    let may_all_be_excess = cost_per_excess_kg * demand_kg < cost_to_beat;
    if may_all_be_excess { f64::NEG_INFINITY } else { demand_kg - cost_to_beat / cost_per_excess_kg }
}
