//! Non-dominated points in two dimensions: sorted by the first, they descend in the second.

use super::Point;

#[derive(Clone, Debug, Default)]
pub struct Staircase(Vec<(Point, u64)>);

impl Staircase {
    /// A step that is no worse than `point` in both coordinates.
    pub fn covering(&self, point: Point) -> Option<(Point, u64)> {
        let after = self.0.partition_point(|(step, _)| step[0] <= point[0]);
        self.0[..after].last().copied().filter(|(step, _)| step[1] <= point[1])
    }

    pub fn retain(&mut self, stays: impl Fn(u64) -> bool) {
        self.0.retain(|(_, id)| stays(*id));
    }

    /// Adds a point, and reports the ids of the steps that it weakly dominates, which are removed.
    pub fn insert(&mut self, point: Point, id: u64, evicted: &mut Vec<u64>) {
        let start = self.0.partition_point(|(step, _)| step[0] < point[0]);
        let end = start + self.0[start..].partition_point(|(step, _)| step[1] >= point[1]);
        evicted.extend(self.0.splice(start..end, [(point, id)]).map(|(_, id)| id));
    }
}
