//! Indicators and statistical tests. A front is an archive, or an array of solutions or of points.

use rhai::plugin::*;
use rhai::{Array, Map};

use super::measured::{Measured, OBJECTIVES_TAG, require_length, vector};
use crate::formats::AnyFront;
use crate::pareto::any_dimension::{self, Vector};
use crate::pareto::{self, Yardstick, paired_statistics, statistics};
use crate::script::host::Host;
use crate::script::{Fallible, convert};

type Indicator = fn(&[Vector], &[Vector]) -> f64;

/// A front and a reference front, on one scale.
fn both(front: &Dynamic, reference: &Dynamic) -> Fallible<Vec<Vec<Vector>>> {
    Ok(Measured::together(&[Measured::read(front, "the front")?, Measured::read(reference, "the reference front")?])?.1)
}

fn finite(value: f64) -> Fallible<f64> {
    if value.is_finite() { Ok(value) } else { Err("these numbers are too great for the indicator".into()) }
}

fn by_difference(front: &Dynamic, reference: &Dynamic, indicator: Indicator) -> Fallible<f64> {
    let fronts = both(front, reference)?;
    finite(indicator(&fronts[0], &fronts[1]))
}

/// Applies an indicator that divides by the reference, and so needs positive costs.
fn by_ratio(front: &Dynamic, reference: &Dynamic, indicator: Indicator) -> Fallible<f64> {
    let fronts = both(front, reference)?;
    let is_positive = fronts.iter().flatten().flatten().all(|&cost| cost > 0.0);
    if is_positive {
        finite(indicator(&fronts[0], &fronts[1]))
    } else {
        Err("this indicator needs positive costs".into())
    }
}

/// A point with as many numbers as each of `points`.
fn corner(value: &Dynamic, what: &str, points: &[Vector]) -> Fallible<Vector> {
    let corner = vector(value, what)?;
    require_length(points, corner.len(), what).map(|()| corner)
}

