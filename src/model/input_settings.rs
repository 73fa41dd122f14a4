//! How to read files that leave something unsaid.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::bounds::require_within;
use crate::error::Result;

/// The `input` section of the settings. It acts while an instance is read, and not afterwards.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct InputSettings {
    /// Road distance over straight distance, where there is no matrix. Default 1.3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detour_factor: Option<f64>,
    /// A table's distance matrix, relative to the table's folder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_matrix: Option<PathBuf>,
    /// A CSV or VRPLIB matrix of road times, relative to the instance's folder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_matrix: Option<PathBuf>,
    /// The fleet as a CSV or xlsx table, relative to the instance's folder, or `none` to ignore any such table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fleet_table: Option<PathBuf>,
    /// What a distance of 1 means where the file gives no unit. Default 1000.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_unit_m: Option<f64>,
    /// What a time of 1 means where the file gives no unit. Default 60 in Solomon and VRPLIB files.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_unit_s: Option<f64>,
    /// What a demand of 1 means where the file gives no unit. By default, the capacity in a Solomon or VRPLIB file is
    /// the truck's payload.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub demand_unit_kg: Option<f64>,
    /// The heading of the column that holds a field, such as `demand`, or `none` for no column.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub columns: BTreeMap<String, String>,
    /// The delivery date to plan, where a table has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// Whether distances between a Solomon or VRPLIB file's coordinates are rounded to whole units. By default, as is
    /// usual for the kind of file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub round_distances: Option<bool>,
    /// The keys of the settings file that had no value, for the instance to warn of.
    #[serde(skip)]
    pub(crate) empty_keys: Vec<String>,
    /// The path and the text of the settings file, if it has a `fleet`, for faults that only show beside a day.
    #[serde(skip)]
    pub(crate) fleet_origin: Option<(PathBuf, String)>,
    /// Passes over `NAME.roads.json` beside a table, as the releases that knew no road times did.
    #[serde(skip)]
    pub(crate) ignores_roads_file: bool,
}

impl InputSettings {
    pub(crate) fn is_unset(&self) -> bool {
        Self { empty_keys: Vec::new(), fleet_origin: None, ..self.clone() } == Self::default()
    }

    /// Whether a key is set that readers of version 1 of the front file refuse.
    pub(crate) fn has_version_2_keys(&self) -> bool {
        !self.columns.is_empty() || self.date.is_some() || self.round_distances.is_some() || self.fleet_table.is_some()
    }

    pub(crate) fn over(&self, base: &Self) -> Self {
        Self {
            detour_factor: self.detour_factor.or(base.detour_factor),
            distance_matrix: self.distance_matrix.clone().or(base.distance_matrix.clone()),
            time_matrix: self.time_matrix.clone().or(base.time_matrix.clone()),
            fleet_table: self.fleet_table.clone().or(base.fleet_table.clone()),
            distance_unit_m: self.distance_unit_m.or(base.distance_unit_m),
            time_unit_s: self.time_unit_s.or(base.time_unit_s),
            demand_unit_kg: self.demand_unit_kg.or(base.demand_unit_kg),
            columns: base.columns.clone().into_iter().chain(self.columns.clone()).collect(),
            date: self.date.clone().or(base.date.clone()),
            round_distances: self.round_distances.or(base.round_distances),
            empty_keys: Vec::new(),
            fleet_origin: None,
            ignores_roads_file: self.ignores_roads_file || base.ignores_roads_file,
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        require_within("detour_factor", self.detour_factor, 1.0..=100.0)?;
        require_within("distance_unit_m", self.distance_unit_m, 1e-6..=1e9)?;
        require_within("time_unit_s", self.time_unit_s, 1e-6..=1e9)?;
        require_within("demand_unit_kg", self.demand_unit_kg, 1e-6..=1e9)
    }
}
