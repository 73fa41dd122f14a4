//! Gives each column of a fleet table its meaning, and refuses figures that would be passed over.

use std::collections::HashSet;

use super::fleet_headings::{
    DIMENSIONS, DRIVER, KEYS, KeyFit, REGISTRATION, is_bare_shift, is_word_for_a_type, is_word_for_a_vehicle, key_of,
    limited_by,
};
use super::fleet_vehicles::looks_like_plate;
use super::headings::{Field, fit, mentions_weight};
use super::quantity;
use super::sheet::{Remarks, Row};
use super::times::split_window;
use crate::error::{Error, Result, all_or_faults, nearest_name};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::text::quoted;
use crate::model::name_key;

pub enum Meaning {
    Key(KeyFit),
    /// On the orders' column with this heading.
    Limit(String),
}

pub struct FleetColumn {
    pub index: usize,
    pub heading: String,
    pub meaning: Meaning,
}

impl FleetColumn {
    pub fn key(&self) -> Option<&'static str> {
        match &self.meaning {
            Meaning::Key(fit) => Some(&fit.key.name),
            Meaning::Limit(_) => None,
        }
    }

    fn repeats(&self, other: &Self) -> bool {
        match (&self.meaning, &other.meaning) {
            (Meaning::Limit(own), Meaning::Limit(other)) => own == other,
            _ => self.key() == other.key(),
        }
    }
}

pub fn choose(
    headings: &[String],
    rows: &[&Row],
    order_headings: &[String],
    remarks: &mut Remarks,
) -> Result<Vec<FleetColumn>> {
    let name_rank = |heading: &String| key_of(heading).filter(|fit| fit.key.name == "name").map(|fit| fit.rank);
    let best_name_rank = headings.iter().filter_map(name_rank).min();
    // Beside the type, and with no count, a column such as `Vehicle` says which vehicle the row is.
    let lists_vehicles = !headings
        .iter()
        .filter_map(|heading| key_of(heading))
        .any(|fit| ["count", REGISTRATION].contains(&fit.key.name.as_str()));
    let names_vehicle = |heading: &String| lists_vehicles && best_name_rank > Some(0) && is_word_for_a_vehicle(heading);
    let (mut columns, mut unused, mut faults) = (Vec::<FleetColumn>::new(), Vec::new(), Vec::new());
    for (index, heading) in headings.iter().enumerate().filter(|(_, heading)| !heading.starts_with('#')) {
        let cells = || rows.iter().map(|row| row.value(index)).filter(|cell| !cell.is_empty());
        let has_figures = cells().any(|cell| DecimalMark::Point.parse(quantity::split(cell).0, "").is_ok());
        let is_label = name_rank(heading).is_some() || fit(heading, Field::Name).is_some();
        let key = key_of(heading).filter(|fit| fit.key.name != "name" || Some(fit.rank) == best_name_rank);
        let key = key.or_else(|| key_of(REGISTRATION).filter(|_| names_vehicle(heading)));
        let distinct = cells().collect::<HashSet<_>>().len();
        let lists_plates =
            lists_vehicles && !is_word_for_a_type(heading) && distinct == rows.len() && cells().all(looks_like_plate);
        let has_registration = columns.iter().any(|column| column.key() == Some(REGISTRATION));
        let key = match key.map(|fit| fit.key.name.as_str()) {
            None | Some("name") if lists_plates && !has_registration => {
                remarks
                    .notes
                    .push(format!("the fleet's {} holds number plates, so each row is one vehicle", quoted(heading)));
                key_of(REGISTRATION)
            }
            Some(_) if is_bare_shift(heading) && cells().any(|cell| split_window(cell).is_some()) => key_of("hours"),
            // `Drivers` may count the crew, and a `Height` may be a high roof.
            Some(DRIVER) if has_figures && name_key(heading) == "drivers" => None,
            Some(name) if DIMENSIONS.contains(&name) && !has_figures => None,
            _ => key,
        };
        let meaning = match (key, limited_by(heading, order_headings).filter(|_| has_figures)) {
            (Some(fit), Some(limited)) if fit.key.name == "count" && fit.rank > 0 => {
                faults.push(count_or_limit(heading, limited));
                continue;
            }
            (Some(fit), Some(limited)) if DIMENSIONS.contains(&fit.key.name.as_str()) => {
                Meaning::Limit(limited.clone())
            }
            (Some(fit), _) => Meaning::Key(fit),
            (None, Some(limited)) => Meaning::Limit(limited.clone()),
            (None, None) if has_figures && !is_label && !heading.is_empty() => {
                faults.push(unknown(heading, order_headings));
                continue;
            }
            (None, None) => {
                let name = if heading.is_empty() { format!("column {}", index + 1) } else { quoted(heading) };
                unused.extend(cells().next().map(|_| name));
                continue;
            }
        };
        let column = FleetColumn { index, heading: heading.clone(), meaning };
        faults.extend(columns.iter().find(|other| column.repeats(other)).map(|other| {
            Error::input(format!(
                "two columns, {} and {}, hold the same thing",
                quoted(&other.heading),
                quoted(heading)
            ))
            .remedy("remove one, or put # before its heading")
        }));
        columns.push(column);
    }
    all_or_faults(faults.into_iter().map(Err::<(), _>))?;
    if !unused.is_empty() {
        let unused = unused.join(", ");
        remarks.warnings.push(format!("the fleet does not use {unused}; # before a heading says that this is meant"));
    }
    Ok(columns)
}

fn count_or_limit(heading: &str, limited: &str) -> Error {
    Error::input(format!("the column {} could count the trucks, or limit the orders' column", quoted(heading)))
        .remedy(format!("head it `count` or `max {limited}`"))
}

fn unknown(heading: &str, order_headings: &[String]) -> Error {
    let known = KEYS.iter().map(|key| key.name.as_str()).chain(order_headings.iter().map(String::as_str));
    let advice = match nearest_name(heading, known) {
        _ if mentions_weight(heading) => "head a payload `capacity_kg`, and an empty weight `curb_weight_kg`".into(),
        Some(nearest) if !nearest.eq_ignore_ascii_case(heading) => format!("did you mean `{nearest}`?"),
        _ => "for a limit, give the orders a column with this heading".to_owned(),
    };
    Error::input(format!(
        "the heading {} is neither a key of a truck type, in a known unit, nor a further column of the orders",
        quoted(heading)
    ))
    .remedy(format!("{advice} (# before a heading passes the column over)"))
}
