//! Scripts that a Rust program runs, with functions of its own.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rhai::Engine;

use super::guards::on_deep_stack;
use super::host::{Setup, Surroundings};
use super::runner::{Outcome, Runner, parse_value};
use super::script_file::Script;
use crate::error::{Result, warn};
use crate::methods::Front;
use crate::model::Instance;
use crate::search::Budget;

/// A script, and what `greenfront run` would give it. Make one, change its fields, and call [`Self::run`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScriptRun {
    script: Script,
    /// Bound to `instance`.
    pub instance: Option<Instance>,
    /// The script's `args`. Each value is read as `--set` reads it, so that numbers are numbers.
    pub arguments: BTreeMap<String, String>,
    /// Default 1.
    pub seed: u64,
    /// Searches return by then, and a script that goes on is stopped.
    pub time_limit: Option<Duration>,
    /// Set this from any thread to stop the script.
    pub interrupt: Arc<AtomicBool>,
}

/// What a script came to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ScriptResult {
    /// The archive that it ended with, or named with `result`.
    Front(Box<Front>),
    /// Any other last value, as `print` shows it; empty for none.
    Text(String),
}

impl ScriptRun {
    /// A `.rhai` file, or else the bundled script of that name.
    pub fn find(path_or_name: impl AsRef<Path>) -> Result<Self> {
        Script::find(path_or_name.as_ref()).map(Self::of)
    }

    /// `name` is what errors and the front call the script.
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::of(Script { label: name.into(), text: text.into(), path: None })
    }

    fn of(script: Script) -> Self {
        Self {
            script,
            instance: None,
            arguments: BTreeMap::new(),
            seed: 1,
            time_limit: None,
            interrupt: Arc::default(),
        }
    }

    /// Runs the script on a thread of its own, after `extend` has added to its engine.
    ///
    /// Added functions can take and return an [`Instance`] or a [`Solution`](crate::Solution). `print` goes to standard
    /// output unless `extend` calls [`Engine::on_print`], and warnings go to standard error. Leave the engine's default
    /// tag as it is: the built-in functions keep their state there.
    pub fn run(&self, extend: impl Fn(&mut Engine) + Sync) -> Result<ScriptResult> {
        let budget = Budget::new(Instant::now(), self.time_limit, self.interrupt.clone());
        let setup = Setup {
            instance: self.instance.clone(),
            arguments: self.arguments.iter().map(|(key, value)| (key.clone(), parse_value(value))).collect(),
            seed: self.seed,
            import_folders: Script::import_folders(Some(&self.script), &[]),
            ..Setup::default()
        };
        let run = || Runner::extended(setup.clone(), Rc::new(Streams), &extend).run(&self.script, &budget);
        match on_deep_stack(run)? {
            Outcome::Other(text) => Ok(ScriptResult::Text(text)),
            outcome => outcome.into_sure_front(&self.script).map(|front| ScriptResult::Front(Box::new(front))),
        }
    }
}

/// A closed stream is no reason to stop a script.
struct Streams;

impl Surroundings for Streams {
    fn print(&self, text: &str) {
        let _ = std::io::stdout().write_all(text.as_bytes());
    }

    fn note(&self, _: &str) {}

    fn warning(&self, text: &str) {
        warn(text);
    }

    fn show_progress(&self, budget: &Budget, work: &mut dyn FnMut(&Budget)) {
        work(budget);
    }
}
