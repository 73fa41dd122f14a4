//! The one error type: what went wrong, where, and what to do about it.

use std::fmt::Write;
use std::path::{Path, PathBuf};

/// The result of anything in greenfront that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The broad class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, setting or argument is wrong.
    Input,
    /// No plan that keeps every rule exists, or none was found.
    Infeasible,
    /// The operating system refused to read or write.
    Io,
    /// greenfront made a plan or a proof that failed its own check. The input is not at fault.
    Internal,
}

/// A failure, with its file, line, cause and remedy where they are known.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", self.describe())]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    remedy: Option<String>,
}

impl Error {
    fn new(kind: ErrorKind, cause: String) -> Self {
        Self { kind, cause, file: None, line: None, remedy: None }
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause.into())
    }

    pub(crate) fn infeasible(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Infeasible, cause.into())
    }

    pub(crate) fn internal(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, cause.into()).remedy(
            "this is a fault in greenfront, not in your input; please report it, with the input and the settings",
        )
    }

    pub(crate) fn io(action: &str, path: &Path, source: &std::io::Error) -> Self {
        let remedy = match source.kind() {
            std::io::ErrorKind::NotFound => "check the path",
            _ => "check the path, its permissions and the free space",
        };
        Self::new(ErrorKind::Io, format!("cannot {action}: {source}")).in_file(path).remedy(remedy)
    }

    /// What this build was made without.
    #[cfg(not(all(feature = "pictures", feature = "workbooks")))]
    pub(crate) fn needs_feature(action: &str, feature: &str) -> Self {
        Self::input(format!("this build cannot {action}")).remedy(format!("turn on greenfront's feature `{feature}`"))
    }

    /// A name that is not among `known`; the remedy offers the nearest one.
    pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let known = Vec::from_iter(known);
        let remedy = match nearest_name(name, known.iter().copied()) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if known.len() > 30 => {
                format!("use one of: {}", culprits(known.iter().map(|&name| name.into()), ", "))
            }
            None => format!("use one of: {}", known.join(", ")),
        };
        Self::input(format!("unknown {what} `{name}`")).remedy(remedy)
    }

    /// Names the file, unless a reader further in has already named one.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.file.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    pub(crate) fn remedy(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    /// Puts what was being done in front of the cause.
    pub(crate) fn about(mut self, subject: impl std::fmt::Display) -> Self {
        self.cause = format!("{subject}: {}", self.cause);
        self
    }

    /// Puts more behind the cause.
    pub(crate) fn followed_by(mut self, more: &str) -> Self {
        self.cause.push_str(more);
        self
    }

    /// What went wrong, without the place or the remedy.
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the file at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    fn describe(&self) -> String {
        let mut text = match (&self.file, self.line) {
            (Some(file), Some(line)) => format!("{}, line {line}: ", file.display()),
            (Some(file), None) => format!("{}: ", file.display()),
            (None, Some(line)) => format!("line {line}: "),
            (None, None) => String::new(),
        };
        text.push_str(&self.cause);
        if let Some(remedy) = &self.remedy {
            let _ = write!(text, "\n  help: {remedy}");
        }
        text
    }
}

/// Writes a warning to standard error, for code that has no other way to reach the user. A closed stream is ignored.
pub(crate) fn warn(text: &str) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "warning: {text}");
}

/// The known name that `name` is most likely a misspelling or a shortening of.
pub(crate) fn nearest_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let likeness = |candidate: &str| {
        let shortened = name.len() >= 3 && candidate.contains(&name);
        strsim::normalized_damerau_levenshtein(&name, candidate) + if shortened { 0.45 } else { 0.0 }
    };
    let scored = known.into_iter().map(|candidate| (likeness(&candidate.to_lowercase()), candidate));
    scored.filter(|(score, _)| *score >= 0.5).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}

/// All the values, or else one error that names the faults among them, each with its line.
pub(crate) fn all_or_faults<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    const REMEDIES_AT_MOST: usize = 3;
    let mut results = results.into_iter();
    let mut first = match results.by_ref().collect() {
        Ok(values) => return Ok(values),
        Err(first) => first,
    };
    let mut remedies = Vec::from_iter(first.remedy.take());
    let others = results.filter_map(Result::err).map(|error| {
        let is_wanted = |remedy: &String| remedies.len() < REMEDIES_AT_MOST && !remedies.contains(remedy);
        remedies.extend(error.remedy.filter(is_wanted));
        error.line.map_or_else(|| error.cause.clone(), |line| format!("line {line}: {}", error.cause))
    });
    first.cause = culprits(std::iter::once(first.cause).chain(others), "\n  ");
    first.remedy = (!remedies.is_empty()).then(|| remedies.join("\n  help: "));
    Err(first)
}

/// The first ten culprits, and a count of the rest, set off by `separator`.
pub(crate) fn culprits(all: impl IntoIterator<Item = String>, separator: &str) -> String {
    described_culprits(all, |culprit| culprit, separator)
}

/// [`culprits`] where there may be millions: only those that are named get described.
pub(crate) fn described_culprits<T>(
    all: impl IntoIterator<Item = T>,
    mut describe: impl FnMut(T) -> String,
    separator: &str,
) -> String {
    const NAMED_AT_MOST: usize = 10;
    let (mut named, mut count) = (Vec::new(), 0);
    for culprit in all {
        count += 1;
        if count <= NAMED_AT_MOST {
            named.push(describe(culprit));
        }
    }
    if count > named.len() {
        named.push(format!("and {} more ({count} in all)", count - named.len()));
    }
    named.join(separator)
}
