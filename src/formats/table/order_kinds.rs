//! The columns that say what a row is: a delivery, a pickup, a visit with no goods, or a depot.

use super::headings::{Field, fit, words};
use super::sheet::{Row, flag_in};
use crate::error::{Error, Result};
use crate::formats::text::quoted;
use crate::model::PICKUP_WORDS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Delivery,
    Pickup,
    Visit,
    Depot,
}

/// The words of each kind, besides [`PICKUP_WORDS`]. A letter or two may mean anything under another heading.
const WORDS: [(Kind, &str); 4] = [
    (
        Kind::Delivery,
        "d del delivery deliveries deliver drop dropoff unload unloading linehaul customer order stop lieferung zustellung \
         livraison entrega",
    ),
    (Kind::Pickup, "p c pu col coll collections abholen rücknahme enlèvement collecte ramassage recogida"),
    (Kind::Visit, "t task visit service"),
    (Kind::Depot, "depot dépôt warehouse hub yard base lager"),
];
const LONGEST_ABBREVIATION: usize = 2;

fn kind_of(text: &str) -> Option<Kind> {
    let key: String = text.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
    let key = key.strip_suffix("only").unwrap_or(&key);
    let listed = WORDS.iter().find(|(_, words)| words.split_whitespace().any(|word| word == key));
    listed.map(|&(kind, _)| kind).or(PICKUP_WORDS.contains(&key).then_some(Kind::Pickup))
}

#[derive(Clone)]
pub struct KindColumn {
    pub index: usize,
    heading: String,
    /// In a column of yes and no, what yes means.
    pub flags: Option<Kind>,
}

impl KindColumn {
    /// A column that the user has named.
    pub fn named(index: usize, heading: &str, rows: &[&Row]) -> Self {
        Self::found(index, heading, rows).unwrap_or(Self { index, heading: heading.into(), flags: None })
    }

    /// A heading such as `Type` may be about anything, so the cells must agree with it.
    pub fn found(index: usize, heading: &str, rows: &[&Row]) -> Option<Self> {
        let cells: Vec<&str> = rows.iter().map(|row| row.value(index)).filter(|cell| !cell.is_empty()).collect();
        let column = |flags| Some(Self { index, heading: heading.into(), flags });
        if let Some(kind) = flagged_kind(index, heading, rows).filter(|_| !cells.is_empty()) {
            return column(Some(kind));
        }
        let spells_out = |kinds: &[Kind]| {
            let long = cells.iter().filter(|cell| cell.len() > LONGEST_ABBREVIATION);
            long.filter_map(|cell| kind_of(cell)).any(|kind| kinds.contains(&kind))
        };
        let are_all_known = !cells.is_empty() && cells.iter().all(|cell| kind_of(cell).is_some());
        let holds_kinds = match fit(heading, Field::Kind) {
            // `C` and `D` alone may as well be classes of customers.
            Some(_) if words(heading)[0].len() == 1 && cells.iter().all(|cell| ["C", "D"].contains(cell)) => false,
            Some(_) => are_all_known || spells_out(&[Kind::Pickup]),
            None => are_all_known && spells_out(&[Kind::Pickup]) && spells_out(&[Kind::Delivery]),
        };
        let marks_depots = fit(heading, Field::Kind).is_some() && spells_out(&[Kind::Depot]);
        match () {
            () if holds_kinds => column(None),
            () if marks_depots => column(Some(Kind::Depot)),
            () => None,
        }
    }

    /// What it says of a row, if anything.
    pub fn kind(&self, row: &Row) -> Result<Option<Kind>> {
        match (row.value(self.index), self.flags) {
            ("", _) => Ok(None),
            (cell, Some(kind)) => Ok((flag_in(cell) == Some(true) || kind_of(cell) == Some(kind)).then_some(kind)),
            (cell, None) => kind_of(cell).map(Some).ok_or_else(|| {
                Error::input(format!("{} is {}, which is no known kind of stop", quoted(&self.heading), quoted(cell)))
                    .remedy("write delivery, pickup, visit or depot; a stop with both has its pickup in a column `pickup_kg`")
            }),
        }
    }
}

/// What yes means, in a column of yes and no that is headed like `is_depot` or `Pickup?`.
fn flagged_kind(index: usize, heading: &str, rows: &[&Row]) -> Option<Kind> {
    let [outside, inside] = words(heading);
    let asks = heading.contains('?')
        || outside.iter().chain(&inside).any(|word| ["is", "flag", "y", "yes"].contains(&&**word));
    let subject: String = outside.into_iter().filter(|word| !["is", "a", "flag"].contains(&word.as_str())).collect();
    let kind = kind_of(&subject).filter(|_| subject.len() > LONGEST_ABBREVIATION + 1)?;
    let flag = |row: &&Row| if row.value(index).is_empty() { Some(false) } else { flag_in(row.value(index)) };
    let flags: Vec<bool> = rows.iter().map(flag).collect::<Option<_>>()?;
    let has_words = rows.iter().any(|row| row.value(index).contains(char::is_alphabetic));
    match kind {
        // Under `depot`, 1 may be the depot that an order belongs to.
        Kind::Depot
            if asks || has_words || (flags[0] && 2 * flags.iter().filter(|&&flag| flag).count() <= flags.len()) =>
        {
            Some(kind)
        }
        // Under `pickup (t)`, 1 is a weight.
        Kind::Pickup if asks || has_words || (inside.is_empty() && flags.contains(&true)) => Some(kind),
        _ => None,
    }
}
