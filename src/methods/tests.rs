use std::cell::RefCell;
use std::sync::Arc;

use super::balance::Balance;
use super::dichotomic::{StoppingRule, dichotomic};
use super::enumeration::enumerate;
use super::pls::{ArchiveFrontier, Evaluation, LocalSearch, Moves};
use super::{baselines, two_phase};
use crate::error::Result;
use crate::model::{Instance, Route, Settings, Solution};
use crate::pareto::indicators::non_dominated;
use crate::pareto::{Archive, Dominance, Point, weakly_dominates};
use crate::random::Random;
use crate::search::{Budget, IlsSoa, Neighborhood, Request, RoadMap, RuinRecreate, Solver};
use crate::speed::weighted;
use crate::testing::{all_solutions, assert_close, awkward, awkward_day, awkward_with_rules, one_speed};

struct BruteForce(Instance);

impl Solver for BruteForce {
    fn solve(&mut self, request: &Request, _: &Budget) -> Result<Solution> {
        let cost = |solution: &Solution| weighted(request.weight, solution.objectives());
        Ok(all_solutions(&self.0, request.weight).into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap())
    }
}

fn points(solutions: &[Solution]) -> Vec<Point> {
    solutions.iter().map(Solution::objectives).collect()
}

/// The corners of the lower convex hull.
fn extreme_supported(all: &[Point]) -> Vec<Point> {
    let mut hull: Vec<Point> = Vec::new();
    let mut front = non_dominated(all);
    front.dedup_by(|next, kept| next[1] > kept[1] - 1e-9);
    for c in front {
        while matches!(hull[..], [.., a, b] if (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]) < 1e-9) {
            hull.pop();
        }
        hull.push(c);
    }
    hull
}

#[test]
fn phase_1_with_an_exact_solver_returns_the_extreme_supported_points() {
    let (mut random, mut inner_points) = (Random::new(1), 0);
    for _ in 0..80 {
        let (instance, _) = awkward(6, &one_speed(), &mut random);
        let expected = extreme_supported(&points(&all_solutions(&instance, 0.5)));
        let found = points(
            &dichotomic(&mut BruteForce(instance), StoppingRule::default(), &Budget::default()).unwrap().solutions,
        );
        assert_eq!(found.len(), expected.len(), "{found:?} {expected:?}");
        found
            .as_flattened()
            .iter()
            .zip(expected.as_flattened())
            .for_each(|(found, expected)| assert_close(*found, *expected, 1e-8));
        inner_points += expected.len().saturating_sub(2);
    }
    assert!(inner_points > 10, "the cases had only {inner_points} points between their ends");
}

#[test]
fn phase_1_ends_on_a_continuous_curve() {
    let instance = crate::model::generate(3, 1, crate::model::Windows::Wide).unwrap();
    let found = dichotomic(&mut BruteForce(instance), StoppingRule::default(), &Budget::default()).unwrap();
    // The default margin must allow several levels of halving, and must still end them.
    assert!((9..200).contains(&found.solutions.len()));
}

#[test]
fn phase_1_keeps_to_its_margin_and_its_cap() {
    let instance = crate::model::generate(3, 1, crate::model::Windows::Wide).unwrap();
    let solves = |triangle_margin, max_solves| {
        let rule = StoppingRule { triangle_margin, max_solves };
        dichotomic(&mut BruteForce(instance.clone()), rule, &Budget::default()).unwrap().solves
    };
    // No point costs half of what the ends do, so the first solve between them is the last.
    assert_eq!(solves(Some(0.5), None), 3);
    assert_eq!(solves(Some(1e-4), None), solves(None, None));
    assert!(solves(Some(1e-6), None) > solves(None, None));
    // A curve has a point below every segment, so with no margin only the cap ends the search.
    for cap in [2, 7, 40] {
        assert_eq!(solves(Some(0.0), Some(cap)), cap);
    }
}

