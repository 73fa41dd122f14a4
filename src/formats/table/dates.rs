//! Calendar dates, in whichever order a table writes their parts, and Unix times.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

pub const DAY_S: f64 = 86_400.0;

/// The places of the year, the month and the day among a date's parts.
type Order = [usize; 3];
const YEAR_FIRST: Order = [0, 1, 2];
const DAY_FIRST: Order = [2, 1, 0];
const MONTH_FIRST: Order = [2, 0, 1];
const ORDERS: [Order; 3] = [DAY_FIRST, MONTH_FIRST, YEAR_FIRST];

fn parts(text: &str) -> Option<[i16; 3]> {
    let parts: Vec<i16> = text.split(['-', '/', '.']).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    parts.try_into().ok()
}

/// Whether `text` has the form of a date, be it a real one or not.
pub fn is_date(text: &str) -> bool {
    parts(text).is_some()
}

pub fn is_real(text: &str) -> bool {
    readings(text).next().is_some()
}

/// Each date that `text` could mean.
pub fn readings(text: &str) -> impl Iterator<Item = Date> {
    ORDERS.into_iter().filter_map(move |order| read(text, order))
}

fn read(text: &str, order: Order) -> Option<Date> {
    let parts = parts(text)?;
    let order = match order {
        _ if parts[0] > 999 => YEAR_FIRST,
        // Where dates are written with points, the day comes first.
        _ if text.contains('.') => DAY_FIRST,
        _ => order,
    };
    let [year, month, day] = order.map(|place| parts[place]);
    Date::new(if year < 100 { 2000 + year } else { year }, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// A second or a millisecond, if `value` is a Unix time in that unit.
pub fn unix_unit_s(value: f64) -> Option<f64> {
    // From 2001 to 2038. The two bounds themselves are common ways to write "no limit".
    let is_unix = |seconds: f64| 1e9 < seconds && seconds < f64::from(i32::MAX);
    [1.0, 0.001].into_iter().find(|unit_s| is_unix(value * unit_s))
}

/// The date in UTC, if `text` is a Unix time.
pub fn unix_date(text: &str) -> Option<Date> {
    let value: f64 = text.parse().ok()?;
    let moment = Timestamp::from_second((value * unix_unit_s(value)?) as i64).ok()?;
    Some(Offset::UTC.to_datetime(moment).date())
}

/// The real dates of one table, which all have their parts in one order.
pub struct Calendar {
    /// For each order that suits them all, what each text means.
    readings: Vec<BTreeMap<String, Date>>,
}

impl Calendar {
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let texts: BTreeSet<&str> = texts.filter(|text| is_real(text)).collect();
        let read_all = |order: Order| texts.iter().map(|&text| Some((text.to_owned(), read(text, order)?))).collect();
        Self { readings: ORDERS.into_iter().filter_map(read_all).collect() }
    }

    /// None if the order of the parts matters, and nothing shows it.
    pub fn date(&self, text: &str) -> Option<Date> {
        agreed(self.readings.iter().map(|dates| dates.get(text).copied()))
    }

    /// The earliest date and the latest.
    pub fn span(&self) -> Option<(Date, Date)> {
        agreed(self.readings.iter().map(|dates| dates.values().min().copied().zip(dates.values().max().copied())))
    }

    /// The days from the earliest date to this one.
    pub fn days_after_first(&self, text: &str) -> Option<f64> {
        let days = |dates: &BTreeMap<String, Date>| {
            Some(dates.get(text)?.duration_since(*dates.values().min()?).as_hours() / 24)
        };
        agreed(self.readings.iter().map(days)).map(|days| days as f64)
    }
}

fn agreed<T: PartialEq>(mut answers: impl Iterator<Item = Option<T>>) -> Option<T> {
    let first = answers.next()?;
    if answers.all(|other| other == first) { first } else { None }
}

/// A cell's date, time and zone; the first and the last may be empty.
pub fn split_date(cell: &str) -> (&str, &str, &str) {
    let (date, rest) =
        cell.split_once([' ', 'T']).filter(|(date, rest)| is_date(date) && rest.contains(':')).unwrap_or(("", cell));
    let zone_start =
        rest.rfind(['Z', '+', '-']).filter(|&at| rest[..at].contains(':') && (!date.is_empty() || &rest[at..] == "Z"));
    let (time, zone) = rest.split_at(zone_start.unwrap_or(rest.len()));
    (date, time, zone)
}
