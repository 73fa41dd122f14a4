//! Finding a first feasible plan, and under `unserved: list` choosing whom it serves.

use super::draft::Draft;
use super::fleet_moves::change_fleet;
use super::recreate::Recreator;
use super::ruin::{open_reaching_route, remove_strings};
use crate::error::Result;
use crate::model::rules::TruckCounts;
use crate::model::rules::priority::{Worth, worth_of};
use crate::model::{AnyDay, Instance, Plan, Sequence};
use crate::random::Random;
use crate::search::exhaustive::plan_for_most;
use crate::search::leftovers::{no_plan_found, shortage};
use crate::search::{Budget, RoadMap};
use crate::speed::{Evaluator, feasible_stops, unvisited};

/// Even a spent budget allows this much work, because a search must return a plan if it can.
const GRACE_ATTEMPTS: usize = 512;
const GRACE_INSERTIONS: usize = 20_000;
/// Under `unserved: list`, the insertions for each customer, and the share of the time left, that each of the two
/// stages may take to choose whom to serve.
const CHOOSING_INSERTIONS: usize = 6000;
const CHOOSING_SHARE: f64 = 0.15;
/// Beyond this many customers, those insertions no longer grow.
const MOST_CHOOSING_CUSTOMERS: usize = 200;
/// Once it is settled whom to serve, a new plan for them gets this many times fewer insertions.
const SETTLED_DIVISOR: usize = 10;
/// The chance that an attempt opens the route that reaches an unplaced customer, if it has one.
const REACHING_ROUTE_CHANCE: f64 = 0.5;
/// The chance that a ruin is centred on an unplaced customer, and not on any customer.
const NEAR_UNPLACED_CHANCE: f64 = 0.3;
/// An attempt counts as costing no more if it adds less than a random allowance, of up to this many customers' mean cost.
const MOST_ALLOWANCE: f64 = 0.2;

/// A feasible plan: greedy insertion, then ruin and recreate for as long as customers are left over.
pub fn first_plan(map: &RoadMap, weight: f64, random: &mut Random, budget: &Budget) -> Result<Plan> {
    mend_plan(map, &Plan::new(), weight, random, budget)
}

/// A feasible plan from what can be kept of a plan that may break any rule, or leave customers out.
/// Under `unserved: list` the first call on a map chooses whom to serve, and later ones keep to that.
pub fn mend_plan(map: &RoadMap, plan: &Plan, weight: f64, random: &mut Random, budget: &Budget) -> Result<Plan> {
    let instance = &map.instance;
    if !instance.fleet().lists_unserved {
        let attempts = if shortage(instance).is_some() { 0 } else { repair_attempts(instance) };
        let placing = Placing::new(map, plan, &[], weight, random);
        let (found, is_whole) = placing.place_all(attempts, usize::MAX, random, budget);
        if is_whole {
            return Ok(found);
        }
        let listed =
            if attempts > 0 { plan_for_most(instance, worth_of(instance, instance.customers()), budget) } else { None };
        return listed.ok_or_else(|| no_plan_found(instance, &found));
    }
    let insertions = CHOOSING_INSERTIONS * instance.size().min(MOST_CHOOSING_CUSTOMERS);
    let Some(served) = map.served() else {
        let chosen = serve_most(map, plan, weight, insertions, random, budget);
        if chosen.is_empty() {
            return Err(no_plan_found(instance, &chosen));
        }
        return Ok(map.keep_to(chosen).clone());
    };
    let placing = Placing::new(map, plan, &unvisited(instance, served)?, weight, random);
    let (found, is_whole) =
        placing.place_all(usize::MAX, insertions / SETTLED_DIVISOR, random, &budget.share(CHOOSING_SHARE));
    Ok(if is_whole { found } else { served.clone() })
}

