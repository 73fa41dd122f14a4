//! The HTML report: one file that holds its data, script and style, and loads nothing by itself.

mod routes;

use serde_json::{Value, json};

use super::assumptions::assumptions;
use super::axis_names::AxisNames;
use super::changes;
use super::choice::Figures;
use super::comparison::Comparison;
use super::day::Day;
use super::figure::{SERIES_COLOURS, SPEED_COLOURS, TRUCK_COLOURS, escaped};
use super::headline::headlines;
use super::layout::Layout;
use super::proof;
use super::road_shapes::RoadShapes;
use super::savings::Savings;
use super::shortlist::Shortlist;
use super::table::sentence;
use super::truck_day::TruckDay;
use super::views::{all_points, kept_for, labels, landmarks, views};
use super::warnings;
use crate::error::{Result, culprits};
use crate::formats::{AnyFront, FrontFile, SolutionRecord};
use crate::model::{Fleet, ObjectivePair};

/// The script's modules, each after those that it imports.
const MODULES: [&str; 17] = [
    include_str!("dom.js"),
    include_str!("plan.js"),
    include_str!("sheet.js"),
    include_str!("labels.js"),
    include_str!("chart.js"),
    include_str!("projection.js"),
    include_str!("camera.js"),
    include_str!("gestures.js"),
    include_str!("tiles.js"),
    include_str!("marks.js"),
    include_str!("pointing.js"),
    include_str!("map.js"),
    include_str!("trucks.js"),
    include_str!("timeline.js"),
    include_str!("figures.js"),
    include_str!("overview.js"),
    include_str!("main.js"),
];

/// The page opens on `plan` of the first front, whose legs follow `roads`.
pub fn html(fronts: &[AnyFront], layout: &Layout, plan: usize, roads: &RoadShapes) -> Result<String> {
    let (comparison, names) = (Comparison::new(fronts, None)?, AxisNames::of_fronts(fronts));
    let instance_name = fronts.iter().find_map(|front| Some(front.file.as_ref()?.instance.as_ref()?.name.as_str()));
    let title = layout.title.as_deref().or(instance_name).unwrap_or("Plans");
    let (labels, mut indicators) = (labels(fronts), comparison.indicators());
    indicators.rows.iter_mut().zip(&labels).for_each(|(row, label)| row[0].clone_from(label));
    let mismatches = AnyFront::mismatches(fronts);
    let proof = layout.bound.as_ref().map(|bound| {
        let gap = bound.gap_of(&all_points(fronts), names.objectives);
        proof::sentences(bound, gap, names.currency.as_deref()).join(" ")
    });
    let mut data = json!({
        "title": title,
        "opening": plan,
        "fronts": fronts.iter().zip(&labels).map(|(front, label)| front_data(front, label, &names)).collect::<Result<Vec<_>>>()?,
        "tradesCo2": names.objectives == ObjectivePair::Co2AndCost,
        "currency": names.currency,
        "views": views(fronts, layout.bound.as_ref())?,
        "proof": proof,
        "indicators": {"headings": indicators.headings, "rows": indicators.rows, "legend": comparison.legend()},
        "warnings": comparison.warnings.iter().filter(|warning| !mismatches.contains(warning)).collect::<Vec<_>>(),
        "mismatches": mismatches,
        "tiles": layout.tiles,
        "credit": layout.credit,
        "bySpeed": layout.by_speed,
        "truckColours": TRUCK_COLOURS,
        "seriesColours": SERIES_COLOURS,
        "speedColours": SPEED_COLOURS,
    });
    if let Some(detail) = data["fronts"][0].get_mut("detail").filter(|detail| detail.is_object()) {
        detail["roads"] = routes::roads(roads);
    }
    // Inside a script element only `<` can end the element or open a comment, and JSON can spell it otherwise.
    let data = data.to_string().replace('<', "\\u003c");
    // The modules share one scope here, which is all that their imports ask for.
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    let script: String = lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect();
    let (style, title) = (include_str!("report.css"), escaped(title));
    Ok(format!(include_str!("report.html"), title = title, style = style, data = data, script = script))
}

