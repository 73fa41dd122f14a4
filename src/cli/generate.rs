//! `greenfront generate`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use super::console::Console;
use crate::error::{Error, Result};
use crate::formats::save_instance;
use crate::model::{MAX_CUSTOMERS, RoundRule, Windows, generate, with_round_rules};
use crate::report::table::counted;

#[derive(clap::Args)]
pub struct Arguments {
    /// How many customers, from 1 to 5000
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_CUSTOMERS as u64))]
    customers: usize,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How long the customers' time windows are
    #[arg(long, value_enum, default_value = "wide")]
    windows: Windows,
    /// Further rules to draw, separated by commas; they need a .yaml file
    #[arg(long, value_enum, value_delimiter = ',', value_name = "RULE")]
    rules: Vec<RoundRule>,
    /// .txt is PRPLIB; .yaml is ours, and keeps the coordinates
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

pub fn run(Arguments { customers, seed, windows, rules, out }: Arguments, console: &Console) -> Result<()> {
    if !rules.is_empty() && out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt")) {
        return Err(Error::input("PRPLIB has no place for `--rules`").in_file(&out).remedy("write a .yaml file"));
    }
    save_instance(&with_round_rules(&generate(customers, seed, windows)?, &rules, seed)?, &out)?;
    console.summary(&format!("wrote {} to {}\n", counted(customers, "customer"), out.display()));
    Ok(())
}
