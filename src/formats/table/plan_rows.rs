//! The rows of a plan, a stop each, before an instance gives their names a meaning.

use std::collections::HashSet;

use super::dates::split_date;
use super::heading_row::{MAX_ROWS, MAX_TITLE_ROWS, listed};
use super::plan_headings::{PlanField, headings_at, stop_columns};
use super::sheet::{Row, are_mostly, is_void, is_workbook};
use super::{delimited, workbook};
use crate::error::{Error, Result};
use crate::formats::text::{decode, quoted};
use crate::model::{MAX_CUSTOMERS, clock_s, name_key, truck_called};
use crate::remarks::Remarks;

/// Each customer on a truck of its own, with two rows for the depot and one for the break.
const MAX_PLAN_ROWS: usize = MAX_TITLE_ROWS + 4 * MAX_CUSTOMERS + 1;
const LAYOUT: &str = "a plan has the headings truck and stop, and a row for each stop in driving order";
/// What planning programs and people write in place of a truck.
const NO_TRUCK: &str = "unassigned,not assigned,unallocated,not allocated,unplanned,not planned,unrouted,not routed,unscheduled,\
    not scheduled,unserved,not served,dropped,skipped,cancelled,canceled,no truck,no vehicle,no driver,no route,tbd,tba,tbc,none,blank,pending,on hold,err,nicht zugeordnet,ungeplant";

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
    pub delivered_kg: Option<f64>,
    /// Its place in its route, if the table counts them.
    pub sequence: Option<usize>,
    pub times: RowTimes,
}

/// What a row says of the driving.
#[derive(Default)]
pub struct RowTimes {
    /// When the truck leaves the row's stop, or else the place that `from` names.
    pub leaves_s: Option<f64>,
    pub from: String,
    pub arrives_s: Option<f64>,
    /// Of the drive to its stop.
    pub speed_kmh: Option<f64>,
    /// This is unknown if the table has no column for it.
    pub has_break: Option<bool>,
}

impl PlanRow {
    /// Says where the row is.
    pub fn blame(&self, error: Error) -> Error {
        self.sheet.iter().fold(error.at_line(self.line), |error, name| on_sheet(error, name))
    }

    pub fn says_no_truck(&self) -> bool {
        let cell = name_key(&self.truck);
        // These are a spreadsheet's errors, such as `#DIV/0!` or `#NV`.
        let is_error = cell
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && !rest.ends_with(char::is_numeric));
        let words = plain_words(&cell);
        let is_only_marks = !cell.is_empty() && cell.chars().all(|letter| "?-–—".contains(letter));
        let is_known = NO_TRUCK.split(',').any(|known| words.starts_with(&format!("{known} ")));
        is_error || is_only_marks || is_known || is_void(&cell) || ["-1", "nan", "n.a."].contains(&cell.as_str())
    }
}

/// The words of a text without its marks. A space follows the last, so that a prefix matches only whole words.
fn plain_words(text: &str) -> String {
    name_key(&text.replace(|letter: char| !letter.is_alphanumeric(), " ")) + " "
}

/// What the day calls its places and its trucks. Their names tell which column holds what.
pub trait DayNames {
    fn is_stop(&self, text: &str) -> bool;
    fn is_vehicle(&self, text: &str) -> bool;
    fn is_type(&self, text: &str) -> bool;
}

/// CSV, TSV or a workbook.
pub fn read_plan_rows(bytes: Vec<u8>, names: &dyn DayNames, remarks: &mut Remarks) -> Result<Vec<PlanRow>> {
    if is_workbook(&bytes) {
        return of_workbook(&bytes, names, remarks);
    }
    let text = decode(bytes)?;
    let delimiter = delimited::best_delimiter(&text, |rows| Some(rows[headings_at(rows)?].cells.len()));
    below_headings(&delimited::rows(&text, delimiter.unwrap_or(b','), MAX_PLAN_ROWS)?, MAX_PLAN_ROWS, names, remarks)
}

