//! Overload: trucks may carry too much on the way to a good plan, at a price. The price adapts so that a steady share of
//! plans is feasible (Vidal et al. 2012).

use crate::model::float::larger;
use crate::model::rules::load::{peaks_kg, trip_peaks};
use crate::model::rules::{Segment, limits};
use crate::model::{Arc, Feature, Graph, Kernel, TruckType, Visit};

/// The first price of a kilogram of overload, as a multiple of the mean cost of delivering one.
const FIRST_PRICE: f64 = 6.0;
/// The price stays between these multiples of the first one.
const LEAST_FACTOR: f64 = 0.1;
const GREATEST_FACTOR: f64 = 50.0;
/// The share of plans without overload that the price aims for.
const TARGET_FEASIBLE_SHARE: f64 = 0.45;
/// The relative change of the price for each unit by which that share is missed.
const ADAPTATION_RATE: f64 = 0.3;
/// This keeps the price finite on a day whose orders weigh nothing.
const LEAST_DEMAND_KG: f64 = 1e-9;

/// What is delivered to some customers, in whatever order they are served.
#[derive(Clone, Copy)]
pub struct Cargo<K: Kernel> {
    pub load_kg: f64,
    extra: K::Extra,
}

impl<K: Kernel> Default for Cargo<K> {
    fn default() -> Self {
        Self { load_kg: 0.0, extra: Default::default() }
    }
}

impl<K: Kernel> Cargo<K> {
    #[inline(always)]
    pub fn of(graph: &Graph<K>, customers: &[usize]) -> Self {
        Self::default().with(graph, customers)
    }

    #[inline(always)]
    pub fn with(mut self, graph: &Graph<K>, customers: &[usize]) -> Self {
        let needs_extra = K::needs_extra(graph.instance.features());
        for &customer in customers {
            self.load_kg += graph.demand_kg(customer);
            if needs_extra {
                self.extra = self.extra.join(Arc::STAY, Segment::of(&graph.stop(Visit::Customer(customer))));
            }
        }
        self
    }

    /// The weight above the payload. A further limit that is passed by some share counts as that share of the payload.
    #[inline(always)]
    pub fn overload_kg(&self, truck: &TruckType) -> f64 {
        let overweight_kg = larger(-truck.room_kg(self.load_kg), 0.0);
        match self.extra.excess(truck) {
            0.0 => overweight_kg,
            share => overweight_kg + share * truck.max_load_kg(),
        }
    }
}

/// What [`Cargo::overload_kg`] is on a day with pickups or reloads: the sum over the trips of what is too much on their
/// fullest legs.
pub fn trips_overload_kg(graph: &Graph<impl Kernel>, stops: &[usize]) -> f64 {
    let (truck, loading, stops) = (graph.truck, graph.instance.loading(), stops.iter().copied());
    if graph.has(Feature::AllowedTypes) && !stops.clone().all(|stop| loading.allows(truck.index, stop)) {
        return f64::INFINITY;
    }
    let mut overload_kg =
        peaks_kg(graph.instance, stops.clone()).map(|peak_kg| larger(-truck.room_kg(peak_kg), 0.0)).sum();
    for (limit, &most) in truck.limits.iter().enumerate() {
        let peaks = trip_peaks(stops.clone(), |customer| loading.amounts_at(limit, customer));
        overload_kg += truck.max_load_kg() * peaks.map(|peak| limits::excess(peak, most)).sum::<f64>();
    }
    overload_kg
}

#[derive(Clone, Copy)]
pub struct OverloadPrice {
    per_kg: f64,
    first_per_kg: f64,
}

impl OverloadPrice {
    pub const FORBIDDING: Self = Self { per_kg: f64::INFINITY, first_per_kg: f64::INFINITY };

    /// The first price, where a mean order weighs `order_kg` and takes `order_cost` to deliver.
    pub fn new(order_cost: f64, order_kg: f64) -> Self {
        let per_kg = FIRST_PRICE * order_cost.max(f64::MIN_POSITIVE) / order_kg.max(LEAST_DEMAND_KG);
        Self { per_kg, first_per_kg: per_kg }
    }

    pub fn per_kg(&self) -> f64 {
        self.per_kg
    }

    /// The penalty for an overload.
    #[inline(always)]
    pub fn of(&self, overload_kg: f64) -> f64 {
        // With no overload, an infinite price must not give NaN.
        if overload_kg > 0.0 { overload_kg * self.per_kg } else { 0.0 }
    }

    /// The room that a truck must exceed for the penalty on `demand_kg` more to stay below `cost`.
    #[inline(always)]
    pub fn least_room_kg(&self, demand_kg: f64, cost: f64) -> f64 {
        let affordable_kg = cost / self.per_kg;
        if affordable_kg > demand_kg { f64::NEG_INFINITY } else { demand_kg - affordable_kg }
    }

    /// Raises the price if too few of the latest plans were feasible, and lowers it if too many were.
    pub fn adapt(&mut self, feasible_share: f64) {
        let factor = 1.0 + ADAPTATION_RATE * (TARGET_FEASIBLE_SHARE - feasible_share);
        self.per_kg =
            (self.per_kg * factor).clamp(LEAST_FACTOR * self.first_per_kg, GREATEST_FACTOR * self.first_per_kg);
    }
}
