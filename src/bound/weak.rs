//! A bound that needs no search: each customer's share of what any route past it must cost.

use crate::model::{Instance, TruckType};
use crate::search::shortest_paths;
use crate::speed::Weighting;

/// Metres or road seconds that no route avoids, by customer.
struct Unavoidable {
    /// The way to the customer from the nearest start.
    outward: Vec<f64>,
    /// The way from the nearest start and on to the nearest end. A route is at least as long as its customers' longest.
    round_trip: Vec<f64>,
    /// The shortest way in, plus what a way out adds to the next stop's. A route is at least as long as their sum.
    step: Vec<f64>,
}

impl Unavoidable {
    fn new(instance: &Instance, length: impl Fn(usize, usize) -> f64) -> Self {
        let (size, types) = (instance.size(), &instance.fleet().types);
        // All depots are merged into one, which is numbered 0.
        let leg = |from: usize, to: usize| match (from, to) {
            (0, _) => least(types.iter().map(|truck| length(truck.start, to))),
            (_, 0) => least(types.iter().map(|truck| length(from, truck.end))),
            _ => length(from, to),
        };
        let (outward, homeward) = (shortest_paths(size, leg), shortest_paths(size, |to, from| leg(from, to)));
        let others = |stop: usize| (0..=size).filter(move |&other| other != stop);
        let mut way_in = vec![f64::INFINITY; size + 1];
        (0..=size).for_each(|from| others(from).for_each(|to| way_in[to] = way_in[to].min(leg(from, to))));
        way_in[0] = 0.0;
        let step = |stop: usize| way_in[stop] + least(others(stop).map(|to| leg(stop, to) - way_in[to]));
        let round_trip = outward.iter().zip(homeward).map(|(outward, homeward)| outward + homeward).collect();
        Self { outward, round_trip, step: (0..=size).map(step).collect() }
    }
}

pub struct WeakBound<'a> {
    instance: &'a Instance,
    max_unserved: usize,
    metres: Unavoidable,
    road_s: Option<Unavoidable>,
}

impl<'a> WeakBound<'a> {
    pub fn new(instance: &'a Instance, max_unserved: usize) -> Self {
        let (metres, road_s) = rayon::join(
            || Unavoidable::new(instance, |from, to| instance.distance_m(from, to)),
            || instance.road_times().map(|times| Unavoidable::new(instance, |from, to| times.seconds(from, to))),
        );
        Self { instance, max_unserved, metres, road_s }
    }

    pub fn at(&self, weight: f64) -> f64 {
        let by_steps = |length: &Unavoidable, customer: usize, _: f64| length.step[customer];
        let by_load = |length: &Unavoidable, customer: usize, share: f64| share * length.round_trip[customer];
        let sums =
            [false, true].map(|by_road| self.sum(weight, by_road, by_steps).max(self.sum(weight, by_road, by_load)));
        sums[0].max(sums[1])
    }

    /// `part_of` gives a customer's part of a route's length, from its share of a truck's payload. Time on the road
    /// is paid either at the cruising pace, or `by_road` at the road's own times.
    fn sum(&self, weight: f64, by_road: bool, part_of: impl Fn(&Unavoidable, usize, f64) -> f64) -> f64 {
        let instance = self.instance;
        let road_s = self.road_s.as_ref().filter(|_| by_road);
        let costs_on = |truck: &TruckType| {
            let rates = Weighting::exact(truck, weight);
            let cost_per_m = rates.least_cost_per_m_at(truck, if road_s.is_some() { 0.0 } else { rates.cost_per_s });
            let cost = |customer: usize| {
                let node = &instance.nodes()[customer];
                let share = (node.demand_kg / truck.max_load_kg()).min(1.0);
                let paid_s = node.service_s + road_s.map_or(0.0, |road_s| part_of(road_s, customer, share));
                let cargo_cost = rates.cost_per_kg_m * node.demand_kg * self.metres.outward[customer];
                let driving_cost = cost_per_m * part_of(&self.metres, customer, share);
                driving_cost + cargo_cost + rates.cost_per_s * paid_s + share * rates.fixed_cost
            };
            instance.customers().map(cost).collect::<Vec<f64>>()
        };
        let by_type: Vec<Vec<f64>> = instance.fleet().types.iter().map(costs_on).collect();
        let mut costs: Vec<f64> = (0..instance.size()).map(|at| least(by_type.iter().map(|costs| costs[at]))).collect();
        costs.sort_by(f64::total_cmp);
        costs[..instance.size() - self.max_unserved].iter().sum()
    }
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, f64::min)
}
