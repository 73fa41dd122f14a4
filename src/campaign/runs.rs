//! The table with a row for each run, from which any other can be made.

use std::collections::BTreeSet;

use super::grid::shown;
use super::samples::{Contest, Run};
use crate::formats::text_cell;

const LABELS: [&str; 3] = ["instance", "method", "seed"];
const FIGURES: [&str; 7] =
    ["front_size", "hypervolume", "r_measure", "igd_plus", "elapsed_s", "least_total_cost", "unserved"];

/// The headings, and then the rows. Each parameter of a grid has a column.
pub fn rows(contests: &[Contest]) -> Vec<Vec<String>> {
    let runs = || {
        contests
            .iter()
            .flat_map(|contest| contest.samples.iter().flat_map(|sample| &sample.runs).map(move |run| (contest, run)))
    };
    let keys: BTreeSet<&String> = runs().flat_map(|(_, run)| run.task.parameters.keys()).collect();
    let heading = |key: &&String| match LABELS.iter().chain(&FIGURES).any(|taken| taken == key) {
        true => format!("grid.{key}"),
        false => text_cell(key),
    };
    let headings =
        LABELS.map(String::from).into_iter().chain(keys.iter().map(heading)).chain(FIGURES.map(String::from));
    let row = |(contest, run): (&Contest, &Run)| {
        let instance = if contest.is_apart { &contest.instance } else { &run.task.instance_name };
        let labels = [text_cell(instance), text_cell(&run.task.method_name), run.task.seed.to_string()];
        let cell = |key: &&String| match run.task.parameters.get(*key) {
            Some(value) if value.is_string() => text_cell(&shown(value)),
            value => value.map(shown).unwrap_or_default(),
        };
        let scores = &run.scores;
        let (size, unserved) = (run.points.len() as f64, run.unserved_count as f64);
        let figures = [
            size,
            scores.hypervolume,
            scores.r_measure,
            scores.igd_plus,
            run.elapsed_s,
            run.least_total_cost,
            unserved,
        ];
        labels.into_iter().chain(keys.iter().map(cell)).chain(figures.map(|figure| figure.to_string())).collect()
    };
    std::iter::once(headings.collect()).chain(runs().map(row)).collect()
}
