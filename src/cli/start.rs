//! `--start` and `--baseline`: the plans that a run is given, mended where the day has changed since they were saved.

use std::path::Path;

use super::console::Console;
use crate::baseline::{Baseline, EarlierPlan};
use crate::error::{Error, Result};
use crate::formats::{FrontFile, load_baseline, load_earlier_plan, retiming_warning};
use crate::model::{Instance, Matching, Plan, Solution};
use crate::random::Random;
use crate::report::{evaluation, warnings};
use crate::search::{Budget, RoadMap, mend_plan};
use crate::speed::{time_plan, unvisited};

/// What a run is given.
pub struct Given {
    pub solutions: Vec<Solution>,
    /// The one plan of the start whose labels are kept.
    pub earlier: Option<EarlierPlan>,
    /// That of the table `baseline`, or else the front's own.
    pub today: Option<Baseline>,
}

/// `start` is a front or a plan's table. A run that `is_held` to it needs no solutions.
pub fn load(
    [start, baseline]: [Option<&Path>; 2],
    is_held: bool,
    instance: &Instance,
    budget: &Budget,
    console: &Console,
) -> Result<Given> {
    let (mut solutions, mut today) = (Vec::new(), baseline.map(|path| load_baseline(instance, path)).transpose()?);
    let mut earlier = None;
    if let Some(path) = start {
        let mut notes = Vec::new();
        let (plan, front) = load_earlier_plan(instance, path, &mut notes)?;
        notes.iter().for_each(|note| console.note(note));
        match front {
            Some(mut front) => {
                let changes = front.renumber_for(instance);
                if !is_held {
                    solutions = mended(&front, path, &changes, instance, budget, console)?;
                } else if front.solutions.len() > 1 {
                    let (path, index) = (path.display(), front.plan_or_default(None)?);
                    console.warning(&format!(
                        "{path} has several plans, and plan {index} is held; `pick --out plan.json` chooses another"
                    ));
                }
                today = today.or_else(|| baseline_of(&front, path, instance, console));
            }
            None if is_held => {}
            None => {
                let weight = instance.fleet().objectives.cheapest_weight();
                let feasible = mend_plan(&RoadMap::new(instance)?, &plan.plan(), weight, &mut Random::new(0), budget)?;
                solutions.push(time_plan(instance, &feasible, weight));
            }
        }
        earlier = Some(plan);
    }
    if let Some(today) = &today {
        today.notes.iter().for_each(|note| console.note(note));
        evaluation::warning(today, "today's plan")
            .iter()
            .chain(&warnings::of_baseline(today))
            .for_each(|warning| console.warning(warning));
    }
    Ok(Given { solutions, earlier, today })
}

fn baseline_of(front: &FrontFile, path: &Path, instance: &Instance, console: &Console) -> Option<Baseline> {
    let today = front.restore_baseline(instance).unwrap_or_else(|error| {
        console.warning(&format!("the baseline of {} is dropped: {}", path.display(), error.cause()));
        None
    });
    today.inspect(|_| console.note(&format!("today's plan is that of {}", path.display())))
}

fn mended(
    front: &FrontFile,
    path: &Path,
    changes: &Matching,
    instance: &Instance,
    budget: &Budget,
    console: &Console,
) -> Result<Vec<Solution>> {
    let map = RoadMap::new(instance)?;
    let (mut solutions, mut mended) = (Vec::new(), Vec::<Plan>::new());
    let mut retimed = 0;
    for (index, record) in front.solutions.iter().enumerate() {
        // The search cannot hold a trip back, so such a plan is only a source of routes.
        let restored = record.restore(instance).ok().filter(|_| !record.has_holds());
        retimed += usize::from(restored.as_ref().is_some_and(|restored| restored.is_retimed));
        let restored = restored.map(|restored| restored.solution);
        // Orders that a plan leaves out may fit by now. Mending the first such plan settles whom to serve.
        let serves_the_chosen = |solution: &&Solution| match map.served() {
            Some(served) => unvisited(instance, served).is_ok_and(|unserved| unserved == solution.unserved()),
            None => solution.unserved().is_empty(),
        };
        if let Some(solution) = restored.as_ref().filter(serves_the_chosen) {
            map.keep_to(solution.plan());
            solutions.push(solution.clone());
            continue;
        }
        let at_fault = |error: Error| error.about(format!("solution {index}")).in_file(path);
        let (plan, weight) = (record.plan(instance).map_err(at_fault)?, record.weight.unwrap_or(0.5).clamp(0.0, 1.0));
        // Most plans of a front differ in their speeds alone.
        if !mended.contains(&plan) && (solutions.is_empty() || !budget.is_spent()) {
            let feasible = mend_plan(&map, &plan, weight, &mut Random::new(index as u64), budget)?;
            match restored.as_ref().filter(serves_the_chosen) {
                Some(solution) => solutions.push(solution.clone()),
                None => {
                    solutions.push(time_plan(instance, &feasible, weight));
                    mended.push(plan);
                }
            }
        }
    }
    // A route that has lost a stop must get new speeds, and the note below says so.
    if retimed > 0 && changes.gone.is_empty() {
        console.warning(&format!("{}: {}", path.display(), retiming_warning(retimed, front.solutions.len())));
    }
    match changes.describe() {
        Some(what) => console.note(&format!(
            "since {} was saved, {what}; its plans were fitted to that, with new speeds where needed",
            path.display()
        )),
        None if !mended.is_empty() => {
            console.note(&format!(
                "plans of {} break a rule of this day, and were mended, with new speeds",
                path.display()
            ));
        }
        None => {}
    }
    Ok(solutions)
}
