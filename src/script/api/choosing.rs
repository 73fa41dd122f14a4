//! From a front to one plan: picking and steering.

use rhai::plugin::*;
use rhai::{Array, Map};

use super::dominance::Rule;
use crate::error::Error;
use crate::formats::FrontFile;
use crate::methods::steering::{Answer, DEFAULT_QUESTIONS, Steering};
use crate::model::{Instance, Solution};
use crate::pareto::choice::Criterion;
use crate::report::day::Day;
use crate::report::sheets::{Handover, order_shares, save_order_shares};
use crate::report::shortlist::Shortlist;
use crate::report::{RoadShapes, warnings};
use crate::script::archive_handle::ArchiveHandle;
use crate::script::callback::Callback;
use crate::script::host::Host;
use crate::script::{Fallible, convert};

const PLAIN: [(&str, Criterion); 4] = [
    ("cheapest", Criterion::Cheapest),
    ("greenest", Criterion::Greenest),
    ("fastest", Criterion::Fastest),
    ("knee", Criterion::Knee),
];

fn choose(front: &Dynamic, criterion: Criterion) -> Fallible<Solution> {
    let solutions = convert::solutions(front, "the front")?;
    Ok(solutions[criterion.choose(&solutions.iter().map(Solution::offer).collect::<Vec<_>>())?].clone())
}

/// Sheets are made from a front file, so that a script's are the command's.
fn front_of_one(host: &Host, plan: Solution) -> Fallible<FrontFile> {
    Ok(FrontFile::from(&ArchiveHandle::of(host, Rule::pareto(), vec![plan])?.to_front(host)?))
}

fn read_answer(reply: &Dynamic, pair: &[Solution; 2], steering: &Steering) -> Fallible<Answer> {
    let is_a = reply.as_bool().ok().or_else(|| {
        Some(pair.iter().position(|plan| reply.read_lock::<Solution>().is_some_and(|own| *own == *plan))? == 0)
    });
    match is_a {
        Some(is_a) => Ok(if is_a { Answer::A } else { Answer::B }),
        None => Ok(steering.parse(&convert::cast::<String>(
            reply,
            "the answer",
            "one of the two plans, true, false or text",
        )?)?),
    }
}

fn carbon_price_of(solutions: &[Solution]) -> f64 {
    solutions.first().map_or(0.0, |plan| plan.instance().fleet().carbon_price())
}

