//! An xlsx sheet into rows of cells, written as unambiguous text.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Read};
use std::panic::UnwindSafe;

use calamine::{DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};

use super::delimited::trimmed;
use super::fleet_headings::{DRIVER, REGISTRATION, find_fleet_headings, is_fleet_sheet, is_named_for_a_fleet, key_of};
use super::heading_row::{MAX_ROWS, find_headings, likely_headings, unknown_headings_error};
use super::headings::{Field, fit};
use super::sheet::{MAX_COLUMNS, Remarks, Row, Sheet, Sheets};
use super::workbook_output;
use super::workbook_xml::{SheetFacts, unreadable};
use crate::error::{Error, Result};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::number::UNCALCULATED;
use crate::formats::text::quoted;
use crate::model::InputSettings;

/// A small file can unpack to any size.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;

/// The orders are on the first visible worksheet that has their headings and is not the fleet's.
pub fn sheets(bytes: &[u8], input: &InputSettings) -> Result<Sheets> {
    Workbook::read(bytes, |workbook| {
        let names = workbook.names.clone();
        let (mut tables, mut fleets, mut unknown) = (Vec::new(), Vec::new(), None);
        for name in &names {
            let rows = match read_cells(&mut workbook.parts, name) {
                Ok(sheet) => sheet.rows,
                Err(_) if !tables.is_empty() && !is_named_for_a_fleet(name) => continue,
                Err(error) => return Err(error),
            };
            let is_fleet = find_fleet_headings(&rows).filter(|&(at, _)| is_fleet_sheet(name, &rows[at]));
            fleets.extend(is_fleet.map(|(at, _)| (name, at)));
            match find_headings(&rows, input) {
                Some((at, _)) => tables.push((name, at)),
                None if is_fleet.is_some() => {}
                None => unknown = unknown.or_else(|| likely_headings(&rows).map(unknown_headings_error)),
            }
        }
        let is_fleet = |name: &String| fleets.iter().any(|(fleet, _)| *fleet == name);
        if unknown.is_some() || !tables.iter().all(|(name, _)| is_fleet(name)) {
            tables.retain(|(name, _)| !is_fleet(name));
        }
        let Some(&(name, headings_at)) = tables.first() else {
            return Err(unknown.unwrap_or_else(|| {
                Error::input("no sheet has the headings of a customer table")
                    .remedy("a table needs headings such as: name, lat, lon, demand_kg")
            }));
        };
        fleets.retain(|(fleet, _)| *fleet != name);
        fleets.sort_by_key(|(fleet, _)| !is_named_for_a_fleet(fleet));
        let read: Vec<&String> = std::iter::once(name).chain(fleets.first().map(|(fleet, _)| *fleet)).collect();
        let mut rivals = tables[1..].iter().chain(&fleets).map(|(rival, _)| *rival);
        let remarks = remarks_on(&names, &read, rivals.find(|rival| !read.contains(rival)));
        let fleet = fleets.first().map(|&(fleet, at)| Ok((fleet.clone(), workbook.sheet(fleet, at)?))).transpose()?;
        Ok(Sheets { orders: workbook.sheet(name, headings_at)?, fleet, remarks })
    })
}

/// `rival` is a sheet that is not read, but has the headings of one that is.
fn remarks_on(names: &[String], read: &[&String], rival: Option<&String>) -> Remarks {
    let which = match read {
        [orders, fleet] => format!("`{orders}` and `{fleet}` are"),
        _ => format!("`{}` is", read[0]),
    };
    let (mut remarks, only) = (Remarks::default(), format!("of the {} sheets, only {which} read", names.len()));
    match rival {
        Some(rival) => remarks.warnings.push(format!("{only}, though {} has such headings too", quoted(rival))),
        None => remarks.notes.extend((names.len() > read.len()).then_some(only)),
    }
    if let Some(name) = names.iter().find(|name| read.len() == 1 && *name != read[0] && is_named_for_a_fleet(name)) {
        remarks.notes.push(format!("the sheet `{name}` lacks a fleet's headings, such as name, count and capacity_kg"));
    }
    remarks
}

/// The sheet of a workbook that was given as the fleet: one named so, or else the one that names the most keys.
pub fn fleet_sheet(bytes: &[u8]) -> Result<(String, Sheet)> {
    Workbook::read(bytes, |workbook| {
        let mut candidates = Vec::new();
        for name in workbook.names.clone() {
            let headings = find_fleet_headings(&read_cells(&mut workbook.parts, &name)?.rows);
            candidates.extend(headings.map(|(at, keys)| (name, at, keys)));
        }
        let best = candidates.into_iter().min_by_key(|(name, _, keys)| Reverse((is_named_for_a_fleet(name), *keys)));
        let (name, headings_at, _) = best.ok_or_else(|| {
            Error::input("no sheet has the headings of a fleet")
                .remedy("use headings such as: name, count, capacity_kg")
        })?;
        workbook.sheet(&name, headings_at).map(|sheet| (name, sheet))
    })
}

