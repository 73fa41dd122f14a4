//! Tables and figures, from a campaign's saved fronts.

use std::collections::BTreeSet;
use std::path::Path;

use super::folder::{Folder, make_folder};
use super::ranks::{self, p_value_cell};
use super::samples::{Contest, INDICATORS, Measure, Run, Sample};
use super::task::Task;
use super::{figures, progress, runs};
use crate::error::{Result, culprits};
use crate::formats::{save_csv, text_cell, write_atomically};
use crate::model::ObjectivePair;
use crate::pareto::any_dimension::{MAX_CRITERIA, outperformance};
use crate::pareto::statistics::{MannWhitney, holm, mann_whitney, standard_deviation, verdicts};
use crate::report::figure::Canvas;
use crate::report::table::{Table, counted, printable};

const ORDINALS: [&str; MAX_CRITERIA] = ["first", "second", "third", "fourth", "fifth", "sixth"];

/// The columns of Table 1 that are means over the seeds: the heading, the figure, its decimals, and 1 if more is better.
const MEANS: [(&str, Measure, usize, f64); 4] = [
    ("points", |run| run.points.len() as f64, 1, 1.0),
    ("H", |run| run.scores.hypervolume, 2, 1.0),
    ("R", |run| run.scores.r_measure, 5, 1.0),
    ("seconds", |run| run.elapsed_s, 2, -1.0),
];

/// Writes the tables and figures under `analysis/`, from those of `tasks` whose front is there. Returns a summary.
pub fn analyse(folder: &Folder, tasks: &[&Task], warn: &dyn Fn(&str)) -> Result<String> {
    let out = folder.root.join("analysis");
    make_folder(&out)?;
    let mut contests = Vec::new();
    for of_instance in tasks.chunk_by(|a, b| a.problem_name() == b.problem_name()) {
        contests.extend(Contest::load(folder, of_instance)?);
    }
    let apart = contests.iter().filter(|contest| contest.is_apart).flat_map(|contest| &contest.samples);
    let apart = culprits(BTreeSet::from_iter(apart.map(|sample| format!("`{}`", sample.method))), ", ");
    if !apart.is_empty() {
        warn(&format!(
            "the fronts of {apart} are of a changed instance or other settings, so they are scored apart and not ranked; \
             to compare them, have the script return plans of the instance that it is given"
        ));
    }
    let baseline = folder.baseline.as_deref();
    let [mut indicators, relations, p_values] = tables_by_instance(&contests, baseline)?;
    let for_reading = add_deviations(&mut indicators, &contests);
    save_csv(&out.join("runs.csv"), &runs::rows(&contests))?;
    save_csv(&out.join("table1.csv"), &guarded_rows(&indicators))?;
    save_for_reading(&out, "table1", &for_reading)?;
    save_table(&out, "table2", &relations)?;
    save_table(&out, "p-values", &p_values)?;
    save_csv(&out.join("progress.csv"), &guarded_rows(&progress::table(&contests)))?;
    for contest in &contests {
        let (stem, name) = (&contest.file_stem, &contest.instance);
        save_figure(&out, &format!("{stem}-boxes"), &figures::box_plots(name, &contest.samples))?;
        save_figure(&out, &format!("{stem}-attainment"), &figures::attainment(contest))?;
        save_figure(&out, &format!("{stem}-progress"), &progress::figure(name, &[contest])?)?;
    }
    Ok(format!(
        "{}\n{}{}MW: {} against that row's method. Tables and figures are in {}\n",
        for_reading.to_text(),
        analyse_across_instances(folder, &contests, &out)?,
        criteria_notes(&contests),
        baseline.map_or("the instance's best method by H".into(), printable),
        out.display()
    ))
}

