//! The search's working plan, for callers that build their own method on it. Whatever they ask for, every route stays
//! feasible.

mod removals;
mod repairs;
#[cfg(test)]
mod tests;

pub use removals::Removal;
pub use repairs::Repair;

use super::draft::{Draft, NOWHERE};
use super::estimate::Spot;
use super::recreate::{PricedPlace, Pricing, Recreator};
use crate::error::{Error, Result, culprits};
use crate::model::rules::TruckCounts;
use crate::model::{AnyDay, Instance, Plan, Sequence, Solution, drop_empty_trips, reloads_in};
use crate::search::RoadMap;
use crate::speed::{feasible_stops, require_customer, require_weight, route_of, time_plan, unvisited};

pub struct Workbench<'a> {
    draft: Draft<'a, AnyDay>,
    recreator: Recreator,
    weight: f64,
}

/// Where a customer could go.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The index among the plan's routes. One past the last is a new route.
    pub route: usize,
    /// The number of customers before it.
    pub position: usize,
    /// The number of reloads before it.
    pub trip: usize,
    /// Whether it makes a trip of its own there.
    pub is_own_trip: bool,
    pub truck: usize,
    pub added_cost: f64,
}

/// Where a caller wants a customer. The fields are those of a [`Place`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Wish {
    pub route: usize,
    pub position: usize,
    pub trip: Option<usize>,
    pub is_own_trip: bool,
    pub truck: Option<usize>,
}

impl<'a> Workbench<'a> {
    /// The customers that `plan` leaves out are unplaced. Fails, naming the fault, if a route is infeasible.
    pub fn new(map: &'a RoadMap, plan: &Plan, weight: f64) -> Result<Self> {
        let (instance, weight) = (&map.instance, require_weight(weight)?);
        unvisited(instance, plan)?;
        let plan: Plan = plan.iter().filter(|sequence| !sequence.is_empty()).cloned().collect();
        plan.iter().try_for_each(|sequence| route_of(instance, &mut Default::default(), sequence, weight).map(drop))?;
        TruckCounts::new(instance.fleet(), plan.iter().map(|sequence| sequence.truck))
            .require_within(instance.fleet())?;
        let draft = Draft::new(map, weight, &plan);
        Ok(Self::of_draft(draft, weight))
    }

    /// The orders that the solution leaves out stay out.
    pub fn of_solution(map: &'a RoadMap, solution: &Solution) -> Self {
        let mut draft = Draft::new(map, solution.weight(), &solution.plan());
        draft.leave_out_unplaced();
        Self::of_draft(draft, solution.weight())
    }

    fn of_draft(draft: Draft<'a, AnyDay>, weight: f64) -> Self {
        let mut recreator = Recreator::new(&draft);
        recreator.pricing = Pricing::Exact;
        Self { draft, recreator, weight }
    }

    pub fn instance(&self) -> &Instance {
        self.draft.instance
    }

    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The weighted cost, summed anew so that no rounding gathers.
    pub fn cost(&self) -> f64 {
        self.draft.routes.iter().map(|route| route.cost()).sum()
    }

    pub fn plan(&self) -> Plan {
        self.draft.plan()
    }

    pub fn unplaced(&self) -> &[usize] {
        &self.draft.unplaced
    }

    pub fn commit(&mut self) {
        self.draft.commit();
    }

    pub fn undo(&mut self) {
        self.draft.undo();
    }

    pub fn solution(&self) -> Result<Solution> {
        if self.unplaced().is_empty() {
            return time_plan(self.instance(), &self.plan(), self.weight).checked();
        }
        let names = culprits(self.unplaced().iter().map(|&customer| self.instance().label(customer)), ", ");
        Err(Error::infeasible(format!("the draft is not complete: no route has {names}"))
            .remedy("insert them, repair or undo"))
    }

    /// Takes customers out, and any other that this makes late or that a rule then refuses. Those that are on
    /// no route are ignored.
    pub fn remove(&mut self, customers: &[usize]) -> Result<()> {
        customers.iter().try_for_each(|&customer| require_customer(self.instance(), customer))?;
        for &customer in customers {
            let slot = self.draft.slot_of[customer];
            if slot != NOWHERE {
                self.keep_only(slot, |other| !customers.contains(&other));
            }
        }
        self.instance().require_sound_rules()
    }

    /// Leaves a route those of its customers that `stay`, as far as they are feasible without the others.
    fn keep_only(&mut self, slot: usize, stays: impl Fn(usize) -> bool) {
        let draft = &mut self.draft;
        let truck = draft.routes[slot].truck().index;
        let mut kept: Vec<usize> = draft.routes[slot].stops().iter().copied().filter(|&stop| stays(stop)).collect();
        drop_empty_trips(&mut kept);
        draft.replace_route(slot, truck, &kept);
        draft.price_changes();
        if draft.routes[slot].len() < kept.len() || !draft.instance.accepts(&kept) {
            let kept = feasible_stops(draft.instance, &mut draft.evaluator, Sequence::new(truck, kept)).stops;
            draft.unplaced.retain(|customer| !kept.contains(customer));
            draft.replace_route(slot, truck, &kept);
            draft.price_changes();
        }
    }

