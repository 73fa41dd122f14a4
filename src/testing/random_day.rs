//! Small random days that draw every setting, over its whole range, in combination.
//!
//! Limits that are drawn blindly leave most days infeasible or loose. So most days first get a plan, driven at random
//! speeds, and their windows and limits are then drawn around it. If `check` accepts that plan, it is a witness: it
//! proves that the day is feasible, whatever the search and the speed optimiser say.

use std::ops::Range;
use std::sync::Arc;

use super::draw::{Draw, LIMIT_HEADINGS, WHOLE_RANGE};
use super::fitting::{fitted_to, without_waits};
use crate::check::check_plan;
use crate::model::rules::rest_break::spells_s;
use crate::model::{
    BreakPlace, BreakRule, Departure, Instance, InstanceParts, Leg, LegEnd, MAX_MAGNITUDE, Node, Oversize, RELOAD,
    Route, RouteRule, Sequence, Settings, Solution, TRUCKS_HEADING, TableColumn, TruckType, TypeSettings,
};
use crate::random::Random;

/// Brute force takes a few milliseconds on a day of this size.
const MOST_CUSTOMERS: usize = 6;
/// Reloads and windows multiply the routes to try.
const MOST_CUSTOMERS_WITH_ROUNDS: usize = 5;

pub struct RandomDay {
    pub instance: Instance,
    pub witness: Option<Solution>,
    /// Whether some of its numbers may lie anywhere in their ranges. Single precision and tie-breaking then cost
    /// quality, though they must never cost validity.
    pub is_wild: bool,
    /// A stream for a test's own choices.
    pub random: Random,
}

impl RandomDay {
    pub fn new(seed: u64) -> Self {
        Self::sized(seed, 1..MOST_CUSTOMERS + 1)
    }

    /// A day with several routes of several stops, which some moves need. It is too large for brute force.
    pub fn larger(seed: u64) -> Self {
        Self::sized(seed, MOST_CUSTOMERS + 1..17)
    }

    pub fn with_one_customer(seed: u64) -> Self {
        Self::sized(seed, 1..2)
    }

    fn sized(seed: u64, customers: Range<usize>) -> Self {
        let mut draw = Draw { random: Random::new(seed), wildness: 0.0, round_chance: 0.0, opens_s: 0.0 };
        draw.wildness = draw.one_of(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.03, 0.03, 0.1, 0.4]);
        draw.round_chance = draw.one_of(&[0.0, 0.0, 0.0, 0.3, 0.6]);
        let most = match customers.end - 1 {
            MOST_CUSTOMERS if draw.round_chance > 0.0 => MOST_CUSTOMERS_WITH_ROUNDS,
            most => most,
        };
        let (blind, oversize) = blind_day(customers.start + draw.random.below(most + 1 - customers.start), &mut draw);
        let routes = any_routes(&blind, &mut draw);
        let instance = if draw.random.chance(0.85) { fitted_to(&blind, &routes, &mut draw) } else { blind };
        let instance = with_named_vehicles(instance, &mut draw);
        // Splitting comes last, and only where it leaves the day small enough.
        let split = instance.with_settings(&Settings { oversize, ..Settings::default() });
        let instance =
            with_script_rules(split.ok().filter(|split| split.size() <= most).unwrap_or(instance), &mut draw);
        let drive =
            |route: &Route| Route::drive(&instance, route.sequence().clone(), route.speeds_kmh(), route.departure_s());
        let plan = Solution::from_routes(&instance, routes.iter().map(drive).collect(), 0.5);
        let is_valid = check_plan(&instance, &(&plan).into(), &[]).is_ok()
            && plan
                .routes()
                .iter()
                .all(|route| instance.accepts(route.customers()) && !leans_on_tolerance(&instance, route));
        Self { instance, witness: is_valid.then_some(plan), is_wild: draw.wildness > 0.0, random: draw.random }
    }
}

