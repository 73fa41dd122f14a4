//! Indicators and tests against worked values, moocore and SciPy.

use serde_json::{Value, from_value};

use super::any_dimension::{self, Vector};
use super::indicators::*;
use super::paired_statistics::{friedman, wilcoxon};
use super::ranking::{crowding, non_dominated_sort};
use super::statistics::{holm, mann_whitney, verdicts};
use super::{Dominance, Objectives, Point, Sketch};
use crate::testing::assert_close;

const F: [Point; 3] = [[1.0, 3.0], [2.0, 2.0], [3.0, 1.0]];

fn oracle(section: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../../tests/data/oracle.json")).unwrap();
    from_value(all[section].clone()).unwrap()
}

#[test]
fn indicators_agree_with_moocore() {
    for case in oracle("fronts") {
        let [points, reference]: [Vec<Point>; 2] =
            ["points", "reference"].map(|key| from_value(case[key].clone()).unwrap());
        let agree = |key: &str, found: f64| assert_close(found, case[key].as_f64().unwrap(), 1e-12);
        agree("hypervolume", hypervolume(&points, [8.0, 7.0]));
        agree("epsilon_additive", epsilon_additive(&points, &reference));
        agree("epsilon_multiplicative", epsilon_multiplicative(&points, &reference));
        agree("igd_plus", igd_plus(&points, &reference));
    }
}

#[test]
fn p_values_agree_with_scipy() {
    for case in oracle("tests") {
        let [first, second]: [Vec<f64>; 2] = ["first", "second"].map(|key| from_value(case[key].clone()).unwrap());
        let test = mann_whitney(&first, &second).unwrap();
        assert_eq!(test.u, case["u"].as_f64().unwrap());
        assert_close(test.p_value, case["p_value"].as_f64().unwrap(), 1e-12);
    }
    assert_eq!(mann_whitney(&[2.0; 10], &[2.0; 10]).unwrap().p_value, 1.0);
    assert!(mann_whitney(&[], &[1.0]).is_err() && mann_whitney(&[f64::NAN], &[1.0]).is_err());
}

#[test]
fn hypervolume_ignores_points_outside_dominated_or_repeated() {
    // Up to (4, 4) the three points dominate strips of 3, 2 and 1 unit squares. Only (2, 2) lies below (3, 3).
    assert_eq!([[4.0, 4.0], [3.0, 3.0], [0.0, 0.0]].map(|reference| hypervolume(&F, reference)), [6.0, 1.0, 0.0]);
    assert_eq!(hypervolume(&[&F[..], &[[5.0, 0.0]]].concat(), [4.0, 4.0]), 6.0);
    assert_eq!(hypervolume(&[&F[..], &[[2.0, 3.0]], &[[2.0, 2.0]; 50]].concat(), [4.0, 4.0]), 6.0);
}

#[test]
fn the_r_measure_has_its_worked_values() {
    // The two ends alone leave min(w, 1 − w), whose 101 values sum to 25.
    assert_close(r_measure(&[F[0], F[2]], [1.0, 1.0], [3.0, 3.0]), 1.0 - 25.0 / 101.0, 1e-12);
    // The middle alone leaves max(w, 1 − w) / 2, whose values sum to 38.
    assert_close(r_measure(&[F[1]], [1.0, 1.0], [3.0, 3.0]), 1.0 - 38.0 / 101.0, 1e-12);
}

#[test]
fn outperformance_sorts_each_point_into_one_relation() {
    let shares = outperformance(&[[0.5, 2.9], [2.0, 2.0], [2.5, 1.5], [4.0, 1.0], [5.0, 5.0]], &F);
    assert_eq!(shares, Outperformance { dominate: 0.2, dominated: 0.4, equal: 0.2, incomparable: 0.2 });
}

#[test]
fn holm_steps_down_and_can_withdraw_a_verdict() {
    // From the least up, the values are multiplied by 4, 3, 2 and 1; none may then be less than the one before.
    assert_eq!(holm(&[0.25, 0.125, 0.75, 0.1875]), [0.5625, 0.5, 0.75, 0.5625]);
    // Four values above four others: p = 2/70, enough alone but not as the better of two tests.
    let (high, low) = ([5.0, 6.0, 7.0, 8.0], [1.0, 2.0, 3.0, 4.0]);
    let (above, below) = (mann_whitney(&high, &low).unwrap(), mann_whitney(&low, &high).unwrap());
    assert_eq!(
        (verdicts(&[above]), verdicts(&[below]), verdicts(&[above, below])),
        (vec![">"], vec!["<"], vec!["=", "="])
    );
}

