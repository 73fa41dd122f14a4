//! The one evaluator: the speed optimisation algorithm (SOA), which gives a route exact speeds, a departure, a
//! place for its break and a window for each customer.

use std::marker::PhantomData;

use super::breaks::{BreakChooser, Itinerary};
use super::contest::Contest;
use super::corridor::{Corridor, Timing};
use super::pacing::{Figures, Pacing};
use super::weighting::Weighting;
use super::windows::WindowChooser;
use crate::model::rules::{Segment, can_carry, distance, under_way};
use crate::model::{AnyDay, BreakPlace, Feature, Graph, Instance, Kernel, Route, Sequence, TruckType, Visit};

/// Evaluates one route after another without allocating.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    /// The route with no break.
    corridor: Corridor,
    timing: Timing,
    breaks: BreakChooser,
    /// These are filled only on a day that [`lists_calls`].
    stops: Vec<usize>,
    itinerary: Itinerary,
}

/// The first rule that no speeds can keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// A window or the shift limit is missed.
    Time,
    Distance,
    Battery,
    Break,
    /// A truck that has left has an order on the wrong trip.
    Trip,
}

/// A route that can be driven. Only the [`Evaluator`] makes one, so no other route can be priced.
pub struct FeasibleRoute<'a, K = AnyDay> {
    evaluator: &'a mut Evaluator,
    instance: &'a Instance,
    truck: &'a TruckType,
    is_capped: bool,
    has_choices: bool,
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
    /// Prepares a route for pricing, if some speeds keep its windows, shift limit, break, length and range. Whether the truck
    /// can carry its orders is not judged.
    pub fn prepare<'a, K: Kernel>(
        &'a mut self,
        graph: &Graph<'a, K>,
        stops: impl IntoIterator<Item = usize>,
    ) -> Result<FeasibleRoute<'a, K>, Refusal> {
        self.judge(graph, stops, None, &[])?;
        Ok(self.feasible(graph))
    }

    /// Prepares a sequence, which may have chosen the place of its break and its windows.
    pub fn prepare_sequence<'a>(
        &'a mut self,
        instance: &'a Instance,
        sequence: &Sequence,
    ) -> Result<FeasibleRoute<'a>, Refusal> {
        self.prepare_sequence_on(&instance.graph(sequence.truck), sequence)
    }

    /// Does that with the kernel of `graph`, which is that of the sequence's truck type.
    pub fn prepare_sequence_on<'a, K: Kernel>(
        &'a mut self,
        graph: &Graph<'a, K>,
        sequence: &Sequence,
    ) -> Result<FeasibleRoute<'a, K>, Refusal> {
        let mut judge =
            |windows: &[usize]| self.judge(graph, sequence.stops.iter().copied(), sequence.break_place, windows);
        match judge(&sequence.windows) {
            // A driven route has the windows that it reached within the wider tolerance of stated speeds.
            Err(_) if !sequence.windows.is_empty() => judge(&[])?,
            verdict => verdict?,
        }
        Ok(self.feasible(graph))
    }

    #[inline(always)]
    fn feasible<'a, K: Kernel>(&'a mut self, graph: &Graph<'a, K>) -> FeasibleRoute<'a, K> {
        let has_choices = graph.has(Feature::Break) || graph.has(Feature::SeveralWindows);
        let (instance, truck, is_capped) = (graph.instance, graph.truck, is_capped(graph));
        FeasibleRoute { evaluator: self, instance, truck, is_capped, has_choices, kernel: PhantomData }
    }

    /// Lays out a route, and finds the first rule that no speeds can keep.
    fn judge<K: Kernel>(
        &mut self,
        graph: &Graph<K>,
        stops: impl IntoIterator<Item = usize>,
        break_place: Option<BreakPlace>,
        windows: &[usize],
    ) -> Result<(), Refusal> {
        let (truck, depot_visits) = (graph.truck, [Visit::Departure, Visit::Return]);
        let (corridor, itinerary) = (&mut self.corridor, &mut self.itinerary);
        if K::takes(Feature::Lateness) {
            // The last route may have been one of another day.
            corridor.soft_dues_s.clear();
        }
        let time = if lists_calls(graph) {
            self.stops.clear();
            self.stops.extend(stops);
            if graph.has(Feature::UnderWay) && under_way::violation(graph.instance, truck, &self.stops).is_some() {
                return Err(Refusal::Trip);
            }
            graph.list_calls(&self.stops, &mut itinerary.calls);
            windows.clone_into(&mut itinerary.chosen_windows);
            let time = corridor.lay_out::<true>(graph, depot_visits, itinerary.calls.iter().copied());
            corridor.add_windows(graph, &itinerary.calls, windows);
            time
        } else if is_capped(graph) {
            corridor.lay_out::<true>(graph, depot_visits, stops.into_iter().map(Visit::Customer))
        } else {
            corridor.lay_out::<false>(graph, depot_visits, stops.into_iter().map(Visit::Customer))
        };
        let is_on_time = if K::takes(Feature::SlidingShift) { time.is_feasible(truck) } else { time.keeps_windows() };
        let has_windows = graph.has(Feature::SeveralWindows);
        if !is_on_time || (has_windows && !itinerary.windows.fit_at_top_speed(corridor, truck)) {
            return Err(Refusal::Time);
        }
        if K::takes(Feature::MaxDistance) && distance::violation(truck, corridor.load.metres).is_some() {
            return Err(Refusal::Distance);
        }
        if !Pacing::<K>::new(corridor, truck, &mut self.timing, is_capped(graph)).has_range() {
            return Err(Refusal::Battery);
        }
        if graph.has(Feature::Break) {
            return self
                .breaks
                .prepare(graph, itinerary, &corridor.arcs, break_place)
                .then_some(())
                .ok_or(Refusal::Break);
        }
        if has_windows && WindowChooser::needs_speeds(truck) && !itinerary.windows.is_feasible::<K>(corridor, truck) {
            return Err(if truck.electric.is_some() { Refusal::Battery } else { Refusal::Time });
        }
        Ok(())
    }

    /// A sequence's objectives at its best speeds, if it can be driven.
    pub fn price(&mut self, instance: &Instance, sequence: &Sequence, weighting: &Weighting) -> Option<[f64; 2]> {
        Some(self.prepare_sequence(instance, sequence).ok()?.price(weighting).objectives)
    }

    /// The weighted cost of a route, if it keeps every rule but the user's own.
    pub fn cost<K: Kernel>(&mut self, graph: &Graph<K>, stops: &[usize], weighting: &Weighting) -> Option<f64> {
        if !can_carry(graph.instance, graph.truck, stops.iter().copied()) {
            return None;
        }
        Some(self.prepare(graph, stops.iter().copied()).ok()?.cost(weighting))
    }

    /// The sequence at its best speeds for `weight`, if it keeps every rule but the user's own.
    pub fn route(&mut self, instance: &Instance, sequence: Sequence, weight: f64) -> Option<Route> {
        let truck = instance.truck(sequence.truck);
        if !can_carry(instance, truck, sequence.stops.iter().copied()) {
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
        feasible.price_within(weighting, limit_s.min(truck.max_shift_s));
        let Self { timing, itinerary, .. } = self;
        if instance.has(Feature::Releases) {
            let waits = (0..itinerary.calls.len()).filter(|&leg| matches!(itinerary.calls[leg], Visit::Release(_)));
            waits.rev().for_each(|leg| timing.drop_leg(leg));
        }
        let mut speeds_kmh = Vec::with_capacity(sequence.stops.len() + 1);
        for (legs, slope) in timing.stretches() {
            speeds_kmh.resize(legs.end, truck.speed_kmh(truck.driven_pace(slope)));
        }
        let sequence = Sequence { break_place: timing.break_place, ..sequence };
        Some(Route::drive(instance, sequence, &speeds_kmh, timing.departure_s))
    }
}