/// Whether a route is late, or out of range, by so little that `check` may accept it, though the search need not.
pub fn leans_on_tolerance(instance: &Instance, route: &Route) -> bool {
    let truck = instance.truck(route.sequence().truck);
    let legs: Vec<Leg> = route.legs(instance).collect();
    let at_stops = legs.iter().map(|leg| match leg.end {
        LegEnd::Customer { window, .. } => leg.start_s - instance.windows_s(leg.to).nth(window).unwrap()[1],
        LegEnd::Reload => leg.arrive_s - truck.last_reload_s,
        LegEnd::Return => 0.0,
    });
    let most_driving_s = instance.fleet().break_rule.map_or(f64::INFINITY, |rule| rule.most_driving_s);
    let at_wheel = spells_s(&legs).map(|driving_s| driving_s - most_driving_s);
    let at_end =
        [route.departure_s() + route.duration_s() - truck.last_return_s, route.duration_s() - truck.max_shift_s];
    at_stops.chain(at_wheel).chain(at_end).any(|late_s| late_s > 1e-7)
        || truck.electric.is_some_and(|electric| route.energy() > electric.battery_kwh * (1.0 + 1e-9))
}

/// A day whose limits are drawn with no regard to its orders, and its setting `oversize`, which is not yet in force.
fn blind_day(customers: usize, draw: &mut Draw) -> (Instance, Option<Oversize>) {
    let opens_s = draw.maybe(0.7, |draw| draw.number(0.0..=30_000.0, 0.0..=1e8)).unwrap_or(0.0);
    draw.opens_s = opens_s;
    let depots = ["Depot", "Yard", "Port"].map(String::from);
    loop {
        let mut settings = draw.settings(&depots);
        let oversize = settings.oversize.take();
        let types = settings.fleet.as_deref().unwrap_or_default();
        let is_named = |depot: &&String| types.iter().flat_map(TypeSettings::depots).any(|(_, name)| name == *depot);
        let mut nodes: Vec<Node> = (1..=customers).map(|number| customer(number, opens_s, draw)).collect();
        add_round_rules(&mut nodes, draw);
        nodes.extend(
            depots[1..]
                .iter()
                .filter(is_named)
                .map(|name| depot(name, opens_s + draw.number(0.0..=3600.0, 0.0..=1e8), draw)),
        );
        draw.random.shuffle(&mut nodes);
        nodes.insert(0, depot(&depots[0], opens_s, draw));
        let distances_m = distances_m(nodes.len(), draw);
        let road_times_s = draw.maybe(0.55, |draw| road_times_s(&distances_m, draw));
        let columns = columns(nodes.len(), types.len(), draw);
        let parts = InstanceParts {
            name: "random".into(),
            nodes,
            distances_m,
            road_times_s,
            columns,
            settings,
            ..InstanceParts::default()
        };
        match Instance::new(parts) {
            Ok(instance) => return (instance, oversize),
            // Each setting is drawn by itself, and these faults lie between settings.
            Err(error)
                if ["is above max_speed_kmh", "has no trucks", "`hours`"]
                    .iter()
                    .any(|fault| error.cause().contains(fault)) => {}
            Err(error) => panic!("{error}"),
        }
    }
}

fn depot(name: &str, ready_s: f64, draw: &mut Draw) -> Node {
    let due_s = (ready_s + draw.number(6.0 * 3600.0..=16.0 * 3600.0, WHOLE_RANGE)).min(MAX_MAGNITUDE);
    Node { ready_s, due_s, ..Node::new(name) }
}

fn customer(number: usize, opens_s: f64, draw: &mut Draw) -> Node {
    let ready_s = opens_s + draw.random.between(0.0, 4.0 * 3600.0);
    Node {
        demand_kg: draw.maybe(0.85, |draw| draw.number(10.0..=1500.0, WHOLE_RANGE)).unwrap_or(0.0),
        ready_s,
        due_s: (ready_s + draw.number(0.0..=8.0 * 3600.0, WHOLE_RANGE)).min(MAX_MAGNITUDE),
        service_s: draw.maybe(0.8, |draw| draw.number(0.0..=1800.0, WHOLE_RANGE)).unwrap_or(0.0),
        ..Node::new(format!("Shop {number}"))
    }
}

