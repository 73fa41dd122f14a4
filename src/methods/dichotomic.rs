//! Phase 1: the dichotomic choice of weights (Aneja and Nair 1979; the paper's algorithms 1 and 2).

use std::collections::{BTreeMap, VecDeque};

use crate::error::{Error, Result};
use crate::model::Solution;
use crate::pareto::{Archive, Point};
use crate::search::{Budget, Request, Solver};

/// With a range of speeds the front is a curve, which has a point below every segment, so only a real margin ends the
/// recursion.
const MARGIN_ON_CURVES: f64 = 1e-4;
/// At one speed the front is a finite set, and the margin only has to absorb rounding.
const MARGIN_ON_POINTS: f64 = 1e-11;
/// Under a time limit, the most that one solve may take of the time that is left.
const SHARE_PER_SOLVE: f64 = 0.12;
/// Both ends of the front are always solved.
pub const LEAST_SOLVES: usize = 2;

/// When phase 1 ends.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StoppingRule {
    /// How far below a segment a point must lie to be inside its triangle, as a share of the segment's weighted cost.
    /// The default depends on whether there is a choice of speed.
    pub triangle_margin: Option<f64>,
    /// The most solves, counting those at the two ends.
    pub max_solves: Option<usize>,
}

impl StoppingRule {
    /// The options that were given, as a front file records them.
    pub fn arguments(&self) -> BTreeMap<String, serde_json::Value> {
        let margin = self.triangle_margin.map(|margin| ("triangle_margin".into(), margin.into()));
        let cap = self.max_solves.map(|solves| ("max_solves".into(), solves.into()));
        margin.into_iter().chain(cap).collect()
    }
}

/// Refuses a margin that is not a share of a cost.
pub fn require_margin(margin: f64) -> Result<f64> {
    if (0.0..1.0).contains(&margin) {
        return Ok(margin);
    }
    Err(Error::input(format!("the triangle margin must be at least 0 and below 1, not {margin}"))
        .remedy("give a share of the cost, such as 0.001 for 0.1%"))
}

/// The result of phase 1.
pub struct Supported {
    /// From least fuel to most.
    pub solutions: Vec<Solution>,
    /// How often the solver ran.
    pub solves: usize,
}

/// The weight at which two points cost the same: the normal to the segment that joins them.
/// None unless `greener` has less fuel and `faster` less time.
pub fn normal_weight(greener: Point, faster: Point) -> Option<f64> {
    let (fuel_rise, driver_drop) = (faster[0] - greener[0], greener[1] - faster[1]);
    (fuel_rise > 0.0 && driver_drop > 0.0).then(|| driver_drop / (driver_drop + fuel_rise))
}

/// The supported solutions that `solver` finds.
pub fn dichotomic(solver: &mut dyn Solver, rule: StoppingRule, budget: &Budget) -> Result<Supported> {
    let mut solve = |number: usize, weight: f64| {
        budget.report(&format!("phase 1, solve {number}, weight {weight:.3}"), budget.time_used());
        solver.solve(&Request::at(weight), &budget.share(SHARE_PER_SOLVE))
    };
    let (greenest, fastest) = (solve(1, 1.0)?, solve(2, 0.0)?);
    let mut solves = LEAST_SOLVES;
    let is_curve = greenest.instance().fleet().has_choice_of_speed();
    let margin = rule.triangle_margin.unwrap_or(if is_curve { MARGIN_ON_CURVES } else { MARGIN_ON_POINTS });
    // The paper goes depth first. Breadth first makes the same solves, and covers the whole front if it is cut short.
    let mut segments = VecDeque::from([(greenest.objectives(), fastest.objectives())]);
    let mut found = Archive::default();
    found.add_all([greenest, fastest])?;
    while let Some((greener, faster)) = segments.pop_front() {
        let is_capped = rule.max_solves.is_some_and(|most| solves >= most);
        if is_capped || budget.is_spent() {
            break;
        }
        budget.report_front(|| found.sorted().iter().map(Solution::objectives).collect());
        let Some(weight) = normal_weight(greener, faster) else { continue };
        solves += 1;
        let solution = solve(solves, weight)?;
        let point = solution.objectives();
        let cost = |point: Point| weight * point[0] + (1.0 - weight) * point[1];
        let is_between = point[0] > greener[0] && point[1] > faster[1];
        let is_below_segment = cost(point) < cost(greener) * (1.0 - margin);
        if is_between && is_below_segment {
            segments.extend([(greener, point), (point, faster)]);
        }
        found.add(solution)?;
    }
    Ok(Supported { solutions: found.sorted(), solves })
}
