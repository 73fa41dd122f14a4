//! Random small days with every rule of a fleet, held to brute force and to `check`.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::pls::{ArchiveFrontier, Evaluation, LocalSearch, Moves};
use super::{Front, Method, Options, solve};
use crate::formats::{FrontFile, check_front};
use crate::model::{Instance, Sequence, Settings, Solution, Unserved};
use crate::pareto::{Archive, weakly_dominates};
use crate::random::Random;
use crate::search::{Budget, Neighborhood};
use crate::speed::weighted;
use crate::testing::{assert_close, best_plans, fleet_day, served_by, set_of};

/// For each set of customers that some plan serves, as bits, the least weighted cost of such a plan.
fn brute_force(instance: &Instance, weight: f64) -> BTreeMap<usize, f64> {
    best_plans(instance, weight)
        .into_iter()
        .map(|(served, plan)| (served, weighted(weight, plan.objectives())))
        .collect()
}

/// Also holds the front to `check`, and to coming back from its file as it was.
fn checked(front: Front) -> Vec<Solution> {
    let file = FrontFile::from(&front);
    check_front(&front.instance, &file).unwrap();
    assert_eq!(file.restore(&front.instance, |warning| panic!("{warning}")).unwrap(), front.solutions);
    front.solutions
}

#[test]
fn the_default_method_reaches_the_brute_force_optima_or_knows_that_there_is_no_plan() {
    let (mut random, mut solved) = (Random::new(1), 0);
    for case in 0..60 {
        let instance = fleet_day(5, &mut random);
        let everyone = set_of(instance.customers());
        let front = solve(&instance, &Options { points: 30, ..Options::default() });
        assert_eq!(front.is_ok(), brute_force(&instance, 0.5).contains_key(&everyone), "case {case}: {front:?}");
        let Ok(front) = front.map(checked) else { continue };
        for weight in [1.0, instance.fleet().objectives.cheapest_weight(), 0.0] {
            let found = front.iter().map(|plan| weighted(weight, plan.objectives())).fold(f64::INFINITY, f64::min);
            let optimum = brute_force(&instance, weight)[&everyone];
            assert!((found / optimum - 1.0).abs() < 1e-6, "case {case} at {weight}: {found}, not {optimum}");
        }
        solved += 1;
    }
    // Most of the 60 days must have a plan, or the test would mostly compare refusals.
    assert!(solved > 30, "{solved}");
}

#[test]
fn listing_the_unserved_serves_as_many_as_can_be_and_serves_those_best() {
    let (mut random, mut short) = (Random::new(2), 0);
    for case in 0..40 {
        let rules = Settings { unserved: Some(Unserved::List), vehicles: Some(1 + case % 2), ..Settings::default() };
        let instance = fleet_day(6, &mut random).with_settings(&rules).unwrap();
        let least = brute_force(&instance, 1.0);
        let most = least.keys().map(|served| served.count_ones()).max().unwrap_or(0);
        let Ok(front) = solve(&instance, &Options { points: 10, ..Options::default() }).map(checked) else {
            assert_eq!(most, 0);
            continue;
        };
        let served = served_by(&front[0]);
        assert_eq!(served.count_ones(), most, "case {case}");
        assert!(front.iter().all(|plan| served_by(plan) == served));
        assert_close(weighted(1.0, front[0].objectives()) / least[&served], 1.0, 1e-6);
        short += usize::from(most < 6);
    }
    // Many of the 40 days must leave an order out, or the choice of whom to serve goes untested.
    assert!(short > 15, "{short}");
}

