//! A campaign's `grid`: the values that its arguments, options and settings range over.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::error::{Error, Result};
use crate::formats::settings_from_json;
use crate::model::Settings;

const MAX_COMBINATIONS: usize = 1000;

/// One value for each key of a grid. A key inside a section is written with dots.
pub type Parameters = BTreeMap<String, Value>;

#[derive(Clone, Default, Deserialize)]
pub struct Grid(BTreeMap<String, Branch>);

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "a list of numbers, of true and false, or of texts")]
enum Branch {
    Values(Vec<Argument>),
    Section(Grid),
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "a number, true, false or text")]
pub enum Argument {
    Flag(bool),
    Whole(i64),
    Number(f64),
    Text(String),
}

impl Argument {
    pub fn to_json(&self) -> Value {
        match self {
            Self::Flag(flag) => (*flag).into(),
            Self::Whole(whole) => (*whole).into(),
            Self::Number(number) => (*number).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }
}

impl Grid {
    /// Every combination of the values of this grid and of the one that all methods share.
    pub fn combinations(&self, shared: &Self) -> Result<Vec<Parameters>> {
        let mut lists = BTreeMap::new();
        [self, shared].into_iter().try_for_each(|grid| grid.add_lists("", &mut lists))?;
        let count = lists.values().map(|values| values.len()).fold(1, usize::saturating_mul);
        if !(1..=MAX_COMBINATIONS).contains(&count) {
            return Err(Error::input(format!("a `grid` must make 1 to {MAX_COMBINATIONS} combinations, not {count}"))
                .remedy("give each of its arguments a short list of values"));
        }
        let mut combinations = vec![Parameters::new()];
        for (key, values) in lists {
            let with = |known: &Parameters, value: &Argument| {
                known.clone().into_iter().chain([(key.clone(), value.to_json())]).collect()
            };
            combinations =
                combinations.iter().flat_map(|known| values.iter().map(|value| with(known, value))).collect();
        }
        Ok(combinations)
    }

    fn add_lists<'a>(&'a self, prefix: &str, lists: &mut BTreeMap<String, &'a [Argument]>) -> Result<()> {
        for (key, branch) in &self.0 {
            let key = format!("{prefix}{key}");
            match branch {
                Branch::Section(grid) => grid.add_lists(&format!("{key}."), lists)?,
                Branch::Values(values) if lists.insert(key.clone(), values).is_some() => {
                    return Err(Error::input(format!("`{key}` is given twice in a `grid`")).remedy("keep one"));
                }
                Branch::Values(_) => {}
            }
        }
        Ok(())
    }
}

/// A value as a name or a cell shows it.
pub fn shown(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// What parameters add to a name, such as ` steps=4`.
pub fn suffix(parameters: &Parameters) -> String {
    parameters.iter().map(|(key, value)| format!(" {key}={}", shown(value))).collect()
}

/// `settings` with these values put in. A step of a key may be a truck type's name, as in `fleet.van.count`.
pub fn with_values(settings: &Settings, values: &Parameters) -> Result<Settings> {
    if values.is_empty() {
        return Ok(settings.clone());
    }
    let mut json = serde_json::json!(settings);
    for (key, value) in values {
        // A key in `vehicle` would hide the same key at the top level.
        json["vehicle"].as_object_mut().and_then(|vehicle| vehicle.remove(key));
        *key.split('.').try_fold(&mut json, step_into).map_err(|error| error.about(format!("`{key}`")))? =
            value.clone();
    }
    let changed = settings_from_json(json)?;
    changed.validate().map(|()| changed)
}

fn step_into<'a>(section: &'a mut Value, step: &str) -> Result<&'a mut Value> {
    match section {
        Value::Array(types) => {
            let names: Vec<&str> = types.iter().filter_map(|own| own["name"].as_str()).collect();
            let unknown = Error::unknown("truck type", step, names);
            types.iter_mut().find(|own| own["name"] == step).ok_or(unknown)
        }
        Value::Null | Value::Object(_) => Ok(&mut section[step]),
        _ => Err(Error::input(format!("there is no `{step}` inside a single value"))),
    }
}

/// Whether the first step of a key is a key of the settings.
pub fn is_setting(key: &str) -> bool {
    let first_step = key.split('.').next().unwrap_or(key);
    serde_json::from_value::<Settings>(serde_json::json!({ first_step: null })).is_ok()
        || matches!(first_step, "vehicle" | "input")
}
