//! A table's further columns, and the rules of loading that a fleet draws from them.

use serde::{Deserialize, Serialize};

use super::fleet::Fleet;
use super::names::name_key;
use super::node::{MAX_MAGNITUDE, Node};
use super::progress::Goods;
use crate::error::{Error, Result, culprits, nearest_name};

/// The heading of the column that lists the types that may serve a customer.
pub const TRUCKS_HEADING: &str = "trucks";

/// The words by which a heading says that something is collected.
pub const PICKUP_WORDS: [&str; 13] = [
    "pickup",
    "pickups",
    "pickedup",
    "collect",
    "collected",
    "collection",
    "tocollect",
    "backhaul",
    "return",
    "returns",
    "returned",
    "abholung",
    "retour",
];
/// The further capacities that a segment sums, and that the bound follows. Hardly any day has more.
pub const SUMMED_LIMITS: usize = 2;

/// A column that is not one of a node's own fields. It has a cell for each node.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableColumn {
    pub heading: String,
    /// The cells as they were typed.
    pub cells: Vec<String>,
    /// Each cell as a number, read with the file's decimal mark. An empty cell is 0.
    #[serde(skip)]
    pub numbers: Vec<Option<f64>>,
}

impl TableColumn {
    /// From cells whose numbers have a decimal point and no separators.
    pub fn from_plain_cells(heading: &str, cells: Vec<String>) -> Self {
        Self { heading: heading.into(), numbers: cells.iter().map(|cell| Self::plain_number(cell)).collect(), cells }
    }

    pub fn plain_number(cell: &str) -> Option<f64> {
        if cell.is_empty() { Some(0.0) } else { cell.parse().ok() }
    }

    pub fn is_headed(&self, heading: &str) -> bool {
        name_key(&self.heading) == name_key(heading)
    }

    /// Whether it holds what is delivered or collected under one of these limits.
    pub fn is_limited_by(&self, limit_headings: &[String]) -> bool {
        limit_headings.iter().any(|limit| self.is_headed(limit) || is_pickup_heading(&self.heading, limit))
    }

    pub fn reordered(&self, order: &[usize]) -> Self {
        Self {
            heading: self.heading.clone(),
            cells: order.iter().map(|&row| self.cells[row].clone()).collect(),
            numbers: order.iter().map(|&row| self.numbers[row]).collect(),
        }
    }
}

/// Whether a column such as `pickup_pallets` or `Pallets collected` holds what is collected under the limit `pallets`.
pub fn is_pickup_heading(heading: &str, limit: &str) -> bool {
    let letters = |text: &str| name_key(text).replace(|letter: char| !letter.is_alphanumeric(), "");
    let (heading, limit) = (letters(heading), letters(limit));
    let rest = heading.strip_prefix(&limit).or(heading.strip_suffix(&limit));
    rest.is_some_and(|rest| PICKUP_WORDS.contains(&rest))
}

/// What, besides weight, decides whether a truck can take some customers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Loading {
    /// For each of the fleet's further capacities, each node's amount.
    pub amounts: Vec<Vec<f64>>,
    /// What is collected, laid out like the amounts.
    pub pickups: Vec<Vec<f64>>,
    /// For each truck type, whether it may serve each node. Empty if all may serve all.
    allowed: Vec<Vec<bool>>,
    /// For each node, those that may not share its route. Empty if there are none.
    rivals: Vec<Vec<usize>>,
    /// On a day that is planned again, where each node's goods are. Empty on any other.
    pub goods: Vec<Goods>,
}

impl Loading {
    /// `nodes` and `columns` begin with the first depot and the `size` customers. Doubts go to `warnings`.
    pub fn new(
        fleet: &Fleet,
        nodes: &[Node],
        size: usize,
        columns: &[TableColumn],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let nodes = &nodes[..=size];
        let limits = || fleet.limit_headings.iter();
        let pickups = limits().map(|limit| pickups(limit, nodes, columns)).collect::<Result<_>>()?;
        let amounts = limits().map(|limit| amounts(column_headed(limit, columns)?, nodes)).collect::<Result<_>>()?;
        let lists = columns.iter().find(|column| column.is_headed(TRUCKS_HEADING)).map(|column| &column.cells[..=size]);
        let allowed = match lists.filter(|lists| lists[1..].iter().any(|list| !list.is_empty())) {
            Some(lists) if fleet.is_listed() => allowed(fleet, nodes, lists, warnings)?,
            Some(_) => {
                warnings.push(format!("the `{TRUCKS_HEADING}` column is not used, as the settings have no `fleet`"));
                Vec::new()
            }
            None => Vec::new(),
        };
        Ok(Self { amounts, pickups, allowed, ..Self::default() })
    }

    /// The rules of a day that is made from another. `allowed` is by type and then by node.
    pub fn of_parts([amounts, pickups]: [Vec<Vec<f64>>; 2], allowed: Vec<Vec<bool>>, goods: Vec<Goods>) -> Self {
        Self { amounts, pickups, allowed, goods, rivals: Vec::new() }
    }

