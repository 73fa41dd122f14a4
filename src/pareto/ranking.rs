//! Ranking a population, as NSGA-II does (Deb, Pratap, Agarwal and Meyarivan 2002).

use super::any_dimension::Vector;
use super::{Dominance, Objectives};
use crate::error::{Error, Result};

/// Sorting compares every pair.
const MAX_POPULATION: usize = 20_000;

/// The indices of the items, level by level: those that nothing beats, those that only the first level beats, and so on.
pub fn non_dominated_sort<T: Objectives>(items: &[T], rule: &Dominance<T>) -> Result<Vec<Vec<usize>>> {
    if items.len() > MAX_POPULATION {
        return Err(Error::input(format!("{} plans are too many to sort into levels", items.len()))
            .remedy(format!("give at most {MAX_POPULATION}")));
    }
    let beats = rule.among(items)?;
    let beaters = |item: usize, rivals: &[usize]| {
        rivals.iter().try_fold(0, |count, &rival| beats(rival, item).map(|wins| count + usize::from(wins)))
    };
    let mut unsorted: Vec<usize> = (0..items.len()).collect();
    let mut beaten_by = unsorted.iter().map(|&item| beaters(item, &unsorted)).collect::<Result<Vec<usize>>>()?;
    let mut levels = Vec::new();
    while !unsorted.is_empty() {
        let level: Vec<usize> = unsorted.extract_if(.., |item| beaten_by[*item] == 0).collect();
        if level.is_empty() {
            return Err(Error::input("the rule goes in a circle: each plan that is left is beaten by another")
                .remedy("use a transitive rule, as any made by `dominance_by` is"));
        }
        for &item in &unsorted {
            beaten_by[item] = beaten_by[item].saturating_sub(beaters(item, &level)?);
        }
        levels.push(level);
    }
    Ok(levels)
}

/// The crowding distance: for each point, the gap between its two neighbours as a share of the range, summed over
/// the criteria. In place of infinity, a point at an end gets one more than the number of criteria, which no other
/// reaches.
pub fn crowding(points: &[Vector]) -> Vec<f64> {
    let criteria = points.first().map_or(0, Vec::len);
    let (mut distances, at_an_end) = (vec![0.0; points.len()], criteria as f64 + 1.0);
    for axis in 0..criteria {
        let mut order: Vec<(f64, usize)> = points.iter().map(|point| point[axis]).zip(0..).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ((least, first), (greatest, last)) = (order[0], order[order.len() - 1]);
        if least == greatest {
            continue;
        }
        for [(below, _), (_, at), (above, _)] in order.array_windows() {
            distances[*at] += (above - below) / (greatest - least);
        }
        (distances[first], distances[last]) = (at_an_end, at_an_end);
    }
    distances.into_iter().map(|distance| distance.min(at_an_end)).collect()
}
