//! Moves on whole trips. An insertion only opens a trip of one customer, and a trip only closes when it is emptied.

use super::draft::Draft;
use crate::model::rules::can_carry;
use crate::model::{Feature, Kernel, RELOAD, drop_empty_trips};
use crate::random::Random;

/// The chances that a step adds, drops or shifts a reload, and that it gives a trip to another truck.
const MOVE_RELOAD_CHANCE: f64 = 0.15;
const MOVE_TRIP_CHANCE: f64 = 0.1;

/// Sometimes follows a ruin with one move on a trip, if the routes can then still be driven.
pub fn change_trips<K: Kernel>(draft: &mut Draft<K>, random: &mut Random) {
    if !draft.has(Feature::Reloads) || draft.touched.is_empty() {
        return;
    }
    let slot = draft.touched[random.below(draft.touched.len())];
    let mut lists = std::mem::take(&mut draft.scratch);
    match random.unit() {
        _ if draft.routes[slot].is_empty() => {}
        draw if draw < MOVE_RELOAD_CHANCE => move_reload(draft, slot, &mut lists[0], random),
        draw if draw < MOVE_RELOAD_CHANCE + MOVE_TRIP_CHANCE => move_trip(draft, slot, &mut lists, random),
        _ => {}
    }
    draft.scratch = lists;
}

fn move_reload<K: Kernel>(draft: &mut Draft<K>, slot: usize, stops: &mut Vec<usize>, random: &mut Random) {
    draft.routes[slot].stops().clone_into(stops);
    let (position, (drops, adds)) =
        (random.below(stops.len()), [(true, false), (false, true), (true, true)][random.below(3)]);
    let nearest_reload = (0..stops.len()).filter(|&at| stops[at] == RELOAD).min_by_key(|at| at.abs_diff(position));
    if let Some(at) = nearest_reload.filter(|_| drops) {
        stops.remove(at);
    }
    if adds {
        stops.insert(position, RELOAD);
    }
    if can_drive(draft, slot, stops) {
        draft.replace_route(slot, draft.routes[slot].truck().index, stops);
    }
}

/// Puts a trip between two trips of any route, which may be its own.
fn move_trip<K: Kernel>(draft: &mut Draft<K>, slot: usize, [left, joined]: &mut [Vec<usize>; 2], random: &mut Random) {
    let (stops, target) = (draft.routes[slot].stops(), random.below(draft.routes.len()));
    if draft.routes[target].is_empty() {
        return;
    }
    let trip = trip_around(stops, random.below(stops.len()));
    stops.clone_into(left);
    left.drain(trip.clone());
    let others = if target == slot { &left[..] } else { draft.routes[target].stops() };
    let neighbor = trip_around(others, random.below(others.len() + 1));
    let (before, after) = others.split_at(if random.chance(0.5) { neighbor.start } else { neighbor.end });
    joined.clear();
    [before, &[RELOAD], &stops[trip], &[RELOAD], after].iter().for_each(|piece| joined.extend_from_slice(piece));
    if !can_drive(draft, target, joined) || (target != slot && !can_drive(draft, slot, left)) {
        return;
    }
    if target != slot {
        let waiting = draft.unplaced.len();
        draft.replace_route(slot, draft.routes[slot].truck().index, left);
        draft.unplaced.truncate(waiting);
    }
    draft.replace_route(target, draft.routes[target].truck().index, joined);
}

/// The positions of the trip that has `position`, or that ends just before it.
fn trip_around(stops: &[usize], position: usize) -> std::ops::Range<usize> {
    let start = stops[..position].iter().rposition(|&stop| stop == RELOAD).map_or(0, |reload| reload + 1);
    start..(position..stops.len()).find(|&at| stops[at] == RELOAD).unwrap_or(stops.len())
}

/// Whether the truck in `slot` can make these stops, from which empty trips are dropped first.
fn can_drive<K: Kernel>(draft: &mut Draft<K>, slot: usize, stops: &mut Vec<usize>) -> bool {
    drop_empty_trips(stops);
    let (graph, listed) = (draft.routes[slot].graph(), stops.iter().copied());
    stops.is_empty()
        || (can_carry(draft.instance, graph.truck, listed.clone()) && draft.evaluator.prepare(graph, listed).is_ok())
}
