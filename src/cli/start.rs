//! `--start` and `--baseline`: the plans that a run is given, mended where the day has changed since they were saved.

use std::path::Path;

use super::console::Console;
use crate::baseline::Baseline;
use crate::error::{Error, Result};
use crate::formats::{FrontFile, load_baseline, retiming_warning};
use crate::model::{Instance, Matching, Plan, Solution};
use crate::random::Random;
use crate::report::{evaluation, warnings};
use crate::search::{Budget, RoadMap, mend_plan};
use crate::speed::{time_plan, unvisited};

/// The solutions of the front `start`, and today's plan: that of the table `baseline`, or else the front's own.
pub fn load(
    start: Option<&Path>,
    baseline: Option<&Path>,
    instance: &Instance,
    budget: &Budget,
    console: &Console,
) -> Result<(Vec<Solution>, Option<Baseline>)> {
    let (mut solutions, mut today) = (Vec::new(), baseline.map(|path| load_baseline(instance, path)).transpose()?);
    if let Some(path) = start {
        let mut front = FrontFile::load(path)?;
        let changes = front.renumber_for(instance);
        solutions = mended(&front, path, &changes, instance, budget, console)?;
        if today.is_none() {
            today = front.restore_baseline(instance).unwrap_or_else(|error| {
                console.warning(&format!("the baseline of {} is dropped: {}", path.display(), error.cause()));
                None
            });
            today.iter().for_each(|_| console.note(&format!("today's plan is that of {}", path.display())));
        }
    }
    if let Some(today) = &today {
        today.notes.iter().for_each(|note| console.note(note));
        evaluation::warning(today)
            .iter()
            .chain(&warnings::of_baseline(today))
            .for_each(|warning| console.warning(warning));
    }
    Ok((solutions, today))
}

fn mended(
    front: &FrontFile,
    path: &Path,
    changes: &Matching,
    instance: &Instance,
    budget: &Budget,
    console: &Console,
) -> Result<Vec<Solution>> {
    if changes.added.len() == instance.size() {
        return Err(Error::input(format!("the front has none of the customers of {}", instance.name()))
            .in_file(path)
            .remedy("use the instance that the front was made for"));
    }
    let map = RoadMap::new(instance)?;
    let (mut solutions, mut mended) = (Vec::new(), Vec::<Plan>::new());
    let mut retimed = 0;
    for (index, record) in front.solutions.iter().enumerate() {
        let restored = record.restore(instance).ok();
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
