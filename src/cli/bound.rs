//! `greenfront bound`.

use std::path::PathBuf;
use std::time::Duration;

use super::arguments::{Config, Threads, seconds};
use super::check::load_checked;
use super::console::Console;
use crate::bound::{DEFAULT_TIME_LIMIT, prove};
use crate::error::Result;
use crate::formats::{BoundFile, FrontFile, Role, record_read};
use crate::report::axis_names::AxisNames;
use crate::report::proof;

#[derive(clap::Args)]
#[command(after_help = "A front must pass `check`, and the bound is then for the settings that it records.")]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// A front file, whose proven gap is wanted
    front: Option<PathBuf>,
    /// It may end sooner. The bound holds whenever it stops [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Save that JSON, for `report --bound`
    #[arg(long, value_name = "FILE.json")]
    out: Option<PathBuf>,
    #[command(flatten)]
    config: Config,
    #[command(flatten)]
    threads: Threads,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let Arguments { instance: path, front, time_limit, json, out, config, threads } = &arguments;
    let budget = console.budget(time_limit.or(Some(DEFAULT_TIME_LIMIT)));
    threads.start()?;
    let (instance, front) = match front {
        Some(front) => {
            // It is no front that this run could replace.
            record_read(front, Role::Input)?;
            load_checked(path, front, config, console).map(|(instance, front)| (instance, Some(front)))?
        }
        None => (config.load(path, console)?, None),
    };
    out.iter().try_for_each(|out| BoundFile::require_path(out))?;
    let restore = |front: &FrontFile| front.restore_numbered(&instance, |text| console.warning(text));
    let known = front.as_ref().map(restore).transpose()?.unwrap_or_default();
    let bound = console.with_progress(&budget, |budget| prove(&instance, &known, budget));
    let bound = bound.map_err(|error| error.in_file(path))?;
    let points = front.as_ref().map(FrontFile::points).unwrap_or_default();
    let gap = bound.gap_of(&points, instance.fleet().objectives);
    let file = BoundFile::new(&instance, bound, gap);
    let saved = out.iter().try_for_each(|out| file.save(out));
    match json {
        true => console.result(&file.to_json()),
        false => console.summary(&proof::to_text(&file.bound, gap, &points, &AxisNames::of_instance(&instance))),
    }
    saved
}
