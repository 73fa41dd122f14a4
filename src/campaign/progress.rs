//! Hypervolume against time.

use super::samples::{Contest, Run, mean};
use crate::error::Result;
use crate::report::figure::{Canvas, Chart};
use crate::report::table::Table;

/// A logarithmic axis has no zero, so smaller values are drawn as these.
const LEAST_SHORTFALL_PCT: f64 = 1e-3;
const LEAST_SECONDS: f64 = 1e-3;
const TIMES_DRAWN: usize = 60;

/// Every recorded moment of every run.
pub fn table(contests: &[Contest]) -> Table {
    let mut table = Table::new(["instance", "method", "seed", "seconds", "H"]);
    for contest in contests {
        for (sample, run) in contest.samples.iter().flat_map(|sample| sample.runs.iter().map(move |run| (sample, run)))
        {
            table.rows.extend(run.progress.iter().map(|(seconds, hypervolume)| {
                let figures = [run.task.seed.to_string(), format!("{seconds:.6}"), hypervolume.to_string()];
                [contest.instance.clone(), sample.method.clone()].into_iter().chain(figures).collect()
            }));
        }
    }
    table
}

/// The hypervolume of the latest front that the run had by then.
fn hypervolume_at(run: &Run, seconds: f64) -> f64 {
    run.progress.iter().rfind(|moment| moment.0 <= seconds).map_or(0.0, |moment| moment.1)
}

/// Each method's mean shortfall, from when all its runs have a front until the last ends.
/// The contests have the same methods, in the same order.
pub fn figure(title: &str, contests: &[&Contest]) -> Result<Canvas> {
    let curve = |method: usize| {
        let runs = || contests.iter().flat_map(|contest| &contest.samples[method].runs);
        let start = runs().map(|run| run.progress[0].0).fold(LEAST_SECONDS, f64::max);
        let end = runs().map(|run| run.elapsed_s).fold(start, f64::max);
        let between = (0..TIMES_DRAWN).map(|step| start * (end / start).powf(step as f64 / TIMES_DRAWN as f64));
        let point = |seconds: f64| {
            let pct_of_best = |contest: &&Contest| {
                contest.pct_of_best(mean(contest.samples[method].runs.iter().map(|run| hypervolume_at(run, seconds))))
            };
            [seconds, (100.0 - mean(contests.iter().map(pct_of_best))).max(LEAST_SHORTFALL_PCT)]
        };
        between.filter(|&seconds| seconds < end).chain([end]).map(point).collect()
    };
    let methods = contests[0].samples.iter().enumerate();
    let chart = Chart {
        title: Some(title.into()),
        axis_titles: ["Seconds".into(), "Hypervolume short of the best run's (%)".into()],
        is_logarithmic: [true, true],
        has_lines: true,
        crosses: Vec::new(),
        series: methods.map(|(method, sample)| (sample.method.clone(), curve(method))).collect(),
    };
    chart.draw()
}
