//! `greenfront inspect`.

use std::path::PathBuf;

use super::arguments::Config;
use super::console::Console;
use crate::error::Result;
use crate::formats::column_readings;
use crate::report::understood::Understood;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// Print JSON, which has every place
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    config: Config,
}

pub fn run(Arguments { instance: path, json, config }: Arguments, console: &Console) -> Result<()> {
    let instance = config.load(&path, console)?;
    let understood = Understood::new(&instance, column_readings(&path, &config.settings()?)?);
    match json {
        true => console.json(&understood),
        false => console.result(&understood.to_text()),
    }
    Ok(())
}
