//! VRPLIB files: `KEY : value` lines, then sections of numbers.

mod document;
mod edge_weights;
mod fleet;
mod road_times;
mod roster;
mod vehicles;

pub use road_times::read_times;

use self::document::{Document, EdgeUnit, UNIT_KEY};
use self::roster::Roster;
use self::vehicles::{ALLOWED_CLIENTS, DEPOTS, Group, RELOAD_DEPOTS};
use super::number;
use super::scale::{BareNode, Scale};
use super::straight_lines::great_circle_m;
use super::text::numbered_lines;
use crate::error::{Error, Result, culprits};
use crate::model::{Departure, Instance, InstanceParts, Position, Settings, TypeSettings, name_key};

const LINEHAULS: &str = "LINEHAUL_SECTION";

/// Whether a file that is given as a matrix is in this format.
pub fn has_matrix(text: &str) -> bool {
    let starts_with_key = |line: &str| line.get(..12).is_some_and(|start| start.eq_ignore_ascii_case("EDGE_WEIGHT_"));
    numbered_lines(text).take(60).any(|(_, line)| starts_with_key(line))
}

pub fn read(text: &str, settings: &Settings) -> Result<InstanceParts> {
    let document = Document::parse(text)?;
    document.refuse_unmodelled()?;
    let roster = Roster::new(&document)?;
    let groups = vehicles::read(&document, &roster)?;
    let scale = read_scale(&document, &groups, settings)?;
    let service = document.value("SERVICE_TIME", number::amount)?.unwrap_or(0.0);
    let mut bare = vec![BareNode { service, ..BareNode::default() }; roster.count()];
    let mut update = |place: usize, change: &dyn Fn(&mut BareNode)| {
        change(&mut bare[place]);
        scale.node(roster.name(place), &bare[place]).map(drop)
    };
    for key in ["DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"] {
        roster.for_each(key, |at, place| update(at, &|node| node.place = Some(place)))?;
    }
    let demands = if document.get("DEMAND_SECTION").is_none() && document.get(LINEHAULS).is_some() {
        LINEHAULS
    } else {
        "DEMAND_SECTION"
    };
    if let Some(second) = document.get(LINEHAULS).filter(|_| demands != LINEHAULS) {
        return Err(Error::input(format!("both {demands} and {LINEHAULS} are given"))
            .at_line(second.line)
            .remedy("keep one"));
    }
    document.require(demands)?;
    roster.for_each(demands, |at, [demand]| update(at, &|node| node.demand = demand))?;
    roster.for_each("SERVICE_TIME_SECTION", |at, [service]| update(at, &|node| node.service = service))?;
    roster.for_each("TIME_WINDOW_SECTION", |at, window| update(at, &|node| node.window = Some(window)))?;
    roster.for_each("BACKHAUL_SECTION", |at, [pickup]| update(at, &|node| node.pickup = pickup))?;
    roster.for_each("RELEASE_TIME_SECTION", |at, [release]| update(at, &|node| node.release = release))?;
    for (letters, section) in [
        ("TW", "TIME_WINDOW_SECTION"),
        ("TWR", "RELEASE_TIME_SECTION"),
        ("PD", "BACKHAUL_SECTION"),
        ("MTVRP", RELOAD_DEPOTS),
    ] {
        if document.word("TYPE").is_some_and(|kind| kind.contains(letters)) {
            document.require(section)?;
        }
    }
    let mut notes = Vec::new();
    let places: Vec<[f64; 2]> = bare.iter().filter_map(|node| node.place).collect();
    let distances_m = if document.require("EDGE_WEIGHT_TYPE")?.value.eq_ignore_ascii_case("EXPLICIT") {
        edge_weights::explicit(&document, bare.len(), |length| Instance::require_distance(length * scale.distance_m))?
    } else {
        document.require("NODE_COORD_SECTION")?;
        edge_weights::from_coordinates_m(&document, &places, &scale, settings.input.round_distances, &mut notes)?
    };
    let is_on_globe = scale.is_distance_stated && are_degrees(&places, &distances_m);
    notes.extend(
        is_on_globe.then(|| "the coordinates are read as latitudes and longitudes, which fit the distances".into()),
    );

    let depots = roster.depots()?;
    require_no_demand(&document, &roster, &depots[1..], &bare)?;
    depots.iter().for_each(|&depot| bare[depot].service = 0.0);
    let names = roster.names_with(&depots);
    let types = fleet::truck_types(&groups, &names, &scale, &mut notes);
    let idle = idle_depots(&depots[1..], &names, settings.fleet.as_ref().unwrap_or(&types));
    let mut order = roster.depot_first()?;
    order.retain(|place| !idle.contains(place));
    let node = |&at: &usize| {
        let mut node = scale.node(names[at].clone(), &bare[at])?;
        if is_on_globe {
            node.position = bare[at].place.map(|[lat, lon]| Position::Geographic { lat, lon });
        }
        Ok(node)
    };
    let nodes = order.iter().map(node).collect::<Result<_>>()?;
    let is_in_order = order.iter().copied().eq(0..bare.len());
    let cells = order.iter().flat_map(|from| order.iter().map(|to| *from * bare.len() + to));
    let distances_m = if is_in_order { distances_m } else { cells.map(|at| distances_m[at]).collect() };
    // Each type has its own count.
    let vehicle_count = document.value("VEHICLES", number::count)?.filter(|_| types.is_empty());
    let mut parts = scale.parts(nodes, distances_m, vehicle_count);
    parts.notes.append(&mut notes);
    if !idle.is_empty() {
        let names = culprits(idle.iter().map(|&depot| names[depot].clone()), ", ");
        let remark = format!("a depot that no vehicle uses is left out: {names}");
        match document.get(DEPOTS).is_some() || settings.fleet.is_some() {
            true => parts.notes.push(remark),
            false => parts.warnings.push(format!("{remark}; with no {DEPOTS}, all start at the first")),
        }
    }
    if let Some(section) = document.get(ALLOWED_CLIENTS) {
        let column = fleet::trucks_column(&groups, &roster, &order, &depots);
        parts.columns.push(column.map_err(|error| error.at_line(section.line))?);
    }
    let max_duration = document.value("VEHICLES_MAX_DURATION", number::amount)?;
    parts.settings.max_shift_hours = max_duration.map(|duration| scale.hours(duration));
    if max_duration.is_some() || types.iter().any(|own| own.max_shift_hours.is_some()) {
        // In this format a route's duration counts from whenever it leaves.
        parts.settings.departure = Some(Departure::Free);
    }
    parts.settings.fleet = (!types.is_empty()).then_some(types);
    Ok(parts)
}

