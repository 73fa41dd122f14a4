//! Recreate: greedy insertion with blinks, which puts each removed customer back where it costs least.

use super::draft::{Draft, NOWHERE};
use super::estimate::{AllPlaces, BestPlace, Candidate, ScreenedPlace, Spot};
use super::focus::Focus;
use super::overload::OverloadPrice;
use super::queue::Queue;
use crate::model::float::smaller;
use crate::model::{Feature, Kernel};
use crate::random::Random;
use crate::speed::Evaluator;

/// The chance of a blink, which skips the best place. It keeps the greedy choice from repeating itself.
const BLINK_CHANCE: f64 = 0.002;
/// The share of steps that ask the user's own rules only at their end. A rule such as "at least three stops" accepts
/// none of the routes on the way to one that it does accept.
const UNASKED_CHANCE: f64 = 0.25;

/// How much of the choice of a place is left to the estimates.
#[derive(Clone, Copy, PartialEq)]
pub enum Pricing {
    /// The best estimate is taken on trust, and the caller must price the routes afterwards. A blink, and an
    /// insertion that the user's own rules must accept, are priced as under `Promising`.
    Later,
    /// The evaluator prices places until no estimate is below the best price.
    Promising,
    /// The evaluator prices places until no lower bound is below the best price, which is then the least there is.
    Exact,
}

/// A place that the evaluator has priced.
#[derive(Clone, Copy)]
pub struct PricedPlace {
    slot: usize,
    pub spot: Spot,
    /// What the insertion adds, with any penalty for overload.
    pub added_cost: f64,
    route_cost: f64,
}

/// The settings and the buffers of the recreate step.
pub struct Recreator {
    pub pricing: Pricing,
    pub overload_price: OverloadPrice,
    pub blink_chance: f64,
    pub focus: Focus,
    pub queue: Queue,
    /// For each node and then each type, the cost of a truck of its own. It is infinite if that cannot serve it.
    alone_costs: Vec<f64>,
    /// Whether each insertion must be accepted by the user's own rules.
    asks_rules: bool,
    places: AllPlaces,
    evaluator: Evaluator,
    /// The stops of the route that is being priced.
    trial: Vec<usize>,
}

impl Recreator {
    /// One that prices promising places in all routes, and overloads no truck.
    pub fn new<K: Kernel>(draft: &Draft<K>) -> Self {
        let (instance, type_count, mut evaluator) = (draft.instance, draft.graphs.len(), Evaluator::default());
        let mut alone_costs = vec![f64::INFINITY; (instance.size() + 1) * type_count];
        let placed = instance.customers().filter(|&customer| draft.slot_of[customer] != NOWHERE);
        for customer in placed.chain(draft.unplaced.iter().copied()) {
            for (truck, graph) in draft.graphs.iter().enumerate() {
                let cost = evaluator.cost(graph, &[customer], draft.weighting(truck));
                alone_costs[customer * type_count + truck] = cost.unwrap_or(f64::INFINITY);
            }
        }
        let least = |costs: &[f64]| costs.iter().copied().fold(f64::INFINITY, f64::min);
        let mut focus = Focus::default();
        focus.on_all(draft);
        Self {
            pricing: Pricing::Promising,
            overload_price: OverloadPrice::FORBIDDING,
            blink_chance: BLINK_CHANCE,
            focus,
            queue: Queue::new(alone_costs.chunks(type_count).map(least).collect()),
            alone_costs,
            asks_rules: draft.has(Feature::OwnRules),
            places: AllPlaces::default(),
            evaluator,
            trial: Vec::new(),
        }
    }