/// Each rule that is drawn for the day is given to most of its customers. Priorities are drawn more often, since they
/// count only where orders may be left out.
fn add_round_rules(customers: &mut [Node], draw: &mut Draw) {
    let [pickup, windows, release, setup, priority] =
        [1.0, 1.0, 1.0, 1.0, 1.6].map(|factor| if draw.random.chance(factor * draw.round_chance) { 0.7 } else { 0.0 });
    for node in customers {
        node.pickup_kg = draw.maybe(pickup, |draw| draw.number(10.0..=1500.0, WHOLE_RANGE)).unwrap_or(0.0);
        node.setup_s = draw.maybe(setup, |draw| draw.number(0.0..=900.0, WHOLE_RANGE)).unwrap_or(0.0);
        node.priority = draw.maybe(priority, |draw| draw.number(0.0..=5.0, WHOLE_RANGE).round()).unwrap_or(0.0);
        node.release_s = draw.maybe(release, |draw| node.ready_s * draw.random.between(0.5, 1.0)).unwrap_or(0.0);
        while node.further_windows_s.len() < 3 && draw.random.chance(windows) {
            let ready_s = node.last_due_s(0.0) + draw.number(0.0..=7200.0, WHOLE_RANGE);
            node.further_windows_s
                .push([ready_s, ready_s + draw.number(0.0..=7200.0, WHOLE_RANGE)].map(|at_s| at_s.min(MAX_MAGNITUDE)));
        }
    }
}

/// Most days lie on a plane. The others have any distances, which break the triangle inequality and may be 0.
fn distances_m(count: usize, draw: &mut Draw) -> Vec<f64> {
    let width_m = draw.number(3_000.0..=90_000.0, 0.0..=MAX_MAGNITUDE / 2.0);
    if draw.random.chance(0.3) {
        return (0..count * count)
            .map(|_| draw.maybe(0.85, |draw| width_m * draw.random.unit()).unwrap_or(0.0))
            .collect();
    }
    let mut points: Vec<[f64; 2]> = Vec::new();
    for _ in 0..count {
        let shares_an_address = !points.is_empty() && draw.random.chance(0.1);
        let point =
            if shares_an_address { draw.one_of(&points) } else { [(); 2].map(|()| width_m * draw.random.unit()) };
        points.push(point);
    }
    let between = |cell: usize| {
        let (from, to) = (points[cell / count], points[cell % count]);
        libm::hypot(from[0] - to[0], from[1] - to[1]) * draw.random.between(1.0, 1.3)
    };
    (0..count * count).map(between).collect()
}

/// The roads of one day are slow, fast or mixed. A leg of no length may still take time.
fn road_times_s(distances_m: &[f64], draw: &mut Draw) -> Vec<f64> {
    let usual_kmh = draw.one_of(&[15.0..=45.0, 45.0..=60.0, 60.0..=130.0, 10.0..=130.0]);
    let time_s = |&metres: &f64| match metres > 0.0 {
        true => (3.6 * metres / draw.number(usual_kmh.clone(), 1e-3..=1e6)).min(MAX_MAGNITUDE),
        false => draw.maybe(0.5, |draw| draw.random.between(0.0, 600.0)).unwrap_or(0.0),
    };
    distances_m.iter().map(time_s).collect()
}

fn columns(row_count: usize, type_count: usize, draw: &mut Draw) -> Vec<TableColumn> {
    let amounts = |heading: &str, draw: &mut Draw| {
        let cells = (0..row_count).map(|_| ((draw.number(0.0..=4.0, WHOLE_RANGE) * 10.0).round() / 10.0).to_string());
        TableColumn::from_plain_cells(heading, cells.collect())
    };
    let mut columns = LIMIT_HEADINGS.map(|heading| amounts(heading, draw)).to_vec();
    if draw.random.chance(0.6 * draw.round_chance) {
        columns.extend(LIMIT_HEADINGS.map(|heading| amounts(&format!("pickup_{heading}"), draw)));
    }
    if type_count > 0 && draw.random.chance(0.35) {
        let cells = (0..row_count).map(|_| draw.maybe(0.4, |draw| format!("type {}", draw.random.below(type_count))));
        columns.push(TableColumn::from_plain_cells(TRUCKS_HEADING, cells.map(Option::unwrap_or_default).collect()));
    }
    columns
}

/// Routes for all customers, of any types and at any speeds. They are timed as if there were no windows.
fn any_routes(instance: &Instance, draw: &mut Draw) -> Vec<Route> {
    let (instance, mut order) = (without_waits(instance), Vec::from_iter(instance.customers()));
    draw.random.shuffle(&mut order);
    let stops = 1 + draw.random.below(order.len());
    let route = |customers: &[usize]| {
        let truck = draw.random.below(instance.fleet().types.len());
        let stops = with_any_reloads(instance.truck(truck), customers, &mut draw.random);
        drive_by_chance(&instance, Sequence::new(truck, stops), &mut draw.random)
    };
    order.chunks(stops).map(route).collect()
}

