//! Links that open an app on the driver's phone. None names a server, and none holds the user's text as it was typed.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::model::Position;

/// A `geo:` address for Android, and a `maps:` one for the iPhone. They lead to the position, or else to the address.
pub fn to_maps(position: Option<Position>, address: &str) -> Option<[String; 2]> {
    match position {
        Some(Position::Geographic { lat, lon }) => {
            Some([format!("geo:{lat},{lon}?q={lat},{lon}"), format!("maps://?daddr={lat},{lon}")])
        }
        _ if address.is_empty() => None,
        _ => Some(
            ["geo:0,0?q=", "maps://?daddr="]
                .map(|start| format!("{start}{}", utf8_percent_encode(address, NON_ALPHANUMERIC))),
        ),
    }
}

/// A `tel:` address for the first number in a cell.
pub fn to_call(cell: &str) -> Option<String> {
    /// A number has at least so many digits, and E.164 allows no more than so many.
    const DIGITS: std::ops::RangeInclusive<usize> = 5..=15;
    // After a country's code, a 0 in brackets is not dialled.
    let cell = if cell.contains('+') { cell.replace("(0)", "") } else { cell.to_owned() };
    let runs = cell
        .split(" / ")
        .flat_map(|part| part.split(|letter: char| !letter.is_ascii_digit() && !"+ ()-./\u{a0}".contains(letter)));
    let dialled = |run: &str| {
        // Brackets at the end hold a remark, such as the hours to call.
        let run = run.trim_end().strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).map_or(run, |(run, _)| run);
        let digits: String = run.chars().filter(char::is_ascii_digit).collect();
        let plus = if run.trim_start_matches([' ', '(']).starts_with('+') { "+" } else { "" };
        DIGITS.contains(&digits.len()).then(|| format!("tel:{plus}{digits}"))
    };
    let links: Vec<String> = runs.filter_map(|run| dialled(run).or_else(|| run.split('/').find_map(dialled))).collect();
    // A short run before a whole number is more likely a span of hours than a local number.
    links.iter().find(|link| link.len() > "tel:12301330".len()).or(links.first()).cloned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_holds_only_digits_or_encoded_text() {
        assert_eq!(to_call("Anna: +41 (0)79 123-45-67 / 081 123 45 67").unwrap(), "tel:+41791234567");
        for cell in ["079 123 45 67 (7-12)", "after 12.30 - 13.30 call 079 123 45 67", "0791234567/0817654321"] {
            assert_eq!(to_call(cell).unwrap(), "tel:0791234567");
        }
        assert_eq!(to_call("*21*0900#\" onclick=\"x"), None);
        assert_eq!(to_maps(None, "A \"&<b>ü").unwrap()[0], "geo:0,0?q=A%20%22%26%3Cb%3E%C3%BC");
    }
}
