//! The one rule for a column of the orders that nothing reads.
//!
//! It is paperwork for the drivers' sheets, unless its heading or its cells say that the plan depends on it. Then it gets
//! a warning, or an error where any plan would be wrong without it. `#` before the heading says that it is paperwork.

use std::collections::BTreeSet;

use super::columns::{Column, Columns, how_to_name};
use super::dates::{self, split_date};
use super::delivery_date::date_part;
use super::fleet_terms::FleetTerms;
use super::headings::{Field, Strength, fit, mentions_weight, words};
use super::order_kinds::may_hold_pickups;
use super::quantity::{self, MASS_KG};
use super::sheet::{Row, are_mostly, flag_in};
use super::times::split_window;
use crate::error::{Error, Result, all_or_faults};
use crate::formats::text::quoted;
use crate::model::{clock_s, is_pickup_heading};

/// A rule of the day that a heading may speak of.
struct Subject {
    /// Any of these as a word of the heading, or as all its words joined.
    words: &'static str,
    what: &'static str,
    remedy: &'static str,
    is_refused: bool,
}

const fn refused(words: &'static str, what: &'static str, remedy: &'static str) -> Subject {
    Subject { words, what, remedy, is_refused: true }
}

const fn doubted(words: &'static str, what: &'static str, remedy: &'static str) -> Subject {
    Subject { words, what, remedy, is_refused: false }
}

const LIST_TRUCKS: &str =
    "head it `trucks` and list the fleet's types or vehicles that may serve each customer, set off by |";
const OF_DEPOTS: &str = "depot warehouse hub origin shipfrom";
const DEPOTS: Subject = refused(
    "",
    "several depots, which only a fleet can name",
    "give each depot a row, name it as a truck type's `start`, and remove the column; a `trucks` column ties a customer to types",
);
/// The first that fits counts.
const SUBJECTS: [Subject; 10] = [
    refused(
        "pickup pickups backhaul collection",
        "pickups, which are modelled only as amounts that go back to the depot",
        "head the weight to collect `pickup_kg`, or give each row its `type`, and remove this column",
    ),
    refused(
        "allowedvehicles allowedtrucks vehicletype trucktype skills skill",
        "site limits, which only a column headed `trucks` can set",
        LIST_TRUCKS,
    ),
    doubted(
        "ordertype stoptype tasktype jobtype servicetype shipmenttype deliverytype activity action operation direction",
        "what is done at each stop",
        "only delivery, pickup, visit and depot are read",
    ),
    doubted("collect collected return returns empties", "what is collected", "head its weight `pickup_kg`"),
    doubted(
        "vehicle vehicles truck trucks lorry driver drivers assigned assignee features equipment requires required requirement \
         requirements capability capabilities lift taillift liftgate forklift crane fridge refrigerated refrigeration reefer chilled \
         frozen cold temperature temp adr hazmat hazardous dangerous restriction restrictions access height limit fahrzeug fahrer",
        "which trucks may serve an order",
        LIST_TRUCKS,
    ),
    doubted(
        "pallet pallets paletten volume volumen vol m3 m³ cbm cube cubic ldm loadingmetres loadingmeters cages rollcages capacity",
        "the room that an order takes",
        "give the fleet a limit under the same heading",
    ),
    doubted(
        "sequence seq precedence predecessor successor before after related relation linked pair paired locked pinned route trip tour",
        "which stops go together, or in which order",
        "that is not modelled; `solve --start PLAN --keep` holds orders on their trucks",
    ),
    doubted(OF_DEPOTS, "where an order is loaded", "a `trucks` column ties it to the types of a depot"),
    doubted(
        "window windows slot appointment deadline earliest latest hours closed lunch duration minutes onsite standzeit buffer days weekdays frequency",
        "when an order may be served, or for how long",
        "`input.columns` can name it as `window`, `ready`, `due`, `service` or `date`",
    ),
    doubted(
        "optional mandatory penalty prize urgent urgency skip exclude excluded cancelled canceled hold",
        "whether an order must be served",
        "every row is planned; see `priority` and `unserved: list`",
    ),
];
/// A heading with one of these words is for people to read, whatever else it says.
const FOR_PEOPLE: &str = "note notes comment comments remark remarks instruction instructions details description info phone tel \
    mobile email mail contact address street signature signed invoice invoiced paid payment price cost value revenue eur gbp usd chf vat newsletter pod credit country sales tip account";
