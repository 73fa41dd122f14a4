//! A campaign's folder: the manifest, and for each task a front, a lock, and the reason if it failed.

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::shell_word;
use super::task::{Digests, Task};
use crate::error::{Error, Result};
use crate::formats::{FrontFile, FrontSummary, parse_json, read_resumed, update_atomically, write_atomically};

const FORMAT: &str = "greenfront.campaign";
const VERSION: u32 = 1;
const MANIFEST: &str = "campaign.json";

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: String,
    version: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    baseline: Option<String>,
    tasks: Vec<Task>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    Done,
    Running,
    /// Its front was made from another script, instance or setting.
    Outdated,
    Failed(String),
    Waiting,
}

pub struct Folder {
    pub root: PathBuf,
    pub tasks: Vec<Task>,
    /// The method that the tests set against the others. With none, that is the best.
    pub baseline: Option<String>,
}

impl Folder {
    /// Makes the folder if need be, and replaces its manifest. Fronts that are already there stay.
    pub fn plan(root: &Path, mut tasks: Vec<Task>, baseline: Option<String>) -> Result<Self> {
        if root.join(MANIFEST).exists() {
            Self::open(root)?;
        }
        let mut digests = Digests::default();
        tasks.iter_mut().for_each(|task| task.key = task.current_key(&mut digests));
        let manifest = Manifest { format: FORMAT.into(), version: VERSION, baseline, tasks };
        make_folder(root)?;
        update_atomically(&root.join(MANIFEST), |out| Ok(serde_json::to_writer(out, &manifest)?))?;
        Self::open(root)
    }

    pub fn open(root: &Path) -> Result<Self> {
        let path = root.join(MANIFEST);
        let bytes =
            read_resumed(&path).map_err(|error| error.remedy("name the folder that `campaign run --out` made"))?;
        let manifest: Manifest = parse_json(&String::from_utf8_lossy(&bytes)).map_err(|error| error.in_file(&path))?;
        let stays_inside =
            |task: &Task| Path::new(&task.id).components().all(|part| matches!(part, std::path::Component::Normal(_)));
        if (manifest.format.as_str(), manifest.version) != (FORMAT, VERSION) || !manifest.tasks.iter().all(stays_inside)
        {
            return Err(Error::input(format!("this is not a campaign of version {VERSION}"))
                .in_file(&path)
                .remedy("upgrade greenfront, or choose another folder"));
        }
        Ok(Self {
            root: root.canonicalize().map_err(|source| Error::io("find it", root, &source))?,
            tasks: manifest.tasks,
            baseline: manifest.baseline,
        })
    }

    pub fn front_path(&self, task: &Task) -> PathBuf {
        self.root.join(format!("fronts/{}.json", task.id))
    }

    /// `kind` is `log`, `lock` or `failed`.
    pub fn log_path(&self, task: &Task, kind: &str) -> PathBuf {
        self.root.join(format!("logs/{}.{kind}", task.id))
    }

    /// Clears the way for a task to be started, and for its output to be logged.
    pub fn prepare(&self, task: &Task) -> Result<()> {
        let _ = std::fs::remove_file(self.log_path(task, "failed"));
        [self.front_path(task), self.log_path(task, "log")]
            .iter()
            .filter_map(|path| path.parent())
            .try_for_each(make_folder)
    }

    pub fn states(&self) -> Vec<State> {
        let mut digests = Digests::default();
        self.tasks.iter().map(|task| self.state(task, &mut digests)).collect()
    }

    /// The tasks that are not done.
    pub fn missing(&self) -> Vec<&Task> {
        self.tasks.iter().zip(self.states()).filter(|(_, state)| *state != State::Done).map(|(task, _)| task).collect()
    }

    fn state(&self, task: &Task, digests: &mut Digests) -> State {
        let front = FrontSummary::load(&self.front_path(task)).ok();
        let is_locked = || {
            File::open(self.log_path(task, "lock"))
                .is_ok_and(|lock| matches!(lock.try_lock_shared(), Err(std::fs::TryLockError::WouldBlock)))
        };
        match std::fs::read_to_string(self.log_path(task, "failed")) {
            _ if front.as_ref().and_then(FrontSummary::stamp).is_some_and(|stamp| task.is_met_by(stamp, digests)) => {
                State::Done
            }
            _ if is_locked() => State::Running,
            Ok(reason) => State::Failed(reason),
            Err(_) if front.is_some() => State::Outdated,
            Err(_) => State::Waiting,
        }
    }

    /// Runs a task unless it is done. If another process has it, waits to see whether that one finishes it.
    pub fn perform(&self, task: &Task, solve: impl FnOnce() -> Result<FrontFile>) -> Result<()> {
        self.prepare(task)?;
        let path = self.log_path(task, "lock");
        let lock = File::create(&path).map_err(|source| Error::io("write it", &path, &source))?;
        // Some shared file systems have no locks. There a run may be repeated, but its front is still written whole.
        let _ = lock.lock();
        if self.state(task, &mut Digests::default()) == State::Done {
            return Ok(());
        }
        solve()
            .and_then(|front| front.save(&self.front_path(task)))
            .inspect_err(|error| self.record_failure(task, &error.to_string()))
    }

    pub fn record_failure(&self, task: &Task, reason: &str) {
        let _ = write_atomically(&self.log_path(task, "failed"), |out| out.write_all(reason.as_bytes()));
    }

    /// The program and arguments that perform a task.
    pub fn command_words(&self, task: &Task) -> Result<[String; 5]> {
        let program = std::env::current_exe().map_err(|source| Error::io("find it", "greenfront".as_ref(), &source))?;
        let [program, root] = [&program, &self.root].map(|path| {
            path.to_str().map(String::from).ok_or_else(|| Error::input("this path is not Unicode").in_file(path))
        });
        Ok([program?, "campaign".into(), "task".into(), root?, task.id.clone()])
    }

    /// The same, as a line for a shell.
    pub fn command_line(&self, task: &Task) -> Result<String> {
        Ok(self.command_words(task)?.map(|word| shell_word(&word)).join(" "))
    }
}

pub fn make_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|source| Error::io("make this folder", path, &source))
}
