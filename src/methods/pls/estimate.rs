//! What can be told of a neighbour's objectives before it is built.

use crate::model::{Instance, Route, Solution, TruckType};
use crate::pareto::Point;
use crate::search::neighborhoods::{DurationSegment, IndexedRoute, LoadSegment, Roads, Splice};
use crate::speed::{Evaluator, Weighting};

/// Differences of cost below this are rounding.
pub const COST_SLACK: f64 = 1e-10;

/// What a move's segments give in constant time.
pub struct MoveEstimate {
    /// No speeds give the neighbour less in either objective: its new routes have the least fuel and the least time.
    pub lower_bound: Point,
    /// What the move changes if every leg is driven at the truck's top speed.
    flat_out_change: Point,
    /// The objectives of the routes that the move does not change.
    unchanged: Point,
}

impl MoveEstimate {
    /// There is none if a new route is late even at top speed.
    pub fn new(roads: &Roads, parent: &Solution, splices: &[Splice]) -> Option<Self> {
        let (mut lower_bound, mut flat_out_change, mut unchanged) =
            (parent.objectives(), [0.0; 2], parent.objectives());
        for splice in splices {
            let flat_out = splice.flat_out(roads)?;
            let (truck, load, before) =
                (roads.instance.truck(splice.route.truck), splice.load(roads), &splice.route.whole);
            if splice.route.stops() > 0 {
                subtract(&mut flat_out_change, estimate(truck, &before.load, &before.flat_out, truck.fastest_pace));
            }
            let replaced = parent.routes().get(splice.route.slot).map_or([0.0; 2], Route::objectives);
            subtract(&mut lower_bound, replaced);
            subtract(&mut unchanged, replaced);
            if !splice.is_empty() {
                add(&mut flat_out_change, estimate(truck, &load, &flat_out, truck.fastest_pace));
                add(&mut lower_bound, estimate(truck, &load, &flat_out, truck.thriftiest_pace));
            }
        }
        Some(Self { lower_bound, flat_out_change, unchanged })
    }

    /// The paper's test: whether the move lowers either objective when both plans are driven at top speed.
    pub fn gains_flat_out(&self, instance: &Instance, splices: &[Splice]) -> bool {
        let mut change = self.flat_out_change;
        if instance.road_times().is_some() {
            for splice in splices {
                let before = road_correction(instance, splice.route.truck, splice.route.customers.iter().copied());
                add(&mut change, difference(road_correction(instance, splice.route.truck, splice.customers()), before));
            }
        }
        is_gain(change)
    }

    /// The neighbour's objectives, with exact speeds at the parent's weight. There are none if it is infeasible.
    pub fn exact_objectives(&self, parent: &Solution, splices: &[Splice], evaluator: &mut Evaluator) -> Option<Point> {
        let (instance, mut total) = (parent.instance(), self.unchanged);
        for splice in splices.iter().filter(|splice| !splice.is_empty()) {
            let truck = instance.truck(splice.route.truck);
            let mut loaded = evaluator.load(instance, truck, splice.customers())?;
            add(&mut total, loaded.price(&Weighting::new(truck, parent.weight())).objectives);
        }
        Some(total)
    }
}

/// The paper's test, for a neighbour that is already built.
pub fn gains_flat_out(parent: &Solution, neighbor: &Solution) -> bool {
    is_gain(difference(flat_out_estimate(neighbor), flat_out_estimate(parent)))
}

/// A route's objectives with the fuel of every leg at `pace`, and the wages of top speed.
fn estimate(truck: &TruckType, load: &LoadSegment, flat_out: &DurationSegment, pace: f64) -> Point {
    let fuel_cost = load.metres * truck.motion_cost_per_m(pace) + truck.rolling_cost(load.metres, load.cargo_kg_m);
    truck.objectives(fuel_cost, flat_out.duration_s)
}

/// What to add to an estimate at the truck's top speed, where the roads allow less.
fn road_correction(instance: &Instance, truck: usize, customers: impl Iterator<Item = usize>) -> Point {
    let truck = instance.truck(truck);
    let (mut from, mut fuel_cost) = (truck.start, 0.0);
    let mut customers = customers.peekable();
    if customers.peek().is_none() {
        return [0.0; 2];
    }
    for to in customers.chain([truck.end]) {
        let metres = instance.distance_m(from, to);
        fuel_cost += truck.motion_cost(metres, instance.least_s(truck, from, to));
        fuel_cost -= metres * truck.motion_cost_per_m(truck.fastest_pace);
        from = to;
    }
    truck.per_fuel_cost.map(|rate| rate * fuel_cost)
}

fn flat_out_estimate(solution: &Solution) -> Point {
    let (instance, mut total) = (solution.instance(), [0.0; 2]);
    for sequence in solution.routes().iter().map(Route::sequence) {
        let (truck, whole) =
            (instance.truck(sequence.truck), IndexedRoute::new(&Roads::new(instance), 0, sequence).whole);
        add(&mut total, estimate(truck, &whole.load, &whole.flat_out, truck.fastest_pace));
        if instance.road_times().is_some() {
            add(&mut total, road_correction(instance, sequence.truck, sequence.customers.iter().copied()));
        }
    }
    total
}

fn add(total: &mut Point, part: Point) {
    *total = [total[0] + part[0], total[1] + part[1]];
}

fn subtract(total: &mut Point, part: Point) {
    *total = difference(*total, part);
}

fn difference(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn is_gain(change: Point) -> bool {
    change.iter().any(|&cost| cost <= -COST_SLACK)
}
