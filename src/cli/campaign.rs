//! `greenfront campaign`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Subcommand, ValueEnum};

use super::arguments::Threads;
use super::console::Console;
use crate::campaign::slurm::SlurmOptions;
use crate::campaign::{Folder, Overrides, State, Study, Task, analyse, local, slurm};
use crate::error::{Error, Result};
use crate::report::table::{Table, counted, printable};

const FAILURES_SHOWN: usize = 10;

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Do the runs that are missing, then write the tables and figures
    Run(Box<Run>),
    /// Count the runs that are done, running, failed and waiting
    Status {
        /// The campaign's folder
        dir: PathBuf,
    },
    /// Write the tables and figures from the saved fronts
    #[command(alias = "analyze")]
    Analyse {
        /// The campaign's folder
        dir: PathBuf,
    },
    /// Print the missing runs as shell commands, for GNU parallel
    Commands(Plan),
    /// Do one run, unless it is done
    Task {
        /// The campaign's folder
        dir: PathBuf,
        /// As `campaign commands` prints it
        id: String,
    },
}

#[derive(Args)]
struct Plan {
    /// The campaign file
    #[arg(value_name = "FILE.yaml")]
    file: PathBuf,
    /// The folder for the fronts and the analysis
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
}

#[derive(Args)]
struct Run {
    #[command(flatten)]
    plan: Plan,
    /// Where the runs happen
    #[arg(long, value_enum, default_value = "local")]
    engine: Engine,
    /// Local runs at a time [default: as many as fill the cores]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,
    #[command(flatten)]
    slurm: SlurmOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Engine {
    Local,
    Slurm,
}

impl Plan {
    fn make(&self, console: &Console) -> Result<(Folder, SlurmOptions)> {
        let study = Study::load(&self.file, &self.overrides)?;
        study.warning.iter().for_each(|warning| console.warning(warning));
        Ok((Folder::plan(&self.out, study.tasks, study.baseline)?, study.slurm))
    }
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    match arguments.action {
        Action::Run(run) => run_missing(*run, console),
        Action::Status { dir } => Folder::open(&dir).map(|folder| console.result(&status(&folder))),
        Action::Analyse { dir } => {
            Folder::open(&dir).and_then(|folder| report(&folder, &folder.tasks.iter().collect::<Vec<_>>(), console))
        }
        Action::Commands(plan) => {
            let (folder, _) = plan.make(console)?;
            folder
                .missing()
                .into_iter()
                .try_for_each(|task| folder.command_line(task).map(|line| console.result(&(line + "\n"))))
        }
        Action::Task { dir, id } => {
            let folder = Folder::open(&dir)?;
            let task = folder.tasks.iter().find(|task| task.id == id);
            let task = task.ok_or_else(|| {
                Error::input(format!("the campaign has no run `{id}`")).remedy("`campaign commands` lists the runs")
            })?;
            Threads { threads: Some(task.threads) }.start()?;
            // The clock starts once the task is ours, not while we wait for another process to give it up.
            folder.perform(task, || {
                task.solve(
                    &console
                        .restarted()
                        .budget(task.time_limit_s.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())),
                    console,
                )
            })
        }
    }
}

fn run_missing(Run { plan, engine, jobs, slurm: options }: Run, console: &Console) -> Result<()> {
    let (budget, (folder, file_options)) = (console.budget(None), plan.make(console)?);
    let options = options.over(file_options);
    console.with_progress(&budget, |budget| match engine {
        Engine::Local => local::run(&folder, jobs, budget),
        Engine::Slurm => slurm::run(&folder, &options, budget),
    })?;
    if budget.is_interrupted() {
        let fate = if engine == Engine::Slurm { "the submitted jobs go on" } else { "the finished runs are kept" };
        console.note(&format!("interrupted; {fate}, and the same command carries on"));
        return Ok(());
    }
    let states = folder.states();
    let done: Vec<&Task> =
        folder.tasks.iter().zip(&states).filter(|(_, state)| **state == State::Done).map(|(task, _)| task).collect();
    report(&folder, &done, console)?;
    match folder.tasks.len() - done.len() {
        0 => Ok(()),
        left => Err(Error::input(format!(
            "{left} of {} did not finish\n{}",
            counted(folder.tasks.len(), "run"),
            failures(&folder, &states).trim_end()
        ))
        .remedy("mend the cause, if any is given, and run the same command again")),
    }
}

fn report(folder: &Folder, tasks: &[&Task], console: &Console) -> Result<()> {
    console.summary(&analyse(folder, tasks, &|warning| console.warning(warning))?);
    Ok(())
}

fn status(folder: &Folder) -> String {
    let states = folder.states();
    let column = |state: &State| match state {
        State::Done => 0,
        State::Running => 1,
        State::Failed(_) => 2,
        State::Outdated => 3,
        State::Waiting => 4,
    };
    let mut counts: Vec<(&str, [usize; 5])> = Vec::new();
    for (task, state) in folder.tasks.iter().zip(&states) {
        let row = counts.iter().position(|(method, _)| *method == task.method_name).unwrap_or(counts.len());
        counts.extend((row == counts.len()).then_some((task.method_name.as_str(), [0; 5])));
        counts[row].1[column(state)] += 1;
    }
    let mut table = Table::new(["method", "done", "running", "failed", "outdated", "waiting"]);
    table.rows = counts
        .iter()
        .map(|(method, counts)| [method.to_string()].into_iter().chain(counts.map(|count| count.to_string())).collect())
        .collect();
    let done = states.iter().filter(|state| **state == State::Done).count();
    format!("{}\n{done} of {} done\n{}", table.to_text(), counted(states.len(), "run"), failures(folder, &states))
}

fn failures(folder: &Folder, states: &[State]) -> String {
    let failed = folder.tasks.iter().zip(states).filter_map(|(task, state)| match state {
        State::Failed(reason) => {
            Some(format!("{}: {}\n", task.id, reason.lines().map(printable).collect::<Vec<_>>().join("\n")))
        }
        _ => None,
    });
    failed.take(FAILURES_SHOWN).collect()
}
