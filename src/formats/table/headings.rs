//! What a heading says that its column holds, and in which unit.

use super::quantity::{DEGREES, LENGTH_M, MASS_KG, TIME_S, Units, size_of};
use crate::model::PICKUP_WORDS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Latitude,
    Longitude,
    X,
    Y,
    Pickup,
    Demand,
    Ready,
    Due,
    Window,
    Service,
    Release,
    Setup,
    Priority,
    Date,
    /// A delivery, a pickup or a depot. Its cells decide whether a column holds this.
    Kind,
}

/// Each field's units and names, without spaces or filler words. Of two equally strong headings, the earlier name wins.
const FIELDS: [(Field, Units, &str); 16] = [
    (
        Field::Name,
        &[],
        "name customername customer clientname client company site stop town city place location address customerid id number no locationname sitename stopname storename shopname placename companyname businessname accountname shiptoname consigneename consignee recipientname recipient contactname",
    ),
    (Field::Latitude, DEGREES, "lat latitude breitengrad latitud"),
    (Field::Longitude, DEGREES, "lon longitude lng long längengrad longitud"),
    (Field::X, LENGTH_M, "x easting"),
    (Field::Y, LENGTH_M, "y northing"),
    (Field::Pickup, MASS_KG, "pickup"),
    (
        Field::Demand,
        MASS_KG,
        "demand deliveryweight orderweight weight load mass delivery deliver linehaul quantity qty gewicht poids demanda",
    ),
    (
        Field::Ready,
        TIME_S,
        "ready readyfrom earliest earliestarrival earlieststart earliestdelivery windowstart twstart windowopen windowopens windowfrom twearly opens open opening openfrom notbefore deliverfrom deliverafter deliveryfrom deliveryafter after start from",
    ),
    (
        Field::Due,
        TIME_S,
        "due duedate dueby latest latestarrival lateststart latestdelivery windowend twend windowclose windowcloses windowto twlate closes close closing openuntil deadline notafter deliverby completeby deliverbefore deliveryby before end until till to",
    ),
    (Field::Window, TIME_S, "window deliverywindow tw slot"),
    (Field::Service, TIME_S, "service serviceduration unloading unload stopduration dwell handling duration"),
    (
        Field::Release,
        TIME_S,
        "release released releasedate goodsready goodsavailable readytoload readydepot availabledepot",
    ),
    (Field::Setup, TIME_S, "setup setupduration parking parkingduration paperwork"),
    (Field::Priority, &[], "priority prio orderpriority importance priorität priorité prioridad"),
    (
        Field::Date,
        &[],
        "deliverydate deliveryday datedelivery deliveron routedate planneddate scheduleddate servicedate visitdate requesteddate date day weekday dayweek dispatchdate shipdate shippingdate lieferdatum liefertag datum fecha",
    ),
    (
        Field::Kind,
        &[],
        "type kind category mode stopkind orderkind ordertype stoptype tasktype jobtype servicetype shipmenttype deliverytype visittype locationtype nodetype task job activity activitytype action operation direction role pickupdelivery deliverypickup pickupordelivery pickupdropoff deliverycollection collectiondelivery pd dp dc cd delcol coldel art auftragsart typ",
    ),
];
const WEIGHT_WORDS: &str = "weight mass gewicht poids peso wt wgt";
/// Words that may stand beside a weight and leave it the whole weight of the order. The likeliest is first.
const WEIGHT_QUALIFIERS: &str = "gross brutto brut total gesamt actual shipment shipping consignment order delivery cargo freight goods load netto net";
/// Words that make a weight something other than that of the order.
const OTHER_WEIGHTS: &str = "unit per each item piece pallet avg average max maximum min minimum limit capacity payload vehicle truck tare empty co2 co2e emissions fuel pickup pickups backhaul collection return returns price cost";
/// Words that may stand before either end of a window, as in `deliver until`.
const WINDOW_QUALIFIERS: &str =
    "delivery deliver window slot tw opening open available arrival arrive receiving visit complete serve";
/// A greater number in a heading is no window's.
const MOST_WINDOWS: usize = 99;

const FILLERS: [&str; 12] = ["time", "in", "at", "of", "hh", "mm", "ss", "hhmm", "coord", "coordinate", "wgs84", "gps"];
impl Field {
    pub fn all() -> impl Iterator<Item = Self> {
        FIELDS.iter().map(|(field, ..)| *field)
    }

    /// Its key in `input.columns`.
    pub fn key(self) -> &'static str {
        self.names().next().filter(|_| self != Self::Date).unwrap_or("date")
    }

    pub fn units(self) -> Units {
        FIELDS[self as usize].1
    }

    fn names(self) -> impl Iterator<Item = &'static str> {
        FIELDS[self as usize].2.split(' ')
    }
}