#[test]
fn pareto_local_search_misses_no_neighbor_on_a_mixed_fleet() {
    let (mut random, mut changed_type) = (Random::new(3), 0);
    for _ in 0..40 {
        let instance = fleet_day(7, &mut random);
        let map = crate::search::RoadMap::new(&instance);
        let Ok(plan) = map
            .and_then(|map| crate::search::first_plan(&map, 0.5, &mut random, &Budget::default().within_s(Some(0.0))))
        else {
            continue;
        };
        let (start, archive) = (Solution::of_plan(&instance, &plan, 0.5).unwrap(), RefCell::new(Archive::default()));
        archive.borrow_mut().add(start.clone()).unwrap();
        let search = LocalSearch::over(&Neighborhood::ALL);
        search.run(&mut ArchiveFrontier::new(&archive, Evaluation::Exact), &Budget::default()).unwrap();
        let front = archive.into_inner().sorted();
        let is_matched = |plan: &Solution| {
            front.iter().any(|kept| weakly_dominates(kept.objectives(), plan.objectives().map(|cost| cost + 1e-8)))
        };
        for parent in &front {
            for moves in Neighborhood::ALL.map(Moves::Native) {
                for neighbor in moves.neighbors(parent, &Budget::default()).unwrap() {
                    assert!(is_matched(&neighbor) && Solution::of_plan(&instance, &neighbor.plan(), 0.5).is_ok());
                }
            }
            // Giving one route another type is among the moves.
            for (slot, truck) in (0..parent.routes().len())
                .flat_map(|slot| instance.fleet().types.iter().map(move |truck| (slot, truck)))
            {
                let mut plan = parent.plan();
                plan[slot] = Sequence::new(truck.index, plan[slot].stops.clone());
                changed_type += Solution::of_plan(&instance, &plan, 0.5).map_or(0, |other| {
                    assert!(is_matched(&other));
                    usize::from(other != *parent)
                });
            }
        }
    }
    // Changes of type must often be feasible, or the check on them would show little.
    assert!(changed_type > 20, "{changed_type}");
}

#[test]
fn route_lists_get_the_types_that_cost_least_together() {
    let (mut random, mut compared) = (Random::new(4), 0);
    for _ in 0..300 {
        let (instance, lists) = (fleet_day(5, &mut random), [vec![1, 2], vec![3], vec![4], vec![5]]);
        let type_count = instance.fleet().types.len();
        let with_types = |code: usize| {
            let sequence = |(at, customers): (usize, &Vec<usize>)| {
                Sequence::new(code / type_count.pow(at as u32) % type_count, customers.clone())
            };
            Solution::of_plan(&instance, &lists.iter().enumerate().map(sequence).collect::<Vec<_>>(), 0.3).ok()
        };
        let cost = |solution: Solution| weighted(0.3, solution.objectives());
        let least = (0..type_count.pow(4)).filter_map(with_types).map(cost).reduce(f64::min);
        let found = Solution::new(&instance, &lists, 0.3).ok().map(cost);
        assert_close(found.unwrap_or(-1.0), least.unwrap_or(-1.0), 1e-6);
        compared += usize::from(found.is_some() && type_count > 1);
    }
    // Only a feasible day with several types offers a choice.
    assert!(compared > 40, "{compared}");
}

#[test]
fn the_papers_methods_take_each_feature_or_refuse_it_by_name() {
    let (mut random, mut taken) = (Random::new(5), 0);
    for case in 0..120 {
        let instance = fleet_day(5, &mut random);
        let (fleet, method) = (instance.fleet(), Method::ALL[1 + case % 4]);
        let everyone = set_of(instance.customers());
        let Some(&optimum) = brute_force(&instance, 1.0).get(&everyone) else { continue };
        match solve(&instance, &Options { method, ..Options::default() }).map(checked) {
            Ok(front) => {
                assert_close(weighted(1.0, front[0].objectives()) / optimum, 1.0, 1e-6);
                taken += 1;
            }
            Err(error) => {
                let message = error.to_string();
                assert_eq!(message.contains("several truck types"), fleet.types.len() > 1, "{message}");
                assert_eq!(message.contains("`break`"), fleet.break_rule.is_some(), "{message}");
                assert!(message.contains("does not take"), "{message}");
            }
        }
    }
    // Each of the four methods should have had about two days that it takes.
    assert!(taken > 8, "{taken}");
}
