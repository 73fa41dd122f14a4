//! Randomised variable neighbourhood descent (RVND) over the ten neighbourhoods, and the perturbation of ILS.

use super::pricer::Pricer;
use super::slot::Slot;
use crate::model::{Plan, Sequence};
use crate::random::Random;
use crate::search::neighborhoods::{IndexedRoute, Roads, Splice};
use crate::search::{Budget, Neighborhood, RoadMap};
use crate::speed::Evaluator;

/// One bit for each neighbourhood.
const ALL_NEIGHBORHOODS: u16 = (1 << Neighborhood::ALL.len()) - 1;
/// A gain smaller than this share of the cost is rounding.
const MIN_GAIN: f64 = 1e-11;
/// A kick is one random move of a perturbation.
const KICKS: [Neighborhood; 3] = [Neighborhood::Swap11, Neighborhood::Shift10, Neighborhood::TwoOptStar];
const LEAST_KICKS: usize = 2;
const MOST_KICKS: usize = 4;
/// A perturbation draws at most this many pairs of routes, since a pair may have no feasible move.
const MOST_KICK_ATTEMPTS: usize = 40;

pub struct Descent<'a> {
    pricer: Pricer<'a>,
    evaluator: Evaluator,
    slots: Vec<Slot>,
    /// The routes that the chosen move makes.
    chosen: [Vec<usize>; 2],
    /// By slot, whether the present neighbourhood has yet to scan the route.
    was_unscanned: Vec<bool>,
}

impl<'a> Descent<'a> {
    /// The fleet has one type.
    pub fn new(map: &'a RoadMap, weight: f64, plan: &Plan) -> Self {
        let (evaluator, slots, chosen, was_unscanned) = Default::default();
        let mut descent = Self { pricer: Pricer::new(map, weight), evaluator, slots, chosen, was_unscanned };
        for sequence in plan {
            descent.add_slot(sequence);
            descent.adopt(descent.slots.len() - 1);
        }
        descent.keep_a_spare_truck();
        descent
    }

    pub fn route_count(&self) -> usize {
        self.slots.iter().filter(|slot| !slot.best.is_empty()).count()
    }

    pub fn into_best(self) -> (f64, Plan) {
        let cost = self.slots.iter().map(|slot| slot.best_cost).sum();
        (cost, self.slots.into_iter().map(|slot| Sequence::new(slot.route.truck, slot.best)).collect())
    }

    /// Applies improving moves until no neighbourhood has one. Pairs of unchanged routes are not scanned again.
    pub fn descend(&mut self, random: &mut Random, budget: &Budget) {
        while let Some(neighborhood) = self.draw_neighborhood(random) {
            let route_count = self.slots.len();
            for a in 0..route_count {
                if budget.is_spent() {
                    return;
                }
                for b in neighborhood.partners(a, route_count) {
                    let has_changed = self.was_unscanned[a] || self.was_unscanned[b];
                    if has_changed && self.slots[a].is_near(&self.slots[b]) {
                        self.apply_best_move(neighborhood, a, b);
                    }
                }
            }
        }
    }

    /// Draws one of the neighbourhoods that have a route left to scan, and moves its marks to `was_unscanned`.
    fn draw_neighborhood(&mut self, random: &mut Random) -> Option<Neighborhood> {
        let pending = self.slots.iter().fold(0, |bits, slot| bits | slot.unscanned);
        let mut choices = (0..Neighborhood::ALL.len()).filter(|choice| pending >> choice & 1 == 1);
        let choice = choices.nth(random.below(pending.count_ones() as usize))?;
        self.was_unscanned.clear();
        self.was_unscanned.extend(self.slots.iter().map(|slot| slot.unscanned >> choice & 1 == 1));
        self.slots.iter_mut().for_each(|slot| slot.unscanned &= !(1 << choice));
        Some(Neighborhood::ALL[choice])
    }

    /// Best improvement: carries out the move on a pair of routes that gains most, if any gains.
    #[inline(always)]
    fn apply_best_move(&mut self, neighborhood: Neighborhood, a: usize, b: usize) {
        let now = self.slots[a].cost + if a == b { 0.0 } else { self.slots[b].cost };
        let mut to_beat = now * (1.0 - MIN_GAIN);
        self.apply_last_approved(
            neighborhood,
            a,
            b,
            #[inline(always)]
            |pricer, roads, splices| match pricer.cost_below(roads, splices, to_beat) {
                Some(cost) if Splice::are_accepted(splices, roads) => {
                    to_beat = cost;
                    true
                }
                _ => false,
            },
        );
    }

    /// Makes a few random feasible moves of one kind.
    pub fn perturb(&mut self, random: &mut Random) {
        let kick = KICKS[random.below(KICKS.len())];
        let mut kicks_left = LEAST_KICKS + random.below(MOST_KICKS - LEAST_KICKS + 1);
        for _ in 0..MOST_KICK_ATTEMPTS {
            let (a, b) = (random.below(self.slots.len()), random.below(self.slots.len()));
            let neighborhood = if a == b { Neighborhood::OrOpt1 } else { kick };
            if self.slots[a].is_near(&self.slots[b]) && self.apply_random_move(neighborhood, a, b, random) {
                kicks_left -= 1;
            }
            if kicks_left == 0 {
                break;
            }
        }
    }

