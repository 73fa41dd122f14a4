//! The plan that the search is changing, with undo.

use std::ops::Range;

use super::draft_route::DraftRoute;
use crate::model::float::{larger, smaller};
use crate::model::rules::{Segment, TruckCounts, apart, can_carry, limits};
use crate::model::{Arc, Feature, Graph, Instance, Kernel, Plan, Visit};
use crate::search::RoadMap;
use crate::speed::{Evaluator, Timing, Weighting};

/// The slot of a customer that is on no route.
pub const NOWHERE: usize = usize::MAX;

/// Sums over all routes, kept up to date so that a step never visits the routes that it did not change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub cost: f64,
    pub overload_kg: f64,
    pub overloaded_routes: usize,
}

/// Each route has a slot, which is its index in `routes`. A route that is emptied keeps its slot, for a new one to take.
pub struct Draft<'a, K: Kernel> {
    pub map: &'a RoadMap,
    pub instance: &'a Instance,
    /// Each truck type has a graph and a weighting.
    pub graphs: Vec<Graph<'a, K>>,
    weightings: Vec<Weighting>,
    pub evaluator: Evaluator,
    pub routes: Vec<DraftRoute<'a, K>>,
    /// For each customer, the slot of its route, or [`NOWHERE`].
    pub slot_of: Vec<usize>,
    /// The customers on no route.
    pub unplaced: Vec<usize>,
    pub totals: Totals,
    pub counts: TruckCounts,
    /// The slots that have changed since the last commit.
    pub touched: Vec<usize>,
    /// A buffer for moves that need a list of customers.
    pub scratch: Vec<usize>,
    /// The placed and the unplaced customers, without those that are left out.
    pub customer_count: usize,
    is_touched: Vec<bool>,
    /// The state at the last commit. A route is saved when it is first touched.
    saved_routes: Vec<DraftRoute<'a, K>>,
    saved_unplaced: Vec<usize>,
    saved_totals: Totals,
}

impl<'a, K: Kernel> Draft<'a, K> {
    /// A draft of `plan`, which keeps its windows but need not serve everyone.
    pub fn new(map: &'a RoadMap, weight: f64, plan: &Plan) -> Self {
        let (instance, fleet) = (&map.instance, map.instance.fleet());
        let mut draft = Self {
            map,
            instance,
            graphs: (0..fleet.types.len()).map(|truck| Graph::new(instance, truck)).collect(),
            weightings: Weighting::by_type(fleet, weight),
            evaluator: Evaluator::default(),
            routes: Vec::new(),
            slot_of: vec![NOWHERE; instance.places().len()],
            unplaced: Vec::new(),
            totals: Totals::default(),
            counts: TruckCounts::new(fleet, []),
            touched: Vec::new(),
            scratch: Vec::new(),
            customer_count: instance.size(),
            is_touched: Vec::new(),
            saved_routes: Vec::new(),
            saved_unplaced: Vec::new(),
            saved_totals: Totals::default(),
        };
        for sequence in plan {
            draft.open_route(sequence.truck, &sequence.customers);
        }
        draft.unplaced = instance.customers().filter(|&customer| draft.slot_of[customer] == NOWHERE).collect();
        draft.commit();
        draft
    }

    /// Whether the day has a feature. For one that the kernel refuses, the answer is known at compile time.
    pub fn has(&self, feature: Feature) -> bool {
        K::takes(feature) && self.instance.has(feature)
    }

    /// The truck type of a route. It is a constant in a kernel that takes only one.
    pub fn type_of(route: &DraftRoute<K>) -> usize {
        if K::takes(Feature::SeveralTypes) { route.truck().index } else { 0 }
    }

    pub fn weighting(&self, truck: usize) -> &Weighting {
        &self.weightings[truck]
    }

    /// The routes that serve anyone.
    pub fn plan(&self) -> Plan {
        self.routes.iter().filter(|route| !route.is_empty()).map(|route| route.sequence()).collect()
    }

    pub fn is_feasible(&self) -> bool {
        self.unplaced.is_empty() && self.totals.overloaded_routes == 0
    }

    /// Whether a route may take the customer, weight aside. Unlike weight, these rules are never broken on the way.
    pub fn admits(&self, slot: usize, customer: usize) -> bool {
        let route = &self.routes[slot];
        let keeps_extra_rules = || {
            let added = Segment::of(&route.graph().stop(Visit::Customer(customer)));
            route.index.extra.join(Arc::STAY, added).is_feasible(route.truck())
        };
        let keeps_later_limits = || {
            let customers = route.customers().iter().copied().chain([customer]);
            limits::violations(self.instance, route.truck(), customers).next().is_none()
        };
        let has_no_rival =
            || apart::rivals_on_route(self.instance, customer, |other| self.slot_of[other] == slot).next().is_none();
        keeps_extra_rules()
            && (!self.has(Feature::ManyLimits) || keeps_later_limits())
            && (!self.has(Feature::KeptApart) || has_no_rival())
    }

