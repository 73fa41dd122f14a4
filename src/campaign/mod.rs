//! Many runs, locally or on Slurm, and their analysis.
//!
//! A campaign's folder holds a manifest of tasks. Each task is its own process, `greenfront campaign task DIR ID`,
//! which does nothing if its front is already there. The engines differ only in who starts those processes.

mod analysis;
mod entry;
mod figures;
mod folder;
mod grid;
pub mod local;
mod progress;
mod ranks;
mod runs;
mod samples;
pub mod slurm;
mod study;
mod task;

pub use analysis::analyse;
pub use folder::{Folder, State};
pub use study::{Overrides, Study};
pub use task::Task;

/// A word that any POSIX shell, and so GNU parallel, passes on unchanged.
fn shell_word(word: &str) -> String {
    let is_plain = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/._-".contains(&byte));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