/// All the sheets if each is one truck's, as in the drivers' workbook; or else the first.
fn of_workbook(bytes: &[u8], names: &dyn DayNames, remarks: &mut Remarks) -> Result<Vec<PlanRow>> {
    let mut sheets = workbook::sheets_headed(bytes, headings_at)?;
    let lists_stops = |rows: &[Row]| headings_at(rows).is_some_and(|at| !PlanField::Stop.columns(&rows[at]).is_empty());
    if sheets.iter().any(|(_, sheet)| lists_stops(&sheet.rows)) {
        sheets.retain(|(_, sheet)| lists_stops(&sheet.rows));
    }
    let (mut rows, mut trucks) = (Vec::new(), HashSet::new());
    for (name, sheet) in &sheets {
        let mut own = below_headings(&sheet.rows, MAX_ROWS, names, remarks).map_err(|error| on_sheet(error, name))?;
        if sheets.len() > 1 {
            adopt_pasted_rows(name, &mut own, &mut remarks.notes);
        }
        let own_trucks: HashSet<String> = own.iter().filter(names_truck).map(|row| name_key(&row.truck)).collect();
        if own_trucks.is_empty() && !rows.is_empty() && own.iter().all(|row| row.stop.is_empty() || row.says_no_truck())
        {
            continue;
        }
        let is_one_more_truck = own_trucks.len() == 1 && trucks.is_disjoint(&own_trucks);
        if rows.is_empty() || (is_one_more_truck && trucks.len() == rows.len()) {
            trucks.extend(own_trucks);
            rows.push(own.into_iter().map(|row| PlanRow { sheet: Some(name.clone()), ..row }).collect::<Vec<_>>());
        } else {
            let name = quoted(name);
            remarks.warnings.push(format!("the sheet {name} is not read, though it has the headings of a plan too"));
        }
    }
    if rows.is_empty() {
        return Err(Error::input("no sheet has the headings of a plan").remedy(LAYOUT));
    }
    Ok(rows.into_iter().flatten().collect())
}

fn names_truck(row: &&PlanRow) -> bool {
    !row.truck.is_empty() && !row.says_no_truck()
}

/// A row that has been pasted into the sheet of one truck is that truck's, though its cells still name another.
fn adopt_pasted_rows(sheet: &str, rows: &mut [PlanRow], notes: &mut Vec<String>) {
    let names_sheet = |row: &&PlanRow| {
        [truck_called(&row.truck), row.truck.clone()]
            .iter()
            .any(|truck| plain_words(sheet).starts_with(&plain_words(truck)))
    };
    // A sheet that has been renamed still begins and ends with its truck's depot.
    let by_depot =
        rows.first().zip(rows.last()).filter(|(first, last)| (&first.truck, &first.stop) == (&last.truck, &last.stop));
    let by_name = rows.iter().filter(names_truck).filter(names_sheet).max_by_key(|row| row.truck.len());
    let Some(own) = by_name.or(by_depot.map(|(first, _)| first).filter(names_truck)) else {
        return;
    };
    let (truck, truck_type) = (own.truck.clone(), own.truck_type.clone());
    for row in rows.iter_mut().filter(|row| names_truck(&&**row) && name_key(&row.truck) != name_key(&truck)) {
        let [stop, other, sheet] = [&row.stop, &row.truck, sheet].map(quoted);
        notes.push(format!("{stop} has the truck {other} in its row, but goes with the truck of its sheet, {sheet}"));
        // Its trip, its times and its break were the other truck's.
        (row.truck, row.truck_type, row.trip) = (truck.clone(), truck_type.clone(), String::new());
        row.times = RowTimes::default();
    }
}

fn on_sheet(error: Error, name: &str) -> Error {
    error.about(format!("sheet {}", quoted(name)))
}

