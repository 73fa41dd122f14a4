//! Planning a day again while parts of an earlier plan are held. The default method plans the rest of the day as an
//! instance of its own, and each of its plans is then joined to the past.

mod holding;
mod past;
mod remainder;

pub use self::holding::Holding;
use self::remainder::Remainder;
use super::front::Front;
use super::solve::{Method, Options};
use crate::baseline::{Assignment, EarlierPlan};
use crate::error::{Error, Result, culprits};
use crate::model::{Feature, Instance, Solution, clock_nearest_minute};
use crate::pareto::Archive;
use crate::random::Random;
use crate::search::{Budget, RoadMap, mend_plan, with_advice_to_list, with_reasons};
use crate::speed::{time_plan, unvisited};

/// The front of the whole day. The solutions that `options` would start from are not used.
pub fn replan(
    instance: &Instance,
    earlier: &EarlierPlan,
    holding: Holding,
    options: &Options,
    budget: &Budget,
) -> Result<Front> {
    require_takes(instance, options.method)?;
    let remainder = Remainder::new(instance, earlier, holding)?;
    let (rest, weight) = (remainder.instance()?, instance.fleet().objectives.cheapest_weight());
    let mend = |map: RoadMap| mend_plan(&map, &remainder.first_plan(), weight, &mut Random::new(options.seed), budget);
    // Both fail only if no order at all can be served.
    let first = RoadMap::new(&rest).and_then(mend).unwrap_or_default();
    let left_out = remainder.left_out(&unvisited(&rest, &first)?)?;
    let reasons = with_reasons(instance, left_out, |customer| why_left_out(instance, customer, holding, &remainder));
    if first.is_empty() || !(reasons.is_empty() || instance.fleet().lists_unserved) {
        let lines = reasons.iter().map(|(customer, reason)| format!("{}: {reason}", instance.label(*customer)));
        let remedy =
            with_advice_to_list(instance, "add a truck, allow `reloads` or widen the windows".into(), reasons.len());
        return Err(
            Error::infeasible(format!("not every order can be served:\n  {}", culprits(lines, "\n  "))).remedy(remedy)
        );
    }
    let front = Options { start: vec![time_plan(&rest, &first, weight)], ..options.clone() }.run(&rest, budget)?;
    let whole_plans = front.solutions.iter().map(|plan| remainder.whole_plan(plan).explained(reasons.clone()));
    let mut archive = Archive::default();
    archive.add_all(whole_plans.filter(Solution::passes_guard))?;
    if archive.is_empty() {
        return Err(Error::internal("no plan of the rest of the day can be joined to its past"));
    }
    let start = Some(Assignment { now_s: holding.now_s, ..earlier.assignment.clone() });
    Ok(Front { instance: instance.clone(), solutions: archive.sorted(), start, ..front })
}

fn require_takes(instance: &Instance, method: Method) -> Result<()> {
    if method != Method::Envelope {
        return Err(Error::input(format!("`{}` cannot hold parts of an earlier plan", method.name()))
            .remedy("use the default method, `envelope`"));
    }
    match [Feature::OwnRules, Feature::KeptApart].into_iter().find(|&feature| instance.has(feature)) {
        Some(feature) => Err(Error::input(format!("planning again does not take {}", feature.name()))),
        None => Ok(()),
    }
}

/// The reason for an order that some plan of the whole day could serve.
fn why_left_out(instance: &Instance, customer: usize, holding: Holding, remainder: &Remainder) -> String {
    let Some(now_s) = holding.now_s else {
        let held = if holding.keeps_trucks { " while the other orders stay on theirs" } else { "" };
        return format!("no truck has the time and the room for it{held}");
    };
    let (now, due_s) = (clock_nearest_minute(now_s), instance.places()[customer].due_s);
    match () {
        () if due_s < now_s => format!("it was due by {}, and it is now {now}", clock_nearest_minute(due_s)),
        () if remainder.lacks_trucks() => format!("every truck has left by {now}, and none has `reloads` to spare"),
        () => format!("from {now} on, no truck has the time and the room for it"),
    }
}
