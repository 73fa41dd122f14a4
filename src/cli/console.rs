//! The process's surroundings: its two output streams, its clock and Ctrl-C.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::error::{Error, Result};
use crate::methods::Front;
use crate::report::table::printable;
use crate::report::{terminal, warnings};
use crate::script::Surroundings;
use crate::search::Budget;

const BAR_STEPS: u64 = 1000;

#[derive(Clone)]
pub struct Console {
    pub quiet: bool,
    started: Instant,
    interrupt: Arc<AtomicBool>,
    /// The first failure to write to standard output.
    output_fault: Arc<OnceLock<std::io::Error>>,
}

impl Console {
    pub fn new() -> Self {
        Self { quiet: false, started: Instant::now(), interrupt: Arc::default(), output_fault: Arc::default() }
    }

    /// What was asked for, on standard output. A closed pipe is the reader's choice, not an error.
    pub fn result(&self, text: &str) {
        let mut out = std::io::stdout().lock();
        if let Err(fault) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
            && fault.kind() != std::io::ErrorKind::BrokenPipe
        {
            self.output_fault.get_or_init(|| fault);
        }
    }

    pub fn json(&self, value: &impl serde::Serialize) {
        self.result(&(serde_json::to_string_pretty(value).expect("plain data serialises") + "\n"));
    }

    pub fn require_whole_output(&self) -> Result<()> {
        let cut_off =
            |fault| Error::input(format!("the output is cut off: {fault}")).remedy("make room, or send it elsewhere");
        self.output_fault.get().map(cut_off).map_or(Ok(()), Err)
    }

    /// What `--quiet` leaves out.
    pub fn summary(&self, text: &str) {
        if !self.quiet {
            self.result(text);
        }
    }

    pub fn note(&self, text: &str) {
        if !self.quiet {
            to_standard_error("note", text);
        }
    }

    /// What casts doubt on a result, and so is shown even with `--quiet`.
    pub fn warning(&self, text: &str) {
        to_standard_error("warning", text);
    }

    pub fn error(&self, error: &Error) {
        to_standard_error("error", &error.to_string());
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// A budget that ends `limit` after the process began, or at Ctrl-C or a request to terminate.
    pub fn budget(&self, limit: Option<Duration>) -> Budget {
        self.catch_ctrl_c();
        self.catch(SIGTERM);
        Budget::new(self.started, limit, self.interrupt.clone())
    }

    /// A budget with no limit, which only a Ctrl-C from now on ends.
    pub fn fresh_budget(&self) -> Budget {
        self.interrupt.store(false, Ordering::Relaxed);
        Budget::new(Instant::now(), None, self.interrupt.clone())
    }

    /// A console whose interruptions do not decide the process's exit code.
    pub fn apart(&self) -> Self {
        Self { interrupt: Arc::default(), ..self.clone() }
    }

    /// A console whose time limits count from now.
    pub fn restarted(&self) -> Self {
        Self { started: Instant::now(), ..self.clone() }
    }

    pub fn catch_ctrl_c(&self) {
        self.catch(SIGINT);
    }

    /// Where a signal cannot be caught it ends the process, which is the next best thing.
    fn catch(&self, signal: i32) {
        let _ = signal_hook::flag::register(signal, self.interrupt.clone());
    }

    /// Saves a front, then summarises it: even if saving failed, the user sees what was found.
    pub fn deliver(&self, front: &Front, out: Option<&std::path::Path>) -> Result<()> {
        let saved = out.map_or(Ok(()), |out| front.save(out));
        if !self.quiet {
            self.result(&terminal::summary(front));
        }
        warnings::of_front(&front.solutions).iter().for_each(|warning| self.warning(warning));
        saved
    }

    /// Runs `work` under a progress bar, which shows on a terminal only.
    pub fn with_progress<T>(&self, budget: &Budget, work: impl FnOnce(&Budget) -> T) -> T {
        let target = if self.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let style = ProgressStyle::with_template("{spinner} {bar:32} {percent:>3}% {elapsed:>3}  {msg}")
            .expect("the template is valid");
        let bar = ProgressBar::with_draw_target(Some(BAR_STEPS), target).with_style(style);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        let shown = bar.clone();
        let observer = move |activity: &str, done: Option<f64>| {
            shown.set_message(activity.to_owned());
            done.inspect(|done| shown.set_position((done * BAR_STEPS as f64) as u64));
        };
        let result = work(&budget.observed_by(Arc::new(observer)));
        bar.finish_and_clear();
        result
    }
}

impl Surroundings for Console {
    fn print(&self, text: &str) {
        self.result(text);
    }

    fn note(&self, text: &str) {
        Console::note(self, text);
    }

    fn warning(&self, text: &str) {
        Console::warning(self, text);
    }

    fn show_progress(&self, budget: &Budget, work: &mut dyn FnMut(&Budget)) {
        self.with_progress(budget, work);
    }
}

fn to_standard_error(label: &str, text: &str) {
    let lines: Vec<String> = text.lines().map(printable).collect();
    let _ = writeln!(std::io::stderr(), "{label}: {}", lines.join("\n"));
}