    /// Whether the user's own rules accept every route that has changed.
    pub fn keeps_own_rules(&self) -> bool {
        !self.has(Feature::OwnRules)
            || self.touched.iter().all(|&slot| self.instance.accepts(self.routes[slot].customers()))
    }

    /// Unplaces the customers of the changed routes that the user's own rules do not accept.
    pub fn drop_unaccepted_routes(&mut self) {
        for turn in 0..self.touched.len() {
            let slot = self.touched[turn];
            if !self.instance.accepts(self.routes[slot].customers()) {
                self.clear_route(slot);
            }
        }
    }

    /// Stops trying to place the customers that are on no route.
    pub fn leave_out_unplaced(&mut self) {
        self.customer_count -= self.unplaced.len();
        self.unplaced.clear();
        self.commit();
    }

    pub fn is_touched(&self, slot: usize) -> bool {
        self.is_touched[slot]
    }

    /// The penalty that `demand_kg` more would add to a route.
    pub fn overload_cost(&self, slot: usize, demand_kg: f64, cost_per_excess_kg: f64) -> f64 {
        let overload_kg = larger(demand_kg - self.routes[slot].room_kg, 0.0);
        penalty(smaller(overload_kg, demand_kg), cost_per_excess_kg)
    }

    /// Puts `customers` on a truck of their own, and returns its slot.
    pub fn open_route(&mut self, truck: usize, customers: &[usize]) -> usize {
        let slot = self.routes.iter().position(|route| route.is_empty()).unwrap_or_else(|| {
            self.routes.push(DraftRoute::empty(self.graphs[truck]));
            self.saved_routes.push(DraftRoute::empty(self.graphs[truck]));
            self.is_touched.push(false);
            self.routes.len() - 1
        });
        self.replace_route(slot, truck, customers);
        slot
    }

    /// Gives a route this type and these customers. Those that it no longer has become unplaced.
    pub fn replace_route(&mut self, slot: usize, truck: usize, customers: &[usize]) {
        self.begin_edit(slot);
        let route = &mut self.routes[slot].unpriced;
        route.customers().iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
        customers.iter().for_each(|&customer| self.slot_of[customer] = slot);
        self.unplaced.extend(route.customers().iter().filter(|&&customer| self.slot_of[customer] == NOWHERE));
        route.replace(self.graphs[truck], customers);
        self.reprice_and_end_edit(slot);
    }

    pub fn clear_route(&mut self, slot: usize) {
        self.remove(slot, 0..self.routes[slot].stops(), |_| true);
    }

    /// Takes out the customers at those positions of `span` that `goes` selects.
    pub fn remove(&mut self, slot: usize, span: Range<usize>, goes: impl Fn(usize) -> bool) {
        self.begin_edit(slot);
        self.unplace(slot, span, goes);
        self.reprice_and_end_edit(slot);
    }

    fn unplace(&mut self, slot: usize, span: Range<usize>, goes: impl Fn(usize) -> bool) {
        let route = &mut self.routes[slot].unpriced;
        route.edit(|customers| {
            let mut kept = span.start;
            for position in span.clone() {
                let customer = customers[position];
                if goes(position) {
                    self.slot_of[customer] = NOWHERE;
                    self.unplaced.push(customer);
                } else {
                    customers[kept] = customer;
                    kept += 1;
                }
            }
            customers.drain(kept..span.end);
        });
    }

