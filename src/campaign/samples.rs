//! One instance's finished runs, measured on one scale.

use std::collections::BTreeMap;

use super::folder::Folder;
use super::task::{Task, Work};
use crate::error::{Error, Result};
use crate::formats::{Criteria, FrontSummary, Problem, load_instance};
use crate::pareto::any_dimension::Vector;
use crate::pareto::{Scores, Yardstick};
use crate::report::axis_names::AxisNames;

/// All the runs on one instance.
pub struct Contest {
    pub instance: String,
    /// How the names of its figures begin.
    pub file_stem: String,
    pub samples: Vec<Sample>,
    pub reference_point: Vector,
    pub names: AxisNames,
    /// The named criteria in which the runs are measured; none where that is the two objectives.
    pub criteria: Vec<String>,
    pub note: Option<String>,
    /// Whether its runs solved another problem than others of the same instance did.
    pub is_apart: bool,
}

/// The runs of one method on one instance.
pub struct Sample {
    pub method: String,
    pub runs: Vec<Run>,
}

pub struct Run {
    pub task: Task,
    pub least_total_cost: f64,
    pub elapsed_s: f64,
    pub unserved_count: usize,
    pub points: Vec<Vector>,
    pub scores: Scores,
    /// Seconds and hypervolume, in order of time. The last is the finished front's.
    pub progress: Vec<(f64, f64)>,
}

pub type Measure = fn(&Run) -> f64;

/// The indicators that are tested and ranked. Larger is better.
pub const INDICATORS: [(&str, Measure); 2] = [("H", |run| run.scores.hypervolume), ("R", |run| run.scores.r_measure)];

pub fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len();
    values.sum::<f64>() / count as f64
}

impl Sample {
    pub fn values(&self, value: Measure) -> Vec<f64> {
        self.runs.iter().map(value).collect()
    }

    pub fn mean(&self, value: Measure) -> f64 {
        mean(self.runs.iter().map(value))
    }
}

impl Contest {
    /// The runs of these tasks that have their fronts. A script may return a front of another problem than it was given,
    /// and each such problem is a contest of its own.
    pub fn load(folder: &Folder, tasks: &[&Task]) -> Result<Vec<Self>> {
        let load = |task: &Task| {
            FrontSummary::load(&folder.front_path(task))
                .ok()
                .filter(|front| front.stamp().is_some_and(|stamp| stamp.key == task.key))
        };
        let fronts: Vec<(&Task, FrontSummary)> = tasks.iter().filter_map(|task| Some((*task, load(task)?))).collect();
        require_comparable(&fronts)?;
        let mut problems: Vec<Vec<(&Task, FrontSummary)>> = Vec::new();
        for (task, front) in fronts {
            match problems.iter_mut().find(|runs| runs[0].1.problem() == front.problem()) {
                Some(runs) => runs.push((task, front)),
                None => problems.push(vec![(task, front)]),
            }
        }
        if problems.len() < 2 {
            return Ok(problems.iter().map(|runs| Self::of(runs)).collect());
        }
        // A built-in method surely solves the problem that it is given, even if the instance's file has gone since.
        let given = load_instance(&tasks[0].instance, &tasks[0].settings).ok().map(|instance| Problem::of(&instance));
        let is_given = |runs: &Vec<(&Task, FrontSummary)>| {
            Some(runs[0].1.problem()) == given || runs.iter().any(|(task, _)| matches!(task.work, Work::Method { .. }))
        };
        problems.sort_by_key(|runs| !is_given(runs));
        let mut contests: Vec<Self> = problems.iter().map(|runs| Self::of(runs)).collect();
        for (contest, number) in contests.iter_mut().zip(1..).skip(usize::from(is_given(&problems[0]))) {
            contest.instance += &format!(" (changed, problem {number})");
            contest.file_stem += &format!("-problem-{number}");
            contest.is_apart = true;
        }
        Ok(contests)
    }

