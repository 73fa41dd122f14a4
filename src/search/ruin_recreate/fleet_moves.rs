//! Moves on whole trucks. Insertion alone never changes a route's type or depot, and pays a fixed cost only when forced.

use super::draft::{Draft, NOWHERE};
use super::trip_moves::change_trips;
use crate::model::rules::{LoadSegment, Segment, can_carry};
use crate::model::{Feature, Kernel, trips_in};
use crate::random::Random;
use crate::search::search_route::Summary;

/// The chances that a step closes a truck, opens one, or changes one's type.
const CLOSE_CHANCE: f64 = 0.06;
const OPEN_CHANCE: f64 = 0.02;
const RETYPE_CHANCE: f64 = 0.2;
/// The most stops that closing a truck may send to the others.
const MOST_STOPS_TO_CLOSE: usize = 25;
/// The chance that a change of type takes a spare truck, if there is one. Otherwise two routes trade types.
const SPARE_TRUCK_CHANCE: f64 = 0.7;
/// The chance that the partner in such a trade is the nearest route of the other type, and not a random one.
const NEARBY_PARTNER_CHANCE: f64 = 0.5;
/// A gain smaller than this share of a route's cost is rounding.
const LEAST_GAIN: f64 = 1e-12;

/// Sometimes follows a ruin around `centre` with one move on a trip, and one on a truck.
pub fn change_fleet<K: Kernel>(draft: &mut Draft<K>, centre: usize, random: &mut Random) {
    change_trips(draft, random);
    let has_several_types = draft.has(Feature::SeveralTypes);
    if draft.touched.is_empty() || !(has_several_types || draft.has(Feature::FixedCosts)) {
        return;
    }
    let slot = draft.touched[random.below(draft.touched.len())];
    let draw = random.unit();
    if draw < CLOSE_CHANCE {
        close_truck(draft, slot);
    } else if draw < CLOSE_CHANCE + OPEN_CHANCE {
        open_truck(draft, random);
    } else if draw < CLOSE_CHANCE + OPEN_CHANCE + RETYPE_CHANCE && has_several_types {
        change_type(draft, slot, centre, random);
    }
}

fn close_truck<K: Kernel>(draft: &mut Draft<K>, slot: usize) {
    if draft.routes[slot].len() <= MOST_STOPS_TO_CLOSE {
        draft.clear_route(slot);
    }
}

/// Starts a truck of any type on one of the removed customers, whatever that costs: others may then join it.
fn open_truck<K: Kernel>(draft: &mut Draft<K>, random: &mut Random) {
    let truck = draft.instance.truck(random.below(draft.instance.fleet().types.len()));
    if draft.unplaced.is_empty() || !draft.counts.may_add(truck.index) {
        return;
    }
    let at = random.below(draft.unplaced.len());
    if can_carry(draft.instance, truck, [draft.unplaced[at]].into_iter()) {
        let customer = draft.unplaced.swap_remove(at);
        draft.open_route(truck.index, &[customer]);
    }
}

/// Gives a route another type, which may be at another depot. If none of that type is spare, two routes trade types.
pub fn change_type<K: Kernel>(draft: &mut Draft<K>, slot: usize, centre: usize, random: &mut Random) {
    let (own, type_count) = (draft.routes[slot].truck().index, draft.instance.fleet().types.len());
    let other = (own + 1 + random.below(type_count - 1)) % type_count;
    if draft.routes[slot].is_empty() {
        return;
    }
    if draft.counts.may_change_to(other) && random.chance(SPARE_TRUCK_CHANCE) {
        return refit(draft, slot, other, random);
    }
    let is_partner = |&partner: &usize| {
        partner != NOWHERE && draft.routes[partner].truck().index == other && !draft.routes[partner].is_empty()
    };
    let nearby = draft.map.nearest(centre).map(|customer| draft.slot_of[customer]).find(is_partner);
    let (count, first) = (draft.routes.len(), random.below(draft.routes.len()));
    let anywhere = || (0..count).map(|step| (first + step) % count).find(is_partner);
    if let Some(partner) = nearby.filter(|_| random.chance(NEARBY_PARTNER_CHANCE)).or_else(anywhere) {
        refit(draft, slot, other, random);
        refit(draft, partner, own, random);
    }
}

