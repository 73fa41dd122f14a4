//! The columns that say what a row is: a delivery, a pickup, a visit with no goods, or a depot.

use super::headings::{Field, fit, words};
use super::sheet::{Row, flag_in};
use crate::error::{Error, Result};
use crate::formats::text::quoted;
use crate::model::{PICKUP_WORDS, name_key};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Delivery,
    Pickup,
    Visit,
    Depot,
}

/// The words of each kind, besides [`PICKUP_WORDS`]. A single letter may mean anything under another heading.
const WORDS: [(Kind, &str); 4] = [
    (
        Kind::Delivery,
        "d l del delivery deliveries deliver drop dropoff unload unloading outbound linehaul customer order stop lieferung \
         zustellung livraison entrega levering",
    ),
    (
        Kind::Pickup,
        "p c a pu col coll collections uplift inbound abholen rücknahme enlèvement collecte ramassage recogida ophalen",
    ),
    (Kind::Visit, "t task visit service"),
    (Kind::Depot, "depot dépôt warehouse hub yard base lager"),
];
/// A delivery's letter with a pickup's. Other letters are more likely classes of customers.
const LETTER_PAIRS: [[&str; 2]; 3] = [["d", "p"], ["d", "c"], ["l", "a"]];
/// These are pickups under any heading. `Collect` and `Return` may be about money or empties.
const SURE_PICKUPS: [&str; 8] =
    ["pickup", "collection", "backhaul", "uplift", "abholung", "ramassage", "recogida", "ophalen"];