/// A stray number in DEPOT_SECTION would otherwise take a customer out of the day.
fn require_no_demand(document: &Document, roster: &Roster, further_depots: &[usize], bare: &[BareNode]) -> Result<()> {
    let laden = further_depots.iter().filter(|&&depot| bare[depot].demand > 0.0).map(|&depot| roster.name(depot));
    match culprits(laden, ", ") {
        laden if laden.is_empty() => Ok(()),
        laden => Err(Error::input(format!("of the several depots, these have a demand: {laden}"))
            .at_line(document.require("DEPOT_SECTION")?.line)
            .remedy("take customers out of DEPOT_SECTION")),
    }
}

/// Those that no type names. If they were kept, they would count as customers.
fn idle_depots(further_depots: &[usize], names: &[String], types: &[TypeSettings]) -> Vec<usize> {
    let used: Vec<String> = types.iter().flat_map(TypeSettings::depots).map(|(_, name)| name_key(name)).collect();
    further_depots.iter().copied().filter(|&depot| !used.contains(&name_key(&names[depot]))).collect()
}

fn read_scale(document: &Document, groups: &[Group], settings: &Settings) -> Result<Scale> {
    let stated_m = match document.edge_unit()? {
        Some(EdgeUnit::Seconds(_)) => {
            return Err(Error::input("the matrix holds road times, and fuel cannot be worked out without distances")
                .at_line(document.require(UNIT_KEY)?.line)
                .remedy("solve a file with the distances between the same places, and give this one as --times"));
        }
        Some(EdgeUnit::Metres(unit_m)) => Some(unit_m),
        None => None,
    };
    if let Some(largest) = groups.iter().filter_map(|group| group.vehicle.capacity).max_by(f64::total_cmp) {
        return Scale::new(settings, largest, stated_m);
    }
    let capacity = document.require("CAPACITY")?;
    let scale = number::plain(capacity.value, "CAPACITY").and_then(|capacity| Scale::new(settings, capacity, stated_m));
    scale.map_err(|error| error.at_line(capacity.line))
}

/// Whether the roads from the first place are as long as they would be between these latitudes and longitudes.
fn are_degrees(places: &[[f64; 2]], distances_m: &[f64]) -> bool {
    const PLAUSIBLE_DETOUR: std::ops::Range<f64> = 0.8..4.0;
    let Some(&[first_lat, first_lon]) = places.first() else { return false };
    let straight_m: f64 = places.iter().map(|&[lat, lon]| great_circle_m([first_lon, first_lat], [lon, lat])).sum();
    let road_m: f64 = distances_m[..places.len()].iter().sum();
    places.iter().all(|[lat, lon]| lat.abs() <= 90.0 && lon.abs() <= 180.0)
        && PLAUSIBLE_DETOUR.contains(&(road_m / straight_m))
}
