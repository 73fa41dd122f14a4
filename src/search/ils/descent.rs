//! Randomised variable neighbourhood descent (RVND) over the ten neighbourhoods, and the perturbation of ILS.

use super::descent_route::DescentRoute;
use super::pricer::Pricer;
use crate::model::rules::TruckCounts;
use crate::model::{Kernel, Plan, Sequence};
use crate::random::Random;
use crate::search::neighborhoods::{ScanRoute, Splice};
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

pub struct Descent<'a, K: Kernel> {
    pricer: Pricer<'a, K>,
    evaluator: Evaluator,
    slots: Vec<DescentRoute<'a, K>>,
    counts: TruckCounts,
    /// The routes that the chosen move makes.
    chosen: [Vec<usize>; 2],
    /// For each slot, whether the present neighbourhood has yet to scan the route.
    was_unscanned: Vec<bool>,
}

impl<'a, K: Kernel> Descent<'a, K> {
    /// The fleet has one type.
    pub fn new(map: &'a RoadMap, weight: f64, plan: &Plan) -> Self {
        let (evaluator, slots, chosen, was_unscanned) = Default::default();
        let counts =
            TruckCounts::new(map.instance.fleet(), plan.iter().filter(|sequence| !sequence.is_empty()).map(|_| 0));
        let mut descent = Self { pricer: Pricer::new(map, weight), evaluator, slots, counts, chosen, was_unscanned };
        for sequence in plan {
            descent.add_slot(&sequence.stops);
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
        (cost, self.slots.into_iter().map(|slot| Sequence::new(0, slot.best)).collect())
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
    fn apply_best_move(&mut self, neighborhood: Neighborhood, a: usize, b: usize) {
        let now = self.slots[a].cost + if a == b { 0.0 } else { self.slots[b].cost };
        let mut to_beat = now * (1.0 - MIN_GAIN);
        self.apply_last_approved(
            neighborhood,
            a,
            b,
            #[inline(always)]
            |pricer, splices| match pricer.cost_below(splices, to_beat) {
                Some(cost) if Splice::are_accepted(splices) => {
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
        self.apply_last_approved(neighborhood, a, b, |_, splices| {
            let is_on_time = splices.iter().all(|splice| splice.time().is_some());
            let is_feasible = is_on_time && Splice::are_accepted(splices);
            feasible += usize::from(is_feasible);
            is_feasible && random.below(feasible) == 0
        })
    }

    /// Runs SOA on the changed routes. If the plan is then the best so far it is kept, with its new speeds;
    /// otherwise the best plan comes back.
    pub fn keep_if_better(&mut self) -> bool {
        let (mut before, mut after) = (0.0, 0.0);
        for slot in 0..self.slots.len() {
            if self.slots[slot].route.stops() != self.slots[slot].best {
                (before, after) = (before + self.slots[slot].best_cost, after + self.exact_cost(slot));
            }
        }
        let is_better = after < before * (1.0 - MIN_GAIN);
        for index in 0..self.slots.len() {
            let slot = &mut self.slots[index];
            slot.unscanned = 0;
            if slot.route.stops() == slot.best {
                continue;
            }
            if is_better {
                slot.unscanned = ALL_NEIGHBORHOODS;
                self.adopt(index);
            } else {
                set_customers(&mut slot.route, &slot.best, &mut self.counts);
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
        mut approve: impl FnMut(&Pricer<K>, &[Splice<K>]) -> bool,
    ) -> bool {
        let mut changed = [None; 2];
        neighborhood.scan(
            &self.slots[a].route,
            &self.slots[b].route,
            &self.counts,
            #[inline(always)]
            |splices| {
                if approve(&self.pricer, splices) {
                    changed = write_out(splices, &mut self.chosen);
                }
            },
        );
        for (index, customers) in changed.into_iter().flatten().zip(&self.chosen) {
            let slot = &mut self.slots[index];
            set_customers(&mut slot.route, customers, &mut self.counts);
            slot.unscanned = ALL_NEIGHBORHOODS;
            self.pricer.reindex(slot);
        }
        if changed[0].is_some() {
            self.keep_a_spare_truck();
        }
        changed[0].is_some()
    }

    fn exact_cost(&mut self, slot: usize) -> f64 {
        let route = &self.slots[slot].route;
        match self.evaluator.prepare(route.graph(), route.stops().iter().copied()) {
            _ if route.is_empty() => 0.0,
            Ok(mut feasible) => feasible.cost(&self.pricer.weighting),
            Err(_) => f64::INFINITY,
        }
    }

    /// Makes a slot's route part of the best plan, and its exact speeds the current ones.
    fn adopt(&mut self, index: usize) {
        let (Pricer { graph, weighting, paces, .. }, slot) = (&mut self.pricer, &mut self.slots[index]);
        slot.route.stops().clone_into(&mut slot.best);
        slot.best_cost = 0.0;
        if !slot.best.is_empty()
            && let Ok(mut feasible) = self.evaluator.prepare(graph, slot.best.iter().copied())
        {
            let priced = feasible.price(weighting);
            slot.best_cost = weighting.cost(priced.objectives);
            paces.remember(graph.truck, &slot.best, priced.timing);
        }
        self.pricer.reindex(slot);
    }

    fn keep_a_spare_truck(&mut self) {
        let all_are_in_use = self.counts.routes() == self.slots.len();
        if all_are_in_use && self.counts.may_add(0) {
            self.add_slot(&[]);
        }
    }

    fn add_slot(&mut self, customers: &[usize]) {
        self.slots.push(DescentRoute::new(
            ScanRoute::in_slot(self.slots.len(), self.pricer.graph, customers),
            ALL_NEIGHBORHOODS,
        ));
    }
}

/// Changes a route, and counts its truck in or out of use.
fn set_customers<K: Kernel>(route: &mut ScanRoute<K>, customers: &[usize], counts: &mut TruckCounts) {
    match (route.is_empty(), customers.is_empty()) {
        (true, false) => counts.add(route.truck().index),
        (false, true) => counts.remove(route.truck().index),
        _ => {}
    }
    route.edit(|own| customers.clone_into(own));
}

/// Lists the customers of the routes that a move makes, and returns their slots.
#[cold]
fn write_out<K: Kernel>(splices: &[Splice<K>], routes: &mut [Vec<usize>; 2]) -> [Option<usize>; 2] {
    for (splice, customers) in splices.iter().zip(routes) {
        customers.clear();
        customers.extend(splice.stops());
    }
    [0, 1].map(|at| splices.get(at).map(|splice| splice.route.slot()))
}
