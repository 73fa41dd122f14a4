//! A script's fronts, as the points that indicators measure.

use rhai::Dynamic;

use crate::formats::Criteria;
use crate::model::Solution;
use crate::pareto::any_dimension::{MAX_CRITERIA, Vector};
use crate::script::archive_handle::ArchiveHandle;
use crate::script::{Fallible, convert};

/// Marks a pair of numbers as a plan's objectives, so that it is never compared with named criteria.
pub const OBJECTIVES_TAG: i32 = 1;

pub struct Measured {
    /// The objectives of plans, or bare numbers.
    points: Vec<Vector>,
    /// None for bare numbers, which are taken to be whatever the other fronts hold.
    criteria: Option<Criteria>,
}

/// A plan's objectives, or as many numbers as indicators take.
pub fn vector(value: &Dynamic, what: &str) -> Fallible<Vector> {
    let numbers = match value.read_lock::<Solution>() {
        Some(plan) => plan.objectives().into(),
        None => convert::numbers(value, what)?,
    };
    match numbers.len() {
        1..=MAX_CRITERIA => Ok(numbers),
        count => Err(format!("{what} must have 1 to {MAX_CRITERIA} numbers, not {count}").into()),
    }
}

/// `what` has `length` numbers, and so must each point.
pub fn require_length(points: &[Vector], length: usize, what: &str) -> Fallible<()> {
    match points.iter().find(|point| point.len() != length) {
        Some(point) => Err(format!("{what} has {length} numbers, but another point has {}", point.len()).into()),
        None => Ok(()),
    }
}

impl Measured {
    /// An archive, or an array of plans or of points. It may be empty.
    pub fn read(front: &Dynamic, what: &str) -> Fallible<Self> {
        if let Some(archive) = front.flatten_clone().try_cast::<ArchiveHandle>() {
            let archive = archive.read()?;
            let names = archive.dominance().criteria().to_vec();
            let points = archive.sorted().iter().map(|plan| plan.objectives().into()).collect();
            return Ok(Self { points, criteria: Some(Criteria { names, values: archive.sorted_criteria() }) });
        }
        let each = format!("each point of {what}");
        let points = convert::list(front, what, |item| vector(item, &each))?;
        require_length(&points, points.first().map_or(0, Vec::len), &format!("the first point of {what}"))?;
        let are_loaded_objectives =
            front.as_array_ref().is_ok_and(|items| items.iter().any(|item| item.tag() == OBJECTIVES_TAG));
        let are_objectives = are_loaded_objectives || convert::objectives(front).is_some();
        Ok(Self { points, criteria: are_objectives.then(Criteria::default) })
    }

    /// Its named criteria, if it has them.
    pub fn own_points(&self) -> &[Vector] {
        match &self.criteria {
            Some(criteria) if Criteria::shared([criteria].into_iter()).is_some() => &criteria.values,
            _ => &self.points,
        }
    }

    /// The named criteria that the fronts share, if any, and each front's points on that one scale.
    pub fn together(fronts: &[Self]) -> Fallible<(Vec<String>, Vec<Vec<Vector>>)> {
        let shared = Criteria::shared(fronts.iter().filter_map(|front| front.criteria.as_ref()));
        let points = |front: &Self| if shared.is_some() { front.own_points().to_vec() } else { front.points.clone() };
        let all: Vec<Vec<Vector>> = fronts.iter().map(points).collect();
        for points in &all {
            if points.is_empty() {
                return Err("a front has no points".into());
            }
            require_length(points, all[0][0].len(), "each point of the first front")?;
        }
        Ok((shared.unwrap_or_default().to_vec(), all))
    }
}
