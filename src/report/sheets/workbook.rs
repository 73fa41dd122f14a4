//! The plan as an Excel workbook: a summary, a sheet a truck, and the CO2 of each order.

use std::collections::HashSet;

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::grid::{Cell, GridColumn};
use super::handover::Handover;
use super::orders::{SHARING_RULE, order_columns, sharing_caveat};
use super::stops::stop_columns;
use super::totals::total_columns;
use crate::error::{Error, Result};
use crate::report::assumptions::assumptions;
use crate::report::changes;
use crate::report::headline::headlines;
use crate::report::table::printable;
use crate::report::truck_day::TruckDay;

/// Excel's limits, which it counts in UTF-16.
const LONGEST_NAME: usize = 31;
const LONGEST_HEADING: usize = 120;
const LONGEST_TEXT: usize = 32_767;
/// In letters. Longer text wraps.
const WIDEST_COLUMN: usize = 40;
const NARROWEST_COLUMN: usize = 8;
/// The summary's sentences run across the columns of its table.
const LETTERS_IN_A_SENTENCE_LINE: usize = 85;
const LINE_HEIGHT_POINTS: f64 = 15.0;
const A4: u8 = 9;

type Written = std::result::Result<(), XlsxError>;

/// A heading, and the subject and text of each line below it.
type Section = (&'static str, Vec<(String, String)>);

pub fn workbook(plan: &Handover) -> Result<Vec<u8>> {
    let (headline, sections) = (headlines(plan.file)?.swap_remove(plan.plan).join(" "), summary_sections(plan)?);
    let mut book = Workbook::new();
    let mut fill = || {
        if !plan.is_for_one_driver {
            write_summary(add_sheet(&mut book, "Summary")?, plan, &headline, &sections)?;
        }
        for (truck, name) in plan.trucks.iter().zip(sheet_names(&plan.trucks)) {
            // `&` begins a code in a header.
            let heading = storable(&printable(&plan.heading(truck)), LONGEST_HEADING).replace('&', "&&");
            write_table_sheet(
                add_sheet(&mut book, &name)?.set_header(format!("&L&B{heading}")),
                &stop_columns(plan, truck),
            )?;
        }
        if !plan.is_for_one_driver {
            write_table_sheet(add_sheet(&mut book, "CO2 by order")?, &order_columns(plan))?;
        }
        book.save_to_buffer()
    };
    fill().map_err(|error| Error::input(format!("no workbook can hold this plan: {error}")).remedy("write it as .csv"))
}

fn summary_sections(plan: &Handover) -> Result<Vec<Section>> {
    let unserved = plan.day.unserved.iter().map(|order| (order.label(), order.reason.clone()));
    let rule = std::iter::once(("Rule", SHARING_RULE)).chain(sharing_caveat(plan).map(|caveat| ("Note", caveat)));
    let notes = plan.file.instance.iter().flat_map(|instance| &instance.notes);
    let of_truck = |truck: &TruckDay| {
        let at_stops = plan
            .faults
            .iter()
            .filter(|fault| fault.place.is_some_and(|(route, node)| route == truck.index && !plan.day.is_depot(node)));
        let at_stops = at_stops.map(super::remarks::with_its_stop);
        Vec::from_iter(plan.warnings_of(truck).into_iter().chain(at_stops).map(|text| (truck.title(), text)))
    };
    let warnings = plan.plan_faults().map(|text| (String::new(), text)).chain(plan.trucks.iter().flat_map(of_truck));
    Ok(vec![
        ("Warnings", warnings.collect()),
        ("Not served", unserved.collect()),
        ("Changes", plan.changes.iter().map(|change| (String::new(), changes::in_words(change))).collect()),
        ("What was assumed", assumptions(plan.file)?),
        ("CO₂ by order", rule.map(|(subject, text)| (subject.into(), text.into())).collect()),
        ("How the orders were read", notes.map(|note| (String::new(), note.clone())).collect()),
    ])
}

/// `Truck 2 van` or `Truck FL 4711 rigid`. A name that Excel would refuse, or take for another, gets a number.
fn sheet_names(trucks: &[TruckDay]) -> Vec<String> {
    let mut taken: HashSet<String> = ["summary", "co2 by order", "history", ""].map(String::from).into();
    let name = |truck: &TruckDay| {
        let allowed = printable(&truck.title()).replace(['[', ']', ':', '*', '?', '/', '\\', '(', ')'], " ");
        let plain = allowed.split_whitespace().collect::<Vec<_>>().join(" ");
        let cut = |most: usize| storable(&plain, most).trim_matches([' ', '\'']).to_owned();
        let numbered = (2..).map(|number: u32| format!("{} {number}", cut(LONGEST_NAME - 5)));
        std::iter::once(cut(LONGEST_NAME))
            .chain(numbered)
            .find(|name| taken.insert(name.to_lowercase()))
            .expect("numbers never run out")
    };
    trucks.iter().map(name).collect()
}

/// At most `most` UTF-16 units of the text, without the two characters that XML cannot hold even as escapes.
fn storable(text: &str, most: usize) -> String {
    let mut units = 0;
    let fits = |letter: &char| {
        units += letter.len_utf16();
        units <= most
    };
    text.chars().filter(|letter| !matches!(letter, '\u{fffe}' | '\u{ffff}')).take_while(fits).collect()
}

fn add_sheet<'a>(book: &'a mut Workbook, name: &str) -> std::result::Result<&'a mut Worksheet, XlsxError> {
    let sheet = book.add_worksheet().set_name(name)?;
    // `&A` is the sheet's name. A height of 0 is as many pages as it takes.
    Ok(sheet.set_paper_size(A4).set_landscape().set_print_fit_to_pages(1, 0).set_header("&L&A"))
}

