//! A plan from a table: a row a stop, in driving order.

use std::collections::HashMap;

use super::csv_output::unescaped;
use super::plan_listing::{Listing, Purpose};
use super::stop_names::StopNames;
use super::table::{PlanRow, read_plan_rows};
use super::text::quoted;
use crate::baseline::ListedRoute;
use crate::error::{Error, Result, all_or_faults, culprits};
use crate::model::{Instance, name_key, vehicle_meant};
use crate::remarks::Remarks;

/// Rows that a sheet may have between its stops. A customer of such a name comes first.
const NOT_STOPS: [&str; 4] = ["", "break", "lunch", "total"];
/// Looking for the nearest name is slow, and a plan with more unknown stops is that of another day.
const MAX_FAULTY_ROWS: usize = 50;

pub fn parse_routes(
    instance: &Instance,
    bytes: Vec<u8>,
    purpose: Purpose,
    remarks: &mut Remarks,
) -> Result<Vec<ListedRoute>> {
    let mut names = StopNames::new(instance);
    let mut rows = read_plan_rows(bytes, &names, remarks)?;
    fill_in_trucks(&mut rows, remarks);
    rows.retain(|row| names.has(&row.stop) || !NOT_STOPS.contains(&name_key(&row.stop).as_str()));
    drop_rows_without_truck(instance, &mut rows, remarks);
    if !instance.fleet().is_listed() && rows.iter().any(|row| !row.truck_type.is_empty()) {
        remarks.notes.push("the plan's `type` column is not used, as the settings have no `fleet`".into());
    }
    let namesakes = if purpose == Purpose::Start { names.namesakes_of_earlier_day(&rows)? } else { HashMap::new() };
    let (mut listings, mut by_label) = (Vec::<Listing>::new(), HashMap::new());
    let mut faults = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let mut add = || {
            if row.truck.is_empty() {
                return Err(
                    Error::input(format!("{} has no truck", quoted(&row.stop))).remedy("name or number its truck")
                );
            }
            let node = match namesakes.get(&index) {
                Some(&node) => node,
                None if purpose == Purpose::Start && !names.has(&row.stop) => None,
                None => Some(names.find(&row.stop, row.number, &mut remarks.notes)?),
            };
            let label = vehicle_meant(instance.fleet(), unescaped(&row.truck)).unwrap_or(unescaped(&row.truck));
            let at = *by_label.entry(name_key(label.trim_end_matches('.'))).or_insert_with(|| {
                listings.push(Listing::new(instance, label));
                listings.len() - 1
            });
            listings[at].add(node, row)
        };
        faults.extend(add().err().map(|error| row.blame(error)));
        if faults.len() == MAX_FAULTY_ROWS {
            break;
        }
    }
    all_or_faults::<()>(faults.into_iter().map(Err))?;
    let has_one_time_a_truck = listings.iter().all(Listing::has_one_time);
    Ok(listings.iter().flat_map(|listing| listing.routes(purpose, has_one_time_a_truck, remarks)).collect())
}

/// People name a truck in its first row only. Where a table names it in each, an empty cell may mean none.
fn fill_in_trucks(rows: &mut [PlanRow], remarks: &mut Remarks) {
    let repeats_trucks = rows.array_windows().any(|[above, row]| !row.truck.is_empty() && row.truck == above.truck);
    let mut first_filled = None;
    for at in 1..rows.len() {
        if rows[at].truck.is_empty() {
            rows[at].truck = rows[at - 1].truck.clone();
            first_filled = first_filled.or(Some(rows[at].line).filter(|_| !rows[at].stop.is_empty()));
        }
    }
    let Some(line) = first_filled else { return };
    let remark = format!("a row with no truck, as line {line}, has that of the row above");
    match repeats_trucks {
        true => remarks.warnings.push(format!("{remark}; write `unassigned` if it has none")),
        false => remarks.notes.push(remark),
    }
}

fn drop_rows_without_truck(instance: &Instance, rows: &mut Vec<PlanRow>, remarks: &mut Remarks) {
    let has_none =
        |row: &mut PlanRow| row.says_no_truck() && instance.fleet().types_called(&row.truck).next().is_none();
    let dropped: Vec<PlanRow> = rows.extract_if(.., has_none).collect();
    let dropped = culprits(dropped.iter().map(|row| format!("{} ({})", quoted(&row.stop), quoted(&row.truck))), ", ");
    remarks.warnings.extend((!dropped.is_empty()).then(|| format!("the plan has no truck for {dropped}")));
}
