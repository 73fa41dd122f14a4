//! Arguments in, calls out; one command a file.

mod arguments;
mod bound;
mod bundled;
mod campaign;
mod check;
mod compare;
mod console;
mod convert;
mod days;
mod evaluate;
mod generate;
mod inspect;
mod locate;
mod pick;
mod reference;
mod repl;
mod report;
mod roads;
mod router;
mod run;
mod solve;
mod start;
mod steer;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::console::Console;

const EXIT_BAD_INPUT: u8 = 1;
const EXIT_INTERRUPTED: u8 = 130;

/// Truck routes and speeds that trade fuel (CO2) against drivers' wages
#[derive(Parser)]
#[command(
    name = "greenfront",
    version,
    after_help = "Start with: greenfront generate --customers 100 --out day.txt && greenfront solve day.txt"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print no progress and no summary
    #[arg(long, short, global = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Find the front of an instance
    Solve(solve::Arguments),
    /// Show what was understood of an instance: its columns, orders and trucks
    Inspect(inspect::Arguments),
    /// Plan each date of a table under each fleet, and compare the totals
    Days(days::Arguments),
    /// Cost a plan that was made by hand, list its faults, and write its drivers' sheets
    Evaluate(evaluate::Arguments),
    /// Get the positions of a table's addresses from a Nominatim server
    Locate(locate::Arguments),
    /// Get a table's distances and road times from an OSRM or Valhalla server
    Roads(roads::Arguments),
    /// Run a Rhai script
    Run(run::Arguments),
    /// Explore in Rhai, line by line; also reads piped input
    Repl(arguments::Scripting),
    /// Drive every plan of a front again, and name the first fault
    Check(check::Arguments),
    /// Prove a lower bound on the cost, and how far a front can be from the best
    Bound(bound::Arguments),
    /// Show the indicators of several fronts side by side
    Compare(compare::Arguments),
    /// Choose one plan of a front, and write its drivers' sheet
    Pick(pick::Arguments),
    /// Answer a few questions, and have the search go where you point
    Steer(steer::Arguments),
    /// Turn fronts into a page to explore or a figure to print
    Report(report::Arguments),
    /// Run instances × methods × seeds, locally or on Slurm, and make the tables
    Campaign(campaign::Arguments),
    /// Make a random instance
    Generate(generate::Arguments),
    /// Write an instance as PRPLIB or YAML
    Convert(convert::Arguments),
    /// List the bundled scripts and plugins, or copy one out to edit
    Bundled(bundled::Arguments),
    /// Print the reference of the script functions
    Reference(reference::Arguments),
}

/// Runs the command line. This is the binary's entry, not part of the library's interface.
pub fn main() -> ExitCode {
    let mut console = Console::new();
    let Arguments { command, quiet } = Arguments::parse();
    console.quiet = quiet;
    crate::formats::protect_files_read();
    let outcome = match command {
        Command::Solve(arguments) => solve::run(arguments, &console),
        Command::Evaluate(arguments) => evaluate::run(arguments, &console),
        Command::Inspect(arguments) => inspect::run(arguments, &console),
        Command::Days(arguments) => days::run(arguments, &console),
        Command::Locate(arguments) => locate::run(arguments, &console),
        Command::Roads(arguments) => roads::run(arguments, &console),
        Command::Run(arguments) => run::run(arguments, &console),
        Command::Repl(arguments) => repl::run(arguments, &console),
        Command::Bundled(arguments) => bundled::run(arguments, &console),
        Command::Reference(arguments) => reference::run(arguments, &console),
        Command::Check(arguments) => check::run(arguments, &console),
        Command::Bound(arguments) => bound::run(arguments, &console),
        Command::Compare(arguments) => compare::run(arguments, &console),
        Command::Pick(arguments) => pick::run(arguments, &console),
        Command::Steer(arguments) => steer::run(arguments, &console),
        Command::Convert(arguments) => convert::run(arguments, &console),
        Command::Report(arguments) => report::run(arguments, &console),
        Command::Campaign(arguments) => campaign::run(arguments, &console),
        Command::Generate(arguments) => generate::run(arguments, &console),
    };
    let outcome = outcome.and_then(|()| console.require_whole_output());
    if let Err(error) = &outcome {
        console.error(error);
    }
    match outcome {
        _ if console.was_interrupted() => ExitCode::from(EXIT_INTERRUPTED),
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::from(EXIT_BAD_INPUT),
    }
}
