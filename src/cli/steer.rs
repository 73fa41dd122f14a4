//! `greenfront steer`.

use std::io::BufRead;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::arguments::{Config, Search};
use super::console::Console;
use super::start::{self, Given};
use crate::error::{Error, Result};
use crate::formats::{FrontFile, SolutionRecord, extension, require_front_path};
use crate::methods::steering::{Answer, DEFAULT_QUESTIONS, Steering};
use crate::methods::{Front, Options};
use crate::report::choice::{Choice, question_text};
use crate::report::day::Day;
use crate::report::warnings;
use crate::search::{Budget, RoadMap};

const ANSWERS: &str = "Answer a, b or same; or give a goal, such as \"at most 1,400 kg\", \"at most 500 litres\", \"at most 70 hours\",\n\
                       \"at most 1250 cost\", \"at most 6 trucks\" or \"back by 16:30\". \
                       You can also undo, save FILE.json, or stop.\n";

#[derive(clap::Args)]
#[command(after_help = ANSWERS)]
pub struct Arguments {
    /// The instance file
    instance: PathBuf,
    /// The most questions to ask
    #[arg(long, value_name = "N", default_value_t = DEFAULT_QUESTIONS)]
    questions: usize,
    /// Begin from a saved front, in place of a first search
    #[arg(long, value_name = "FRONT")]
    start: Option<PathBuf>,
    /// Today's plan, as `evaluate` reads it: say what each plan saves against it
    #[arg(long, value_name = "PLAN.csv")]
    baseline: Option<PathBuf>,
    /// Save the front at the end, with the chosen plan marked
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    config: Config,
    #[command(flatten)]
    search: Search,
}

pub fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let (budget, started, seed) = (console.budget(None), Instant::now(), arguments.search.seed);
    arguments.search.threads.start()?;
    arguments.out.as_deref().map_or(Ok(()), require_front_path)?;
    let instance = arguments.config.load(&arguments.instance, console)?;
    let files = [arguments.start.as_deref(), arguments.baseline.as_deref()];
    let Given { solutions: start, earlier, today: baseline } =
        start::load(files, Default::default(), &instance, &budget, console)?;
    let map = Arc::new(RoadMap::new(&instance)?);
    let mut steering =
        console.with_progress(&budget, |budget| Steering::begin(map, &start, seed, arguments.questions, budget))?;
    let front_of = |steering: &Steering| {
        let (solutions, chosen) = steering.front(Options::default().points)?;
        let front = Front::new(&instance, solutions, "steer", seed, started, &budget)?;
        let front = Front { chosen: Some(chosen), baseline: baseline.clone(), ..front };
        Ok::<_, Error>(earlier.iter().fold(front, Front::continuing))
    };
    let save = |steering: &Steering, name: &str| {
        let path = Some(Path::new(name)).filter(|_| !name.is_empty()).or(arguments.out.as_deref());
        let path = path.ok_or_else(|| Error::input("there is no file to save to").remedy("write: save front.json"))?;
        require_front_path(path)?;
        save_with_choice(&front_of(steering)?, path, console)
            .map(|()| console.result(&format!("Saved to {}.\n", path.display())))
    };
    console.summary(ANSWERS);
    converse(&mut steering, &save, console, &budget);
    let front = front_of(&steering)?;
    let chosen = front.chosen.unwrap_or(0);
    console.result(&format!("\n{}", Choice::from_file(&FrontFile::from(&front), chosen)?.to_text()));
    let plan = &front.solutions[chosen];
    warnings::of_plan(&SolutionRecord::from(plan), &Day::of_solution(plan))
        .iter()
        .for_each(|warning| console.warning(warning));
    arguments.out.as_ref().map_or(Ok(()), |out| save_with_choice(&front, out, console))
}

fn save_with_choice(front: &Front, path: &Path, console: &Console) -> Result<()> {
    front.save(path)?;
    if let (Some(chosen), Err(_)) = (front.chosen, extension(path, &["json"])) {
        console.warning(&format!("only a .json file marks the chosen plan, which is number {chosen}, counted from 0"));
    }
    Ok(())
}

/// Asks until the user stops, the input ends, or Ctrl-C is pressed.
fn converse(steering: &mut Steering, save: &dyn Fn(&Steering, &str) -> Result<()>, console: &Console, budget: &Budget) {
    let lines = read_lines_aside();
    loop {
        console.result(&match steering.question() {
            Some(pair) => {
                format!("\nQuestion {}\n{}Which is better? ", steering.questions_answered() + 1, question_text(&pair))
            }
            None => match steering.favourite() {
                Ok(plan) => format!("\nThere is no more to ask. The plan of {:.1} kg fits best. Press Enter to take it, or give a goal, undo or save. ", plan.co2_kg()),
                // The error is told when the front is handed over.
                Err(_) => return,
            },
});
        let Some(line) = next_line(&lines, budget) else { return console.result("\n") };
        let (word, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        let outcome = match word.to_lowercase().as_str() {
            "" if steering.question().is_none() => return,
            "" | "help" | "?" => {
                console.result(ANSWERS);
                Ok(())
            }
            "save" => save(steering, rest.trim().trim_matches('"')),
            _ => match steering.parse(&line) {
                Ok(Answer::Stop) => return,
                Ok(answer) => console.with_progress(budget, |budget| steering.hear(answer, budget)).map(|()| {
                    if let Answer::Goal(goal) = answer {
                        console.result(&format!("Keeping to {goal}.\n"));
                    }
                }),
                Err(error) => Err(error),
            },
        };
        outcome.unwrap_or_else(|error| console.error(&error));
    }
}

/// Reads on another thread, so that waiting for an answer does not hide a Ctrl-C.
fn read_lines_aside() -> mpsc::Receiver<String> {
    let (sender, lines) = mpsc::sync_channel(0);
    std::thread::spawn(move || {
        let raw_lines = std::io::stdin().lock().split(b'\n').map_while(std::result::Result::ok);
        raw_lines
            .map(|line| String::from_utf8_lossy(&line).replace('\u{feff}', ""))
            .try_for_each(|line| sender.send(line))
    });
    lines
}

fn next_line(lines: &mpsc::Receiver<String>, budget: &Budget) -> Option<String> {
    while !budget.is_interrupted() {
        match lines.recv_timeout(Duration::from_millis(20)) {
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            received => return received.ok(),
        }
    }
    None
}
