//! The REPL: a session that outlives errors, behind a line editor or a pipe.

mod editor;
mod help;
mod lexer;
mod plain_text;
mod session;
mod vocabulary;

use std::io::{BufRead, BufReader, IsTerminal};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use self::editor::Assistant;
use self::session::Session;
use super::Runner;
use crate::error::{Error, Result};
use crate::search::Budget;

const HISTORY_LENGTH: usize = 2000;

/// Reads and evaluates until the input ends. `fresh_budget` is asked once for each entry, and `complain` is told of
/// each error.
pub fn run(runner: Runner, fresh_budget: &dyn Fn() -> Budget, complain: &dyn Fn(&Error)) -> Result<()> {
    let mut session = Session::new(runner);
    let enter = |session: &mut Session, entry: &str| {
        let is_farewell = matches!(entry.trim().trim_end_matches(';'), "quit" | "exit" | ":q" | "exit()" | "quit()");
        if !is_farewell {
            session.enter(entry, &fresh_budget(), complain);
        }
        !is_farewell
    };
    if std::io::stdin().is_terminal() { converse(&mut session, enter) } else { read_pipe(&mut session, enter) }
}

fn converse(session: &mut Session, enter: impl Fn(&mut Session, &str) -> bool) -> Result<()> {
    let failed = |source: ReadlineError| {
        Error::input(format!("cannot use the terminal: {source}")).remedy("pipe the input instead")
    };
    let config =
        Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH).map_err(failed)?;
    let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(config.build()).map_err(failed)?;
    // History is a convenience: a data folder that cannot be used must not stop the session.
    let folder =
        dirs::data_dir().map(|data| data.join("greenfront")).filter(|folder| std::fs::create_dir_all(folder).is_ok());
    let history = folder.map(|folder| folder.join("history"));
    history.iter().for_each(|path| drop(editor.load_history(path)));
    session.greet();
    loop {
        editor.set_helper(Some(Assistant::new(session.vocabulary())));
        match editor.readline("greenfront> ") {
            Ok(entry) => {
                let _ = editor.add_history_entry(entry.trim_end());
                history.iter().for_each(|path| drop(editor.append_history(path)));
                if !enter(session, &entry) {
                    return Ok(());
                }
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(()),
            Err(other) => return Err(failed(other)),
        }
    }
}

fn read_pipe(session: &mut Session, enter: impl Fn(&mut Session, &str) -> bool) -> Result<()> {
    let (mut input, mut entry) = (BufReader::with_capacity(1 << 20, std::io::stdin()), String::new());
    loop {
        let mut line = Vec::new();
        let length = input
            .read_until(b'\n', &mut line)
            .map_err(|source| Error::io("read it", "standard input".as_ref(), &source))?;
        entry += crate::formats::decode(line)?.trim_end_matches('\n');
        entry.push('\n');
        // Only what has already arrived is looked at: a program at the other end may be waiting for our answer.
        let next_line = String::from_utf8_lossy(input.buffer().split(|&byte| byte == b'\n').next().unwrap_or_default());
        let is_whole = length == 0 || (lexer::is_complete(&entry) && !lexer::continues(&entry, &next_line));
        if is_whole && (!enter(session, &std::mem::take(&mut entry)) || length == 0) {
            return Ok(());
        }
    }
}
