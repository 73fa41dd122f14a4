//! One run of a campaign.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::grid::{Parameters, shown};
use crate::error::{Error, Result};
use crate::formats::{FrontFile, TaskStamp, fleet_path, load_instance, matrix_path, read_data, times_path, trace_of};
use crate::methods::dichotomic::{LEAST_SOLVES, StoppingRule, require_margin};
use crate::methods::two_phase::{Phase2, TwoPhaseOptions};
use crate::methods::{Front, Options};
use crate::model::{Instance, Settings};
use crate::pareto::{History, Point};
use crate::script::{Runner, Script, Setup, Surroundings, on_deep_stack};
use crate::search::Budget;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Task {
    /// Its place under `fronts/`, without the extension.
    pub id: String,
    pub instance_name: String,
    pub method_name: String,
    /// What a grid of settings adds to the instance's name, such as ` wage_per_hour=12`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub variant: String,
    /// Its value of each key of a grid.
    #[serde(default, skip_serializing_if = "Parameters::is_empty")]
    pub parameters: Parameters,
    pub instance: PathBuf,
    pub work: Work,
    pub seed: u64,
    pub time_limit_s: Option<f64>,
    pub threads: usize,
    pub settings: Settings,
    /// Its [`Task::current_key`] when the campaign was last planned.
    pub key: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Work {
    Method {
        method: String,
        points: usize,
        #[serde(default, skip_serializing_if = "Parameters::is_empty")]
        options: Parameters,
    },
    /// `script` is an absolute path, or the name of a bundled script.
    Script { script: PathBuf, arguments: BTreeMap<String, serde_json::Value>, import_folders: Vec<PathBuf> },
}

/// Hashes of files, each read once however many tasks use it.
#[derive(Default)]
pub struct Digests(HashMap<PathBuf, String>);

impl Digests {
    pub fn of(&mut self, path: &Path) -> String {
        let digest = || read_data(path).map_or("unreadable".into(), |bytes| format!("{:016x}", xxh3_64(&bytes)));
        self.0.entry(path.to_owned()).or_insert_with(digest).clone()
    }
}

fn load_script(script: &Path) -> Result<Script> {
    if script.is_absolute() { Script::from_file(script) } else { Script::bundled(&script.to_string_lossy()) }
}

/// A built-in method with the options that a campaign gives it, besides `points`.
pub fn method_options(method: &str, given: &Parameters) -> Result<Options> {
    let margin = |value: &serde_json::Value| require_margin(value.as_f64().unwrap_or(f64::NAN));
    let solves = |value: &serde_json::Value| {
        let count = value.as_u64().and_then(|count| usize::try_from(count).ok()).filter(|&count| count >= LEAST_SOLVES);
        count.ok_or_else(|| {
            Error::input(format!("`max_solves` cannot be {value}")).remedy("give a whole number, 2 or more")
        })
    };
    let phase_1 = StoppingRule {
        triangle_margin: given.get("triangle_margin").map(margin).transpose()?,
        max_solves: given.get("max_solves").map(solves).transpose()?,
    };
    let phase_2 = given.get("phase_2").map(|name| Phase2::named(&shown(name))).transpose()?;
    let options =
        Options { method: method.parse()?, two_phase: TwoPhaseOptions { phase_1, phase_2 }, ..Options::default() };
    options.two_phase.require_used_by(options.method).map(|()| options)
}

impl Task {
    /// The instance under this task's settings. Only runs of one problem can be compared.
    pub fn problem_name(&self) -> String {
        format!("{}{}", self.instance_name, self.variant)
    }

    /// A hash of what decides the result. It holds contents and no paths, so a moved campaign is still done.
    pub fn current_key(&self, digests: &mut Digests) -> String {
        let work = match &self.work {
            Work::Method { method, points, options } if options.is_empty() => serde_json::json!([method, points]),
            Work::Method { method, points, options } => serde_json::json!([method, points, options]),
            Work::Script { script, arguments, .. } => {
                serde_json::json!([load_script(script).ok().map(|script| script.text), arguments])
            }
        };
        let matrix = matrix_path(&self.instance, &self.settings.input).ok().flatten().map(|matrix| digests.of(&matrix));
        // Threads change the result only when they race a clock.
        let budget = self.time_limit_s.map(|seconds| (seconds, self.threads));
        let mut inputs =
            serde_json::json!([digests.of(&self.instance), matrix, work, self.seed, budget, self.settings]);
        // Only a task that has such a file gets the entry, so that the keys of stored campaigns stay as they are.
        if let Some(times) = times_path(&self.instance, &self.settings.input) {
            inputs = serde_json::json!([inputs, digests.of(&times)]);
        }
        if let Some(fleet) = fleet_path(&self.instance, &self.settings.input).filter(|_| self.settings.fleet.is_none())
        {
            inputs = serde_json::json!([inputs, "fleet", digests.of(&fleet)]);
        }
        format!("{:016x}", xxh3_64(inputs.to_string().as_bytes()))
    }

    /// Whether a front with this stamp is the result of the task as it stands now.
    pub fn is_met_by(&self, stamp: &TaskStamp, digests: &mut Digests) -> bool {
        let folders = if let Work::Script { import_folders, .. } = &self.work { &import_folders[..] } else { &[] };
        let is_unchanged = |(name, digest): (&String, &String)| {
            Script::plugin(name, folders).is_ok_and(|plugin| text_digest(&plugin) == *digest)
        };
        stamp.key == self.current_key(digests) && stamp.plugins.iter().all(is_unchanged)
    }

    /// Solves it. An interrupted run is an error, since its front would pass for a whole one.
    pub fn solve(
        &self,
        budget: &Budget,
        surroundings: &(impl Surroundings + Clone + Sync + 'static),
    ) -> Result<FrontFile> {
        let mut stamp = TaskStamp { key: self.current_key(&mut Digests::default()), plugins: BTreeMap::new() };
        let instance = load_instance(&self.instance, &self.settings)?;
        let mut front = match &self.work {
            Work::Method { method, points, options } => {
                let options = Options { seed: self.seed, points: *points, ..method_options(method, options)? };
                run_with_history(&options, &instance, budget)?
            }
            Work::Script { script, arguments, import_folders } => {
                let (script, arguments, import_folders) =
                    (load_script(script)?, arguments.clone(), import_folders.clone());
                let setup = Setup {
                    instance: Some(instance),
                    arguments,
                    seed: self.seed,
                    settings: self.settings.clone(),
                    import_folders,
                };
                let (outcome, plugins) = on_deep_stack(|| {
                    let mut runner = Runner::new(setup.clone(), Rc::new(surroundings.clone()));
                    (runner.run(&script, budget), runner.imported())
                });
                stamp.plugins = plugins.into_iter().map(|(name, plugin)| (name, text_digest(&plugin))).collect();
                outcome?.into_sure_front(&script)?
            }
        };
        if budget.is_interrupted() {
            return Err(Error::input("the run was interrupted or cancelled").remedy("run the campaign again"));
        }
        front.method.clone_from(&self.method_name);
        let mut file = FrontFile::from(&front);
        file.trace = trace_of(front.history);
        file.run.iter_mut().for_each(|run| run.task = Some(stamp.clone()));
        Ok(file)
    }
}

fn run_with_history(options: &Options, instance: &Instance, budget: &Budget) -> Result<Front> {
    let started = Instant::now();
    let history = Arc::new(Mutex::new(History::starting(started)));
    let shared = history.clone();
    let watcher = move |points: &[Point]| {
        let state = points.iter().map(|point| point.to_vec()).collect();
        shared.lock().unwrap_or_else(PoisonError::into_inner).record(Instant::now(), state);
    };
    let mut front = options.run(instance, &budget.watching_fronts(Arc::new(watcher)))?;
    front.history = history.lock().unwrap_or_else(PoisonError::into_inner).since(started);
    Ok(front)
}

fn text_digest(script: &Script) -> String {
    format!("{:016x}", xxh3_64(script.text.as_bytes()))
}
