//! The rows of a plan, a stop each, before an instance gives their names a meaning.

use std::collections::HashSet;

use super::dates::split_date;
use super::heading_row::{MAX_ROWS, MAX_TITLE_ROWS, listed};
use super::sheet::{Row, is_workbook};
use super::{delimited, workbook};
use crate::error::{Error, Result};
use crate::formats::text::{decode, quoted};
use crate::model::{MAX_CUSTOMERS, clock_s, name_key, truck_called};

const TRUCK: [&str; 7] = ["truck", "vehicle", "registration", "label", "route", "tour", "driver"];
/// The drivers' sheet has `to`.
const STOP: [&str; 6] = ["stop", "to", "stop name", "name", "customer name", "customer"];
const TYPE: [&str; 3] = ["type", "truck type", "vehicle type"];
const TRIP: [&str; 2] = ["trip", "trip no"];
const NUMBER: [&str; 1] = ["customer"];
const SEQUENCE: [&str; 3] = ["leg", "sequence", "seq"];
const DEPARTURE: [&str; 8] =
    ["depart", "departure", "departs", "departure time", "leave", "leaves", "start time", "start"];
const ARRIVAL: [&str; 5] = ["arrive", "arrival", "arrives", "arrival time", "eta"];
const FROM: [&str; 1] = ["from"];
const SPEED: [&str; 2] = ["speed kmh", "keep to km/h"];
const BREAK: [&str; 2] = ["break start", "break from"];
/// Each customer on a truck of its own, with two rows for the depot and one for the break.
const MAX_PLAN_ROWS: usize = MAX_TITLE_ROWS + 4 * MAX_CUSTOMERS + 1;
const LAYOUT: &str = "a plan has the headings truck and stop, and a row for each stop in driving order";

/// A cell is empty where its column is missing.
pub struct PlanRow {
    sheet: Option<String>,
    pub line: usize,
    pub truck: String,
    pub stop: String,
    pub truck_type: String,
    pub trip: String,
    /// The customer's number, which tells namesakes apart.
    pub number: Option<usize>,
    /// Its place in its route, if the table counts them.
    pub sequence: Option<usize>,
    pub times: RowTimes,
}

/// What a row says of the driving.
pub struct RowTimes {
    /// When the truck leaves the row's stop, or else the place that `from` names.
    pub leaves_s: Option<f64>,
    pub from: String,
    pub has_arrival: bool,
    /// Of the drive to its stop.
    pub speed_kmh: Option<f64>,
    pub has_break: bool,
}

impl PlanRow {
    /// Says where the row is.
    pub fn blame(&self, error: Error) -> Error {
        self.sheet.iter().fold(error.at_line(self.line), |error, name| on_sheet(error, name))
    }
}

/// CSV, TSV or a workbook. `is_stop` says whether a text names a place of the day.
pub fn read_plan_rows(bytes: Vec<u8>, is_stop: &dyn Fn(&str) -> bool, notes: &mut Vec<String>) -> Result<Vec<PlanRow>> {
    if is_workbook(&bytes) {
        return of_workbook(&bytes, is_stop, notes);
    }
    let text = decode(bytes)?;
    let delimiter = delimited::best_delimiter(&text, |rows| Some(rows[headings_at(rows)?].cells.len()));
    below_headings(&delimited::rows(&text, delimiter.unwrap_or(b','), MAX_PLAN_ROWS)?, MAX_PLAN_ROWS, is_stop)
}

/// All the sheets if each is one truck's, as in the drivers' workbook; or else the first.
fn of_workbook(bytes: &[u8], is_stop: &dyn Fn(&str) -> bool, notes: &mut Vec<String>) -> Result<Vec<PlanRow>> {
    let mut sheets = workbook::sheets_headed(bytes, headings_at)?;
    // A list of orders has names and trucks too, but calls no column a stop.
    let lists_stops = |rows: &[Row]| headings_at(rows).is_some_and(|at| !columns(&rows[at], &STOP[..3]).is_empty());
    if sheets.iter().any(|(_, sheet)| lists_stops(&sheet.rows)) {
        sheets.retain(|(_, sheet)| lists_stops(&sheet.rows));
    }
    let (mut rows, mut trucks) = (Vec::new(), HashSet::new());
    for (name, sheet) in &sheets {
        let mut own = below_headings(&sheet.rows, MAX_ROWS, is_stop).map_err(|error| on_sheet(error, name))?;
        if sheets.len() > 1 {
            adopt_pasted_rows(name, &mut own, notes);
        }
        let own_trucks: HashSet<String> =
            own.iter().map(|row| name_key(&row.truck)).filter(|key| !key.is_empty()).collect();
        let is_one_more_truck = own_trucks.len() == 1 && trucks.is_disjoint(&own_trucks);
        if rows.is_empty() || (is_one_more_truck && trucks.len() == rows.len()) {
            trucks.extend(own_trucks);
            rows.push(own.into_iter().map(|row| PlanRow { sheet: Some(name.clone()), ..row }).collect::<Vec<_>>());
        } else {
            notes.push(format!("the sheet {} is not read, though it has the headings of a plan too", quoted(name)));
        }
    }
    if rows.is_empty() {
        return Err(Error::input("no sheet has the headings of a plan").remedy(LAYOUT));
    }
    Ok(rows.into_iter().flatten().collect())
}