fn write_table_sheet(sheet: &mut Worksheet, columns: &[GridColumn]) -> Written {
    sheet.set_freeze_panes(1, 0)?.set_repeat_rows(0, 0)?;
    write_table(sheet, 0, columns)
}

fn write_table(sheet: &mut Worksheet, top: u32, columns: &[GridColumn]) -> Written {
    let ruled = Format::new().set_align(FormatAlign::Top).set_border_bottom(FormatBorder::Hair);
    let (text_format, clock_format) = (ruled.clone().set_text_wrap(), ruled.clone().set_num_format("[hh]:mm"));
    for (column, (heading, cells)) in (0..=u16::MAX).zip(columns) {
        let texts = cells.iter().filter_map(|cell| if let Cell::Text(text) = cell { Some(text) } else { None });
        let longest_text = texts.map(|text| text.chars().count()).max();
        let longest_word = heading.split(' ').map(|word| word.chars().count()).max();
        let letters = longest_text.max(longest_word).unwrap_or(0).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
        sheet.set_column_width(column, letters as f64 + 2.0)?;
        let side = if longest_text.is_some() { FormatAlign::Left } else { FormatAlign::Right };
        let heading_format = text_format.clone().set_bold().set_background_color("#e2f0f8").set_align(side);
        sheet.write_string_with_format(top, column, storable(heading, LONGEST_TEXT), &heading_format)?;
        for (row, cell) in (top + 1..).zip(cells) {
            match *cell {
                Cell::Empty => sheet.write_blank(row, column, &ruled),
                Cell::Text(ref text) => {
                    sheet.write_string_with_format(row, column, storable(text, LONGEST_TEXT), &text_format)
                }
                Cell::Number(value, decimals) => {
                    let digits = format!("#,##{:.decimals$}", 0.0);
                    sheet.write_number_with_format(row, column, value, &ruled.clone().set_num_format(digits))
                }
                // Excel counts in days, and would cut seconds off where a driver expects them rounded.
                Cell::Clock(seconds) => {
                    sheet.write_number_with_format(row, column, (seconds / 60.0).round() / 1440.0, &clock_format)
                }
            }?;
        }
    }
    Ok(())
}

fn write_summary(sheet: &mut Worksheet, plan: &Handover, headline: &str, sections: &[Section]) -> Written {
    let (totals, bold) = (total_columns(plan), Format::new().set_bold());
    let wrapped = Format::new().set_text_wrap().set_align(FormatAlign::Top);
    // Excel fits no row to a merged cell.
    let write_across = |sheet: &mut Worksheet, row: u32, first: u16, text: &str, least_lines: usize| -> Written {
        let lines = text.chars().count().div_ceil(LETTERS_IN_A_SENTENCE_LINE).max(least_lines);
        sheet.merge_range(row, first, row, totals.len() as u16 - 1, &storable(text, LONGEST_TEXT), &wrapped)?;
        sheet.set_row_height(row, LINE_HEIGHT_POINTS * lines as f64).map(drop)
    };
    let title = plan.date().map_or(plan.title().to_owned(), |date| format!("{} · {date}", plan.title()));
    sheet.write_string_with_format(0, 0, storable(&title, LONGEST_TEXT), &bold.clone().set_font_size(14))?;
    write_across(sheet, 1, 0, headline, 1)?;
    write_table(sheet, 3, &totals)?;
    sheet.set_column_width(0, WIDEST_COLUMN as f64)?;
    let mut row = 4 + totals[0].1.len() as u32;
    for (heading, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        sheet.write_string_with_format(row + 1, 0, *heading, &bold)?;
        row += 2;
        for (subject, text) in lines {
            sheet.write_string_with_format(row, 0, storable(subject, LONGEST_TEXT), &wrapped)?;
            write_across(sheet, row, 1, text, subject.chars().count().div_ceil(WIDEST_COLUMN).max(1))?;
            row += 1;
        }
    }
    Ok(())
}
