//! The methods over all instances. Each contest here has the same methods, in the same order.

use super::samples::{Contest, INDICATORS, Measure, mean};
use crate::error::Result;
use crate::pareto::paired_statistics::{friedman, wilcoxon};
use crate::pareto::statistics::holm;
use crate::report::table::Table;

/// Three significant digits.
pub fn p_value_cell(p_value: f64) -> String {
    if p_value < 1e-3 {
        format!("{p_value:.2e}")
    } else {
        format!("{p_value:.0$}", (2.0 - p_value.log10().floor()) as usize)
    }
}

/// A row for each method, and a row for each indicator's Friedman test. There are two methods or more.
/// Each is tested against the `baseline`, or else against the one with the greatest share of the best hypervolume.
pub fn tables(contests: &[&Contest], baseline: Option<&str>) -> Result<[Table; 2]> {
    let (methods, instances) = (&contests[0].samples, contests.len().to_string());
    let mut ranks = Table::new(["method", "instances"]);
    ranks.rows = methods.iter().map(|sample| vec![sample.method.clone(), instances.clone()]).collect();
    let mut add_column = |heading: &str, cells: Vec<String>| ranks.insert_column(ranks.headings.len(), heading, cells);
    let mut tests = Table::new(["indicator", "instances", "methods", "chi-squared", "p"]);
    for (name, indicator) in INDICATORS {
        // Negated, so that the best has rank 1.
        let row = |contest: &&Contest| contest.samples.iter().map(|sample| -sample.mean(indicator)).collect();
        let test = friedman(&contests.iter().map(row).collect::<Vec<_>>())?;
        add_column(&format!("mean rank {name}"), test.mean_ranks.iter().map(|rank| format!("{rank:.2}")).collect());
        let (statistic, p_value) = (format!("{:.3}", test.statistic), p_value_cell(test.p_value));
        tests.rows.push(vec![name.into(), instances.clone(), methods.len().to_string(), statistic, p_value]);
    }
    let pct_of_best = |method: usize| {
        let pct = |contest: &&Contest| contest.pct_of_best(contest.samples[method].mean(|run| run.scores.hypervolume));
        contests.iter().map(pct).collect::<Vec<f64>>()
    };
    let shares: Vec<Vec<f64>> = (0..methods.len()).map(pct_of_best).collect();
    add_column("H % of best", shares.iter().map(|own| format!("{:.2}", mean(own.iter().copied()))).collect());
    let total = |method: &usize| shares[*method].iter().sum::<f64>();
    let best = (0..methods.len()).min_by(|a, b| total(b).total_cmp(&total(a))).unwrap_or(0);
    let baseline = methods.iter().position(|sample| Some(sample.method.as_str()) == baseline).unwrap_or(best);
    let others = (0..methods.len()).filter(|&method| method != baseline);
    let p_values =
        others.map(|other| Ok(wilcoxon(&shares[baseline], &shares[other])?.p_value)).collect::<Result<Vec<_>>>()?;
    let mut cells: Vec<String> = holm(&p_values).into_iter().map(p_value_cell).collect();
    cells.insert(baseline, String::new());
    add_column("Wilcoxon p", cells);
    let means = |value: Measure, decimals: usize| {
        let overall = |method: usize| mean(contests.iter().map(|contest| contest.samples[method].mean(value)));
        (0..methods.len()).map(|method| format!("{:.decimals$}", overall(method))).collect()
    };
    add_column("points", means(|run| run.points.len() as f64, 0));
    add_column("seconds", means(|run| run.elapsed_s, 2));
    for (heading, sign) in [("mean rank H", -1.0), ("mean rank R", -1.0), ("H % of best", 1.0)] {
        ranks.embolden_best(heading, 0..methods.len(), sign);
    }
    Ok([ranks, tests])
}
