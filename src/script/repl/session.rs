//! What the REPL keeps from one entry to the next: variables, functions, imports and the text of it all.

use std::collections::BTreeMap;
use std::rc::Rc;

use rhai::{AST, Dynamic, Expr, Stmt};

use super::plain_text::{fill, from_markdown};
use super::vocabulary::{Shape, Vocabulary};
use crate::error::{Error, Result};
use crate::script::archive_handle::ArchiveHandle;
use crate::script::reference::{self, Entry};
use crate::script::{Runner, spelling};
use crate::search::Budget;

const LABEL: &str = "<repl>";
const IMPORTS_LABEL: &str = "<imports>";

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
        let answer = match help_topic(entry) {
            _ if entry.trim().is_empty() => return,
            Some(topic) => self.help(topic),
            None => self.evaluate(entry, budget).map(|value| self.describe(value, entry)),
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

    fn help(&self, topic: &str) -> Result<String> {
        let names = |section: &[Entry]| section.iter().map(|entry| &*entry.name).collect::<Vec<_>>().join(", ");
        if topic.is_empty() {
            let sections = self.entries.chunk_by(|a, b| a.section == b.section);
            let index: String =
                sections.map(|section| fill(&format!("{}: {}", section[0].section, names(section)), 0, 4)).collect();
            let advice = fill("Type help NAME to have one explained. Try: let front = solve(instance); front", 0, 0);
            return Ok(format!("{index}\n{advice}"));
        }
        let matching = self.entries.iter().filter(|entry| entry.name == topic || entry.section == topic);
        let mut found: Vec<String> = matching.map(|entry| explain(&entry.usages(), &entry.documentation)).collect();
        let name = topic.rsplit("::").next().unwrap_or(topic);
        let plugins: Vec<AST> = self
            .runner
            .host
            .imports
            .borrow()
            .modules
            .values()
            .map(|module| AST::new_from_module(module.clone()))
            .collect();
        for function in plugins
            .iter()
            .chain([&self.functions])
            .flat_map(AST::iter_functions)
            .filter(|function| function.name == name)
        {
            let comment = function.comments.join("\n").replace("/// ", "").replace("///", "");
            found.push(explain(&[function.to_string()], &comment));
        }
        if found.is_empty() {
            let signatures = self.runner.engine.gen_fn_signatures(true).into_iter();
            found.extend(
                signatures
                    .filter(|signature| signature.starts_with(&format!("{topic}(")))
                    .map(|signature| fill(&signature, 0, 4))
                    .reduce(|all, next| all + next.as_str()),
            );
        }
        match spelling::meant(topic, self.entries.iter().flat_map(|entry| [&*entry.name, entry.section])) {
            _ if !found.is_empty() => Ok(found.join("\n")),
            Some(nearest) => {
                Err(Error::input(format!("there is no help on `{topic}`")).remedy(format!("did you mean `{nearest}`?")))
            }
            None => Err(Error::input(format!("there is no help on `{topic}`")).remedy("`help` lists the names")),
        }
    }

    /// What can be completed now.
    pub fn vocabulary(&self) -> Vocabulary {
        let mut functions = Vec::from(["help", "print", "import"].map(String::from));
        functions.extend(self.functions.iter_functions().map(|function| function.name.to_owned()));
        for (alias, name) in &self.imports {
            let plugin = AST::new_from_module(self.runner.host.imports.borrow().modules[name].clone());
            functions.extend(plugin.iter_functions().map(|function| format!("{alias}::{}", function.name)));
        }
        functions.retain(|name| !name.contains('$'));
        let mut variables = BTreeMap::new();
        // The newest come first, and hide older ones of the same name.
        for (name, _, value) in self.runner.scope.iter_raw() {
            variables.entry(name.to_owned()).or_insert_with(|| Shape::of(value, &self.runner.engine, 0));
        }
        Vocabulary {
            entries: self.entries.clone(),
            functions,
            standard_members: self.standard_members.clone(),
            variables,
        }
    }
}

fn explain(usages: &[String], documentation: &str) -> String {
    let usages: String = usages.iter().map(|usage| fill(usage, 0, 4)).collect();
    format!("{usages}\n{}", from_markdown(documentation))
}

/// The topic of `help`, `help name`, `help(name)` or `help("name")`.
fn help_topic(entry: &str) -> Option<&str> {
    let rest = entry
        .trim()
        .trim_start_matches(':')
        .strip_prefix("help")
        .filter(|rest| rest.is_empty() || rest.starts_with([' ', '(']))?;
    Some(rest.trim_matches([' ', '(', ')', '"', ';']))
        .filter(|topic| !topic.contains('='))
        .and_then(|topic| topic.rsplit('.').next())
}