#[test]
fn phase_2_leaves_no_neighbor_that_its_rule_would_accept() {
    let flat_out = |solution: &Solution| {
        let drive = |route: &Route| {
            Route::drive(
                solution.instance(),
                route.sequence().clone(),
                &vec![90.0; route.speeds_kmh().len()],
                route.departure_s(),
            )
        };
        Solution::from_routes(solution.instance(), solution.routes().iter().map(drive).collect(), 0.0).objectives()
    };
    let (mut random, mut accepted) = (Random::new(2), 0);
    for case in 0..120 {
        let (instance, plan) = awkward_day(9, &Settings::default(), case >= 60, &mut random);
        let (evaluation, archive) =
            ([Evaluation::MaxSpeed, Evaluation::Exact][case % 2], RefCell::new(Archive::default()));
        archive.borrow_mut().add_all(Solution::of_plan(&instance, &plan, 0.5).unwrap().curve(3)).unwrap();
        let search = LocalSearch::over(&two_phase::NEIGHBORHOODS);
        let statistics = search.run(&mut ArchiveFrontier::new(&archive, evaluation), &Budget::default()).unwrap();
        accepted += statistics.tallies.values().map(|tally| tally.accepted).sum::<u64>();
        let front = archive.into_inner().sorted();
        let nudged = |point: Point| point.map(|cost| cost + 1e-8);
        for (parent, neighborhood) in front.iter().flat_map(|one| two_phase::NEIGHBORHOODS.map(|moves| (one, moves))) {
            for neighbor in Moves::Native(neighborhood).neighbors(parent, &Budget::default()).unwrap() {
                let is_screened = evaluation == Evaluation::MaxSpeed
                    && weakly_dominates(flat_out(parent), nudged(flat_out(&neighbor)));
                assert!(
                    is_screened
                        || front.iter().any(|kept| weakly_dominates(kept.objectives(), nudged(neighbor.objectives())))
                );
            }
        }
    }
    // The searches must have moved, by about two plans a case, or the checks above would show little.
    assert!(accepted > 200);
}

#[test]
fn both_solvers_reach_the_brute_force_optimum_under_every_fleet_rule() {
    let (mut random, mut missed_on_roads) = (Random::new(3), [0, 0]);
    for case in 0..80 {
        let (instance, plan) = awkward_with_rules(6, &mut random);
        let instance = instance
            .with_settings(&Settings { vehicles: (case % 2 == 0).then_some(plan.len()), ..Settings::default() })
            .unwrap();
        let (request, map) = (Request::at(random.unit()), Arc::new(RoadMap::new(&instance).unwrap()));
        let cost = |solver: &mut dyn Solver| {
            let solution = solver.solve(&request, &Budget::default()).unwrap();
            weighted(
                request.weight,
                Solution::of_plan(&instance, &solution.plan(), request.weight).unwrap().objectives(),
            )
        };
        let optimum = cost(&mut BruteForce(instance.clone()));
        let by_ils = cost(&mut IlsSoa::new(map.clone(), random.fork()));
        let by_ruin_and_recreate = cost(&mut RuinRecreate::new(map, random.fork()));
        for (found, missed) in [by_ils, by_ruin_and_recreate].into_iter().zip(&mut missed_on_roads) {
            match instance.road_times() {
                Some(_) if found > optimum + 1e-8 => *missed += 1,
                _ => assert_close(found, optimum, 1e-8),
            }
        }
    }
    // Roads of random speed make routes that are late without any one of their stops, which no insertion can build.
    assert!(missed_on_roads[0] <= 1 && missed_on_roads[1] <= 4, "{missed_on_roads:?} of some 40");
}

#[test]
fn the_baselines_place_their_points_as_defined() {
    let instance = crate::model::generate(4, 1, crate::model::Windows::Wide).unwrap();
    let (solver, budget) = (&mut BruteForce(instance), &Budget::default());
    let plain = baselines::weighted_sum(solver, budget).unwrap();
    assert_eq!(
        plain.iter().map(Solution::weight).collect::<Vec<_>>(),
        [1.0, 0.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1]
    );
    let ([least_fuel, most_wages], [most_fuel, least_wages]) = (plain[0].objectives(), plain[1].objectives());
    let normalized = baselines::normalized_weighted_sum(solver, budget).unwrap();
    let scaled = |one: &Solution| {
        0.7 * one.fuel_cost() / (most_fuel - least_fuel) + 0.3 * one.driver_cost() / (most_wages - least_wages)
    };
    assert!(plain.iter().chain(&normalized).all(|other| scaled(&normalized[4]) <= scaled(other) + 1e-12));
    let capped = baselines::epsilon_constraint(solver, 4, budget).unwrap();
    assert_close(capped[5].driver_cost(), f64::midpoint(least_wages, most_wages), 1e-6);
}