impl Objectives for Vector {
    fn point(&self) -> Point {
        [self[0], self[1]]
    }
}

#[test]
fn indicators_and_levels_in_three_to_six_criteria_agree_with_moocore() {
    for case in oracle("many_criteria") {
        let [points, reference]: [Vec<Vector>; 2] =
            ["points", "reference"].map(|key| from_value(case[key].clone()).unwrap());
        let agree = |key: &str, found: f64| assert_close(found, case[key].as_f64().unwrap(), 1e-9);
        agree("hypervolume", super::hypervolume(&points, &vec![7.0; points[0].len()]));
        agree("epsilon_additive", any_dimension::epsilon_additive(&points, &reference));
        agree("epsilon_multiplicative", any_dimension::epsilon_multiplicative(&points, &reference));
        agree("igd_plus", any_dimension::igd_plus(&points, &reference));
        let levels =
            non_dominated_sort(&points, &Dominance::by_key("all", |point: &Vector| Ok(point.clone()))).unwrap();
        let level_of = |at: usize| levels.iter().position(|level| level.contains(&at)).unwrap();
        assert_eq!((0..points.len()).map(level_of).collect::<Value>(), case["levels"]);
    }
}

#[test]
fn paired_tests_agree_with_scipy() {
    let agree = |case: &Value, statistic: f64, p_value: f64| {
        assert_close(statistic, case["statistic"].as_f64().unwrap(), 1e-10);
        assert_close(p_value / case["p_value"].as_f64().unwrap(), 1.0, 1e-9);
    };
    for case in oracle("wilcoxon") {
        let [first, second]: [Vec<f64>; 2] = ["first", "second"].map(|key| from_value(case[key].clone()).unwrap());
        let test = wilcoxon(&first, &second).unwrap();
        agree(&case, test.statistic, test.p_value);
    }
    for case in oracle("friedman") {
        let test = friedman(&from_value::<Vec<Vector>>(case["rows"].clone()).unwrap()).unwrap();
        agree(&case, test.statistic, test.p_value);
    }
    assert_eq!(wilcoxon(&[2.0; 60], &[2.0; 60]).unwrap().p_value, 1.0);
    assert_eq!(friedman(&[vec![2.0; 3], vec![5.0; 3]]).unwrap().p_value, 1.0);
    assert!(wilcoxon(&[1.0], &[]).is_err() && friedman(&[vec![1.0, 2.0], vec![1.0]]).is_err());
}

#[test]
fn the_r_measure_in_three_criteria_has_its_worked_value() {
    // Only the first criterion is off the ideal, so each weight scores its first entry, whose mean is a third.
    assert_close(any_dimension::r_measure(&[[1.0, 0.0, 0.0]], &[0.0; 3], &[1.0; 3]), 2.0 / 3.0, 1e-12);
}

#[test]
fn a_sketch_of_two_criteria_gives_the_whole_hypervolume_at_any_far_reference() {
    let points: Vec<Point> = (1..=300).map(|step| [f64::from(step), 300.0 / f64::from(step)]).collect();
    let sketch = Sketch::of(points.iter().map(|point| point.to_vec()).collect()).unwrap();
    for reference in [[301.0, 300.5], [900.0, 400.0]] {
        assert_close(sketch.hypervolume(&reference).unwrap(), hypervolume(&points, reference), 1e-7);
    }
}

#[test]
fn crowding_is_finite_and_a_circular_rule_is_refused() {
    // The second criterion has no range. In the first, the neighbours of 1 span 3 of 4, as do those of 3.
    assert_eq!(crowding(&[3.0, 0.0, 4.0, 1.0].map(|first| vec![first, 5.0])), [0.75, 3.0, 3.0, 0.75]);
    let circular = Dominance::pairwise("circle", |a: &Point, b: &Point| Ok(a[0] % 3.0 + 1.0 == b[0]));
    assert!(non_dominated_sort(&F, &circular).is_err());
}
