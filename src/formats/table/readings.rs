//! What each column was taken for, so that a user can see it before solving.

use serde::Serialize;

use super::columns::{Column, Columns};
use super::fleet_columns::{FleetColumn, Meaning};
use super::fleet_terms::FleetTerms;
use super::headings::Field;
use super::order_kinds::{Kind, Marking};
use crate::model::TRUCKS_HEADING;

#[derive(Clone, Serialize)]
pub struct Reading {
    /// `orders` or `fleet`.
    pub table: &'static str,
    pub heading: String,
    /// There is none if the plan does not depend on the column.
    pub meaning: Option<String>,
}

pub fn of_orders(columns: &Columns, fleet: &FleetTerms) -> Vec<Reading> {
    let mut all: Vec<&Column> = columns.in_use().chain(&columns.further).collect();
    all.sort_by_key(|column| column.index);
    all.dedup_by_key(|column| column.index);
    let reading = |column: &Column| Reading {
        table: "orders",
        heading: column.heading.clone(),
        meaning: meaning(column, columns, fleet),
    };
    all.into_iter().map(reading).collect()
}

fn meaning(column: &Column, columns: &Columns, fleet: &FleetTerms) -> Option<String> {
    let is_it = |other: Option<&Column>| other.is_some_and(|other| other.index == column.index);
    if let Some(kinds) = columns.kinds.iter().find(|kinds| kinds.index == column.index) {
        let words = match kinds.marking {
            Marking::DepotsInWords | Marking::Flags(Kind::Depot) => "marks depots",
            Marking::Flags(_) => "marks pickups",
            Marking::Kinds => Field::Kind.key(),
        };
        return Some(words.into());
    }
    let numbered = columns.numbered_windows.iter().find_map(|(number, window)| {
        let parts = [(Field::Ready, &window.ends[0]), (Field::Due, &window.ends[1]), (Field::Window, &window.whole)];
        parts.into_iter().find(|(_, own)| is_it(own.as_ref())).map(|(field, _)| format!("{} {number}", field.key()))
    });
    let field = Field::all().find(|&field| is_it(columns.get(field))).map(|field| field.key().to_owned());
    field.or(numbered).or_else(|| match fleet.claims(&column.heading) {
        true if fleet.is_limit(&column.heading) => Some("an amount that the fleet limits".into()),
        true => fleet.is_listed.then(|| TRUCKS_HEADING.into()),
        false => None,
    })
}

pub fn of_fleet(headings: &[String], columns: &[FleetColumn]) -> Vec<Reading> {
    let reading = |(index, heading): (usize, &String)| {
        let meaning = columns.iter().find(|column| column.index == index).map(|column| match &column.meaning {
            Meaning::Key(fit) => fit.key.name.clone(),
            Meaning::Limit(limited) => format!("the limit on {limited}"),
        });
        Reading { table: "fleet", heading: heading.clone(), meaning }
    };
    headings.iter().enumerate().filter(|(_, heading)| !heading.is_empty()).map(reading).collect()
}
