//! Which place of the day a plan's row means.

use std::collections::{BTreeMap, HashMap};

use super::csv_output::text_cell;
use super::table::{DayNames, PlanRow};
use super::text::quoted;
use crate::error::{Error, Result, nearest_name};
use crate::model::{DEPOT, Instance, name_key, vehicle_meant, whole_order_name};

pub struct StopNames<'a> {
    instance: &'a Instance,
    /// The nodes of each name, as it is typed and as our own sheets escape it. The loads of an order share its name.
    nodes: HashMap<String, Vec<usize>>,
    /// How often each shared name has come without a number.
    guesses: HashMap<String, usize>,
}

impl DayNames for StopNames<'_> {
    fn is_stop(&self, text: &str) -> bool {
        self.has(text)
    }

    fn is_vehicle(&self, text: &str) -> bool {
        vehicle_meant(self.instance.fleet(), text).is_some()
    }

    fn is_type(&self, text: &str) -> bool {
        self.instance.fleet().is_listed() && self.instance.fleet().type_named(text).is_ok()
    }
}

impl<'a> StopNames<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut nodes: HashMap<String, Vec<usize>> = HashMap::new();
        for (node, name) in instance.nodes().iter().map(|node| &node.name).enumerate() {
            let whole_order = whole_order_name(name).filter(|_| instance.fleet().splits_orders);
            for key in [name_key(name), name_key(&text_cell(name))].into_iter().chain(whole_order.map(name_key)) {
                let namesakes = nodes.entry(key).or_default();
                namesakes.extend((namesakes.last() != Some(&node)).then_some(node));
            }
        }
        // A spreadsheet turns 007 into 7.
        for (node, name) in instance.nodes().iter().map(|node| &node.name).enumerate() {
            let is_padded = name.starts_with('0') && name.bytes().all(|digit| digit.is_ascii_digit());
            let bare = name.trim_start_matches('0');
            let is_taken = || instance.nodes().iter().any(|other| other.name == bare);
            if is_padded && !bare.is_empty() && !is_taken() {
                nodes.entry(bare.into()).or_default().push(node);
            }
        }
        Self { instance, nodes, guesses: HashMap::new() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.nodes.contains_key(&name_key(name))
    }

    /// Namesakes are told apart by `number`, which is 0 for a depot; or else they are taken in the table's order.
    pub fn find(&mut self, name: &str, number: Option<usize>, notes: &mut Vec<String>) -> Result<usize> {
        let key = name_key(name);
        let namesakes = self.nodes.get(&key).ok_or_else(|| self.unknown(name))?;
        let number_of = |node: usize| if self.instance.customers().contains(&node) { node } else { DEPOT };
        let numbered = namesakes.iter().find(|&&node| number == Some(number_of(node)));
        if let Some(&node) = numbered.or(namesakes.first().filter(|_| namesakes.len() == 1)) {
            return Ok(node);
        }
        let remedy = "to tell them apart, add a `customer` column with their numbers";
        if namesakes.iter().any(|&node| number_of(node) == DEPOT) {
            return Err(Error::input(format!("{} is the name of a depot and of another row", quoted(name)))
                .remedy(format!("{remedy}, and 0 for the depot")));
        }
        let seen = self.guesses.entry(key).or_default();
        if *seen == 0 {
            let (count, name) = (namesakes.len(), quoted(name));
            notes.push(format!("{count} customers are called {name}, and are taken in the table's order; {remedy}"));
        }
        *seen += 1;
        Ok(namesakes[(*seen - 1) % namesakes.len()])
    }

    /// The node of each numbered row that has or had namesakes, by the row's index, or none if its order has gone.
    /// The numbers are those of an earlier state of the day, so only their order still holds.
    pub fn namesakes_of_earlier_day(&self, rows: &[PlanRow]) -> Result<HashMap<usize, Option<usize>>> {
        let mut by_name = BTreeMap::<String, Vec<usize>>::new();
        for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.number.is_some_and(|number| number != DEPOT))
        {
            by_name.entry(name_key(&row.stop)).or_default().push(index);
        }
        let mut found = HashMap::new();
        for (name, mut indices) in by_name {
            let namesakes = self.nodes.get(&name).into_iter().flatten().copied();
            let mut nodes: Vec<usize> = namesakes.filter(|node| self.instance.customers().contains(node)).collect();
            indices.sort_by_key(|&index| rows[index].number);
            let repeats_a_row = indices.array_windows().any(|&[a, b]| rows[a].number == rows[b].number);
            if nodes.is_empty() || indices.len().max(nodes.len()) == 1 || repeats_a_row {
                continue;
            }
            let weighs = |index: usize, node: usize| {
                rows[index].delivered_kg.is_some_and(|kg| (kg - self.instance.nodes()[node].demand_kg).abs() < 0.051)
            };
            let by_weight = |&index: &usize| {
                let [node] = Vec::from_iter(nodes.iter().copied().filter(|&node| weighs(index, node)))[..] else {
                    return None;
                };
                (indices.iter().filter(|&&other| weighs(other, node)).count() == 1).then_some((index, node))
            };
            for (index, node) in Vec::from_iter(indices.iter().filter_map(by_weight)) {
                found.insert(index, Some(node));
                indices.retain(|&other| other != index);
                nodes.retain(|&other| other != node);
            }
            if let Some(&index) = indices.first().filter(|_| !nodes.is_empty() && nodes.len() != indices.len()) {
                let cause = format!(
                    "orders called {} have come or gone, and it cannot be told which this row is",
                    quoted(&rows[index].stop)
                );
                return Err(rows[index].blame(Error::input(cause).remedy("start from the plan's .json file")));
            }
            found.extend(indices.iter().enumerate().map(|(rank, &index)| (index, nodes.get(rank).copied())));
        }
        Ok(found)
    }

    fn unknown(&self, name: &str) -> Error {
        /// Comparing takes time in step with the length, and no more of a name is needed.
        const COMPARED_LETTERS: usize = 100;
        let (nodes, start) = (self.instance.nodes(), name.chars().take(COMPARED_LETTERS).collect::<String>());
        let numbered = name.parse().ok().filter(|number| self.instance.customers().contains(number));
        let remedy = match (numbered, nearest_name(&start, nodes.iter().map(|node| node.name.as_str()))) {
            (Some(number), _) => format!("stops go by name, and customer {number} is `{}`", nodes[number].name),
            (None, Some(nearest)) => format!("did you mean `{nearest}`?"),
            (None, None) => format!("use the names that {} has, such as `{}`", self.instance.name(), nodes[1].name),
        };
        Error::input(format!("unknown stop {}", quoted(name))).remedy(remedy)
    }
}
