//! The plan that the search is changing, with undo.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use super::tour::{LANES, Tour};
use crate::model::{Instance, Plan, TruckType};
use crate::search::{RoadMap, TruckLimits};
use crate::speed::{Evaluator, Kernel, Timing, Weighting};

/// The slot of a customer that is on no tour.
pub const NOWHERE: usize = usize::MAX;
/// A sum of amounts may pass its limit by this share, which is rounding.
const LIMIT_SLACK: f64 = 1e-13;

/// Sums over all tours, kept up to date so that a step never visits the tours that it did not change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub cost: f64,
    pub overload_kg: f64,
    pub overloaded_tours: usize,
    pub used_tours: usize,
}

/// Each tour has a slot, which is its index in `tours`. A tour that is emptied keeps its slot, for a new one to take.
pub struct Draft<'a, K> {
    pub map: &'a RoadMap,
    pub instance: &'a Instance,
    trucks: &'a [TruckType],
    /// By truck type.
    weightings: Vec<Weighting>,
    pub evaluator: Evaluator,
    pub tours: Vec<Tour>,
    /// By customer, the slot of its tour, or [`NOWHERE`].
    pub slot_of: Vec<usize>,
    /// Customers on no tour.
    pub unplaced: Vec<usize>,
    pub totals: Totals,
    /// Slots changed since the last commit.
    pub touched: Vec<usize>,
    /// A buffer for moves that need a list of customers.
    pub scratch: Vec<usize>,
    /// The tours in use, by truck type. The paper's kernel does not count them.
    used_by_type: Vec<usize>,
    saved_used_by_type: Vec<usize>,
    /// The fleet's limits, unless a search has lowered them.
    pub limits: TruckLimits,
    /// The placed and the unplaced customers, without those that are left out.
    pub customer_count: usize,
    is_touched: Vec<bool>,
    /// The state at the last commit. A tour is saved when it is first touched.
    saved_tours: Vec<Tour>,
    saved_unplaced: Vec<usize>,
    saved_totals: Totals,
    kernel: PhantomData<K>,
}

impl<'a, K: Kernel> Draft<'a, K> {
    /// A draft of `plan`, which keeps its windows but need not serve everyone.
    pub fn new(map: &'a RoadMap, weight: f64, plan: &Plan) -> Self {
        let instance = &map.instance;
        let mut draft = Self {
            map,
            instance,
            trucks: &instance.fleet().types,
            weightings: Weighting::by_type(instance.fleet(), weight),
            evaluator: Evaluator::default(),
            tours: Vec::new(),
            slot_of: vec![NOWHERE; instance.places().len()],
            unplaced: Vec::new(),
            totals: Totals::default(),
            touched: Vec::new(),
            scratch: Vec::new(),
            used_by_type: vec![0; instance.fleet().types.len()],
            saved_used_by_type: Vec::new(),
            limits: TruckLimits::of_fleet(instance),
            customer_count: instance.size(),
            is_touched: Vec::new(),
            saved_tours: Vec::new(),
            saved_unplaced: Vec::new(),
            saved_totals: Totals::default(),
            kernel: PhantomData,
        };
        for sequence in plan {
            draft.open_tour(sequence.truck, &sequence.customers);
        }
        draft.unplaced = instance.customers().filter(|&customer| draft.slot_of[customer] == NOWHERE).collect();
        draft.commit();
        draft
    }

