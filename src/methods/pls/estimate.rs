//! What can be told of a neighbour's objectives before it is built.

use crate::model::rules::{LoadSegment, TimeSegment};
use crate::model::{Feature, Graph, Kernel, Route, Solution, TruckType};
use crate::pareto::Point;

use crate::search::neighborhoods::{NeighborBuilder, ScanRoute, Splice};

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
    pub fn new<K: Kernel>(parent: &Solution, splices: &[Splice<K>]) -> Option<Self> {
        let (mut lower_bound, mut flat_out_change, mut unchanged) =
            (parent.objectives(), [0.0; 2], parent.objectives());
        for splice in splices {
            let time = splice.time()?;
            let (truck, load, before) = (splice.route.truck(), splice.load(), splice.route.whole());
            if !splice.route.is_empty() {
                subtract(&mut flat_out_change, estimate(truck, &before.load, &before.time, truck.fastest_pace));
            }
            let replaced = parent.routes().get(splice.route.slot()).map_or([0.0; 2], Route::objectives);
            subtract(&mut lower_bound, replaced);
            subtract(&mut unchanged, replaced);
            if !splice.is_empty() {
                add(&mut flat_out_change, estimate(truck, &load, &time, truck.fastest_pace));
                add(&mut lower_bound, estimate(truck, &load, &time, truck.least_fuel_pace));
            }
        }
        Some(Self { lower_bound, flat_out_change, unchanged })
    }

    /// The paper's test: whether the move lowers either objective when both plans are driven at top speed.
    pub fn gains_flat_out<K: Kernel>(&self, splices: &[Splice<K>]) -> bool {
        let mut change = self.flat_out_change;
        for splice in splices.iter().filter(|splice| splice.route.graph().has(Feature::RoadTimes)) {
            let graph = splice.route.graph();
            let before = road_correction(graph, splice.route.stops().iter().copied());
            add(&mut change, difference(road_correction(graph, splice.stops()), before));
        }
        is_gain(change)
    }

    /// The neighbour's objectives, with exact speeds at the parent's weight. There are none if it is infeasible.
    pub fn exact_objectives<K: Kernel>(&self, splices: &[Splice<K>], builder: &mut NeighborBuilder) -> Option<Point> {
        let mut total = self.unchanged;
        for splice in splices.iter().filter(|splice| !splice.is_empty()) {
            let mut feasible = builder.evaluator.prepare(splice.route.graph(), splice.stops()).ok()?;
            add(&mut total, feasible.price(&builder.weightings[splice.route.truck().index]).objectives);
        }
        Some(total)
    }
}

/// The paper's test, for a neighbour that is already built.
pub fn gains_flat_out(parent: &Solution, neighbor: &Solution) -> bool {
    is_gain(difference(flat_out_estimate(neighbor), flat_out_estimate(parent)))
}

/// A route's objectives with the fuel of every leg at `pace`, and the wages of top speed.
fn estimate(truck: &TruckType, load: &LoadSegment, time: &TimeSegment, pace: f64) -> Point {
    truck.objectives(load.fuel_cost_at(truck, pace), time.duration_s(), load.metres, 0.0)
}

/// What to add to an estimate at the truck's top speed, where the roads allow less.
fn road_correction(graph: &Graph<impl Kernel>, stops: impl Iterator<Item = usize>) -> Point {
    let truck = graph.truck;
    let (mut from, mut fuel_cost) = (truck.start, 0.0);
    let mut stops = stops.peekable();
    if stops.peek().is_none() {
        return [0.0; 2];
    }
    for to in stops.map(|stop| graph.place_of(stop)).chain([truck.end]) {
        let arc = graph.arc(from, to);
        fuel_cost += arc.motion_cost(truck, truck.fastest_pace);
        fuel_cost -= arc.metres * truck.fuel.motion_cost_per_m(truck.fastest_pace);
        from = to;
    }
    truck.per_fuel_cost.map(|rate| rate * fuel_cost)
}

fn flat_out_estimate(solution: &Solution) -> Point {
    let (instance, mut total) = (solution.instance(), [0.0; 2]);
    for sequence in solution.routes().iter().map(Route::sequence) {
        let route = ScanRoute::new(instance.graph(sequence.truck), &sequence.stops);
        add(&mut total, estimate(route.truck(), &route.whole().load, &route.whole().time, route.truck().fastest_pace));
        if instance.has(Feature::RoadTimes) {
            add(&mut total, road_correction(route.graph(), sequence.stops.iter().copied()));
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
