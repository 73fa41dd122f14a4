//! The one evaluator: the speed optimisation algorithm (SOA), which gives a route exact speeds, a departure and a
//! place for its break.

use std::marker::PhantomData;

use super::breaks::BreakFinder;
use super::course::{Course, Timing};
use super::kernel::{AnyDay, Kernel};
use super::pacing::Pacing;
use super::weighting::Weighting;
use crate::model::{BreakPlace, BreakRule, Instance, Route, Sequence, TIME_SLACK_S, TruckType};

/// Evaluates one route after another without allocating.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    /// The route with no break.
    course: Course,
    timing: Timing,
    break_finder: BreakFinder,
    /// The route with its break in each place that is feasible. Those past the first `break_count` are spare.
    with_breaks: Vec<Course>,
    break_count: usize,
    trial_timing: Timing,
}

/// A route that can be driven. Only the [`Evaluator`] makes one, so no other route can be priced.
pub struct Loaded<'a, K> {
    evaluator: &'a mut Evaluator,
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
    /// A caller that wants to keep it swaps it for a spare one.
    pub timing: &'a mut Timing,
}

impl Evaluator {
    /// Takes up a route; nothing if no speeds can keep its windows, shift limit, break and range. Whether the truck
    /// can take its customers is not judged.
    pub fn load<'a>(
        &'a mut self,
        instance: &Instance,
        truck: &'a TruckType,
        customers: impl IntoIterator<Item = usize>,
    ) -> Option<Loaded<'a, AnyDay>> {
        self.load_for(instance, truck, customers, None)
    }

    /// The same for a sequence, which may have chosen the place of its break.
    pub fn load_sequence<'a>(&'a mut self, instance: &'a Instance, sequence: &Sequence) -> Option<Loaded<'a, AnyDay>> {
        self.load_for(
            instance,
            instance.truck(sequence.truck),
            sequence.customers.iter().copied(),
            sequence.break_place,
        )
    }

    /// The same, for a search that has chosen its kernel.
    pub fn load_for<'a, K: Kernel>(
        &'a mut self,
        instance: &Instance,
        truck: &'a TruckType,
        customers: impl IntoIterator<Item = usize>,
        break_place: Option<BreakPlace>,
    ) -> Option<Loaded<'a, K>> {
        let break_rule = instance.fleet().break_rule.as_ref().filter(|_| !K::IS_PAPER);
        // A break is joined to its stop by a leg of no length, which the capped string handles.
        let is_capped = K::has_road_times(instance) || break_rule.is_some();
        let keeps_windows = match is_capped {
            true => self.course.lay_out::<true>(instance, truck, customers),
            false => self.course.lay_out::<false>(instance, truck, customers),
        };
        let is_feasible = keeps_windows
            && Pacing::<K>::new(&self.course, truck, &mut self.timing, is_capped).is_feasible()
            && break_rule.is_none_or(|rule| self.place_breaks(truck, rule, break_place));
        let has_break_rule = break_rule.is_some();
        is_feasible.then_some(Loaded { evaluator: self, truck, is_capped, has_break_rule, kernel: PhantomData })
    }

    /// Lays out a course for each feasible place of the break, or for the `chosen` one. Returns whether there is any.
    fn place_breaks(&mut self, truck: &TruckType, rule: &BreakRule, chosen: Option<BreakPlace>) -> bool {
        self.break_count = 0;
        let places = self.break_finder.places(&self.course, truck, rule);
        for &place in places.iter().filter(|&&place| chosen.is_none_or(|chosen| chosen == place)) {
            if self.with_breaks.len() == self.break_count {
                self.with_breaks.push(Course::default());
            }
            let course = &mut self.with_breaks[self.break_count];
            course.copy_with_break(&self.course, rule, place);
            self.break_count += usize::from(Pacing::<AnyDay>::new(course, truck, &mut self.timing, true).is_feasible());
        }
        self.break_count > 0
    }

    /// A sequence's objectives at its best speeds, if it can be driven.
    pub fn price(&mut self, instance: &Instance, sequence: &Sequence, weighting: &Weighting) -> Option<[f64; 2]> {
        Some(self.load_sequence(instance, sequence)?.price(weighting).objectives)
    }

    /// The weighted cost of `customers` on `truck`, if that keeps every rule.
    pub fn cost(
        &mut self,
        instance: &Instance,
        truck: &TruckType,
        customers: &[usize],
        weighting: &Weighting,
    ) -> Option<f64> {
        if instance.misfit(truck, customers.iter().copied()).is_some() {
            return None;
        }
        Some(weighting.cost(self.load(instance, truck, customers.iter().copied())?.price(weighting).objectives))
    }

    /// The sequence at its best speeds for `weight`, or nothing if it breaks a rule.
    pub fn route(&mut self, instance: &Instance, sequence: Sequence, weight: f64) -> Option<Route> {
        self.route_within(instance, sequence, weight, f64::INFINITY)
    }

    /// The same, but driven faster if that is needed to end within `limit_s`, or as fast as it can be.
    pub fn route_within(
        &mut self,
        instance: &Instance,
        sequence: Sequence,
        weight: f64,
        limit_s: f64,
    ) -> Option<Route> {
        let truck = instance.truck(sequence.truck);
        if instance.misfit(truck, sequence.customers.iter().copied()).is_some() {
            return None;
        }
        let mut loaded = self.load_sequence(instance, &sequence)?;
        let Priced { timing, .. } = loaded.price_within(&Weighting::new(truck, weight), limit_s.min(truck.max_shift_s));
        let mut speeds_kmh = Vec::with_capacity(sequence.customers.len() + 1);
        for (legs, slope) in timing.stretches() {
            speeds_kmh.resize(legs.end, truck.speed_kmh(truck.driven_pace(slope)));
        }
        Some(Route::drive(
            instance,
            Sequence { break_place: timing.break_place, ..sequence },
            &speeds_kmh,
            timing.departure_s,
        ))
    }
}