    /// There is at least one front, and all are of one problem.
    fn of(fronts: &[(&Task, FrontSummary)]) -> Self {
        let (first_task, first) = &fronts[0];
        let criteria: Vec<Criteria> = fronts.iter().map(|(_, front)| front.criteria()).collect();
        let shared = Criteria::shared(criteria.iter()).unwrap_or_default();
        let points: Vec<Vec<Vector>> = match shared {
            [] => fronts.iter().map(|(_, front)| front.points().into_iter().map(Vec::from).collect()).collect(),
            _ => criteria.iter().map(|own| own.values.clone()).collect(),
        };
        let yardstick = Yardstick::new(&points, None);
        let mut samples: Vec<Sample> = Vec::new();
        for (((task, front), points), own) in fronts.iter().zip(points).zip(&criteria) {
            let (scores, elapsed_s) = (yardstick.measure(&points), front.run.elapsed_s);
            // A trace is in its front's own criteria.
            let trace = front.trace.iter().filter(|moment| own.names == shared && moment.elapsed_s < elapsed_s);
            let progress = trace
                .filter_map(|moment| Some((moment.elapsed_s, moment.front.hypervolume(&yardstick.reference_point)?)))
                .chain([(elapsed_s, scores.hypervolume)])
                .collect();
            let run = Run {
                task: (*task).clone(),
                least_total_cost: front.least_total_cost(),
                elapsed_s,
                unserved_count: front.unserved.len(),
                points,
                scores,
                progress,
            };
            match samples.last_mut().filter(|sample| sample.method == task.method_name) {
                Some(sample) => sample.runs.push(run),
                None => samples.push(Sample { method: task.method_name.clone(), runs: vec![run] }),
            }
        }
        let other_costs = fronts.iter().map(|(_, front)| front.other_costs()).max().unwrap_or_default();
        Self {
            instance: first_task.problem_name(),
            file_stem: first_task.id.split('/').next().unwrap_or_default().into(),
            samples,
            reference_point: yardstick.reference_point,
            names: AxisNames { objectives: first.objectives, other_costs, currency: first.currency() },
            criteria: shared.to_vec(),
            note: Criteria::why_unused(criteria.iter()),
            is_apart: false,
        }
    }

    /// The sample that the others are tested against: the `baseline`'s if one is named, and else that of the greatest mean H.
    pub fn baseline(&self, baseline: Option<&str>) -> Option<&Sample> {
        let hypervolume = |sample: &Sample| sample.mean(|run| run.scores.hypervolume);
        match baseline {
            Some(name) => self.samples.iter().find(|sample| sample.method == name),
            None => self.samples.iter().min_by(|a, b| hypervolume(b).total_cmp(&hypervolume(a))),
        }
    }

    /// A hypervolume as a percentage of the best run's.
    pub fn pct_of_best(&self, hypervolume: f64) -> f64 {
        let runs = self.samples.iter().flat_map(|sample| &sample.runs);
        let best = runs.map(|run| run.scores.hypervolume).fold(0.0, f64::max);
        if best > 0.0 { 100.0 * hypervolume / best } else { 100.0 }
    }
}

fn require_comparable(fronts: &[(&Task, FrontSummary)]) -> Result<()> {
    let mut versions = BTreeMap::new();
    for (task, front) in fronts {
        for (plugin, digest) in front.stamp().iter().flat_map(|stamp| &stamp.plugins) {
            if versions.insert((&task.method_name, plugin), digest).is_some_and(|other| other != digest) {
                let cause = format!("the runs of `{}` used two versions of the plugin `{plugin}`", task.method_name);
                return Err(Error::input(cause).remedy("run the campaign again, which redoes the older ones"));
            }
        }
        if front.objectives != fronts[0].1.objectives {
            return Err(Error::input(format!("the runs on {} have different objectives", task.instance_name))
                .remedy("give every method the same `objectives` setting"));
        }
    }
    Ok(())
}
