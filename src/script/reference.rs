//! The doc comments of the script functions, as the REPL's help, the reference page and editor definitions.

use std::any::TypeId;
use std::collections::BTreeSet;
use std::fmt::Write;

use rhai::{Array, Engine, ImmutableString};
use serde::Deserialize;

use super::api;

/// A function or property, with all its overloads.
pub struct Entry {
    pub section: &'static str,
    pub name: String,
    pub is_property: bool,
    pub documentation: String,
    overloads: Vec<Function>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Function {
    name: String,
    #[serde(default)]
    params: Vec<Parameter>,
    #[serde(default)]
    doc_comments: Vec<String>,
    #[serde(default)]
    return_type: String,
}

#[derive(Deserialize)]
struct Parameter {
    #[serde(default)]
    name: String,
    #[serde(default, rename = "type")]
    kind: String,
}

impl Entry {
    /// How it is written in a script, once for each overload.
    pub fn usages(&self) -> Vec<String> {
        let usage = |function: &Function| {
            let names: Vec<&str> = function.params.iter().map(|parameter| &*parameter.name).collect();
            match names.split_first() {
                Some((receiver, _)) if self.is_property => format!("{receiver}.{}", self.name),
                Some((receiver, rest)) if api::is_method(self.section, &self.name, receiver) => {
                    format!("{receiver}.{}({})", self.name, rest.join(", "))
                }
                _ => format!("{}({})", self.name, names.join(", ")),
            }
        };
        self.overloads.iter().map(usage).collect()
    }

    /// Whether it is written after a dot.
    pub fn is_member(&self) -> bool {
        self.usages().iter().any(|usage| usage.contains('.'))
    }

    /// Whether its first parameter can be of this type, by name.
    pub fn takes(&self, kind: &str) -> bool {
        self.overloads.iter().filter_map(|function| function.params.first()).any(|first| type_name(&first.kind) == kind)
    }

    pub fn result_type(&self) -> String {
        type_name(&self.overloads[0].return_type)
    }

    /// The names that its documentation gives in double quotes, or only those in the row of one `option`.
    pub fn quoted_names(&self, option: Option<&str>) -> Vec<String> {
        let prose = self.documentation.split("```").next().unwrap_or_default();
        let lines = prose.lines().filter(|line| option.is_none_or(|key| line.contains(&format!("`{key}`"))));
        let quoted = lines.flat_map(|line| line.split("`\"").skip(1)).filter_map(|rest| rest.split_once("\"`"));
        quoted.map(|(name, _)| name).filter(|name| is_name(name)).map(String::from).collect()
    }

