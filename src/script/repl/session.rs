//! What the REPL keeps from one entry to the next: variables, functions, imports and the text of it all.

use std::collections::BTreeMap;
use std::rc::Rc;

use rhai::{AST, Dynamic, Expr, Stmt};

use super::help::{self, Help};
use super::lexer;
use super::vocabulary::{Shape, Vocabulary};
use crate::error::{Error, Result};
use crate::report::table::printable;
use crate::script::Runner;
use crate::script::archive_handle::ArchiveHandle;
use crate::script::reference::{self, Entry};
use crate::search::Budget;

const LABEL: &str = "<repl>";
const IMPORTS_LABEL: &str = "<imports>";

/// Rhai has no variable `_`, so the last value is kept under this name.
const LAST_VALUE: &str = "_last";
const LONGEST_LISTED_VALUE: usize = 70;

pub struct Session {
    runner: Runner,
    entries: Rc<[Entry]>,
    standard_members: Rc<[(&'static str, String)]>,
    functions: AST,
    /// The plugin behind each alias.
    imports: BTreeMap<String, String>,
    transcript: String,
}

impl Session {
    pub fn new(runner: Runner) -> Self {
        runner.host.script_name.replace("repl".into());
        Self {
            runner,
            entries: reference::entries().into(),
            standard_members: reference::standard_members().into(),
            functions: AST::empty(),
            imports: BTreeMap::new(),
            transcript: String::new(),
        }
    }

    pub fn greet(&self) {
        let version = env!("CARGO_PKG_VERSION");
        self.runner
            .host
            .surroundings
            .note(&format!("greenfront {version}. Type `help`; Tab completes, Ctrl-C stops a search, Ctrl-D leaves."));
    }

    /// Evaluates one entry and prints its value.
    pub fn enter(&mut self, entry: &str, budget: &Budget, complain: &dyn Fn(&Error)) {
        self.reload_edited_plugins(budget, complain);
        let command = entry.trim().trim_start_matches(':').trim_end_matches([';', '(', ')']);
        let answer = match help::topic_of(entry) {
            _ if entry.trim().is_empty() => return,
            Some(topic) => Help { runner: &self.runner, entries: &self.entries, functions: &self.functions }.on(topic),
            None if matches!(command, "vars" | "variables") && !self.defines(command) => Ok(self.list_variables()),
            None => self.evaluate(&lexer::with_underscore_as(entry, LAST_VALUE), budget).map(|value| {
                if !value.is_unit() {
                    self.runner.scope.set_or_push(LAST_VALUE, value.clone());
                }
                self.describe(value, entry)
            }),
        };
        match answer {
            Ok(text) => self.runner.host.surroundings.print(&text),
            Err(error) => complain(&error),
        }
        if budget.is_interrupted() {
            self.runner.host.surroundings.note("interrupted; variables and archives keep what they had reached");
        }
    }

    fn evaluate(&mut self, entry: &str, budget: &Budget) -> Result<Dynamic> {
        let compiled = self.runner.compile(LABEL, &self.transcript, entry);
        self.transcript += entry.trim_end();
        self.transcript.push('\n');
        let ast = compiled?;
        self.functions.combine(ast.clone_functions_only());
        // Rhai forgets imports when an evaluation ends, so each entry begins by making the earlier ones again.
        let earlier: String = self.imports.iter().map(|(alias, name)| format!("import {name:?} as {alias};")).collect();
        let mut whole = self.runner.compile(IMPORTS_LABEL, "", &earlier)?.merge(&self.functions).merge(&ast);
        whole.set_source(LABEL);
        let result = self.runner.evaluate(LABEL, &whole, budget);
        for statement in ast.statements() {
            if let Stmt::Import(import, _) = statement
                && let (Expr::StringConstant(name, _), alias) = &**import
                && !alias.name.is_empty()
                && self.runner.host.imports.borrow().modules.contains_key(name.as_str())
            {
                self.imports.insert(alias.name.to_string(), name.to_string());
            }
        }
        result
    }

    /// A plugin that no longer loads is reported once, and its last good version stays in use.
    fn reload_edited_plugins(&mut self, budget: &Budget, complain: &dyn Fn(&Error)) {
        if !self.runner.host.imports.borrow_mut().notice_edits() {
            return;
        }
        let runner = &mut self.runner;
        self.imports.retain(|_, name| {
            let compiled = runner.compile(IMPORTS_LABEL, "", &format!("import {name:?};"));
            let reloaded = compiled
                .and_then(|ast| runner.evaluate(IMPORTS_LABEL, &ast, budget))
                .inspect_err(|error| complain(error));
            reloaded.is_ok() || runner.host.imports.borrow_mut().fall_back(name, &runner.host.setup.import_folders)
        });
    }

    /// A value as the REPL shows it; an archive comes with its plot. A closing semicolon silences it.
    fn describe(&self, value: Dynamic, entry: &str) -> String {
        let is_assignment_or_call = entry.trim_end().ends_with(';') && entry.contains(['(', '=']);
        if value.is_unit() || is_assignment_or_call {
            return String::new();
        }
        let has_members = |archive: &ArchiveHandle| archive.read().is_ok_and(|members| !members.is_empty());
        let archive = value.clone().try_cast::<ArchiveHandle>().filter(has_members);
        let plot = archive.and_then(|archive| archive.plot().ok()).unwrap_or_default();
        format!("{}\n{plot}", self.runner.show(value))
    }

    fn defines(&self, name: &str) -> bool {
        self.runner.scope.contains(name) || self.functions.iter_functions().any(|function| function.name == name)
    }

    /// Each variable by its name. The newest of a name hides the older ones.
    fn variables(&self) -> BTreeMap<&str, &Dynamic> {
        let mut variables = BTreeMap::new();
        for (name, _, value) in self.runner.scope.iter_raw() {
            variables.entry(if name == LAST_VALUE { "_" } else { name }).or_insert(value);
        }
        variables
    }

    fn list_variables(&self) -> String {
        let line = |(name, value): (&str, &Dynamic)| {
            let text = printable(&self.runner.show(value.flatten_clone()));
            let mut shown: String = text.chars().take(LONGEST_LISTED_VALUE).collect();
            shown.extend((shown.len() < text.len()).then_some('…'));
            format!("{name} = {shown}\n")
        };
        self.variables().into_iter().map(line).collect()
    }

    /// What can be completed now.
    pub fn vocabulary(&self) -> Vocabulary {
        let mut functions = Vec::from(["help", "vars", "print", "import"].map(String::from));
        functions.extend(self.functions.iter_functions().map(|function| function.name.to_owned()));
        for (alias, name) in &self.imports {
            let plugin = AST::new_from_module(self.runner.host.imports.borrow().modules[name].clone());
            functions.extend(plugin.iter_functions().map(|function| format!("{alias}::{}", function.name)));
        }
        functions.retain(|name| !name.contains('$'));
        let shape = |(name, value): (&str, &Dynamic)| (name.to_owned(), Shape::of(value, &self.runner.engine, 0));
        let variables = self.variables().into_iter().map(shape).collect();
        Vocabulary {
            entries: self.entries.clone(),
            functions,
            standard_members: self.standard_members.clone(),
            variables,
        }
    }
}