    pub fn truck(&self, index: usize) -> &'a TruckType {
        &self.trucks[K::truck(index)]
    }

    pub fn weighting(&self, truck: usize) -> &Weighting {
        &self.weightings[K::truck(truck)]
    }

    /// The tours that serve anyone.
    pub fn plan(&self) -> Plan {
        self.tours.iter().filter(|tour| !tour.customers.is_empty()).map(Tour::sequence).collect()
    }

    pub fn is_feasible(&self) -> bool {
        self.unplaced.is_empty() && self.totals.overloaded_tours == 0
    }

    /// Whether one more route of this type may be opened.
    pub fn has_spare(&self, truck: usize) -> bool {
        self.totals.used_tours < self.limits.routes && (K::IS_PAPER || self.has_spare_of_type(truck))
    }

    /// Whether a route may be changed to this type.
    pub fn has_spare_of_type(&self, truck: usize) -> bool {
        self.used_by_type[truck] < self.limits.by_type[truck]
    }

    /// Whether a tour may take the customer, weight aside. Unlike weight, these rules are never broken on the way.
    pub fn admits(&self, slot: usize, customer: usize) -> bool {
        let (tour, loading) = (&self.tours[slot], self.instance.loading());
        if K::IS_PAPER || loading.is_plain() {
            return true;
        }
        let has_rival = || loading.rivals(customer).iter().any(|&rival| self.slot_of[rival] == slot);
        let keeps_limits = || {
            let (mut loads, most) = (tour.extras.amounts.iter().enumerate(), &self.trucks[tour.truck].limits);
            loads.all(|(limit, load)| load + loading.amounts[limit][customer] <= most[limit] * (1.0 + LIMIT_SLACK))
        };
        loading.allows(tour.truck, customer) && !has_rival() && keeps_limits()
    }

    /// Whether the user's own rules accept every tour that has changed.
    pub fn keeps_own_rules(&self) -> bool {
        K::IS_PAPER || self.touched.iter().all(|&slot| self.instance.accepts(&self.tours[slot].customers))
    }

    /// Unplaces the customers of the changed tours that those rules do not accept.
    pub fn drop_unaccepted_tours(&mut self) {
        for turn in 0..self.touched.len() {
            let slot = self.touched[turn];
            if !self.instance.accepts(&self.tours[slot].customers) {
                self.remove(slot, |_| true);
            }
        }
    }

    /// Stops trying to place the customers that are on no tour.
    pub fn leave_out_unplaced(&mut self) {
        self.customer_count -= self.unplaced.len();
        self.unplaced.clear();
        self.commit();
    }

    pub fn is_touched(&self, slot: usize) -> bool {
        self.is_touched[slot]
    }

    /// The overload of a tour if it took `demand_kg` more.
    fn overload_kg(&self, slot: usize, demand_kg: f64) -> f64 {
        let excess_kg = demand_kg - self.tours[slot].room_kg;
        if excess_kg > 0.0 { excess_kg } else { 0.0 }
    }

    /// The penalty that `demand_kg` more would add to a tour.
    pub fn overload_cost(&self, slot: usize, demand_kg: f64, cost_per_excess_kg: f64) -> f64 {
        let overload_kg = self.overload_kg(slot, demand_kg);
        penalty(if overload_kg < demand_kg { overload_kg } else { demand_kg }, cost_per_excess_kg)
    }

    /// Puts `customers` on a truck of their own, and returns its slot.
    pub fn open_tour(&mut self, truck: usize, customers: &[usize]) -> usize {
        let slot = self.tours.iter().position(|tour| tour.customers.is_empty()).unwrap_or_else(|| {
            self.tours.push(Tour::default());
            self.saved_tours.push(Tour::default());
            self.is_touched.push(false);
            self.tours.len() - 1
        });
        self.begin_edit(slot);
        self.tours[slot].truck = truck;
        self.tours[slot].customers.extend_from_slice(customers);
        customers.iter().for_each(|&customer| self.slot_of[customer] = slot);
        self.reprice_and_end_edit(slot);
        slot
    }

    /// Gives a tour another type, and some of its customers in any order. The others become unplaced.
    pub fn replace_tour(&mut self, slot: usize, truck: usize, kept: &[usize]) {
        self.begin_edit(slot);
        let tour = &mut self.tours[slot];
        tour.customers.iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
        kept.iter().for_each(|&customer| self.slot_of[customer] = slot);
        self.unplaced.extend(tour.customers.drain(..).filter(|&customer| self.slot_of[customer] == NOWHERE));
        tour.customers.extend_from_slice(kept);
        tour.truck = truck;
        self.reprice_and_end_edit(slot);
    }

    /// Takes out the customers at the positions that `goes` selects.
    pub fn remove(&mut self, slot: usize, goes: impl Fn(usize) -> bool) {
        self.begin_edit(slot);
        let customers = &mut self.tours[slot].customers;
        let mut kept = 0;
        // Each customer is written to both lists, and one of them keeps it. A branch here would be mispredicted.
        for position in 0..customers.len() {
            let (customer, is_gone) = (customers[position], goes(position));
            self.slot_of[customer] = select_unpredictable(is_gone, NOWHERE, slot);
            self.unplaced.push(customer);
            self.unplaced.truncate(self.unplaced.len() - usize::from(!is_gone));
            customers[kept] = customer;
            kept += usize::from(!is_gone);
        }
        customers.truncate(kept);
        self.reprice_and_end_edit(slot);
    }

    /// The tour as it was at the last commit, if this insertion would make it again. Many do, and need no pricing.
    #[inline(always)]
    pub fn restored_by(&self, slot: usize, position: usize, customer: usize) -> Option<&Tour> {
        let (tour, saved) = (&self.tours[slot], &self.saved_tours[slot]);
        let is_one_short = self.is_touched[slot] & (saved.customers.len() == tour.customers.len() + 1);
        let is_in_place = |at: usize| tour.customers[at] == saved.customers[at + usize::from(at >= position)];
        let is_restored = is_one_short
            && saved.customers[position] == customer
            && saved.truck == tour.truck
            && (0..tour.customers.len()).all(is_in_place);
        is_restored.then_some(saved)
    }

    /// Makes an insertion for which [`Self::restored_by`] gives a tour.
    #[inline(always)]
    pub fn restore(&mut self, slot: usize, position: usize, customer: usize) {
        self.begin_edit(slot);
        self.tours[slot].customers.insert(position, customer);
        self.tours[slot].copy_pricing::<K>(&self.saved_tours[slot]);
        self.slot_of[customer] = slot;
        self.count(slot, 1);
    }

    /// Inserts a customer. The resulting tour has been priced at `cost`, with this `timing`.
    #[inline(always)]
    pub fn insert_priced(&mut self, slot: usize, position: usize, customer: usize, cost: f64, timing: &Timing) {
        self.begin_edit(slot);
        let tour = &mut self.tours[slot];
        tour.customers.insert(position, customer);
        tour.cost = cost;
        tour.index::<K>(self.instance, &self.weightings[K::truck(tour.truck)], timing);
        self.slot_of[customer] = slot;
        self.count(slot, 1);
    }

    /// Whether two tours would be on time and not overloaded if they traded all that follows the given numbers of stops.
    pub fn can_trade_tails(&self, cuts: [(usize, usize); 2]) -> bool {
        let is_on_time = |(head, kept): (usize, usize), (tail, start): (usize, usize)| {
            let (Some(out), Some(into)) =
                (self.tours[head].legs().get(kept / LANES), self.tours[tail].legs().get(start / LANES))
            else {
                return false;
            };
            let (from, to) = (usize::from(out.nodes[kept % LANES]), usize::from(into.nodes[start % LANES + 1]));
            let mut link_s = self.map.both_ways_m(from)[to][1] * self.truck(self.tours[head].truck).fastest_pace as f32;
            if K::has_road_times(self.instance) {
                link_s = link_s.max(self.map.both_ways_s(from)[to][1]);
            }
            out.earliest_start_s[kept % LANES] + link_s <= into.latest_end_s[start % LANES]
        };
        let fits = |(head, kept): (usize, usize), (tail, start): (usize, usize)| {
            let customers = self.tours[head].customers[..kept].iter().chain(&self.tours[tail].customers[start..]);
            self.instance.misfit(self.truck(self.tours[head].truck), customers.copied()).is_none()
        };
        let [a, b] = cuts;
        is_on_time(a, b) && is_on_time(b, a) && fits(a, b) && fits(b, a)
    }

    /// 2-opt* on two tours, each given as its slot and the number of stops that it keeps.
    pub fn trade_tails(&mut self, [(a, kept_a), (b, kept_b)]: [(usize, usize); 2]) {
        self.begin_edit(a);
        self.begin_edit(b);
        let [Tour { customers: first, .. }, Tour { customers: second, .. }] =
            self.tours.get_disjoint_mut([a, b]).expect("the tours differ");
        let length = first.len();
        first.extend_from_slice(&second[kept_b..]);
        second.truncate(kept_b);
        second.extend_from_slice(&first[kept_a..length]);
        first.drain(kept_a..length);
        for slot in [a, b] {
            self.tours[slot].customers.iter().for_each(|&customer| self.slot_of[customer] = slot);
        }
        self.reprice_and_end_edit(a);
        self.reprice_and_end_edit(b);
    }

    /// Makes the changes permanent.
    pub fn commit(&mut self) {
        self.touched.drain(..).for_each(|slot| self.is_touched[slot] = false);
        self.saved_unplaced.clone_from(&self.unplaced);
        if self.totals.overloaded_tours == 0 {
            // This clears the rounding that the running sum has gathered.
            self.totals.overload_kg = 0.0;
        }
        self.saved_totals = self.totals;
        if !K::IS_PAPER {
            self.saved_used_by_type.clone_from(&self.used_by_type);
        }
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        for &slot in &self.touched {
            self.is_touched[slot] = false;
            std::mem::swap(&mut self.tours[slot], &mut self.saved_tours[slot]);
            self.tours[slot].customers.iter().for_each(|&customer| self.slot_of[customer] = slot);
        }
        self.touched.clear();
        self.unplaced.clone_from(&self.saved_unplaced);
        self.unplaced.iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
        self.totals = self.saved_totals;
        if !K::IS_PAPER {
            self.used_by_type.clone_from(&self.saved_used_by_type);
        }
    }

    /// Saves a tour for undo, and takes it out of the totals until its edit ends.
    #[inline(always)]
    fn begin_edit(&mut self, slot: usize) {
        if !std::mem::replace(&mut self.is_touched[slot], true) {
            self.touched.push(slot);
            self.saved_tours[slot].save_from::<K>(&mut self.tours[slot]);
        }
        self.count(slot, -1);
    }

    fn reprice_and_end_edit(&mut self, slot: usize) {
        let tour = &mut self.tours[slot];
        // Without the triangle inequality, a removal can make the rest of the tour late. Then it is emptied.
        while !tour.reprice::<K>(self.instance, &self.weightings[K::truck(tour.truck)], &mut self.evaluator) {
            tour.customers.iter().for_each(|&customer| self.slot_of[customer] = NOWHERE);
            self.unplaced.append(&mut tour.customers);
        }
        self.count(slot, 1);
    }

    /// Adds a tour to the totals if `sign` is 1, and takes it out of them if it is -1.
    #[inline(always)]
    fn count(&mut self, slot: usize, sign: isize) {
        let tour = &self.tours[slot];
        let overload_kg = self.overload_kg(slot, 0.0);
        let totals = &mut self.totals;
        totals.cost += sign as f64 * tour.cost;
        totals.overload_kg += sign as f64 * overload_kg;
        totals.overloaded_tours = totals.overloaded_tours.wrapping_add_signed(sign * isize::from(overload_kg > 0.0));
        let change = sign * isize::from(!tour.customers.is_empty());
        totals.used_tours = totals.used_tours.wrapping_add_signed(change);
        if !K::IS_PAPER {
            self.used_by_type[tour.truck] = self.used_by_type[tour.truck].wrapping_add_signed(change);
        }
    }
}

/// The cost of an overload. An infinite price forbids overload; with no overload the cost is still 0, and not NaN.
pub fn penalty(overload_kg: f64, cost_per_excess_kg: f64) -> f64 {
    if overload_kg > 0.0 { overload_kg * cost_per_excess_kg } else { 0.0 }
}
