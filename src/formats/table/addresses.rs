//! A table of orders whose rows may have an address and no position yet, and the copy of it that has their positions.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::contact::{AddressColumns, EXACTNESS_HEADING, FOUND_HEADING};
use super::heading_row::{MAX_ROWS, MAX_TITLE_ROWS, is_row_of_units, listed};
use super::headings::{Field, fit, recognised};
use super::sheet::{Row, Sheet, is_label_of_totals, is_workbook};
use super::{delimited, workbook};
use crate::error::{Error, Result};
use crate::formats::atomic::{extension, write_atomically};
use crate::formats::csv_output::{text_cell, write_delimited};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::text::{decode, read_data};
use crate::model::name_key;

/// How closely a position is known, the closest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Exactness {
    House,
    Street,
    Town,
}

/// A place that a server has found for an address.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Location {
    pub lat: f64,
    pub lon: f64,
    pub address: String,
    pub exactness: Exactness,
}

/// A row that has no position.
pub struct UnplacedRow {
    index: usize,
    line: usize,
    /// These two are empty if it has none.
    pub name: String,
    pub address: String,
}

impl UnplacedRow {
    /// `line 4, line 9 (Bakery)`, for one or more rows of one name.
    pub fn title_of(rows: &[&Self]) -> String {
        let lines = Vec::from_iter(rows.iter().map(|row| format!("line {}", row.line))).join(", ");
        if rows[0].name.is_empty() { lines } else { format!("{lines} ({})", rows[0].name) }
    }
}

pub struct AddressTable {
    /// Every sheet with its name. A CSV file is one.
    sheets: Vec<(String, Sheet)>,
    /// The index of the orders' sheet, and of its row of headings.
    orders: usize,
    headings: usize,
    address: AddressColumns,
    /// The columns of the latitude, the longitude, the address that was found, and its exactness.
    results: [usize; 4],
}

impl AddressTable {
    /// The address is in the columns that are `named`, or else in those with the usual headings.
    pub fn load(path: &Path, named: &[String]) -> Result<Self> {
        Self::parse(read_data(path)?, named).map_err(|error| error.in_file(path))
    }

    pub fn parse(bytes: Vec<u8>, named: &[String]) -> Result<Self> {
        let is_book = is_workbook(&bytes);
        let mut sheets = match is_book {
            true => workbook::all_sheets(&bytes)?,
            false => {
                let text = decode(bytes)?;
                let delimiter = delimited::best_delimiter(&text, |rows| Some(headings_in(rows, named)?.1));
                vec![("Orders".to_owned(), delimited::sheet(&text, delimiter)?)]
            }
        };
        if let Some(last) = sheets.iter().find_map(|(_, sheet)| sheet.rows.get(MAX_ROWS - 1)) {
            return Err(Error::input(format!("the table has {MAX_ROWS} rows or more"))
                .at_line(last.line)
                .remedy("split it"));
        }
        let scored =
            sheets.iter().enumerate().filter_map(|(index, (_, sheet))| Some((index, headings_in(&sheet.rows, named)?)));
        let Some((orders, (headings, _))) = scored.min_by_key(|&(_, (_, score))| std::cmp::Reverse(score)) else {
            let first =
                sheets.iter().find_map(|(_, sheet)| sheet.rows.first()).map_or(String::new(), |row| listed(&row.cells));
            let wanted = if named.is_empty() { "an address".into() } else { listed(named) };
            return Err(Error::input(format!("no row has the headings of {wanted}; the first has: {first}")).remedy(
                "use headings such as address, or street, postcode and town; or name the columns with --column",
            ));
        };
        let rows = &mut sheets[orders].1.rows;
        let address = address_columns(&rows[headings], named);
        let results = add_result_columns(&mut rows[headings..], is_book)?;
        Ok(Self { sheets, orders, headings, address, results })
    }

    pub fn unplaced_rows(&self) -> Vec<UnplacedRow> {
        let rows = &self.sheets[self.orders].1.rows;
        let (headings, [lat, lon, ..]) = (&rows[self.headings], self.results);
        let name = headings.cells.iter().position(|heading| fit(heading, Field::Name).is_some());
        let unplaced = |(index, row): (usize, &Row)| {
            // Exports write a missing position as 0, 0.
            let cells = [lat, lon].map(|at| row.value(at));
            let lacks_position = cells.iter().all(|cell| cell.trim_matches(['0', '.', ',']).is_empty())
                || cells.iter().any(|cell| cell.starts_with('#') || !cell.contains(char::is_numeric));
            let address = self.address.address(|at| row.value(at));
            let is_remark = row.is_comment()
                || row.cells.iter().any(|cell| is_label_of_totals(cell))
                || is_row_of_units(row, headings);
            let name = name.map(|at| row.value(at).to_owned()).unwrap_or_default();
            (lacks_position && !(address.is_empty() && is_remark)).then_some(UnplacedRow {
                index,
                line: row.line,
                name,
                address,
            })
        };
        rows.iter().enumerate().skip(self.headings + 1).filter_map(unplaced).collect()
    }

