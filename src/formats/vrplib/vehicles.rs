//! The vehicles that a VRPLIB file lists one by one, with like ones counted together.

use std::collections::BTreeSet;

use super::document::Document;
use super::roster::Roster;
use crate::error::{Error, Result, all_or_faults};
use crate::formats::number;
use crate::model::MAX_TYPES;

const CAPACITIES: &str = "CAPACITY_SECTION";
pub const DEPOTS: &str = "VEHICLES_DEPOT_SECTION";
pub const ALLOWED_CLIENTS: &str = "VEHICLES_ALLOWED_CLIENTS_SECTION";
const FIXED_COSTS: &str = "VEHICLES_FIXED_COST_SECTION";
const UNIT_COSTS: &str = "VEHICLES_UNIT_DISTANCE_COST_SECTION";
const DURATIONS: &str = "VEHICLES_MAX_DURATION_SECTION";
const DISTANCES: &str = "VEHICLES_MAX_DISTANCE_SECTION";
pub const RELOAD_DEPOTS: &str = "VEHICLES_RELOAD_DEPOT_SECTION";
const MOST_RELOADS: &str = "VEHICLES_MAX_RELOADS_SECTION";
/// A vehicle's depot comes before its depots for reloads.
const SECTIONS: [&str; 9] =
    [CAPACITIES, DEPOTS, ALLOWED_CLIENTS, FIXED_COSTS, UNIT_COSTS, DURATIONS, DISTANCES, RELOAD_DEPOTS, MOST_RELOADS];

/// In the file's units. Nodes are given by their place in the roster.
#[derive(Clone, Default, PartialEq)]
pub struct Vehicle {
    pub capacity: Option<f64>,
    pub fixed_cost: Option<f64>,
    pub unit_cost: Option<f64>,
    pub max_duration: Option<f64>,
    pub max_distance: Option<f64>,
    /// A vehicle that has a depot for reloads makes any number of them, unless the file gives the most.
    pub has_reload_depot: bool,
    pub most_reloads: Option<usize>,
    pub depot: Option<usize>,
    pub allowed: Option<BTreeSet<usize>>,
}

/// Like vehicles.
pub struct Group {
    pub vehicle: Vehicle,
    pub count: Option<usize>,
}

/// In the order of their first vehicles. Empty if the file says no more than a capacity, a duration and a number.
pub fn read(document: &Document, roster: &Roster) -> Result<Vec<Group>> {
    let common = Vehicle {
        fixed_cost: document.value("VEHICLES_FIXED_COST", number::amount)?,
        unit_cost: document.value("VEHICLES_UNIT_DISTANCE_COST", above_zero)?,
        max_distance: document.value("VEHICLES_MAX_DISTANCE", above_zero)?,
        most_reloads: document.value("VEHICLES_MAX_RELOADS", number::count)?,
        ..Vehicle::default()
    };
    let stated_count = document.value("VEHICLES", number::count)?;
    let Some(first_section) = SECTIONS.iter().find_map(|key| document.get(key)) else {
        let says_more = common != Vehicle::default();
        return Ok(Vec::from_iter(says_more.then_some(Group { vehicle: common, count: stated_count })));
    };
    let count = stated_count.unwrap_or(first_section.rows.len());
    all_or_faults(SECTIONS.iter().map(|key| require_whole(document, key, count)))?;
    let (mut vehicles, depots) = (vec![common; count], roster.depots()?);
    for key in SECTIONS {
        let mut is_given = vec![false; count];
        let mut read_row = |row: &str| {
            let words: Vec<&str> = row.split_whitespace().collect();
            let id = number::count(words[0], "the vehicle's number")?;
            if !(1..=count).contains(&id) || std::mem::replace(&mut is_given[id - 1], true) {
                return Err(Error::input(format!("vehicle {id} is repeated, or is not one of the {count} vehicles"))
                    .remedy("number the vehicles from 1"));
            }
            vehicles[id - 1].set(key, &words[1..], roster, &depots)
        };
        let rows = document.get(key).into_iter().flat_map(|part| &part.rows);
        all_or_faults(rows.map(|&(line, row)| read_row(row).map_err(|error| error.at_line(line))))?;
    }
    grouped(vehicles).map_err(|error| error.at_line(first_section.line))
}

