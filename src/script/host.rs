//! What the native functions of one script run share.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::time::Instant;

use rhai::{Engine, EvalAltResult, NativeCallContext};

use super::Fallible;
use super::archive_handle::ArchiveHandle;
use super::imports::Imports;
use super::sources::Sources;
use super::watch::Watch;
use crate::error::Result;
use crate::model::{Instance, Settings};
use crate::random::Random;
use crate::remarks::Remarks;
use crate::search::{Budget, RoadMap};

/// Where a script's output goes.
pub trait Surroundings {
    fn print(&self, text: &str);
    fn note(&self, text: &str);
    /// What casts doubt on a result.
    fn warning(&self, text: &str);
    /// Runs `work` while showing its progress.
    fn show_progress(&self, budget: &Budget, work: &mut dyn FnMut(&Budget));

    fn tell(&self, remarks: &Remarks) {
        remarks.notes.iter().for_each(|note| self.note(note));
        remarks.warnings.iter().for_each(|warning| self.warning(warning));
    }

    /// Says what was assumed in reading an instance, and what may have been misread.
    fn tell_of(&self, instance: &Instance) {
        let (assumptions, warnings) = instance.assumptions_and_warnings();
        assumptions.iter().for_each(|assumption| self.note(assumption));
        warnings.iter().for_each(|warning| self.warning(warning));
    }
}

/// What the user gave on the command line.
#[derive(Clone, Default)]
pub struct Setup {
    pub instance: Option<Instance>,
    pub arguments: BTreeMap<String, serde_json::Value>,
    pub seed: u64,
    /// Laid over every instance that the script loads.
    pub settings: Settings,
    /// Where imports are looked up, in order, before the bundled plugins.
    pub import_folders: Vec<PathBuf>,
}

pub struct Host {
    pub engine: Weak<Engine>,
    pub setup: Setup,
    pub surroundings: Rc<dyn Surroundings>,
    pub sources: RefCell<Sources>,
    pub imports: RefCell<Imports>,
    pub watch: RefCell<Watch>,
    /// What the front file will name as the method.
    pub script_name: RefCell<String>,
    pub started: Cell<Instant>,
    pub random: RefCell<Random>,
    /// What the script gave to `result`.
    pub named_result: RefCell<Option<ArchiveHandle>>,
    /// The result, should the script be stopped before it names one.
    pub latest_archive: RefCell<Option<ArchiveHandle>>,
    pub changed_several_archives: Cell<bool>,
    /// A callback's error, on its way through native code.
    pub callback_error: RefCell<Option<Box<EvalAltResult>>>,
    pub callback_depth: Cell<usize>,
    seed: Cell<u64>,
    uses: RefCell<BTreeMap<&'static str, u64>>,
    warnings_given: RefCell<BTreeSet<&'static str>>,
    latest_map: RefCell<Option<Arc<RoadMap>>>,
}

impl Host {
    pub fn new(engine: Weak<Engine>, setup: Setup, surroundings: Rc<dyn Surroundings>) -> Self {
        Self {
            engine,
            random: RefCell::new(Random::new(!setup.seed)),
            seed: Cell::new(setup.seed),
            setup,
            surroundings,
            sources: RefCell::default(),
            imports: RefCell::default(),
            watch: RefCell::default(),
            script_name: RefCell::default(),
            started: Cell::new(Instant::now()),
            named_result: RefCell::default(),
            latest_archive: RefCell::default(),
            changed_several_archives: Cell::default(),
            callback_error: RefCell::default(),
            callback_depth: Cell::default(),
            uses: RefCell::default(),
            warnings_given: RefCell::default(),
            latest_map: RefCell::default(),
        }
    }

    pub fn of(context: &NativeCallContext) -> Rc<Self> {
        context.tag().and_then(|tag| tag.clone().try_cast()).expect("the engine's tag is its host")
    }

    /// Warns of something that a loop may do thousands of times.
    pub fn warn_once(&self, text: &'static str) {
        if self.warnings_given.borrow_mut().insert(text) {
            self.surroundings.warning(text);
        }
    }

    pub fn budget(&self) -> Budget {
        self.watch.borrow().budget.clone()
    }

    /// Goes on as a run with this seed would begin.
    pub fn set_seed(&self, seed: u64) {
        self.seed.set(seed);
        self.random.replace(Random::new(!seed));
        self.uses.take();
    }

    /// The seed for the next solver or method of this kind. The first gets the run's own seed, and so repeats the
    /// command line's result; later ones get others, so that a loop makes independent runs.
    pub fn next_seed(&self, kind: &'static str) -> u64 {
        let mut uses = self.uses.borrow_mut();
        let earlier = uses.entry(kind).or_default();
        *earlier += 1;
        self.seed.get().wrapping_add((*earlier - 1) << 32)
    }

    pub fn road_map(&self, instance: &Instance) -> Result<Arc<RoadMap>> {
        let mut latest = self.latest_map.borrow_mut();
        match &*latest {
            Some(map) if map.instance.is_same_problem(instance) => Ok(map.clone()),
            _ => Ok(latest.insert(Arc::new(RoadMap::new(instance)?)).clone()),
        }
    }

    /// Runs a long search under `budget`, with a progress bar.
    pub fn search<T>(&self, budget: &Budget, mut work: impl FnMut(&Budget) -> Result<T>) -> Fallible<T> {
        let mut result = None;
        self.surroundings.show_progress(budget, &mut |budget| result = Some(work(budget)));
        self.lift(result.expect("the work is always run"))
    }

    /// Turns a native result into a script's. Where a callback failed, its own error comes out, with its place.
    pub fn lift<T>(&self, result: Result<T>) -> Fallible<T> {
        result.map_err(|error| self.callback_error.take().unwrap_or_else(|| error.into()))
    }
}
