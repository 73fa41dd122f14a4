//! Completion, colour and multi-line entry.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::lexer::{self, Kind};
use super::vocabulary::Vocabulary;

pub struct Assistant {
    words: Vocabulary,
    paths: FilenameCompleter,
}

impl Assistant {
    pub fn new(words: Vocabulary) -> Self {
        Self { words, paths: FilenameCompleter::new() }
    }
}

fn offer<'a>(typed: &str, words: impl IntoIterator<Item = &'a str>) -> Vec<Pair> {
    let fitting: std::collections::BTreeSet<&str> = words.into_iter().filter(|word| word.starts_with(typed)).collect();
    fitting.into_iter().map(|word| Pair { display: word.into(), replacement: word.into() }).collect()
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        if let Some((Kind::Text { closed: false }, range)) = lexer::tokens(before).last() {
            let (lead, typed) = (before[..range.start].trim_end(), &before[range.start + 1..]);
            let (start, names) = (range.start + 1, self.words.in_string_after(lead));
            return match names.is_empty() {
                true => self.paths.complete_path(typed, typed.len()).map(|(offset, paths)| (start + offset, paths)),
                false => Ok((start, offer(typed, names.iter().map(String::as_str)))),
            };
        }
        // At the start of a line a tab indents, as it does in pasted code.
        if before.rsplit('\n').next().is_some_and(|line| line.trim().is_empty()) {
            return Ok((cursor, offer("", ["    "])));
        }
        let lead = before.trim_end_matches(|letter: char| letter.is_alphanumeric() || matches!(letter, '_' | ':'));
        let typed = &before[lead.len()..];
        Ok((lead.len(), offer(typed, self.words.after(lead, !typed.is_empty()).iter().map(String::as_str))))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let paint = |(kind, range): (Kind, std::ops::Range<usize>)| {
            let colour = match kind {
                Kind::Keyword => "35",
                Kind::Number => "33",
                Kind::Text { .. } => "32",
                Kind::Comment { .. } => "2",
                Kind::Word if line[range.end..].starts_with('(') => "36",
                _ => return line[range].to_owned(),
            };
            format!("\x1b[{colour}m{}\x1b[0m", &line[range])
        };
        Cow::Owned(lexer::tokens(line).map(paint).collect())
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if lexer::is_complete(context.input()) {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
