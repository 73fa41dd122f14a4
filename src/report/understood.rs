//! What was understood of a day's files, to be looked over before it is solved.

use serde::Serialize;

use super::assumptions::of_types;
use super::table::{Table, counted, grouped, printable};
use crate::formats::Reading;
use crate::model::{Instance, MAX_MAGNITUDE, Node, clock_nearest_minute};

const PLACES_SHOWN: usize = 8;

#[derive(Serialize)]
pub struct Understood<'a> {
    name: &'a str,
    columns: Vec<Reading>,
    depots: Vec<&'a Node>,
    customers: &'a [Node],
    trucks: Vec<TruckWords>,
    notes: &'a [String],
    warnings: &'a [String],
}

#[derive(Serialize)]
struct TruckWords {
    name: String,
    description: String,
}

impl<'a> Understood<'a> {
    pub fn new(instance: &'a Instance, columns: Vec<Reading>) -> Self {
        let (nodes, (notes, warnings)) = (instance.nodes(), instance.assumptions_and_warnings());
        let trucks = of_types(instance.fleet(), instance.settings().currency.as_deref());
        Self {
            name: instance.name(),
            columns,
            depots: nodes[..1].iter().chain(&nodes[instance.size() + 1..]).collect(),
            customers: &nodes[instance.customers()],
            trucks: trucks.into_iter().map(|(name, description)| TruckWords { name, description }).collect(),
            notes,
            warnings,
        }
    }

    pub fn to_text(&self) -> String {
        let total_kg = |kg: fn(&Node) -> f64| grouped(self.customers.iter().map(kg).sum(), 0);
        let heading = format!(
            "{}: {} and {}, with {} kg to deliver and {} kg to collect\n",
            printable(self.name),
            counted(self.depots.len(), "depot"),
            counted(self.customers.len(), "order"),
            total_kg(|order| order.demand_kg),
            total_kg(|order| order.pickup_kg),
        );
        let trucks =
            self.trucks.iter().map(|truck| printable(&format!("{}: {}", truck.name, truck.description)) + "\n");
        let parts = [heading, self.columns_of("orders"), self.columns_of("fleet"), self.places(), trucks.collect()];
        Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join("\n")
    }

    fn columns_of(&self, kind: &str) -> String {
        let mut table = Table::new([format!("column of the {kind}"), "is read as".into()]);
        let row =
            |column: &Reading| vec![column.heading.clone(), column.meaning.clone().unwrap_or("(not used)".into())];
        table.rows = self.columns.iter().filter(|column| column.table == kind).map(row).collect();
        if table.rows.is_empty() { String::new() } else { table.to_text() }
    }

    /// The depots, and the first orders.
    fn places(&self) -> String {
        let windows = |node: &Node| {
            let words = |[ready_s, due_s]: [f64; 2]| match [ready_s, due_s].map(clock_nearest_minute) {
                [from, until] if due_s < MAX_MAGNITUDE => format!("{from}-{until}"),
                [from, _] if ready_s > 0.0 => format!("from {from}"),
                _ => "always".into(),
            };
            Vec::from_iter(node.windows_s(0.0).map(words)).join(", ")
        };
        let row = |(kind, node): (&str, &Node)| {
            let [delivered, collected, minutes] =
                [node.demand_kg, node.pickup_kg, node.service_s / 60.0].map(|amount| grouped(amount, 1));
            vec![node.name.clone(), kind.into(), delivered, collected, windows(node), minutes]
        };
        let mut table = Table::new(["place", "kind", "deliver kg", "collect kg", "open", "service min"]);
        let orders = self.customers.iter().take(PLACES_SHOWN).map(|node| ("order", node));
        table.rows = self.depots.iter().map(|&node| ("depot", node)).chain(orders).map(row).collect();
        match self.customers.len().saturating_sub(PLACES_SHOWN) {
            0 => table.to_text(),
            more => format!("{}and {more} more, which --json lists\n", table.to_text()),
        }
    }
}
