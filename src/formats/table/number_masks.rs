//! The number formats by which a workbook shows a whole number as a code, such as 00123 or C-0042.

#[derive(Clone, Copy, PartialEq)]
enum Place {
    DigitOrZero,
    DigitOrNothing,
    Sign(char),
}

#[derive(Clone)]
pub struct Mask(Vec<Place>);

impl Mask {
    /// None unless the format pads with zeros or begins with letters. One with decimals, thousands or a date is about an amount.
    pub fn parse(format: &str) -> Option<Self> {
        // A format may begin with its language.
        let format = format.strip_prefix("[$-").and_then(|rest| rest.split_once(']')).map_or(format, |(_, rest)| rest);
        let (mut places, mut letters) = (Vec::new(), format.chars());
        while let Some(letter) = letters.next() {
            match letter {
                ';' => break,
                '0' => places.push(Place::DigitOrZero),
                '#' => places.push(Place::DigitOrNothing),
                '\\' => places.push(Place::Sign(letters.next()?)),
                '"' => places.extend(letters.by_ref().take_while(|&letter| letter != '"').map(Place::Sign)),
                '-' | ' ' | '(' | ')' | '+' => places.push(Place::Sign(letter)),
                _ => return None,
            }
        }
        let last_digit = places.iter().rposition(|place| !matches!(place, Place::Sign(_)))?;
        let has_prefix = matches!(places[0], Place::Sign(sign) if sign.is_alphabetic() || sign == '0');
        (has_prefix || places[..last_digit].contains(&Place::DigitOrZero)).then_some(Self(places))
    }

    /// The digits fill the places from the right. Any that are left over go before the first.
    pub fn show(&self, digits: &str) -> String {
        let first_digit = self.0.iter().position(|place| !matches!(place, Place::Sign(_)));
        let (mut backwards, mut digits) = (Vec::new(), digits.chars().rev());
        for (at, &place) in self.0.iter().enumerate().rev() {
            backwards.extend(match place {
                Place::DigitOrZero => digits.next().or(Some('0')),
                Place::DigitOrNothing => digits.next(),
                Place::Sign(sign) => Some(sign),
            });
            if Some(at) == first_digit {
                backwards.extend(digits.by_ref());
            }
        }
        String::from_iter(backwards.into_iter().rev()).trim().to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::Mask;

    #[test]
    fn a_code_is_shown_as_a_spreadsheet_shows_it_and_an_amount_is_left_alone() {
        for (format, digits, shown) in [
            ("[$-409]00000", "123", "00123"),
            ("000", "12345", "12345"),
            ("\"C-\"0", "42", "C-42"),
            (r"000\ 000\ 00\ 00", "791234567", "079 123 45 67"),
            ("0#\" \"##\" \"##", "61234", "06 12 34"),
            ("00000-0000;@", "21341234", "02134-1234"),
        ] {
            assert_eq!(Mask::parse(format).unwrap().show(digits), shown);
        }
        let amounts = ["0", "0.00", "#,##0", "# ##0", "0%", "hh:mm", "0\" kg\"", "0.00E+00"];
        assert!(amounts.iter().all(|format| Mask::parse(format).is_none()));
    }
}
