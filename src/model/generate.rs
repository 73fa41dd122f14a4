//! Random instances that resemble a regional delivery day.

use super::{Instance, InstanceParts, Node, Position};
use crate::error::Result;
use crate::random::Random;

const DAY_S: f64 = 9.0 * 3600.0;
const REGION_RADIUS_KM: f64 = 75.0;
/// Windows are laid so that a truck at this pace, 72 km/h, can serve any one customer and return.
const UNHURRIED_PACE: f64 = 0.05;
const SERVICE_S_PER_KG: f64 = 2.0;

/// How much freedom the customers' windows leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Windows {
    /// Most of the day
    Wide,
    /// 35 to 85 minutes
    Tight,
    /// From 35 minutes to most of the day
    Mixed,
}

/// A feasible instance, the same for the same arguments.
pub fn generate(customers: usize, seed: u64, windows: Windows) -> Result<Instance> {
    Instance::require_size(customers)?;
    let mut random = Random::new(seed);
    let places = scatter(customers, &mut random);
    let distances_m = roads(&places, &mut random);
    let mut nodes = Vec::with_capacity(places.len());
    for (index, &[x_km, y_km]) in places.iter().enumerate() {
        let position = Some(Position::Planar { x_km, y_km });
        let mut node = Node { due_s: DAY_S, position, ..Node::new("Depot") };
        if index > 0 {
            node.name = town_name(&nodes, &mut random);
            node.demand_kg = random.between(100.0, 850.0).round();
            node.service_s = node.demand_kg * SERVICE_S_PER_KG;
            let first_s = distances_m[index] * UNHURRIED_PACE;
            let last_s = DAY_S - node.service_s - distances_m[index * places.len()] * UNHURRIED_PACE;
            (node.ready_s, node.due_s) = window(first_s, last_s, windows, &mut random);
        }
        nodes.push(node);
    }
    let name = format!("{windows:?}-{customers}-seed{seed}").to_lowercase();
    Instance::new(InstanceParts { name, nodes, distances_m, ..InstanceParts::default() })
}

/// The depot in the middle, half of the towns around a few cities and the rest in the country.
fn scatter(customers: usize, random: &mut Random) -> Vec<[f64; 2]> {
    fn near(centre: [f64; 2], radius_km: f64, random: &mut Random) -> [f64; 2] {
        loop {
            let offset = [random.between(-1.0, 1.0), random.between(-1.0, 1.0)];
            if offset[0] * offset[0] + offset[1] * offset[1] <= 1.0 {
                return [0, 1].map(|axis| ((centre[axis] + offset[axis] * radius_km) * 100.0).round() / 100.0);
            }
        }
    }
    let cities: Vec<_> =
        (0..2 + customers.isqrt() / 3).map(|_| near([0.0; 2], 0.8 * REGION_RADIUS_KM, random)).collect();
    let towns = (0..customers).map(|_| match random.chance(0.5) {
        true => near(cities[random.below(cities.len())], 0.2 * REGION_RADIUS_KM, random),
        false => near([0.0; 2], REGION_RADIUS_KM, random),
    });
    std::iter::once([0.0; 2]).chain(towns).collect()
}

/// Short trips wind more than long ones, each town lies off the main road, and the two directions differ a little.
fn roads(places: &[[f64; 2]], random: &mut Random) -> Vec<f64> {
    let count = places.len();
    let access_km: Vec<f64> = places.iter().map(|_| random.between(0.0, 1.0)).collect();
    let mut distances_m = vec![0.0; count * count];
    for from in 0..count {
        for to in 0..from {
            let (east_km, north_km) = (places[from][0] - places[to][0], places[from][1] - places[to][1]);
            let crow_km = (east_km * east_km + north_km * north_km).sqrt();
            let winding = random.between(1.15, 1.25) + 2.0 / (10.0 + crow_km);
            let road_km = crow_km * winding + access_km[from] + access_km[to];
            for at in [from * count + to, to * count + from] {
                distances_m[at] = (road_km * random.between(0.985, 1.015) * 100.0).round() * 10.0;
            }
        }
    }
    distances_m
}

fn window(first_s: f64, last_s: f64, windows: Windows, random: &mut Random) -> (f64, f64) {
    let span_s = last_s - first_s;
    let width_s = match windows {
        Windows::Wide => span_s * random.between(0.8, 1.0),
        Windows::Tight => random.between(2100.0, 5100.0),
        Windows::Mixed => random.between(2100.0, span_s),
    };
    let ready_s = first_s + random.between(0.0, span_s - width_s);
    let whole_minutes = |seconds: f64| (seconds / 60.0).floor() * 60.0;
    (whole_minutes(ready_s), whole_minutes(ready_s + width_s))
}

fn town_name(taken: &[Node], random: &mut Random) -> String {
    const STARTS: [&str; 20] = [
        "Alder", "Barley", "Birch", "Clay", "Crow", "Elm", "Fern", "Flint", "Gorse", "Hazel", "Heron", "Lark", "Marl",
        "Otter", "Reed", "Rook", "Sedge", "Teal", "Willow", "Wren",
    ];
    const ENDS: [&str; 14] = [
        "bridge", "brook", "by", "combe", "cote", "dale", "field", "ford", "gate", "holm", "mere", "stead", "thorpe",
        "wick",
    ];
    let name = format!("{}{}", STARTS[random.below(STARTS.len())], ENDS[random.below(ENDS.len())]);
    if taken.iter().any(|node| node.name == name) { format!("{name}_{}", taken.len()) } else { name }
}