/// Each visible worksheet in which `headings_at` finds a row of headings, with its name.
pub fn sheets_headed(bytes: &[u8], headings_at: fn(&[Row]) -> Option<usize>) -> Result<Vec<(String, Sheet)>> {
    Workbook::read(bytes, |workbook| {
        let mut sheets = Vec::new();
        for name in workbook.names.clone() {
            if let Some(at) = headings_at(&read_cells(&mut workbook.parts, &name)?.rows) {
                sheets.push((name.clone(), workbook.sheet(&name, at)?));
            }
        }
        Ok(sheets)
    })
}

/// Every visible worksheet with its name, and with all its cells.
pub fn all_sheets(bytes: &[u8]) -> Result<Vec<(String, Sheet)>> {
    Workbook::read(bytes, |workbook| {
        let whole_sheet = |name: String| {
            let mut sheet = read_cells(&mut workbook.parts, &name)?;
            let width = sheet.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
            let merged = workbook.parts.merge_cells_by_sheet_name(&name).map_err(unreadable)?;
            // A title that is merged across a row stays in its one cell.
            let tall = merged.into_iter().filter(|area| area.end.0 > area.start.0).collect::<Vec<_>>();
            complete(&mut sheet, (0, width), &tall, SheetFacts::read(bytes, &name)?)?;
            Ok((name, sheet))
        };
        workbook.names.clone().into_iter().map(whole_sheet).collect()
    })
}

/// A workbook of these sheets, which reads back as the same cells.
pub fn written(sheets: &[(String, Sheet)]) -> Result<Vec<u8>> {
    let is_number = |text: &str, number: f64| number.is_finite() && cell_text(&DataRef::Float(number)) == text;
    workbook_output::written(sheets, is_number)
}

struct Workbook<'a> {
    bytes: &'a [u8],
    parts: Xlsx<Cursor<&'a [u8]>>,
    /// Of the visible worksheets.
    names: Vec<String>,
}

impl Workbook<'_> {
    fn read<T>(bytes: &[u8], take: impl FnOnce(&mut Workbook) -> Result<T> + UnwindSafe) -> Result<T> {
        require_modest(bytes)?;
        let read = || {
            let parts = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
            let sheets = parts.sheets_metadata().iter();
            let visible =
                sheets.filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet);
            let names = visible.map(|sheet| sheet.name.clone()).collect();
            take(&mut Workbook { bytes, parts, names })
        };
        // The parser trusts the cell references and indices in a sheet more than it should.
        std::panic::catch_unwind(read).unwrap_or_else(|_| Err(unreadable("it is damaged")))
    }

    /// Read anew, so that only the sheets in use are held.
    fn sheet(&mut self, name: &str, headings_at: usize) -> Result<Sheet> {
        let mut sheet = read_cells(&mut self.parts, name)?;
        let merged = self.parts.merge_cells_by_sheet_name(name).map_err(unreadable)?;
        let width = sheet.rows[headings_at].cells.len();
        complete(&mut sheet, (headings_at + 1, width), &merged, SheetFacts::read(self.bytes, name)?)?;
        Ok(sheet)
    }
}

/// Counts what the parts really unpack to, without keeping any of it.
fn require_modest(bytes: &[u8]) -> Result<()> {
    let (mut archive, mut left) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?, MAX_UNPACKED_BYTES);
    for index in 0..archive.len() {
        left -= std::io::copy(&mut archive.by_index(index).map_err(unreadable)?.take(left), &mut std::io::sink())
            .map_err(unreadable)?;
        if left == 0 {
            return Err(Error::input(format!(
                "the workbook unpacks to more than the limit of {} MB",
                MAX_UNPACKED_BYTES >> 20
            ))
            .remedy("save the customers' sheet by itself"));
        }
    }
    Ok(())
}

