//! A day as it was read, before anything is checked or worked out.

use std::sync::Arc;

use super::columns::TableColumn;
use super::node::Node;
use super::route_rule::RouteRule;
use super::settings::Settings;
use super::typed_units::TypedUnits;

/// The most customers that an instance may have.
pub const MAX_CUSTOMERS: usize = 5000;

/// What a reader or the generator hands over to make an instance.
#[derive(Clone, Debug, Default)]
pub struct InstanceParts {
    pub name: String,
    /// The delivery date, if a table has one.
    pub date: Option<String>,
    /// The rows of the input, the depot first. Those that a truck type names are depots too.
    pub nodes: Vec<Node>,
    /// Row by row: from node `i` to node `j` is at `i * nodes.len() + j`.
    pub distances_m: Vec<f64>,
    /// The least time that each road allows, laid out like the distances.
    pub road_times_s: Option<Vec<f64>>,
    /// The input's other columns.
    pub columns: Vec<TableColumn>,
    /// Pairs of rows that may not share a route.
    pub kept_apart: Vec<[usize; 2]>,
    pub own_rules: Vec<Arc<RouteRule>>,
    pub settings: Settings,
    /// Whether the fleet comes from a table that does not tell if a row is a type or one vehicle.
    pub fleet_rows_may_be_vehicles: bool,
    /// Assumptions made in reading, which the user should see.
    pub notes: Vec<String>,
    /// Reasons to think that the day may have been misread.
    pub warnings: Vec<String>,
    pub typed_units: TypedUnits,
}
