//! A plan as GeoJSON (RFC 7946): a point for each depot and customer, and a line for each leg.

use serde_json::{Value, json};

use super::antimeridian;
use super::day::Day;

use super::road_shapes::RoadShapes;
use crate::error::{Error, Result};
use crate::formats::SolutionRecord;
use crate::model::{DEPOT, LegEnd, Node, Position, clock_to_second};

pub fn plan(solution: &SolutionRecord, day: &Day, roads: &RoadShapes) -> Result<Value> {
    let nodes = day.nodes;
    let routes = solution.routes.iter().map(|route| day.legs(route)).collect::<Result<Vec<_>>>()?;
    let place = |node: usize| match nodes.get(node).and_then(|node| node.position) {
        Some(Position::Geographic { lat, lon }) => Ok([lon, lat]),
        _ => Err(Error::input("GeoJSON needs latitudes and longitudes, and this instance has none")
            .remedy("the HTML report has a map of it")),
    };
    let feature = |kind: &str, coordinates: Value, properties: Value| json!({"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties});
    let mut features = Vec::new();
    for depot in std::iter::once(DEPOT).chain(day.depots().skip(1)) {
        features.push(feature("Point", json!(place(depot)?), json!({"customer": DEPOT, "name": nodes[depot].name})));
    }
    for ((truck, route), record) in (1..).zip(routes).zip(&solution.routes) {
        let name_type = |properties: &mut Value| {
            properties["label"] = json!(record.label_at(truck - 1));
            if let Some(name) = &record.truck {
                properties["type"] = json!(name);
            }
        };
        let mut trip = 1;
        for (number, leg) in (1..).zip(route) {
            let mut driving = json!({"truck": truck, "leg": number, "distance_km": leg.metres / 1000.0, "speed_kmh": leg.speed_kmh, "load_kg": leg.load_kg, "depart": clock_to_second(leg.depart_s)});
            name_type(&mut driving);
            if !record.reloads.is_empty() {
                driving["trip"] = json!(trip);
            }
            trip += usize::from(leg.end == LegEnd::Reload);
            let parts = match roads.0.get(&[leg.from, leg.to]) {
                Some(points) => antimeridian::cut(points),
                None => antimeridian::cut(&[place(leg.from)?, place(leg.to)?]),
            };
            features.push(match &parts[..] {
                [whole] => feature("LineString", json!(whole), driving),
                _ => feature("MultiLineString", json!(parts), driving),
            });
            if !day.is_depot(leg.to) {
                let Node { name, demand_kg, .. } = &nodes[leg.to];
                let mut stop = json!({"customer": leg.to, "name": name, "truck": truck, "demand_kg": demand_kg, "arrival": clock_to_second(leg.arrive_s), "wait_min": leg.wait_s / 60.0});
                name_type(&mut stop);
                if day.has_pickups() {
                    stop["pickup_kg"] = json!(nodes[leg.to].pickup_kg);
                }
                if let Some([from_s, until_s]) = leg.break_s {
                    stop["break_start"] = json!(clock_to_second(from_s));
                    stop["break_end"] = json!(clock_to_second(until_s));
                }
                features.push(feature("Point", json!(place(leg.to)?), stop));
            }
        }
    }
    for order in &day.unserved {
        let properties = json!({"customer": order.customer, "name": order.name, "unserved": order.reason});
        features.push(feature("Point", json!(place(order.customer)?), properties));
    }
    Ok(json!({"type": "FeatureCollection", "features": features}))
}