fn require_whole(document: &Document, key: &str, count: usize) -> Result<()> {
    let Some(part) = document.get(key) else { return Ok(()) };
    let keyword = key.trim_end_matches("_SECTION");
    if document.get(keyword).is_some() {
        return Err(Error::input(format!("both {keyword} and {key} are given")).at_line(part.line).remedy("keep one"));
    }
    if part.rows.len() != count || count == 0 {
        return Err(Error::input(format!("{key} has {} rows, but there are {count} vehicles", part.rows.len()))
            .at_line(part.rows.last().map_or(part.line, |row| row.0))
            .remedy("give each vehicle one row, and check VEHICLES; the file may have been cut off"));
    }
    Ok(())
}

impl Vehicle {
    /// `words` follow its number in the section `key`.
    fn set(&mut self, key: &str, words: &[&str], roster: &Roster, depots: &[usize]) -> Result<()> {
        match (key, words) {
            (ALLOWED_CLIENTS, _) => {
                let places = words.iter().map(|word| roster.place_of(word, "the client"));
                self.allowed = Some(places.collect::<Result<_>>()?);
            }
            (CAPACITIES, [word]) => self.capacity = Some(above_zero(word, "the capacity")?),
            (FIXED_COSTS, [word]) => self.fixed_cost = Some(number::amount(word, "the fixed cost")?),
            (UNIT_COSTS, [word]) => self.unit_cost = Some(above_zero(word, "the cost of a unit of distance")?),
            (DURATIONS, [word]) => self.max_duration = Some(above_zero(word, "the longest duration")?),
            (DISTANCES, [word]) => self.max_distance = Some(above_zero(word, "the longest distance")?),
            (MOST_RELOADS, [word]) => self.most_reloads = Some(number::count(word, "the most reloads")?),
            (RELOAD_DEPOTS, _) => {
                for word in words {
                    if roster.place_of(word, "the depot")? != self.depot.unwrap_or(depots[0]) {
                        return Err(Error::input(format!(
                            "a vehicle reloads at node {word}, which is not the depot that it starts from"
                        ))
                        .remedy("let each vehicle reload at its own depot only"));
                    }
                }
                self.has_reload_depot = !words.is_empty();
            }
            (DEPOTS, [word]) => {
                let place = roster.place_of(word, "the depot")?;
                if !depots.contains(&place) {
                    return Err(Error::input(format!("node {word} is not a depot")).remedy("list it in DEPOT_SECTION"));
                }
                self.depot = Some(place);
            }
            _ => return Err(Error::input(format!("this row of {key} has {} values, not 2", words.len() + 1))),
        }
        Ok(())
    }
}

fn above_zero(word: &str, what: &str) -> Result<f64> {
    match number::plain(word, what)? {
        value if value > 0.0 => Ok(value),
        value => Err(Error::input(format!("{what} is {value}")).remedy("give a number above 0")),
    }
}

fn grouped(vehicles: Vec<Vehicle>) -> Result<Vec<Group>> {
    let mut groups: Vec<Group> = Vec::new();
    for vehicle in vehicles {
        match groups.iter_mut().find(|group| group.vehicle == vehicle) {
            Some(group) => group.count = group.count.map(|count| count + 1),
            None => groups.push(Group { vehicle, count: Some(1) }),
        }
        if groups.len() > MAX_TYPES {
            return Err(Error::input(format!("the vehicles are of more than {MAX_TYPES} types"))
                .remedy("give like vehicles the same figures"));
        }
    }
    Ok(groups)
}
