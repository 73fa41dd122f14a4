//! `greenfront days`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::arguments::{Matrices, Search, TableFlags, seconds};
use super::console::Console;
use crate::error::{Error, Result};
use crate::formats::{delivery_dates, file_name_parts, load_instance, require_front_path, write_atomically};
use crate::methods::Options;
use crate::model::{Instance, Settings, Unserved};
use crate::pareto::choice::Criterion;
use crate::report::day::Day;
use crate::report::days::{DayPlan, Days, FleetDays, html, standing_cost};
use crate::report::warnings;

#[derive(clap::Args)]
#[command(
    after_help = "Each --fleet is planned under each --config. Orders that cannot be served are counted, unless the settings say `unserved: refuse`."
)]
pub struct Arguments {
    /// A table of orders, with a column of delivery dates
    table: PathBuf,
    /// A fleet as a table. Give it again for each further fleet; the first is the one that the others are measured against
    #[arg(long, value_name = "FILE.csv")]
    fleet: Vec<PathBuf>,
    /// Settings. Give it again for each further set
    #[arg(long, value_name = "FILE.yaml")]
    config: Vec<PathBuf>,
    /// The folder for each day's front, and for the page `index.html`
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Plan only this date
    #[arg(long, value_name = "DATE")]
    date: Option<String>,
    /// Take each day's balanced plan, and not its cheapest
    #[arg(long)]
    balanced: bool,
    /// For each day under each fleet [default: a count of iterations that suits the size]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    matrices: Matrices,
    #[command(flatten)]
    search: Search,
}

/// One fleet under one set of settings.
struct Scenario {
    name: String,
    settings: Settings,
}

impl Arguments {
    fn scenarios(&self) -> Result<Vec<Scenario>> {
        fn each(paths: &[PathBuf]) -> Vec<Option<&Path>> {
            if paths.is_empty() { vec![None] } else { paths.iter().map(|path| Some(path.as_path())).collect() }
        }
        let mut scenarios = Vec::new();
        for config in each(&self.config) {
            for fleet in each(&self.fleet) {
                let flags = TableFlags { fleet: fleet.map(Path::to_owned), date: self.date.clone() };
                let mut settings = self.matrices.over(flags.over(config)?)?;
                if self.fleet.len() > 1 && settings.fleet.is_some() {
                    return Err(Error::input(
                        "these settings have a `fleet`, which would be used in place of each --fleet",
                    )
                    .in_file(config.unwrap_or(&self.table))
                    .remedy("take it out of them"));
                }
                settings.unserved.get_or_insert(Unserved::List);
                let telling = [
                    fleet.filter(|_| self.fleet.len() > 1 || self.config.len() < 2),
                    config.filter(|_| self.config.len() > 1),
                ];
                let stems: Vec<_> = telling
                    .into_iter()
                    .flatten()
                    .filter_map(Path::file_stem)
                    .map(|stem| stem.to_string_lossy())
                    .collect();
                scenarios.push(Scenario {
                    name: if stems.is_empty() { "fleet".into() } else { stems.join(" with ") },
                    settings,
                });
            }
        }
        let names = file_name_parts(scenarios.iter().map(|scenario| scenario.name.as_str()));
        Ok(scenarios.into_iter().zip(names).map(|(scenario, name)| Scenario { name, ..scenario }).collect())
    }

    /// The day of each date under each scenario. All are read before any is planned, so that a fault shows at once.
    fn load(&self, scenarios: &[Scenario], console: &Console) -> Result<Vec<Vec<Instance>>> {
        let dates = match &scenarios[0].settings.input.date {
            Some(date) => vec![date.clone()],
            None => delivery_dates(&self.table, &scenarios[0].settings)?,
        };
        let dates: Vec<Option<String>> =
            if dates.is_empty() { vec![None] } else { dates.into_iter().map(Some).collect() };
        let mut told = HashSet::new();
        let mut load = |Scenario { name, settings }: &Scenario, date: &Option<String>| {
            let mut settings = settings.clone();
            settings.input.date.clone_from(date);
            let day = load_instance(&self.table, &settings)?;
            standing_cost(day.fleet()).map_err(|error| error.about(name))?;
            let (notes, doubts) = day.assumptions_and_warnings();
            let is_of_this_date = |note: &&String| note.contains("`input.date`");
            notes
                .iter()
                .filter(|note| !is_of_this_date(note) && told.insert(note.to_string()))
                .for_each(|note| console.note(note));
            doubts.iter().filter(|doubt| told.insert(doubt.to_string())).for_each(|doubt| console.warning(doubt));
            Ok(day)
        };
        scenarios.iter().map(|scenario| dates.iter().map(|date| load(scenario, date)).collect()).collect()
    }

    fn plan(&self, name: &str, (day, date): (&Instance, &str), file: String, console: &Console) -> Result<DayPlan> {
        let (subject, budget) = (format!("{name}, {date}"), console.restarted().budget(self.time_limit));
        let path = self.out.as_ref().map(|folder| folder.join(&file));
        path.as_deref().map_or(Ok(()), require_front_path)?;
        let options = Options { seed: self.search.seed, time_limit: self.time_limit, ..Options::default() };
        let front = console.with_progress(&budget, |budget| options.run(day, budget));
        let front = front.map_err(|error| error.about(&subject).in_file(&self.table))?;
        path.map_or(Ok(()), |path| front.save(path))?;
        if console.was_interrupted() {
            return Err(Error::input(format!("it was interrupted at {subject}, so there are no totals")));
        }
        let plan = if self.balanced { front.balanced()? } else { front.pick(Criterion::Cheapest)? };
        let doubts = warnings::of_plan(&plan.into(), &Day::of_solution(plan));
        doubts.iter().for_each(|doubt| console.warning(&format!("{subject}: {doubt}")));
        DayPlan::new(date, file, plan)
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    arguments.search.threads.start()?;
    let scenarios = arguments.scenarios()?;
    let instances = arguments.load(&scenarios, console)?;
    let currency = instances[0][0].settings().currency;
    if instances.iter().any(|days| days[0].settings().currency != currency) {
        return Err(Error::input("the settings name different currencies").remedy("give all costs in one"));
    }
    if let Some(folder) = &arguments.out {
        std::fs::create_dir_all(folder).map_err(|source| Error::io("make it", folder, &source))?;
    }
    let dates: Vec<&str> = instances[0].iter().map(|day| day.date().unwrap_or("day")).collect();
    let (date_parts, mut fleets) = (file_name_parts(dates.iter().copied()), Vec::<FleetDays>::new());
    for (Scenario { name, .. }, days) in scenarios.into_iter().zip(&instances) {
        let plan = |(day, part): ((&Instance, &str), &String)| {
            arguments.plan(&name, day, format!("{name}.{part}.json"), console)
        };
        let plans = days.iter().zip(dates.iter().copied()).zip(&date_parts).map(plan).collect::<Result<_>>()?;
        fleets.push(FleetDays::new(name, days[0].fleet(), plans, fleets.first()));
    }
    let plan = if arguments.balanced { "balanced" } else { "cheapest" };
    let days = Days { title: instances[0][0].name().into(), plan, currency, fleets };
    if let Some(folder) = &arguments.out {
        write_atomically(&folder.join("index.html"), |out| out.write_all(html(&days).as_bytes()))?;
    }
    match arguments.json {
        true => console.json(&days),
        false => console.summary(&days.to_text()),
    }
    Ok(())
}
