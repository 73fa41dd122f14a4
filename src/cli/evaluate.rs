//! `greenfront evaluate`.

use std::path::PathBuf;

use super::arguments::Config;
use super::console::Console;
use crate::baseline::Baseline;
use crate::error::{Error, Result};
use crate::formats::{BaselineRecord, FrontFile, extension, load_baseline};
use crate::report::day::Day;
use crate::report::sheets::Handover;
use crate::report::table::counted;
use crate::report::{evaluation, save_sheets, warnings};
use crate::script::Surroundings;

#[derive(clap::Args)]
#[command(
    after_help = "The plan leaves at its own times, if it has any, and is driven as fast as the roads and the trucks allow. \
                  With --out it gets its cheapest speeds, departures and breaks instead. One with faults is still costed."
)]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// A table with the columns truck, stop and perhaps type, a row a stop in driving order; a drivers' sheet; or a front file
    plan: PathBuf,
    /// Write its drivers' sheets, with any faults marked, as .xlsx, .html or .csv; or, if it has none, a front file as .json
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write a file for each truck, named as --out with its label added
    #[arg(long, requires = "out")]
    per_truck: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    config: Config,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let instance = arguments.config.load(&arguments.instance, console)?;
    let today = load_baseline(&instance, &arguments.plan)?;
    let Some(out) = &arguments.out else {
        tell_of(&today, "today's plan, as fast as roads and trucks allow", &arguments, console);
        warnings::of_baseline(&today).iter().for_each(|warning| console.warning(warning));
        return Ok(());
    };
    let kind =
        extension(out, if arguments.per_truck { &["xlsx", "html", "csv"] } else { &["xlsx", "html", "csv", "json"] })?;
    let plan = today.retimed()?;
    tell_of(&plan, "the given plan, at its cheapest speeds, departures and breaks", &arguments, console);
    let file = FrontFile::of_plan_by_hand(&plan)?;
    warnings::of_plan(&file.solutions[0], &Day::of_file(&file)).iter().for_each(|warning| console.warning(warning));
    match kind {
        "json" if plan.faults.is_empty() => file.save_plan(0, out),
        "json" => Err(Error::infeasible(format!(
            "it is not written, as the plan has {}",
            counted(plan.faults.len(), "fault")
        ))
        .in_file(out)
        .remedy("mend the plan; .xlsx and .html are written with the faults marked")),
        _ => {
            evaluation::warning(&plan, "the plan").inspect(|warning| console.warning(warning));
            save_sheets(out, Handover::new(&file, 0)?.marking(&plan.faults), arguments.per_truck).map(drop)
        }
    }
}

fn tell_of(plan: &Baseline, subject: &str, arguments: &Arguments, console: &Console) {
    console.tell(&plan.remarks);
    match arguments.json {
        true => console.json(&BaselineRecord::from(plan)),
        false => console.result(&evaluation::to_text(plan, subject)),
    }
}