/// A row that has been pasted into the sheet of one truck is that truck's, though its cells still name another.
fn adopt_pasted_rows(sheet: &str, rows: &mut [PlanRow], notes: &mut Vec<String>) {
    let words = |text: &str| name_key(&text.replace(|letter: char| !letter.is_alphanumeric(), " ")) + " ";
    let names_sheet =
        |row: &&PlanRow| !row.truck.is_empty() && words(sheet).starts_with(&words(&truck_called(&row.truck)));
    let Some(own) = rows.iter().filter(names_sheet).max_by_key(|row| row.truck.len()) else { return };
    let (truck, truck_type) = (own.truck.clone(), own.truck_type.clone());
    for row in rows.iter_mut().filter(|row| !row.truck.is_empty() && name_key(&row.truck) != name_key(&truck)) {
        let [stop, other, sheet] = [&row.stop, &row.truck, sheet].map(quoted);
        notes.push(format!("{stop} has the truck {other} in its row, but is taken to have moved to the sheet {sheet}"));
        (row.truck, row.truck_type) = (truck.clone(), truck_type.clone());
    }
}

fn on_sheet(error: Error, name: &str) -> Error {
    error.about(format!("sheet {}", quoted(name)))
}

/// The columns that have one of `names` as their heading, in the order of those.
fn columns(headings: &Row, names: &[&str]) -> Vec<usize> {
    let key = |cell: &String| name_key(&cell.replace(['_', '-', '.', ':', '#', '*'], " "));
    let keys: Vec<String> = headings.cells.iter().map(key).collect();
    let is_headed = |key: &str, name: &str| {
        let is_label = |rest: &str| names == TRUCK && [" id", " no", " number", " name"].contains(&rest);
        key.strip_prefix(name).is_some_and(|rest| rest.is_empty() || is_label(rest))
    };
    let keys = &keys;
    names.iter().flat_map(|name| (0..keys.len()).filter(move |&at| is_headed(&keys[at], name))).collect()
}

fn headings_at(rows: &[Row]) -> Option<usize> {
    rows.iter().take(MAX_TITLE_ROWS).position(|row| !columns(row, &TRUCK).is_empty() && !columns(row, &STOP).is_empty())
}

/// The reader of `rows` stopped at `limit`.
fn below_headings(rows: &[Row], limit: usize, is_stop: &dyn Fn(&str) -> bool) -> Result<Vec<PlanRow>> {
    let Some(at) = headings_at(rows) else {
        let first = rows.first().ok_or_else(|| Error::input("the file is empty").remedy(LAYOUT))?;
        let cause = format!("no row has both the headings `truck` and `stop`; the first has {}", listed(&first.cells));
        return Err(Error::input(cause).at_line(first.line).remedy(LAYOUT));
    };
    if let Some(last) = rows.get(limit - 1) {
        let cause = format!("the plan has {limit} rows or more, which is above the limit");
        return Err(Error::input(cause).at_line(last.line).remedy("give the plan of one day, as CSV"));
    }
    let headings = &rows[at];
    // Printed lists repeat their headings.
    let rows: Vec<&Row> =
        rows[at + 1..].iter().filter(|row| !row.is_comment() && row.cells != headings.cells).collect();
    let (truck, stop) = (columns(headings, &TRUCK)[0], stop_column(headings, &rows, is_stop));
    let [truck_type, trip, number, sequence] =
        [&TYPE[..], &TRIP, &NUMBER, &SEQUENCE].map(|names| columns(headings, names).into_iter().find(|&at| at != stop));
    let [departure, arrival, from, speed, rest] =
        [&DEPARTURE[..], &ARRIVAL, &FROM, &SPEED, &BREAK].map(|names| columns(headings, names).first().copied());
    let times = |row: &Row| {
        let cell = |column: Option<usize>| column.map_or("", |at| row.value(at));
        RowTimes {
            leaves_s: clock_s(split_date(cell(departure)).1),
            from: cell(from).into(),
            has_arrival: !cell(arrival).is_empty(),
            speed_kmh: cell(speed).replace(',', ".").parse().ok().filter(|&kmh: &f64| kmh > 0.0),
            has_break: !cell(rest).is_empty(),
        }
    };
    let read = |row: &&Row| {
        row.require_shape(truck.max(stop) + 1, headings.cells.len()).map_err(|error| error.at_line(row.line))?;
        if row.value(truck) != row.cells[truck] {
            let cause = format!("{} has {} for its truck", quoted(&row.cells[stop]), quoted(&row.cells[truck]));
            return Err(Error::input(cause).at_line(row.line).remedy("name its truck, or take the row out"));
        }
        let count = |column: Option<usize>| row.value(column?).trim_end_matches(".0").parse().ok();
        Ok(PlanRow {
            sheet: None,
            line: row.line,
            truck: row.cells[truck].clone(),
            stop: row.cells[stop].clone(),
            truck_type: truck_type.and_then(|at| row.cells.get(at)).cloned().unwrap_or_default(),
            trip: trip.map_or("", |at| row.value(at)).into(),
            number: count(number),
            sequence: count(sequence),
            times: times(row),
        })
    };
    rows.iter().map(read).collect()
}

/// A `stop` column may only count the stops, beside another with their names. Then that one is taken.
fn stop_column(headings: &Row, rows: &[&Row], is_stop: &dyn Fn(&str) -> bool) -> usize {
    let candidates = columns(headings, &STOP);
    let cells = |at: usize| rows.iter().filter_map(move |row| row.cells.get(at));
    let has_names = |&at: &usize| cells(at).any(|cell| cell.parse::<usize>().is_err() && is_stop(cell));
    candidates.iter().copied().find(has_names).unwrap_or(candidates[0])
}