#[export_module]
pub mod functions {
    /// The area or volume that a front dominates, up to a reference point. Larger is better. Here and below, a front is an
    /// archive, or an array of solutions or of points of 1 to 6 numbers, such as `[fuel, driver]`. Solutions are
    /// measured in their two objectives, unless all are in archives with the same named criteria.
    /// ```rhai
    /// assert(hypervolume([[1, 3], [2, 2], [3, 1]], [4, 4]) == 6);
    /// assert(hypervolume([[1, 1, 2], [2, 2, 1]], [3, 3, 3]) == 5);
    /// assert(front.hypervolume([1000, 1000]) > 0);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn hypervolume(front: Dynamic, reference_point: Dynamic) -> Fallible<f64> {
        let front = Measured::read(&front, "the front")?;
        let points = front.own_points();
        finite(pareto::hypervolume(points, &corner(&reference_point, "the reference point", points)?))
    }

    /// The R measure, with the objectives scaled between two points. Larger is better, and 1 is the ideal point itself.
    /// ```rhai
    /// assert(r_measure([[1, 1]], [1, 1], [3, 3]) == 1);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn r_measure(front: Dynamic, ideal: Dynamic, nadir: Dynamic) -> Fallible<f64> {
        let points = Measured::together(&[Measured::read(&front, "the front")?])?.1.remove(0);
        let (ideal, nadir) = (corner(&ideal, "the ideal", &points)?, corner(&nadir, "the nadir", &points)?);
        finite(any_dimension::r_measure(&points, &ideal, &nadir))
    }

    /// The least amount to take off every point so that the front covers the reference front.
    /// ```rhai
    /// assert(epsilon_additive([[2, 3]], [[1, 1]]) == 2);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn epsilon_additive(front: Dynamic, reference: Dynamic) -> Fallible<f64> {
        by_difference(&front, &reference, any_dimension::epsilon_additive)
    }

    /// The least factor to divide every point by so that the front covers the reference front.
    /// ```rhai
    /// assert(epsilon_multiplicative([[2, 3]], [[1, 1]]) == 3);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn epsilon_multiplicative(front: Dynamic, reference: Dynamic) -> Fallible<f64> {
        by_ratio(&front, &reference, any_dimension::epsilon_multiplicative)
    }

    /// The mean, over the reference points, of the percentage by which the front falls short of each.
    /// ```rhai
    /// assert(mean_gap_pct([[3, 2]], [[2, 2]]) == 50);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn mean_gap_pct(front: Dynamic, reference: Dynamic) -> Fallible<f64> {
        by_ratio(&front, &reference, any_dimension::mean_gap_pct)
    }

    /// IGD+: the mean distance from a reference point to the region that the front dominates.
    /// ```rhai
    /// assert(igd_plus([[4, 5]], [[1, 1]]) == 5);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn igd_plus(front: Dynamic, reference: Dynamic) -> Fallible<f64> {
        by_difference(&front, &reference, any_dimension::igd_plus)
    }

    /// The shares of a front's points that `dominate`, are `dominated` by, `equal` or are `incomparable` with another's.
    /// ```rhai
    /// assert(outperformance([[1, 1]], [[2, 2]]).dominate == 1);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn outperformance(front: Dynamic, other: Dynamic) -> Fallible<Dynamic> {
        let fronts = both(&front, &other)?;
        rhai::serde::to_dynamic(any_dimension::outperformance(&fronts[0], &fronts[1]))
    }

    /// Scores several fronts on one scale, as `greenfront compare` does: for each, a map of `points`, `hypervolume`,
    /// `r_measure`, `epsilon_additive`, `epsilon_multiplicative`, `igd_plus`, the `reference_point`, and `criteria`, the
    /// names of those used, which is empty for the two objectives.
    /// ```rhai
    /// let scores = compare([front, [plan]]);
    /// assert(scores[0].hypervolume > scores[1].hypervolume);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn compare(fronts: Dynamic) -> Fallible<Array> {
        let kinds = convert::list(&fronts, "the fronts", |front| Ok(convert::objectives(front)))?;
        if kinds.iter().flatten().collect::<Vec<_>>().array_windows().any(|[own, other]| own != other) {
            return Err("these fronts have different `objectives`, so they have no common scale".into());
        }
        let read = |front: &Dynamic| Ok((Measured::read(front, "each front")?, front.is_array()));
        let (fronts, are_arrays): (Vec<_>, Vec<_>) = convert::list(&fronts, "the fronts", read)?.into_iter().unzip();
        let (criteria, fronts) = Measured::together(&fronts)?;
        // An archive keeps what its own dominance chose.
        let scored = |(points, is_array)| if is_array { any_dimension::non_dominated(points) } else { points };
        let fronts: Vec<Vec<Vector>> = fronts.into_iter().zip(are_arrays).map(scored).collect();
        let yardstick = Yardstick::new(&fronts, None);
        let score = |points: &Vec<Vector>| {
            let scores = yardstick.measure(points);
            finite(scores.hypervolume + scores.igd_plus + scores.epsilon_multiplicative.unwrap_or(0.0))?;
            let mut scores: Map = rhai::serde::to_dynamic(scores)?.cast();
            scores.insert("reference_point".into(), convert::array(yardstick.reference_point.clone()).into());
            scores.insert("criteria".into(), convert::array(criteria.clone()).into());
            Ok(scores.into())
        };
        fronts.iter().map(score).collect()
    }

    /// The pairs of objectives of a front file, or of any tool's two columns of numbers. Against those of a front file,
    /// an archive is measured in its objectives, and not in its named criteria.
    /// ```rhai
    /// front.save("front.csv");
    /// assert(load_points("front.csv")[0] == front.solutions[0].objectives);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn load_points(context: NativeCallContext, path: &str) -> Fallible<Array> {
        let runs = AnyFront::load(path.as_ref())?;
        if runs.len() > 1 {
            Host::of(&context).surroundings.warning(&format!("{path} has {} runs, which are read as one", runs.len()));
        }
        // Our own `.dat` has no headings, but other columns of numbers may be anything.
        let are_objectives = path.to_lowercase().ends_with(".dat") || runs.iter().any(|run| run.objectives.is_some());
        let tagged = |point: pareto::Point| {
            let mut point = Dynamic::from(convert::array(point));
            point.set_tag(if are_objectives { OBJECTIVES_TAG } else { 0 });
            point
        };
        Ok(runs.into_iter().flat_map(|run| run.points).map(tagged).collect())
    }

    /// The two-sided Mann-Whitney test, as a map of `u` (for the first sample) and `p_value`.
    /// ```rhai
    /// assert(abs(mann_whitney([4, 5, 6], [1, 2, 3]).p_value - 0.1) < 1e-12);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn mann_whitney(first: Dynamic, second: Dynamic) -> Fallible<Map> {
        let test = statistics::mann_whitney(
            &convert::numbers(&first, "the first sample")?,
            &convert::numbers(&second, "the second sample")?,
        )?;
        Ok(convert::map([("u", test.u.into()), ("p_value", test.p_value.into())]))
    }

    /// Wilcoxon's two-sided signed-rank test on paired values, such as two methods' on each instance. It gives a map of
    /// `statistic` and `p_value`. Equal pairs are dropped.
    /// ```rhai
    /// assert(wilcoxon([2, 4, 6, 8], [1, 2, 3, 4]).p_value == 0.125);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn wilcoxon(first: Dynamic, second: Dynamic) -> Fallible<Map> {
        let test = paired_statistics::wilcoxon(
            &convert::numbers(&first, "the first sample")?,
            &convert::numbers(&second, "the second sample")?,
        )?;
        Ok(convert::map([("statistic", test.statistic.into()), ("p_value", test.p_value.into())]))
    }

    /// Friedman's test, on a row for each instance with a value for each method. It gives a map of `statistic`,
    /// `p_value` and `mean_ranks`, where the least value of a row has rank 1.
    /// ```rhai
    /// let test = friedman([[1, 2, 3], [4, 6, 9], [2, 5, 7], [1, 3, 4]]);
    /// assert(test.mean_ranks == [1.0, 2.0, 3.0] && test.p_value < 0.05);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn friedman(rows: Dynamic) -> Fallible<Map> {
        let test =
            paired_statistics::friedman(&convert::list(&rows, "the rows", |row| convert::numbers(row, "a row"))?)?;
        Ok(convert::map([
            ("statistic", test.statistic.into()),
            ("p_value", test.p_value.into()),
            ("mean_ranks", convert::array(test.mean_ranks).into()),
        ]))
    }

    /// Holm's adjusted p-values, in the order given. Reject where one is at most your level, such as 0.05.
    /// ```rhai
    /// assert(holm([0.01, 0.04]) == [0.02, 0.04]);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn holm(p_values: Dynamic) -> Fallible<Array> {
        Ok(convert::array(statistics::holm(&convert::numbers(&p_values, "the p-values")?)))
    }
}
