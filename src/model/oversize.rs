//! `oversize: split`: an order that no allowed truck can carry becomes full loads and a rest.

use super::columns::Loading;
use super::fleet::Fleet;
use super::node::Node;
use super::parts::{InstanceParts, MAX_CUSTOMERS};
use super::tolerance::LOAD_SLACK;
use super::truck_type::TruckType;
use crate::error::{Error, Result, culprits};

const LOAD_MARK: &str = " (load ";

/// An order that is too large.
pub struct Split {
    customer: usize,
    /// The share of it that fills the truck which takes the most of it.
    full_share: f64,
}

impl Split {
    /// This is a float, since a tiny truck may need more loads than a count can hold.
    fn loads(&self) -> f64 {
        (1.0 / (self.full_share * (1.0 + LOAD_SLACK))).ceil()
    }

    /// What the load with this index takes of an `amount` of the order.
    fn part_of(&self, amount: f64, load: usize) -> f64 {
        // Whole figures stay whole, so that a sheet shows 3650 kg and not 3649.9999999999995.
        let full = self.full_share * amount;
        let full = if (full - full.round()).abs() < 0.1 * LOAD_SLACK * full { full.round() } else { full };
        (amount - load as f64 * full).clamp(0.0, full)
    }
}

/// The name of the order that a load is a part of, if `name` is a load's.
pub fn whole_order_name(name: &str) -> Option<&str> {
    name.strip_suffix(')')?.rsplit_once(LOAD_MARK).map(|(order, _)| order)
}

/// The orders to split. `nodes` are the first depot and the customers.
pub fn splits(fleet: &Fleet, loading: &Loading, nodes: &[Node]) -> Vec<Split> {
    let split = |customer: usize| {
        let share_on = |truck: &TruckType| {
            let node = &nodes[customer];
            let by_weight = truck.vehicle.capacity_kg / node.demand_kg.max(node.pickup_kg);
            let by_limit = |(limit, most): (usize, &f64)| {
                let [delivered, collected] = loading.amounts_at(limit, customer);
                most / delivered.max(collected)
            };
            // `min` ignores the NaN of a limit of 0 on an amount of 0.
            truck.limits.iter().enumerate().map(by_limit).fold(by_weight, f64::min)
        };
        let allowed =
            fleet.types.iter().filter(|truck| truck.max_routes() > 0 && loading.allows(truck.index, customer));
        Split { customer, full_share: allowed.map(share_on).fold(0.0, f64::max) }
    };
    let customers = if fleet.splits_orders { 1..nodes.len() } else { 0..0 };
    customers.map(split).filter(|split| split.full_share > 0.0 && split.loads() > 1.0).collect()
}

/// The day with its orders split. An order's first load keeps its number, and the others follow all customers.
/// `rows` gives each node's row in `whole`.
pub fn apply(whole: InstanceParts, splits: &[Split], rows: &[usize], fleet: &Fleet) -> Result<InstanceParts> {
    let names = culprits(splits.iter().map(|split| whole.nodes[rows[split.customer]].name.clone()), ", ");
    if (rows.len() - 1) as f64 + splits.iter().map(|split| split.loads() - 1.0).sum::<f64>() > MAX_CUSTOMERS as f64 {
        return Err(Error::input(format!("splitting {names} into full loads gives more than {MAX_CUSTOMERS} orders"))
            .remedy("check the units of the orders and of the trucks' capacities"));
    }
    // For each new row, this is the row that it is a copy of.
    let mut sources: Vec<usize> = (0..whole.nodes.len()).collect();
    let mut loads = Vec::new();
    for split in splits {
        loads.push((rows[split.customer], split, 0));
        for load in 1..split.loads() as usize {
            loads.push((sources.len(), split, load));
            sources.push(rows[split.customer]);
        }
    }
    let mut parts = with_rows(whole, &sources);
    for (row, split, load) in loads {
        let node = &mut parts.nodes[row];
        node.name = format!("{}{LOAD_MARK}{} of {})", node.name, load + 1, split.loads());
        (node.demand_kg, node.pickup_kg) = (split.part_of(node.demand_kg, load), split.part_of(node.pickup_kg, load));
        for column in parts.columns.iter_mut().filter(|column| column.is_limited_by(&fleet.limit_headings)) {
            let amount = split.part_of(column.numbers[row].unwrap_or(0.0), load);
            (column.numbers[row], column.cells[row]) = (Some(amount), ((amount * 1e3).round() / 1e3).to_string());
        }
    }
    parts.notes.push(format!(
        "these orders fit no truck, and are split into loads with their whole service time each: {names}"
    ));
    Ok(parts)
}

/// The day whose rows are copies of the rows `sources`. Two copies of one row are no distance apart.
fn with_rows(day: InstanceParts, sources: &[usize]) -> InstanceParts {
    let side = day.nodes.len();
    let matrix =
        |old: &Vec<f64>| sources.iter().flat_map(|from| sources.iter().map(move |to| old[from * side + to])).collect();
    let copies = |source: usize| (0..sources.len()).filter(move |&row| sources[row] == source);
    let pairs = |&[a, b]: &[usize; 2]| copies(a).flat_map(move |a| copies(b).map(move |b| [a, b]));
    InstanceParts {
        nodes: sources.iter().map(|&row| day.nodes[row].clone()).collect(),
        distances_m: matrix(&day.distances_m),
        road_times_s: day.road_times_s.as_ref().map(matrix),
        columns: day.columns.iter().map(|column| column.reordered(sources)).collect(),
        kept_apart: day.kept_apart.iter().flat_map(pairs).collect(),
        ..day
    }
}