impl<K: Kernel> Loaded<'_, K> {
    /// The route at its best speeds. `weighting` is that of its truck type.
    pub fn price(&mut self, weighting: &Weighting) -> Priced<'_> {
        self.price_within(weighting, self.truck.max_shift_s)
    }

    #[inline(always)]
    fn price_within(&mut self, weighting: &Weighting, limit_s: f64) -> Priced<'_> {
        let (fuel_cost, duration_s) = if !K::IS_PAPER && self.has_break_rule {
            self.best_break(weighting, limit_s)
        } else {
            let Evaluator { course, timing, .. } = &mut *self.evaluator;
            Pacing::<K>::new(course, self.truck, timing, self.is_capped).best(weighting.cruise_pace, limit_s)
        };
        let objectives = self.truck.objectives(fuel_cost, duration_s);
        Priced { objectives, fuel_cost, duration_s, timing: &mut self.evaluator.timing }
    }

    /// Times the course with each place of the break, and keeps the cheapest of those that come closest to `limit_s`.
    fn best_break(&mut self, weighting: &Weighting, limit_s: f64) -> (f64, f64) {
        let Evaluator { with_breaks, break_count, timing, trial_timing, .. } = &mut *self.evaluator;
        let (mut best, mut least_overrun_s, mut least_cost) = ((0.0, 0.0), f64::INFINITY, f64::INFINITY);
        for course in &with_breaks[..*break_count] {
            let (fuel_cost, duration_s) =
                Pacing::<AnyDay>::new(course, self.truck, trial_timing, true).best(weighting.cruise_pace, limit_s);
            let cost = weighting.cost(self.truck.objectives(fuel_cost, duration_s));
            let overrun_s = (duration_s - limit_s - 2.0 * TIME_SLACK_S).max(0.0);
            // Of places that cost the same but for rounding, the first is kept at every weight.
            if overrun_s < least_overrun_s || (overrun_s == least_overrun_s && cost < least_cost * (1.0 - 1e-13)) {
                (best, least_overrun_s, least_cost) = ((fuel_cost, duration_s), overrun_s, cost);
                std::mem::swap(timing, trial_timing);
            }
        }
        timing.forget_break_leg();
        best
    }
}
