//! The plan that the search is changing, with undo.

use super::draft_route::DraftRoute;
use super::estimate::{Candidate, Rates, Rooms, RoundBuffers, ScreenedPlace, Spot};
use super::overload::OverloadPrice;
use crate::model::rules::{TruckCounts, apart, limits};
use crate::model::{Feature, Graph, Instance, Kernel, Plan};
use crate::search::RoadMap;
use crate::speed::{Evaluator, Weighting};

/// The slot of a customer that is on no route.
pub const NOWHERE: usize = usize::MAX;

/// Sums over all routes, kept up to date so that a step never visits the routes that it did not change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub cost: f64,
    overload_kg: f64,
    overloaded_routes: usize,
}

impl Totals {
    #[inline(always)]
    pub fn penalised_cost(&self, price: &OverloadPrice) -> f64 {
        // The running sum may keep some rounding when the last overload has gone.
        self.cost + price.of(if self.overloaded_routes > 0 { self.overload_kg } else { 0.0 })
    }

    #[inline(always)]
    fn add(&mut self, route: &DraftRoute<impl Kernel>) {
        self.cost += route.cost();
        self.overload_kg += route.overload_kg();
        self.overloaded_routes += usize::from(route.overload_kg() > 0.0);
    }

    #[inline(always)]
    fn subtract(&mut self, route: &DraftRoute<impl Kernel>) {
        self.cost -= route.cost();
        self.overload_kg -= route.overload_kg();
        self.overloaded_routes -= usize::from(route.overload_kg() > 0.0);
    }
}

