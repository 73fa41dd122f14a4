//! Rows of cells back into a workbook, with numbers, times and dates as a spreadsheet holds them.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::model::clock_s;

/// `is_number` says whether the reader would give a number back as this very text.
pub fn written(sheets: &[(String, Sheet)], is_number: fn(&str, f64) -> bool) -> Result<Vec<u8>> {
    let mut book = Workbook::new();
    let mut fill = || {
        for (name, sheet) in sheets {
            let worksheet = book.add_worksheet().set_name(name)?;
            for row in &sheet.rows {
                let line = u32::try_from(row.line - 1).unwrap_or(u32::MAX);
                for (column, text) in (0..).zip(&row.cells).filter(|(_, text)| !text.is_empty()) {
                    let may_set_off_thousands = sheet.doubt_points && text.contains('.');
                    match text.parse().ok().filter(|&number| is_number(text, number) && !may_set_off_thousands) {
                        Some(number) => drop(worksheet.write_number(line, column, number)?),
                        None => write_time_or_text(worksheet, line, column, text)?,
                    }
                }
                if sheet.hidden_lines.contains(&row.line) {
                    worksheet.set_row_hidden(line)?;
                }
            }
            worksheet.autofit();
        }
        book.save_to_buffer()
    };
    fill().map_err(|error| Error::input(format!("no workbook can hold this table: {error}")).remedy("write it as .csv"))
}

/// The reader gives a time as `7:30:00`, and a date as `2026-12-14 0:00:00`.
fn write_time_or_text(sheet: &mut Worksheet, line: u32, column: u16, text: &str) -> std::result::Result<(), XlsxError> {
    let time_s = |text: &str| clock_s(text).filter(|_| text.matches(':').count() == 2 && text.ends_with(":00"));
    let day = |date: &str| {
        ExcelDateTime::parse_from_str(date).ok().filter(|_| date.len() == 10 && date.matches('-').count() == 2)
    };
    let (days, format) = match text.split_once(' ').and_then(|(date, time)| Some((day(date)?, time_s(time)?))) {
        Some((date, 0.0)) => (date.to_excel(), "yyyy-mm-dd"),
        Some((date, seconds)) => (date.to_excel() + seconds / 86_400.0, "yyyy-mm-dd hh:mm"),
        None if let Some(seconds) = time_s(text) => (seconds / 86_400.0, "[hh]:mm"),
        None => return sheet.write_string(line, column, text).map(drop),
    };
    sheet.write_number_with_format(line, column, days, &Format::new().set_num_format(format)).map(drop)
}
