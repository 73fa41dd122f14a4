//! An archive of curves. Each set of routes has a curve of costs over its speeds, and the front is the lower envelope
//! of those that are not dominated everywhere.

use crate::model::{Instance, Plan, Solution};
use crate::pareto::Point;
use crate::speed::{Curve, PaceGrid, time_plan, weighted};

/// A gain smaller than this share of the cost is rounding.
const LEAST_GAIN: f64 = 1e-10;

pub struct Member {
    pub curve: Curve,
    /// Whether Pareto local search has tried its neighbours.
    pub explored: bool,
}

pub struct Envelope {
    pub instance: Instance,
    pub grid: PaceGrid,
    pub members: Vec<Member>,
}

impl Envelope {
    pub fn new(instance: &Instance) -> Self {
        Self { instance: instance.clone(), grid: PaceGrid::new(instance), members: Vec::new() }
    }

    /// Keeps a feasible plan if its curve has a non-dominated point, and drops the curves that then have none.
    pub fn offer(&mut self, plan: Plan) -> bool {
        let curves = Curve::all_of(&self.instance, plan, &self.grid, self.non_dominated_test(None));
        let mut is_kept = false;
        for curve in curves {
            is_kept |= self.offer_curve(curve);
        }
        is_kept
    }

    fn offer_curve(&mut self, curve: Curve) -> bool {
        // Local search ends only if no curve is ever kept twice.
        if self.members.iter().any(|member| member.curve.points == curve.points) {
            return false;
        }
        // A plan that breaks a rule must not displace those that keep them all.
        if !self.has_non_dominated_point(&curve, None) || !time_plan(&self.instance, &curve.plan, 0.5).passes_guard() {
            return false;
        }
        self.members.push(Member { curve, explored: false });
        let mut index = 0;
        while index + 1 < self.members.len() {
            if self.has_non_dominated_point(&self.members[index].curve, Some(index)) {
                index += 1;
            } else {
                self.members.remove(index);
            }
        }
        true
    }

    /// Whether `point` lies below every curve but that of the member `own`.
    pub fn is_non_dominated(&self, point: Point, own: Option<usize>) -> bool {
        self.non_dominated_test(own)(point)
    }

    /// [`Self::is_non_dominated`] for the points of a curve in turn. The member that beat one often beats the next,
    /// so it is asked first.
    fn non_dominated_test(&self, own: Option<usize>) -> impl FnMut(Point) -> bool {
        let mut last_winner = None;
        move |[first, second]| {
            let is_below =
                |member: &Member| second < member.curve.second_at(first * (1.0 + LEAST_GAIN)) * (1.0 - LEAST_GAIN);
            let beats = |&index: &usize| Some(index) != own && !is_below(&self.members[index]);
            last_winner = last_winner.filter(beats).or_else(|| (0..self.members.len()).find(beats));
            last_winner.is_none()
        }
    }

    fn has_non_dominated_point(&self, curve: &Curve, own: Option<usize>) -> bool {
        curve.points.iter().copied().any(self.non_dominated_test(own))
    }

    /// The points at which the members were priced.
    pub fn points(&self) -> Vec<Point> {
        self.members.iter().flat_map(|member| member.curve.points.iter().copied()).collect()
    }

    /// The member with the best polyline point at `weight`, and that point. There is at least one member.
    pub fn best_member_at(&self, weight: f64) -> (&Member, Point) {
        let points =
            self.members.iter().flat_map(|member| member.curve.points.iter().map(move |&point| (member, point)));
        points
            .min_by(|a, b| weighted(weight, a.1).total_cmp(&weighted(weight, b.1)))
            .expect("the envelope has a member")
    }

    /// That member's routes, at their exact speeds for `weight`.
    pub fn best_at(&self, weight: f64) -> Solution {
        time_plan(&self.instance, &self.best_member_at(weight).0.curve.plan, weight)
    }
}
