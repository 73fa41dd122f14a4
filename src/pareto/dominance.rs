//! The relations under which an archive keeps or drops its members.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::key::Key;
use super::{Objectives, Point, weakly_dominates};
use crate::error::{Error, Result};

type KeyFunction<T> = Rc<dyn Fn(&T) -> Result<Vec<f64>>>;
type PairwiseRule<T> = Rc<dyn Fn(&T, &T) -> Result<bool>>;

/// A rule that says when one item makes another not worth keeping.
pub struct Dominance<T> {
    name: String,
    /// What the entries of its keys are called, if they are.
    criteria: Vec<String>,
    pub(super) relation: Relation<T>,
}

pub(super) enum Relation<T> {
    Pareto,
    /// Pareto dominance between the cells of a grid whose lines are this far apart in the logarithm.
    Grid(f64),
    /// Pareto dominance between keys. Unless they are `ragged`, all keys must have one length.
    Keys {
        key: KeyFunction<T>,
        ragged: bool,
    },
    Pairwise(PairwiseRule<T>),
}

impl<T> Clone for Dominance<T> {
    fn clone(&self) -> Self {
        let relation = match &self.relation {
            Relation::Pareto => Relation::Pareto,
            Relation::Grid(step) => Relation::Grid(*step),
            Relation::Keys { key, ragged } => Relation::Keys { key: key.clone(), ragged: *ragged },
            Relation::Pairwise(rule) => Relation::Pairwise(rule.clone()),
        };
        Self { name: self.name.clone(), criteria: self.criteria.clone(), relation }
    }
}

impl<T: Objectives> Dominance<T> {
    fn new(name: &str, relation: Relation<T>) -> Self {
        Self { name: name.into(), criteria: Vec::new(), relation }
    }

    /// No worse in both objectives.
    pub fn pareto() -> Self {
        Self::new("pareto", Relation::Pareto)
    }

    /// Lorenz dominance over the two objectives: no worse in the larger one, nor in their sum.
    pub fn lorenz() -> Self {
        Self::by_key("lorenz", |item: &T| Ok(lorenz_vector(&item.point())))
    }

    /// One item a cell, in a grid whose cells are a factor `1 + epsilon` wide (Laumanns et al. 2002).
    /// Whatever is refused is within that factor of something kept.
    pub fn epsilon(epsilon: f64) -> Result<Self> {
        if !(1e-12..=1e6).contains(&epsilon) {
            return Err(
                Error::input(format!("epsilon cannot be {epsilon}")).remedy("give a share above 0, such as 0.001")
            );
        }
        Ok(Self::new("epsilon", Relation::Grid(epsilon.ln_1p())))
    }

    /// Pareto dominance between the numbers that `key` gives, all to be minimised.
    pub fn by_key(name: &str, key: impl Fn(&T) -> Result<Vec<f64>> + 'static) -> Self {
        Self::new(name, Relation::Keys { key: Rc::new(key), ragged: false })
    }

    /// Like [`Self::by_key`], with a name for each entry of the key.
    pub fn by_criteria(
        name: &str,
        criteria: Vec<String>,
        key: impl Fn(&T) -> Result<Vec<f64>> + 'static,
    ) -> Result<Self> {
        let distinct: BTreeSet<&str> = criteria.iter().map(|name| name.trim()).collect();
        if criteria.is_empty() || distinct.len() < criteria.len() || distinct.contains("") {
            return Err(Error::input("each criterion needs a name of its own")
                .remedy("give names such as [\"total cost\", \"trucks\"]"));
        }
        let count = criteria.len();
        let checked = move |item: &T| match key(item)? {
            values if values.len() == count => Ok(values),
            values => {
                Err(Error::input(format!("the key has {} numbers, but {count} criteria are named", values.len()))
                    .remedy("return one number for each name"))
            }
        };
        Ok(Self { criteria, ..Self::by_key(name, checked) })
    }

