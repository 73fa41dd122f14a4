//! A customer as the map that scripts read and change.

use rhai::{Dynamic, Map};

use super::{Fallible, convert};
use crate::error::Error;
use crate::model::{Instance, InstanceParts, TRUCKS_HEADING, TableColumn};

/// A number where the cell holds one, or else its text. An empty cell is 0 in a column that the fleet limits.
fn cell(instance: &Instance, column: &TableColumn, node: usize) -> Dynamic {
    let text = &column.cells[node];
    let is_text = column.is_headed(TRUCKS_HEADING) || (text.is_empty() && !instance.uses_column(column));
    column.numbers[node].filter(|_| !is_text).map_or_else(|| text.clone().into(), Dynamic::from)
}

pub fn read(instance: &Instance, node: usize) -> Fallible<Map> {
    let mut fields: Map = rhai::serde::to_dynamic(&instance.nodes()[node])?.cast();
    for column in instance.columns() {
        fields.entry(column.heading.as_str().into()).or_insert_with(|| cell(instance, column, node));
    }
    // A node leaves these out where it has none, but a script must be able to read and set them.
    for key in ["pickup_kg", "release_s", "setup_s", "priority"] {
        fields.entry(key.into()).or_insert(Dynamic::from_float(0.0));
    }
    fields.entry("further_windows_s".into()).or_insert(Dynamic::from_array(Vec::new()));
    Ok(fields)
}

fn window_s(value: &Dynamic) -> Fallible<[f64; 2]> {
    let ends_s = convert::list(value, "a window", |end| convert::number(end, "an end of a window"))?;
    ends_s.try_into().map_err(|_| "a window is `[ready_s, due_s]`".into())
}

/// Writes to a row of `parts` what differs between `before` and `after`.
pub fn write(parts: &mut InstanceParts, row: usize, before: &Map, after: &Map) -> Fallible<()> {
    for (key, value) in after {
        let unknown = || Error::unknown("field of a customer", key, before.keys().map(|key| key.as_str()));
        // A cell that is left alone stays as it was typed.
        if format!("{:?}", before.get(key).ok_or_else(unknown)?) == format!("{:?}", value.flatten_clone()) {
            continue;
        }
        let is_column = parts.columns.iter().any(|column| column.heading == key.as_str());
        let (node, what) = (&mut parts.nodes[row], &format!("`{key}`"));
        match key.as_str() {
            "name" => node.name = convert::cast(value, what, "text")?,
            "demand_kg" => node.demand_kg = convert::number(value, what)?,
            "ready_s" => node.ready_s = convert::number(value, what)?,
            "due_s" => node.due_s = convert::number(value, what)?,
            "service_s" => node.service_s = convert::number(value, what)?,
            "pickup_kg" if !is_column => node.pickup_kg = convert::number(value, what)?,
            "release_s" if !is_column => node.release_s = convert::number(value, what)?,
            "setup_s" if !is_column => node.setup_s = convert::number(value, what)?,
            "priority" if !is_column => node.priority = convert::number(value, what)?,
            "further_windows_s" => node.further_windows_s = convert::list(value, what, window_s)?,
            "position" if node.position.is_some() => {
                return Err("a customer's `position` cannot be changed, as the distances would not follow".into());
            }
            heading => {
                let text =
                    if value.is_string() { value.to_string() } else { convert::number(value, what)?.to_string() };
                let column = parts.columns.iter_mut().find(|column| column.heading == heading).ok_or_else(unknown)?;
                column.numbers[row] = TableColumn::plain_number(&text);
                column.cells[row] = text;
            }
        }
    }
    Ok(())
}
