//! The engine that submits job arrays to Slurm and waits for them.

mod commands;
mod queue;

use serde::Deserialize;

use self::commands::call;
use self::queue::Queue;
use super::{Folder, Task, shell_word};
use crate::error::{Error, Result};
use crate::search::Budget;

/// Slurm's own default, for a cluster that does not say.
const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;
/// An array's script has a line for each task, and Slurm limits a script's size.
const LONGEST_ARRAY: usize = 2000;

/// From the campaign file's `slurm` section, or from the command line, which wins.
#[derive(Default, Deserialize, clap::Args)]
#[serde(deny_unknown_fields)]
pub struct SlurmOptions {
    /// Slurm's partition
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// The Slurm account to charge
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// Slurm's time limit for each run, such as 30 or 2:00:00
    #[arg(long, value_name = "TIME")]
    time: Option<String>,
    /// The most runs in one job array [default: the cluster's limit]
    #[arg(long, value_name = "N")]
    max_array_size: Option<usize>,
    /// Any other option for sbatch, such as --sbatch-option=--mem=2G; may be repeated
    #[arg(long = "sbatch-option", value_name = "OPTION", allow_hyphen_values = true)]
    #[serde(default)]
    options: Vec<String>,
}

impl SlurmOptions {
    pub fn over(self, base: Self) -> Self {
        Self {
            partition: self.partition.or(base.partition),
            account: self.account.or(base.account),
            time: self.time.or(base.time),
            max_array_size: self.max_array_size.or(base.max_array_size),
            options: [base.options, self.options].concat(),
        }
    }

    /// The clusters that `sbatch` will choose among. As there, an option wins over the environment.
    fn clusters(&self) -> Option<String> {
        let words: Vec<&str> = self.options.iter().map(String::as_str).collect();
        let value_at = |at: usize| match words[at].split_once('=') {
            Some(("--clusters" | "--cluster", value)) => Some(value),
            _ if ["--clusters", "--cluster", "-M"].contains(&words[at]) => words.get(at + 1).copied(),
            _ => words[at].strip_prefix("-M"),
        };
        let from_options = (0..words.len()).rev().find_map(value_at).map(|value| value.trim().to_owned());
        let from_environment =
            || ["SLURM_CLUSTERS", "SBATCH_CLUSTERS"].iter().find_map(|name| std::env::var(name).ok());
        from_options.or_else(from_environment).filter(|clusters| !clusters.is_empty())
    }
}

/// Submits the missing tasks and waits for them. An interruption ends the waiting, not the jobs.
pub fn run(folder: &Folder, options: &SlurmOptions, budget: &Budget) -> Result<()> {
    let clusters = options.clusters();
    let mut portion = array_limit(clusters.as_deref())?.min(options.max_array_size.unwrap_or(usize::MAX));
    if portion == 0 {
        return Err(Error::input("job arrays are turned off")
            .remedy("run `greenfront campaign commands` through your own job script"));
    }
    let (mut queue, largest_portion) = (Queue::of(folder, clusters), portion);
    queue.wait_for(0, 0, folder.tasks.len(), budget)?;
    let missing = folder.missing();
    // Whether none of our jobs has been in the queue since it was last looked at.
    let (mut unsent, mut is_queue_empty) = (&missing[..], true);
    while !unsent.is_empty() && !budget.is_interrupted() {
        let tasks = &unsent[..portion.min(unsent.len())];
        match submit(folder, tasks, &queue.job_name, options) {
            Ok(printed) => {
                queue.note_submission(&printed)?;
                (unsent, is_queue_empty) = (&unsent[tasks.len()..], false);
            }
            Err(refusal) if is_for_want_of_room(&refusal) && tasks.len() > 1 => portion = tasks.len() / 2,
            Err(refusal) if is_for_want_of_room(&refusal) && !is_queue_empty => {
                let queued = queue.wait_for(usize::MAX, unsent.len(), missing.len(), budget)?;
                let left = queue.wait_for(queued.saturating_sub(1), unsent.len(), missing.len(), budget)?;
                (portion, is_queue_empty) = ((queued - left).clamp(1, largest_portion), left == 0);
            }
            Err(refusal) => return Err(refusal),
        }
    }
    queue.wait_for(0, 0, missing.len(), budget).map(drop)
}

/// Whether fewer jobs, or the same later, might be accepted: each task of an array counts towards MaxSubmitJobs
/// and MaxJobCount.
fn is_for_want_of_room(refusal: &Error) -> bool {
    let cause = refusal.cause().to_lowercase();
    ["submitjob", "job submit limit", "temporarily unavailable", "maxjobcount"]
        .iter()
        .any(|words| cause.contains(words))
}

/// The most tasks in an array that every one of the clusters takes.
fn array_limit(clusters: Option<&str>) -> Result<usize> {
    // `scontrol` asks one cluster at a time.
    let named: Vec<Option<&str>> = match clusters {
        None | Some("all") => vec![None],
        Some(list) => list.split(',').map(Some).collect(),
    };
    named.into_iter().try_fold(LONGEST_ARRAY, |limit, cluster| {
        let cluster = cluster.map(|name| format!("--clusters={name}"));
        let arguments: Vec<String> = cluster.into_iter().chain(["show".into(), "config".into()]).collect();
        Ok(limit.min(largest_array(&call("scontrol", &arguments, "")?)))
    })
}

/// Indices must stay below `MaxArraySize`, and `max_array_tasks` may set a lower limit on their number.
fn largest_array(configuration: &str) -> usize {
    let setting = |key: &str| {
        let value = configuration.split_once(key)?.1.trim_start_matches([' ', '=']);
        value.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
    };
    setting("MaxArraySize").unwrap_or(DEFAULT_MAX_ARRAY_SIZE).min(setting("max_array_tasks").unwrap_or(usize::MAX))
}

/// Returns what `sbatch` printed.
fn submit(folder: &Folder, tasks: &[&Task], job_name: &str, options: &SlurmOptions) -> Result<String> {
    let mut script = String::from("#!/bin/sh\ncase \"$SLURM_ARRAY_TASK_ID\" in\n");
    for (index, task) in tasks.iter().enumerate() {
        folder.prepare(task)?;
        // The shell opens the log, because Slurm would expand a `%` in its path.
        let log = shell_word(&folder.log_path(task, "log").to_string_lossy());
        script += &format!("{index}) exec {} >>{log} 2>&1 ;;\n", folder.command_line(task)?);
    }
    script += "esac\n";
    let mut arguments =
        vec!["--output=/dev/null".into(), "--ntasks=1".into(), format!("--cpus-per-task={}", tasks[0].threads)];
    let named = [("partition", &options.partition), ("account", &options.account), ("time", &options.time)];
    arguments.extend(named.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value.as_ref()?))));
    arguments.extend(
        options
            .options
            .iter()
            .cloned()
            .chain([format!("--job-name={job_name}"), format!("--array=0-{}", tasks.len() - 1)]),
    );
    call("sbatch", &arguments, &script)
}

#[cfg(test)]
mod tests {
    use super::largest_array;

    #[test]
    fn the_lower_of_the_two_array_limits_holds() {
        assert_eq!(largest_array("MaxArraySize            = 5001\nSchedulerParameters     = (null)"), 5001);
        assert_eq!(
            largest_array("MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=300,bf_continue"),
            300
        );
        assert_eq!(largest_array(""), 1001);
    }
}
