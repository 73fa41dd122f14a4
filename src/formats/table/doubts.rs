//! What a table may hold, but is more often a slip than meant.

use std::collections::HashMap;

use super::columns::{Column, Columns};
use super::fleet_terms::FleetTerms;
use super::headings::Field;
use super::order_kinds::{Kind, Marking};
use super::sheet::{Remarks, Row, Sheet};
use crate::error::{Error, Result, culprits};
use crate::formats::straight_lines::straight_m;
use crate::formats::text::quoted;
use crate::model::{Node, name_key};

const PLAUSIBLE_REACH_KM: std::ops::Range<f64> = 1.5..800.0;

/// Fails if a column of yes and no marks a depot, but not the first row.
pub fn require_depot_first(columns: &Columns, rows: &[&Row]) -> Result<()> {
    let is_flagged = |row: &&&Row| {
        columns.marking(row, Kind::Depot).is_some_and(|column| column.marking == Marking::Flags(Kind::Depot))
    };
    let unmarked = rows.first().filter(|first| columns.marking(first, Kind::Depot).is_none());
    let Some((first, marked)) = unmarked.zip(rows.iter().find(is_flagged)) else { return Ok(()) };
    Err(Error::input(format!(
        "the first row is taken for the depot, but it is line {} that is marked as one",
        marked.line
    ))
    .at_line(first.line)
    .remedy("put a depot above the customers, and mark it too"))
}

/// Says which column made pickups of some rows. A 1 there could be an amount too.
pub fn remark_on_pickups(columns: &Columns, rows: &[&Row], remarks: &mut Remarks) {
    let marked: Vec<_> =
        rows.iter().skip(1).filter_map(|row| Some((row, columns.marking(row, Kind::Pickup)?))).collect();
    let Some(&(row, column)) = marked.first() else { return };
    let (heading, count) = (quoted(&column.heading), marked.len());
    let remark = format!("the column {heading} marks {count} of the orders as pickups, whose weight is collected");
    match row.value(column.index) == "1" && name_key(&column.heading) == Field::Pickup.key() {
        true => remarks.warnings.push(format!("{remark}; if it holds weights, head it `pickup_kg`")),
        false => remarks.notes.push(remark),
    }
}

/// Hidden and repeated rows, and demands that a workbook may not mean. There is a node for each row.
pub fn about_rows(sheet: &Sheet, columns: &Columns, rows: &[&Row], nodes: &[Node]) -> Vec<String> {
    let named = || rows.iter().zip(nodes).map(|(row, node)| (row, format!("{} (line {})", node.name, row.line)));
    let hidden = named().filter(|(row, _)| sheet.hidden_lines.contains(&row.line)).map(|(_, name)| name);
    let mut first_lines = HashMap::new();
    let repeated = named().filter_map(|(row, name)| {
        let cells: Vec<String> = (0..columns.width).map(|index| name_key(row.value(index))).collect();
        let first = *first_lines.entry(cells).or_insert(row.line);
        (first != row.line).then(|| format!("{name} repeats line {first}"))
    });
    let (hidden, repeated) = (culprits(hidden, ", "), culprits(repeated, ", "));
    let mut warnings = Vec::new();
    if !hidden.is_empty() {
        warnings
            .push(format!("hidden rows are planned like the others: {hidden}; delete any that should not be served"));
    }
    // With neither names nor places, equal rows are only equal orders.
    let has_identity = [Field::Name, Field::Latitude, Field::X].iter().any(|&field| columns.get(field).is_some());
    if !repeated.is_empty() && has_identity {
        warnings.push(format!("each repeated row is planned as a further delivery: {repeated}"));
    }
    if let Some(Column { index, heading, .. }) = columns.get(Field::Demand) {
        if sheet.merged_columns.contains(index) {
            warnings.push(format!("a merged cell in {} is taken as the demand of each of its rows", quoted(heading)));
        }
        if sheet.zero_formula_columns.contains(index) && nodes.iter().all(|node| node.demand_kg == 0.0) {
            warnings
                .push(format!("every formula in {} gives 0; recalculate the workbook and save it", quoted(heading)));
        }
    }
    warnings
}

pub fn about_nodes(nodes: &[Node], fleet: &FleetTerms) -> impl Iterator<Item = String> {
    let further_depots: Vec<&Node> = nodes[1..].iter().filter(|node| fleet.is_depot(&node.name)).collect();
    let depots = || std::iter::once(&nodes[0]).chain(further_depots.iter().copied());
    let laden = further_depots.iter().filter(|depot| depot.demand_kg > 0.0).map(|depot| depot.name.clone());
    let laden = culprits(laden, ", ");
    let undelivered = (!laden.is_empty()).then(|| {
        format!("a row that the fleet names is a depot, so nothing is delivered to {laden}; give an order its own row")
    });
    let has_late_windows = nodes.iter().any(|node| node.ready_s > 4.0 * 3600.0);
    let mut starts =
        nodes[..1].iter().filter(|_| fleet.has_default_start).chain(depots().filter(|node| fleet.is_start(&node.name)));
    let midnight = starts.find(|start| has_late_windows && start.ready_s == 0.0).map(|start| {
        let name = if further_depots.is_empty() { "the depot" } else { &start.name };
        format!("{name} opens at 00:00, and pay starts then; give it an opening time, or set `departure: free`")
    });
    let nearest_depot_m = |node: &Node| depots().filter_map(|depot| straight_m(depot, node)).min_by(f64::total_cmp);
    let farthest = nodes
        .iter()
        .filter_map(|node| Some((nearest_depot_m(node)? / 1000.0, node)))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let odd = farthest.filter(|(km, _)| !PLAUSIBLE_REACH_KM.contains(km)).map(|(km, node)| {
        format!(
            "the farthest place, {}, is {km:.1} km from the depot; check the coordinates, their order and their unit",
            node.name
        )
    });
    [undelivered, midnight, odd].into_iter().flatten()
}
