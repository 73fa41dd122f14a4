//! `greenfront solve`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use super::arguments::{Config, Search, seconds};
use super::console::Console;
use super::start::{self, Given};
use crate::error::Result;
use crate::formats::require_front_path;
use crate::methods::dichotomic::{LEAST_SOLVES, StoppingRule, require_margin};
use crate::methods::replan::{Holding, replan};
use crate::methods::two_phase::{Phase2, TwoPhaseOptions};
use crate::methods::{Front, MAX_POINTS, Method, Options};
use crate::model::clock_s;

/// The time that writing a front file takes for each stop of each solution.
const WRITE_S_PER_STOP: f64 = 4e-7;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// How to find the front
    #[arg(long, value_name = "NAME", default_value = "envelope")]
    #[arg(value_parser = PossibleValuesParser::new(Method::ALL.map(Method::name)).try_map(|name| name.parse::<Method>()))]
    method: Method,
    /// For the whole process, loading and writing included [default: a count of iterations that suits the size]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// At most this many solutions from `envelope` [default: 200]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_POINTS as u64))]
    points: Option<usize>,
    /// For `2ppls`: how far below a segment a point must lie for phase 1 to go on there, as a share of the cost [default: 0.0001]
    #[arg(long, value_name = "SHARE", value_parser = margin, allow_negative_numbers = true)]
    triangle_margin: Option<f64>,
    /// For `2ppls`: the most solves in phase 1, counting the two ends [default: no cap]
    #[arg(long, value_name = "N", value_parser = solves)]
    max_solves: Option<usize>,
    /// For `2ppls`: whether phase 2 optimises the speeds of `each_neighbor` that is promising, or only of its `local_optima` [default: each_neighbor]
    #[arg(long = "phase-2", value_name = "READING", value_parser = |name: &str| Phase2::named(name).map_err(|error| error.to_string()))]
    phase_2: Option<Phase2>,
    /// Continue from a saved front, or from a plan's table. Its routes keep their labels
    #[arg(long, value_name = "FRONT")]
    start: Option<PathBuf>,
    /// Hold every order of the start on its truck
    #[arg(long, requires = "start")]
    keep: bool,
    /// Hold what the start's trucks have begun before this time, and what they have on board
    #[arg(long, value_name = "HH:MM", value_parser = clock, requires = "start")]
    now: Option<f64>,
    /// Today's plan, as `evaluate` reads it: say what each plan saves against it
    #[arg(long, value_name = "PLAN.csv")]
    baseline: Option<PathBuf>,
    /// Save the front: .json is the front file, .csv a row a solution, .dat two columns
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    config: Config,
    #[command(flatten)]
    search: Search,
}

fn margin(text: &str) -> std::result::Result<f64, &'static str> {
    let share = text.parse().ok().and_then(|margin| require_margin(margin).ok());
    share.ok_or("give a share that is at least 0 and below 1, such as 0.001 for 0.1%")
}

fn clock(text: &str) -> std::result::Result<f64, &'static str> {
    /// Hours count on past 24 for a plan of several days.
    const LATEST_S: f64 = 31.0 * 86_400.0;
    clock_s(text).filter(|&at_s| at_s < LATEST_S).ok_or("give a clock time, such as 09:30")
}

fn solves(text: &str) -> std::result::Result<usize, &'static str> {
    let count = text.parse().ok().filter(|&count| count >= LEAST_SOLVES);
    count.ok_or("give a whole number, 2 or more, since both ends of the front are solved")
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let Arguments { method, time_limit, points, out, search, .. } = &arguments;
    let phase_1 = StoppingRule { triangle_margin: arguments.triangle_margin, max_solves: arguments.max_solves };
    let two_phase = TwoPhaseOptions { phase_1, phase_2: arguments.phase_2 };
    two_phase.require_used_by(*method)?;
    if points.is_some() && *method != Method::Envelope {
        console.note(&format!("--points has no effect, as `{}` returns every plan that it keeps", method.name()));
    }
    let points = points.unwrap_or(Options::default().points);
    let mut budget = console.budget(*time_limit);
    search.threads.start()?;
    if let Some(out) = out {
        require_front_path(out)?;
    }
    let instance = arguments.config.load(&arguments.instance, console)?;
    let holding = Holding { keeps_trucks: arguments.keep, now_s: arguments.now };
    let (files, is_held) = ([arguments.start.as_deref(), arguments.baseline.as_deref()], holding.holds_anything());
    let Given { solutions: start, earlier, today: baseline } =
        start::load(files, holding, &instance, &budget, console)?;
    if out.is_some() && *method == Method::Envelope {
        budget = budget.leaving_s(WRITE_S_PER_STOP * (points * instance.size()) as f64);
    }
    let options = Options {
        method: *method,
        seed: search.seed,
        time_limit: *time_limit,
        points,
        start,
        two_phase,
        ..Options::default()
    };
    let front = console.with_progress(&budget, |budget| match &earlier {
        Some(earlier) if is_held => replan(&instance, earlier, holding, &options, budget),
        Some(earlier) => Ok(options.run(&instance, budget)?.continuing(earlier)),
        None => options.run(&instance, budget),
    });
    let front = front.map_err(|error| error.in_file(&arguments.instance))?;
    if let Some(solves) = front.phase_1_solves {
        console.note(&format!("phase 1 took {solves} solves"));
    }
    console.deliver(&Front { baseline, ..front }, out.as_deref())
}
