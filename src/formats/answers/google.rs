//! The answers of Google's Routes API (`computeRouteMatrix`) and of its older Distance Matrix API: metres and seconds.

use serde::Deserialize;

use super::answer::{Answer, lacks_distances};
use crate::error::{Error, Result};
use crate::formats::json::parse_json;
use crate::formats::matrix_cells::NO_ROAD;
use crate::formats::text::quoted;

/// The status code of an element for which there may be no route at all.
const NOT_FOUND: i64 = 5;

/// One pair of the Routes API. Elements come in any order, and a number that is zero may be left out.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an element of Google's route matrix")]
struct Element {
    #[serde(default)]
    origin_index: usize,
    #[serde(default)]
    destination_index: usize,
    #[serde(default)]
    status: serde_json::Value,
    #[serde(default)]
    error: serde_json::Value,
    condition: Option<String>,
    distance_meters: Option<f64>,
    duration: Option<String>,
    static_duration: Option<String>,
}

impl Element {
    fn metres_and_seconds(&self) -> Result<[f64; 2]> {
        let duration = self.duration.as_ref().or(self.static_duration.as_ref());
        let status = if self.error.is_null() { &self.status } else { &self.error };
        let code = &status["code"];
        let is_sound = self.error.is_null() && (code.is_null() || *code == 0 || code == "OK");
        let says_no_road = *code == NOT_FOUND && self.condition.as_deref() == Some("ROUTE_NOT_FOUND");
        if !is_sound && !says_no_road {
            let status = format!("{code}, {}", quoted(status["message"].as_str().unwrap_or("with no message")));
            return Err(failed(self.origin_index, self.destination_index, &status));
        }
        let has_route = match &self.condition {
            Some(condition) => condition == "ROUTE_EXISTS",
            None => self.distance_meters.is_some() || duration.is_some(),
        };
        if !has_route {
            return Ok([NO_ROAD; 2]);
        }
        Ok([self.distance_meters.unwrap_or(0.0), duration.map_or(Ok(NO_ROAD), |text| seconds(text))?])
    }
}

/// An element that failed says nothing of its road, so it must not be taken for one that is missing.
fn failed(from: usize, to: usize, status: &str) -> Error {
    Error::input(format!("the element from origin {from} to destination {to} failed with Google's status {status}"))
        .remedy("ask Google again for the elements that failed")
}

fn seconds(duration: &str) -> Result<f64> {
    let number = duration.strip_suffix('s').and_then(|digits| digits.parse::<f64>().ok());
    number.filter(|seconds| seconds.is_finite()).ok_or_else(|| {
        Error::input(format!("{} is not a duration", quoted(duration))).remedy("write it as Google does: \"160s\"")
    })
}

pub fn read_route_matrix(text: &str) -> Result<Answer> {
    if text.trim_start()[1..].trim_start().starts_with('[') {
        return Err(Error::input("a bare list of rows does not say what it holds")
            .remedy(r#"write {"distances": [..], "durations": [..]}, in metres and seconds"#));
    }
    let mut elements: Vec<Element> = parse_json(text)?;
    if elements.iter().all(|element| element.distance_meters.is_none()) {
        return Err(lacks_distances("Google for `distanceMeters` in the field mask"));
    }
    elements.sort_by_key(|element| (element.origin_index, element.destination_index));
    let mut cells = Vec::new();
    for (from, row) in elements.chunk_by(|a, b| a.origin_index == b.origin_index).enumerate() {
        for (to, element) in row.iter().enumerate() {
            let stated = (element.origin_index, element.destination_index);
            if stated != (from, to) {
                let (fault, (from, to)) =
                    if stated < (from, to) { ("repeated", stated) } else { ("missing", (from, to)) };
                return Err(Error::input(format!("the element from origin {from} to destination {to} is {fault}"))
                    .remedy(
                        "give each pair once, with `originIndex` and `destinationIndex` counted over the whole table",
                    ));
            }
        }
        cells.push(row.iter().map(Element::metres_and_seconds).collect::<Result<_>>()?);
    }
    Ok(Answer::from_cells(&cells))
}

pub fn read_distance_matrix(text: &str) -> Result<Answer> {
    #[derive(Deserialize)]
    struct Response {
        rows: Vec<Row>,
    }
    #[derive(Deserialize)]
    struct Row {
        elements: Vec<Pair>,
    }
    /// One without a route has a status and nothing else.
    #[derive(Deserialize)]
    struct Pair {
        status: Option<String>,
        distance: Option<Amount>,
        duration: Option<Amount>,
        duration_in_traffic: Option<Amount>,
    }
    /// The request's `units` change only the `text` beside the value.
    #[derive(Deserialize)]
    struct Amount {
        value: f64,
    }
    let cell = |pair: Pair| {
        [pair.distance, pair.duration_in_traffic.or(pair.duration)]
            .map(|amount| amount.map_or(NO_ROAD, |known| known.value))
    };
    let Response { rows } = parse_json(text)?;
    if rows.is_empty() {
        return Err(Error::input("the response has no rows").remedy("look at its `status`, and mend the request"));
    }
    for (from, row) in rows.iter().enumerate() {
        let statuses = row.elements.iter().map(|pair| pair.status.as_deref().unwrap_or("OK"));
        if let Some((to, status)) = statuses.enumerate().find(|(_, status)| !["OK", "ZERO_RESULTS"].contains(status)) {
            return Err(failed(from, to, &quoted(status)));
        }
    }
    let cells: Vec<Vec<[f64; 2]>> = rows.into_iter().map(|row| row.elements.into_iter().map(cell).collect()).collect();
    Ok(Answer::from_cells(&cells))
}