/// These words say that a column's dates or times are those of the paperwork, and not of the delivery.
const OF_PAPERWORK: &str = "order ordered created updated modified entered received";
/// These say so of dates alone, since `Last arrival` and `Booked from` may be a window's ends.
const OF_OTHER_DATES: &str = "booked last since";
/// Under these words, it is a no that matters.
const OF_SERVING: &str = "active include included enabled deliver delivery serve plan planned confirmed";

fn has_word(heading: &str, list: &str) -> bool {
    let [outside, _] = words(heading);
    list.split_whitespace().any(|known| known == outside.concat() || outside.iter().any(|word| word == known))
}

/// Whether a heading is `Active`, `Deliver?`, `is_delivery` or the like.
fn asks_if_served(heading: &str) -> bool {
    let joined = words(heading)[0].concat();
    OF_SERVING.split(' ').any(|known| joined.strip_prefix("is").unwrap_or(&joined) == known)
}

/// A column that nothing reads, with the customers' cells that say something.
struct Unused<'a> {
    column: &'a Column,
    values: Vec<&'a str>,
    /// Whether it is headed like `Active`, and says no for some.
    leaves_some_out: bool,
}

fn unused<'a>(columns: &'a Columns, rows: &[&'a Row], fleet: &FleetTerms) -> Vec<Unused<'a>> {
    let says_nothing = |cell: &&str| {
        cell.chars().all(|letter| "0.,-".contains(letter))
            || flag_in(cell) == Some(false)
            || ["any", "all"].contains(&cell.to_lowercase().as_str())
    };
    let customers: Vec<&Row> = rows.iter().skip(1).copied().filter(|row| !columns.is_depot(row, fleet)).collect();
    let with_values = |column: &'a Column| {
        let values = customers.iter().map(|row| row.value(column.index)).filter(|cell| !says_nothing(cell));
        let is_no = |row: &&Row| flag_in(row.value(column.index)) == Some(false);
        let is_flag = |row: &&Row| row.value(column.index).is_empty() || flag_in(row.value(column.index)).is_some();
        let leaves_some_out =
            asks_if_served(&column.heading) && customers.iter().all(is_flag) && customers.iter().any(is_no);
        Unused { column, values: values.collect(), leaves_some_out }
    };
    let meant = columns.unused.iter().filter(|column| !column.heading.starts_with('#'));
    meant.map(with_values).filter(|unused| unused.leaves_some_out || !unused.values.is_empty()).collect()
}

/// Refuses each column without which no plan can be right.
pub fn require_none_needed(columns: &Columns, rows: &[&Row], fleet: &FleetTerms) -> Result<()> {
    let judge = |unused: Unused| match unused.subject(columns).filter(|subject| subject.is_refused) {
        Some(Subject { what, remedy, .. }) => {
            Err(Error::input(format!("the column {} asks for {what}", quoted(&unused.column.heading)))
                .remedy(format!("{remedy}; # before the heading passes it over")))
        }
        None => Ok(()),
    };
    all_or_faults(unused(columns, rows, fleet).into_iter().map(judge)).map(drop)
}

