use std::collections::BTreeSet;

use super::*;
use crate::model::{AnyDay, Instance, Sequence};
use crate::random::Random;
use crate::speed::{Evaluator, Weighting};
use crate::testing::{assert_close, awkward_with_rules};

type Lists = Vec<Vec<usize>>;

fn for_each_move(
    instance: &Instance,
    plan: &[Sequence],
    neighborhood: Neighborhood,
    mut visit: impl FnMut(&[Splice<AnyDay>]),
) {
    let ScanPlan { routes, counts } = ScanPlan::new(instance, plan);
    neighborhood
        .route_pairs(routes.len())
        .for_each(|(a, b)| neighborhood.scan(&routes[a], &routes[b], &counts, &mut visit));
}

fn canonical(mut plan: Lists) -> Lists {
    plan.retain(|route| !route.is_empty());
    plan.sort();
    plan
}

/// A neighbourhood by its definition, cutting and pasting whole lists.
fn by_definition(plan: &Lists, neighborhood: Neighborhood) -> BTreeSet<Lists> {
    use Neighborhood::*;
    let plan = [plan.clone(), vec![vec![]]].concat();
    let length = match neighborhood {
        Shift20 | Swap22 | OrOpt2 => 2,
        OrOpt3 => 3,
        _ => 1,
    };
    let places: Vec<(usize, usize)> =
        (0..plan.len()).flat_map(|slot| (0..=plan[slot].len()).map(move |at| (slot, at))).collect();
    let mut found = BTreeSet::new();
    for (&(a, i), &(b, j)) in places.iter().flat_map(|first| places.iter().map(move |second| (first, second))) {
        let mut next = plan.clone();
        let (fits_a, fits_b) = (i + length <= plan[a].len(), j + length <= plan[b].len());
        match neighborhood {
            _ if neighborhood.is_between_routes() == (a == b) => continue,
            Shift10 | Shift20 | OrOpt1 | OrOpt2 | OrOpt3 if fits_a && (a != b || fits_b) => {
                let moved: Vec<usize> = next[a].drain(i..i + length).collect();
                next[b].splice(j..j, moved);
            }
            Swap11 | Swap22 | Exchange if fits_a && fits_b => {
                next[a][i..i + length].copy_from_slice(&plan[b][j..j + length]);
                next[b][j..j + length].copy_from_slice(&plan[a][i..i + length]);
            }
            TwoOptStar => {
                (next[a], next[b]) = ([&plan[a][..i], &plan[b][j..]].concat(), [&plan[b][..j], &plan[a][i..]].concat())
            }
            TwoOpt if i < j => next[a][i..j].reverse(),
            _ => continue,
        }
        found.insert(canonical(next));
    }
    found.remove(&canonical(plan));
    found
}

#[test]
fn each_neighborhood_is_exactly_its_definition() {
    let mut random = Random::new(1);
    for _ in 0..40 {
        let (instance, sequences) = awkward_with_rules(11, &mut random);
        let plan: Lists = sequences.iter().map(|sequence| sequence.stops.clone()).collect();
        // The default truck carries 3650 kg.
        let fits =
            |route: &Vec<usize>| route.iter().map(|&stop| instance.nodes()[stop].demand_kg).sum::<f64>() <= 3650.0;
        for neighborhood in Neighborhood::ALL {
            let mut scanned = BTreeSet::new();
            for_each_move(&instance, &sequences, neighborhood, |splices| {
                let mut next = [plan.clone(), vec![vec![]]].concat();
                splices.iter().for_each(|splice| next[splice.route.slot()] = splice.stops().collect());
                scanned.insert(canonical(next));
            });
            let expected =
                by_definition(&plan, neighborhood).into_iter().filter(|next| next.iter().all(fits)).collect();
            assert_eq!(scanned, expected, "{neighborhood:?}");
        }
    }
}

#[test]
fn constant_time_predictions_agree_with_a_full_evaluation() {
    let (mut random, mut evaluator, mut feasible) = (Random::new(2), Evaluator::default(), 0);
    for _ in 0..200 {
        let (instance, plan) = awkward_with_rules(10, &mut random);
        let (truck, weight) = (instance.truck(0), random.unit());
        let weighting = Weighting::new(truck, weight);
        let mut verify = |splice: &Splice<AnyDay>| {
            let (load, flat_out) = (splice.load(), splice.time());
            let driven = evaluator.route(&instance, splice.sequence(), weight);
            assert_eq!(flat_out.is_some(), driven.is_some());
            let (Some(route), Some(flat_out)) = (driven, flat_out) else { return };
            feasible += 1;
            assert_close(load.metres, route.distance_m(), 1e-6);
            assert_close(load.load_kg, route.load_kg(), 1e-9);
            let motion: f64 =
                route.legs(&instance).map(|leg| leg.metres * truck.fuel.motion_cost_per_m(3.6 / leg.speed_kmh)).sum();
            assert_close(motion + load.rolling_cost(truck), route.fuel_cost(), 1e-8);
            assert!(weighting.bound(&load) <= weighting.cost([route.fuel_cost(), route.driver_cost()]) + 1e-8);
            let [_, least_wages] = evaluator.price(&instance, route.sequence(), &Weighting::new(truck, 0.0)).unwrap();
            assert_close(truck.wage_per_s * flat_out.duration_s(), least_wages, 1e-8);
        };
        for neighborhood in Neighborhood::ALL {
            for_each_move(&instance, &plan, neighborhood, |splices| splices.iter().for_each(&mut verify));
        }
    }
    assert!(feasible > 10_000, "only {feasible} feasible routes were tried");
}

#[test]
fn scanning_and_pricing_allocate_nothing() {
    let (instance, plan) = awkward_with_rules(30, &mut Random::new(3));
    let (ScanPlan { routes, counts }, mut evaluator) =
        (ScanPlan::<AnyDay>::new(&instance, &plan), Evaluator::default());
    let mut scan_all = || {
        for neighborhood in Neighborhood::ALL {
            for (a, b) in neighborhood.route_pairs(routes.len()) {
                neighborhood.scan(&routes[a], &routes[b], &counts, |splices| {
                    if let Ok(mut feasible) = evaluator.prepare(&instance.graph(0), splices[0].stops()) {
                        feasible.price(&Weighting::new(instance.truck(0), 0.5));
                    }
                });
            }
        }
    };
    scan_all();
    assert_eq!(allocation_counter::measure(scan_all).count_total, 0);
}