/// Each route has a slot, which is its index in `routes`. A route that is emptied keeps its slot, for a new one to take.
///
/// An edit leaves only an estimate of a route's cost, and the route may even be late. [`Draft::price_changes`] settles
/// both, and must come before a commit.
pub struct Draft<'a, K: Kernel> {
    pub map: &'a RoadMap,
    pub instance: &'a Instance,
    /// Each truck type has a graph, a weighting, and rates for the estimates.
    pub graphs: Vec<Graph<'a, K>>,
    weightings: Vec<Weighting>,
    rates: Vec<Rates<'a>>,
    pub evaluator: Evaluator,
    pub routes: Vec<DraftRoute<'a, K>>,
    pub rooms: Rooms,
    /// For each customer, the slot of its route, or [`NOWHERE`].
    pub slot_of: Vec<usize>,
    /// The customers on no route.
    pub unplaced: Vec<usize>,
    pub totals: Totals,
    pub counts: TruckCounts,
    /// The slots that have been edited since the last commit.
    pub touched: Vec<usize>,
    /// Buffers for moves that need lists of customers.
    pub scratch: [Vec<usize>; 2],
    /// The placed and the unplaced customers, without those that are left out.
    pub customer_count: usize,
    round_buffers: RoundBuffers,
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
        let graphs: Vec<_> = (0..fleet.types.len()).map(|truck| Graph::new(instance, truck)).collect();
        let weightings = Weighting::by_type(fleet, weight);
        let mut draft = Self {
            map,
            instance,
            rates: graphs.iter().zip(&weightings).map(|(graph, weighting)| Rates::new(map, graph, weighting)).collect(),
            graphs,
            weightings,
            evaluator: Evaluator::default(),
            routes: Vec::new(),
            rooms: Rooms::default(),
            slot_of: vec![NOWHERE; instance.places().len()],
            unplaced: Vec::new(),
            totals: Totals::default(),
            counts: TruckCounts::new(fleet, []),
            touched: Vec::new(),
            scratch: Default::default(),
            customer_count: instance.size(),
            round_buffers: RoundBuffers::default(),
            is_touched: Vec::new(),
            saved_routes: Vec::new(),
            saved_unplaced: Vec::new(),
            saved_totals: Totals::default(),
        };
        for sequence in plan {
            draft.open_route(sequence.truck, &sequence.stops);
        }
        draft.price_changes();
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

    pub fn rates_of(&self, route: &DraftRoute<K>) -> &Rates<'a> {
        &self.rates[Self::type_of(route)]
    }

    /// The routes that serve anyone.
    pub fn plan(&self) -> Plan {
        self.routes.iter().filter(|route| !route.is_empty()).map(|route| route.sequence()).collect()
    }

    /// The slot of each route of [`Self::plan`].
    pub fn slots_in_use(&self) -> Vec<usize> {
        (0..self.routes.len()).filter(|&slot| !self.routes[slot].is_empty()).collect()
    }

    /// The slot and the position of a customer that is on a route.
    pub fn place_of(&self, customer: usize) -> (usize, usize) {
        let slot = self.slot_of[customer];
        let position = self.routes[slot].stops().iter().position(|&other| other == customer);
        (slot, position.expect("slots are up to date"))
    }

    pub fn is_feasible(&self) -> bool {
        self.unplaced.is_empty() && self.totals.overloaded_routes == 0
    }

    /// Whether the day has rules of loading that no segment follows. These are never broken on the way.
    pub fn has_unsummed_rules(&self) -> bool {
        self.has(Feature::ManyLimits) || self.has(Feature::KeptApart)
    }

    /// Whether those rules let a route take the customer.
    pub fn admits(&self, slot: usize, customer: usize) -> bool {
        let route = &self.routes[slot];
        let keeps_later_limits = || {
            let customers = route.stops().iter().copied().chain([customer]);
            limits::violations(self.instance, route.truck(), customers).next().is_none()
        };
        let has_no_rival =
            || apart::rivals_on_route(self.instance, customer, |other| self.slot_of[other] == slot).next().is_none();
        // On a day with pickups or reloads, the overload takes in all the limits.
        (!self.has(Feature::ManyLimits) || route.graph().has_trip_loads() || keeps_later_limits())
            && (!self.has(Feature::KeptApart) || has_no_rival())
    }

    /// Whether the user's own rules accept every route that has changed.
    pub fn keeps_own_rules(&self) -> bool {
        !self.has(Feature::OwnRules)
            || self.touched.iter().all(|&slot| self.instance.accepts(self.routes[slot].stops()))
    }

    /// Unplaces the customers of the changed routes that the user's own rules do not accept.
    pub fn drop_unaccepted_routes(&mut self) {
        for turn in 0..self.touched.len() {
            let slot = self.touched[turn];
            if !self.instance.accepts(self.routes[slot].stops()) {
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

    /// Puts `stops` on a truck of their own, and returns its slot.
    pub fn open_route(&mut self, truck: usize, stops: &[usize]) -> usize {
        let slot = self.routes.iter().position(|route| route.is_empty()).unwrap_or_else(|| {
            self.rooms.add(self.routes.len());
            self.routes.push(DraftRoute::empty(self.graphs[truck]));
            self.saved_routes.push(DraftRoute::empty(self.graphs[truck]));
            self.is_touched.push(false);
            self.routes.len() - 1
        });
        self.replace_route(slot, truck, stops);
        slot
    }

    /// Gives a route this type and these stops. The customers that it no longer has become unplaced.
    pub fn replace_route(&mut self, slot: usize, truck: usize, stops: &[usize]) {
        self.begin_edit(slot);
        let route = &mut self.routes[slot];
        route.stops().iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
        stops.iter().for_each(|&customer| self.slot_of[customer] = slot);
        self.unplaced.extend(route.customers().filter(|&customer| self.slot_of[customer] == NOWHERE));
        route.replace(self.graphs[truck], stops);
        self.end_edit(slot);
    }

    pub fn clear_route(&mut self, slot: usize) {
        self.replace_route(slot, Self::type_of(&self.routes[slot]), &[]);
    }

    /// Inserts a customer at a place that has been screened.
    #[inline(always)]
    pub fn insert(&mut self, candidate: &Candidate, ScreenedPlace { slot, leg, .. }: ScreenedPlace) {
        if self.has(Feature::Reloads) {
            // A further trip changes the places for more, and so does a new last customer where the route ends elsewhere.
            let (route, spot) = (&self.routes[slot], self.routes[slot].index.spot_of(leg));
            if spot.is_own_trip || (spot.position == route.len() && route.truck().start != route.truck().end) {
                return self.insert_at(candidate.customer, slot, spot);
            }
        }
        self.save(slot, false);
        let (route, mut totals) = (&mut self.routes[slot], self.totals);
        totals.subtract(route);
        route.insert(candidate, &self.rates[Self::type_of(route)], leg);
        totals.add(route);
        self.totals = totals;
        self.rooms.set(slot, route.rounded_room_kg());
        self.slot_of[candidate.customer] = slot;
    }

    /// Inserts a customer, and lays its route out anew.
    pub fn insert_at(&mut self, customer: usize, slot: usize, spot: Spot) {
        self.begin_edit(slot);
        spot.insert(customer, self.routes[slot].stops_mut());
        self.slot_of[customer] = slot;
        self.end_edit(slot);
    }

    /// Inserts a customer where the evaluator has priced the whole route at `route_cost`.
    pub fn insert_priced(&mut self, customer: usize, slot: usize, spot: Spot, route_cost: f64) {
        self.insert_at(customer, slot, spot);
        self.set_price(slot, route_cost);
    }

    /// Whether any route differs from what it was at the last commit. Many steps only put back what they took out.
    pub fn has_changes(&self) -> bool {
        self.touched.iter().any(|&slot| self.has_changed(slot))
    }

    fn has_changed(&self, slot: usize) -> bool {
        let (route, saved) = (&self.routes[slot], &self.saved_routes[slot]);
        Self::type_of(route) != Self::type_of(saved) || route.stops() != saved.stops()
    }

    /// Gives the edited routes their exact costs. Those that cannot be driven are emptied, and then it returns false.
    pub fn price_changes(&mut self) -> bool {
        let mut can_drive_all = true;
        for turn in 0..self.touched.len() {
            let slot = self.touched[turn];
            if self.routes[slot].is_priced() {
                continue;
            }
            let cost = self.exact_cost(slot);
            can_drive_all &= cost.is_some();
            match cost {
                Some(cost) => self.set_price(slot, cost),
                None => self.clear_route(slot),
            }
        }
        can_drive_all
    }

    fn exact_cost(&mut self, slot: usize) -> Option<f64> {
        if !self.has_changed(slot) {
            return Some(self.saved_routes[slot].cost());
        }
        let route = &self.routes[slot];
        let mut feasible = self.evaluator.prepare(route.graph(), route.stops().iter().copied()).ok()?;
        Some(feasible.cost(&self.weightings[Self::type_of(route)]))
    }

    fn set_price(&mut self, slot: usize, cost: f64) {
        self.totals.cost += cost - self.routes[slot].cost();
        self.routes[slot].set_price(cost);
    }

    /// Makes the changes permanent.
    pub fn commit(&mut self) {
        debug_assert!(self.touched.iter().all(|&slot| self.routes[slot].is_priced()));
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
            self.rooms.set(slot, route.rounded_room_kg());
            route.stops().iter().for_each(|&customer| self.slot_of[customer] = slot);
        }
        self.unplaced.clone_from(&self.saved_unplaced);
        self.unplaced.iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
        self.totals = self.saved_totals;
    }

    /// Takes a route out of the totals, so that its customers can be changed until [`Self::end_edit`].
    pub fn begin_edit(&mut self, slot: usize) {
        self.save(slot, true);
        let route = &self.routes[slot];
        if !route.is_empty() {
            self.counts.remove(Self::type_of(route));
            self.totals.subtract(route);
        }
    }

    pub fn end_edit(&mut self, slot: usize) {
        let route = &mut self.routes[slot];
        route.lay_out(&self.rates[Self::type_of(route)], &mut self.round_buffers);
        self.rooms.set(slot, route.rounded_room_kg());
        if !route.is_empty() {
            self.counts.add(Self::type_of(route));
            self.totals.add(route);
        }
    }

    /// Saves a route for undo, unless it has been saved since the last commit. An edit that lays the legs out anew
    /// `takes_legs`, which saves copying them.
    #[inline(always)]
    fn save(&mut self, slot: usize, takes_legs: bool) {
        if !std::mem::replace(&mut self.is_touched[slot], true) {
            self.touched.push(slot);
            self.saved_routes[slot].save_from(&mut self.routes[slot], takes_legs);
        }
    }
}
