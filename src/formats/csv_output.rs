//! CSV that a spreadsheet opens without running anything.

use std::io::Write;
use std::path::Path;

use super::{extension, write_atomically};
use crate::error::Result;

/// The user's text as a cell. An apostrophe goes in front of what a spreadsheet would take for a formula.
pub fn text_cell(text: &str) -> String {
    let is_formula = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

/// A cell without the apostrophe that [`text_cell`] gave it.
pub fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| text_cell(text) == cell).unwrap_or(cell)
}

/// Writes rows whose text has been through [`text_cell`].
pub fn save_csv(path: &Path, rows: &[Vec<String>]) -> Result<()> {
    extension(path, &["csv"])?;
    write_atomically(path, |out| write_rows(rows, out))
}

pub fn write_rows(rows: &[Vec<String>], out: &mut dyn Write) -> std::io::Result<()> {
    write_delimited(rows, b',', out)
}

pub fn write_delimited(rows: &[Vec<String>], delimiter: u8, out: &mut dyn Write) -> std::io::Result<()> {
    // Excel takes a file for UTF-8 only if it is marked.
    if !rows.iter().flatten().all(|cell| cell.is_ascii()) {
        out.write_all("\u{feff}".as_bytes())?;
    }
    // Where the list separator is a semicolon, one inside a name would start a new cell, unless it is quoted.
    let has_separators = rows.iter().flatten().any(|cell| cell.contains([';', '\t']));
    let quoting = if has_separators { csv::QuoteStyle::NonNumeric } else { csv::QuoteStyle::Necessary };
    let mut table = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).quote_style(quoting).from_writer(out);
    rows.iter().try_for_each(|row| table.write_record(row))?;
    table.flush()
}
