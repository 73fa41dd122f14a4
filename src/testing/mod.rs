//! Awkward random instances and brute force, for the unit tests.

mod brute_force;
mod cases;
mod draw;
mod fitting;
mod random_day;

pub use brute_force::{best_plans, served_by, set_of};
pub use cases::Cases;
pub use random_day::{RandomDay, drive_by_chance, leans_on_tolerance, with_any_reloads};

use crate::model::{
    BreakSettings, Departure, Electric, Instance, InstanceParts, Node, ObjectivePair, Plan, Sequence, Settings,
    Solution, TableColumn, TypeSettings, Windows, generate,
};
use crate::random::Random;

/// An instance with zero distances, zero demands, one-instant windows and broken triangle inequalities among its
/// data, and a plan that is feasible for it. `settings` must leave the truck's limits as they are, or fix its speed.
pub fn awkward(customers: usize, settings: &Settings, random: &mut Random) -> (Instance, Plan) {
    awkward_day(customers, settings, false, random)
}

/// An [`awkward`] day, perhaps on roads from 10 to 130 km/h, among which legs of no length take time.
pub fn awkward_day(customers: usize, settings: &Settings, has_roads: bool, random: &mut Random) -> (Instance, Plan) {
    let count = customers + 1;
    let sometimes_zero =
        |random: &mut Random, most: f64| if random.chance(0.15) { 0.0 } else { random.between(0.0, most).round() };
    let distances_m: Vec<f64> = (0..count * count).map(|_| sometimes_zero(random, 60_000.0)).collect();
    let mut road_time_s = |&metres: &f64| match metres > 0.0 {
        true => metres * 3.6 / random.between(10.0, 130.0),
        false => sometimes_zero(random, 600.0),
    };
    let road_times_s: Option<Vec<f64>> = has_roads.then(|| distances_m.iter().map(&mut road_time_s).collect());
    let opens_s = sometimes_zero(random, 30_000.0);
    let depot = Node { ready_s: opens_s, due_s: opens_s, ..Node::new("Depot") };
    let mut nodes = vec![depot; count];
    let mut order: Vec<usize> = (1..count).collect();
    random.shuffle(&mut order);
    let plan: Plan = order.chunks(1 + random.below(6)).map(|stops| Sequence::new(0, stops.to_vec())).collect();
    let top_kmh = settings.vehicle.max_speed_kmh.unwrap_or(90.0);
    let least_s =
        |at: usize| (distances_m[at] * 3.6 / top_kmh).max(road_times_s.as_ref().map_or(0.0, |times_s| times_s[at]));
    let looseness = random.between(0.0, 30_000.0);
    for route in &plan {
        let (mut here, mut clock_s) = (0, opens_s);
        for &there in &route.stops {
            clock_s += least_s(here * count + there) * random.between(1.0, 1.8) + sometimes_zero(random, 900.0);
            let reach_s = if random.chance(0.15) { 0.0 } else { looseness };
            nodes[there] = Node {
                demand_kg: sometimes_zero(random, 600.0),
                ready_s: (clock_s - reach_s * random.unit()).max(0.0),
                due_s: clock_s + reach_s * random.unit(),
                service_s: sometimes_zero(random, 1200.0),
                ..Node::new(format!("Town {there}"))
            };
            (here, clock_s) = (there, clock_s + nodes[there].service_s);
        }
        let back_s = clock_s + least_s(here * count) + looseness * random.unit();
        nodes[0].due_s = nodes[0].due_s.max(back_s);
    }
    let parts = InstanceParts {
        name: "awkward".into(),
        nodes,
        distances_m,
        road_times_s,
        settings: settings.clone(),
        ..InstanceParts::default()
    };
    (Instance::new(parts).unwrap(), plan)
}

/// Like [`awkward`], under fixed or free departure, half the time with road times, and half the time with a shift
/// limit that the plan only just keeps.
pub fn awkward_with_rules(customers: usize, random: &mut Random) -> (Instance, Plan) {
    let departure = Some(if random.chance(0.5) { Departure::Free } else { Departure::Fixed });
    let (instance, plan) =
        awkward_day(customers, &Settings { departure, ..Settings::default() }, random.chance(0.5), random);
    let fastest = Solution::of_plan(&instance, &plan, 0.0).unwrap();
    let longest_s = fastest.routes().iter().map(|route| route.duration_s()).fold(60.0, f64::max);
    let max_shift_hours = random.chance(0.5).then(|| longest_s / 3600.0 * random.between(1.0, 1.3));
    (instance.with_settings(&Settings { max_shift_hours, ..Settings::default() }).unwrap(), plan)
}

