//! `greenfront evaluate`.

use std::path::PathBuf;

use super::arguments::Config;
use super::console::Console;
use crate::error::Result;
use crate::formats::{BaselineRecord, load_baseline};
use crate::report::{evaluation, warnings};

#[derive(clap::Args)]
#[command(
    after_help = "The plan is driven as fast as the roads and the trucks allow. One with faults is still costed."
)]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// A table with the columns truck, stop and perhaps type, a row a stop in driving order; or a drivers' sheet
    plan: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    config: Config,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let instance = arguments.config.load(&arguments.instance, console)?;
    let today = load_baseline(&instance, &arguments.plan)?;
    today.notes.iter().for_each(|note| console.note(note));
    console.result(&match arguments.json {
        true => serde_json::to_string_pretty(&BaselineRecord::from(&today)).expect("plain data serialises") + "\n",
        false => evaluation::to_text(&today),
    });
    warnings::of_baseline(&today).iter().for_each(|warning| console.warning(warning));
    Ok(())
}
