//! Ruin: take strings of consecutive customers out of routes that pass close to one another.

use super::cuts::{Cut, Rejoining};
use super::draft::{Draft, NOWHERE};
use crate::model::{Kernel, Sequence};
use crate::random::Random;

/// The chances of each [`Rejoining`]. Fuel follows the load, so even the direction of a route matters.
const REVERSE_ROUTE_CHANCE: f64 = 0.06;
const REVERSE_SPARED_CHANCE: f64 = 0.2;
const TRADE_TAILS_CHANCE: f64 = 0.5;
/// A mean route of more stops than this may pass close to itself. The cut then spans both passes, and what lies between
/// them is reversed.
const LONG_ROUTE_STOPS: f64 = 10.0;
/// The other pass is sought among this many neighbours, and is more than so many positions away.
const SECOND_PASS_NEIGHBORS: usize = 20;
const SAME_PASS_POSITIONS: usize = 3;
/// The low end of the draw for the number of strings, which is rounded down. One string alone seldom gives a new plan.
const LEAST_STRINGS: f64 = 2.6;
const MOST_STRINGS: usize = 12;
/// The limit on a string's length is this share of the mean route, kept between the two lengths below.
const STRING_SHARE: f64 = 0.67;
const LEAST_STRING_LIMIT: f64 = 3.0;
pub const LONGEST_STRING: f64 = 10.0;
/// On very long routes the limit grows again, as this share of them and up to this length.
const LONG_ROUTE_STRING_SHARE: f64 = 0.4;
const LONG_ROUTE_STRING: f64 = 30.0;
/// The mean number of customers to remove grows with the instance, because larger instances have fuller trucks.
const LEAST_MEAN_REMOVED: f64 = 4.5;
const CUSTOMERS_PER_FURTHER_REMOVAL: f64 = 60.0;
const MOST_MEAN_REMOVED: f64 = 8.5;
/// The chance of a split string, which spares some customers in its middle.
const SPLIT_CHANCE: f64 = 0.75;

/// Removes strings around `centre`, one a route.
pub fn remove_strings<K: Kernel>(draft: &mut Draft<K>, centre: usize, random: &mut Random) {
    let mean_stops = draft.customer_count as f64 / draft.counts.routes().max(1) as f64;
    let limit = (LONG_ROUTE_STRING_SHARE * mean_stops).clamp(LONGEST_STRING, LONG_ROUTE_STRING);
    let longest = (STRING_SHARE * mean_stops).clamp(mean_stops.min(LEAST_STRING_LIMIT), limit);
    let mut strings = draw_string_count(draft, longest, random);
    let mut rejoining = draw_rejoining(mean_stops, random);
    let (mut cuts, mut count): ([Cut; MOST_STRINGS], usize) = Default::default();
    if rejoining == Rejoining::ReverseSpared {
        match cut_both_passes(draft, centre, random) {
            // That cut is two strings already.
            Some(cut) => (cuts[0], count, strings) = (cut, 1, strings.min(2)),
            None => rejoining = Rejoining::AsBefore,
        }
    }
    for customer in draft.map.nearest(centre) {
        if count >= strings {
            break;
        }
        let slot = draft.slot_of[customer];
        if slot != NOWHERE && cuts[..count].iter().all(|cut| cut.slot != slot) {
            cuts[count] = choose_string(draft, customer, longest, random);
            count += 1;
        }
    }
    draft.cut(&cuts[..count], rejoining);
}

fn draw_string_count<K: Kernel>(draft: &Draft<K>, longest: f64, random: &mut Random) -> usize {
    let further_removed = draft.instance.size() as f64 / CUSTOMERS_PER_FURTHER_REMOVAL;
    let mean_removed = (LEAST_MEAN_REMOVED + further_removed).min(MOST_MEAN_REMOVED);
    // With both drawn evenly from 1 up, (1 + most_strings) / 2 strings of (1 + longest) / 2 customers make that mean.
    let most_strings = 4.0 * mean_removed / (1.0 + longest) - 1.0;
    let strings = random.between(LEAST_STRINGS, most_strings.max(LEAST_STRINGS) + 1.0) as usize;
    strings.min(MOST_STRINGS).min(draft.counts.routes())
}

fn draw_rejoining(mean_stops: f64, random: &mut Random) -> Rejoining {
    let reverse_spared_chance = if mean_stops > LONG_ROUTE_STOPS { REVERSE_SPARED_CHANCE } else { 0.0 };
    match random.unit() {
        draw if draw < TRADE_TAILS_CHANCE => Rejoining::TradeTails,
        draw if draw < TRADE_TAILS_CHANCE + REVERSE_ROUTE_CHANCE => Rejoining::ReverseRoute,
        draw if draw > 1.0 - reverse_spared_chance => Rejoining::ReverseSpared,
        _ => Rejoining::AsBefore,
    }
}

/// A cut of a few customers at `centre`, and of a few where its route comes by again, which spares those in between.
fn cut_both_passes<K: Kernel>(draft: &Draft<K>, centre: usize, random: &mut Random) -> Option<Cut> {
    if draft.slot_of[centre] == NOWHERE {
        return None;
    }
    let (slot, position) = draft.place_of(centre);
    let near = draft.map.nearest(centre).take(SECOND_PASS_NEIGHBORS).filter(|&other| draft.slot_of[other] == slot);
    let mut passes = near.map(|other| draft.place_of(other).1).filter(|at| at.abs_diff(position) > SAME_PASS_POSITIONS);
    let other = passes.find(|_| random.chance(0.5))?;
    let (first, last) = (position.min(other), position.max(other));
    let span = first.saturating_sub(random.below(3))..(last + 1 + random.below(3)).min(draft.routes[slot].len());
    Some(Cut { slot, span, spared: first + 1 + random.below(2)..last - random.below(2) })
}

/// A string of at most `longest` customers around `customer`, which is on a route.
pub fn choose_string<K: Kernel>(draft: &Draft<K>, customer: usize, longest: f64, random: &mut Random) -> Cut {
    let (slot, position) = draft.place_of(customer);
    let stops = draft.routes[slot].len();
    let length = (random.between(1.0, longest.min(stops as f64) + 1.0) as usize).min(stops);
    let is_split = length > 1 && length < stops && random.chance(SPLIT_CHANCE);
    let spared = if is_split { 1 + random.below(stops - length) } else { 0 };
    let span = length + spared;
    let (first_start, last_start) = ((position + 1).saturating_sub(span), position.min(stops - span));
    let start = first_start + random.below(last_start - first_start + 1);
    let gap = if spared > 0 { start + 1 + random.below(length - 1) } else { start };
    Cut { slot, span: start..start + span, spared: gap..gap + spared }
}

/// Gives a customer that cannot be served alone the route that reaches it, taking the others on it from their routes.
pub fn open_reaching_route<K: Kernel>(draft: &mut Draft<K>, sequence: &Sequence) {
    let is_wanted = |member: &usize| draft.slot_of[*member] != NOWHERE || draft.unplaced.contains(member);
    if !sequence.stops.iter().all(is_wanted) || draft.evaluator.route(draft.instance, sequence.clone(), 0.0).is_none() {
        return;
    }
    let route = &sequence.stops;
    for &member in route {
        if draft.slot_of[member] != NOWHERE {
            draft.take_out(member);
        }
    }
    if draft.counts.may_add(sequence.truck) {
        draft.unplaced.retain(|other| !route.contains(other));
        draft.open_route(sequence.truck, route);
    }
}
