//! Box plots and attainment curves for one instance.

use super::samples::{Contest, Run, Sample};
use crate::pareto::Point;
use crate::pareto::indicators::non_dominated;
use crate::report::figure::{Anchor, Axes, Canvas, INK, Rect, SERIES_COLOURS};
use crate::report::views::pairs_of;

/// More steps than this are finer than a figure shows.
const MOST_STEPS: usize = 1200;

/// The least, the quartiles and the greatest, interpolating between values.
fn five_numbers(mut values: Vec<f64>) -> [f64; 5] {
    values.sort_by(f64::total_cmp);
    [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| {
        let place = share * (values.len() - 1) as f64;
        let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
        below + (above - below) * place.fract()
    })
}

/// H and R over the seeds. The whiskers reach the least and the greatest.
pub fn box_plots(instance: &str, samples: &[Sample]) -> Canvas {
    let (width, legend_height) = (220.0 + 60.0 * samples.len().max(4) as f64, 18.0 * samples.len() as f64);
    let mut canvas = Canvas::new(2.0 * width, 360.0 + legend_height, Some(instance));
    let measures = [
        ("Hypervolume H", (|run| run.scores.hypervolume) as fn(&Run) -> f64),
        ("R measure", |run| run.scores.r_measure),
    ];
    for (side, (title, value)) in measures.into_iter().enumerate() {
        let boxes: Vec<[f64; 5]> = samples.iter().map(|sample| five_numbers(sample.values(value))).collect();
        let corners =
            (1..).zip(&boxes).flat_map(|(at, five)| [[f64::from(at) - 0.4, five[0]], [f64::from(at) + 0.4, five[4]]]);
        let axes = Axes::around(Rect { left: side as f64 * width + 20.0, top: 0.0, width, height: 380.0 }, corners);
        axes.draw_with_marks(
            &mut canvas,
            &(1..=samples.len()).map(|at| (at as f64, at.to_string())).collect::<Vec<_>>(),
            "",
            title,
        );
        for (series, [least, lower, median, upper, greatest]) in boxes.into_iter().enumerate() {
            let at = |offset: f64, value: f64| axes.place([series as f64 + 1.0 + offset, value]);
            let ([left, top], [right, bottom]) = (at(-0.3, upper), at(0.3, lower));
            canvas.line(&[at(0.0, least), at(0.0, greatest)], INK, 1.0);
            canvas.rectangle(
                Rect { left, top, width: right - left, height: bottom - top },
                SERIES_COLOURS[series % SERIES_COLOURS.len()],
                INK,
            );
            canvas.line(&[at(-0.3, median), at(0.3, median)], INK, 2.0);
        }
    }
    for (series, sample) in samples.iter().enumerate() {
        canvas.text(
            [94.0, 372.0 + 18.0 * series as f64],
            Anchor::Start,
            12.5,
            &format!("{}: {}", series + 1, sample.method),
        );
    }
    canvas
}

/// The staircase that at least `runs_needed` of the fronts reach, at each value of the first objective where they do.
fn attained(fronts: &[Vec<Point>], runs_needed: usize, firsts: &[f64]) -> Vec<Point> {
    let at = |&first: &f64| {
        let least_second =
            |front: &Vec<Point>| front[..front.partition_point(|point| point[0] <= first)].last().map(|point| point[1]);
        let mut reached: Vec<f64> = fronts.iter().filter_map(least_second).collect();
        reached.sort_by(f64::total_cmp);
        Some([first, *reached.get(runs_needed - 1)?])
    };
    non_dominated(&firsts.iter().filter_map(at).collect::<Vec<_>>())
}

/// What half of each method's runs attain, inside a band from the best run to the worst, in each pair of criteria.
pub fn attainment(contest: &Contest) -> Canvas {
    let titles = if contest.criteria.is_empty() { contest.names.titles().into() } else { contest.criteria.clone() };
    let pairs = pairs_of(titles.len());
    let (mut canvas, panels) = Canvas::of_panels(pairs.len(), 0.0, Some(&contest.instance));
    for (pair, panel) in pairs.into_iter().zip(panels) {
        draw_attainment(&mut canvas, panel, &contest.samples, pair, &titles);
    }
    canvas
}

fn draw_attainment(canvas: &mut Canvas, panel: Rect, samples: &[Sample], pair: [usize; 2], titles: &[String]) {
    let points = |run: &Run| run.points.iter().map(|point| pair.map(|axis| point[axis])).collect::<Vec<Point>>();
    let axes = Axes::around(panel, samples.iter().flat_map(|sample| &sample.runs).flat_map(points));
    axes.draw(canvas, &titles[pair[0]], &titles[pair[1]]);
    canvas.text(
        [axes.plot.left, axes.plot.top - 8.0],
        Anchor::Start,
        12.5,
        "Attainment: the median, within a band from the best to the worst",
    );
    let [right, top] = axes.far_corner();
    for (series, sample) in samples.iter().enumerate() {
        let fronts: Vec<Vec<Point>> = sample.runs.iter().map(|run| non_dominated(&points(run))).collect();
        let mut firsts: Vec<f64> = fronts.iter().flatten().map(|point| point[0]).collect();
        firsts.sort_by(f64::total_cmp);
        let firsts: Vec<f64> =
            firsts.iter().step_by(firsts.len().div_ceil(MOST_STEPS)).chain(firsts.last()).copied().collect();
        let outline = |runs_needed: usize| {
            let (mut corners, mut above) = (Vec::new(), top);
            for [first, second] in attained(&fronts, runs_needed, &firsts) {
                corners.extend([[first, std::mem::replace(&mut above, second)], [first, second]]);
            }
            corners.into_iter().chain([[right, above]]).map(|corner| axes.place(corner)).collect::<Vec<_>>()
        };
        let (colour, median) = (SERIES_COLOURS[series % SERIES_COLOURS.len()], outline(fronts.len().div_ceil(2)));
        canvas.area(
            &outline(1).into_iter().chain(outline(fronts.len()).into_iter().rev()).collect::<Vec<_>>(),
            colour,
            0.14,
        );
        canvas.line(&median, colour, 1.4);
        median
            .iter()
            .skip(1)
            .step_by(2 * median.len().div_ceil(24))
            .for_each(|&corner| canvas.marker(corner, series, 3.0));
    }
    let methods: Vec<String> = samples.iter().map(|sample| sample.method.clone()).collect();
    axes.draw_legend(canvas, &methods, |_| 0);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attainment_and_quartiles_have_their_worked_values() {
        let fronts = [vec![[1.0, 4.0], [3.0, 1.0]], vec![[2.0, 2.0]], vec![[2.0, 5.0], [4.0, 3.0]]];
        let level = |runs_needed| attained(&fronts, runs_needed, &[1.0, 2.0, 3.0, 4.0]);
        assert_eq!(level(1), [[1.0, 4.0], [2.0, 2.0], [3.0, 1.0]]);
        assert_eq!((level(2), level(3)), (vec![[2.0, 4.0], [3.0, 2.0]], vec![[2.0, 5.0], [4.0, 3.0]]));
        assert_eq!(five_numbers(vec![4.0, 1.0, 2.0, 3.0]), [1.0, 1.75, 2.5, 3.25, 4.0]);
    }
}
