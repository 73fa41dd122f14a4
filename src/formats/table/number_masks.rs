//! The number formats by which a workbook shows a whole number as a code, such as 00123 or C-0042.

/// The places of a format. None is a digit, and any other is shown as it is.
#[derive(Clone)]
pub struct Mask(Vec<Option<char>>);

impl Mask {
    /// None unless the format pads with zeros. One with decimals, thousands, a date or a condition is about an amount.
    pub fn parse(format: &str) -> Option<Self> {
        let (mut places, mut letters) = (Vec::new(), format.chars());
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '0' => places.push(None),
                '#' => {}
                '\\' => places.push(Some(letters.next()?)),
                '"' => places.extend(letters.by_ref().take_while(|&letter| letter != '"').map(Some)),
                '-' | ' ' | '(' | ')' | '+' => places.push(Some(letter)),
                _ => return None,
            }
        }
        (places.iter().filter(|place| place.is_none()).count() >= 2).then_some(Self(places))
    }

    /// Digits that the mask has no place for go before its first.
    pub fn show(&self, digits: &str) -> String {
        let count = self.0.iter().filter(|place| place.is_none()).count();
        let padded = format!("{digits:0>count$}");
        let (mut surplus, rest) = padded.split_at(padded.len() - count);
        let (mut shown, mut rest) = (String::new(), rest.chars());
        for place in &self.0 {
            if place.is_none() {
                shown += std::mem::take(&mut surplus);
            }
            shown.extend(place.or_else(|| rest.next()));
        }
        shown.trim().to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::Mask;

    #[test]
    fn a_code_is_shown_as_a_spreadsheet_shows_it_and_an_amount_is_left_alone() {
        for (format, digits, shown) in [
            ("00000", "123", "00123"),
            ("000", "12345", "12345"),
            ("\"C-\"0000", "42", "C-0042"),
            (r"000\ 000\ 00\ 00", "791234567", "079 123 45 67"),
            ("00000-0000;@", "21341234", "02134-1234"),
        ] {
            assert_eq!(Mask::parse(format).unwrap().show(digits), shown);
        }
        assert!(
            ["0", "0.00", "#,##0", "0%", "hh:mm", "0\" kg\"", "0.00E+00"]
                .iter()
                .all(|format| Mask::parse(format).is_none())
        );
    }
}
