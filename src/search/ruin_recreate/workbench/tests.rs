use std::sync::Arc;

use super::*;
use crate::model::RouteRule;
use crate::random::Random;
use crate::speed::{Evaluator, weighted};
use crate::testing::{Cases, RandomDay, assert_close, awkward_with_rules, fleet_day};

/// An awkward day or a fleet's, by chance with a rule that a route's parts need not keep, and a pair kept apart.
fn any_day(random: &mut Random) -> Instance {
    let mut instance = if random.chance(0.5) { awkward_with_rules(9, random).0 } else { fleet_day(9, random) };
    if random.chance(0.3) {
        let rule = RouteRule::new(Box::new(|route| Ok(Some(route.len() != 3 && route.last() != Some(&2)))));
        instance = instance.with_rule(Arc::new(rule)).unwrap();
    }
    if random.chance(0.3) { instance.keep_apart(&[[1, 3], [3, 4]]).unwrap() } else { instance }
}

/// The cost of a plan that may leave customers out, if each route keeps every rule.
fn cost_of(instance: &Instance, plan: &Plan, weight: f64) -> Option<f64> {
    let cost = |sequence: &Sequence| {
        Some(weighted(weight, route_of(instance, &mut Evaluator::default(), sequence, weight).ok()?.objectives()))
    };
    let counts = TruckCounts::new(instance.fleet(), plan.iter().map(|sequence| sequence.truck));
    counts.excesses(instance.fleet()).is_empty().then(|| plan.iter().map(cost).sum())?
}

#[test]
fn no_sequence_of_calls_panics_or_leaves_an_infeasible_route() {
    let (mut random, mut completed, mut refused) = (Random::new(1), 0, 0);
    for _ in 0..150 {
        let (instance, weight) = (any_day(&mut random), random.unit());
        let Ok(map) = RoadMap::new(&instance) else { continue };
        let mut bench = Workbench::new(&map, &Plan::new(), weight).unwrap();
        let (mut committed, mut stale) = (bench.plan(), Vec::new());
        for _ in 0..60 {
            let (customer, before) = (random.below(11), bench.plan());
            let outcome = match random.below(9) {
                0 => bench.remove(&[customer, 1 + random.below(9), customer]),
                1 => bench.ruin(Removal::NAMES[random.below(5)].1, random.below(12), &mut random),
                2 | 3 => bench.repair(Repair::NAMES[random.below(3)].1, &mut random).map(drop),
                4 => bench.insertions(customer).map(|places| stale.extend(places)),
                5 => match stale.get(random.below(stale.len() + 1)) {
                    Some(&place) => bench.insert(customer, place.into()),
                    None => bench.insert(
                        customer,
                        Wish { route: random.below(5), position: random.below(5), ..Wish::default() },
                    ),
                },
                6 => {
                    bench.commit();
                    committed = bench.plan();
                    Ok(())
                }
                _ => {
                    bench.undo();
                    assert_eq!(bench.plan(), committed);
                    Ok(())
                }
            };
            assert!(outcome.is_ok() || bench.plan() == before, "a refused call changed the draft");
            refused += usize::from(outcome.is_err());
            let mut unplaced = bench.unplaced().to_vec();
            unplaced.sort_unstable();
            assert_eq!(unplaced, unvisited(&instance, &bench.plan()).unwrap());
            assert_close(bench.cost(), cost_of(&instance, &bench.plan(), weight).unwrap(), 1e-7);
            assert_eq!(bench.solution().ok(), Solution::of_plan(&instance, &bench.plan(), weight).ok());
            completed += usize::from(unplaced.is_empty());
        }
    }
    // Both whole plans and refusals must be common, or the checks above would show little.
    assert!(completed > 1000 && refused > 500, "{completed} {refused}");
}

#[test]
fn insertions_and_removal_gains_are_those_of_trying_every_place() {
    let (mut random, mut compared) = (Random::new(2), 0);
    for _ in 0..300 {
        let (instance, weight) = (any_day(&mut random), random.unit());
        let Ok(map) = RoadMap::new(&instance) else { continue };
        let mut bench = Workbench::new(&map, &Plan::new(), weight).unwrap();
        bench.repair(Repair::Greedy, &mut random).unwrap();
        let (Some(&(customer, gain)), cost_before) = (bench.removal_gains().first(), bench.cost()) else { continue };
        let waiting = bench.unplaced().len();
        bench.remove(&[customer]).unwrap();
        if bench.unplaced().len() == waiting + 1 {
            assert_close(gain, cost_before - bench.cost(), 1e-7);
        }
        let (places, plan) = (bench.insertions(customer).unwrap(), bench.plan());
        assert!(places.is_sorted_by_key(|place| place.added_cost));
        for route in 0..plan.len() {
            let added_at = |position: usize| {
                let mut longer = plan.clone();
                longer[route].stops.insert(position, customer);
                Some(cost_of(&instance, &longer, weight)? - bench.cost())
            };
            let least = (0..=plan[route].stops.len()).filter_map(added_at).reduce(f64::min);
            let found = places.iter().find(|place| place.route == route).map(|place| place.added_cost);
            assert_close(found.unwrap_or(1e9), least.unwrap_or(1e9), 1e-4);
            compared += usize::from(found.is_some());
        }
    }
    // Many places must be feasible, or the test would compare only refusals.
    assert!(compared > 150, "{compared}");
}

impl From<Place> for Wish {
    fn from(Place { route, position, trip, is_own_trip, truck, .. }: Place) -> Self {
        Self { route, position, trip: Some(trip), is_own_trip, truck: Some(truck) }
    }
}

#[test]
fn each_place_that_is_offered_can_be_taken_and_costs_what_it_says() {
    let cases = Cases::on_days_of(RandomDay::larger, |day, cases| {
        let (instance, Some(witness), false) = (&day.instance, &day.witness, day.is_wild) else { return };
        let map = RoadMap::new(instance).unwrap();
        let mut bench = Workbench::of_solution(&map, witness);
        bench.ruin(Removal::NAMES[day.random.below(5)].1, 3, &mut day.random).unwrap();
        bench.commit();
        for customer in bench.unplaced().to_vec() {
            for place in bench.insertions(customer).unwrap() {
                let before = bench.cost();
                bench.insert(customer, place.into()).unwrap();
                assert_close(bench.cost() - before, place.added_cost, 1e-7 * bench.cost());
                bench.undo();
                cases.count(if place.is_own_trip { "trips of their own" } else { "other places" });
            }
        }
    });
    cases.require_per_100_days("trips of their own", 2);
}
