//! Which two plans to ask about.

use super::measure::are_worth_a_question;
use super::view::View;
use crate::methods::dichotomic::normal_weight;
use crate::methods::envelope::Spot;
use crate::model::Solution;
use crate::pareto::Point;
use crate::speed::weighted;

/// How far apart a question's plans lie, as a share of what is left, unless that is too little to care about.
const PAIR_WIDTH: f64 = 0.03;
/// It then grows by this factor at a time.
const WIDENING: f64 = 1.1;
/// Plans whose objectives differ by a smaller share than this are in one place.
pub const ONE_PLACE: f64 = 1e-3;

/// The larger relative difference of the two objectives.
pub fn apart(a: Point, b: Point) -> f64 {
    libm::log(a[0] / b[0]).abs().max(libm::log(a[1] / b[1]).abs())
}

/// The closest two plans around the middle of `left` that are worth a question, the greener first.
pub fn halving(view: &View, left: &[Spot]) -> Option<[Solution; 2]> {
    let last = left.len().checked_sub(1).filter(|&last| last > 0)?;
    let widths = std::iter::successors(Some(PAIR_WIDTH), |width| Some(width * WIDENING).filter(|&wider| wider < 1.0));
    let around_middle = |width: f64| {
        let greener = along(left, 0.5 - width / 2.0).min(last - 1);
        [greener, along(left, 0.5 + width / 2.0).max(greener + 1)]
    };
    let pairs = widths.map(around_middle).chain([[0, last]]);
    pairs.map(|pair| pair.map(|at| view.solution_at(&left[at]))).find(are_worth_a_question)
}

/// The weight on the first objective in the middle of those that fit all `answers`, if any does.
pub fn fitted_weight<'a>(answers: impl Iterator<Item = (&'a [Solution; 2], Option<usize>)>) -> Option<f64> {
    let (mut low, mut high) = (0.0f64, 1.0f64);
    for (pair, better) in answers {
        let weight = normal_weight(pair[0].objectives(), pair[1].objectives())?;
        (low, high) = (
            if better == Some(1) { low } else { low.max(weight) },
            if better == Some(0) { high } else { high.min(weight) },
        );
    }
    (low <= high).then(|| f64::midpoint(low, high))
}

pub fn best_at(weight: f64, spots: &[Spot]) -> Option<&Spot> {
    spots.iter().min_by(|a, b| weighted(weight, a.offer.point).total_cmp(&weighted(weight, b.offer.point)))
}

/// Where the front has dents, someone who gives the costs a fixed `weight` can be led to a local best. If a distant
/// plan of `allowed` is better at it, this pairs that plan with the favourite.
pub fn closing(view: &View, allowed: &[Spot], weight: f64, favourite: Solution) -> Option<[Solution; 2]> {
    let best = best_at(weight, allowed)?;
    let is_better =
        weighted(weight, best.offer.point) < weighted(weight, favourite.objectives()) * (1.0 - ONE_PLACE / 2.0);
    let mut pair = [view.solution_at(best), favourite];
    pair.sort_by(|a, b| a.objectives()[0].total_cmp(&b.objectives()[0]));
    Some(pair).filter(|pair| is_better && are_worth_a_question(pair))
}

/// The index of the spot that lies `share` of the way along. A jump in the front counts for no more than a step.
pub fn along(spots: &[Spot], share: f64) -> usize {
    let steps = || spots.array_windows().map(|[a, b]| apart(a.offer.point, b.offer.point).min(ONE_PLACE));
    let mut to_go = share * steps().sum::<f64>();
    let is_short = |step: &f64| {
        to_go -= step;
        to_go > -step / 2.0
    };
    steps().take_while(is_short).count()
}
