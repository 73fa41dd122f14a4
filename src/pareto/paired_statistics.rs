//! Whether methods differ over the same instances: Wilcoxon's signed-rank test for two, and Friedman's for more.

use crate::error::{Error, Result};

/// Up to this many pairs, Wilcoxon's p-value is exact.
const MAX_EXACT_PAIRS: usize = 50;
/// The same, where differences tie or are zero.
const MAX_EXACT_TIED_PAIRS: usize = 13;

pub struct Wilcoxon {
    /// The smaller of the rank sums of the positive and of the negative differences.
    pub statistic: f64,
    pub p_value: f64,
}

pub struct Friedman {
    /// Chi-squared, corrected for ties.
    pub statistic: f64,
    pub p_value: f64,
    /// For each column. The least value of a row has rank 1.
    pub mean_ranks: Vec<f64>,
}

/// Each value's rank from 1, where ties share the mean; and the sum of t³ − t over the groups of t tied values.
fn ranks(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut ranks, mut below, mut tie_term) = (vec![0.0; values.len()], 0.0, 0.0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let count = tied.len() as f64;
        tied.iter().for_each(|&at| ranks[at] = below + (count + 1.0) / 2.0);
        below += count;
        tie_term += count.powi(3) - count;
    }
    (ranks, tie_term)
}

/// The two-sided test, by SciPy's default method: equal pairs are dropped, and large samples get the normal
/// approximation, corrected for ties but not for continuity. If all pairs are equal, the p-value is 1.
pub fn wilcoxon(first: &[f64], second: &[f64]) -> Result<Wilcoxon> {
    if first.is_empty() || first.len() != second.len() {
        let (own, other) = (first.len(), second.len());
        return Err(Error::input(format!(
            "the Wilcoxon test takes pairs, but the samples have {own} and {other} values"
        ))
        .remedy("give two samples of one length, neither of them empty"));
    }
    let differences: Vec<f64> = first.iter().zip(second).map(|(a, b)| a - b).filter(|&gap| gap != 0.0).collect();
    let (ranks, tie_term) = ranks(&differences.iter().map(|gap| gap.abs()).collect::<Vec<_>>());
    let count = differences.len() as f64;
    let mean = count * (count + 1.0) / 4.0;
    let positive = ranks.iter().zip(&differences).filter(|(_, gap)| **gap > 0.0).fold(0.0, |sum, (rank, _)| sum + rank);
    let statistic = f64::min(positive, 2.0 * mean - positive);
    let has_ties = tie_term > 0.0 || differences.len() < first.len();
    let max_exact = if has_ties { MAX_EXACT_TIED_PAIRS } else { MAX_EXACT_PAIRS };
    let p_value = if first.len() <= max_exact || differences.is_empty() {
        2.0 * signed_rank_tail(&ranks, statistic)
    } else {
        let variance = (count * (count + 1.0) * (2.0 * count + 1.0) - tie_term / 2.0) / 24.0;
        libm::erfc((mean - statistic) / (2.0 * variance).sqrt())
    };
    Ok(Wilcoxon { statistic, p_value: p_value.min(1.0) })
}

/// The chance that the ranks, each taken with probability one half, sum to at most `statistic`.
fn signed_rank_tail(ranks: &[f64], statistic: f64) -> f64 {
    // A shared rank may end in a half, so sums are counted in halves.
    let halves = |value: f64| (2.0 * value) as usize;
    let mut chances = vec![0.0; halves(statistic) + 1];
    chances[0] = 1.0;
    for &rank in ranks {
        for sum in (0..chances.len()).rev() {
            let if_taken = sum.checked_sub(halves(rank)).map_or(0.0, |rest| chances[rest]);
            chances[sum] = (chances[sum] + if_taken) / 2.0;
        }
    }
    chances.iter().sum()
}

/// A row is an instance, and a column a method. If every row is one tie, the p-value is 1.
pub fn friedman(rows: &[Vec<f64>]) -> Result<Friedman> {
    let width = rows.first().map_or(0, Vec::len);
    if width < 2 || rows.iter().any(|row| row.len() != width) {
        return Err(Error::input("the Friedman test needs rows of one length, with two values or more")
            .remedy("give a row for each instance, with a value for each method"));
    }
    let (instances, methods) = (rows.len() as f64, width as f64);
    let (mut rank_sums, mut tie_term) = (vec![0.0; width], 0.0);
    for (ranks, ties) in rows.iter().map(|row| ranks(row)) {
        rank_sums.iter_mut().zip(ranks).for_each(|(sum, rank)| *sum += rank);
        tie_term += ties;
    }
    let spread: f64 = rank_sums.iter().map(|sum| (sum - instances * (methods + 1.0) / 2.0).powi(2)).sum();
    let untied = instances * (methods.powi(3) - methods) - tie_term;
    let statistic = if untied > 0.0 { 12.0 * (methods - 1.0) * spread / untied } else { 0.0 };
    let mean_ranks = rank_sums.iter().map(|sum| sum / instances).collect();
    Ok(Friedman { statistic, p_value: chi_squared_tail(statistic, width - 1), mean_ranks })
}

/// The chance of `value` or more. Each two degrees of freedom add one term to the tail of zero or one.
fn chi_squared_tail(value: f64, freedom: usize) -> f64 {
    if value <= 0.0 {
        return 1.0;
    }
    let half = value / 2.0;
    let start = if freedom % 2 == 1 { libm::erfc(half.sqrt()) } else { 0.0 };
    let term = |degrees: usize| {
        let power = degrees as f64 / 2.0;
        (power * half.ln() - half - libm::lgamma(power + 1.0)).exp()
    };
    (start + (freedom % 2..freedom).step_by(2).map(term).sum::<f64>()).min(1.0)
}
