//! Whether two methods really differ: the Mann-Whitney test, and Holm's correction for making several.

use std::cmp::Ordering;

use crate::error::{Error, Result};

/// Up to this many values in the smaller sample, and with no ties, the p-value is exact.
const MAX_EXACT_SAMPLE: usize = 8;
/// The level of a family of tests, as in the paper.
const SIGNIFICANCE_LEVEL: f64 = 0.05;

/// The result of a two-sided Mann-Whitney test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MannWhitney {
    /// The pairs in which the first sample's value is the larger; a tie counts half.
    pub u: f64,
    /// The chance of a difference this large, if both samples came from one distribution.
    pub p_value: f64,
    /// Whether the first sample tends to be the larger or the smaller.
    pub direction: Ordering,
}

/// Tests whether one sample tends to be larger than the other. The method is SciPy's default: exact when a sample
/// has at most 8 values and there are no ties, else the normal approximation corrected for ties and continuity.
pub fn mann_whitney(first: &[f64], second: &[f64]) -> Result<MannWhitney> {
    if first.is_empty() || second.is_empty() || first.iter().chain(second).any(|value| value.is_nan()) {
        return Err(Error::input("the Mann-Whitney test needs two samples of numbers, neither of them empty"));
    }
    let mut pooled: Vec<(f64, bool)> =
        first.iter().map(|&value| (value, true)).chain(second.iter().map(|&value| (value, false))).collect();
    pooled.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut u, mut tie_term, mut seconds_below) = (0.0, 0.0, 0.0);
    for tied in pooled.chunk_by(|a, b| a.0 == b.0) {
        let (count, firsts) = (tied.len() as f64, tied.iter().filter(|entry| entry.1).count() as f64);
        u += firsts * (seconds_below + (count - firsts) / 2.0);
        seconds_below += count - firsts;
        tie_term += count.powi(3) - count;
    }
    let (pairs, total) = (first.len() as f64 * second.len() as f64, pooled.len() as f64);
    let (smaller, larger) = (first.len().min(second.len()), first.len().max(second.len()));
    let p_value = if smaller <= MAX_EXACT_SAMPLE && tie_term == 0.0 {
        2.0 * exact_tail(smaller, larger, u.min(pairs - u) as usize)
    } else {
        let variance = pairs / 12.0 * (total + 1.0 - tie_term / (total * (total - 1.0)));
        let continuity_corrected = (u - pairs / 2.0).abs() - 0.5;
        libm::erfc(continuity_corrected / (2.0 * variance.max(0.0)).sqrt())
    };
    Ok(MannWhitney { u, p_value: p_value.min(1.0), direction: u.total_cmp(&(pairs / 2.0)) })
}

/// The chance that U is at most `u`. The counts of orderings are the coefficients of a Gaussian binomial.
fn exact_tail(smaller: usize, larger: usize, u: usize) -> f64 {
    let mut chances = vec![0.0; u + 1];
    chances[0] = 1.0;
    for part in 1..=smaller {
        (larger + part..=u).rev().for_each(|at| chances[at] -= chances[at - larger - part]);
        (part..=u).for_each(|at| chances[at] += chances[at - part]);
        chances.iter_mut().for_each(|chance| *chance *= part as f64 / (larger + part) as f64);
    }
    chances.iter().sum()
}

/// The standard deviation of a sample. It is 0 for one value, and no number for none.
pub(crate) fn standard_deviation(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    if values.len() == 1 {
        0.0
    } else if values.is_empty() {
        f64::NAN
    } else {
        (squares / (count - 1.0)).sqrt()
    }
}

/// Holm's adjusted p-values, in the order given. Reject where one is at most the family's level.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut highest) = (p_values.to_vec(), 0.0f64);
    for (rank, index) in order.into_iter().enumerate() {
        highest = highest.max(p_values[index] * (p_values.len() - rank) as f64);
        adjusted[index] = highest.min(1.0);
    }
    adjusted
}

/// `>`, `=` or `<` for each of a family of tests, after Holm's correction.
pub(crate) fn verdicts(tests: &[MannWhitney]) -> Vec<&'static str> {
    let adjusted = holm(&tests.iter().map(|test| test.p_value).collect::<Vec<_>>());
    let verdict = |(test, p_value): (&MannWhitney, f64)| match test.direction {
        Ordering::Greater if p_value <= SIGNIFICANCE_LEVEL => ">",
        Ordering::Less if p_value <= SIGNIFICANCE_LEVEL => "<",
        _ => "=",
    };
    tests.iter().zip(adjusted).map(verdict).collect()
}