/// A heading's words in lower case: outside brackets, and inside.
pub fn words(heading: &str) -> [Vec<String>; 2] {
    let split = |text: &str| {
        let (mut spaced, mut was_lower) = (String::new(), false);
        for letter in text.chars() {
            spaced.extend((was_lower && letter.is_uppercase()).then_some(' '));
            spaced.push(letter);
            was_lower = letter.is_lowercase();
        }
        let parts = spaced.split(|letter: char| !letter.is_alphanumeric()).map(str::to_lowercase);
        parts.filter(|word| !word.is_empty() && !FILLERS.contains(&word.as_str())).collect()
    };
    let (outside, inside) = heading.split_once(['(', '[']).unwrap_or((heading, ""));
    [split(outside), split(inside)]
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// How surely a heading names its field, the surest first. Only a demand has more than `Name` and `QualifiedName`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// `demand (kg)`
    NameAndMassUnit,
    /// `gross weight (kg)`
    QualifiedNameAndMassUnit,
    /// `due`, `weight`
    Name,
    /// `deliver until`, `gross weight`
    QualifiedName,
    /// `flour (kg)`
    MassUnit,
    /// `quantity`, which may count anything
    Amount,
}

/// How a heading fits a field.
pub struct Fit {
    /// The least is the best.
    pub rank: (Strength, usize),
    pub unit: Option<f64>,
    /// False if its brackets hold something that is no unit of this field.
    pub is_understood: bool,
}

pub fn fit(heading: &str, field: Field) -> Option<Fit> {
    Wording::of(heading).fit(field)
}

/// A heading, split once for all the fields that it is tried against.
struct Wording {
    outside: Vec<String>,
    inside: Vec<String>,
    /// Load time and Delivery # are no loads.
    could_be_load: bool,
}

impl Wording {
    fn of(heading: &str) -> Self {
        let [mut outside, inside] = words(heading);
        let mentions_time = heading.to_lowercase().contains("time");
        // A stop is a place, but a stop time is a service time.
        if outside.first().is_some_and(|first| first == "stop") && mentions_time {
            outside[0] = "service".into();
        }
        Self { outside, inside, could_be_load: !heading.contains('#') && !mentions_time }
    }

    fn fit(&self, field: Field) -> Option<Fit> {
        let (Self { outside, inside, could_be_load }, units) = (self, field.units());
        let trailing_unit = outside.last().and_then(|word| size_of(word, units));
        let stated_unit = trailing_unit.or(inside.iter().find_map(|word| size_of(word, units)));
        let name = outside[..outside.len() - usize::from(trailing_unit.is_some())].concat();
        let (rank, unit) = match field {
            Field::Demand | Field::Pickup if !could_be_load => return None,
            Field::Pickup => pickup_rank(&name, stated_unit)?,
            Field::Demand => {
                let is_other_weight = outside.iter().chain(inside).any(|word| is_among(OTHER_WEIGHTS, word));
                demand_rank(&name, stated_unit, is_other_weight)?
            }
            _ => {
                let is_window_end = matches!(field, Field::Ready | Field::Due);
                let plain = place_among(field.names(), &name, units).map(|found| (Strength::Name, found));
                let qualified = || {
                    let (_, rest) = is_window_end.then(|| without_qualifiers(&name, WINDOW_QUALIFIERS))??;
                    Some((Strength::QualifiedName, place_among(field.names(), rest, units)?))
                };
                let (strength, (place, fused_unit)) = plain.or_else(qualified)?;
                ((strength, place), stated_unit.or(fused_unit))
            }
        };
        let has_plain_brackets = inside.iter().all(|word| field == Field::Demand && is_among(WEIGHT_QUALIFIERS, word));
        Some(Fit {
            rank,
            unit,
            is_understood: has_plain_brackets || unit.is_some() || units.is_empty() || units == DEGREES,
        })
    }
}

/// The place of `name` among `names`, and any unit in the same word, as in `demandkg`.
fn place_among<'a>(names: impl Iterator<Item = &'a str>, name: &str, units: Units) -> Option<(usize, Option<f64>)> {
    let fused = |known: &str| match name.strip_prefix(known)?.trim_start_matches("time").trim_start_matches("coord") {
        "" => Some(None),
        rest => size_of(rest, units).filter(|_| rest.len() > 1).map(Some),
    };
    names.enumerate().find_map(|(place, known)| Some((place, fused(known)?)))
}

/// The place of the likeliest qualifier at either end of `name`, and what is left without them. None if it has none.
fn without_qualifiers<'a>(mut name: &'a str, qualifiers: &str) -> Option<(usize, &'a str)> {
    let mut places = Vec::new();
    while let Some((place, rest)) = qualifiers
        .split(' ')
        .enumerate()
        .find_map(|(place, word)| Some((place, name.strip_prefix(word).or(name.strip_suffix(word))?)))
    {
        places.push(place);
        name = rest;
    }
    Some((places.into_iter().min()?, name))
}

