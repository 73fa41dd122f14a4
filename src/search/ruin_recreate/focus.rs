//! The routes in which a step tries its insertions, and the screening of them.

use super::draft::Draft;
use super::estimate::{Candidate, SLOTS_IN_WORD, Screen};
use super::overload::OverloadPrice;
use crate::model::Kernel;

/// A step tries the routes of this many customers nearest to its centre, and those that it has ruined.
const NEAR_CUSTOMERS: usize = 25;
/// Of so few routes, all are tried. A truck that is far away may be the only one that can take an order.
const ALL_TRIED_ROUTES: usize = 6;

/// A set of slots, with one bit for each.
#[derive(Default)]
pub struct Focus {
    words: Vec<u64>,
}

impl Focus {
    pub fn on_all<K: Kernel>(&mut self, draft: &Draft<K>) {
        self.words.clear();
        self.words.resize(draft.routes.len().div_ceil(SLOTS_IN_WORD), u64::MAX);
    }

    pub fn on_one(&mut self, slot: usize) {
        self.words.clear();
        self.add(slot);
    }

    /// Keeps to the routes around `centre`, so that a step costs the same with any fleet.
    pub fn around<K: Kernel>(&mut self, draft: &Draft<K>, centre: usize) {
        if draft.routes.len() <= ALL_TRIED_ROUTES {
            return self.on_all(draft);
        }
        let near = draft.map.nearest(centre).take(NEAR_CUSTOMERS).map(|customer| draft.slot_of[customer]);
        self.words.clear();
        for word in 0..draft.routes.len().div_ceil(SLOTS_IN_WORD) {
            let with =
                |bits: u64, slot: usize| bits | u64::from(slot / SLOTS_IN_WORD == word) << (slot % SLOTS_IN_WORD);
            self.words.push(draft.touched.iter().copied().fold(near.clone().fold(0, with), with));
        }
    }

    pub fn add(&mut self, slot: usize) {
        self.words.resize(self.words.len().max(slot / SLOTS_IN_WORD + 1), 0);
        self.words[slot / SLOTS_IN_WORD] |= 1 << (slot % SLOTS_IN_WORD);
    }

    /// Screens the routes. Those with room go first, since their best place rules out most of the others by the penalty
    /// for overload alone.
    #[inline(always)]
    pub fn screen<K: Kernel>(
        &self,
        draft: &Draft<K>,
        candidate: &Candidate,
        price: &OverloadPrice,
        screen: &mut impl Screen,
    ) {
        let demand_kg = draft.instance.places()[candidate.customer].demand_kg;
        for (word, &focused) in self.words.iter().enumerate() {
            let with_room = focused & draft.rooms.above(word, demand_kg as f32);
            for slot in slots_in(word, with_room) {
                let is_judged = K::needs_extra(draft.instance.features());
                let penalty = if is_judged { draft.routes[slot].overload_cost(candidate.customer, price) } else { 0.0 };
                screen_route(draft, candidate, slot, price, penalty as f32, screen);
            }
            let least_room_kg = price.least_room_kg(demand_kg, screen.cost_to_beat().as_array()[0].into());
            for slot in slots_in(word, focused & !with_room & draft.rooms.above(word, least_room_kg as f32)) {
                let penalty = draft.routes[slot].overload_cost(candidate.customer, price);
                screen_route(draft, candidate, slot, price, penalty as f32, screen);
            }
        }
    }
}

/// The slots whose `bits` are set in one word.
#[inline(always)]
fn slots_in(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(word * SLOTS_IN_WORD + lowest)
    })
}

/// Screens one route, in which the customer would add `penalty` for overload wherever it goes.
#[inline(always)]
fn screen_route<K: Kernel>(
    draft: &Draft<K>,
    candidate: &Candidate,
    slot: usize,
    price: &OverloadPrice,
    penalty: f32,
    screen: &mut impl Screen,
) {
    let route = &draft.routes[slot];
    let is_too_full = || penalty > 0.0 && penalty >= screen.cost_to_beat().as_array()[0];
    if K::needs_extra(draft.instance.features()) && (is_too_full() || !draft.admits(slot, candidate.customer)) {
        return;
    }
    // A lower bound must allow for all that the route now pays for waiting and hurrying.
    let surcharge = if screen.wants_bounds() { penalty - route.most_saving() as f32 } else { penalty };
    screen.add_route::<K>(candidate, draft.rates_of(route), slot, &route.index, surcharge, price.per_kg());
}
