//! The three hot loops, each beside what it saves: `cargo bench --features internals --bench kernels`.

#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use greenfront::internals::*;
use greenfront::{Instance, Point};

/// A greedy plan for 100 generated customers.
fn plan(windows: Windows) -> (Instance, Plan) {
    let instance = generate(100, 1, windows).unwrap();
    let plan = first_plan(&RoadMap::new(&instance).unwrap(), 0.5, &mut Random::new(1), &Budget::default()).unwrap();
    (instance, plan)
}

fn speed_optimisation(criterion: &mut Criterion) {
    for windows in [Windows::Wide, Windows::Tight] {
        let ((instance, plan), mut evaluator) = (plan(windows), Evaluator::default());
        let (truck, mut routes) = (truck_of(&instance), plan.iter().cycle());
        let weighting = Weighting::new(truck, 0.5);
        criterion.bench_function(&format!("SOA of one route/{windows:?}"), |bencher| {
            bencher.iter(|| evaluator.price(&instance, routes.next().unwrap(), &weighting));
        });
    }
}

fn move_screening(criterion: &mut Criterion) {
    let ((instance, plan), mut evaluator) = (plan(Windows::Mixed), Evaluator::default());
    let ScanPlan { routes, counts } = ScanPlan::<Paper>::new(&instance, &plan);
    let weighting = Weighting::new(truck_of(&instance), 0.5);
    let scan = |visit: &mut dyn FnMut(&Splice<Paper>)| {
        for neighborhood in Neighborhood::ALL {
            for (a, b) in neighborhood.route_pairs(routes.len()) {
                neighborhood.scan(&routes[a], &routes[b], &counts, |splices| splices.iter().for_each(&mut *visit));
            }
        }
    };
    let mut screen = |splice: &Splice<Paper>| {
        black_box(weighting.bound(&splice.load()));
    };
    let mut price = |splice: &Splice<Paper>| {
        let feasible = evaluator.prepare(splice.route.graph(), splice.stops());
        black_box(feasible.map(|mut feasible| feasible.cost(&weighting)).ok());
    };
    criterion.bench_function("all moves of a plan/screened", |bencher| bencher.iter(|| scan(&mut screen)));
    criterion.bench_function("all moves of a plan/priced exactly", |bencher| bencher.iter(|| scan(&mut price)));
}

fn archive_insertion(criterion: &mut Criterion) {
    let mut random = Random::new(1);
    let near_a_curve = |_| {
        let fuel_cost = random.between(1.0, 2.0);
        [fuel_cost, 2.0 / fuel_cost + 0.002 * random.unit()]
    };
    let points: Vec<Point> = (0..5000).map(near_a_curve).collect();
    let relations = [
        ("staircase", Dominance::pareto()),
        ("ND-tree", Dominance::by_key("key", |point: &Point| Ok(point.to_vec()))),
        ("pairwise", Dominance::pairwise("pairwise", |a: &Point, b: &Point| Ok(a[0] <= b[0] && a[1] <= b[1]))),
    ];
    for (name, dominance) in relations {
        let fill = |mut archive: Archive<Point>| archive.add_all(points.iter().copied());
        criterion.bench_function(&format!("5000 insertions/{name}"), |bencher| {
            bencher.iter_batched(|| Archive::new(dominance.clone()), fill, BatchSize::SmallInput);
        });
    }
}

criterion_group!(kernels, speed_optimisation, move_screening, archive_insertion);
criterion_main!(kernels);
