//! Instances that a program makes in memory.

use super::{Instance, InstanceParts, Node, Settings, TableColumn};
use crate::error::{Error, Result};

/// The parts of an [`Instance`], from [`Instance::builder`]. Nothing is checked until [`Self::build`].
#[derive(Clone, Debug)]
#[must_use]
pub struct InstanceBuilder {
    parts: InstanceParts,
    distances_m: Vec<Vec<f64>>,
    road_times_s: Option<Vec<Vec<f64>>>,
}

impl Instance {
    /// Starts an instance. The first node is the depot, and so is any other that the settings' `fleet` names.
    /// `distances_m[from][to]` is in the order of `nodes`.
    pub fn builder(name: impl Into<String>, nodes: Vec<Node>, distances_m: Vec<Vec<f64>>) -> InstanceBuilder {
        let parts = InstanceParts { name: name.into(), nodes, ..InstanceParts::default() };
        InstanceBuilder { parts, distances_m, road_times_s: None }
    }
}

impl InstanceBuilder {
    /// The least time that each road allows, laid out like the distances.
    pub fn road_times_s(mut self, road_times_s: Vec<Vec<f64>>) -> Self {
        self.road_times_s = Some(road_times_s);
        self
    }

    /// A further column, as in a customer table, with a cell for each node: `trucks`, or an amount that the fleet limits.
    pub fn column(mut self, heading: &str, cells: impl IntoIterator<Item = impl ToString>) -> Self {
        let cells = cells.into_iter().map(|cell| cell.to_string()).collect();
        self.parts.columns.push(TableColumn::from_plain_cells(heading, cells));
        self
    }

    /// Prices, trucks and rules. What they leave out has its default.
    pub fn settings(mut self, settings: Settings) -> Self {
        self.parts.settings = settings;
        self
    }

    /// Fails, naming the culprit, if a value is out of range or a size does not match the nodes.
    pub fn build(self) -> Result<Instance> {
        let Self { mut parts, distances_m, road_times_s } = self;
        let count = parts.nodes.len();
        parts.distances_m = flattened(distances_m, count, "distances")?;
        parts.road_times_s = road_times_s.map(|times_s| flattened(times_s, count, "road times")).transpose()?;
        for TableColumn { heading, cells, .. } in &parts.columns {
            require_one_a_node(cells.len(), count, &format!("cells in the column `{heading}`"))?;
        }
        parts.settings.validate()?;
        Instance::new(parts)
    }
}

fn flattened(matrix: Vec<Vec<f64>>, count: usize, what: &str) -> Result<Vec<f64>> {
    require_one_a_node(matrix.len(), count, &format!("rows of {what}"))?;
    for (index, row) in matrix.iter().enumerate() {
        require_one_a_node(row.len(), count, &format!("{what} in row {index}"))?;
    }
    Ok(matrix.concat())
}

fn require_one_a_node(found: usize, count: usize, what: &str) -> Result<()> {
    if found == count {
        return Ok(());
    }
    Err(Error::input(format!("there are {found} {what}, but {count} nodes")).remedy("give one for each, the depot too"))
}