/// A plan for the customers of the greatest worth that can be found room for.
fn serve_most(
    map: &RoadMap,
    plan: &Plan,
    weight: f64,
    insertions: usize,
    random: &mut Random,
    budget: &Budget,
) -> Plan {
    let impossible = map.impossible();
    let placing = Placing::new(map, plan, &impossible, weight, random);
    let to_try_all = if impossible.is_empty() && shortage(&map.instance).is_some() { 0 } else { insertions };
    match placing.place_all(usize::MAX, to_try_all, random, &budget.share(CHOOSING_SHARE)) {
        (found, true) => found,
        (found, false) => {
            let placing = Placing::new(map, &found, &impossible, weight, random);
            let most = placing.place_most(insertions, random, &budget.share(CHOOSING_SHARE));
            // A plan that was given keeps its orders unless others are worth more.
            let given = feasible_part(&map.instance, plan, &impossible);
            let worth = |plan: &Plan| worth_of(&map.instance, plan.iter().flat_map(Sequence::customers));
            let best = if worth(&given) >= worth(&most) { given } else { most };
            plan_for_most(&map.instance, worth(&best) + 1, &budget.share(CHOOSING_SHARE)).unwrap_or(best)
        }
    }
}

/// A draft with customers left over, and the search that finds room for them.
struct Placing<'a> {
    draft: Draft<'a, AnyDay>,
    recreator: Recreator,
    /// The number of insertions tried so far.
    insertions: usize,
}

impl<'a> Placing<'a> {
    fn new(map: &'a RoadMap, plan: &Plan, left_out: &[usize], weight: f64, random: &mut Random) -> Self {
        let mut draft = Draft::new(map, weight, &feasible_part(&map.instance, plan, left_out));
        draft.unplaced.retain(|customer| left_out.binary_search(customer).is_err());
        let mut recreator = Recreator::new(&draft);
        recreator.run(&mut draft, f64::INFINITY, random);
        draft.commit();
        Self { draft, recreator, insertions: 0 }
    }

    fn is_over(&self, attempt: usize, most_insertions: usize, budget: &Budget) -> bool {
        let is_past_grace = attempt >= GRACE_ATTEMPTS || self.insertions >= GRACE_INSERTIONS;
        let has_failed = self.draft.instance.require_sound_rules().is_err();
        self.draft.unplaced.is_empty()
            || has_failed
            || self.insertions >= most_insertions
            || (is_past_grace && budget.is_spent())
    }

    /// Ruins and recreates, often around an unplaced customer. Returns whether the plan counts as costing no more.
    fn attempt(&mut self, random: &mut Random) -> bool {
        let Self { draft, recreator, insertions } = self;
        let (size, cost_before) = (draft.instance.size(), draft.totals.cost);
        let waiting = draft.unplaced[random.below(draft.unplaced.len())];
        if let Some(sequence) = draft.map.reaching_route(waiting).filter(|_| random.chance(REACHING_ROUTE_CHANCE)) {
            open_reaching_route(draft, sequence);
        } else {
            let centre = if random.chance(NEAR_UNPLACED_CHANCE) { waiting } else { 1 + random.below(size) };
            remove_strings(draft, centre, random);
            change_fleet(draft, centre, random);
        }
        *insertions += draft.unplaced.len().max(1);
        recreator.focus.on_all(draft);
        recreator.choose_whether_to_ask(draft, random);
        recreator.run(draft, f64::INFINITY, random);
        draft.drop_unaccepted_routes();
        draft.totals.cost < cost_before * (1.0 + MOST_ALLOWANCE * random.unit() / size as f64)
    }

