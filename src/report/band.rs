//! The band between a bound and the best plans shown. Any better plan lies in it.

use serde::Serialize;

use crate::bound::Bound;
use crate::pareto::Point;
use crate::pareto::indicators::{ideal_and_nadir, non_dominated};

#[derive(Serialize)]
pub struct Band {
    pub name: &'static str,
    /// The bound's side, from the greenest end to the other.
    pub fence: Vec<Point>,
    /// That, and back along the steps that the plans dominate.
    pub outline: Vec<Point>,
    /// Below and left of the fence, where the name goes.
    pub corner: Point,
}

impl Band {
    pub fn new(bound: &Bound, points: &[Point]) -> Option<Self> {
        let (front, corners) = (non_dominated(points), bound.corners());
        let (&[left, _], &[_, bottom]) = (corners.first()?, corners.last()?);
        let (_, [right, top]) = ideal_and_nadir(&[&front[..], &corners].concat());
        let fence = [&[[left, top]], &corners[..], &[[right, bottom]]].concat();
        let mut outline = fence.clone();
        let mut step_end = right;
        for &[first, second] in front.iter().rev() {
            outline.extend([[step_end, second], [first, second]]);
            step_end = first;
        }
        outline.push([step_end, top]);
        let name = if bound.weak { "weak bound: no plan here" } else { "proven bound: no plan here" };
        Some(Self { name, fence, outline, corner: [left, bottom] })
    }
}
