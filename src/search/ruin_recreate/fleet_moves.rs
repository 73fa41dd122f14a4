//! Moves on whole trucks. Insertion alone never changes a route's type or depot, and pays a fixed cost only when forced.

use super::draft::{Draft, NOWHERE};
use crate::random::Random;
use crate::speed::Kernel;

/// The chances that a step closes a truck, opens one, or changes one's type.
const CLOSE_CHANCE: f64 = 0.12;
const OPEN_CHANCE: f64 = 0.02;
const RETYPE_CHANCE: f64 = 0.1;
/// The most stops that closing a truck may send to the others.
const MOST_STOPS_TO_CLOSE: usize = 25;
/// The chance that a change of type takes a spare truck, if there is one. Otherwise two tours trade types.
const SPARE_TRUCK_CHANCE: f64 = 0.7;
/// The chance that the partner in such a trade is the nearest tour of the other type, and not a random one.
const NEARBY_PARTNER_CHANCE: f64 = 0.5;
/// A gain smaller than this share of a tour's cost is rounding.
const LEAST_GAIN: f64 = 1e-12;

/// Sometimes follows a ruin around `centre` with one move on a truck.
pub fn change_fleet<K: Kernel>(draft: &mut Draft<K>, centre: usize, random: &mut Random) {
    let types = &draft.instance.fleet().types;
    let has_several_types = !K::IS_PAPER && types.len() > 1;
    if draft.touched.is_empty() || !(has_several_types || types[0].fixed_cost > 0.0) {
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
    if draft.tours[slot].customers.len() <= MOST_STOPS_TO_CLOSE {
        draft.remove(slot, |_| true);
    }
}

/// Starts a truck of any type on one of the removed customers, whatever that costs: others may then join it.
fn open_truck<K: Kernel>(draft: &mut Draft<K>, random: &mut Random) {
    let truck = draft.truck(random.below(draft.instance.fleet().types.len()));
    if draft.unplaced.is_empty() || !draft.has_spare(truck.index) {
        return;
    }
    let at = random.below(draft.unplaced.len());
    if draft.instance.misfit(truck, [draft.unplaced[at]].into_iter()).is_none() {
        let customer = draft.unplaced.swap_remove(at);
        draft.open_tour(truck.index, &[customer]);
    }
}

/// Gives a tour another type, which may be at another depot. If none of that type is spare, two tours trade types.
fn change_type<K: Kernel>(draft: &mut Draft<K>, slot: usize, centre: usize, random: &mut Random) {
    let (own, type_count) = (draft.tours[slot].truck, draft.instance.fleet().types.len());
    let other = (own + 1 + random.below(type_count - 1)) % type_count;
    if draft.tours[slot].customers.is_empty() {
        return;
    }
    if draft.has_spare_of_type(other) && random.chance(SPARE_TRUCK_CHANCE) {
        return refit(draft, slot, other, random);
    }
    let is_partner = |&partner: &usize| {
        partner != NOWHERE && draft.tours[partner].truck == other && !draft.tours[partner].customers.is_empty()
    };
    let nearby = draft.map.nearest(centre).map(|customer| draft.slot_of[customer]).find(is_partner);
    let (count, first) = (draft.tours.len(), random.below(draft.tours.len()));
    let anywhere = || (0..count).map(|step| (first + step) % count).find(is_partner);
    if let Some(partner) = nearby.filter(|_| random.chance(NEARBY_PARTNER_CHANCE)).or_else(anywhere) {
        refit(draft, slot, other, random);
        refit(draft, partner, own, random);
    }
}

/// Moves a tour to `truck`, less the customers that it may not serve, and less those at one end until the rest fit.
fn refit<K: Kernel>(draft: &mut Draft<K>, slot: usize, truck: usize, random: &mut Random) {
    let (instance, old, new) = (draft.instance, draft.truck(draft.tours[slot].truck), draft.truck(truck));
    let mut kept = std::mem::take(&mut draft.scratch);
    kept.clear();
    kept.extend(draft.tours[slot].customers.iter().filter(|&&customer| instance.loading().allows(truck, customer)));
    if (old.start, old.end) != (new.start, new.end) && kept.len() > 1 {
        // The new depot is joined to the ring of stops where that is shortest, if the windows allow it.
        let detour_m = |first: usize| {
            let (first, last) = (kept[first], kept[(first + kept.len() - 1) % kept.len()]);
            instance.distance_m(new.start, first) + instance.distance_m(last, new.end)
                - instance.distance_m(last, first)
        };
        let first = (0..kept.len()).min_by(|&a, &b| detour_m(a).total_cmp(&detour_m(b))).unwrap_or(0);
        kept.rotate_left(first);
        if draft.evaluator.load(instance, new, kept.iter().copied()).is_none() {
            kept.rotate_right(first);
        }
    }
    let (drops_first, mut stops) = (random.chance(0.5), &kept[..]);
    let mut is_feasible = |stops: &[usize]| {
        let fits = instance.misfit(new, stops.iter().copied()).is_none();
        fits && draft.evaluator.load(instance, new, stops.iter().copied()).is_some()
    };
    while !stops.is_empty() && !is_feasible(stops) {
        stops = if drops_first { &stops[1..] } else { &stops[..stops.len() - 1] };
    }
    draft.replace_tour(slot, truck, stops);
    draft.scratch = kept;
}

/// Gives each changed tour the cheapest of the spare types that can drive it as it is.
pub fn take_cheaper_types<K: Kernel>(draft: &mut Draft<K>) {
    let instance = draft.instance;
    if K::IS_PAPER || instance.fleet().types.len() == 1 {
        return;
    }
    let mut customers = std::mem::take(&mut draft.scratch);
    for turn in 0..draft.touched.len() {
        let slot = draft.touched[turn];
        customers.clone_from(&draft.tours[slot].customers);
        let (Some(&first), Some(&last)) = (customers.first(), customers.last()) else { continue };
        let between_m: f64 = customers.array_windows().map(|&[from, to]| instance.distance_m(from, to)).sum();
        for truck in &instance.fleet().types {
            let (tour, weighting) = (&draft.tours[slot], *draft.weighting(truck.index));
            if truck.index == tour.truck || !truck.carries(tour.load_kg) || !draft.has_spare_of_type(truck.index) {
                continue;
            }
            let metres = instance.distance_m(truck.start, first) + between_m + instance.distance_m(last, truck.end);
            let to_beat = tour.cost * (1.0 - LEAST_GAIN);
            if weighting.fixed_cost + weighting.bound(metres, 0.0, 0.0) < to_beat
                && draft.evaluator.cost(instance, truck, &customers, &weighting).is_some_and(|cost| cost < to_beat)
            {
                draft.replace_tour(slot, truck.index, &customers);
            }
        }
    }
    draft.scratch = customers;
}
