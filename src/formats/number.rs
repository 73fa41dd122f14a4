//! Numbers as they stand in text files.

use super::text::quoted;
use crate::error::{Error, Result};

/// What stands for a workbook's formula that has no saved result.
pub const UNCALCULATED: &str = "=formula without a saved result!";

/// A finite number written with a decimal point. `what` names it in the error.
pub fn plain(token: &str, what: &str) -> Result<f64> {
    // Matrices are millions of short whole numbers.
    if (1..=15).contains(&token.len()) && token.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(token.bytes().fold(0i64, |value, digit| value * 10 + i64::from(digit - b'0')) as f64);
    }
    token.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| not_a_number(token, what))
}

pub fn not_a_number(token: &str, what: &str) -> Error {
    let remedy = match token.contains(',') {
        _ if token == UNCALCULATED => {
            "open the workbook in a spreadsheet program and save it, so that it holds the results"
        }
        true => "a comma is ambiguous, as it could mark decimals or thousands: write a decimal point and no separators",
        false => "write a finite number, such as 1250 or 1250.5",
    };
    Error::input(format!("{what} is {}, which is not a number", quoted(token))).remedy(remedy)
}

/// A whole number that is not negative.
pub fn count(token: &str, what: &str) -> Result<usize> {
    let value = amount(token, what)?;
    if value.fract() != 0.0 {
        return Err(Error::input(format!("{what} is {}", quoted(token))).remedy("write a whole number, 0 or more"));
    }
    Ok(value as usize)
}

/// A number that is not negative.
pub fn amount(token: &str, what: &str) -> Result<f64> {
    let value = plain(token, what)?;
    if value < 0.0 {
        Err(Error::input(format!("{what} is {}", quoted(token))).remedy("write 0 or more"))
    } else {
        Ok(value)
    }
}