/// Moves a route to `truck`, less the customers that it may not serve, and less those at one end until the rest fit.
fn refit<K: Kernel>(draft: &mut Draft<K>, slot: usize, truck: usize, random: &mut Random) {
    let (instance, old, new) = (draft.instance, draft.routes[slot].truck(), draft.instance.truck(truck));
    let graph = draft.graphs[truck];
    let mut kept = std::mem::take(&mut draft.scratch[0]);
    kept.clear();
    kept.extend(draft.routes[slot].stops().iter().filter(|&&customer| instance.loading().allows(truck, customer)));
    if (old.start, old.end) != (new.start, new.end) && kept.len() > 1 {
        // The new depot is joined to the ring of stops where that is shortest, if the windows allow it.
        let detour_m = |first: usize| {
            let (first, last) = (kept[first], kept[(first + kept.len() - 1) % kept.len()]);
            instance.distance_m(new.start, first) + instance.distance_m(last, new.end)
                - instance.distance_m(last, first)
        };
        let first = (0..kept.len()).min_by(|&a, &b| detour_m(a).total_cmp(&detour_m(b))).unwrap_or(0);
        kept.rotate_left(first);
        if draft.evaluator.prepare(&graph, kept.iter().copied()).is_err() {
            kept.rotate_right(first);
        }
    }
    let (drops_first, mut stops) = (random.chance(0.5), &kept[..]);
    let is_feasible = |stops: &[usize]| {
        can_carry(instance, new, stops.iter().copied()) && Summary::of_route(&graph, stops).time.is_feasible(new)
    };
    while !stops.is_empty() && !is_feasible(stops) {
        stops = if drops_first { &stops[1..] } else { &stops[..stops.len() - 1] };
    }
    draft.replace_route(slot, truck, stops);
    draft.scratch[0] = kept;
}

/// Gives each changed route the cheapest of the spare types that can drive it as it is.
pub fn take_cheaper_types<K: Kernel>(draft: &mut Draft<K>) {
    let instance = draft.instance;
    if !draft.has(Feature::SeveralTypes) {
        return;
    }
    let mut stops = std::mem::take(&mut draft.scratch[0]);
    for turn in 0..draft.touched.len() {
        let slot = draft.touched[turn];
        draft.routes[slot].stops().clone_into(&mut stops);
        let (Some(&first), Some(&last)) = (stops.first(), stops.last()) else { continue };
        let within_trips = trips_in(&stops).flat_map(<[usize]>::array_windows);
        let between_m: f64 = within_trips.map(|&[from, to]| instance.distance_m(from, to)).sum();
        for truck in &instance.fleet().types {
            let (route, weighting) = (&draft.routes[slot], *draft.weighting(truck.index));
            if truck.index == route.truck().index
                || !truck.carries(route.load_kg() / truck.trips())
                || !draft.counts.may_change_to(truck.index)
            {
                continue;
            }
            let metres = instance.distance_m(truck.start, first) + between_m + instance.distance_m(last, truck.end);
            let to_beat = route.cost() * (1.0 - LEAST_GAIN);
            if weighting.fixed_cost + weighting.bound(&LoadSegment { metres, ..LoadSegment::default() }) < to_beat
                && draft
                    .evaluator
                    .cost(&draft.graphs[truck.index], &stops, &weighting)
                    .is_some_and(|cost| cost < to_beat)
            {
                draft.replace_route(slot, truck.index, &stops);
                draft.price_changes();
            }
        }
    }
    draft.scratch[0] = stops;
}
