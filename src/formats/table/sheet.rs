//! A table's cells as text, whichever kind of file they came from, and what there is to say about them.

use std::collections::BTreeSet;

use crate::error::{Error, Result};
use crate::model::name_key;
pub use crate::remarks::Remarks;

pub const MAX_COLUMNS: usize = 2000;
pub const LABELS_OF_TOTALS: [&str; 11] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "summe",
    "gesamt",
    "gesamtsumme",
    "zwischensumme",
    "totaal",
    "totale",
    "suma",
];

/// A row that is not empty, with its cells trimmed.
#[derive(Clone)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

/// Spreadsheet programs and people mark an empty cell in several ways.
pub fn is_void(cell: &str) -> bool {
    ["-", "–", "n/a", "na", "null", "none"].iter().any(|void| void.eq_ignore_ascii_case(cell))
}

/// Whether more than half of these cells pass the test.
pub fn are_mostly(cells: &[&str], test: impl Fn(&str) -> bool) -> bool {
    2 * cells.iter().filter(|cell| test(cell)).count() > cells.len()
}

pub fn flag_in(cell: &str) -> Option<bool> {
    // A program that takes a column for numbers writes 1 as 1.0.
    let cell = cell.to_lowercase();
    match [".0", ",0", ".00", ",00"].iter().find_map(|zeros| cell.strip_suffix(zeros)).unwrap_or(&cell) {
        "yes" | "y" | "true" | "x" | "1" | "ja" | "wahr" => Some(true),
        "no" | "n" | "false" | "0" | "nein" | "falsch" => Some(false),
        _ => None,
    }
}

/// `Total:` or `Grand total`.
pub fn is_label_of_totals(cell: &str) -> bool {
    LABELS_OF_TOTALS.contains(&name_key(cell).trim_start_matches("grand ").trim_end_matches(':'))
}

impl Row {
    pub fn value(&self, index: usize) -> &str {
        let text = self.cells.get(index).map_or("", String::as_str);
        if is_void(text) { "" } else { text }
    }

    pub fn is_comment(&self) -> bool {
        self.cells.first().is_some_and(|first| first.starts_with('#')) && self.cells[1..].iter().all(String::is_empty)
    }

    /// There are `width` headings, and the last column in use is among the first `used_width`.
    pub fn require_shape(&self, used_width: usize, width: usize) -> Result<()> {
        if self.cells.len() < used_width {
            return Err(self
                .misfit(width)
                .remedy("give a cell, even an empty one, for each heading; the file may have been cut off"));
        }
        if self.cells.iter().skip(width).any(|cell| !cell.is_empty()) { Err(self.too_wide(width)) } else { Ok(()) }
    }

    pub fn too_wide(&self, width: usize) -> Error {
        self.misfit(width)
            .remedy("a comma inside a name or a number (1,250) is ambiguous: put such a cell in double quotes")
    }

    fn misfit(&self, width: usize) -> Error {
        Error::input(format!("the row has {} cells, but there are {width} headings", self.cells.len()))
    }
}

#[derive(Default)]
pub struct Sheet {
    pub rows: Vec<Row>,
    /// A point in this file may set off thousands.
    pub doubt_points: bool,
    pub hidden_lines: BTreeSet<usize>,
    /// Columns in which one cell spans several rows.
    pub merged_columns: BTreeSet<usize>,
    /// Columns whose formulas all have 0 as their saved result.
    pub zero_formula_columns: BTreeSet<usize>,
}

/// A workbook's orders, any sheet of truck types with its name, and remarks on what was passed over.
pub struct Sheets {
    pub orders: Sheet,
    pub fleet: Option<(String, Sheet)>,
    pub remarks: Remarks,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}
