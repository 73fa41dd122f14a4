//! The repair operators, which insert all unplaced customers.

use super::Workbench;
use crate::error::{Error, Result};
use crate::random::Random;
use crate::search::ruin_recreate::estimate::Spot;
use crate::search::ruin_recreate::recreate::PricedPlace;

/// The chance that [`Repair::Blink`] skips the best place.
const REPAIR_BLINK_CHANCE: f64 = 0.005;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repair {
    /// One customer after another, each where it costs least.
    Greedy,
    /// Regret-2: the next customer is the one whose second best route costs most above its best.
    Regret,
    /// Like greedy, but now and then skipping the best place.
    Blink,
}

impl Repair {
    pub const NAMES: [(&str, Self); 3] = [("greedy", Self::Greedy), ("regret", Self::Regret), ("blink", Self::Blink)];

    pub fn named(name: &str) -> Result<Self> {
        let found = Self::NAMES.iter().find(|(known, _)| *known == name).map(|(_, repair)| *repair);
        found.ok_or_else(|| Error::unknown("repair", name, Self::NAMES.map(|(known, _)| known)))
    }
}

/// A way to place one customer: in a slot, or in a new route.
#[derive(Clone, Copy)]
struct Insertion {
    added_cost: f64,
    slot: Option<usize>,
    spot: Spot,
    truck: usize,
}

impl Workbench<'_> {
    /// Returns whether all found a place.
    pub fn repair(&mut self, repair: Repair, random: &mut Random) -> Result<bool> {
        if repair == Repair::Regret {
            self.insert_by_regret();
        } else {
            self.recreator.blink_chance = if repair == Repair::Blink { REPAIR_BLINK_CHANCE } else { 0.0 };
            self.recreator.focus.on_all(&self.draft);
            self.recreator.run(&mut self.draft, f64::INFINITY, random);
        }
        self.instance().require_sound_rules().map(|()| self.unplaced().is_empty())
    }

    fn insert_by_regret(&mut self) {
        let slots = self.draft.slots_in_use();
        let mut waiting: Vec<(usize, Vec<Insertion>)> = Vec::new();
        for customer in self.unplaced().to_vec() {
            waiting.push((customer, slots.iter().filter_map(|&slot| self.best_insertion(customer, slot)).collect()));
        }
        loop {
            let choices = waiting
                .iter()
                .enumerate()
                .filter_map(|(at, (customer, insertions))| Some((at, self.best_and_regret(*customer, insertions)?)));
            let most_urgent =
                choices.max_by(|(_, a), (_, b)| a.1.total_cmp(&b.1).then(b.0.added_cost.total_cmp(&a.0.added_cost)));
            let Some((at, (best, _))) = most_urgent else { return };
            let changed = self.place(waiting.swap_remove(at).0, best.slot, best.spot, best.truck);
            for (customer, insertions) in &mut waiting {
                insertions.retain(|insertion| insertion.slot != Some(changed));
                insertions.extend(self.best_insertion(*customer, changed));
            }
        }
    }

    fn best_insertion(&mut self, customer: usize, slot: usize) -> Option<Insertion> {
        let PricedPlace { spot, added_cost, .. } = self.recreator.best_in(&self.draft, customer, slot)?;
        Some(Insertion { added_cost, slot: Some(slot), spot, truck: self.draft.routes[slot].truck().index })
    }

    /// The best of `insertions` and a new route, and what the second best costs more: infinite if there is none.
    fn best_and_regret(&self, customer: usize, insertions: &[Insertion]) -> Option<(Insertion, f64)> {
        let (truck, added_cost) = self.recreator.cheapest_alone(&self.draft, customer);
        let (mut best, mut second_cost) =
            (Insertion { added_cost, slot: None, spot: Spot::default(), truck }, f64::INFINITY);
        for &insertion in insertions {
            second_cost = second_cost.min(insertion.added_cost.max(best.added_cost));
            best = if insertion.added_cost < best.added_cost { insertion } else { best };
        }
        best.added_cost.is_finite().then_some((best, second_cost - best.added_cost))
    }
}