/// The reader of `rows` stopped at `limit`.
fn below_headings(rows: &[Row], limit: usize, names: &dyn DayNames, remarks: &mut Remarks) -> Result<Vec<PlanRow>> {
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
    let stop = stop_column(headings, &rows, names);
    let mostly = |at: usize, test: &dyn Fn(&str) -> bool| {
        let cells = Vec::from_iter(rows.iter().map(|row| row.value(at)).filter(|cell| !cell.is_empty()));
        at != stop && are_mostly(&cells, test)
    };
    // A column that names the fleet's vehicles or types does so under any heading.
    let headed_truck = PlanField::Truck.columns(headings)[0];
    let all = || std::iter::once(headed_truck).chain(0..headings.cells.len());
    let truck = all().find(|&at| mostly(at, &|cell| names.is_vehicle(cell))).unwrap_or(headed_truck);
    let types = all()
        .find(|&at| mostly(at, &|cell| names.is_type(cell) && whole_number(cell).is_none()))
        .filter(|&at| at != truck);
    let others = |field: PlanField| field.columns(headings).into_iter().filter(|at| ![truck, stop].contains(at));
    // References are greater than any stop's place.
    let counts_stops = |&at: &usize| mostly(at, &|cell| whole_number(cell).is_some_and(|place| place <= rows.len()));
    let sequence = others(PlanField::Sequence).find(|&at| mostly(at, &|cell| whole_number(cell).is_some()));
    let sequence = sequence.or_else(|| others(PlanField::Count).find(counts_stops));
    let [truck_type, trip, number, departure, arrival, from, speed, rest, delivered] = {
        use PlanField::*;
        [Type, Trip, CustomerNumber, Departure, Arrival, From, Speed, Break, DeliveredKg]
            .map(|field| others(field).next())
    };
    let is_unreadable = |cell: &&str| !cell.is_empty() && time_in_plan_s(cell).is_none();
    if let Some((at, cell)) =
        departure.and_then(|at| Some((at, rows.iter().map(|row| row.value(at)).find(is_unreadable)?)))
    {
        let [heading, cell] = [headings.value(at), cell].map(quoted);
        remarks
            .warnings
            .push(format!("the plan's {heading} has {cell}, which is not used; write a time such as 09:30"));
    }
    let read = |row: &&Row| {
        row.require_shape(truck.max(stop) + 1, headings.cells.len()).map_err(|error| error.at_line(row.line))?;
        let cell = |column: Option<usize>| column.map_or("", |at| row.value(at));
        let amount = |column: Option<usize>| cell(column).replace(',', ".").parse::<f64>().ok();
        Ok(PlanRow {
            sheet: None,
            line: row.line,
            truck: row.cells[truck].clone(),
            stop: row.cells[stop].clone(),
            truck_type: truck_type.or(types).and_then(|at| row.cells.get(at)).cloned().unwrap_or_default(),
            trip: cell(trip).into(),
            number: whole_number(cell(number)),
            delivered_kg: amount(delivered),
            sequence: whole_number(cell(sequence)),
            times: RowTimes {
                leaves_s: time_in_plan_s(cell(departure)),
                from: cell(from).into(),
                arrives_s: time_in_plan_s(cell(arrival)),
                speed_kmh: amount(speed).filter(|&kmh| kmh > 0.0),
                has_break: rest.map(|at| !row.value(at).is_empty()),
            },
        })
    };
    rows.iter().map(read).collect()
}

/// `3`, `3.0` or `3.`
fn whole_number(cell: &str) -> Option<usize> {
    cell.trim_end_matches(".0").trim_end_matches('.').parse().ok()
}

/// A clock time, or what can only be one in a column of times: `9.30` or `0930`.
fn time_in_plan_s(cell: &str) -> Option<f64> {
    let time = split_date(cell).1;
    let has_four_digits = time.len() == 4 && time.bytes().all(|digit| digit.is_ascii_digit());
    let with_colon = if has_four_digits { format!("{}:{}", &time[..2], &time[2..]) } else { time.replace('.', ":") };
    clock_s(time).or_else(|| clock_s(&with_colon).filter(|&at_s| (3600.0..86_400.0).contains(&at_s)))
}

/// A `stop` column may only count the stops, beside another with their names. Then that one is taken.
fn stop_column(headings: &Row, rows: &[&Row], names: &dyn DayNames) -> usize {
    let candidates = stop_columns(headings);
    let cells = |at: usize| rows.iter().filter_map(move |row| row.cells.get(at));
    let has_names = |&at: &usize| cells(at).any(|cell| cell.parse::<usize>().is_err() && names.is_stop(cell));
    candidates.iter().copied().find(has_names).unwrap_or(candidates[0])
}
