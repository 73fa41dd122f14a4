//! An entry of a campaign's `methods`, and the methods that its grid makes of it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::grid::{Argument, Grid, Parameters, is_setting, suffix};
use super::task::{Work, method_options};
use crate::error::{Error, Result};
use crate::methods::{MAX_POINTS, Options};
use crate::script::Script;

const TIME_LIMIT: &str = "time_limit_s";
const METHOD_OPTIONS: [&str; 4] = ["points", "triangle_margin", "max_solves", "phase_2"];

#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    name: Option<String>,
    method: Option<String>,
    script: Option<PathBuf>,
    #[serde(default)]
    args: BTreeMap<String, Argument>,
    #[serde(default)]
    grid: Grid,
    points: Option<usize>,
    triangle_margin: Option<f64>,
    max_solves: Option<usize>,
    phase_2: Option<String>,
    time_limit_s: Option<f64>,
}

/// Written by hand, so that a mistake inside an entry keeps its own message and line.
pub struct NameOrEntry(pub Entry);

impl<'de> Deserialize<'de> for NameOrEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Entry;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("a method's name, or a map with `method` or `script`")
            }

            fn visit_str<E: de::Error>(self, name: &str) -> std::result::Result<Entry, E> {
                Ok(match name.ends_with(".rhai") {
                    true => Entry { script: Some(name.into()), ..Entry::default() },
                    false => Entry { method: Some(name.into()), ..Entry::default() },
                })
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<Entry, A::Error> {
                Entry::deserialize(MapAccessDeserializer::new(map))
            }
        }
        deserializer.deserialize_any(Either).map(Self)
    }
}

/// An entry at one combination of its grid.
pub struct Contender {
    pub name: String,
    pub work: Work,
    pub time_limit_s: Option<f64>,
    /// The grid's values for the method itself, and those for the settings.
    pub parameters: Parameters,
    pub settings: Parameters,
}

impl Entry {
    /// Scripts and plugins are looked for from `home`.
    pub fn contenders(&self, shared_grid: &Grid, home: &Path, plugins: &[PathBuf]) -> Result<Vec<Contender>> {
        let script = self.find_script(home)?;
        let contender = |combination: Parameters| {
            let (mut parameters, mut settings) = (Parameters::new(), Parameters::new());
            let (mut given, mut time_limit_s) = (self.given_outside_the_grid(), self.time_limit_s);
            for (key, value) in combination {
                let is_argument = script.as_ref().is_some_and(|script| reads_argument(script, &key));
                if let Some(key) = key.strip_prefix("settings.").or((!is_argument && is_setting(&key)).then_some(&key))
                {
                    settings.insert(key.into(), value);
                    continue;
                }
                let was_given = match key == TIME_LIMIT && !is_argument {
                    true => time_limit_s.replace(value.as_f64().unwrap_or(f64::NAN)).is_some(),
                    false => given.insert(key.clone(), value.clone()).is_some(),
                };
                if was_given {
                    return Err(
                        Error::input(format!("`{key}` is given both in the `grid` and outside it")).remedy("keep one")
                    );
                }
                parameters.insert(key, value);
            }
            let (own_name, work) = match &script {
                Some(script) => (script.name(), self.script_work(script, given, home, plugins)),
                None => (self.method.clone().unwrap_or_default(), self.method_work(given)?),
            };
            let name = self.name.clone().unwrap_or(own_name) + suffix(&parameters).as_str();
            Ok(Contender { name, work, time_limit_s, parameters, settings })
        };
        self.grid.combinations(shared_grid)?.into_iter().map(contender).collect()
    }

    fn options(&self) -> Parameters {
        let values =
            [self.points.into(), self.triangle_margin.into(), self.max_solves.into(), self.phase_2.clone().into()];
        METHOD_OPTIONS
            .map(String::from)
            .into_iter()
            .zip::<[Value; 4]>(values)
            .filter(|(_, value)| !value.is_null())
            .collect()
    }

    /// A script's arguments, or a built-in method's options.
    fn given_outside_the_grid(&self) -> Parameters {
        self.args.iter().map(|(key, argument)| (key.clone(), argument.to_json())).chain(self.options()).collect()
    }

    /// There is none for a built-in method.
    fn find_script(&self, home: &Path) -> Result<Option<Script>> {
        match (&self.method, &self.script) {
            (Some(_), None) if self.args.is_empty() => Ok(None),
            (None, Some(script)) if self.options().is_empty() => match home.join(script) {
                beside if beside.is_file() || script.extension().is_some() => Script::from_file(&beside).map(Some),
                _ => Script::bundled(&script.to_string_lossy()).map(Some),
            },
            _ => Err(Error::input(
                "each method needs either `method`, with perhaps `points` or other options, or `script`, with perhaps `args`",
            )),
        }
    }

    fn script_work(&self, script: &Script, arguments: Parameters, home: &Path, plugins: &[PathBuf]) -> Work {
        // `./plugins` means the one beside the campaign file: a task's working folder could be anywhere.
        let import_folders =
            Script::import_folders(Some(script), plugins).iter().map(|folder| home.join(folder)).collect();
        Work::Script {
            script: script.path.clone().or(self.script.clone()).unwrap_or_default(),
            arguments,
            import_folders,
        }
    }

    fn method_work(&self, mut options: Parameters) -> Result<Work> {
        if let Some(key) = options.keys().find(|key| !METHOD_OPTIONS.contains(&key.as_str())) {
            return Err(Error::input(format!(
                "the `grid` has `{key}`, which is neither a setting nor an option of a built-in method"
            ))
            .remedy(format!("the options are `{}` and `{TIME_LIMIT}`", METHOD_OPTIONS.join("`, `"))));
        }
        let points = options
            .remove("points")
            .map_or(Some(Options::default().points), |points| usize::try_from(points.as_u64()?).ok());
        let points = points.filter(|points| (1..=MAX_POINTS).contains(points));
        let points =
            points.ok_or_else(|| Error::input(format!("`points` must be a whole number from 1 to {MAX_POINTS}")))?;
        let method = method_options(self.method.as_deref().unwrap_or_default(), &options)?.method.name().into();
        Ok(Work::Method { method, points, options })
    }
}

/// Whether a script's text has `args.KEY`, `args["KEY"]` or `args.get("KEY")`, or asks whether `args` has the key.
fn reads_argument(script: &Script, key: &str) -> bool {
    let text = script.text.replace(char::is_whitespace, "");
    let uses = [format!("args.{key}"), format!("args[\"{key}\"]"), format!("(\"{key}\""), format!("\"{key}\"inargs")];
    uses.iter().any(|usage| text.contains(usage))
}
