//! Running Slurm's commands.

use std::ffi::OsString;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};

/// The standard output of one of Slurm's commands.
pub fn call(program: &str, arguments: &[String], input: &str) -> Result<String> {
    let unavailable = |source: std::io::Error| {
        Error::input(format!("cannot run `{program}`: {source}"))
            .remedy("run this on a Slurm login node, or use --engine local")
    };
    let mut command = Command::new(program);
    if program != "sbatch" {
        // The user's own view of the queue would hide our jobs, and `scontrol` fails on a list of clusters or on `all`.
        // The clusters are named by an option.
        let is_filter = |name: &OsString| name.to_string_lossy().starts_with("SQUEUE_") || name == "SLURM_CLUSTERS";
        for name in std::env::vars_os().map(|(name, _)| name).filter(is_filter) {
            command.env_remove(name);
        }
    }
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(unavailable)?;
    // A command that refuses its options does not read its input, and says why below.
    let _ = child.stdin.take().map(|mut pipe| pipe.write_all(input.as_bytes()));
    let output = child.wait_with_output().map_err(unavailable)?;
    if !output.status.success() {
        return Err(Error::input(format!("`{program}` failed: {}", String::from_utf8_lossy(&output.stderr).trim()))
            .remedy("check the Slurm options, then run the campaign again"));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