/// A warning for each column that the plan seems to depend on. The missing half of a window is an error.
pub fn warnings(columns: &Columns, rows: &[&Row], fleet: &FleetTerms) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for unused in unused(columns, rows, fleet) {
        let (column, heading) = (unused.column, quoted(&unused.column.heading));
        if let Some((field, what)) = unused.missing_field(columns, rows) {
            require_no_other_half(field, column, columns, rows)?;
            let naming = how_to_name(field, &column.heading);
            warnings.push(format!(
                "the column {heading} is not used, but seems to hold {what}; `input.columns` can name it: {naming}"
            ));
        } else if let Some((what, remedy)) = unused.other_rule(columns) {
            warnings.push(format!(
                "the column {heading} is not used, but seems to say {what}; {remedy}, or put # before its heading"
            ));
        }
    }
    Ok(warnings)
}

impl Unused<'_> {
    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        are_mostly(&self.values, test)
    }

    fn subject(&self, columns: &Columns) -> Option<&'static Subject> {
        let heading = &self.column.heading;
        let joined = words(heading)[0].concat();
        let names_several = self.values.iter().collect::<BTreeSet<_>>().len() > 1;
        if ["depot", "depotid"].contains(&joined.as_str())
            || (has_word(heading, OF_DEPOTS) && !has_word(heading, "is") && !names_several)
        {
            return names_several.then_some(&DEPOTS);
        }
        // `pickup_pallets` says no more than `pallets` does where no truck has a limit on them.
        let mirrors_another = columns.unused.iter().any(|other| is_pickup_heading(heading, &other.heading));
        if mirrors_another && columns.get(Field::Pickup).is_some() {
            return None;
        }
        let by_word = SUBJECTS.iter().find(|subject| has_word(heading, subject.words));
        SUBJECTS.first().filter(|_| joined.starts_with("pickup")).or(by_word)
    }

    /// The rule that it seems to state, and the remedy.
    fn other_rule(&self, columns: &Columns) -> Option<(&'static str, &'static str)> {
        let heading = &self.column.heading;
        if self.leaves_some_out {
            return Some(("that some orders are not to be served", "delete their rows"));
        }
        // A column that fits a field has lost to a better one, or has had its own warning.
        let is_rival = [Field::Name, Field::Demand, Field::Release, Field::Setup, Field::Priority, Field::Date]
            .into_iter()
            .any(|field| fit(heading, field).is_some());
        if has_word(heading, FOR_PEOPLE) || asks_if_served(heading) || is_rival || self.repeats_window(columns) {
            return None;
        }
        let is_called_off =
            |cell: &&str| ["cancelled", "canceled", "on hold", "storniert"].contains(&&*cell.to_lowercase());
        match self.subject(columns) {
            Some(subject) => Some((subject.what, subject.remedy)),
            None if self.values.iter().any(is_called_off) => Some(("that orders are cancelled", "delete their rows")),
            None if may_hold_pickups(heading, &self.values) => {
                Some(("which orders are pickups", "head it `type`, and write delivery or pickup in it"))
            }
            None if has_word(heading, OF_PAPERWORK) => None,
            None if self.mostly(|cell| time_of_day_s(cell).is_some() || is_window(cell)) => {
                Some(("when an order may be served", "head a further window `window 2`, or `ready 2` and `due 2`"))
            }
            None if self.values.iter().all(|cell| cell.contains(char::is_alphabetic) && flag_in(cell).is_some()) => {
                Some(("that some orders need something", "if only some trucks will do, list those under `trucks`"))
            }
            None => None,
        }
    }

    /// Whether it gives in one cell the window that two other columns give, or the reverse.
    fn repeats_window(&self, columns: &Columns) -> bool {
        let is_given = |field: Field| columns.get(field).is_some();
        match [Field::Window, Field::Ready, Field::Due]
            .into_iter()
            .find(|&field| fit(&self.column.heading, field).is_some())
        {
            Some(Field::Window) => is_given(Field::Ready) || columns.is_named(Field::Window),
            Some(end) => columns.is_named(end) || columns.is_named(Field::Window),
            None => false,
        }
    }

    /// The field that it seems to hold, where no other column surely holds it.
    fn missing_field(&self, columns: &Columns, rows: &[&Row]) -> Option<(Field, &'static str)> {
        let heading = &self.column.heading;
        let is_open = |field: Field| columns.get(field).is_none() && !columns.is_named(field);
        let is_demand_sure = columns.is_named(Field::Demand)
            || columns
                .get(Field::Demand)
                .and_then(|demand| fit(&demand.heading, Field::Demand))
                .is_some_and(|fit| fit.rank.0 < Strength::MassUnit);
        let has_mass_unit = |cell: &str| {
            let (digits, unit) = quantity::split(cell);
            !digits.is_empty() && quantity::size_of(unit, MASS_KG).is_some()
        };
        if !is_demand_sure && (mentions_weight(heading) || self.mostly(has_mass_unit)) {
            return Some((Field::Demand, "weights"));
        }
        if has_word(heading, OF_PAPERWORK) || has_word(heading, "invoice invoiced paid") {
            return None;
        }
        let days: BTreeSet<&str> = self.values.iter().map(|cell| date_part(cell)).collect();
        if is_open(Field::Date)
            && !has_word(heading, OF_OTHER_DATES)
            && days.len() > 1
            && self.mostly(|cell| dates::is_real(date_part(cell)))
        {
            return Some((Field::Date, "several dates"));
        }
        if !is_open(Field::Window) || columns.numbered_windows.contains_key(&1) {
            return None;
        }
        let mut ends = [Field::Ready, Field::Due];
        if self.is_later_end(columns, rows) {
            ends.reverse();
        }
        let open_end = ends.into_iter().find(|&field| is_open(field))?;
        match () {
            () if self.mostly(|cell| time_of_day_s(cell).is_some()) => Some((open_end, "clock times")),
            () if self.mostly(is_window) => Some((Field::Window, "windows")),
            () => None,
        }
    }

    /// Whether its times end a window: its heading says so, or another unused column has earlier ones in each row.
    fn is_later_end(&self, columns: &Columns, rows: &[&Row]) -> bool {
        let is_earlier = |other: &Column| {
            let mut pairs = rows.iter().filter_map(|row| times_s(row, [other, self.column])).peekable();
            pairs.peek().is_some() && pairs.all(|[other_s, own_s]| other_s < own_s)
        };
        has_word(
            &self.column.heading,
            "before by until till to end ends latest last deadline close closes due cutoff bis",
        ) || columns.unused.iter().any(is_earlier)
    }
}