/// Table 1, Table 2, and the p-values behind the first.
fn tables_by_instance(contests: &[Contest], baseline: Option<&str>) -> Result<[Table; 3]> {
    let mut indicators = Table::new(["instance", "method", "runs", "points", "H", "R", "seconds", "MW H", "MW R"]);
    let mut relations =
        Table::new(["instance", "against", "dominate %", "dominated %", "equal %", "incomparable %", "baseline"]);
    let mut p_values = Table::new(["instance", "against", "p H", "p R", "Holm p H", "Holm p R", "baseline"]);
    let rows: Vec<(&Contest, &Sample)> =
        contests.iter().flat_map(|contest| contest.samples.iter().map(move |sample| (contest, sample))).collect();
    for &(contest, sample) in &rows {
        let labels = vec![contest.instance.clone(), sample.method.clone()];
        let (mut row, mut signs) = (labels.clone(), vec![""; 2]);
        row.push(sample.runs.len().to_string());
        row.extend(MEANS.map(|(_, figure, decimals, _)| format!("{:.decimals$}", sample.mean(figure))));
        if let Some(first) = contest.baseline(baseline).filter(|first| first.method != sample.method) {
            let tests = tests(first, sample)?;
            signs = verdicts(&tests);
            let raw: Vec<f64> = tests.iter().map(|test| test.p_value).collect();
            let cells = raw.iter().copied().chain(holm(&raw)).map(p_value_cell);
            p_values.rows.push(labels.iter().cloned().chain(cells).chain([first.method.clone()]).collect());
            relations
                .rows
                .extend(shares(first, sample).map(|shares| [labels, shares, vec![first.method.clone()]].concat()));
        }
        row.extend(signs.into_iter().map(String::from));
        indicators.rows.push(row);
    }
    add_reference_columns(&mut indicators, &rows.iter().map(|row| row.0).collect::<Vec<_>>());
    // A run that serves fewer orders costs less, so its scores must not be read without this.
    let unserved: Vec<f64> = rows.iter().map(|(_, sample)| sample.mean(|run| run.unserved_count as f64)).collect();
    if unserved.iter().any(|&mean| mean > 0.0) {
        indicators.insert_column(
            indicators.headings.len(),
            "unserved",
            unserved.iter().map(|mean| format!("{mean:.1}")),
        );
    }
    Ok([indicators, relations, p_values])
}

/// Gives Table 1 a column for each standard deviation. Returns it as a paper would print it: each mean with its deviation, and
/// each instance's best in bold.
fn add_deviations(table: &mut Table, contests: &[Contest]) -> Table {
    let mut for_reading = table.clone();
    for (heading, figure, decimals, sign) in MEANS {
        let samples = || contests.iter().flat_map(|contest| &contest.samples);
        let deviation = |sample: &Sample| match sample.runs.len() {
            1 => String::new(),
            _ => format!("{:.decimals$}", standard_deviation(&sample.values(figure))),
        };
        let column = table.headings.iter().position(|other| other == heading).expect("the table has this mean");
        for (row, sample) in for_reading.rows.iter_mut().zip(samples()).filter(|(_, sample)| sample.runs.len() > 1) {
            row[column] += &format!(" ± {}", deviation(sample));
        }
        let mut first_row = 0;
        for count in contests.iter().map(|contest| contest.samples.len()) {
            for_reading.embolden_best(heading, first_row..first_row + count, sign);
            first_row += count;
        }
        table.insert_column(table.headings.len(), &format!("{heading} sd"), samples().map(deviation));
    }
    for_reading
}

/// `contests` has that of each row. Where they are measured differently, a further column says how.
fn add_reference_columns(table: &mut Table, contests: &[&Contest]) {
    let axes = |contest: &Contest| match contest.names.objectives {
        _ if !contest.criteria.is_empty() => contest.criteria.clone(),
        ObjectivePair::FuelAndWages => vec!["fuel".into(), "driver".into()],
        ObjectivePair::Co2AndCost => vec!["CO2".into(), "cost".into()],
    };
    let mut names = contests.first().map_or(vec!["fuel".into(), "driver".into()], |first| axes(first));
    let are_alike = contests.iter().all(|contest| axes(contest) == names);
    if !are_alike {
        let most = contests.iter().map(|contest| contest.reference_point.len()).max().unwrap_or(0);
        names = ORDINALS[..most].iter().map(|&ordinal| ordinal.into()).collect();
    }
    for (axis, name) in names.iter().enumerate() {
        let cell = |contest: &&Contest| contest.reference_point.get(axis).map(|value| format!("{value:.4}"));
        let cells = contests.iter().map(|contest| cell(contest).unwrap_or_default());
        table.insert_column(table.headings.len(), &format!("reference {name}"), cells);
    }
    if !are_alike {
        let cell = |contest: &&Contest| match &contest.criteria[..] {
            [] => contest.names.objectives.name().into(),
            criteria => format!("criteria: {}", criteria.join(", ")),
        };
        table.insert_column(table.headings.len(), "objectives", contests.iter().map(cell));
    }
}

