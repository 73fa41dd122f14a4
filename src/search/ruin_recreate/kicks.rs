//! Kicks: large changes with which a run begins, whatever they cost.
//!
//! With few routes, good plans differ in which truck takes which round, and in how many trucks there are. No single step
//! leads from one such plan to another, since many orders must be packed anew before the change pays. So a run makes the
//! change first, and anneals from there.

use super::draft::{Draft, NOWHERE};
use super::fleet_moves::change_type;
use crate::model::{Feature, Instance, Kernel, Plan};
use crate::random::Random;
use crate::search::RoutePool;

/// The share of runs that try to do with one truck less, where that saves a fixed cost and the load allows it.
const ONE_TRUCK_LESS_CHANCE: f64 = 0.5;
const FEW_ROUTES: usize = 8;
/// With few routes, the chances that a run begins by changing a route's type, and else by clearing an area.
const CHANGE_TYPE_CHANCE: f64 = 0.5;
const CLEAR_AREA_CHANCE: f64 = 0.8;
const AREA_CUSTOMERS: usize = 45;
/// A fixed cost below this share of a mean route's cost only breaks ties, as it does at the greenest end.
const LEAST_FIXED_SHARE: f64 = 1e-3;

/// Whether a whole plan has few routes. A region of a large plan does not count.
fn has_few_routes(instance: &Instance, routes: usize) -> bool {
    routes <= FEW_ROUTES && RoutePool::suits(instance)
}

/// Whether a few unlike trucks drive `plan`, so that it matters much which of them takes which round.
pub fn is_small_mixed_fleet(instance: &Instance, plan: &Plan) -> bool {
    instance.has(Feature::SeveralTypes) && has_few_routes(instance, plan.len())
}

/// Perhaps changes the plan, and leaves customers to be inserted again. It may lower the limit on routes.
pub fn kick<K: Kernel>(draft: &mut Draft<K>, centre: usize, random: &mut Random) {
    if has_few_routes(draft.instance, draft.counts.routes()) {
        if draft.has(Feature::SeveralTypes) && random.chance(CHANGE_TYPE_CHANCE) {
            change_type(draft, draft.slot_of[centre], centre, random);
        } else if random.chance(CLEAR_AREA_CHANCE) {
            clear_area(draft, centre);
        }
    }
    if let Some(slot) = dispensable_route(draft).filter(|_| random.chance(ONE_TRUCK_LESS_CHANCE)) {
        draft.clear_route(slot);
        draft.counts.limits.routes = draft.counts.routes();
    }
}

fn clear_area<K: Kernel>(draft: &mut Draft<K>, centre: usize) {
    for customer in draft.map.nearest(centre).take(AREA_CUSTOMERS) {
        if draft.slot_of[customer] != NOWHERE {
            draft.take_out(customer);
        }
    }
}

/// The emptiest route whose fixed cost counts at this weight, if the others together have room for all orders.
fn dispensable_route<K: Kernel>(draft: &Draft<K>) -> Option<usize> {
    let (slots, load_kg) = (draft.slots_in_use(), |slot: usize| draft.routes[slot].load_kg());
    let mean_cost = draft.totals.cost / slots.len() as f64;
    let has_fixed_cost =
        |slot: &usize| draft.weighting(draft.routes[*slot].truck().index).fixed_cost > LEAST_FIXED_SHARE * mean_cost;
    let emptiest = slots.iter().copied().filter(has_fixed_cost).min_by(|&a, &b| load_kg(a).total_cmp(&load_kg(b)))?;
    let others: Vec<_> =
        slots.iter().filter(|&&slot| slot != emptiest).map(|&slot| draft.routes[slot].truck()).collect();
    let customers =
        || slots.iter().flat_map(|&slot| draft.routes[slot].customers()).chain(draft.unplaced.iter().copied());
    let demand_kg: f64 = customers().map(|customer| draft.graphs[0].demand_kg(customer)).sum();
    let carry_weight = demand_kg <= others.iter().map(|truck| truck.trips() * truck.max_load_kg()).sum();
    let keep_limits = draft.instance.loading().amounts.iter().enumerate().all(|(limit, amounts)| {
        customers().map(|customer| amounts[customer]).sum::<f64>()
            <= others.iter().map(|truck| truck.trips() * truck.limits[limit]).sum()
    });
    (!others.is_empty() && carry_weight && keep_limits).then_some(emptiest)
}
