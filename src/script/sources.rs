//! The text of every script and plugin in a run, kept so that errors can quote it.

use std::collections::BTreeMap;

use rhai::{AST, Engine};

use super::Fallible;
use super::captures::Captures;
use super::lost_writes::Writes;

struct Source {
    text: String,
    functions: Vec<String>,
}

#[derive(Default)]
pub struct Sources {
    by_label: BTreeMap<String, Source>,
    pub captures: Captures,
    pub writes: Writes,
}

impl Sources {
    /// Compiles `text`, which follows `earlier` in the source called `label`.
    pub fn compile(&mut self, engine: &Engine, label: &str, earlier: &str, text: &str) -> Fallible<AST> {
        let source =
            self.by_label.entry(label.to_owned()).or_insert(Source { text: String::new(), functions: Vec::new() });
        source.text = format!("{earlier}{text}");
        // Blank lines stand in for the earlier text, so that a line number names one line of the whole.
        let mut ast = engine.compile("\n".repeat(earlier.lines().count()) + text)?;
        ast.set_source(label);
        source.functions.extend(ast.iter_functions().map(|function| function.name.to_owned()));
        source.functions.sort_unstable();
        source.functions.dedup();
        self.captures.learn(&ast);
        self.writes.learn(&ast);
        Ok(ast)
    }

    pub fn text(&self, label: &str) -> &str {
        self.by_label.get(label).map_or("", |source| &source.text)
    }

    /// The source that holds a function. Rhai names the one that was running, which is wrong for a callback.
    pub fn defining<'a>(&'a self, function: &str, claimed: &'a str) -> &'a str {
        let holders =
            || self.by_label.iter().filter(|(_, source)| source.functions.iter().any(|name| name == function));
        holders().find(|(label, _)| *label == claimed).or_else(|| holders().next()).map_or(claimed, |(label, _)| label)
    }

    /// The names of the functions that scripts and plugins define.
    pub fn function_names(&self) -> impl Iterator<Item = &str> {
        self.by_label
            .values()
            .flat_map(|source| &source.functions)
            .map(String::as_str)
            .filter(|name| !name.contains('$'))
    }
}
