//! The answer of OSRM's table service: metres and seconds. `greenfront roads` writes this shape too.

use std::io::Write;

use serde::Deserialize;
use serde_json::{Value, json};

use super::answer::{Answer, Place, Rows, lacks_distances};
use crate::error::Result;
use crate::formats::json::parse_json;
use crate::model::Node;

/// Only the matrices must be well formed, since people write this shape from their own programs.
#[derive(Deserialize)]
pub(super) struct Response {
    distances: Option<Rows>,
    durations: Option<Rows>,
    #[serde(default)]
    sources: Value,
    #[serde(default)]
    destinations: Value,
    #[serde(default)]
    fallback_speed_cells: Value,
    /// Only `greenfront roads` writes this.
    #[serde(default)]
    greenfront_caveat: Value,
    /// Only openrouteservice has this.
    #[serde(default)]
    pub metadata: Value,
}

impl Response {
    /// `request` is what makes the router give distances.
    pub(super) fn into_answer(self, request: &str) -> Result<Answer> {
        let place = |source: &Value| {
            let lon_lat = Deserialize::deserialize(&source["location"]).ok()?;
            Some(Place { lon_lat, snap_m: source["distance"].as_f64().or(source["snapped_distance"].as_f64()) })
        };
        Ok(Answer {
            distances_m: self.distances.ok_or_else(|| lacks_distances(request))?.0,
            times_s: self.durations.map(|rows| rows.0),
            origins: self.sources.as_array().into_iter().flatten().map(place).collect(),
            destinations: self.destinations.as_array().into_iter().flatten().map(place).collect(),
            fallback_cells: Deserialize::deserialize(&self.fallback_speed_cells).unwrap_or_default(),
            caveat: self.greenfront_caveat.as_str().map(String::from),
        })
    }
}

pub fn read(text: &str) -> Result<Answer> {
    parse_json::<Response>(text)?.into_answer("OSRM for `annotations=distance,duration`")
}

/// A line for each row. `nodes` give the places their names.
pub fn write(answer: &Answer, nodes: &[Node], out: &mut dyn Write) -> std::io::Result<()> {
    let describe = |(place, node): (&Option<Place>, &Node)| {
        place.map(|place| json!({"name": node.name, "location": place.lon_lat, "distance": place.snap_m}))
    };
    let places: Vec<Option<Value>> = answer.origins.iter().zip(nodes).map(describe).collect();
    write!(out, "{{\"code\": \"Ok\"")?;
    if let Some(caveat) = &answer.caveat {
        write!(out, ",\n\"greenfront_caveat\": {}", json!(caveat))?;
    }
    write_list("sources", &places, out)?;
    write_list("destinations", &places, out)?;
    // JSON has no infinity, so a cell without a road is written as null.
    write_list("distances", &answer.distances_m, out)?;
    if let Some(times_s) = &answer.times_s {
        write_list("durations", times_s, out)?;
    }
    if !answer.fallback_cells.is_empty() {
        write_list("fallback_speed_cells", &answer.fallback_cells, out)?;
    }
    writeln!(out, "}}")
}

fn write_list(key: &str, items: &[impl serde::Serialize], out: &mut dyn Write) -> std::io::Result<()> {
    write!(out, ",\n\"{key}\": [")?;
    for (index, item) in items.iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        out.write_all(&serde_json::to_vec(item)?)?;
    }
    write!(out, "\n]")
}
