//! The pairs of axes that fronts can be drawn on. The page and the figures share them.

use serde::Serialize;

use super::axis_names::AxisNames;
use super::band::Band;
use super::day::Day;
use crate::bound::Bound;
use crate::error::Result;
use crate::formats::{AnyFront, FrontFile, RouteRecord, SolutionRecord};
use crate::methods::relations::LORENZ_DURATIONS;
use crate::model::{ObjectivePair, TruckType};
use crate::pareto::Point;
use crate::pareto::choice::{Criterion, Offer};

const CRITERIA_SHOWN: usize = 6;

#[derive(Serialize)]
pub struct Axis {
    pub title: String,
    /// A second scale on the far side: its title, and what one unit of this axis is on it.
    pub also: Option<(&'static str, f64)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    /// Whether its axes are the two objectives.
    pub shows_objectives: bool,
    pub x: Axis,
    pub y: Axis,
    /// By front and then by plan. A front that cannot be drawn on these axes has none.
    pub points: Vec<Vec<Point>>,
    /// By front: today's plan, if it has one that these axes can show.
    pub today: Vec<Option<Point>>,
    pub band: Option<Band>,
}

/// The views that these fronts allow. The first shows what the first front was kept for.
pub fn views(fronts: &[AnyFront], bound: Option<&Bound>) -> Result<Vec<View>> {
    let fleets =
        fronts.iter().filter_map(|front| front.file.as_ref()).map(FrontFile::fleet).collect::<Result<Vec<_>>>()?;
    let names = AxisNames::of_fronts(fronts);
    // A second scale is true only if one factor holds for every truck.
    let shared = |factor: fn(&TruckType) -> f64| {
        let mut factors = fleets.iter().flat_map(|fleet| &fleet.types).map(factor);
        let first = factors.next().filter(|_| names.objectives == ObjectivePair::FuelAndWages)?;
        factors.all(|other| other == first).then_some(first)
    };
    let has_pay_steps = fleets.iter().flat_map(|fleet| &fleet.types).any(|truck| truck.pay.has_steps());
    let hours_per_cost =
        shared(|truck| 1.0 / truck.wage_per_hour).filter(|_| names.has_wages_alone() && !has_pay_steps);
    let [x_title, y_title] = names.titles();
    let costs = View {
        shows_objectives: true,
        x: Axis { title: x_title, also: shared(TruckType::co2_kg_per_fuel_cost).map(|factor| ("CO₂ (kg)", factor)) },
        y: Axis { title: y_title, also: hours_per_cost.map(|factor| ("Paid time (h)", factor)) },
        points: fronts.iter().map(|front| front.points.clone()).collect(),
        today: fronts.iter().map(|front| front.file.as_ref()?.baseline_point()).collect(),
        band: bound.and_then(|bound| Band::new(bound, &all_points(fronts))),
    };
    let against_cost = |title: String, value: &dyn Fn(&FrontFile, &SolutionRecord) -> Option<f64>| {
        let point = |file: &FrontFile, plan: &SolutionRecord| Some([plan.total_cost(), value(file, plan)?]);
        let of_file = |file: &FrontFile| file.solutions.iter().map(|plan| point(file, plan)).collect();
        let of_today = |file: &FrontFile| point(file, &file.baseline.as_ref()?.plan);
        let today = fronts.iter().map(|front| front.file.as_ref().and_then(of_today)).collect();
        let points: Vec<Vec<Point>> =
            fronts.iter().map(|front| front.file.as_ref().and_then(of_file).unwrap_or_default()).collect();
        let x = Axis { title: names.money_title("Total cost"), also: None };
        let has_points = points.iter().any(|front| !front.is_empty());
        has_points.then_some(View {
            shows_objectives: false,
            x,
            y: Axis { title, also: None },
            points,
            today,
            band: None,
        })
    };
    let mut views = vec![costs];
    views.extend(against_cost("Longest shift (h)".into(), &|file, plan| Some(longest_shift_s(file, plan)? / 3600.0)));
    let first = fronts.first().and_then(|front| front.file.as_ref());
    match first.and_then(FrontFile::dominance) {
        _ if AnyFront::shared_criteria(fronts).is_some() => drop(views.splice(0..0, criteria_views(fronts))),
        Some(LORENZ_DURATIONS) => views.reverse(),
        None | Some("pareto" | "lorenz" | "epsilon" | "cone" | "alpha" | "cdas") => {}
        Some(rule) => {
            let count =
                first.iter().flat_map(|file| &file.solutions).map(|plan| plan.criteria.len()).max().unwrap_or(0);
            let named = &fronts[0].criteria.names;
            let criterion = |at: usize| {
                let value = |file: &FrontFile, plan: &SolutionRecord| {
                    let is_same_rule = file.dominance() == Some(rule) && file.criteria == *named;
                    plan.criteria.get(at).or(plan.criteria.last()).copied().filter(|_| is_same_rule)
                };
                against_cost(
                    named.get(at).cloned().unwrap_or_else(|| format!("Criterion {} of “{rule}”", at + 1)),
                    &value,
                )
            };
            // The last criterion is most often the one that a rule adds.
            views.splice(0..0, (0..count.min(CRITERIA_SHOWN)).rev().filter_map(criterion));
        }
    }
    views.extend(against_cost("Trucks".into(), &|_, plan| Some(plan.routes.len() as f64)));
    Ok(views)
}

pub fn all_points(fronts: &[AnyFront]) -> Vec<Point> {
    fronts.iter().flat_map(|front| &front.points).copied().collect()
}

/// Each pair of `count` criteria, by index.
pub fn pairs_of(count: usize) -> Vec<[usize; 2]> {
    (0..count).flat_map(|second| (0..second).map(move |first| [first, second])).collect()
}

/// A view for each pair of the named criteria that the fronts share.
pub fn criteria_views(fronts: &[AnyFront]) -> Vec<View> {
    let names = AnyFront::shared_criteria(fronts).unwrap_or_default();
    let view = |pair: [usize; 2]| {
        let [x, y] = pair.map(|at| Axis { title: names[at].clone(), also: None });
        let points = |front: &AnyFront| front.criteria.values.iter().map(|key| pair.map(|at| key[at])).collect();
        // A script's key function takes feasible plans only, so today's has no criteria.
        let today = vec![None; fronts.len()];
        View { shows_objectives: false, x, y, points: fronts.iter().map(points).collect(), today, band: None }
    };
    pairs_of(names.len()).into_iter().map(view).collect()
}

fn longest_shift_s(file: &FrontFile, plan: &SolutionRecord) -> Option<f64> {
    let day = Day::of_file(file);
    let shift_s = |route: &RouteRecord| {
        let legs = day.legs(route).ok()?;
        Some(legs.last()?.leave_s - route.departure_s.unwrap_or(legs.first()?.depart_s))
    };
    plan.routes.iter().try_fold(0.0, |longest_s: f64, route| Some(longest_s.max(shift_s(route)?)))
}

/// What a front was kept for, in words.
pub fn kept_for(front: &AnyFront, names: &AxisNames) -> String {
    let [first, second] = names.words();
    let file = front.file.as_ref();
    match file.and_then(FrontFile::dominance) {
        _ if !front.criteria.names.is_empty() => format!("Pareto dominance over {}", front.criteria.names.join(", ")),
        None | Some("pareto") => format!("Pareto dominance over {first} and {second}"),
        Some("lorenz") => format!("Lorenz dominance over {first} and {second}: the larger of the two, and their sum"),
        Some(LORENZ_DURATIONS) => {
            let has_fleet = file.and_then(|file| file.settings.as_ref()).is_some_and(|own| own.fleet.is_some());
            let further = if has_fleet { " and total cost" } else { "" };
            format!("fair shifts: Lorenz dominance over the route durations, with {first}{further}")
        }
        Some(rule) => format!("the rule “{rule}”"),
    }
}

/// The plans that a report points out, by name.
pub fn landmarks(front: &AnyFront, names: &AxisNames) -> Result<Vec<(&'static str, usize)>> {
    // Of bare points only the order is needed: CO2 rises with the first objective, and hours with wages.
    let bare = |&point: &Point| Offer {
        point,
        co2_kg: point[0],
        total_cost: names.objectives.total_cost(point),
        hours: point[1],
    };
    let offers = front.file.as_ref().map_or_else(|| Ok(front.points.iter().map(bare).collect()), FrontFile::offers)?;
    let mut criteria =
        vec![("greenest", Criterion::Greenest), ("knee", Criterion::Knee), ("cheapest", Criterion::Cheapest)];
    if front.file.is_some() || names.has_wages_alone() {
        criteria.push(("fastest", Criterion::Fastest));
    }
    criteria.into_iter().map(|(name, criterion)| Ok((name, criterion.choose(&offers)?))).collect()
}

/// What to call each front: its method where that tells them apart, or else its file.
pub fn labels(fronts: &[AnyFront]) -> Vec<String> {
    let method = |front: &AnyFront| Some(front.file.as_ref()?.run.as_ref()?.method.clone());
    let is_unique = |name: &String| fronts.iter().filter(|other| method(other).as_ref() == Some(name)).count() == 1;
    fronts
        .iter()
        .map(|front| {
            method(front)
                .filter(|name| front.name.ends_with(".json") && is_unique(name))
                .unwrap_or_else(|| front.name.clone())
        })
        .collect()
}
