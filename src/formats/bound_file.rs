//! The bound file: JSON that holds a proven bound, and says which problem it is for.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::any_front::AnyFront;
use super::atomic::{extension, require_writable, write_atomically};
use super::files_read::Role;
use super::json::parse_json;
use super::text::read_front;
use crate::bound::{Bound, Line, ProvenGap};
use crate::error::{Error, Result};
use crate::model::{Instance, ObjectivePair, Settings};

const FORMAT: &str = "greenfront.bound";
const VERSION: u32 = 1;
/// Another tool's front may have been rounded.
const ROUNDING: f64 = 1e-4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BoundFile {
    format: String,
    version: u32,
    pub objectives: ObjectivePair,
    #[serde(flatten)]
    pub bound: Bound,
    /// Of the front that it was made with.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<ProvenGap>,
    /// As a front records them.
    fingerprint: String,
    settings: Settings,
}

impl BoundFile {
    pub fn new(instance: &Instance, bound: Bound, gap: Option<ProvenGap>) -> Self {
        Self {
            format: FORMAT.into(),
            version: VERSION,
            objectives: instance.fleet().objectives,
            bound,
            gap,
            fingerprint: instance.fingerprint_hex(),
            settings: without_input(&instance.settings()),
        }
    }

    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&read_front(path, Role::Input)?).map_err(|error| error.in_file(path))
    }

    pub fn parse(text: &str) -> Result<Self> {
        let not_a_bound = || Error::input("this is not a bound").remedy("give the .json file that `bound --out` wrote");
        if !text.trim_start().starts_with('{') {
            return Err(not_a_bound());
        }
        let header: serde_json::Value = parse_json(text)?;
        if header["format"] != FORMAT {
            return Err(not_a_bound());
        }
        if header["version"] != VERSION {
            let cause = format!("the bound has version {}, and this program reads {VERSION}", header["version"]);
            return Err(Error::input(cause).remedy("upgrade greenfront, or run `bound` again"));
        }
        let file: Self = parse_json(text)?;
        let weights: Vec<f64> = file.bound.lines.iter().map(|line| line.weight).collect();
        let is_whole = weights.first() == Some(&1.0) && weights.last() == Some(&0.0);
        if !is_whole || !weights.is_sorted_by(|a, b| a > b) {
            return Err(Error::input("the weights of the `lines` must fall from 1 to 0").remedy("run `bound` again"));
        }
        Ok(file)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("plain data serialises") + "\n"
    }

    /// Whether a bound could be saved at `path`.
    pub fn require_path(path: &Path) -> Result<()> {
        extension(path, &["json"]).and_then(|_| require_writable(path))
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        write_atomically(path, |out| out.write_all(self.to_json().as_bytes()))
    }

    /// Refuses a front of which this proves nothing.
    pub fn into_bound_of(self, fronts: &[AnyFront]) -> Result<Bound> {
        fronts.iter().try_for_each(|front| self.require_for(front)).map(|()| self.bound)
    }

    fn require_for(&self, front: &AnyFront) -> Result<()> {
        let file = front.file.as_ref();
        let fingerprint = file.and_then(|file| file.instance.as_ref()).map(|instance| &instance.fingerprint);
        let settings = file.and_then(|file| file.settings.as_ref()).map(without_input);
        let is_broken = |line: &Line| line.best_of(&front.points) < line.value * (1.0 - ROUNDING);
        let faults = [
            (fingerprint.is_some_and(|own| *own != self.fingerprint), "is of another instance"),
            (settings.is_some_and(|own| own != self.settings), "has other settings"),
            (front.objectives.is_some_and(|own| own != self.objectives), "has other objectives"),
            (file.is_some_and(|file| file.unserved.len() > self.bound.max_unserved), "serves fewer orders"),
            (self.bound.lines.iter().any(is_broken), "goes below it"),
        ];
        let Some((_, fault)) = faults.into_iter().find(|(holds, _)| *holds) else { return Ok(()) };
        Err(Error::input(format!("the bound is not for {}, which {fault}", front.name))
            .remedy("run `bound` on that front and its instance"))
    }
}

/// How a file was read is in the fingerprint, and may name paths.
fn without_input(settings: &Settings) -> Settings {
    Settings { input: Default::default(), ..settings.clone() }
}
