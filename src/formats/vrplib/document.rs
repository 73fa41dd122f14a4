//! A VRPLIB file's keywords and sections, before their numbers are read.

use std::collections::BTreeMap;

use crate::error::{Error, Result, culprits};
use crate::formats::number;
use crate::formats::table::{LENGTH_M, TIME_S, size_of};
use crate::formats::text::{numbered_lines, quoted};
use crate::model::Instance;

pub const UNIT_KEY: &str = "EDGE_WEIGHT_UNIT_OF_MEASUREMENT";
const UNDERSTOOD: [&str; 38] = [
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "CAPACITY",
    "VEHICLES",
    "VEHICLES_MAX_DURATION",
    "SERVICE_TIME",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    UNIT_KEY,
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    "BEST_KNOWN",
    "NODE_COORD_SECTION",
    "DISPLAY_DATA_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DEMAND_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    "DEPOT_SECTION",
    "CAPACITY_SECTION",
    "VEHICLES_FIXED_COST",
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_DEPOT_SECTION",
    "VEHICLES_ALLOWED_CLIENTS_SECTION",
    "LINEHAUL_SECTION",
    "BACKHAUL_SECTION",
    "RELEASE_TIME_SECTION",
    "VEHICLES_RELOAD_DEPOT_SECTION",
    "VEHICLES_MAX_RELOADS",
    "VEHICLES_MAX_RELOADS_SECTION",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_MAX_DISTANCE_SECTION",
    "EOF",
];
const TYPES: [&str; 18] = [
    "CVRP",
    "ACVRP",
    "VRP",
    "VRPTW",
    "CVRPTW",
    "ACVRPTW",
    "HVRP",
    "HFVRP",
    "HFVRPTW",
    "MDVRP",
    "MDVRPTW",
    "MTVRP",
    "MTVRPTW",
    "MTVRPTWR",
    "CMTVRPTWR",
    "VRPSPD",
    "VRPSPDTW",
    "VRPMPD",
];
/// What a keyword or a type stands for, by a part of its name.
const FEATURES: [(&str, &str); 7] = [
    ("DISTANCE", "a limit on the route length"),
    ("SDVRP", "split deliveries"),
    ("PICKUP", "pickups in this layout"),
    ("PD", "goods that go from one customer to another"),
    ("VRPB", "pickups that must wait for all deliveries"),
    ("PRIZE", "optional customers"),
    ("GROUP", "optional customers"),
];

/// What the file says that an edge weight of 1 is.
#[derive(Clone, Copy)]
pub enum EdgeUnit {
    Metres(f64),
    Seconds(f64),
}

/// A keyword with its value, and the lines of data up to the next keyword.
pub struct Part<'a> {
    pub line: usize,
    pub value: &'a str,
    pub rows: Vec<(usize, &'a str)>,
}

pub struct Document<'a> {
    parts: BTreeMap<String, Part<'a>>,
    last_line: usize,
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let (mut parts, mut current) = (BTreeMap::<String, Part>::new(), String::new());
        for (line, content) in numbered_lines(text).filter(|(_, content)| !content.starts_with('#')) {
            let (word, value) = content.split_once([':', ' ', '\t']).unwrap_or((content, ""));
            let is_keyword = word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err();
            match parts.get_mut(&current) {
                Some(part) if !is_keyword && current.ends_with("_SECTION") => part.rows.push((line, content)),
                _ if !is_keyword || current == "EOF" => {
                    return Err(Error::input(format!("{} stands outside any section", quoted(content))).at_line(line));
                }
                _ => {
                    current = word.to_uppercase();
                    let part = Part { line, value: value.trim_matches([':', ' ', '\t', '"']), rows: Vec::new() };
                    if current == "DIMENSION" {
                        let size = number::count(part.value, "DIMENSION")
                            .and_then(|nodes| Instance::require_size(nodes.saturating_sub(1)));
                        size.map_err(|error| error.at_line(line))?;
                    }
                    if parts.insert(current.clone(), part).is_some() && current != "COMMENT" {
                        return Err(Error::input(format!("{} appears twice", quoted(&current)))
                            .at_line(line)
                            .remedy("keep one"));
                    }
                }
            }
        }
        Ok(Self { parts, last_line: text.lines().count() })
    }

    pub fn require(&self, key: &str) -> Result<&Part<'a>> {
        let missing = || {
            Error::input(format!("{key} is missing"))
                .at_line(self.last_line)
                .remedy("add it; the file may have been cut off")
        };
        self.parts.get(key).ok_or_else(missing)
    }

    pub fn word(&self, key: &str) -> Option<String> {
        self.parts.get(key).map(|part| part.value.to_uppercase())
    }

    pub fn value<T>(&self, key: &str, read: fn(&str, &str) -> Result<T>) -> Result<Option<T>> {
        self.parts.get(key).map(|part| read(part.value, key).map_err(|error| error.at_line(part.line))).transpose()
    }

    /// Names everything in the file that the model has no place for.
    pub fn refuse_unmodelled(&self) -> Result<()> {
        let foreign_keys = self
            .parts
            .iter()
            .filter(|(key, _)| !UNDERSTOOD.contains(&key.as_str()))
            .map(|(key, part)| (part.line, key.clone()));
        // SD stands for site-dependent where the file lists the sites, and otherwise for split deliveries.
        let is_site_dependent = |kind: &str| {
            matches!(kind, "SDVRP" | "SDVRPTW") && self.parts.contains_key("VEHICLES_ALLOWED_CLIENTS_SECTION")
        };
        let foreign_type = self
            .word("TYPE")
            .filter(|kind| !TYPES.contains(&kind.as_str()) && !is_site_dependent(kind))
            .map(|kind| (self.parts["TYPE"].line, format!("TYPE {kind}")));
        let mut foreign: Vec<(usize, String)> = foreign_keys.chain(foreign_type).collect();
        foreign.sort();
        let describe = |(_, name): &(usize, String)| match FEATURES.iter().find(|(part, _)| name.contains(part)) {
            Some((_, feature)) => format!("{feature} ({})", quoted(name)),
            None => quoted(name),
        };
        let Some(&(line, _)) = foreign.first() else { return Ok(()) };
        Err(Error::input(format!(
            "the file uses what greenfront does not model: {}",
            culprits(foreign.iter().map(describe), ", ")
        ))
        .at_line(line)
        .remedy("remove those parts, if a plan without them will do"))
    }

    pub fn get(&self, key: &str) -> Option<&Part<'a>> {
        self.parts.get(key)
    }

    pub fn edge_unit(&self) -> Result<Option<EdgeUnit>> {
        self.value(UNIT_KEY, |word, key| {
            let unit = size_of(word, LENGTH_M).map(EdgeUnit::Metres).or(size_of(word, TIME_S).map(EdgeUnit::Seconds));
            unit.ok_or_else(|| Error::unknown(key, word, ["m", "km", "mi", "sec", "min", "h"]))
        })
    }
}
