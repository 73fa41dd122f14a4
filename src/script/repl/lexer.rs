//! Just enough of Rhai's syntax to colour an entry and to tell whether it is finished. Rhai's own tokenizer stops at
//! the first fault, which half-typed text always has.

use std::ops::Range;

const KEYWORDS: [&str; 23] = [
    "as", "break", "catch", "const", "continue", "do", "else", "export", "false", "fn", "for", "if", "import", "in",
    "let", "loop", "private", "return", "switch", "throw", "true", "try", "while",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Keyword,
    Word,
    Number,
    Text { closed: bool },
    Comment { closed: bool },
    Space,
    Symbol,
}

pub fn tokens(text: &str) -> impl Iterator<Item = (Kind, Range<usize>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let (kind, length) = first_token(&text[start..])?;
        start += length;
        Some((kind, start - length..start))
    })
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let run = |belongs: fn(char) -> bool| text.find(|letter| !belongs(letter)).unwrap_or(text.len());
    Some(match first {
        '/' if text.starts_with("//") => (Kind::Comment { closed: true }, run(|letter| letter != '\n')),
        '/' if text.starts_with("/*") => {
            let end = text[2..].find("*/");
            (Kind::Comment { closed: end.is_some() }, end.map_or(text.len(), |at| at + 4))
        }
        '"' | '\'' | '`' => {
            let mut escaped = false;
            let ends = |letter: char| {
                let was_escaped = std::mem::replace(&mut escaped, false);
                escaped = letter == '\\' && first != '`' && !was_escaped;
                !was_escaped && (letter == first || (letter == '\n' && first != '`'))
            };
            let end = text[1..].find(ends);
            (Kind::Text { closed: end.is_some() }, end.map_or(text.len(), |at| at + 2))
        }
        _ if first.is_whitespace() => (Kind::Space, run(char::is_whitespace)),
        _ if first.is_alphanumeric() || first == '_' => {
            let length = run(|letter| letter.is_alphanumeric() || letter == '_');
            let kind = if KEYWORDS.contains(&&text[..length]) { Kind::Keyword } else { Kind::Word };
            (if first.is_ascii_digit() { Kind::Number } else { kind }, length)
        }
        _ => (Kind::Symbol, first.len_utf8()),
    })
}

/// The text with each `_` that stands for a value replaced by `name`. One before `=>` is the last arm of a `switch`.
pub fn with_underscore_as(text: &str, name: &str) -> String {
    let replaced = |(_, range): (Kind, Range<usize>)| match &text[range.clone()] {
        "_" if !text[range.end..].trim_start().starts_with("=>") => name,
        token => token,
    };
    tokens(text).map(replaced).collect()
}

/// False while a bracket, a comment or a multi-line text is open, or the last symbol calls for more.
/// Text that no further line could mend counts as complete, so that its error is shown at once.
pub fn is_complete(text: &str) -> bool {
    let (mut open, mut last) = (Vec::new(), "");
    for (kind, range) in tokens(text) {
        match (kind, &text[range]) {
            (Kind::Comment { closed: false }, _) => return false,
            (Kind::Text { closed: false }, token) => return !token.starts_with('`'),
            (Kind::Text { .. }, token) if token.ends_with('\n') => return true,
            (Kind::Space | Kind::Comment { .. }, _) => {}
            (_, ";") if matches!(open.last(), Some(&"(" | &"[")) => return true,
            (_, token) => {
                match token {
                    "(" | "[" | "{" => open.push(token),
                    ")" | "]" | "}" => drop(open.pop()),
                    _ => {}
                }
                last = token;
            }
        }
    }
    let is_only_documentation = last.is_empty() && text.trim_start().starts_with("///");
    let calls_for_more = matches!(last, "+" | "-" | "*" | "/" | "=" | "," | "." | "&" | "|" | "<" | ">" | "?" | "else");
    open.is_empty() && !is_only_documentation && !calls_for_more
}

/// Whether `next_line` carries on an entry that could have ended before it.
pub fn continues(entry: &str, next_line: &str) -> bool {
    let significant = |text: &'_ str| {
        tokens(text)
            .filter(|(kind, _)| !matches!(kind, Kind::Space | Kind::Comment { .. }))
            .map(|(_, range)| text[range].to_owned())
            .collect::<Vec<_>>()
    };
    let (so_far, next) = (significant(entry), significant(next_line));
    so_far.last().is_some_and(|last| last != ";")
        && match next.first().map_or("", String::as_str) {
            "else" | "catch" | "{" | "." | "+" | "*" | "/" | "&" | "?" => true,
            "-" | "|" => next_line.starts_with([' ', '\t']),
            "while" | "until" => so_far[0] == "do",
            _ => false,
        }
}
