//! The further columns in our own instance file, where each node has its cells: `columns: {pallets: 3}`.

use std::collections::BTreeMap;

use crate::error::{Error, Result, culprits, nearest_name};
use crate::model::{TRUCKS_HEADING, TableColumn, TypeSettings, is_pickup_heading, name_key};

/// Every heading takes a cell for each node, whichever node names it.
const MAX_COLUMNS: usize = 200;

/// A node's cells, by heading.
pub type Cells = BTreeMap<String, Option<String>>;

/// A cell that a node leaves out is empty.
pub fn gather(nodes: &[&Cells]) -> Result<Vec<TableColumn>> {
    let mut columns = BTreeMap::<String, (&str, Vec<String>)>::new();
    for (row, cells) in nodes.iter().enumerate() {
        for (heading, cell) in *cells {
            let empty_column = || (heading.as_str(), vec![String::new(); nodes.len()]);
            columns.entry(name_key(heading)).or_insert_with(empty_column).1[row] = cell.clone().unwrap_or_default();
            if columns.len() > MAX_COLUMNS {
                return Err(Error::input(format!("the nodes' `columns` have more than {MAX_COLUMNS} headings"))
                    .remedy("use the same headings for all nodes"));
            }
        }
    }
    Ok(columns.into_values().map(|(heading, cells)| TableColumn::from_plain_cells(heading, cells)).collect())
}

/// A heading that is misspelt for one node would leave that node's cell empty.
pub fn likely_slips(columns: &[TableColumn], types: &[TypeSettings]) -> Option<String> {
    let used = || types.iter().flat_map(|own| own.limits.keys()).map(String::as_str).chain([TRUCKS_HEADING]);
    let unused = columns.iter().filter(|column| {
        !used().any(|heading| column.is_headed(heading) || is_pickup_heading(&column.heading, heading))
    });
    let slip =
        |column: &TableColumn| Some(format!("`{}` for `{}`", column.heading, nearest_name(&column.heading, used())?));
    let slips = culprits(unused.filter_map(slip), ", ");
    (!slips.is_empty()).then(|| format!("some nodes' `columns` are not used, and may be misspelt: {slips}"))
}

/// A row's cell as YAML, unless it says nothing. `quote` writes text.
pub fn cell(column: &TableColumn, row: usize, quote: fn(&str) -> String) -> Option<String> {
    let value = match column.is_headed(TRUCKS_HEADING) {
        true => Some(&column.cells[row]).filter(|list| !list.is_empty()).map(|list| quote(list)),
        // As a number, since the text may have a decimal comma.
        false => column.numbers[row].map(|amount| amount.to_string()),
    };
    Some(format!("{}: {}", quote(&column.heading), value?))
}