fn front_data(front: &AnyFront, label: &str, names: &AxisNames) -> Result<Value> {
    let balanced = front.file.as_ref().map(FrontFile::balanced).transpose()?;
    let balanced_for_knee =
        |(name, plan)| balanced.filter(|_| name == "knee").map_or((name, plan), |plan| ("balanced", plan));
    let mut data = json!({
        "label": label,
        "keptFor": kept_for(front, names),
        "points": front.points,
        "landmarks": landmarks(front, names)?.into_iter().map(balanced_for_knee).collect::<Vec<_>>(),
    });
    if let Some(file) = &front.file {
        let (fleet, day) = (file.fleet()?, Day::of_file(file));
        let of_plan = |(figures, plan)| figures_data(figures, plan, &day, &fleet);
        let today = Figures::today_in(file)?.zip(file.baseline.as_ref().map(|today| &today.plan));
        data["figures"] = Figures::all_in(file)?.into_iter().zip(&file.solutions).map(of_plan).collect();
        data["today"] = today.map(of_plan).into();
        data["headlines"] = json!(headlines(file)?);
        data["isLikeToday"] = Savings::in_file(file, 0).is_some_and(|savings| savings.other_orders().is_none()).into();
        data["carbonPrice"] = fleet.carbon_price().into();
        data["choices"] = choices(file, &fleet)?;
        data["unserved"] = day.unserved.iter().map(|order| json!([order.label(), order.reason])).collect();
        let changes_in = |plan| Some(culprits(file.changes_in(plan)?.iter().map(changes::in_words), "; "));
        data["changes"] = (0..file.solutions.len()).filter_map(changes_in).collect();
        data["assumptions"] = json!(assumptions(file)?);
        data["notes"] = file.instance.iter().flat_map(|instance| instance.notes.iter().cloned()).collect();
        data["detail"] = routes::detail(file, &fleet).unwrap_or_default();
    }
    Ok(data)
}

fn choices(file: &FrontFile, fleet: &Fleet) -> Result<Value> {
    let list = Shortlist::new(file.offers()?, fleet.carbon_price(), file.currency())?;
    let entry = |&plan: &usize| {
        let records = [plan, list.cheapest_plan()].map(|plan| &file.solutions[plan]);
        let words =
            if plan == list.cheapest_plan() { "costs the least".into() } else { list.difference(plan, records) };
        json!({"plan": plan, "names": list.names_of(plan), "words": sentence(&words).replace("CO2", "CO₂")})
    };
    let verdict = list.verdict().map(|verdict| verdict.replace("CO2", "CO₂"));
    Ok(json!({"verdict": verdict, "plans": list.plans.iter().rev().map(entry).collect::<Value>()}))
}

fn figures_data(figures: Figures, plan: &SolutionRecord, day: &Day, fleet: &Fleet) -> Value {
    let trucks = TruckDay::all_of(plan, day.nodes, fleet).ok();
    let energy = |is_electric: bool| {
        let is_in_fleet = fleet.types.iter().any(|truck| truck.electric.is_some() == is_electric);
        let of_kind = trucks.as_ref()?.iter().filter(|own| own.truck.electric.is_some() == is_electric);
        is_in_fleet.then(|| of_kind.fold(0.0, |sum, own| sum + own.energy()))
    };
    json!({
        "co2Kg": figures.co2_kg,
        "hours": figures.hours,
        "trucks": figures.trucks,
        "trucksByType": figures.trucks_by_type.0.into_iter().collect::<Vec<_>>(),
        "costs": [figures.fuel_cost, figures.driver_cost, figures.fixed_cost, figures.distance_cost, figures.lateness_cost],
        "totalCost": figures.total_cost,
        "distanceKm": trucks.as_ref().map(|trucks| trucks.iter().map(TruckDay::distance_km).sum::<f64>()),
        "litres": energy(false),
        "kwh": energy(true),
    "warnings": culprits(trucks.iter().flatten().flat_map(|truck| warnings::of_truck(truck, day)), " "),
    })
}
