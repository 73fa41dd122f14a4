//! The sections of a front file that describe its run and its instance.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::map_layout::{projected_km, schematic_km};
use crate::model::{Instance, Node, TableColumn, name_key};
use crate::search::StopReason;

/// What a campaign's task made a front from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TaskStamp {
    pub key: String,
    /// A hash of each plugin that was imported, by name.
    pub plugins: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RunRecord {
    pub greenfront_version: String,
    pub method: String,
    pub dominance: String,
    #[serde(default)]
    pub arguments: std::collections::BTreeMap<String, serde_json::Value>,
    pub seed: u64,
    pub max_points: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub phase_1_solves: Option<usize>,
    pub time_limit_s: Option<f64>,
    pub elapsed_s: f64,
    pub stopped: StopReason,
    /// The solution that steering ended on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chosen: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task: Option<TaskStamp>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InstanceRecord {
    pub name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// Equal for instances with the same demands, times and distances.
    pub fingerprint: String,
    #[serde(default)]
    pub notes: Vec<String>,
    /// The first depot, the customers, and the further depots.
    pub nodes: Vec<Node>,
    #[serde(default)]
    pub further_depots: usize,
    /// Where to draw nodes that have no positions, worked out from the distances.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub schematic_km: Vec<[f64; 2]>,
    /// The table's other columns, for the drivers' sheets.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<TableColumn>,
    /// The numbers in those columns that a sheet sums, by heading.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub amounts: BTreeMap<String, Vec<f64>>,
    /// For each depot that trucks leave from, the distance to each node.
    #[serde(default)]
    pub direct_m: BTreeMap<usize, Vec<f64>>,
}

impl From<&Instance> for InstanceRecord {
    fn from(instance: &Instance) -> Self {
        let is_summed = |column: &&TableColumn| {
            let counts_pallets =
                name_key(&column.heading).contains("palet") || name_key(&column.heading).contains("pallet");
            column.is_limited_by(&instance.fleet().limit_headings) || counts_pallets
        };
        let amounts = |column: &TableColumn| {
            let of_orders = instance.customers().map(|customer| column.numbers[customer]);
            Some((column.heading.clone(), [Some(0.0)].into_iter().chain(of_orders).collect::<Option<_>>()?))
        };
        Self {
            name: instance.name().into(),
            date: instance.date().map(String::from),
            fingerprint: instance.fingerprint_hex(),
            notes: instance.notes().to_vec(),
            nodes: instance.nodes().to_vec(),
            further_depots: instance.nodes().len() - 1 - instance.size(),
            schematic_km: if projected_km(instance.nodes()).is_some() { Vec::new() } else { schematic_km(instance) },
            columns: instance.columns().to_vec(),
            amounts: instance.columns().iter().filter(is_summed).filter_map(amounts).collect(),
            direct_m: instance.direct_distances_m(),
        }
    }
}
