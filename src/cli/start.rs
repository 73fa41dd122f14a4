//! `--start` and `--baseline`: the plans that a run is given, mended where the day has changed since they were saved.

use std::path::Path;

use super::console::Console;
use crate::baseline::{Baseline, EarlierPlan};
use crate::error::{Error, Result};
use crate::formats::{FrontFile, load_baseline, load_earlier_plan, retiming_warning};
use crate::methods::replan::Holding;
use crate::model::{Instance, Matching, Plan, Solution, clock_nearest_minute};
use crate::random::Random;
use crate::remarks::Remarks;
use crate::report::{evaluation, warnings};
use crate::script::Surroundings;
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

/// `start` is a front or a plan's table. A run that is held to it needs no solutions.
pub fn load(
    [start, baseline]: [Option<&Path>; 2],
    holding: Holding,
    instance: &Instance,
    budget: &Budget,
    console: &Console,
) -> Result<Given> {
    let (mut solutions, mut today) = (Vec::new(), baseline.map(|path| load_baseline(instance, path)).transpose()?);
    let (mut earlier, is_held) = (None, holding.holds_anything());
    if let Some(path) = start {
        let mut remarks = Remarks::default();
        let (plan, front) = load_earlier_plan(instance, path, &mut remarks)?;
        remarks.warnings.extend(holding.now_s.and_then(|now_s| plan.warning_on_past(instance, now_s)));
        let planned_at_s = front.as_ref().and_then(|front| front.start.as_ref()?.now_s);
        if let Some(at) = planned_at_s.filter(|_| holding.now_s.is_none()).map(clock_nearest_minute) {
            remarks
                .warnings
                .push(format!("{} was made at {at}; without --now, the whole day is planned anew", path.display()));
        }
        console.tell(&remarks);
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
        console.tell(&today.remarks);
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
