//! Keeps the orders of different days out of one plan.

use std::collections::{BTreeMap, HashSet};

use super::columns::{Columns, how_to_name};
use super::dates::{self, Calendar, split_date};
use super::fleet_terms::FleetTerms;
use super::headings::Field;
use super::sheet::{Remarks, Row};
use crate::error::{Error, Result, all_or_faults, culprits};
use crate::formats::text::quoted;
use crate::model::{InputSettings, name_key};

/// A cell without any time of day after its date.
pub fn date_part(cell: &str) -> &str {
    match cell.split_once([' ', 'T']) {
        Some((date, _)) if dates::is_date(date) => date,
        _ => cell,
    }
}

/// Equal for cells that name one day. A day may also be a word, such as Monday.
fn day_key(cell: &str, calendar: &Calendar) -> String {
    let date = calendar.date(date_part(cell)).or_else(|| dates::unix_date(cell));
    date.map_or_else(|| name_key(date_part(cell)), |date| date.to_string())
}

/// The delivery dates of these rows, as `input.date` takes them. They are in order, or as they first come if they are words.
pub fn dates_in(rows: &[&Row], columns: &Columns, fleet: &FleetTerms) -> Vec<String> {
    let Some(column) = columns.get(Field::Date) else { return Vec::new() };
    let customers = rows.iter().skip(1).filter(|row| !columns.is_depot(row, fleet));
    let cells: Vec<&str> = customers.map(|row| row.value(column.index)).filter(|cell| !cell.is_empty()).collect();
    let (calendar, mut seen) = (Calendar::of(cells.iter().map(|cell| date_part(cell))), HashSet::new());
    let firsts = cells.into_iter().filter(|cell| seen.insert(day_key(cell, &calendar)));
    let mut days: Vec<_> =
        firsts.map(|cell| (calendar.date(date_part(cell)).or_else(|| dates::unix_date(cell)), cell)).collect();
    days.sort_by_key(|&(date, _)| date);
    days.into_iter()
        .map(|(date, cell)| date.map_or_else(|| date_part(cell).to_owned(), |date| date.to_string()))
        .collect()
}

/// The depots' rows, and those of the date that `input.date` chooses. With no choice, there must be only one date.
pub fn rows_of_one_day<'a>(
    rows: Vec<&'a Row>,
    columns: &Columns,
    input: &InputSettings,
    fleet: &FleetTerms,
    remarks: &mut Remarks,
) -> Result<Vec<&'a Row>> {
    let Some((column, (depot, others))) = columns.get(Field::Date).zip(rows.split_first()) else {
        if input.date.is_some() && !rows.is_empty() {
            return Err(Error::input("`input.date` is set, but no column holds delivery dates")
                .remedy(format!("leave it out, or name the column: {}", how_to_name(Field::Date, "HEADING"))));
        }
        return Ok(rows);
    };
    let customers: Vec<&Row> = others.iter().copied().filter(|row| !columns.is_depot(row, fleet)).collect();
    let cell = |row: &'a Row| row.value(column.index);
    all_or_faults(rows.iter().map(|row| require_real(cell(row)).map_err(|error| error.at_line(row.line))))?;
    let calendar = Calendar::of(customers.iter().map(|row| date_part(cell(row))));
    // Each day, as it is first written, with its number of rows.
    let mut days = BTreeMap::<String, (&str, usize)>::new();
    for row in customers.iter().filter(|row| !cell(row).is_empty()) {
        days.entry(day_key(cell(row), &calendar)).or_insert((date_part(cell(row)), 0)).1 += 1;
    }
    let count = |rows: usize| if rows == 1 { "1 row".to_owned() } else { format!("{rows} rows") };
    let listed = culprits(days.values().map(|(typed, rows)| format!("{} ({})", quoted(typed), count(*rows))), ", ");
    let Some(wanted) = &input.date else {
        // Windows that have dates of their own keep the days apart.
        let is_dated = |row: &&Row| has_dated_window(row, columns);
        return match days.values().next() {
            Some((first, _)) if days.len() > 1 && !customers.iter().all(is_dated) => {
                Err(Error::input(format!("the column {} has {} delivery dates: {listed}", quoted(&column.heading), days.len())).remedy(format!(
                    "choose one with --date {first} or the setting `input.date`; plan each with `greenfront days`; or plan all as one day with {}",
                    how_to_name(Field::Date, "none")
                )))
            }
            _ => Ok(rows),
        };
    };
    require_real(wanted).map_err(|error| error.about("`input.date`"))?;
    let wanted_key = day_key(wanted, &Calendar::of([date_part(wanted)].into_iter()));
    let could_mean = |typed: &str| dates::readings(typed).any(|date| date.to_string() == wanted_key);
    let is_wanted = |(key, (typed, _)): &(&String, &(&str, usize))| {
        **key == wanted_key
            || name_key(typed) == name_key(wanted)
            || (calendar.date(typed).is_none() && could_mean(typed))
    };
    let [(chosen, _)] = days.iter().filter(is_wanted).collect::<Vec<_>>()[..] else {
        return Err(Error::input(format!(
            "`input.date` is {}, which is not one of the delivery dates",
            quoted(wanted)
        ))
        .remedy(format!("write one as the table has it: {listed}")));
    };
    let is_kept = |row: &&'a Row| {
        columns.is_depot(row, fleet) || cell(row).is_empty() || day_key(cell(row), &calendar) == *chosen
    };
    let kept: Vec<&Row> = std::iter::once(*depot).chain(others.iter().copied().filter(is_kept)).collect();
    remarks
        .notes
        .push(format!("only {wanted} is planned (`input.date`), which leaves out {}", count(rows.len() - kept.len())));
    let undated =
        culprits(customers.iter().filter(|row| cell(row).is_empty()).map(|row| format!("line {}", row.line)), ", ");
    remarks
        .warnings
        .extend((!undated.is_empty()).then(|| format!("rows with no date are planned for {wanted}: {undated}")));
    Ok(kept)
}

fn require_real(cell: &str) -> Result<()> {
    if dates::is_date(date_part(cell)) && !dates::is_real(date_part(cell)) {
        return Err(Error::input(format!("the date {} is not in the calendar", quoted(cell)))
            .remedy("write a real date, such as 2026-12-31"));
    }
    Ok(())
}

fn has_dated_window(row: &Row, columns: &Columns) -> bool {
    let cells = [Field::Ready, Field::Due, Field::Window].map(|field| Some(row.value(columns.get(field)?.index)));
    let is_dated = |cell: &str| !split_date(cell).0.is_empty() || dates::unix_date(cell).is_some();
    cells.into_iter().flatten().any(is_dated)
}
