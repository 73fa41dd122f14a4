//! The words that fit at the end of a half-typed entry, going by the types of what comes before.

use std::collections::BTreeMap;
use std::rc::Rc;

use rhai::{Dynamic, Engine};

use super::help;
use super::lexer::{self, Kind};
use crate::methods::Method;
use crate::methods::pls::Moves;
use crate::model::{Instance, preset_names};
use crate::script::bundled;
use crate::script::reference::{self, Entry};

/// What is in the arrays that these members give, which their signatures do not say.
const ELEMENTS: [(&str, &str, &str); 3] =
    [("Solution", "routes", "Route"), ("Solution", "curve", "Solution"), ("Archive", "solutions", "Solution")];
/// Shapes are taken before each prompt, so they look only so far into a value.
const MAX_DEPTH: usize = 3;
const MAX_FIELDS: usize = 100;

/// What is known of a value.
#[derive(Clone, Default)]
pub struct Shape {
    /// As the reference names it; empty if unknown.
    kind: String,
    element: Option<Box<Shape>>,
    fields: BTreeMap<String, Shape>,
}

impl Shape {
    fn named(kind: &str) -> Self {
        Self { kind: kind.into(), ..Self::default() }
    }

    pub fn of(value: &Dynamic, engine: &Engine, depth: usize) -> Self {
        let mut shape = Self::named(&reference::type_name(engine.map_type_name(value.type_name())));
        if depth == MAX_DEPTH {
            return shape;
        }
        let inner = |value: &Dynamic| Self::of(value, engine, depth + 1);
        if let Ok(items) = value.as_array_ref() {
            shape.element = items.first().map(inner).map(Box::new);
        } else if let Ok(map) = value.as_map_ref() {
            shape.fields = map.iter().take(MAX_FIELDS).map(|(key, value)| (key.to_string(), inner(value))).collect();
        } else if let Some(instance) = value.read_lock::<Instance>() {
            let settings = rhai::serde::to_dynamic(instance.settings()).unwrap_or_default();
            shape.fields.insert("settings".into(), inner(&settings));
        }
        shape
    }

    fn element(&self) -> Self {
        self.element.as_deref().cloned().unwrap_or_default()
    }
}

/// A chain such as `plan.routes[0]`, as far as it has been read.
#[derive(Clone, Default)]
struct Chain<'a> {
    value: Shape,
    /// Its last word, and what that is a member of.
    word: &'a str,
    receiver: Option<Shape>,
}

