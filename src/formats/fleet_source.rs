//! Where a fleet was written down, so that its faults are refused with their file and line.

use std::path::Path;

use super::yaml_lines::line_at;
use crate::error::{Error, Result, all_or_faults};
use crate::model::{
    Node, Settings, TableColumn, Truck, TypeSettings, column_headed, fuel_curve_of, hours_within_depots, row_named,
    validate_type,
};

/// Finding a line in YAML takes a pass over the file, and a message names no more faults than this.
const LOCATED_AT_MOST: usize = 10;

#[derive(Clone, Copy)]
pub enum Lines<'a> {
    Unknown,
    /// Settings at the top of this text, or under its key `settings`.
    Yaml(&'a str),
    /// Each type's line in a table.
    Rows(&'a [usize]),
}

/// A type's place in the fleet, the key at fault, and the error.
type Fault = (usize, String, Error);

impl Lines<'_> {
    /// Checks each type by itself and against those before it.
    pub fn require_valid(self, types: &[TypeSettings]) -> Result<()> {
        let fault = |index: usize| {
            let error = validate_type(types, index).err()?;
            Some((index, key_at_fault(&error).to_owned(), error))
        };
        self.refuse((0..types.len()).filter_map(fault))
    }

    /// Checks that the day has the depots and the columns that the fleet of `settings` names.
    pub fn require_fits(self, settings: &Settings, nodes: &[Node], columns: &[TableColumn]) -> Result<()> {
        let mut faults = Vec::new();
        let shared = settings.whole_vehicle();
        let only_type =
            || (shared.hours.is_some() || shared.fuel_curve.is_some()).then(|| vec![TypeSettings::default()]);
        for (index, own) in settings.listed_types().or_else(only_type).iter().flatten().enumerate() {
            let depots = own.depots().map(|(key, name)| (key, row_named(name, nodes).err()));
            let limits = own.limits.keys().map(|heading| (heading.as_str(), column_headed(heading, columns).err()));
            let keys = own.vehicle().over(&shared);
            let speeds = ("min_speed_kmh", Truck::new(&keys).err());
            let curve =
                ("fuel_curve", Truck::new(&keys).ok().and_then(|vehicle| fuel_curve_of(&keys, &vehicle, None).err()));
            let hours = ("hours", hours_within_depots(own, settings, nodes).err());
            for (key, error) in depots.chain(limits).chain([speeds, hours, curve]) {
                let about_type = |error: Error| match &own.name {
                    Some(name) => error.about(format!("truck type `{name}`")),
                    None => error,
                };
                faults.extend(error.map(|error| (index, key.to_owned(), about_type(error))));
            }
        }
        self.refuse(faults.into_iter())
    }

    fn refuse(self, faults: impl Iterator<Item = Fault>) -> Result<()> {
        let located = faults.enumerate().map(|(nth, (index, key, error))| {
            let line = (nth < LOCATED_AT_MOST).then(|| self.line_of(index, &key)).flatten();
            Err::<(), _>(line.into_iter().fold(error, Error::at_line))
        });
        all_or_faults(located).map(drop)
    }

    fn line_of(self, index: usize, key: &str) -> Option<usize> {
        match self {
            Self::Unknown => None,
            Self::Rows(lines) => lines.get(index).copied(),
            Self::Yaml(text) => {
                let index = index.to_string();
                let within: [&[&str]; 6] =
                    [&[key], &["electric", key], &["limits", key], &["overtime", key], &["fuel_curve", key], &[]];
                let tops: [&[&str]; 2] = [&["fleet", &index], &["settings", "fleet", &index]];
                let Some(top) = tops.into_iter().find(|top| line_at(text, top).is_some()) else {
                    return shared_line(text, key);
                };
                within.into_iter().find_map(|steps| line_at(text, &[top, steps].concat()))
            }
        }
    }
}

/// The line of a key that stands at the top level of the settings, or in their `vehicle`.
pub fn shared_line(text: &str, key: &str) -> Option<usize> {
    let sections: [&[&str]; 4] = [&[], &["vehicle"], &["settings"], &["settings", "vehicle"]];
    sections.into_iter().find_map(|section| line_at(text, &[section, &[key]].concat()))
}

/// The file and the text that the fleet of `settings` came from, if [`super::load_settings`] read it.
pub fn origin_of(settings: &Settings) -> (Option<&Path>, Lines<'_>) {
    match &settings.input.fleet_origin {
        Some((path, text)) => (Some(path), Lines::Yaml(text)),
        None => (None, Lines::Unknown),
    }
}

/// A message of the settings' own checks has the key first in backquotes, unless it names an unknown preset.
pub fn key_at_fault(error: &Error) -> &str {
    match error.cause().split('`').collect::<Vec<_>>()[..] {
        [before, ..] if before.ends_with("unknown preset ") => "preset",
        [_, key, ..] => key,
        _ => "",
    }
}
