//! What a seed gives. A refactoring keeps these figures; a change to them comes with a benchmark.

use std::sync::Arc;

use super::envelope::Explorer;
use super::{Method, Options, solve};
use crate::model::{Solution, Windows, generate};
use crate::random::Random;
use crate::search::{Budget, Effort, RoadMap};
use crate::testing::assert_close;

#[test]
fn every_method_keeps_its_seeded_path() {
    // The number of plans, and the sum of their total costs: one other choice on the way changes both.
    let pinned = [
        (Method::Envelope, 200, 94116.176398),
        (Method::TwoPhase, 95, 44675.663405),
        (Method::WeightedSum, 10, 4780.485987),
        (Method::NormalizedWeightedSum, 10, 4804.016430),
        (Method::EpsilonConstraint, 11, 5340.353641),
    ];
    let instance = generate(25, 1, Windows::Mixed).unwrap();
    for (method, plans, sum) in pinned {
        let front = solve(&instance, &Options { method, ..Options::default() }).unwrap().solutions;
        assert_eq!(front.len(), plans, "{method:?}");
        assert_close(front.iter().map(Solution::total_cost).sum(), sum, 1e-5);
    }
}

/// The least total cost that the default method finds on a generated day.
fn cheapest(customers: usize, windows: Windows, iterations: usize, seed: u64) -> f64 {
    let (instance, budget) = (generate(customers, 1, windows).unwrap(), Budget::default());
    let mut explorer =
        Explorer::new(Arc::new(RoadMap::new(&instance).unwrap()), &[], Random::new(seed), &budget).unwrap();
    explorer.search((0.0, 1.0), Effort::Iterations(iterations), &budget).unwrap();
    explorer.sample(1, &[]).unwrap()[0].total_cost()
}

#[test]
fn recombination_brings_a_short_search_of_100_customers_to_the_best_known() {
    // The best of an 8 s run. Without recombination, four seeds ended 0.045 to 0.077% above it; with it, 0 to 0.019%.
    const BEST_KNOWN: f64 = 1154.93;
    let mean = (1..=2).map(|seed| cheapest(100, Windows::Wide, 300_000, seed)).sum::<f64>() / 2.0;
    assert!(mean < BEST_KNOWN * 1.0003, "{mean}");
}

#[test]
fn a_short_search_of_500_customers_ends_near_the_best_known() {
    // The best of a 25 s run. This search ends 0.9% above it.
    const BEST_KNOWN: f64 = 5446.34;
    let found = cheapest(500, Windows::Mixed, 150_000, 1);
    assert!(found < BEST_KNOWN * 1.013, "{found}");
}
