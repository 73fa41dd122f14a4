//! The YAML file that `--config` names.

use std::path::Path;

use super::fleet_source::{Lines, key_at_fault, shared_line};
use super::text::read_source;

use super::{lenient, yaml};
use crate::error::{Error, Result, culprits};
use crate::model::{MAX_TYPES, Settings};

/// Reads settings from a YAML file. An unknown key is an error that suggests the nearest known one.
pub fn load_settings(path: impl AsRef<Path>) -> Result<Settings> {
    let path = path.as_ref();
    let text = read_source(path)?;
    let mut settings: Settings = text.parse().map_err(|error: Error| error.in_file(path))?;
    let describes_trucks = settings.listed_types().is_some() || settings.whole_vehicle().fuel_curve.is_some();
    settings.input.fleet_origin = describes_trucks.then(|| (path.to_owned(), text));
    Ok(settings)
}

/// Reads the text of a settings file. Fleets and the break have no fields of their own, and are set this way.
impl std::str::FromStr for Settings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (settings, empty_keys) = yaml::parse_with_empty_keys::<Option<Self>>(text)?;
        let mut settings = settings.unwrap_or_default();
        settings.input.empty_keys = empty_keys;
        validate(&settings, text).map(|()| settings)
    }
}

/// Settings that a script wrote as a map.
pub fn settings_from_json(json: serde_json::Value) -> Result<Settings> {
    let (settings, empty_keys) = lenient::deserialize(&json).map_err(|source| yaml::describe(&source.to_string()))?;
    // JSON turns NaN into null, which would mean "not set".
    if !empty_keys.is_empty() {
        return Err(Error::input(format!(
            "no value, or one that is not a finite number, is given for {}",
            listed(&empty_keys)
        )));
    }
    Ok(settings)
}

/// The warning for keys that were written down and left without a value.
pub fn empty_keys_warning(keys: &[String]) -> Option<String> {
    (!keys.is_empty()).then(|| format!("these settings have no value, and are ignored: {}", listed(keys)))
}

fn listed(keys: &[String]) -> String {
    culprits(keys.iter().map(|key| format!("`{key}`")), ", ")
}

/// Validates settings, pointing at the line of the YAML `text` that they came from.
pub fn validate(settings: &Settings, text: &str) -> Result<()> {
    let types = settings.fleet.as_deref().filter(|types| types.len() <= MAX_TYPES);
    Lines::Yaml(text).require_valid(types.unwrap_or_default())?;
    settings.validate().map_err(|error| {
        let key = key_at_fault(&error);
        // A truck type may have the same key, further up.
        let line = types.and_then(|_| shared_line(text, key)).or_else(|| yaml::line_of_key(text, key));
        line.into_iter().fold(error, Error::at_line)
    })
}