    /// An unplaced customer's best place in each route, and in a new one of each spare type, cheapest first.
    pub fn insertions(&mut self, customer: usize) -> Result<Vec<Place>> {
        self.require_unplaced(customer)?;
        let (slots, mut places) = (self.draft.slots_in_use(), Vec::new());
        for (route, &slot) in slots.iter().enumerate() {
            let (found, truck) =
                (self.recreator.best_in(&self.draft, customer, slot), self.draft.routes[slot].truck().index);
            places.extend(found.map(|PricedPlace { spot, added_cost, .. }| {
                let trip = reloads_in(&self.draft.routes[slot].stops()[..spot.position]).len();
                Place { route, position: spot.position - trip, trip, is_own_trip: spot.is_own_trip, truck, added_cost }
            }));
        }
        for truck in 0..self.instance().fleet().types.len() {
            let added_cost = self.recreator.alone_cost(&self.draft, customer, truck);
            if added_cost.is_finite() && self.draft.counts.may_add(truck) && self.instance().accepts(&[customer]) {
                places.push(Place { route: slots.len(), position: 0, trip: 0, is_own_trip: false, truck, added_cost });
            }
        }
        places.sort_by(|a, b| a.added_cost.total_cmp(&b.added_cost));
        self.instance().require_sound_rules().map(|()| places)
    }

    /// Puts an unplaced customer at `position` of `route`. A new route is of type `truck`, or else of the cheapest.
    /// `trip` says on which side of a reload it goes; by default it follows the customer before it.
    pub fn insert(&mut self, customer: usize, Wish { route, position, trip, is_own_trip, truck }: Wish) -> Result<()> {
        self.require_unplaced(customer)?;
        let slots = self.draft.slots_in_use();
        let mut sequence = match slots.get(route) {
            Some(&slot) => self.draft.routes[slot].sequence(),
            None => Sequence::new(
                truck.unwrap_or_else(|| self.recreator.cheapest_alone(&self.draft, customer).0),
                Vec::new(),
            ),
        };
        let reloads = reloads_in(&sequence.stops);
        let trips = reloads.partition_point(|&before| before < position)
            ..=reloads.partition_point(|&before| before <= position);
        let trip = trip.unwrap_or(*trips.start());
        if route > slots.len() || position > sequence.customers().count() || !trips.contains(&trip) {
            return Err(Error::input(format!("there is no position {position} in route {route}"))
                .remedy("places hold only until the draft next changes: ask `insertions` again"));
        }
        if truck.is_some_and(|truck| truck != sequence.truck) {
            let name = &self.instance().truck(sequence.truck).name;
            return Err(Error::input(format!(
                "route {route} has a truck of type `{name}`, which an insertion cannot change"
            ))
            .remedy("leave out `truck`, or ask `insertions` again"));
        }
        if route == slots.len() && !self.draft.counts.may_add(sequence.truck) {
            return Err(Error::infeasible("no such truck is left for a new route"));
        }
        let spot = Spot { position: position + trip, is_own_trip };
        spot.insert(customer, &mut sequence.stops);
        route_of(self.draft.instance, &mut self.draft.evaluator, &sequence, self.weight)?;
        self.place(customer, slots.get(route).copied(), spot, sequence.truck);
        Ok(())
    }

    /// The first customer of a route, or 0 for a new one. It tells whether a route's number still means that route.
    pub fn first_of(&self, route: usize) -> usize {
        let mut firsts = self.draft.routes.iter().filter_map(|route| route.stops().first());
        firsts.nth(route).copied().unwrap_or(0)
    }

    /// Carries out an insertion that is known to be feasible. With no slot it opens a route.
    fn place(&mut self, customer: usize, slot: Option<usize>, spot: Spot, truck: usize) -> usize {
        self.draft.unplaced.retain(|&other| other != customer);
        let slot = match slot {
            Some(slot) => {
                self.draft.insert_at(customer, slot, spot);
                slot
            }
            None => self.draft.open_route(truck, &[customer]),
        };
        self.draft.price_changes();
        slot
    }

    fn require_unplaced(&self, customer: usize) -> Result<()> {
        if self.unplaced().contains(&customer) {
            return Ok(());
        }
        require_customer(self.instance(), customer)?;
        let state = if self.draft.slot_of[customer] == NOWHERE { "is left out of this plan" } else { "is on a route" };
        Err(Error::input(format!("{} {state}", self.instance().label(customer))).remedy("give one of `unplaced`"))
    }
}