pub struct Vocabulary {
    pub entries: Rc<[Entry]>,
    /// The functions of the session, of its plugins and of Rhai.
    pub functions: Vec<String>,
    /// Rhai's own methods, each with the type that it belongs to.
    pub standard_members: Rc<[(&'static str, String)]>,
    pub variables: BTreeMap<String, Shape>,
}

impl Vocabulary {
    /// The words that can follow `lead`. After a value of unknown type those are guesses, made only if `may_guess`.
    pub fn after(&self, lead: &str, may_guess: bool) -> Vec<String> {
        let names = |entries: &mut dyn Iterator<Item = &Entry>| entries.map(|entry| entry.name.clone()).collect();
        if lead.trim() == "help" {
            return [help::topics(&self.entries), self.functions.clone()].concat();
        }
        let (chain, open, last) = self.read(lead);
        match (last, &open[..]) {
            (".", _) if chain.value.kind.is_empty() => {
                names(&mut self.entries.iter().filter(|entry| may_guess && entry.is_member()))
            }
            (".", _) => self.members(&chain.value),
            ("{" | ",", [.., ("(", call), ("#{", _)]) => self.options(call),
            _ => {
                let functions: Vec<String> = names(&mut self.entries.iter().filter(|entry| !entry.is_member()));
                functions.into_iter().chain(self.functions.iter().chain(self.variables.keys()).cloned()).collect()
            }
        }
    }

    /// The names that can stand in a string that opens after `lead`. Where there are none, a path is likely.
    pub fn in_string_after(&self, lead: &str) -> Vec<String> {
        let (_, open, last) = self.read(lead);
        let call = open.iter().rfind(|(bracket, _)| *bracket == "(").map(|(_, call)| call);
        let is_in_map =
            open.iter().rev().take_while(|(bracket, _)| *bracket != "(").any(|(bracket, _)| *bracket == "#{");
        let key = lead
            .rsplit_once(':')
            .filter(|_| is_in_map)
            .and_then(|(before, _)| before.split([' ', '{', ',']).rfind(|word| !word.is_empty()));
        let names: Vec<&str> = match (call.map_or("", |call| call.word), key) {
            _ if last == "import" => bundled::PLUGINS.iter().map(|plugin| plugin.name).collect(),
            ("help", _) => return help::topics(&self.entries),
            ("neighborhood", None) | (_, Some("neighborhoods")) => Moves::names().collect(),
            (_, Some("method")) => Method::ALL.map(Method::name).into(),
            (_, Some("preset")) => preset_names().collect(),
            (_, Some("departure")) => vec!["fixed", "free"],
            (_, Some("objectives")) => vec!["fuel_and_wages", "co2_and_cost"],
            _ => {
                let entry = call.and_then(|call| self.entry(call.word, call.receiver.as_ref()));
                let takes_path =
                    |entry: &&Entry| key.is_none() && entry.usages().iter().any(|usage| usage.contains("path"));
                return entry
                    .filter(|entry| !takes_path(entry))
                    .map(|entry| entry.quoted_names(key))
                    .unwrap_or_default();
            }
        };
        names.into_iter().map(String::from).collect()
    }

    /// The last chain, each open bracket with the chain before it, and the last token.
    fn read<'a>(&self, text: &'a str) -> (Chain<'a>, Vec<(&'a str, Chain<'a>)>, &'a str) {
        let (mut chain, mut open, mut last) = (Chain::default(), Vec::new(), "");
        for (kind, range) in lexer::tokens(text) {
            let token = &text[range];
            chain = match (kind, token) {
                (Kind::Space | Kind::Comment { .. }, _) => continue,
                (_, ".") if last != "." => chain,
                (Kind::Word, word) if last == "." => {
                    let value = chain.value.fields.get(word).cloned();
                    let value = value.unwrap_or_else(|| self.result_of(word, Some(&chain.value)));
                    Chain { value, word, receiver: Some(chain.value) }
                }
                (Kind::Word, word) => {
                    Chain { value: self.variables.get(word).cloned().unwrap_or_default(), word, receiver: None }
                }
                (_, "(" | "[" | "{") => {
                    open.push((if last == "#" { "#{" } else { token }, chain));
                    Chain::default()
                }
                (_, ")" | "]" | "}") => {
                    let value = match open.pop() {
                        Some(("(", call)) => self.result_of(call.word, call.receiver.as_ref()),
                        Some(("[", before)) if before.word.is_empty() && before.value.kind.is_empty() => {
                            Shape::named("Array")
                        }
                        Some(("[", before)) => before.value.element(),
                        _ => Shape::default(),
                    };
                    Chain { value, ..Chain::default() }
                }
                _ => Chain::default(),
            };
            // The two dots of a range lead to no member.
            last = if token == "." && last == "." { ".." } else { token };
        }
        (chain, open, last)
    }

    /// The function or property that a name most likely means.
    fn entry(&self, name: &str, receiver: Option<&Shape>) -> Option<&Entry> {
        let fits = |entry: &&Entry| receiver.map_or(!entry.is_member(), |receiver| entry.takes(&receiver.kind));
        let named = || self.entries.iter().filter(|entry| entry.name == name);
        named().find(fits).or_else(|| named().next())
    }

    fn result_of(&self, name: &str, receiver: Option<&Shape>) -> Shape {
        if let ("min_by" | "max_by", Some(list)) = (name, receiver) {
            return list.element();
        }
        let Some(entry) = self.entry(name, receiver) else { return Shape::default() };
        let element = ELEMENTS.iter().find(|known| (known.0, known.1) == (entry.section, name));
        let kind = entry.result_type();
        Shape {
            element: element.map(|known| Box::new(Shape::named(known.2))),
            ..Shape::named(if kind == "?" { "" } else { &kind })
        }
    }

    fn members(&self, value: &Shape) -> Vec<String> {
        let is_member = |entry: &&Entry| {
            (entry.is_member() && entry.takes(&value.kind)) || (entry.name == "hypervolume" && value.kind == "Archive")
        };
        let ours = self.entries.iter().filter(is_member).map(|entry| &entry.name);
        let standard = self.standard_members.iter().filter(|(kind, _)| *kind == value.kind).map(|(_, name)| name);
        ours.chain(standard).chain(value.fields.keys()).cloned().collect()
    }

    fn options(&self, call: &Chain) -> Vec<String> {
        if call.word == "with_settings" {
            let instances = call.receiver.iter().chain(self.variables.get("instance"));
            let settings = instances.filter_map(|instance| instance.fields.get("settings"));
            return settings.flat_map(|settings| settings.fields.keys().cloned()).collect();
        }
        self.entry(call.word, call.receiver.as_ref()).map(Entry::options).unwrap_or_default()
    }
}
