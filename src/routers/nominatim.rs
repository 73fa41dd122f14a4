//! Requests to Nominatim, which is sent an address and nothing else of a row.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

use super::fault::Fault;
use super::http::Server;
use crate::error::Result;
use crate::formats::{Exactness, Finding, Location, great_circle_m};
use crate::model::name_key;

/// Enough answers to see that there are rivals.
const MOST_ANSWERS: usize = 10;
/// For a house, a street and a town: answers that are closer than this are one place. A street comes in several pieces.
const SAME_PLACE_M: [f64; 3] = [150.0, 1000.0, 3000.0];

pub struct Nominatim(pub Server);

impl Nominatim {
    pub fn find(&self, address: &str) -> Result<Finding> {
        let query = format!("q={}", utf8_percent_encode(address, NON_ALPHANUMERIC));
        let parameters = [query, "format=jsonv2".into(), "addressdetails=1".into(), format!("limit={MOST_ANSWERS}")];
        let text =
            self.0.ask("search", &parameters, None, |_, error| Fault::Other(error)).map_err(Fault::into_error)?;
        let answers: Vec<Value> =
            serde_json::from_str(&text).map_err(|_| self.0.unreadable("it is not a list of places"))?;
        let mut locations = Vec::new();
        for answer in &answers {
            let [lat, lon] = position(answer).ok_or_else(|| self.0.unreadable("a place in it has no position"))?;
            let exactness = exactness(answer, address).filter(|_| !is_in_another_town(answer, address));
            locations.extend(exactness.map(|exactness| Location {
                lat,
                lon,
                address: name_of(answer).into(),
                exactness,
            }));
        }
        Ok(finding(locations))
    }
}

/// The server's first answer, unless another that is as exact lies elsewhere.
fn finding(locations: Vec<Location>) -> Finding {
    let Some(first) = locations.first().cloned() else { return Finding::NotFound };
    let is_elsewhere = |other: &Location| {
        great_circle_m([first.lon, first.lat], [other.lon, other.lat]) > SAME_PLACE_M[first.exactness as usize]
    };
    let rivals = locations.iter().filter(|other| other.exactness <= first.exactness && is_elsewhere(other));
    match Vec::from_iter(rivals.map(|rival| rival.address.clone())) {
        rivals if rivals.is_empty() => Finding::Found(first),
        rivals => Finding::Ambiguous([vec![first.address], rivals].concat()),
    }
}

fn position(answer: &Value) -> Option<[f64; 2]> {
    let degrees = |key: &str, most: f64| {
        let value = answer[key].as_f64().or_else(|| answer[key].as_str()?.parse().ok());
        value.filter(|value| value.abs() <= most)
    };
    Some([degrees("lat", 90.0)?, degrees("lon", 180.0)?])
}

fn name_of(answer: &Value) -> &str {
    answer["display_name"].as_str().unwrap_or_default()
}

fn words(text: &str) -> Vec<String> {
    name_key(text)
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Whether a postcode was asked for, and the answer has another one and nothing else that follows the street.
fn is_in_another_town(answer: &Value, asked: &str) -> bool {
    let (Some(postcode), Some((_, town))) = (answer["address"]["postcode"].as_str(), asked.split_once(',')) else {
        return false;
    };
    let (town, found) = (words(town), words(&format!("{postcode} {} {}", name_of(answer), answer["address"])));
    let has_postcode = town.iter().any(|word| word.len() >= 4 && word.chars().all(char::is_numeric));
    has_postcode && !town.iter().any(|word| found.contains(word))
}

/// Nominatim ranks a house or a named building as 30, a street as 26 or 27, and a town as 12 or more. A region has no exactness.
fn exactness(answer: &Value, asked: &str) -> Option<Exactness> {
    let is_of_kind = |kinds: &[&str]| {
        ["addresstype", "type", "category", "class"]
            .iter()
            .any(|key| answer[key].as_str().is_some_and(|kind| kinds.contains(&kind)))
    };
    let house_number = answer["address"]["house_number"].as_str();
    let by_rank = match answer["place_rank"].as_u64() {
        Some(28..) => Exactness::House,
        Some(26..) => Exactness::Street,
        Some(12..) => Exactness::Town,
        Some(_) => return None,
        None if house_number.is_some() || is_of_kind(&["house", "building"]) => Exactness::House,
        None if answer["address"]["road"].is_string() || is_of_kind(&["road", "highway"]) => Exactness::Street,
        None if is_of_kind(&["country", "state", "region", "county"]) => return None,
        None => Exactness::Town,
    };
    // A bus stop is ranked as a house is, and has no number.
    let found_number = house_number.or(answer["address"]["road"].is_string().then(|| name_of(answer)));
    let asks_for_number = if house_number.is_some() { asked } else { asked.split(',').next().unwrap_or_default() };
    let is_other_house = found_number
        .is_some_and(|number| asks_for_number.contains(char::is_numeric) && !has_number(asks_for_number, number));
    Some(if is_other_house { by_rank.max(Exactness::Street) } else { by_rank })
}

/// Whether an address has one of the numbers of a house, such as `12a` or `12-14`.
fn has_number(address: &str, house_number: &str) -> bool {
    let numbers = |text: &str| {
        let mut numbers = Vec::<String>::new();
        let mut follows_number = false;
        for word in words(text) {
            let number = word.trim_start_matches(char::is_alphabetic);
            match numbers.last_mut() {
                // The letter of `12 a` belongs to the number.
                Some(last) if follows_number && number.is_empty() && word.len() == 1 => *last += &word,
                _ => numbers.extend((!number.is_empty()).then(|| number.to_owned())),
            }
            follows_number = !number.is_empty();
        }
        numbers
    };
    let asked = numbers(address);
    // A map may lack the letter of a house, or have one that the table lacks.
    let is_same = |own: &String, other: &String| {
        own == other
            || own.trim_end_matches(char::is_alphabetic) == other
            || other.trim_end_matches(char::is_alphabetic) == own
    };
    numbers(house_number).iter().any(|number| asked.iter().any(|other| is_same(number, other)))
}
