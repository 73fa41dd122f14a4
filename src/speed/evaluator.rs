//! The one evaluator: the speed optimisation algorithm (SOA), which gives a route exact speeds, a departure and a
//! place for its break.

use std::marker::PhantomData;

use super::breaks::BreakChooser;
use super::corridor::{Corridor, Timing};
use super::pacing::Pacing;
use super::weighting::Weighting;
use crate::model::rules::{Segment, can_carry};
use crate::model::{AnyDay, BreakPlace, Feature, Graph, Instance, Kernel, Route, Sequence, TruckType, Visit};

/// Evaluates one route after another without allocating.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    /// The route with no break.
    corridor: Corridor,
    timing: Timing,
    breaks: BreakChooser,
}

/// The first rule that no speeds can keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A window or the shift limit is missed.
    Time,
    Battery,
    Break,
}

/// A route that can be driven. Only the [`Evaluator`] makes one, so no other route can be priced.
pub struct FeasibleRoute<'a, K = AnyDay> {
    evaluator: &'a mut Evaluator,
    instance: &'a Instance,
    truck: &'a TruckType,
    is_capped: bool,
    has_break_rule: bool,
    kernel: PhantomData<K>,
}

/// A route at its best speeds for one weight.
pub struct Priced<'a> {
    pub objectives: [f64; 2],
    pub fuel_cost: f64,
    pub duration_s: f64,
    pub timing: &'a Timing,
}

impl Evaluator {
    /// Prepares a route for pricing, if some speeds keep its windows, shift limit, break and range. Whether the truck
    /// can carry its orders is not judged.
    pub fn prepare<'a, K: Kernel>(
        &'a mut self,
        graph: &Graph<'a, K>,
        customers: impl IntoIterator<Item = usize>,
    ) -> Result<FeasibleRoute<'a, K>, Refusal> {
        self.prepare_with_break(graph, customers, None)
    }

    /// Prepares a sequence, which may have chosen the place of its break.
    pub fn prepare_sequence<'a>(
        &'a mut self,
        instance: &'a Instance,
        sequence: &Sequence,
    ) -> Result<FeasibleRoute<'a>, Refusal> {
        self.prepare_with_break(
            &instance.graph(sequence.truck),
            sequence.customers.iter().copied(),
            sequence.break_place,
        )
    }

    fn prepare_with_break<'a, K: Kernel>(
        &'a mut self,
        graph: &Graph<'a, K>,
        customers: impl IntoIterator<Item = usize>,
        break_place: Option<BreakPlace>,
    ) -> Result<FeasibleRoute<'a, K>, Refusal> {
        let (truck, has_break_rule) = (graph.truck, graph.has(Feature::Break));
        // A break is joined to its stop by an arc of no length, which the capped string handles.
        let is_capped = graph.has(Feature::RoadTimes) || has_break_rule;
        let depot_visits = [Visit::Departure, Visit::Return];
        let time = if has_break_rule {
            self.breaks.customers.clear();
            self.breaks.customers.extend(customers);
            self.corridor.lay_out::<true>(
                graph,
                depot_visits,
                self.breaks.customers.iter().copied().map(Visit::Customer),
            )
        } else if is_capped {
            self.corridor.lay_out::<true>(graph, depot_visits, customers.into_iter().map(Visit::Customer))
        } else {
            self.corridor.lay_out::<false>(graph, depot_visits, customers.into_iter().map(Visit::Customer))
        };
        let is_on_time = if K::takes(Feature::SlidingShift) { time.is_feasible(truck) } else { time.keeps_windows() };
        if !is_on_time {
            return Err(Refusal::Time);
        }
        if !Pacing::<K>::new(&self.corridor, truck, &mut self.timing, is_capped).has_range() {
            return Err(Refusal::Battery);
        }
        if has_break_rule && !self.breaks.prepare(graph, &self.corridor.arcs, break_place) {
            return Err(Refusal::Break);
        }
        Ok(FeasibleRoute {
            evaluator: self,
            instance: graph.instance,
            truck,
            is_capped,
            has_break_rule,
            kernel: PhantomData,
        })
    }

    /// A sequence's objectives at its best speeds, if it can be driven.
    pub fn price(&mut self, instance: &Instance, sequence: &Sequence, weighting: &Weighting) -> Option<[f64; 2]> {
        Some(self.prepare_sequence(instance, sequence).ok()?.price(weighting).objectives)
    }

    /// The weighted cost of a route, if it keeps every rule but the user's own.
    pub fn cost<K: Kernel>(&mut self, graph: &Graph<K>, customers: &[usize], weighting: &Weighting) -> Option<f64> {
        if !can_carry(graph.instance, graph.truck, customers.iter().copied()) {
            return None;
        }
        Some(self.prepare(graph, customers.iter().copied()).ok()?.cost(weighting))
    }

    /// The sequence at its best speeds for `weight`, if it keeps every rule but the user's own.
    pub fn route(&mut self, instance: &Instance, sequence: Sequence, weight: f64) -> Option<Route> {
        let truck = instance.truck(sequence.truck);
        if !can_carry(instance, truck, sequence.customers.iter().copied()) {
            return None;
        }
        self.drive(instance, sequence, &Weighting::new(truck, weight), f64::INFINITY)
    }

    /// Gives a sequence its best speeds, or faster ones where that helps it to end within `limit_s`. Whether the truck
    /// can carry its orders is not judged.
    pub fn drive(
        &mut self,
        instance: &Instance,
        sequence: Sequence,
        weighting: &Weighting,
        limit_s: f64,
    ) -> Option<Route> {
        let truck = instance.truck(sequence.truck);
        let mut feasible = self.prepare_sequence(instance, &sequence).ok()?;
        let Priced { timing, .. } = feasible.price_within(weighting, limit_s.min(truck.max_shift_s));
        let mut speeds_kmh = Vec::with_capacity(sequence.customers.len() + 1);
        for (legs, slope) in timing.stretches() {
            speeds_kmh.resize(legs.end, truck.speed_kmh(truck.driven_pace(slope)));
        }
        let sequence = Sequence { break_place: timing.break_place, ..sequence };
        Some(Route::drive(instance, sequence, &speeds_kmh, timing.departure_s))
    }
}

impl<K: Kernel> FeasibleRoute<'_, K> {
    /// The route at its best speeds. `weighting` is that of its truck type.
    pub fn price(&mut self, weighting: &Weighting) -> Priced<'_> {
        self.price_within(weighting, self.truck.max_shift_s)
    }

    /// Its weighted cost at those speeds.
    pub fn cost(&mut self, weighting: &Weighting) -> f64 {
        weighting.cost(self.price(weighting).objectives)
    }

    #[inline]
    fn price_within(&mut self, weighting: &Weighting, limit_s: f64) -> Priced<'_> {
        let Evaluator { corridor, timing, breaks } = &mut *self.evaluator;
        let (fuel_cost, duration_s) = if K::takes(Feature::Break) && self.has_break_rule {
            breaks.best(&Graph::<K>::new(self.instance, self.truck.index), corridor, weighting, limit_s, timing)
        } else {
            Pacing::<K>::new(corridor, self.truck, timing, self.is_capped).best(weighting.cruise_pace, limit_s)
        };
        let objectives = self.truck.objectives(fuel_cost, duration_s);
        Priced { objectives, fuel_cost, duration_s, timing }
    }
}
