//! What sheets, maps and warnings need to know of a day, besides one plan's routes.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::error::Result;
use crate::formats::contact::{EXACTNESS_HEADING, FOUND_HEADING};
use crate::formats::itinerary::legs;
use crate::formats::{Exactness, FrontFile, RouteRecord};
use crate::model::{DEPOT, Instance, Leg, Node, Solution, TRUCKS_HEADING, TableColumn};
use crate::search::unserved_with_reasons;

#[derive(Clone)]
pub struct Day<'a> {
    /// The first depot, the customers, and the further depots.
    pub nodes: &'a [Node],
    pub customer_count: usize,
    pub has_break: bool,
    /// Every customer's window closes this much earlier in the plan.
    pub buffer_s: f64,
    pub unserved: Vec<UnservedOrder>,
    columns: &'a [TableColumn],
}

#[derive(Clone, Serialize)]
pub struct UnservedOrder {
    pub customer: usize,
    /// None if the front file does not describe its instance.
    pub name: Option<String>,
    pub reason: String,
}

impl UnservedOrder {
    fn new(nodes: &[Node], customer: usize, reason: String) -> Self {
        Self { customer, name: nodes.get(customer).map(|node| node.name.clone()), reason }
    }

    pub fn label(&self) -> String {
        let name = self.name.as_ref().map(|name| format!(" ({name})"));
        format!("customer {}{}", self.customer, name.unwrap_or_default())
    }
}

impl<'a> Day<'a> {
    pub fn of_file(file: &'a FrontFile) -> Self {
        let nodes = file.nodes();
        let further_depots = file.instance.as_ref().map_or(0, |instance| instance.further_depots);
        let unserved =
            file.unserved.iter().map(|order| UnservedOrder::new(nodes, order.customer, order.reason.clone()));
        Self {
            nodes,
            customer_count: nodes.len().saturating_sub(further_depots).saturating_sub(1),
            has_break: file.settings.as_ref().is_some_and(|settings| settings.break_rule.is_some()),
            buffer_s: 60.0 * file.settings.as_ref().and_then(|settings| settings.buffer_min).unwrap_or(0.0),
            unserved: unserved.collect(),
            columns: file.instance.as_ref().map_or(&[], |instance| &instance.columns),
        }
    }

    pub fn of_instance(instance: &'a Instance) -> Self {
        Self {
            nodes: instance.nodes(),
            customer_count: instance.size(),
            has_break: instance.fleet().break_rule.is_some(),
            buffer_s: instance.fleet().buffer_s,
            unserved: Vec::new(),
            columns: instance.columns(),
        }
    }

    pub fn of_solution(solution: &'a Solution) -> Self {
        let (instance, unserved) = (solution.instance(), unserved_with_reasons(solution).into_iter());
        let unserved = unserved.map(|(customer, reason)| UnservedOrder::new(instance.nodes(), customer, reason));
        Self { unserved: unserved.collect(), ..Self::of_instance(instance) }
    }

    /// The legs of a stored route. Fails if the record lacks what they need, or does not fit the nodes.
    pub fn legs(&self, route: &RouteRecord) -> Result<Vec<Leg>> {
        legs(route, self.nodes, self.buffer_s)
    }

    pub fn has_pickups(&self) -> bool {
        self.nodes.iter().any(|node| node.pickup_kg > 0.0)
    }

    pub fn has_setup_times(&self) -> bool {
        self.nodes.iter().any(|node| node.setup_s > 0.0)
    }

    /// Which types may serve a customer, and what `locate` found, are the planner's business, and no driver's.
    fn own_columns(&self) -> impl Iterator<Item = &'a TableColumn> {
        let is_for_planner = |column: &TableColumn| {
            [TRUCKS_HEADING, FOUND_HEADING, EXACTNESS_HEADING].iter().any(|own| column.is_headed(own))
        };
        self.columns.iter().filter(move |column| !is_for_planner(column))
    }

    /// Whether `locate` found no more than a node's street or town.
    pub fn is_placed_roughly(&self, node: usize) -> bool {
        let cells = self
            .columns
            .iter()
            .filter(|column| column.is_headed(EXACTNESS_HEADING))
            .filter_map(|column| column.cells.get(node));
        cells.map(String::as_str).any(|cell| [Exactness::Street, Exactness::Town].map(<&str>::from).contains(&cell))
    }

    /// Of the table's other columns, such as an address.
    pub fn own_headings(&self) -> impl Iterator<Item = &'a str> {
        self.own_columns().map(|column| column.heading.as_str())
    }

    /// A node's cell under each of those headings. A depot's 0 only fills a column of amounts, and is left out.
    pub fn own_cells(&self, node: usize) -> Vec<&'a str> {
        let cells = self.own_columns().map(|column| column.cells.get(node).map_or("", String::as_str));
        cells.map(|cell| if cell == "0" && self.is_depot(node) { "" } else { cell }).collect()
    }

    pub fn is_depot(&self, node: usize) -> bool {
        node == DEPOT || node > self.customer_count
    }

    pub fn depots(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.is_depot(node))
    }

    /// A node's number in a sheet, where every depot is 0.
    pub fn customer_number(&self, node: usize) -> usize {
        if self.is_depot(node) { DEPOT } else { node }
    }
}

/// How many trucks of each type a plan uses. Empty where the settings have no `fleet`.
#[derive(Clone, Default, Serialize)]
pub struct TypeCounts(pub BTreeMap<String, usize>);

impl TypeCounts {
    /// `types` has an entry for each route.
    pub fn new<'a>(types: impl Iterator<Item = Option<&'a str>>) -> Self {
        let mut counts = BTreeMap::new();
        for name in types.flatten() {
            *counts.entry(name.to_owned()).or_default() += 1;
        }
        Self(counts)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `1 electric, 2 van`.
    pub fn to_text(&self) -> String {
        self.0.iter().map(|(name, count)| format!("{count} {name}")).collect::<Vec<_>>().join(", ")
    }
}
