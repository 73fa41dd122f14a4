//! The REPL's `help`: on functions, on the names that they take, and on plugins.

use rhai::AST;

use super::plain_text::{fill, from_markdown};
use crate::error::{Error, Result};
use crate::methods::pls::Moves;
use crate::script::reference::Entry;
use crate::script::{Runner, Script, bundled, spelling};

const PLUGINS: &str = "plugins";
const ADVICE: &str = "Type help NAME to have a function, a rule, a neighbourhood or a plugin explained. `vars` lists your \
    variables, and `_` is the last value. Try: let front = solve(instance); front";

pub struct Help<'a> {
    pub runner: &'a Runner,
    pub entries: &'a [Entry],
    /// Those that have been entered.
    pub functions: &'a AST,
}

/// The topic of `help`, `help name`, `help(name)` or `help("name")`.
pub fn topic_of(entry: &str) -> Option<&str> {
    let rest = entry
        .trim()
        .trim_start_matches(':')
        .strip_prefix("help")
        .filter(|rest| rest.is_empty() || rest.starts_with([' ', '(']))?;
    Some(rest.trim_matches([' ', '(', ')', '"', ';']))
        .filter(|topic| !topic.contains('='))
        .and_then(|topic| topic.rsplit('.').next())
}

/// Every topic but the user's own functions and plugins.
pub fn topics(entries: &[Entry]) -> Vec<String> {
    let of_entry =
        |entry: &Entry| [entry.name.clone(), entry.section.into()].into_iter().chain(entry.quoted_names(None));
    let names = Moves::names().chain(bundled::PLUGINS.iter().map(|plugin| plugin.name)).chain([PLUGINS]);
    entries.iter().flat_map(of_entry).chain(names.map(String::from)).collect()
}

impl Help<'_> {
    pub fn on(&self, topic: &str) -> Result<String> {
        if topic.is_empty() {
            return Ok(self.index());
        }
        if topic.eq_ignore_ascii_case(PLUGINS) {
            let line = |plugin: &bundled::Bundled| fill(&format!("{}: {}", plugin.name, plugin.summary()), 0, 4);
            return Ok(bundled::PLUGINS.iter().map(line).collect());
        }
        let mut found = self.on_entries(|entry| entry.name == topic || entry.section == topic);
        if found.is_empty() {
            let is_a_move = Moves::names().any(|name| name == topic);
            found = self.on_entries(|entry| {
                let takes_it = if is_a_move {
                    entry.name == "neighborhood"
                } else {
                    entry.quoted_names(None).iter().any(|name| name == topic)
                };
                takes_it || entry.section.eq_ignore_ascii_case(topic)
            });
        }
        found.extend(self.on_plugin(topic));
        found.extend(self.on_scripted_functions(topic));
        if found.is_empty() {
            let signatures = self.runner.engine.gen_fn_signatures(true).into_iter();
            let own = signatures.filter(|signature| signature.starts_with(&format!("{topic}(")));
            found.extend(own.map(|signature| fill(&signature, 0, 4)).reduce(|all, next| all + next.as_str()));
        }
        if !found.is_empty() {
            return Ok(found.join("\n"));
        }
        let topics = topics(self.entries);
        let nearest = spelling::meant(topic, topics.iter().map(String::as_str));
        let remedy = nearest.map_or("`help` lists the names".into(), |nearest| format!("did you mean `{nearest}`?"));
        Err(Error::input(format!("there is no help on `{topic}`")).remedy(remedy))
    }

    fn index(&self) -> String {
        let line = |heading: &str, names: Vec<&str>| fill(&format!("{heading}: {}", names.join(", ")), 0, 4);
        let of_section =
            |section: &[Entry]| line(section[0].section, section.iter().map(|entry| &*entry.name).collect());
        let sections: String = self.entries.chunk_by(|a, b| a.section == b.section).map(of_section).collect();
        let plugins = line("Plugins", bundled::PLUGINS.iter().map(|plugin| plugin.name).collect());
        format!("{sections}{plugins}\n{}", fill(ADVICE, 0, 0))
    }

    fn on_entries(&self, is_wanted: impl Fn(&Entry) -> bool) -> Vec<String> {
        self.entries
            .iter()
            .filter(|entry| is_wanted(entry))
            .map(|entry| explain(&entry.usages(), &entry.documentation))
            .collect()
    }

    /// A plugin that an `import` would find. It is compiled, and not run.
    fn plugin(&self, name: &str) -> Option<(Script, AST)> {
        let script = Script::plugin(name, &self.runner.host.setup.import_folders).ok()?;
        let functions = self.runner.engine.compile(&script.text).ok()?;
        Some((script, functions))
    }

    fn on_plugin(&self, name: &str) -> Option<String> {
        let (script, functions) = self.plugin(name)?;
        let summary: Vec<&str> =
            script.text.lines().map_while(|line| line.strip_prefix("//!")).map(str::trim).collect();
        let head = explain(&[format!("import \"{name}\" as {name};")], &summary.join("\n"));
        let mut explained = explain_functions(&functions, &format!("{name}::"), |_| true);
        explained.sort();
        Some([vec![head], explained].concat().join("\n"))
    }

    /// The functions of this name in the session, in its imports, or in the plugin that `topic` names before `::`.
    fn on_scripted_functions(&self, topic: &str) -> Vec<String> {
        let (plugin, name) = topic.rsplit_once("::").unwrap_or(("", topic));
        let imports = self.runner.host.imports.borrow();
        let imported: Vec<AST> = imports.modules.values().map(|module| AST::new_from_module(module.clone())).collect();
        let explained = |functions: &AST| explain_functions(functions, "", |function| function == name);
        let found: Vec<String> = imported.iter().chain([self.functions]).flat_map(explained).collect();
        match self.plugin(plugin) {
            Some((_, functions)) if found.is_empty() => explained(&functions),
            _ => found,
        }
    }
}

fn explain_functions(functions: &AST, prefix: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let public =
        functions.iter_functions().filter(|function| function.access.is_public() && !function.name.contains('$'));
    let comment = |comments: &[&str]| comments.join("\n").replace("/// ", "").replace("///", "");
    let wanted = public.filter(|function| is_wanted(function.name));
    wanted.map(|function| explain(&[format!("{prefix}{function}")], &comment(&function.comments))).collect()
}

fn explain(usages: &[String], documentation: &str) -> String {
    let usages: String = usages.iter().map(|usage| fill(usage, 0, 4)).collect();
    format!("{usages}\n{}", from_markdown(documentation))
}