    /// The route as it was at the last commit, if this insertion would make it again. Many do, and need no pricing.
    pub fn restored_by(&self, slot: usize, position: usize, customer: usize) -> Option<&DraftRoute<'a, K>> {
        let (route, saved) = (&self.routes[slot], &self.saved_routes[slot]);
        let is_one_short = self.is_touched[slot] & (saved.stops() == route.stops() + 1);
        let is_in_place = |at: usize| route.customers()[at] == saved.customers()[at + usize::from(at >= position)];
        let is_restored = is_one_short
            && saved.customers()[position] == customer
            && Self::type_of(saved) == Self::type_of(route)
            && (0..route.stops()).all(is_in_place);
        is_restored.then_some(saved)
    }

    /// Makes an insertion for which [`Self::restored_by`] gives a route.
    pub fn restore(&mut self, slot: usize, customer: usize) {
        self.begin_edit(slot);
        self.routes[slot].restore_from(&mut self.saved_routes[slot]);
        self.slot_of[customer] = slot;
        self.end_edit(slot);
    }

    /// Inserts a customer. The resulting route has been priced at `cost`, with this `timing`.
    pub fn insert_priced(&mut self, slot: usize, position: usize, customer: usize, cost: f64, timing: &Timing) {
        self.begin_edit(slot);
        let route = &mut self.routes[slot];
        route.unpriced.edit(|customers| customers.insert(position, customer));
        route.set_price(cost, &self.weightings[Self::type_of(route)], timing);
        self.slot_of[customer] = slot;
        self.end_edit(slot);
    }

    /// Whether two routes could trade all that follows the given numbers of stops. Between trucks of different speeds
    /// or depots the test of time is only a guess, and a route that then proves late is emptied.
    pub fn can_trade_tails(&self, [a, b]: [(usize, usize); 2]) -> bool {
        let can_join = |(first, kept): (usize, usize), (second, start): (usize, usize)| {
            let (first, second) = (&self.routes[first], &self.routes[second]);
            // A route that its removal made late has been emptied, and so no longer has these stops.
            let (Some(head), Some(tail)) = (first.customers().get(..kept), second.customers().get(start..)) else {
                return false;
            };
            first.index.can_link(first.graph(), kept, &second.index, start)
                && can_carry(self.instance, first.truck(), head.iter().chain(tail).copied())
        };
        can_join(a, b) && can_join(b, a)
    }

    /// 2-opt* on two routes, each given as its slot and the number of stops that it keeps.
    pub fn trade_tails(&mut self, [(a, kept_a), (b, kept_b)]: [(usize, usize); 2]) {
        self.begin_edit(a);
        self.begin_edit(b);
        self.scratch.clear();
        self.scratch.extend_from_slice(&self.routes[a].customers()[kept_a..]);
        let [first, second] = self.routes.get_disjoint_mut([a, b]).expect("the routes differ");
        let mut give_tail = |route: &mut DraftRoute<K>, slot: usize, kept: usize, tail: &[usize]| {
            tail.iter().for_each(|&customer| self.slot_of[customer] = slot);
            route.unpriced.edit(|customers| {
                customers.truncate(kept);
                customers.extend_from_slice(tail);
            });
        };
        give_tail(first, a, kept_a, &second.customers()[kept_b..]);
        give_tail(second, b, kept_b, &self.scratch);
        self.reprice_and_end_edit(a);
        self.reprice_and_end_edit(b);
    }

    /// Makes the changes permanent.
    pub fn commit(&mut self) {
        self.touched.drain(..).for_each(|slot| self.is_touched[slot] = false);
        self.saved_unplaced.clone_from(&self.unplaced);
        if self.totals.overloaded_routes == 0 {
            // This clears the rounding that the running sum has gathered.
            self.totals.overload_kg = 0.0;
        }
        self.saved_totals = self.totals;
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        for slot in self.touched.drain(..) {
            let (route, saved) = (&mut self.routes[slot], &mut self.saved_routes[slot]);
            self.is_touched[slot] = false;
            if !route.is_empty() {
                self.counts.remove(Self::type_of(route));
            }
            std::mem::swap(route, saved);
            if !route.is_empty() {
                self.counts.add(Self::type_of(route));
            }
            route.customers().iter().for_each(|&customer| self.slot_of[customer] = slot);
        }
        self.unplaced.clone_from(&self.saved_unplaced);
        self.unplaced.iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
        self.totals = self.saved_totals;
    }

    /// Saves a route for undo, and takes it out of the totals until its edit ends.
    fn begin_edit(&mut self, slot: usize) {
        let route = &mut self.routes[slot];
        if !std::mem::replace(&mut self.is_touched[slot], true) {
            self.touched.push(slot);
            self.saved_routes[slot].save_from(route);
        }
        if !route.is_empty() {
            self.counts.remove(Self::type_of(route));
            self.totals.cost -= route.cost;
            self.totals.overload_kg -= route.overload_kg();
            self.totals.overloaded_routes -= usize::from(route.overload_kg() > 0.0);
        }
    }

    fn reprice_and_end_edit(&mut self, slot: usize) {
        let truck = Self::type_of(&self.routes[slot]);
        // Without the triangle inequality, a removal can make the rest of the route late. Then it is emptied.
        while !self.routes[slot].reprice(&self.weightings[truck], &mut self.evaluator) {
            self.unplace(slot, 0..self.routes[slot].stops(), |_| true);
        }
        self.end_edit(slot);
    }

    fn end_edit(&mut self, slot: usize) {
        let route = &self.routes[slot];
        if !route.is_empty() {
            self.counts.add(Self::type_of(route));
            self.totals.cost += route.cost;
            self.totals.overload_kg += route.overload_kg();
            self.totals.overloaded_routes += usize::from(route.overload_kg() > 0.0);
        }
    }
}

/// The cost of an overload. An infinite price forbids overload; with no overload the cost is still 0, and not NaN.
pub fn penalty(overload_kg: f64, cost_per_excess_kg: f64) -> f64 {
    if overload_kg > 0.0 { overload_kg * cost_per_excess_kg } else { 0.0 }
}