/// Whether a route may have visits besides its customers, windows that are soft or to be chosen, or orders that are tied to a trip.
#[inline(always)]
fn lists_calls(graph: &Graph<impl Kernel>) -> bool {
    graph.has(Feature::Break)
        || graph.has(Feature::Reloads)
        || graph.has(Feature::Releases)
        || graph.has(Feature::SeveralWindows)
        || graph.has(Feature::Lateness)
        || graph.has(Feature::UnderWay)
}

/// A break or a release is joined to its place by an arc of no length, which the capped string handles.
#[inline(always)]
fn is_capped(graph: &Graph<impl Kernel>) -> bool {
    graph.has(Feature::RoadTimes) || lists_calls(graph)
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
        let figures = if K::takes(Feature::Break) && self.has_choices {
            self.choose(weighting, limit_s)
        } else {
            let Evaluator { corridor, timing, .. } = self.evaluator;
            Pacing::<K>::new(corridor, self.truck, timing, self.is_capped).best(weighting, limit_s)
        };
        let objectives = figures.objectives(self.truck, self.evaluator.corridor.load.metres);
        Priced {
            objectives,
            fuel_cost: figures.fuel_cost,
            duration_s: figures.duration_s,
            timing: &self.evaluator.timing,
        }
    }

    /// The route's figures, with the best place for the break and the best windows.
    fn choose(&mut self, weighting: &Weighting, limit_s: f64) -> Figures {
        let (Evaluator { corridor, timing, breaks, itinerary, .. }, truck) = (&mut *self.evaluator, self.truck);
        let graph = Graph::<K>::new(self.instance, truck.index);
        let mut contest = Contest::new(truck, weighting, limit_s, corridor.load.metres, timing);
        if graph.has(Feature::Break) {
            breaks.compete(&graph, itinerary, corridor, &mut contest);
        } else {
            itinerary.windows.compete::<K>(corridor, &mut contest);
        }
        contest.winner.expect("the route is feasible").figures
    }
}