fn time_of_day_s(cell: &str) -> Option<f64> {
    clock_s(split_date(cell).1).filter(|_| !dates::is_date(cell))
}

fn times_s(row: &Row, [first, second]: [&Column; 2]) -> Option<[f64; 2]> {
    Some([time_of_day_s(row.value(first.index))?, time_of_day_s(row.value(second.index))?])
}

fn is_window(cell: &str) -> bool {
    split_window(cell).is_some_and(|[_, until]| time_of_day_s(until).is_some())
}

/// Fails if the column beside `column` holds the other end of the window, and the two are in order in every row.
fn require_no_other_half(field: Field, column: &Column, columns: &Columns, rows: &[&Row]) -> Result<()> {
    let (half, ends) = match (field, columns.get(Field::Ready), columns.get(Field::Due)) {
        (Field::Ready, _, Some(due)) => (due, [column, due]),
        (Field::Due, Some(ready), _) => (ready, [ready, column]),
        _ => return Ok(()),
    };
    let are_in_order = rows.iter().filter_map(|row| times_s(row, ends)).all(|[ready_s, due_s]| ready_s <= due_s);
    if half.index.abs_diff(column.index) != 1 || !are_in_order {
        return Ok(());
    }
    let ([half, own], naming) =
        ([half, column].map(|column| quoted(&column.heading)), how_to_name(field, &column.heading));
    Err(Error::input(format!(
        "{half} gives one end of the window, and the clock times in {own} beside it look like the other"
    ))
    .remedy(format!("use them with `input.columns`: {naming}; or pass over them with {}", how_to_name(field, "none"))))
}