/// A heading that has a unit of mass, or says weight, beats one that may count anything.
fn demand_rank(name: &str, stated_kg: Option<f64>, is_other_weight: bool) -> Option<((Strength, usize), Option<f64>)> {
    let (qualifier, rest) = without_qualifiers(name, WEIGHT_QUALIFIERS).unwrap_or((usize::MAX, name));
    let weight = place_among(WEIGHT_WORDS.split(' '), rest, MASS_KG);
    if let Some((place, fused_kg)) = place_among(Field::Demand.names(), name, MASS_KG) {
        let strength = match stated_kg.or(fused_kg) {
            Some(_) => Strength::NameAndMassUnit,
            None if weight.is_some() => Strength::Name,
            None => Strength::Amount,
        };
        return Some(((strength, place), stated_kg.or(fused_kg)));
    }
    let unit_kg = stated_kg.or(weight.and_then(|(_, fused_kg)| fused_kg));
    let strength = match unit_kg {
        _ if is_other_weight => return None,
        Some(_) if name.is_empty() => Strength::NameAndMassUnit,
        Some(_) if weight.is_some() || rest.is_empty() => Strength::QualifiedNameAndMassUnit,
        Some(_) => Strength::MassUnit,
        None if weight.is_some() => Strength::QualifiedName,
        None => return None,
    };
    Some(((strength, if strength == Strength::MassUnit { 0 } else { qualifier }), unit_kg))
}

/// `pickup`, `weight to collect` or `returns (kg)`. Without a unit or a word for weight, `return` may well be a time.
fn pickup_rank(name: &str, stated_kg: Option<f64>) -> Option<((Strength, usize), Option<f64>)> {
    let rest_of =
        |word: &&str| name.strip_prefix(word).or(name.strip_suffix(word)).map(|rest| (word.starts_with("ret"), rest));
    PICKUP_WORDS.iter().filter_map(rest_of).find_map(|(is_return, rest)| {
        let amounts = WEIGHT_WORDS.split(' ').chain(["", "demand", "load", "quantity", "qty"]);
        let unit_kg = stated_kg.or(place_among(amounts, rest, MASS_KG)?.1);
        let says_weight = unit_kg.is_some() || is_among(WEIGHT_WORDS, rest);
        (says_weight || !is_return)
            .then_some(((if says_weight { Strength::Name } else { Strength::QualifiedName }, 0), unit_kg))
    })
}

/// The number of the window that a heading such as `due_2`, `TW2 start` or `Second window` is about, and how the rest
/// of it fits which end.
pub fn numbered_window(heading: &str) -> Option<(usize, Field, Fit)> {
    const ORDINALS: [[&str; 2]; 4] = [["first", "1st"], ["second", "2nd"], ["third", "3rd"], ["fourth", "4th"]];
    let (mut wording, mut numbers) = (Wording::of(heading), Vec::new());
    for word in &mut wording.outside {
        let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let ordinal = ORDINALS.iter().position(|spellings| spellings.contains(&word.as_str()));
        numbers.extend(ordinal.map(|place| place + 1).or(word[stem.len()..].parse().ok()));
        word.truncate(if ordinal.is_some() { 0 } else { stem.len() });
    }
    wording.outside.retain(|word| !word.is_empty());
    let [number @ 1..=MOST_WINDOWS] = numbers[..] else { return None };
    [Field::Window, Field::Ready, Field::Due].into_iter().find_map(|field| Some((number, field, wording.fit(field)?)))
}

/// The unit that a heading of any wording names.
pub fn unit_in(heading: &str, units: Units) -> Option<f64> {
    let [outside, inside] = words(heading);
    outside.last().into_iter().chain(&inside).find_map(|word| size_of(word, units))
}

pub fn mentions_weight(heading: &str) -> bool {
    let says_weight = |word: &String| WEIGHT_WORDS.split(' ').any(|known| word.ends_with(known));
    unit_in(heading, MASS_KG).is_some() || words(heading).iter().flatten().any(says_weight)
}

/// How many fields have a heading among these cells.
pub fn recognised(cells: &[String]) -> usize {
    let short = cells.iter().filter(|cell| cell.len() <= 60 && cell.contains(char::is_alphabetic));
    let wordings: Vec<Wording> = short.map(|cell| Wording::of(cell)).collect();
    Field::all()
        .filter(|&field| {
            !matches!(field, Field::Date | Field::Kind) && wordings.iter().any(|wording| wording.fit(field).is_some())
        })
        .count()
}
