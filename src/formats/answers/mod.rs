//! The matrices that routers answer with, one router a file. Which router wrote one is told by its keys.

mod answer;
mod complaint;
mod doubts;
mod google;
mod graphhopper;
mod matching;
mod openrouteservice;
pub mod osrm;
mod square;
pub mod valhalla;

use serde::Deserialize;
use serde::de::IgnoredAny;

pub use answer::{Answer, Place};
pub use complaint::complaint;
pub use doubts::doubts;
pub use square::square;

use super::json::parse_json;
use crate::error::{Error, Result};

pub fn is_answer(text: &str) -> bool {
    let text = text.trim_start();
    // A CSV matrix may start with a unit in brackets.
    let is_list = text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']));
    text.starts_with('{') || is_list
}

pub fn read(text: &str) -> Result<Answer> {
    #[derive(Deserialize)]
    struct Keys {
        sources_to_targets: Option<IgnoredAny>,
        distances: Option<IgnoredAny>,
        metadata: Option<IgnoredAny>,
        times: Option<IgnoredAny>,
        solution: Option<IgnoredAny>,
        rows: Option<IgnoredAny>,
    }
    let read_by_keys = || match parse_json(text)? {
        Keys { sources_to_targets: Some(_), .. } => valhalla::read(text),
        Keys { times: Some(_), .. } | Keys { solution: Some(_), distances: None, .. } => graphhopper::read(text),
        Keys { metadata: Some(_), .. } => openrouteservice::read(text),
        Keys { rows: Some(_), distances: None, .. } => google::read_distance_matrix(text),
        _ => osrm::read(text),
    };
    let answer = if text.trim_start().starts_with('[') { google::read_route_matrix(text) } else { read_by_keys() };
    answer.map_err(|error| match complaint(text) {
        Some(words) => {
            Error::input(format!("the router answered {words}, and no matrix")).at_line(1).remedy("mend the request")
        }
        None => error.at_line(1),
    })
}