fn letters(text: &str) -> String {
    text.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

fn kind_of(text: &str) -> Option<Kind> {
    let key = letters(text);
    let key = key.strip_suffix("only").unwrap_or(&key);
    let listed =
        WORDS.iter().find(|(_, words)| words.split_whitespace().any(|word| word == key)).map(|&(kind, _)| kind);
    let names_depot = || words(text)[0].iter().any(|word| word.trim_end_matches(char::is_numeric) == "depot");
    listed.or(PICKUP_WORDS.contains(&key).then_some(Kind::Pickup)).or_else(|| names_depot().then_some(Kind::Depot))
}

/// Whether the cells of a column that is not read may yet tell pickups from deliveries.
pub fn may_hold_pickups(heading: &str, cells: &[&str]) -> bool {
    /// A longer cell is a remark.
    const MOST_WORDS: usize = 3;
    let spells_pickup = |cell: &&str| {
        cell.split_whitespace().count() <= MOST_WORDS && SURE_PICKUPS.iter().any(|word| letters(cell).contains(word))
    };
    let may_mean_pickup = |cell: &&str| kind_of(cell) == Some(Kind::Pickup) || letters(cell).starts_with("load");
    cells.iter().any(spells_pickup) || (fit(heading, Field::Kind).is_some() && cells.iter().any(may_mean_pickup))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Marking {
    /// Each cell is a kind.
    Kinds,
    /// A cell may say depot, and any other says nothing to the plan.
    DepotsInWords,
    /// A yes means this kind.
    Flags(Kind),
}

#[derive(Clone)]
pub struct KindColumn {
    pub index: usize,
    pub heading: String,
    pub marking: Marking,
    /// What it calls the first row, which is the depot.
    first_cell: String,
}

impl KindColumn {
    /// A column that the user has named.
    pub fn named(index: usize, heading: &str, rows: &[&Row]) -> Self {
        let flags = flagged_kind(index, heading, rows).map(Marking::Flags);
        Self::new(index, heading, rows, flags.unwrap_or(Marking::Kinds))
    }

    fn new(index: usize, heading: &str, rows: &[&Row], marking: Marking) -> Self {
        let first_cell = rows.first().map_or_else(String::new, |row| name_key(row.value(index)));
        Self { index, heading: heading.into(), marking, first_cell }
    }

    /// A heading such as `Type` may be about anything, so the cells must agree with it.
    pub fn found(index: usize, heading: &str, rows: &[&Row]) -> Option<Self> {
        let column = |marking| Some(Self::new(index, heading, rows, marking));
        if let Some(kind) = flagged_kind(index, heading, rows) {
            return column(Marking::Flags(kind));
        }
        let cells: Vec<&str> =
            rows.iter().skip(1).map(|row| row.value(index)).filter(|cell| !cell.is_empty()).collect();
        let has = |word: &str| cells.iter().any(|cell| letters(cell) == word);
        let spells_out = |kind: Kind| cells.iter().any(|cell| cell.len() > 1 && kind_of(cell) == Some(kind));
        let are_all_known = !cells.is_empty() && cells.iter().all(|cell| kind_of(cell).is_some());
        let has_sure_pickup = SURE_PICKUPS.iter().any(|word| has(word));
        if fit(heading, Field::Kind).is_none() {
            let has_both = are_all_known && spells_out(Kind::Delivery) && has_sure_pickup;
            return column(Marking::Kinds).filter(|_| has_both);
        }
        // Under a bare `Type`, only D and P are sure.
        let pairs = &LETTER_PAIRS[..if ["type", "kind", "category"].contains(&&*letters(heading)) { 1 } else { 3 }];
        let has_letters = are_all_known && pairs.iter().any(|pair| pair.iter().all(|letter| has(letter)));
        match () {
            () if has_sure_pickup || (are_all_known && spells_out(Kind::Pickup)) || has_letters => {
                column(Marking::Kinds)
            }
            () if may_hold_pickups(heading, &cells) => None,
            () if are_all_known || spells_out(Kind::Depot) || has(&letters(rows.first()?.value(index))) => {
                column(Marking::DepotsInWords)
            }
            () => None,
        }
    }

    /// What it says of a row, if anything. A warehouse that gets goods or sends them is a customer.
    pub fn kind(&self, row: &Row, has_load: bool) -> Result<Option<Kind>> {
        let cell = row.value(self.index);
        let is_like_first = name_key(cell) == self.first_cell && kind_of(cell).is_none();
        let own = if is_like_first { Some(Kind::Depot) } else { kind_of(cell) };
        match self.marking {
            _ if cell.is_empty() => Ok(None),
            Marking::Flags(kind) => Ok((flag_in(cell) == Some(true)).then_some(kind)),
            _ if own == Some(Kind::Depot) => Ok(own.filter(|_| !has_load)),
            Marking::DepotsInWords => Ok(None),
            Marking::Kinds => own.map(Some).ok_or_else(|| {
                Error::input(format!("{} is {}, which is no known kind of stop", quoted(&self.heading), quoted(cell))).remedy(
                    "write delivery, pickup, visit or depot; a stop with both has its pickup in a column `pickup_kg`; \
                     # before the heading passes the column over",
                )
            }),
        }
    }
}

/// What yes means, in a column of yes and no that is headed like `is_depot` or `Pickup?`.
fn flagged_kind(index: usize, heading: &str, rows: &[&Row]) -> Option<Kind> {
    let [outside, inside] = words(heading);
    let says_is = outside.first().is_some_and(|first| first == "is");
    let asks = says_is
        || heading.contains('?')
        || outside.iter().chain(&inside).any(|word| ["flag", "y", "yes"].contains(&&**word));
    let subject: String = outside.into_iter().filter(|word| !["is", "a", "flag"].contains(&word.as_str())).collect();
    let flag = |row: &&Row| if row.value(index).is_empty() { Some(false) } else { flag_in(row.value(index)) };
    let flags: Vec<bool> = rows.iter().map(flag).collect::<Option<_>>()?;
    let is_plain = asks || rows.iter().any(|row| row.value(index).contains(char::is_alphabetic));
    // Under `depot`, 1 may be the depot that an order belongs to.
    let marks_few = flags.first() == Some(&true) && 2 * flags.iter().filter(|&&flag| flag).count() <= flags.len();
    match subject.as_str() {
        "depot" if flags.contains(&true) && (is_plain || marks_few) => Some(Kind::Depot),
        "warehouse" | "hub" | "start" if says_is && flags.first() == Some(&true) => Some(Kind::Depot),
        // Under `pickup (t)`, 1 is a weight.
        "pickup" if is_plain || (inside.is_empty() && flags.contains(&true)) => Some(Kind::Pickup),
        other if says_is && other.len() > 3 && kind_of(other) == Some(Kind::Pickup) => Some(Kind::Pickup),
        _ => None,
    }
}
