//! Gives an instance the distances and road times that lie in other files.

mod files;
mod gaps;
mod missing_times;
mod plausibility;

use std::path::Path;

pub use files::{matrices_beside, matrix_path, roads_path, times_path};

use self::missing_times::note_missing_times;
use self::plausibility::{doubts_on_distances, doubts_on_times};
use super::answers;
use super::files_read::{Role, record_read};
use super::straight_lines::fill_distances;
use super::table::{Table, lists_times, read_distances, read_times};
use super::text::{MAX_DATA_BYTES, read_text};
use super::vrplib;
use crate::error::{Error, Result};
use crate::model::{InputSettings, InstanceParts};

/// Completes the table at `path` with its matrix or straight lines, and with any road times.
pub fn complete_table(table: Table, path: &Path, input: &InputSettings) -> Result<InstanceParts> {
    let Table { date, nodes, columns, fleet_rows_may_be_vehicles, notes, warnings, typed_units, headings_line, .. } =
        table;
    let mut parts = InstanceParts {
        date,
        nodes,
        columns,
        fleet_rows_may_be_vehicles,
        notes,
        warnings,
        typed_units,
        ..InstanceParts::default()
    };
    let matrix = matrix_path(path, input)?;
    // One that is passed over today is still the user's data.
    matrices_beside(path).iter().try_for_each(|beside| record_read(beside, Role::Input))?;
    match &matrix {
        Some(matrix) => {
            parts.notes.extend(note_on_unused(matrix, path, input));
            let text = read_text(matrix, MAX_DATA_BYTES)?;
            read_matrix(&text, &mut parts, input).map_err(|error| error.in_file(matrix))?;
            let gives_times = parts.road_times_s.is_some() && input.time_matrix.is_none();
            let given = if gives_times { "distances and road times" } else { "distances" };
            parts.notes.push(format!("{given} come from {}", file_name(matrix)));
        }
        None => fill_distances(&mut parts, input).map_err(|error| error.at_line(headings_line))?,
    }
    let times = times_path(path, input);
    times.iter().try_for_each(|times| load_times(times, &mut parts, input))?;
    if matrix.is_some() {
        parts.warnings.extend(doubts_on_distances(&parts));
    }
    parts.warnings.extend(doubts_on_times(&parts));
    if let Some(matrix) = &matrix {
        gaps::bridge_distances(&mut parts).map_err(|error| error.in_file(matrix))?;
    }
    if let Some(source) = times.or(matrix) {
        gaps::bridge_times(&mut parts).map_err(|error| error.in_file(&source))?;
    }
    let remedy = match input.distance_matrix {
        Some(_) => "give --times FILE, or a router's answer with durations as --matrix".to_owned(),
        None => format!("get them with `greenfront roads {} --osrm URL`, or give --times FILE", file_name(path)),
    };
    note_missing_times(&mut parts, &remedy);
    Ok(parts)
}

/// Completes an instance that has its own distances with any road times.
pub fn complete_instance(mut parts: InstanceParts, path: &Path, input: &InputSettings) -> Result<InstanceParts> {
    if input.distance_matrix.is_some() && parts.settings.input.distance_matrix.is_none() {
        return Err(Error::input("a separate matrix was given, but only a customer table takes one")
            .remedy("leave out --matrix and `input.distance_matrix`"));
    }
    let input = input.over(&parts.settings.input);
    if let Some(times) = times_path(path, &input) {
        load_times(&times, &mut parts, &input)?;
        parts.warnings.extend(doubts_on_times(&parts));
        gaps::bridge_times(&mut parts).map_err(|error| error.in_file(&times))?;
    }
    note_missing_times(&mut parts, "add `road_times_s` to the file, or give --times FILE");
    Ok(parts)
}

/// A router's answer or CSV. Gaps are left open, as a matrix of times may follow.
fn read_matrix(text: &str, parts: &mut InstanceParts, input: &InputSettings) -> Result<()> {
    if answers::is_answer(text) {
        return answers::square(answers::read(text)?, parts, text);
    }
    parts.distances_m = read_distances(text, &parts.nodes, input.distance_unit_m, &mut parts.notes)?;
    if input.time_matrix.is_none() && lists_times(text, &parts.nodes) {
        parts.road_times_s = Some(read_times(text, &parts.nodes, input.time_unit_s, &mut parts.notes)?);
        // The two columns may have needed the same assumption.
        let mut seen = std::collections::HashSet::new();
        parts.notes.retain(|note| seen.insert(note.clone()));
    }
    Ok(())
}

fn load_times(path: &Path, parts: &mut InstanceParts, input: &InputSettings) -> Result<()> {
    let text = read_text(path, MAX_DATA_BYTES)?;
    if answers::is_answer(&text) {
        return Err(Error::input("this is JSON, and a matrix of road times is CSV")
            .in_file(path)
            .remedy("give a router's answer as --matrix, which takes its times too"));
    }
    parts.notes.push(format!("road times come from {}", file_name(path)));
    let times_s = match vrplib::has_matrix(&text) {
        true => vrplib::read_times(&text, parts, input.time_unit_s),
        false => read_times(&text, &parts.nodes, input.time_unit_s, &mut parts.notes),
    };
    parts.road_times_s = Some(times_s.map_err(|error| error.in_file(path))?);
    Ok(())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// Names the matrices that the roads file is preferred to.
fn note_on_unused(chosen: &Path, table: &Path, input: &InputSettings) -> Option<String> {
    if input.distance_matrix.is_some() || chosen != roads_path(table) {
        return None;
    }
    let unused: Vec<String> =
        matrices_beside(table).iter().filter(|path| *path != chosen).map(|path| file_name(path)).collect();
    (!unused.is_empty())
        .then(|| format!("{} is used rather than {}; --matrix chooses another", file_name(chosen), unused.join(" or ")))
}

/// A matrix with its gaps bridged, for tests that have no files.
#[cfg(test)]
pub fn parse_matrix(text: &str, nodes: &[crate::model::Node]) -> Result<InstanceParts> {
    let mut parts = InstanceParts { nodes: nodes.to_vec(), ..InstanceParts::default() };
    read_matrix(text, &mut parts, &InputSettings::default())?;
    parts.warnings.extend([doubts_on_distances(&parts), doubts_on_times(&parts)].concat());
    gaps::bridge_distances(&mut parts)?;
    gaps::bridge_times(&mut parts).map(|()| parts)
}