#[export_module]
pub mod functions {
    /// One plan of an archive or array: `"cheapest"`, `"greenest"`, `"fastest"`, `"balanced"` or `"knee"`; or, with an amount,
    /// the cheapest under `"max_co2"` (kg) or at a `"carbon_price"` (a tonne). Throws if no plan meets the cap.
    /// ```rhai
    /// assert(pick(front, "greenest") == front.solutions[0]);
    /// assert(front.pick("carbon_price", 500).co2_kg < front.pick("cheapest").co2_kg);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn pick(front: Dynamic, criterion: &str) -> Fallible<Solution> {
        if criterion == "balanced" {
            let carbon_price = carbon_price_of(&convert::solutions(&front, "the front")?);
            return choose(&front, Criterion::CarbonPrice(carbon_price));
        }
        let known = PLAIN.into_iter().map(|(name, _)| name).chain(["balanced"]);
        let found = PLAIN.iter().find(|(name, _)| *name == criterion);
        choose(&front, found.ok_or_else(|| Error::unknown("criterion without an amount", criterion, known))?.1)
    }

    /// The plans that a summary leads with: at most five that differ enough to matter.
    /// ```rhai
    /// assert(choices(front).contains(front.pick("cheapest")) && choices(front).len() <= 5);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn choices(front: Dynamic) -> Fallible<Array> {
        let solutions = convert::solutions(&front, "the front")?;
        let carbon_price = carbon_price_of(&solutions);
        let list = Shortlist::new(solutions.iter().map(Solution::offer).collect(), carbon_price, None)?;
        Ok(convert::array(list.plans.iter().map(|&plan| solutions[plan].clone())))
    }

    #[rhai_fn(name = "pick", return_raw)]
    pub fn pick_at(front: Dynamic, criterion: &str, amount: Dynamic) -> Fallible<Solution> {
        let amount = convert::number(&amount, "the amount")?;
        match criterion {
            "max_co2" => choose(&front, Criterion::MaxCo2(amount)),
            "carbon_price" => choose(&front, Criterion::CarbonPrice(amount)),
            _ => Err(Error::unknown("criterion with an amount", criterion, ["max_co2", "carbon_price"]).into()),
        }
    }

    /// What each tonne of CO2 that a plan saves against the front's cheapest costs; `()` if it saves none.
    /// ```rhai
    /// assert(cost_per_tonne(front, front.pick("greenest")) > 0);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn cost_per_tonne(front: Dynamic, plan: Solution) -> Fallible<Dynamic> {
        Ok(plan
            .offer()
            .cost_per_tonne_saved(&choose(&front, Criterion::Cheapest)?.offer())
            .map_or(Dynamic::UNIT, Dynamic::from))
    }

    /// Writes a plan as `greenfront pick --out` does: `.xlsx`, `.html` and `.csv` are the drivers' sheets, `.json` a
    /// front file with it alone, and `.geojson` its routes. It warns of orders that are not served, and of a driver who is at the wheel for over
    /// 4.5 hours with no break.
    /// ```rhai
    /// save_plan(plan, "drivers.xlsx");
    /// ```
    #[rhai_fn(return_raw)]
    pub fn save_plan(context: NativeCallContext, plan: Solution, path: &str) -> Fallible<()> {
        let host = Host::of(&context);
        let file = front_of_one(&host, plan)?;
        crate::report::save_plan(path.as_ref(), &file, 0, &RoadShapes::default())?;
        let doubts = warnings::of_plan(&file.solutions[0], &Day::of_file(&file));
        doubts.iter().for_each(|warning| host.surroundings.warning(warning));
        Ok(())
    }

    /// Each route's CO2, shared among its orders by mass × direct distance from its depot. Each order is a map of
    /// `customer`, `name`, `truck` (from 1), `label`, `mass_kg`, `direct_km`, `tonne_km` and `co2_kg`.
    /// ```rhai
    /// let total = order_co2(plan).reduce(|sum, order| sum + order.co2_kg, 0.0);
    /// assert(abs(total - plan.co2_kg) < 1e-6);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn order_co2(context: NativeCallContext, plan: Solution) -> Fallible<Dynamic> {
        let file = front_of_one(&Host::of(&context), plan)?;
        rhai::serde::to_dynamic(order_shares(&Handover::new(&file, 0)?))
    }

    /// Writes that table as `greenfront pick --order-co2` does.
    /// ```rhai
    /// save_order_co2(plan, "orders.csv");
    /// ```
    #[rhai_fn(return_raw)]
    pub fn save_order_co2(context: NativeCallContext, plan: Solution, path: &str) -> Fallible<()> {
        let file = front_of_one(&Host::of(&context), plan)?;
        Ok(save_order_shares(path.as_ref(), &Handover::new(&file, 0)?)?)
    }

    #[rhai_fn(return_raw)]
    pub fn steer(context: NativeCallContext, instance: Instance, decide: Dynamic) -> Fallible<Map> {
        steer_with(context, instance, decide, Map::new())
    }

    /// The loop of `greenfront steer`, with a function as the decision maker. `|a, b|` gets the greener plan and the
    /// other, and returns the better one, or whether `a` is better, or any text that the command takes: `"same"`,
    /// `"undo"`, `"stop"` or a goal. A contradiction throws. Options: `questions` (default 8), `start` (solutions).
    /// The result has `plan`, `front` and the number of `questions` answered.
    /// ```rhai
    /// let result = steer(instance, |a, b| a.total_cost < b.total_cost);
    /// assert(result.plan.total_cost < 1.001 * plan.total_cost && result.questions <= 8);
    /// ```
    #[rhai_fn(name = "steer", return_raw)]
    pub fn steer_with(context: NativeCallContext, instance: Instance, decide: Dynamic, options: Map) -> Fallible<Map> {
        let (host, options) = (Host::of(&context), convert::Options::new(options, &["questions", "start"])?);
        let (decide, budget) = (Callback::new(&context, &decide, "the decision maker")?, host.budget());
        let start = options.get("start", convert::solutions)?.unwrap_or_default();
        let questions = options.count("questions", 0..=usize::MAX)?.unwrap_or(DEFAULT_QUESTIONS);
        let (map, seed) = (host.road_map(&instance)?, host.next_seed("steer"));
        let mut steering =
            host.search(&budget.share(0.5), |budget| Steering::begin(map.clone(), &start, seed, questions, budget))?;
        while let Some(pair) = steering.question().filter(|_| !budget.is_spent()) {
            let answer = decide.call(pair.clone().map(Dynamic::from), |reply| read_answer(&reply, &pair, &steering));
            match host.lift(answer)? {
                Answer::Stop => break,
                answer => steering.hear(answer, &budget.share(0.2))?,
            }
        }
        let (solutions, chosen) = steering.front(crate::methods::Options::default().points)?;
        let plan = Dynamic::from(solutions[chosen].clone());
        let front = Dynamic::from(ArchiveHandle::of(&host, Rule::pareto(), solutions)?);
        Ok(convert::map([("plan", plan), ("front", front), ("questions", convert::int(steering.questions_answered()))]))
    }
}