/// A generated day with a second depot, and by chance each rule of a fleet. It may have no feasible plan.
pub fn fleet_day(customers: usize, random: &mut Random) -> Instance {
    let windows = [Windows::Wide, Windows::Mixed, Windows::Tight][random.below(3)];
    let mut parts = generate(customers + 1, random.bits(), windows).unwrap().to_parts();
    let yard = 1 + random.below(customers + 1);
    parts.nodes[0].due_s = 11.0 * 3600.0;
    parts.nodes[yard] = Node { name: "Yard".into(), ready_s: 600.0 * random.below(3) as f64, ..parts.nodes[0].clone() };
    let time_s = |&metres: &f64| metres * 3.6 / random.between(65.0, 110.0);
    let times_s = parts.distances_m.iter().map(time_s).collect();
    parts.road_times_s = random.chance(0.5).then_some(times_s);
    let type_count = 1 + random.below(3);
    let mut column = |heading: &str, cell: &dyn Fn(&mut Random) -> String| {
        let cells: Vec<String> = parts.nodes.iter().map(|_| cell(random)).collect();
        TableColumn { heading: heading.into(), numbers: cells.iter().map(|cell| cell.parse().ok()).collect(), cells }
    };
    parts.columns = vec![
        column("pallets", &|random| (1 + random.below(3)).to_string()),
        column("trucks", &|random| {
            if random.chance(0.1) { format!("type {}", random.below(type_count)) } else { String::new() }
        }),
    ];
    let mut truck_type = |index: usize| {
        let depots = [(None, Some("Yard")), (Some("Yard"), None), (Some("Yard"), Some("Depot")), (None, None)];
        // The last type names the yard, so that it is a depot on every day.
        let (start, end) = depots[random.below(if index + 1 == type_count { 3 } else { 4 })];
        let is_van = random.chance(0.4);
        let electric = Electric {
            battery_kwh: random.between(60.0, 160.0),
            price_per_kwh: 0.3,
            co2_kg_per_kwh: [0.0, 0.25][random.below(2)],
            efficiency: 0.759,
            auxiliary_kw: 2.0,
            kwh_per_100km: None,
        };
        TypeSettings {
            name: Some(format!("type {index}")),
            count: random.chance(0.4).then(|| 1 + random.below(3)),
            fixed_cost: random.chance(0.7).then(|| random.between(0.0, 60.0)),
            limits: random.chance(0.4).then(|| ("pallets".into(), 3.0 + random.below(4) as f64)).into_iter().collect(),
            open: (end.is_none() && random.chance(0.3)).then_some(true),
            start: start.map(String::from),
            end: end.map(String::from),
            wage_per_hour: random.chance(0.5).then(|| random.between(8.0, 35.0)),
            max_shift_hours: random.chance(0.3).then(|| random.between(6.0, 9.0)),
            electric: random.chance(0.3).then_some(electric),
            curb_weight_kg: is_van.then_some(1850.0),
            capacity_kg: is_van.then_some(1600.0),
            max_speed_kmh: is_van.then_some(110.0),
            ..TypeSettings::default()
        }
    };
    parts.settings.fleet = Some((0..type_count).map(&mut truck_type).collect());
    parts.settings.departure = Some(if random.chance(0.5) { Departure::Free } else { Departure::Fixed });
    let rest = BreakSettings {
        minutes: 45.0,
        earliest: Some("3:30".into()),
        latest: Some("5:00".into()),
        after_driving_hours: None,
    };
    parts.settings.break_rule = random.chance(0.4).then_some(rest);
    parts.settings.objectives = random.chance(0.2).then_some(ObjectivePair::Co2AndCost);
    Instance::new(parts).unwrap()
}

/// Every plan of the instance, feasible or not.
pub fn all_plans(instance: &Instance) -> Vec<Plan> {
    let mut plans = vec![Plan::new()];
    for customer in instance.customers() {
        let mut extended = Vec::new();
        for plan in &plans {
            extended.push([plan.as_slice(), &[Sequence::new(0, vec![customer])]].concat());
            for (slot, route) in plan.iter().enumerate() {
                for position in 0..=route.stops.len() {
                    let mut copy = plan.clone();
                    copy[slot].stops.insert(position, customer);
                    extended.push(copy);
                }
            }
        }
        plans = extended;
    }
    plans
}

/// Every feasible plan, at its best speeds for `weight`.
pub fn all_solutions(instance: &Instance, weight: f64) -> Vec<Solution> {
    all_plans(instance).iter().filter_map(|plan| Solution::of_plan(instance, plan, weight).ok()).collect()
}

/// A day on which any two places are `metres` apart, under settings that are given as YAML.
pub fn evenly_spaced(nodes: Vec<Node>, metres: f64, settings: &str) -> Instance {
    let (count, settings) = (nodes.len(), crate::formats::yaml::parse(settings).unwrap());
    let distances_m = (0..count * count).map(|cell| if cell / count == cell % count { 0.0 } else { metres }).collect();
    Instance::new(InstanceParts { nodes, distances_m, settings, ..InstanceParts::default() }).unwrap()
}

/// Settings under which every leg is driven at one speed, so that a plan is a point.
pub fn one_speed() -> Settings {
    let mut settings = Settings::default();
    (settings.vehicle.min_speed_kmh, settings.vehicle.max_speed_kmh) = (Some(70.0), Some(70.0));
    settings
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} within {tolerance}");
}