    /// Gives each row its location, or none.
    pub fn place<'a>(&mut self, rows: impl Iterator<Item = (&'a UnplacedRow, Option<&'a Location>)>) {
        let sheet = &mut self.sheets[self.orders].1;
        // A decimal point would make the reader take the points that set off thousands in such a file for decimal ones.
        let cells = sheet.rows.iter().flat_map(|row| &row.cells).filter(|cell| !cell.contains(char::is_alphabetic));
        let has_commas = sheet.doubt_points && DecimalMark::of(cells.map(String::as_str), true) != DecimalMark::Point;
        let degrees = |value: f64| value.to_string().replace('.', if has_commas { "," } else { "." });
        for (row, location) in rows {
            let cells = location.map(|Location { lat, lon, address, exactness }| {
                [degrees(*lat), degrees(*lon), address.clone(), <&str>::from(exactness).to_owned()]
            });
            for (column, cell) in self.results.into_iter().zip(cells.unwrap_or_default()) {
                sheet.rows[row.index].cells[column] = cell;
            }
        }
    }

    /// The names of the sheets that a `.csv` file cannot hold.
    pub fn other_sheets(&self) -> impl Iterator<Item = &str> {
        let others = self
            .sheets
            .iter()
            .enumerate()
            .filter(|(index, (_, sheet))| *index != self.orders && !sheet.rows.is_empty());
        others.map(|(_, (name, _))| name.as_str())
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        if extension(path, &["xlsx", "csv"])? == "xlsx" {
            let bytes = workbook::written(&self.sheets)?;
            return write_atomically(path, |out| out.write_all(&bytes));
        }
        let sheet = &self.sheets[self.orders].1;
        let written = |cell: &String| {
            let is_number = cell.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite) || cell == "-";
            if is_number { cell.clone() } else { text_cell(cell) }
        };
        let rows: Vec<Vec<String>> = sheet.rows.iter().map(|row| row.cells.iter().map(written).collect()).collect();
        write_atomically(path, |out| write_delimited(&rows, if sheet.doubt_points { b';' } else { b',' }, out))
    }
}

fn address_columns(headings: &Row, named: &[String]) -> AddressColumns {
    let position = |name: &String| headings.cells.iter().position(|heading| name_key(heading) == name_key(name));
    match named {
        [] => AddressColumns::among(headings.cells.iter().map(String::as_str)),
        _ => named.iter().map(position).collect::<Option<_>>().map(AddressColumns::at).unwrap_or_default(),
    }
}

/// The index of the row that has an address among its headings and the most that are known, and how many those are.
fn headings_in(rows: &[Row], named: &[String]) -> Option<(usize, usize)> {
    let score = |(index, row): (usize, &Row)| {
        let parts = address_columns(row, named).indices().count();
        (parts > 0).then(|| (index, parts + recognised(&row.cells)))
    };
    rows.iter().take(MAX_TITLE_ROWS).enumerate().filter_map(score).min_by_key(|&(_, score)| std::cmp::Reverse(score))
}

/// Finds or adds the four columns of results. `rows` begin with the headings.
fn add_result_columns(rows: &mut [Row], is_workbook: bool) -> Result<[usize; 4]> {
    // In a CSV file, a cell beyond the headings means that a comma has shifted the others.
    let headed = rows[0].cells.len();
    for row in rows.iter().filter(|row| !is_workbook && !row.is_comment()) {
        row.require_shape(0, headed).map_err(|error| error.at_line(row.line))?;
    }
    let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let headings = &mut rows[0].cells;
    headings.resize(widest, String::new());
    let wanted = [
        ("lat", Some(Field::Latitude)),
        ("lon", Some(Field::Longitude)),
        (FOUND_HEADING, None),
        (EXACTNESS_HEADING, None),
    ];
    let results = wanted.map(|(name, field)| {
        let holds_it =
            |heading: &String| field.map_or(name_key(heading) == name, |field| fit(heading, field).is_some());
        headings.iter().position(holds_it).unwrap_or_else(|| {
            headings.push(name.into());
            headings.len() - 1
        })
    });
    let width = headings.len();
    rows.iter_mut().for_each(|row| row.cells.resize(width, String::new()));
    Ok(results)
}
