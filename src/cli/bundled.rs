//! `greenfront bundled`.

use std::path::PathBuf;

use super::console::Console;
use crate::error::{Error, Result};
use crate::formats::write_atomically;
use crate::script::bundled::{PLUGINS, SCRIPTS, find};

#[derive(clap::Args)]
pub struct Arguments {
    /// Print this script or plugin, in place of the list
    name: Option<String>,
    /// Copy it to a new file, to edit
    #[arg(long, value_name = "FILE.rhai", requires = "name")]
    out: Option<PathBuf>,
}

pub fn run(Arguments { name, out }: Arguments, console: &Console) -> Result<()> {
    let Some(name) = name else {
        for (heading, group) in
            [("Scripts, for `greenfront run NAME`", SCRIPTS), ("\nPlugins, for `import \"NAME\"`", PLUGINS)]
        {
            let lines: String =
                group.iter().map(|bundled| format!("  {:<20}{}\n", bundled.name, bundled.summary())).collect();
            console.result(&format!("{heading}:\n{lines}"));
        }
        return Ok(());
    };
    let unknown =
        || Error::unknown("script or plugin", &name, SCRIPTS.iter().chain(PLUGINS).map(|bundled| bundled.name));
    let script = find(SCRIPTS, &name).or_else(|| find(PLUGINS, &name)).ok_or_else(unknown)?;
    match out {
        Some(out) if out.exists() => {
            return Err(Error::input("the file exists, and may hold your edits")
                .in_file(&out)
                .remedy("choose another name"));
        }
        Some(out) => write_atomically(&out, |file| file.write_all(script.text.as_bytes()))?,
        None => console.result(script.text),
    }
    Ok(())
}
