//! The one door to the YAML parser, which by itself limits neither nesting nor what aliases expand to.

use serde::de::DeserializeOwned;

use super::lenient;
use crate::error::{Error, Result};

/// The parser holds some hundred bytes for each.
const MAX_VALUES: usize = 2_000_000;
const MAX_NESTING: usize = 32;
/// The most text that aliases may stand for, supposing that each stood for the whole file.
const MAX_ALIASED_BYTES: usize = 16 << 20;

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    parse_with_empty_keys(text).map(|(value, _)| value)
}

/// Also returns the keys that have no value, each with its section: `vehicle.capacity_kg`.
pub fn parse_with_empty_keys<T: DeserializeOwned>(text: &str) -> Result<(T, Vec<String>)> {
    require_modest(text)?;
    lenient::deserialize(serde_yaml::Deserializer::from_str(text)).map_err(|source| {
        let message = source.to_string();
        let error = describe(message.split(" at line ").next().unwrap_or_default());
        let error = match source.location() {
            Some(location) => error.at_line(location.line()),
            None => error,
        };
        match text.lines().nth(error.line().unwrap_or(1).saturating_sub(1)) {
            Some(line) if line.starts_with('\t') => error.remedy("indent with spaces, not tabs"),
            _ => error,
        }
    })
}

/// Rewords a message of serde's, so that an unknown name gets the nearest known one.
pub fn describe(message: &str) -> Error {
    for (marker, what) in [("unknown field `", "key"), ("unknown variant `", "value")] {
        if let Some((name, expected)) = message.split_once(marker).and_then(|(_, rest)| rest.split_once("`, ")) {
            let error = Error::unknown(what, name, expected.split('`').skip(1).step_by(2));
            return match name
                .split_once('.')
                .filter(|(section, _)| what == "key" && expected.contains(&format!("`{section}`")))
            {
                Some((section, key)) => {
                    error.remedy(format!("write it inside its section: `{section}: {{ {key}: .. }}`"))
                }
                None => error,
            };
        }
    }
    let plain =
        message.replace("expected f64", "expected a number").replace("expected usize", "expected a whole number");
    Error::input(plain.chars().take(300).collect::<String>())
        .remedy("correct the value or its layout; numbers take a decimal point")
}

/// The line on which `key` is set, for faults that only show after parsing.
pub fn line_of_key(text: &str, key: &str) -> Option<usize> {
    let sets_key = |line: &str| {
        let code = line.split('#').next().unwrap_or_default();
        let starts_a_word = |at: usize| !code[..at].ends_with(|letter: char| letter.is_alphanumeric() || letter == '_');
        code.match_indices(key)
            .any(|(at, _)| starts_a_word(at) && code[at + key.len()..].trim_start_matches(['"', ' ']).starts_with(':'))
    };
    text.lines().position(sets_key).map(|index| index + 1)
}

/// Refuses deep nesting, on which the parser takes quadratic time, and aliases that could multiply the file.
fn require_modest(text: &str) -> Result<()> {
    let (mut depth, mut aliases, mut values) = (0usize, 0usize, 0usize);
    for (index, line) in text.lines().enumerate() {
        let (mut quote, mut previous) = (None, b' ');
        let block_depth = line.split_whitespace().take_while(|word| matches!(*word, "-" | "?")).count();
        for byte in line.bytes() {
            let starts_value = matches!(previous, b' ' | b'\t' | b'[' | b'{' | b',');
            match (quote, byte) {
                (Some(mark), _) if byte == mark && previous != b'\\' => quote = None,
                (Some(_), _) => {}
                (None, b'"' | b'\'') if starts_value => quote = Some(byte),
                (None, b'#') if starts_value => break,
                (None, b'[' | b'{') => depth += 1,
                (None, b']' | b'}') => depth = depth.saturating_sub(1),
                (None, b'*') if starts_value => aliases += 1,
                (None, b',') => values += 1,
                _ => {}
            }
            previous = byte;
            if depth + block_depth > MAX_NESTING {
                let cause = format!("values are nested more than {MAX_NESTING} deep");
                return Err(Error::input(cause).at_line(index + 1).remedy("check the brackets"));
            }
        }
        if values + index > MAX_VALUES {
            let error = Error::input(format!("there are more values than the limit of {MAX_VALUES}"));
            return Err(error
                .at_line(index + 1)
                .remedy("write a large matrix as a block, as `greenfront convert` does"));
        }
        if aliases.saturating_mul(text.len()) > MAX_ALIASED_BYTES {
            let error = Error::input("there are too many aliases (`*name`) for a file of this size");
            return Err(error.at_line(index + 1).remedy("write the values out"));
        }
    }
    Ok(())
}