    /// The plan that left the fewest over, and whether that was none.
    fn place_all(mut self, attempts: usize, insertions: usize, random: &mut Random, budget: &Budget) -> (Plan, bool) {
        // These are the absence counters of Christiaens and Vanden Berghe. A customer that is often left out counts for
        // more, so that the search goes on to leave out others.
        let mut absences = vec![1u64; self.draft.instance.size() + 1];
        let (mut best, mut fewest) = (self.draft.plan(), self.draft.unplaced.len());
        for attempt in 0..attempts {
            if self.is_over(attempt, insertions, budget) {
                break;
            }
            let sum_absences = |unplaced: &[usize]| unplaced.iter().map(|&customer| absences[customer]).sum::<u64>();
            let (sum_before, count_before) = (sum_absences(&self.draft.unplaced), self.draft.unplaced.len());
            let costs_no_more = self.attempt(random);
            let (sum, draft) = (sum_absences(&self.draft.unplaced), &mut self.draft);
            let places_more = draft.unplaced.len() < count_before;
            let leaves_out_easier = sum < sum_before || (sum == sum_before && costs_no_more);
            if places_more || leaves_out_easier {
                draft.commit()
            } else {
                draft.undo()
            }
            draft.unplaced.iter().for_each(|&customer| absences[customer] += 1);
            if draft.unplaced.len() < fewest {
                (best, fewest) = (draft.plan(), draft.unplaced.len());
            }
        }
        (best, fewest == 0)
    }

    /// The plan whose orders are worth the most, where not all fit and absence counters are of no use. Among equals
    /// it prefers the cheaper, which are more likely to have room for one more.
    fn place_most(mut self, insertions: usize, random: &mut Random, budget: &Budget) -> Plan {
        /// The chance of accepting a worse plan that is worth at most one mean order less than the best.
        const CHANCE_TO_DRIFT: f64 = 0.02;
        self.recreator.queue.takes_easiest_first = true;
        let instance = self.draft.instance;
        let mean_worth = worth_of(instance, instance.customers()) / instance.size() as Worth;
        let lost = |draft: &Draft<AnyDay>| worth_of(instance, draft.unplaced.iter().copied());
        let standing = |draft: &Draft<AnyDay>| (lost(draft), draft.totals.cost);
        let (mut best, mut best_standing) = (self.draft.plan(), standing(&self.draft));
        for attempt in 0.. {
            if self.is_over(attempt, insertions, budget) {
                break;
            }
            let lost_before = lost(&self.draft);
            let costs_no_more = self.attempt(random);
            let lost_now = lost(&self.draft);
            let may_drift = lost_now <= best_standing.0 + mean_worth && random.chance(CHANCE_TO_DRIFT);
            let is_no_worse = lost_now < lost_before || (lost_now == lost_before && costs_no_more);
            if is_no_worse || may_drift {
                self.draft.commit();
            } else {
                self.draft.undo();
            }
            if standing(&self.draft) < best_standing {
                (best, best_standing) = (self.draft.plan(), standing(&self.draft));
            }
        }
        best
    }
}

/// Each sequence less the stops that are `left_out` or do not fit after those before them, for as long as there are trucks.
fn feasible_part(instance: &Instance, plan: &Plan, left_out: &[usize]) -> Plan {
    let (mut evaluator, mut kept) = (Evaluator::default(), Plan::new());
    let mut counts = TruckCounts::new(instance.fleet(), []);
    for sequence in plan {
        let wanted = sequence.stops.iter().copied().filter(|customer| left_out.binary_search(customer).is_err());
        let part = feasible_stops(instance, &mut evaluator, Sequence::new(sequence.truck, wanted.collect()));
        if !part.is_empty() && counts.may_add(part.truck) {
            counts.add(part.truck);
            kept.push(part);
        }
    }
    kept
}

/// How often to ruin and recreate before a day is reported as having no plan.
fn repair_attempts(instance: &Instance) -> usize {
    const ATTEMPTS_PER_CUSTOMER: usize = 4000;
    /// An attempt takes time in proportion to the customers, so this bounds the time.
    const MOST_ATTEMPTS_TIMES_CUSTOMERS: usize = 60_000_000;
    const LEAST_ATTEMPTS: usize = 20_000;
    let size = instance.size();
    (ATTEMPTS_PER_CUSTOMER * size).min(MOST_ATTEMPTS_TIMES_CUSTOMERS / size).max(LEAST_ATTEMPTS)
}
