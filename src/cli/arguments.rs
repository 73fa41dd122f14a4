//! Flags that several commands share.

use std::ffi::OsStr;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use clap::builder::{RangedU64ValueParser, TypedValueParser};

use super::console::Console;
use crate::error::{Error, Result};
use crate::formats::{NO_FLEET_TABLE, load_instance, load_settings};
use crate::model::{Instance, Settings};
use crate::script::{Script, Setup, Surroundings, parse_argument};

#[derive(Args)]
pub struct Config {
    /// Settings: prices, fleet rules and the truck
    #[arg(long, value_name = "FILE.yaml")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    matrices: Matrices,
    #[command(flatten)]
    table: TableFlags,
}

#[derive(Args)]
pub struct Matrices {
    /// A customer table's distances as CSV, or a router's answer with its road times [default: NAME.roads.json or NAME.distances.csv beside it]
    #[arg(long, value_name = "FILE")]
    matrix: Option<PathBuf>,
    /// Road times as a CSV matrix, with the unit in its top left cell
    #[arg(long, value_name = "FILE")]
    times: Option<PathBuf>,
}

impl Matrices {
    /// The settings with these flags laid over them.
    pub fn over(&self, mut settings: Settings) -> Result<Settings> {
        if let Some(matrix) = &self.matrix {
            settings.input.distance_matrix = Some(absolute(matrix)?);
        }
        if let Some(times) = &self.times {
            settings.input.time_matrix = Some(absolute(times)?);
        }
        Ok(settings)
    }
}

#[derive(Args)]
pub struct TableFlags {
    /// The fleet as a table with a row for each truck type or vehicle, or `none` [default: NAME.fleet.csv beside a customer table, or its workbook's fleet sheet]
    #[arg(long, value_name = "FILE.csv")]
    pub fleet: Option<PathBuf>,
    /// The delivery date to plan, where a table has several
    #[arg(long, value_name = "DATE")]
    pub date: Option<String>,
}

impl TableFlags {
    /// The settings of the file `config`, with these flags laid over them.
    pub fn over(&self, config: Option<&Path>) -> Result<Settings> {
        let mut settings = config.map_or_else(|| Ok(Settings::default()), load_settings)?;
        if let Some(fleet) = &self.fleet {
            let is_none = fleet == Path::new(NO_FLEET_TABLE);
            settings.input.fleet_table = Some(if is_none { fleet.clone() } else { absolute(fleet)? });
        }
        settings.input.date = self.date.clone().or(settings.input.date);
        Ok(settings)
    }
}

fn absolute(path: &Path) -> Result<PathBuf> {
    std::path::absolute(path).map_err(|source| Error::io("find it", path, &source))
}

impl Config {
    pub fn settings(&self) -> Result<Settings> {
        self.matrices.over(self.table.over(self.config.as_deref())?)
    }

    /// Loads an instance under these settings, and tells the user what was assumed in reading it.
    pub fn load(&self, path: &Path, console: &Console) -> Result<Instance> {
        let instance = load_instance(path, &self.settings()?)?;
        console.tell_of(&instance);
        Ok(instance)
    }
}

#[derive(Args)]
pub struct Search {
    /// With no time limit, a seed gives the same solutions on any number of threads
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct Threads {
    /// Threads to search on [default: all that are available]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    pub threads: Option<usize>,
}

impl Threads {
    pub fn start(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0));
        pool.build_global()
            .map_err(|source| Error::input(format!("cannot start the threads: {source}")).remedy("lower --threads"))
    }
}

/// What `run` and `repl` share.
#[derive(Args)]
pub struct Scripting {
    /// An instance file, bound to `instance`
    pub instance: Option<PathBuf>,
    /// Put a value in the script's `args`
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = parse_argument)]
    arguments: Vec<(String, serde_json::Value)>,
    /// A folder to import plugins from
    #[arg(long, value_name = "DIR")]
    plugins: Vec<PathBuf>,
    #[command(flatten)]
    pub config: Config,
    #[command(flatten)]
    search: Search,
}

impl Scripting {
    pub fn setup(&self, script: Option<&Script>, console: &Console) -> Result<Setup> {
        self.search.threads.start()?;
        if let Some(missing) = self.plugins.iter().find(|folder| !folder.is_dir()) {
            return Err(Error::input("this is not a folder")
                .in_file(missing)
                .remedy("give --plugins the folder that holds the .rhai files"));
        }
        Ok(Setup {
            instance: self.instance.as_ref().map(|path| self.config.load(path, console)).transpose()?,
            arguments: self.arguments.iter().cloned().collect(),
            seed: self.search.seed,
            settings: self.config.settings()?,
            import_folders: Script::import_folders(script, &self.plugins),
        })
    }
}

/// Parses a server's address. A faulty one is not repeated in the message, since it may hold a key.
#[derive(Clone)]
pub struct Unechoed<T>(PhantomData<T>);

impl<T> Unechoed<T> {
    pub fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T: FromStr<Err = &'static str> + Clone + Send + Sync + 'static> TypedValueParser for Unechoed<T> {
    type Value = T;

    fn parse_ref(&self, command: &clap::Command, flag: Option<&clap::Arg>, value: &OsStr) -> clap::error::Result<T> {
        value.to_string_lossy().parse().map_err(|remedy| {
            let flag = flag.map(ToString::to_string).unwrap_or_default();
            clap::Error::raw(clap::error::ErrorKind::ValueValidation, format!("invalid value for '{flag}': {remedy}\n"))
                .with_cmd(command)
        })
    }
}

/// Parses the value of `--time-limit`.
pub fn seconds(text: &str) -> std::result::Result<Duration, String> {
    let positive = text.parse().ok().filter(|seconds| (1e-6..=1e9).contains(seconds));
    positive.map(Duration::from_secs_f64).ok_or_else(|| "give a number of seconds above 0, such as 2.5".into())
}
