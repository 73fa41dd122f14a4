//! The columns that say where a stop is, and whom to call there.

use super::headings::words;

/// The headings under which `locate` says what it found, and how exact that is.
pub const FOUND_HEADING: &str = "found_address";
pub const EXACTNESS_HEADING: &str = "exactness";

/// Words that leave a heading's meaning as it is. `Billing` and `email` are not among them.
const QUALIFIERS: &str = "delivery deliver customer site ship shipping to full line contact 1 2 3 name";
const PHONE: &str = "phone phonenumber phoneno telephone telephonenumber tel telno mobile mobilephone mobilenumber cell telefon telefonnummer téléphone";

/// In the order in which an address is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Street,
    HouseNumber,
    Postcode,
    Town,
    Country,
}

const PARTS: [(Part, &str); 5] = [
    (
        Part::Street,
        "address addr street streetaddress road strasse straße adresse anschrift lieferadresse rue dirección direccion",
    ),
    (Part::HouseNumber, "housenumber houseno housenr streetnumber streetno hausnummer hausnr"),
    (Part::Postcode, "postcode postalcode zip zipcode plz postleitzahl codepostal"),
    (Part::Town, "town city village locality municipality ort stadt gemeinde ville ciudad"),
    (Part::Country, "country land pays"),
];

fn is_headed(heading: &str, names: &str) -> bool {
    let [mut outside, _] = words(heading);
    outside.retain(|word| !QUALIFIERS.split(' ').any(|qualifier| qualifier == word));
    let joined = outside.concat();
    names.split(' ').any(|name| name == joined.trim_end_matches(|letter: char| letter.is_ascii_digit()))
}

pub fn is_phone(heading: &str) -> bool {
    is_headed(heading, PHONE)
}

/// The columns that together hold an address.
#[derive(Default)]
pub struct AddressColumns(Vec<(Part, usize)>);

impl AddressColumns {
    pub fn among<'a>(headings: impl IntoIterator<Item = &'a str>) -> Self {
        let mut columns = Vec::new();
        for (index, heading) in headings.into_iter().enumerate() {
            // A mere number is the house's only where it follows the street.
            let follows_street = columns.last().is_some_and(|&(part, at)| part == Part::Street && at + 1 == index);
            let number = (follows_street && is_headed(heading, "no nr number nummer")).then_some(Part::HouseNumber);
            let part = PARTS.iter().find(|(_, names)| is_headed(heading, names)).map(|&(part, _)| part);
            columns.extend(part.or(number).map(|part| (part, index)));
        }
        columns.sort_unstable();
        Self(columns)
    }

    /// These columns, in this order, whatever their headings.
    pub fn at(indices: Vec<usize>) -> Self {
        Self(indices.into_iter().map(|index| (Part::Street, index)).collect())
    }

    /// In the order in which they are written.
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(_, index)| index)
    }

    /// `Landstrasse 12, 9490 Vaduz`, from a row whose `cell` is given by its index.
    pub fn address<'a>(&self, cell: impl Fn(usize) -> &'a str) -> String {
        let (mut address, mut last_part) = (String::new(), None);
        for &(part, index) in self.0.iter().filter(|&&(_, index)| !cell(index).trim().is_empty()) {
            address += match (last_part.replace(part), part) {
                (None, _) => "",
                (Some(Part::Street), Part::HouseNumber) | (Some(Part::Postcode), Part::Town) => " ",
                _ => ", ",
            };
            address += &cell(index).trim().lines().map(str::trim).collect::<Vec<_>>().join(", ");
        }
        address
    }
}