/// Fuel, then the running sums of the shifts padded with zeros, straight from the definition.
fn lorenz_key(solution: &Solution) -> Vec<f64> {
    let mut shifts: Vec<f64> = solution.routes().iter().map(Route::duration_s).collect();
    shifts.resize(solution.instance().size(), 0.0);
    shifts.sort_by(|a, b| b.total_cmp(a));
    (0..=shifts.len())
        .map(|count| if count == 0 { solution.fuel_cost() } else { shifts[..count].iter().sum() })
        .collect()
}

#[test]
fn the_lorenz_archive_is_the_brute_force_lorenz_set() {
    let covers = |a: &Vec<f64>, b: &Vec<f64>| a.iter().zip(b).all(|(a, b)| *a <= b + 1e-8);
    let (mut random, mut searched_whole) = (Random::new(5), 0);
    for case in 0..20 {
        let (instance, plan) = awkward(4 + case % 4, &one_speed(), &mut random);
        let everything = all_solutions(&instance, 0.5);
        let mut expected: Vec<Vec<f64>> = Vec::new();
        for key in everything.iter().map(lorenz_key) {
            if !expected.iter().any(|kept| covers(kept, &key)) {
                expected.retain(|kept| !covers(&key, kept));
                expected.push(key);
            }
        }
        let is_whole = |archive: &Archive<Solution>| {
            archive.len() == expected.len()
                && archive.sorted().iter().all(|kept| expected.iter().any(|key| covers(&lorenz_key(kept), key)))
        };
        let (mut listed, enumerated) =
            (Archive::new(Dominance::lorenz_durations()), enumerate(&instance, 0.5).unwrap());
        assert_eq!(enumerated.len(), everything.len());
        listed.add_all(enumerated).unwrap();
        assert!(is_whole(&listed));
        let searched = RefCell::new(Archive::new(Dominance::lorenz_durations()));
        searched.borrow_mut().add(Solution::of_plan(&instance, &plan, 0.5).unwrap()).unwrap();
        LocalSearch::over(&Neighborhood::ALL)
            .run(&mut ArchiveFrontier::new(&searched, Evaluation::Exact), &Budget::default())
            .unwrap();
        searched_whole += usize::from(is_whole(&searched.borrow()));
    }
    // Local search is a heuristic, so it need only find most of the sets whole.
    assert!(searched_whole >= 12, "local search alone found {searched_whole} of 20 sets whole");
}

#[test]
fn balancing_moves_shorten_the_longest_route_and_stay_feasible() {
    let (mut random, mut found) = (Random::new(6), [0; 3]);
    for _ in 0..60 {
        let (instance, plan) = awkward_with_rules(10, &mut random);
        let parent = Solution::of_plan(&instance, &plan, 0.8).unwrap();
        let longest_s = lorenz_key(&parent)[1];
        for (kind, balance) in Balance::ALL.into_iter().enumerate() {
            for neighbor in balance.neighbors(&parent) {
                let changed = || neighbor.routes().iter().filter(|route| !parent.routes().contains(route));
                assert!(changed().count() > 0 && changed().all(|route| route.duration_s() < longest_s));
                assert_eq!(balance == Balance::AddTruck, neighbor.routes().len() > parent.routes().len());
                let record = crate::formats::FrontFile { solutions: vec![(&neighbor).into()], ..Default::default() };
                crate::formats::check_front(&instance, &record).unwrap();
                found[kind] += 1;
            }
        }
    }
    assert!(found.iter().all(|&count| count > 20), "{found:?}");
}