    /// Like [`Self::by_key`], but a shorter key is extended by repeating its last entry.
    pub(crate) fn by_ragged_key(name: &str, key: impl Fn(&T) -> Vec<f64> + 'static) -> Self {
        Self::new(name, Relation::Keys { key: Rc::new(move |item| Ok(key(item))), ragged: true })
    }

    /// `beats(a, b)` says whether `a` makes `b` unnecessary. It may be weak or strict.
    pub fn pairwise(name: &str, beats: impl Fn(&T, &T) -> Result<bool> + 'static) -> Self {
        Self::new(name, Relation::Pairwise(Rc::new(beats)))
    }

    pub(crate) fn is_pareto(&self) -> bool {
        matches!(self.relation, Relation::Pareto)
    }

    /// The name that front files record.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of its criteria; none if it was given none.
    pub fn criteria(&self) -> &[String] {
        &self.criteria
    }

    /// Says, of two of the items by index, whether the first beats the second: it makes the second unnecessary, and
    /// the second does not do the same to it. Each key is worked out once.
    pub fn among<'a>(&'a self, items: &'a [T]) -> Result<impl Fn(usize, usize) -> Result<bool> + 'a> {
        let points: Vec<Point> = items.iter().map(T::point).collect();
        let mut keys = Vec::new();
        if let Relation::Keys { key, ragged } = &self.relation {
            let mut length = None;
            for item in items {
                keys.push(checked_key(key(item)?, *ragged, &mut length)?);
            }
        }
        let covers = move |a: usize, b: usize| match &self.relation {
            Relation::Pareto => Ok(weakly_dominates(points[a], points[b])),
            Relation::Grid(step) => Ok(match [a, b].map(|at| grid_cell(points[at], *step)) {
                [own, rival] if own == rival => wins_its_cell(points[a], points[b]),
                [own, rival] => weakly_dominates(own, rival),
            }),
            Relation::Keys { .. } => Ok(keys[a].covers(&keys[b])),
            Relation::Pairwise(rule) => rule(&items[a], &items[b]),
        };
        Ok(move |a, b| Ok(a != b && covers(a, b)? && !covers(b, a)?))
    }
}

/// The cell of the logarithmic grid that holds `point`.
pub(super) fn grid_cell(point: Point, step: f64) -> Point {
    point.map(|value| (libm::log(value.max(f64::MIN_POSITIVE)) / step).floor())
}

/// Within a cell the smaller product wins. This agrees with Pareto dominance, since a dominating point has it.
pub(super) fn wins_its_cell(own: Point, rival: Point) -> bool {
    own[0] * own[1] <= rival[0] * rival[1]
}

/// Unless keys are `ragged`, the first sets the `length` that the others must have.
pub(super) fn checked_key(values: Vec<f64>, ragged: bool, length: &mut Option<usize>) -> Result<Key> {
    require_numbers("key", &values)?;
    if !ragged {
        require_length(*length.get_or_insert(values.len()), values.len())?;
    }
    Ok(Key::new(values))
}

pub(super) fn require_numbers(what: &str, values: &[f64]) -> Result<()> {
    if values.is_empty() {
        return Err(Error::input(format!("the {what} is empty")).remedy("return at least one number to minimise"));
    }
    match values.iter().position(|value| !value.is_finite()) {
        Some(at) => Err(Error::input(format!("{what} entry {at} is {}, which cannot be compared", values[at]))
            .remedy("give finite numbers; look for a division by zero")),
        None => Ok(()),
    }
}

fn require_length(expected: usize, found: usize) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    Err(Error::input(format!("this key has {found} numbers, but earlier keys had {expected}"))
        .remedy("pad every key to one length, as `lorenz_vector(numbers, length)` does"))
}

/// The running sums of `values`, largest first.
pub fn lorenz_vector(values: &[f64]) -> Vec<f64> {
    let mut sums = values.to_vec();
    sums.sort_unstable_by(|a, b| b.total_cmp(a));
    for index in 1..sums.len() {
        sums[index] += sums[index - 1];
    }
    sums
}