    /// The cheapest spare type that can serve a customer alone, and its cost; infinite if there is none.
    #[inline(always)]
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
        self.alone_costs[customer * draft.graphs.len() + truck]
    }

    /// Decides whether the next runs ask the user's own rules about each insertion. If not, the caller must ask after.
    pub fn choose_whether_to_ask<K: Kernel>(&mut self, draft: &Draft<K>, random: &mut Random) {
        self.asks_rules = draft.has(Feature::OwnRules) && !random.chance(UNASKED_CHANCE);
    }

    /// A customer's best place in one route. Unlike [`Self::run`] it leaves nothing to chance.
    pub fn best_in<K: Kernel>(&mut self, draft: &Draft<K>, customer: usize, slot: usize) -> Option<PricedPlace> {
        self.focus.on_one(slot);
        self.price_places(draft, customer, f64::INFINITY, Pricing::Exact, false)
    }

    /// Inserts the unplaced customers; those that fit nowhere stay unplaced. Returns false, leaving the draft fit
    /// only to be undone, as soon as the cost with its penalty for overload is unlikely to stay below `give_up_above`.
    pub fn run<K: Kernel>(&mut self, draft: &mut Draft<K>, give_up_above: f64, random: &mut Random) -> bool {
        let is_priced = self.pricing != Pricing::Later;
        if is_priced {
            draft.price_changes();
        }
        self.queue.fill(draft, random);
        while let Some(customer) = self.queue.pop() {
            let allowance =
                give_up_above - draft.totals.penalised_cost(&self.overload_price) - self.queue.likely_cost();
            let (own_truck, alone_cost) = self.cheapest_alone(draft, customer);
            if self.insert(draft, customer, smaller(alone_cost, allowance), random) {
                continue;
            }
            if alone_cost < allowance {
                self.focus.add(draft.open_route(own_truck, &[customer]));
                if is_priced {
                    draft.price_changes();
                }
            } else if give_up_above.is_finite() {
                return false;
            } else {
                draft.unplaced.push(customer);
            }
        }
        true
    }

    /// Puts a customer into the best place of the routes in focus, if that adds less than `cutoff`.
    #[inline(always)]
    fn insert<K: Kernel>(&mut self, draft: &mut Draft<K>, customer: usize, cutoff: f64, random: &mut Random) -> bool {
        // A customer with nowhere else to go gets no blink.
        let blinks = random.chance(self.blink_chance) && cutoff.is_finite();
        if self.pricing != Pricing::Later || blinks || (K::takes(Feature::OwnRules) && self.asks_rules) {
            let Some(place) = self.price_places(draft, customer, cutoff, self.pricing, blinks) else { return false };
            draft.insert_priced(customer, place.slot, place.spot, place.route_cost);
            return true;
        }
        let (candidate, mut best) = (Candidate::new(draft.map, &draft.graphs[0], customer), BestPlace::below(cutoff));
        self.focus.screen(draft, &candidate, &self.overload_price, &mut best);
        let Some(screened) = best.found() else { return false };
        draft.insert(&candidate, screened);
        self.queue.note_cost(customer, screened.cost.into());
        true
    }

    /// Prices the places in focus exactly, the most promising first, and returns the best that adds less than `cutoff`.
    #[inline(never)]
    fn price_places<K: Kernel>(
        &mut self,
        draft: &Draft<K>,
        customer: usize,
        mut cutoff: f64,
        pricing: Pricing,
        blinks: bool,
    ) -> Option<PricedPlace> {
        self.places.begin(cutoff, pricing == Pricing::Exact);
        self.focus.screen(
            draft,
            &Candidate::new(draft.map, &draft.graphs[0], customer),
            &self.overload_price,
            &mut self.places,
        );
        if blinks {
            self.places.take_below(cutoff);
        }
        let mut best = None;
        while let Some(screened) = self.places.take_below(cutoff) {
            let Some(place) = self.price(draft, customer, screened) else { continue };
            if place.added_cost < cutoff && (!self.asks_rules || draft.instance.accepts(&self.trial)) {
                (best, cutoff) = (Some(place), place.added_cost);
            }
        }
        best
    }

    fn price<K: Kernel>(&mut self, draft: &Draft<K>, customer: usize, screened: ScreenedPlace) -> Option<PricedPlace> {
        let (slot, route) = (screened.slot, &draft.routes[screened.slot]);
        let spot = route.index.spot_of(screened.leg);
        route.stops().clone_into(&mut self.trial);
        spot.insert(customer, &mut self.trial);
        let mut feasible = self.evaluator.prepare(route.graph(), self.trial.iter().copied()).ok()?;
        let route_cost = feasible.cost(draft.weighting(Draft::type_of(route)));
        let added_cost =
            route_cost - route.cost() + route.exact_overload_cost(customer, &self.trial, &self.overload_price);
        Some(PricedPlace { slot, spot, added_cost, route_cost })
    }
}
