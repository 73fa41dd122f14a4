//! Ruin: take strings of consecutive customers out of routes that pass close to one another.

use std::ops::Range;

use super::draft::{Draft, NOWHERE};
use crate::model::Kernel;
use crate::model::Sequence;
use crate::random::Random;

/// The chance that the first two routes also trade what follows their removed strings, which is a 2-opt* move. Under
/// tight windows, reinsertion alone seldom finds it.
const TAIL_TRADE_CHANCE: f64 = 0.75;
/// The low end of the draw for the number of strings, which is rounded down. One string alone seldom gives a new plan.
const LEAST_STRINGS: f64 = 2.6;
/// The limit on a string's length is this share of the mean route, kept between the two lengths below.
const STRING_SHARE: f64 = 0.67;
const LEAST_STRING_LIMIT: f64 = 3.0;
pub const LONGEST_STRING: f64 = 10.0;
/// The mean number of customers to remove grows with the instance, because larger instances have fuller trucks.
const LEAST_MEAN_REMOVED: f64 = 5.0;
const CUSTOMERS_PER_FURTHER_REMOVAL: f64 = 60.0;
const MOST_MEAN_REMOVED: f64 = 8.5;
/// The chance of a split string, which spares some customers in its middle.
const SPLIT_CHANCE: f64 = 0.75;

/// Removes strings around `centre`, one a route.
pub fn remove_strings<K: Kernel>(draft: &mut Draft<K>, centre: usize, random: &mut Random) {
    let mean_stops = draft.customer_count as f64 / draft.counts.routes().max(1) as f64;
    let longest = (STRING_SHARE * mean_stops).clamp(mean_stops.min(LEAST_STRING_LIMIT), LONGEST_STRING);
    let further_removed = draft.instance.size() as f64 / CUSTOMERS_PER_FURTHER_REMOVAL;
    let mean_removed = (LEAST_MEAN_REMOVED + further_removed).min(MOST_MEAN_REMOVED);
    // With both drawn evenly from 1 up, (1 + most_strings) / 2 strings of (1 + longest) / 2 customers make that mean.
    let most_strings = 4.0 * mean_removed / (1.0 + longest) - 1.0;
    let strings = random.between(LEAST_STRINGS, most_strings.max(LEAST_STRINGS) + 1.0) as usize;
    let mut cuts = [(0, 0); 2];
    for customer in draft.map.nearest(centre) {
        let slot = draft.slot_of[customer];
        if slot == NOWHERE || draft.is_touched(slot) {
            continue;
        }
        let (span, goes) = choose_string(draft.routes[slot].customers(), customer, longest, random);
        draft.remove(slot, span.clone(), goes);
        if let Some(cut) = cuts.get_mut(draft.touched.len() - 1) {
            *cut = (slot, span.start);
        }
        if draft.touched.len() >= strings {
            break;
        }
    }
    if draft.touched.len() >= 2 && random.chance(TAIL_TRADE_CHANCE) && draft.can_trade_tails(cuts) {
        draft.trade_tails(cuts);
    }
}

/// A string of at most `longest` customers around `customer`: the positions that it spans, and which of them it has.
pub fn choose_string(
    customers: &[usize],
    customer: usize,
    longest: f64,
    random: &mut Random,
) -> (Range<usize>, impl Fn(usize) -> bool + use<>) {
    let stops = customers.len();
    let position = customers.iter().position(|&other| other == customer).expect("slots are up to date");
    let length = (random.between(1.0, longest.min(stops as f64) + 1.0) as usize).min(stops);
    let is_split = length > 1 && length < stops && random.chance(SPLIT_CHANCE);
    let spared = if is_split { 1 + random.below(stops - length) } else { 0 };
    let span = length + spared;
    let (first_start, last_start) = ((position + 1).saturating_sub(span), position.min(stops - span));
    let start = first_start + random.below(last_start - first_start + 1);
    let gap = if spared > 0 { start + 1 + random.below(length - 1) } else { start };
    let is_among = |at: usize, first: usize, count: usize| at.wrapping_sub(first) < count;
    (start..start + span, move |at| is_among(at, start, span) & !is_among(at, gap, spared))
}

/// Gives a customer that cannot be served alone the route that reaches it, taking the others on it from their routes.
pub fn open_reaching_route<K: Kernel>(draft: &mut Draft<K>, sequence: &Sequence) {
    let is_wanted = |member: &usize| draft.slot_of[*member] != NOWHERE || draft.unplaced.contains(member);
    if !sequence.customers.iter().all(is_wanted)
        || draft.evaluator.route(draft.instance, sequence.clone(), 0.0).is_none()
    {
        return;
    }
    let route = &sequence.customers;
    for &member in route {
        let slot = draft.slot_of[member];
        if slot != NOWHERE {
            let customers = draft.routes[slot].customers();
            let position = customers.iter().position(|&other| other == member).expect("slots are up to date");
            draft.remove(slot, position..position + 1, |_| true);
        }
    }
    if draft.counts.may_add(sequence.truck) {
        draft.unplaced.retain(|other| !route.contains(other));
        draft.open_route(sequence.truck, route);
    }
}
