//! Which place of the day a plan's row means.

use std::collections::HashMap;

use super::csv_output::text_cell;
use super::text::quoted;
use crate::error::{Error, Result, nearest_name};
use crate::model::{DEPOT, Instance, name_key, whole_order_name};

pub struct StopNames<'a> {
    instance: &'a Instance,
    /// The nodes of each name, as it is typed and as our own sheets escape it. The loads of an order share its name.
    nodes: HashMap<String, Vec<usize>>,
    /// How often each shared name has come without a number.
    guesses: HashMap<String, usize>,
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
