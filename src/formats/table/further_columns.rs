//! The columns that are not a node's own fields, kept for the fleet's rules and the drivers' sheets.

use super::columns::{Column, Columns};
use super::dates::is_date;
use super::fleet_terms::FleetTerms;
use super::headings::Field;
use super::order_kinds::Kind;
use super::sheet::Row;
use crate::error::{Result, all_or_faults};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::text::quoted;
use crate::model::{self, TRUCKS_HEADING, is_pickup_heading, name_key};

pub fn read(
    columns: &Columns,
    rows: &[&Row],
    doubt_points: bool,
    fleet: &FleetTerms,
) -> Result<Vec<model::TableColumn>> {
    let read_column = |Column { index, heading, .. }: &Column| {
        let mark = DecimalMark::of(rows.iter().map(|row| row.value(*index)), doubt_points);
        let what = format!("the amount of {}", quoted(heading));
        let number = |row: &Row| match row.value(*index) {
            "" => Ok(0.0),
            cell => mark.parse(cell, &what).map_err(|error| error.at_line(row.line)),
        };
        if fleet.is_limit(heading) {
            let customers = rows[1..].iter().filter(|row| !columns.is_depot(row, fleet));
            all_or_faults(customers.map(|row| number(row)))?;
        }
        let lists_trucks = name_key(heading) == TRUCKS_HEADING;
        let text = |row: &Row| {
            let typed = row.cells.get(*index).map_or("", String::as_str);
            // A workbook holds a date as its midnight.
            let typed = typed.strip_suffix(" 0:00:00").filter(|date| is_date(date)).unwrap_or(typed);
            // A dash is an empty list, which allows every truck. `none` says the opposite.
            if lists_trucks && !typed.eq_ignore_ascii_case("none") { row.value(*index) } else { typed }.to_owned()
        };
        Ok(model::TableColumn {
            heading: heading.clone(),
            cells: rows.iter().map(|row| text(row)).collect(),
            numbers: rows.iter().map(|row| number(row).ok()).collect(),
        })
    };
    let mut further = all_or_faults(columns.further.iter().map(read_column))?;
    let pickups = Vec::from_iter((1..rows.len()).filter(|&at| is_only_collected(columns, rows[at])));
    for limited in 0..further.len() {
        if !pickups.is_empty() && fleet.limits_delivery_of(&further[limited].heading) {
            move_to_pickups(&mut further, limited, &pickups);
        }
    }
    Ok(further)
}

/// Whether a row is marked as a pickup, and has its weight among the demands.
fn is_only_collected(columns: &Columns, row: &Row) -> bool {
    columns.marking(row, Kind::Pickup).is_some() && !columns.has_amount(row, Field::Pickup)
}

/// The pallets of these rows are collected, like their weight. They go to the column for that, which is added if need be.
fn move_to_pickups(further: &mut Vec<model::TableColumn>, limited: usize, rows: &[usize]) {
    let (heading, row_count) = (further[limited].heading.clone(), further[limited].cells.len());
    let collected = further.iter().position(|other| is_pickup_heading(&other.heading, &heading)).unwrap_or_else(|| {
        further
            .push(model::TableColumn::from_plain_cells(&format!("Pickup {heading}"), vec![String::new(); row_count]));
        further.len() - 1
    });
    let Ok([from, to]) = further.get_disjoint_mut([limited, collected]) else { return };
    for &row in rows {
        if to.numbers[row] == Some(0.0) {
            std::mem::swap(&mut from.cells[row], &mut to.cells[row]);
            std::mem::swap(&mut from.numbers[row], &mut to.numbers[row]);
        }
    }
}