/// The customers with reloads among them, as many as the truck may make at most.
pub fn with_any_reloads(truck: &TruckType, customers: &[usize], random: &mut Random) -> Vec<usize> {
    let mut stops = vec![customers[0]];
    for (served, &customer) in customers.iter().enumerate().skip(1) {
        let reloads = stops.len() - served < truck.reloads && random.chance(0.4);
        stops.extend(reloads.then_some(RELOAD).into_iter().chain([customer]));
    }
    stops
}

/// Gives a sequence allowed speeds, a departure, and a break if it can still start one. No other rule is heeded.
pub fn drive_by_chance(instance: &Instance, sequence: Sequence, random: &mut Random) -> Route {
    let (truck, style) = (instance.truck(sequence.truck), random.below(3));
    let (least_kmh, top_kmh) = (truck.speed_kmh(truck.thriftiest_pace), truck.vehicle.max_speed_kmh);
    let speed_kmh = |_| [least_kmh, top_kmh, random.between(truck.vehicle.min_speed_kmh.max(0.1), top_kmh)][style];
    let speeds_kmh: Vec<f64> = (0..=sequence.stops.len()).map(speed_kmh).collect();
    let leaves_later = truck.departure == Departure::Free && random.chance(0.7);
    let departure_s = truck.opens_s + if leaves_later { random.between(0.0, 4.0 * 3600.0) } else { 0.0 };
    let unbroken = Route::drive(instance, sequence.clone(), &speeds_kmh, departure_s);
    let is_needed = |rule: &BreakRule| {
        rule.is_needed(departure_s, departure_s + unbroken.duration_s())
            || (rule.most_driving_s.is_finite() && random.chance(0.6))
    };
    let Some(rule) = instance.fleet().break_rule.filter(is_needed) else { return unbroken };
    let stops = unbroken.legs(instance).filter_map(|leg| Some((leg, leg.stop()?)));
    let ways = stops.flat_map(|(leg, stop)| [(stop, true, leg.arrive_s + leg.setup_s), (stop, false, leg.leave_s)]);
    let in_time: Vec<_> = ways.filter(|&(.., free_s)| free_s <= rule.latest_s).collect();
    let place = in_time
        .get(random.below(in_time.len()))
        .map(|&(stop, before_service, _)| BreakPlace::At { stop, before_service });
    Route::drive(instance, Sequence { break_place: place, ..sequence }, &speeds_kmh, departure_s)
}

/// Names, by chance, the vehicles of the types that have few, and ties to one of them some orders that their type may serve.
fn with_named_vehicles(instance: Instance, draw: &mut Draw) -> Instance {
    let mut parts = instance.to_parts();
    for own in parts.settings.fleet.iter_mut().flatten() {
        let (type_name, count) = (own.name.clone().unwrap_or_default(), own.count.unwrap_or(0));
        if (1..=4).contains(&count) && draw.random.chance(0.5) {
            own.names = (0..count).map(|number| format!("vehicle {number} of {type_name}")).collect();
            own.drivers = (0..count).map(|number| format!("driver {number}")).collect();
            let lists = parts.columns.iter_mut().filter(|column| column.is_headed(TRUCKS_HEADING));
            for list in lists.flat_map(|column| &mut column.cells).filter(|_| draw.random.chance(0.5)) {
                *list = list.replace(&type_name, &own.names[0]);
            }
        }
    }
    Instance::new(parts).unwrap()
}

/// Adds, by chance, the rules that only a script can give.
fn with_script_rules(mut instance: Instance, draw: &mut Draw) -> Instance {
    let [a, b] = [(); 2].map(|()| 1 + draw.random.below(instance.size()));
    if a != b && draw.random.chance(0.25) {
        instance = instance.keep_apart(&[[a, b]]).unwrap();
    }
    if draw.random.chance(0.1) {
        // The rule accepts some routes whose parts it does not.
        let banned_stops = 1 + draw.random.below(4);
        let rule = move |route: &[usize]| Ok(Some(route.len() != banned_stops || route.last() == Some(&a)));
        instance = instance.with_rule(Arc::new(RouteRule::new(Box::new(rule)))).unwrap();
    }
    instance
}