fn read_cells(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Sheet> {
    let (mut cells, mut rows) = (workbook.worksheet_cells_reader(name).map_err(unreadable)?, Vec::<Row>::new());
    let mut are_formulas_zero = BTreeMap::new();
    while let Some(cell) = cells.next_cell_with_formula().map_err(unreadable)?.filter(|_| rows.len() < MAX_ROWS) {
        let (line, column) = (cell.pos.0 as usize + 1, cell.pos.1 as usize);
        // A program that writes formulas without working them out leaves no value, which must not pass for a blank.
        let text = if cell.formula.is_some() && cell.value == DataRef::Empty {
            UNCALCULATED.into()
        } else {
            cell_text(&cell.value)
        };
        if text.is_empty() || column >= MAX_COLUMNS {
            continue;
        }
        if cell.formula.is_some() {
            *are_formulas_zero.entry(column).or_insert(true) &= is_zero(&text);
        }
        let row = match rows.last_mut() {
            Some(row) if row.line == line => row,
            _ => rows.push_mut(Row { line, cells: Vec::new() }),
        };
        row.cells.resize(row.cells.len().max(column + 1), String::new());
        row.cells[column] = text;
    }
    let zero_formula_columns: BTreeSet<usize> =
        are_formulas_zero.into_iter().filter_map(|(column, are_zero)| are_zero.then_some(column)).collect();
    Ok(Sheet { rows, zero_formula_columns, ..Sheet::default() })
}

fn is_zero(text: &str) -> bool {
    matches!(text, "0" | "0:00:00")
}

/// Makes the cells say what a spreadsheet program would show.
fn complete(
    sheet: &mut Sheet,
    (first_data_row, width): (usize, usize),
    merged: &[Dimensions],
    facts: SheetFacts,
) -> Result<()> {
    // Every row is as wide as the headings: a cell beyond them is a remark, and cannot have shifted the others.
    sheet.rows.iter_mut().for_each(|row| row.cells.resize(width, String::new()));
    let headings_at =
        first_data_row.checked_sub(1).or_else(|| Some(find_headings(&sheet.rows, &InputSettings::default())?.0));
    let amounts: Vec<bool> =
        headings_at.iter().flat_map(|&at| &sheet.rows[at].cells).map(|heading| holds_amounts(heading)).collect();
    let data = &mut sheet.rows[first_data_row..];
    // Some programs store 0 for every formula, and ask for the results to be worked out on opening.
    if facts.is_calculated_on_opening {
        for row in data.iter_mut() {
            let columns = sheet.zero_formula_columns.range(..width);
            for &column in columns.filter(|&&column| facts.formula_cells.contains(&(row.line, column))) {
                row.cells[column] = UNCALCULATED.into();
            }
        }
    }
    for row in data.iter_mut() {
        for (column, cell) in row.cells.iter_mut().enumerate().filter(|(column, _)| amounts.get(*column) != Some(&true))
        {
            *cell = facts.shown(row.line, column, cell).unwrap_or_else(|| std::mem::take(cell));
        }
    }
    sheet.merged_columns = spread_merged_cells(data, merged, width)?;
    sheet.hidden_lines = facts.hidden_lines;
    sheet.rows.retain(|row| row.cells.iter().any(|cell| !cell.is_empty()));
    Ok(())
}

/// An amount is read by its value, however it is shown.
fn holds_amounts(heading: &str) -> bool {
    let is_of_fleet =
        key_of(heading).is_some_and(|fit| !["name", "start", "end", REGISTRATION, DRIVER].contains(&&*fit.key.name));
    is_of_fleet
        || Field::all().any(|field| !matches!(field, Field::Name | Field::Kind) && fit(heading, field).is_some())
}

/// A merged cell is stored in its top left corner only. Returns the columns in which one spans several rows.
fn spread_merged_cells(rows: &mut [Row], merged: &[Dimensions], width: usize) -> Result<BTreeSet<usize>> {
    let (mut spanning, mut copied_bytes) = (BTreeSet::new(), 0);
    for area in merged {
        let (top, bottom) = (area.start.0 as usize + 1, area.end.0 as usize + 1);
        let columns = area.start.1 as usize..width.min(area.end.1 as usize + 1);
        let Ok(first) = rows.binary_search_by_key(&top, |row| row.line) else { continue };
        let Some(text) = rows[first].cells.get(columns.start).cloned().filter(|_| !columns.is_empty()) else {
            continue;
        };
        for row in rows[first..].iter_mut().take_while(|row| row.line <= bottom) {
            copied_bytes += (columns.len() * (text.len() + size_of::<String>())) as u64;
            if copied_bytes > MAX_UNPACKED_BYTES {
                return Err(unreadable("its merged cells are too many or too large"));
            }
            row.cells[columns.clone()].fill(text.clone());
            spanning.extend((row.line > top && !text.is_empty()).then_some(columns.start));
        }
    }
    Ok(spanning)
}

fn cell_text(value: &DataRef) -> String {
    match value {
        DataRef::Int(whole) => whole.to_string(),
        // A further zero keeps 1.255 from being taken for thousands.
        DataRef::Float(number) if number.fract() != 0.0 && DecimalMark::shown_by(&number.to_string()).is_none() => {
            format!("{number}0")
        }
        DataRef::Float(number) => number.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => trimmed(text).into(),
        DataRef::SharedString(text) => trimmed(text).into(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) => time_text(time),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// A spreadsheet keeps times as days. A few days are a time that runs past midnight; more are a date.
fn time_text(time: &ExcelDateTime) -> String {
    let seconds = (time.as_f64() * 86_400.0).round() as i64;
    let clock = |seconds: i64| format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    match seconds {
        0..=5_000_000 => clock(seconds),
        5_000_001..=250_000_000_000 => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour}:{minute:02}:{second:02}")
        }
        _ => "#TIME".into(),
    }
}