/// Ranks and progress over the instances on which every method has a run. Returns a summary, if there is one.
fn analyse_across_instances(folder: &Folder, contests: &[Contest], out: &Path) -> Result<String> {
    let methods: BTreeSet<&String> = folder.tasks.iter().map(|task| &task.method_name).collect();
    let complete: Vec<&Contest> = contests.iter().filter(|contest| contest.samples.len() == methods.len()).collect();
    if complete.is_empty() || methods.len() < 2 {
        // Those of an earlier plan would pass for this one's.
        let earlier = ["ranks", "friedman"].map(|name| ["csv", "md", "tex"].map(|kind| format!("{name}.{kind}")));
        for name in earlier.as_flattened().iter().map(String::as_str).chain(["progress.svg", "progress.png"]) {
            let _ = std::fs::remove_file(out.join(name));
        }
        return Ok(String::new());
    }
    let [ranks, friedman] = ranks::tables(&complete, folder.baseline.as_deref())?;
    save_table(out, "ranks", &ranks)?;
    save_table(out, "friedman", &friedman)?;
    let title = format!("Mean over {}", counted(complete.len(), "instance"));
    save_figure(out, "progress", &progress::figure(&title, &complete)?)?;
    Ok(format!("{}\nFriedman test of these ranks:\n{}\n", ranks.to_text(), friedman.to_text()))
}

/// Says which named criteria were used, and which were not.
fn criteria_notes(contests: &[Contest]) -> String {
    let note = |contest: &Contest| match &contest.criteria[..] {
        [] => contest.note.as_ref().map(|note| format!("Note: {note}")),
        criteria => Some(format!("Measured in the named criteria: {}", criteria.join(", "))),
    };
    let notes: BTreeSet<String> = contests.iter().filter_map(note).collect();
    notes.iter().map(|note| printable(note) + ".\n").collect()
}

/// How the baseline stands against another in H and in R. The two tests are one family, as in the paper.
fn tests(first: &Sample, other: &Sample) -> Result<Vec<MannWhitney>> {
    INDICATORS.into_iter().map(|(_, value)| mann_whitney(&first.values(value), &other.values(value))).collect()
}

/// The outperformance shares of the baseline's points, averaged over the seeds that both have.
fn shares(first: &Sample, other: &Sample) -> Option<Vec<String>> {
    let against_twin = |run: &Run| {
        Some(outperformance(&run.points, &other.runs.iter().find(|twin| twin.task.seed == run.task.seed)?.points))
    };
    let each: Vec<[f64; 4]> = first
        .runs
        .iter()
        .filter_map(against_twin)
        .map(|one| [one.dominate, one.dominated, one.equal, one.incomparable])
        .collect();
    let mean = |relation: usize| {
        format!("{:.2}", 100.0 * each.iter().map(|shares| shares[relation]).sum::<f64>() / each.len() as f64)
    };
    (!each.is_empty()).then(|| (0..4).map(mean).collect())
}

fn save_figure(folder: &Path, name: &str, figure: &Canvas) -> Result<()> {
    ["svg", "png"].iter().try_for_each(|extension| figure.save(&folder.join(format!("{name}.{extension}"))))
}

/// The first two columns and the baseline's hold the user's names.
fn guarded_rows(table: &Table) -> Vec<Vec<String>> {
    let has_names = |column: usize| column < 2 || table.headings[column] == "baseline";
    let guarded = |row: &Vec<String>| {
        row.iter()
            .enumerate()
            .map(|(column, cell)| if has_names(column) { text_cell(cell) } else { cell.clone() })
            .collect()
    };
    std::iter::once(&table.headings).chain(&table.rows).map(guarded).collect()
}

fn save_table(folder: &Path, name: &str, table: &Table) -> Result<()> {
    save_csv(&folder.join(format!("{name}.csv")), &guarded_rows(table))?;
    save_for_reading(folder, name, table)
}

fn save_for_reading(folder: &Path, name: &str, table: &Table) -> Result<()> {
    write_atomically(&folder.join(format!("{name}.md")), |out| out.write_all(table.to_markdown().as_bytes()))?;
    write_atomically(&folder.join(format!("{name}.tex")), |out| out.write_all(table.to_latex().as_bytes()))
}
