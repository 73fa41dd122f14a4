//! The nodes and the schedules of all plans, packed for the page. data.d.ts describes the result.

use std::collections::{BTreeSet, HashMap};

use serde_json::{Value, json};

use crate::formats::{FrontFile, RouteRecord};
use crate::model::{Fleet, Leg};
use crate::report::day::Day;
use crate::report::road_shapes::RoadShapes;
use crate::report::sheets::thousandths;
use crate::report::truck_day::TruckDay;

/// None unless the file describes them. Plans share most of their routes, so each route is listed once.
pub fn detail(file: &FrontFile, fleet: &Fleet) -> Option<Value> {
    let ((places_km, is_schematic), day) = (file.map_km()?, Day::of_file(file));
    let (mut routes, mut known) = (Vec::new(), HashMap::new());
    let mut pack = |route: &RouteRecord, truck: &TruckDay| {
        let index = *known.entry((route.truck.clone(), route.stops())).or_insert_with(|| {
            let ways: Value = truck
                .legs
                .iter()
                .map(|leg| json!([leg.from, leg.to, leg.metres, leg.load_kg, leg.setup_s, leg.service_s]))
                .collect();
            routes.push(json!({"type": route.truck, "isElectric": truck.truck.electric.is_some(), "ways": ways}));
            routes.len() - 1
        });
        trip(index, truck)
    };
    let (mut plans, mut names) = (Vec::<Value>::new(), Vec::new());
    for plan in &file.solutions {
        let trucks = TruckDay::all_of(plan, day.nodes, fleet).ok()?;
        plans.push(trucks.iter().map(|truck| pack(&plan.routes[truck.index], truck)).collect());
        let are_numbered = (1..).zip(&trucks).all(|(number, truck): (usize, _)| truck.label == number.to_string());
        names.push(
            (!are_numbered).then(|| Value::from_iter(trucks.iter().map(|truck| json!([truck.label, truck.title()])))),
        );
    }
    let types: BTreeSet<&String> =
        file.solutions.iter().flat_map(|plan| &plan.routes).filter_map(|route| route.truck.as_ref()).collect();
    Some(json!({
        "nodes": day.nodes,
        "customerCount": day.customer_count,
        "unserved": day.unserved.iter().map(|order| order.customer).filter(|&node| node < day.nodes.len()).collect::<Value>(),
        "types": types,
        "hasReloads": fleet.types.iter().any(|truck| truck.reloads > 0),
        "hasBreak": day.has_break,
        "hasSoftWindows": fleet.most_late_s > 0.0,
        "hasElectric": fleet.types.iter().any(|truck| truck.electric.is_some()),
        "ownHeadings": day.own_headings().collect::<Value>(),
        "ownCells": (0..day.nodes.len()).map(|node| day.own_cells(node)).collect::<Value>(),
        "placesKm": places_km,
        "isSchematic": is_schematic,
        "speedRangeKmh": fleet.speed_range_kmh(),
        "routes": routes,
        "plans": plans,
    "names": names,
    }))
}

/// Most legs of a route share a speed, so speeds come in runs. All is rounded as the CSV sheet has it.
fn trip(route: usize, truck: &TruckDay) -> Value {
    let runs = truck.legs.chunk_by(|a, b| a.speed_kmh == b.speed_kmh);
    let runs = runs.map(|run| json!([rounded(run[0].speed_kmh, 2), run.len()]));
    let numbers = |leg: &Leg| {
        let times = [leg.depart_s, leg.arrive_s, leg.wait_s / 6.0].map(|time| time.round() as u64);
        times.into_iter().chain([truck.leg_energy(leg), truck.leg_co2_kg(leg)].map(thousandths))
    };
    let totals = [truck.energy(), truck.co2_kg(), truck.hours(), truck.total_cost()].map(|total| rounded(total, 3));
    let late_legs = truck.legs.iter().filter(|_| truck.late_s() > 0.0);
    let totals = totals.into_iter().chain(late_legs.map(|leg| (10.0 * truck.late_min(leg)).round()));
    let mut trip = vec![json!(route), runs.collect(), truck.legs.iter().flat_map(numbers).collect(), totals.collect()];
    trip.extend(truck.legs.iter().enumerate().find_map(rest));
    Value::from(trip)
}

/// The leg that ends in the break, the break's two times, and when service starts there.
fn rest((index, leg): (usize, &Leg)) -> Option<Value> {
    let [from_s, until_s] = leg.break_s?;
    Some(json!([index, from_s.round(), until_s.round(), leg.start_s.round()]))
}

/// Each leg's longitudes and latitudes, to about a metre.
pub fn roads(shapes: &RoadShapes) -> Value {
    let entry = |([from, to], points): (&[usize; 2], &Vec<[f64; 2]>)| {
        let points = points.iter().map(|point| json!(point.map(|degrees| rounded(degrees, 5))));
        (format!("{from}-{to}"), points.collect())
    };
    Value::Object(shapes.0.iter().map(entry).collect())
}

fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals)
}