    /// Carries out one of the feasible moves on a pair of routes. Returns whether there was one.
    fn apply_random_move(&mut self, neighborhood: Neighborhood, a: usize, b: usize, random: &mut Random) -> bool {
        let mut feasible = 0;
        // This is reservoir sampling: keeping the k-th feasible move with chance 1/k leaves each equally likely.
        self.apply_last_approved(neighborhood, a, b, |_, roads, splices| {
            let is_on_time = splices.iter().all(|splice| splice.flat_out(roads).is_some());
            let is_feasible = is_on_time && Splice::are_accepted(splices, roads);
            feasible += usize::from(is_feasible);
            is_feasible && random.below(feasible) == 0
        })
    }

    /// Runs SOA on the changed routes. If the plan is then the best so far it is kept, with its new speeds;
    /// otherwise the best plan comes back.
    pub fn keep_if_better(&mut self) -> bool {
        let (mut before, mut after) = (0.0, 0.0);
        for slot in 0..self.slots.len() {
            if self.slots[slot].route.customers != self.slots[slot].best {
                (before, after) = (before + self.slots[slot].best_cost, after + self.exact_cost(slot));
            }
        }
        let is_better = after < before * (1.0 - MIN_GAIN);
        for index in 0..self.slots.len() {
            let slot = &mut self.slots[index];
            slot.unscanned = 0;
            if slot.route.customers == slot.best {
                continue;
            }
            if is_better {
                slot.unscanned = ALL_NEIGHBORHOODS;
                self.adopt(index);
            } else {
                slot.route.customers.clone_from(&slot.best);
                self.pricer.reindex(slot);
            }
        }
        is_better
    }

    /// Scans a pair of routes, and carries out the last move that `approve` accepted. Returns whether there was one.
    fn apply_last_approved(
        &mut self,
        neighborhood: Neighborhood,
        a: usize,
        b: usize,
        mut approve: impl FnMut(&Pricer, &Roads, &[Splice]) -> bool,
    ) -> bool {
        let (mut changed, roads) = ([None; 2], self.pricer.roads());
        neighborhood.scan(
            &roads,
            &self.slots[a].route,
            &self.slots[b].route,
            #[inline(always)]
            |splices| {
                if approve(&self.pricer, &roads, splices) {
                    changed = write_out(splices, &mut self.chosen);
                }
            },
        );
        for (index, customers) in changed.into_iter().flatten().zip(&mut self.chosen) {
            let slot = &mut self.slots[index];
            std::mem::swap(&mut slot.route.customers, customers);
            slot.unscanned = ALL_NEIGHBORHOODS;
            self.pricer.reindex(slot);
        }
        if changed[0].is_some() {
            self.keep_a_spare_truck();
        }
        changed[0].is_some()
    }

    fn exact_cost(&mut self, slot: usize) -> f64 {
        let Pricer { instance, truck, weighting, .. } = &self.pricer;
        match self.evaluator.load(instance, truck, self.slots[slot].route.customers.iter().copied()) {
            _ if self.slots[slot].route.customers.is_empty() => 0.0,
            Some(mut loaded) => weighting.cost(loaded.price(weighting).objectives),
            None => f64::INFINITY,
        }
    }

    /// Makes a slot's route part of the best plan, and its exact speeds the current ones.
    fn adopt(&mut self, index: usize) {
        let (Pricer { instance, truck, weighting, paces, .. }, slot) = (&mut self.pricer, &mut self.slots[index]);
        slot.best.clone_from(&slot.route.customers);
        slot.best_cost = 0.0;
        let loaded = self.evaluator.load(instance, truck, slot.best.iter().copied());
        if let Some(mut loaded) = loaded.filter(|_| !slot.best.is_empty()) {
            let priced = loaded.price(weighting);
            slot.best_cost = weighting.cost(priced.objectives);
            paces.remember(truck, &slot.best, priced.timing);
        }
        self.pricer.reindex(slot);
    }

    fn keep_a_spare_truck(&mut self) {
        let has_truck_left = self.slots.len() < self.pricer.instance.fleet().max_routes();
        let all_are_in_use = self.slots.iter().all(|slot| slot.route.stops() > 0);
        if has_truck_left && all_are_in_use {
            self.add_slot(&Sequence::default());
        }
    }

    fn add_slot(&mut self, sequence: &Sequence) {
        let route = IndexedRoute::new(&self.pricer.roads(), self.slots.len(), sequence);
        self.slots.push(Slot::new(route, ALL_NEIGHBORHOODS));
    }
}

/// Lists the customers of the routes that a move makes, and returns their slots.
#[cold]
fn write_out(splices: &[Splice], routes: &mut [Vec<usize>; 2]) -> [Option<usize>; 2] {
    for (splice, customers) in splices.iter().zip(routes) {
        customers.clear();
        customers.extend(splice.customers());
    }
    [0, 1].map(|at| splices.get(at).map(|splice| splice.route.slot))
}