    /// The keys of its map of options.
    pub fn options(&self) -> Vec<String> {
        options_in(&self.documentation)
    }
}

/// The documentation has them in a table, or else in a sentence that says "option".
fn options_in(documentation: &str) -> Vec<String> {
    let prose = documentation.split("```").next().unwrap_or_default();
    let listings: Vec<&str> = if prose.contains("| option |") {
        prose.lines().filter_map(|row| row.strip_prefix("| ")?.split(" | ").next()).collect()
    } else {
        let sentences = prose.split(".\n").flat_map(|part| part.split(". "));
        sentences.filter(|sentence| sentence.to_lowercase().contains("option")).collect()
    };
    let quoted = listings.into_iter().flat_map(|listing| listing.split('`').skip(1).step_by(2));
    let keys = quoted.filter_map(|code| code.split(':').next());
    keys.filter(|key| is_name(key) && !matches!(*key, "true" | "false")).map(String::from).collect()
}

fn is_name(text: &str) -> bool {
    text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// A Rust type under the name that scripts and Rhai's definitions know it by.
pub fn type_name(rust: &str) -> String {
    let bare = rust.replace("&mut", "").replace([' ', '&'], "");
    let bare = bare.strip_prefix("Fallible<").and_then(|inner| inner.strip_suffix('>')).unwrap_or(&bare);
    let name = match bare.rsplit("::").next().unwrap_or(bare) {
        "" => "()",
        "Dynamic" => "?",
        "i64" => "int",
        "f64" => "float",
        "str" | "string" | "ImmutableString" => "String",
        "array" => "Array",
        "map" => "Map",
        "Fn" => "FnPtr",
        "Rule" => "Dominance",
        "Moves" => "Neighborhood",
        "Trade" => "Move",
        other => other.trim_end_matches("Handle"),
    };
    name.into()
}

/// Every documented function, by section and then by name.
pub fn entries() -> Vec<Entry> {
    #[derive(Deserialize)]
    struct Metadata {
        functions: Vec<Function>,
    }
    let mut entries: Vec<Entry> = Vec::new();
    for (section, module) in api::sections() {
        let mut alone = Engine::new_raw();
        let json =
            alone.register_global_module(module.into()).gen_fn_metadata_to_json(false).expect("metadata serialises");
        let mut functions = serde_json::from_str::<Metadata>(&json).expect("Rhai's metadata has this shape").functions;
        functions.sort_by_cached_key(|function| {
            let parameters: Vec<String> = function.params.iter().map(|parameter| parameter.name.clone()).collect();
            (function.name.starts_with("get$"), function.name.clone(), parameters.len(), parameters)
        });
        for function in functions {
            let (name, is_property) =
                (function.name.trim_start_matches("get$").to_owned(), function.name.starts_with("get$"));
            if entries
                .last()
                .is_none_or(|last| (last.section, &last.name, last.is_property) != (section, &name, is_property))
            {
                entries.push(Entry { section, name, is_property, documentation: String::new(), overloads: Vec::new() });
            }
            let Some(entry) = entries.last_mut() else { continue };
            for line in function.doc_comments.iter().flat_map(|comment| comment.lines()) {
                let line = line.trim_start_matches('/');
                let _ = writeln!(entry.documentation, "{}", line.strip_prefix(' ').unwrap_or(line));
            }
            entry.overloads.push(function);
        }
    }
    entries
}

/// The names of Rhai's own functions.
pub fn standard_names(engine: &Engine) -> BTreeSet<String> {
    let names = engine
        .gen_fn_signatures(true)
        .into_iter()
        .filter_map(|signature| Some(signature.split_once('(')?.0.to_owned()));
    names.filter(|name| is_name(name)).collect()
}

/// The methods of arrays and of text, each after its type.
pub fn standard_members() -> Vec<(&'static str, String)> {
    let kinds = [(TypeId::of::<Array>(), "Array"), (TypeId::of::<ImmutableString>(), "String")];
    let member = |function: rhai::FuncInfo| {
        let (name, first) = (&function.metadata.name, function.metadata.param_types.first()?);
        let (_, kind) = kinds.iter().find(|(id, _)| id == first)?;
        is_name(name).then(|| (*kind, name.to_string()))
    };
    Engine::new().collect_fn_metadata(None, member, true)
}

/// The reference page.
pub fn markdown() -> String {
    let mut page = format!(
        "# Script reference\n\n\
         `greenfront reference` prints this page, and `help NAME` in the REPL prints one entry. Any number argument\n\
         takes `1` or `1.0`. [Rhai's own functions](https://rhai.rs/book/ref/) are there too. The examples assume:\n\n\
         ```rhai\n{}```\n",
        api::EXAMPLE_PRELUDE
    );
    for section in entries().chunk_by(|a, b| a.section == b.section) {
        let _ = write!(page, "\n## {}\n", section[0].section);
        for entry in section {
            let _ = write!(page, "\n### `{}`\n\n{}", entry.usages().join("`, `"), entry.documentation);
        }
    }
    page
}

/// A `.d.rhai` file for editors. Rhai's own writer would give the names of Rust types.
pub fn definitions() -> String {
    let mut file = String::from("module static;\n");
    for entry in entries() {
        let comment: String = entry.documentation.lines().map(|line| format!("/// {line}\n")).collect();
        let keyword = if entry.is_property { "fn get" } else { "fn" };
        for function in &entry.overloads {
            let typed = |parameter: &Parameter| format!("{}: {}", parameter.name, type_name(&parameter.kind));
            let parameters = function.params.iter().map(typed).collect::<Vec<_>>().join(", ");
            let result = type_name(&function.return_type);
            let _ = write!(file, "\n{comment}{keyword} {}({parameters}) -> {result};\n", entry.name);
        }
    }
    for kind in ["Neighborhood", "Route", "Solution"] {
        let _ = write!(file, "\nop ==({kind}, {kind}) -> bool;\n\nop !=({kind}, {kind}) -> bool;\n");
    }
    file + "\nlet instance: Instance;\nlet args: Map;\n"
}

#[cfg(test)]
mod tests {
    use super::options_in;

    /// Completion reads the options from the documentation, so that must name them in a way that it finds.
    /// This reads the page, which another test keeps current, so that the unit tests need not compile the script API.
    #[test]
    fn each_function_with_options_lists_them() {
        let page = include_str!("../../docs/script-reference.md");
        let entries: Vec<_> = page.split("\n### ").skip(1).filter_map(|entry| entry.split_once('\n')).collect();
        for (usages, documentation) in entries.iter().filter(|(usages, _)| usages.contains("options)")) {
            assert!(!options_in(documentation).is_empty(), "{usages}");
        }
        let (_, generate) = entries.iter().find(|(usages, _)| usages.starts_with("`generate(")).unwrap();
        assert_eq!(options_in(generate), ["customers", "seed", "windows", "rules"]);
    }
}