    /// What a customer has delivered, and what it has collected, of one further capacity.
    pub fn amounts_at(&self, limit: usize, customer: usize) -> [f64; 2] {
        [self.amounts[limit][customer], self.pickups[limit][customer]]
    }

    pub fn keep_apart(&mut self, [a, b]: [usize; 2], node_count: usize) {
        self.rivals.resize(node_count, Vec::new());
        self.rivals[a].push(b);
        self.rivals[b].push(a);
    }

    pub fn rivals(&self, customer: usize) -> &[usize] {
        self.rivals.get(customer).map_or(&[], Vec::as_slice)
    }

    pub fn keeps_any_apart(&self) -> bool {
        !self.rivals.is_empty()
    }

    pub fn restricts_types(&self) -> bool {
        !self.allowed.is_empty()
    }

    /// Like [`Self::summed_amounts`], this cannot panic, so that it is optimised away where its result is not used.
    pub fn allows(&self, truck: usize, customer: usize) -> bool {
        self.allowed.get(truck).and_then(|by_node| by_node.get(customer)).is_none_or(|&is_allowed| is_allowed)
    }

    pub fn summed_amounts(&self, customer: usize) -> [f64; SUMMED_LIMITS] {
        std::array::from_fn(|limit| {
            self.amounts.get(limit).and_then(|by_node| by_node.get(customer)).map_or(0.0, |&amount| amount)
        })
    }
}

/// The column that a limit is on.
pub fn column_headed<'a>(heading: &str, columns: &'a [TableColumn]) -> Result<&'a TableColumn> {
    columns.iter().find(|column| column.is_headed(heading)).ok_or_else(|| {
        let remedy = match nearest_name(heading, columns.iter().map(|column| column.heading.as_str())) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "add the column, or take the limit out of the fleet".to_owned(),
        };
        Error::input(format!("the fleet has a limit on `{heading}`, but there is no such column")).remedy(remedy)
    })
}

fn pickups(limit: &str, nodes: &[Node], columns: &[TableColumn]) -> Result<Vec<f64>> {
    match columns.iter().filter(|column| is_pickup_heading(&column.heading, limit)).collect::<Vec<_>>()[..] {
        [] => Ok(vec![0.0; nodes.len()]),
        [column] => amounts(column, nodes),
        [first, second, ..] => Err(Error::input(format!(
            "two columns, `{}` and `{}`, hold the `{limit}` to collect",
            first.heading, second.heading
        ))
        .remedy("remove or rename one")),
    }
}

fn amounts(column: &TableColumn, nodes: &[Node]) -> Result<Vec<f64>> {
    let heading = &column.heading;
    let amount = |node: usize| column.numbers[node].filter(|amount| (0.0..=MAX_MAGNITUDE).contains(amount));
    let faults = (1..nodes.len()).filter(|&node| amount(node).is_none());
    let faults = culprits(faults.map(|node| format!("{} has `{}`", nodes[node].name, column.cells[node])), ", ");
    if !faults.is_empty() {
        return Err(
            Error::input(format!("the column `{heading}` is limited, but {faults}")).remedy("give numbers, 0 or more")
        );
    }
    Ok((0..nodes.len()).map(|node| amount(node).filter(|_| node > 0).unwrap_or(0.0)).collect())
}

fn names_in(list: &str) -> impl Iterator<Item = &str> {
    list.split('|').map(str::trim).filter(|name| !name.is_empty())
}

/// Each type and vehicle that the `trucks` column names, as often as it does.
pub fn named_trucks(columns: &[TableColumn]) -> impl Iterator<Item = &str> {
    let lists = columns.iter().filter(|column| column.is_headed(TRUCKS_HEADING)).flat_map(|column| &column.cells);
    lists.flat_map(|list| names_in(list))
}

fn allowed(fleet: &Fleet, nodes: &[Node], lists: &[String], warnings: &mut Vec<String>) -> Result<Vec<Vec<bool>>> {
    let mut allowed = vec![vec![true; nodes.len()]; fleet.types.len()];
    let (mut unknown, mut has_none) = (Vec::new(), false);
    for (node, list) in lists.iter().enumerate().skip(1).filter(|(_, list)| !list.trim().is_empty()) {
        allowed.iter_mut().for_each(|by_node| by_node[node] = false);
        for name in names_in(list) {
            let types: Vec<usize> = fleet.types_called(name).collect();
            types.iter().for_each(|&truck| allowed[truck][node] = true);
            unknown.extend(types.is_empty().then(|| format!("`{name}` for {}", nodes[node].name)));
        }
        has_none |= allowed.iter().all(|by_node| !by_node[node]);
    }
    let cause =
        format!("the `{TRUCKS_HEADING}` column names types that the fleet lacks: {}", culprits(unknown.clone(), ", "));
    if has_none {
        let known = fleet.names();
        return Err(
            Error::input(cause).remedy(format!("list some of {}, set off by |, or leave it empty", known.join(", ")))
        );
    }
    warnings.extend((!unknown.is_empty()).then_some(cause));
    Ok(allowed)
}
