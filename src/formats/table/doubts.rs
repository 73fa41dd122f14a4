//! What a table may hold, but is more often a slip than meant.

use std::collections::{BTreeSet, HashMap};

use super::columns::{Column, Columns, how_to_name};
use super::dates::{self, split_date};
use super::delivery_date::date_part;
use super::fleet_terms::FleetTerms;
use super::headings::{Field, Strength, fit, is_about_paperwork, mentions_weight};
use super::quantity::{self, MASS_KG};
use super::sheet::{Row, Sheet};
use super::times::split_window;
use crate::error::{Error, Result, culprits};
use crate::formats::straight_lines::straight_m;
use crate::formats::text::quoted;
use crate::model::{Node, clock_s, name_key};

const PLAUSIBLE_REACH_KM: std::ops::Range<f64> = 1.5..800.0;

/// Unused columns that look as if the plan depends on them. The missing half of a window is an error.
pub fn about_unused_columns(columns: &Columns, rows: &[&Row]) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for column in &columns.unused {
        let values: Vec<&str> =
            rows[1..].iter().map(|row| row.value(column.index)).filter(|cell| !cell.is_empty()).collect();
        let Some((field, what)) = likely_field(column, &values, columns) else { continue };
        let (heading, naming) = (quoted(&column.heading), how_to_name(field, &column.heading));
        if let Some(half) = other_half(field, column, columns, rows) {
            return Err(Error::input(format!(
                "{} gives one end of the window, and the clock times in {heading} beside it look like the other",
                quoted(&half.heading)
            ))
            .remedy(format!(
                "use them with `input.columns`: {naming}; or pass over them with {}",
                how_to_name(field, "none")
            )));
        }
        warnings.push(format!(
            "the column {heading} is not used, but seems to hold {what}; `input.columns` can name it: {naming}"
        ));
    }
    Ok(warnings)
}

/// The field that an unused column seems to hold, where no other column surely holds it.
fn likely_field(column: &Column, values: &[&str], columns: &Columns) -> Option<(Field, &'static str)> {
    let is_open = |field: Field| columns.get(field).is_none() && !columns.is_named(field);
    let mostly = |test: &dyn Fn(&str) -> bool| 2 * values.iter().filter(|cell| test(cell)).count() > values.len();
    let is_demand_sure = columns.is_named(Field::Demand)
        || columns
            .get(Field::Demand)
            .and_then(|demand| fit(&demand.heading, Field::Demand))
            .is_some_and(|fit| fit.rank.0 < Strength::MassUnit);
    let has_mass_unit = |cell: &str| {
        let (digits, unit) = quantity::split(cell);
        !digits.is_empty() && quantity::size_of(unit, MASS_KG).is_some()
    };
    if !is_demand_sure && !values.is_empty() && (mentions_weight(&column.heading) || mostly(&has_mass_unit)) {
        return Some((Field::Demand, "weights"));
    }
    if is_about_paperwork(&column.heading) {
        return None;
    }
    let days: BTreeSet<&str> = values.iter().map(|cell| date_part(cell)).collect();
    if is_open(Field::Date) && days.len() > 1 && mostly(&|cell| dates::is_real(date_part(cell))) {
        return Some((Field::Date, "several dates"));
    }
    if columns.get(Field::Window).is_some()
        || columns.numbered_windows.contains_key(&1)
        || columns.is_named(Field::Window)
    {
        return None;
    }
    let open_end = [Field::Ready, Field::Due].into_iter().find(|&field| is_open(field))?;
    let is_window = |cell: &str| split_window(cell).is_some_and(|[_, until]| time_of_day_s(until).is_some());
    match () {
        () if mostly(&|cell| time_of_day_s(cell).is_some()) => Some((open_end, "clock times")),
        () if mostly(&is_window) => Some((Field::Window, "windows")),
        () => None,
    }
}

fn time_of_day_s(cell: &str) -> Option<f64> {
    clock_s(split_date(cell).1).filter(|_| !dates::is_date(cell))
}

/// The column beside `column` that holds the other end of the window, if the two are in order in every row.
fn other_half<'a>(field: Field, column: &Column, columns: &'a Columns, rows: &[&Row]) -> Option<&'a Column> {
    let (half, ready, due) = match field {
        Field::Ready => columns.get(Field::Due).map(|due| (due, column, due))?,
        Field::Due => columns.get(Field::Ready).map(|ready| (ready, ready, column))?,
        _ => return None,
    };
    let is_in_order = |row: &&Row| {
        let ends_s = time_of_day_s(row.value(ready.index)).zip(time_of_day_s(row.value(due.index)));
        ends_s.is_none_or(|(ready_s, due_s)| ready_s <= due_s)
    };
    (half.index.abs_diff(column.index) == 1 && rows.iter().all(is_in_order)).then_some(half)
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
