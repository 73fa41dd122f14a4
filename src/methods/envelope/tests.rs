use super::*;
use crate::methods::pls::Moves;
use crate::methods::{Options, solve};
use crate::model::Settings;
use crate::speed::weighted;
use crate::testing::{all_solutions, assert_close, awkward_day, awkward_with_rules};

#[test]
fn small_fronts_match_brute_force() {
    let mut random = Random::new(1);
    for _ in 0..25 {
        let (instance, _) = awkward_with_rules(5, &mut random);
        let front = solve(&instance, &Options { points: 1000, ..Options::default() }).unwrap().solutions;
        for weight in [0.0, 0.2, 0.4, 0.5, 0.7, 0.9, 1.0] {
            let everything = all_solutions(&instance, weight);
            let least = |solutions: &[Solution]| {
                solutions.iter().map(|one| weighted(weight, one.objectives())).fold(f64::MAX, f64::min)
            };
            // The ends and the cheapest plan are always in the front. Any other optimum may lie between two samples.
            let tolerance = if [0.0, 0.5, 1.0].contains(&weight) { 1e-7 } else { 1e-3 };
            assert_close(least(&front), least(&everything), tolerance);
        }
    }
}

#[test]
fn the_screen_hides_no_neighbor_that_dips() {
    let mut random = Random::new(2);
    for case in 0..60 {
        let (instance, plan) = awkward_day(9, &Settings::default(), case % 2 == 0, &mut random);
        let mut envelope = Envelope::new(&instance);
        envelope.offer(plan);
        LocalSearch::over(&Neighborhood::ALL).run(&mut CurveFrontier::new(&mut envelope), &Budget::default()).unwrap();
        let kept: Vec<Solution> = envelope
            .members
            .iter()
            .map(|member| Solution::of_plan(&instance, &member.curve.plan, 0.5).unwrap())
            .collect();
        for (solution, neighborhood) in
            kept.iter().flat_map(|one| Neighborhood::ALL.map(|neighborhood| (one, neighborhood)))
        {
            for neighbor in Moves::Native(neighborhood).neighbors(solution, &Budget::default()).unwrap() {
                // The envelope is a polyline a little above the true curves, so a gain of 0.05% or less does not count.
                let beats_envelope =
                    |point: &Solution| envelope.is_non_dominated(point.objectives().map(|cost| cost * 1.0005), None);
                assert!(!neighbor.curve(9).iter().any(beats_envelope), "{neighbor:?}");
            }
        }
    }
}
