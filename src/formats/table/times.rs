//! The many spellings of a time.

use super::columns::Column;
use super::dates::{self, Calendar, DAY_S, split_date};
use super::quantity::{self, TIME_S};
use super::sheet::Remarks;
use crate::error::{Error, Result};
use crate::formats::decimal_mark::DecimalMark;
use crate::formats::text::quoted;
use crate::model::TimeStyle;
use crate::model::clock_s;

/// What a bare number in the window columns means.
#[derive(Clone, Copy, PartialEq)]
enum Bare {
    Unit(f64),
    /// `0830` or `8.30`.
    HoursAndMinutes,
    /// A date and time in one number, which counts units from long ago.
    Stamp {
        unit_s: f64,
        first_midnight_s: f64,
    },
    Unclear,
}

/// Unix times, or a spreadsheet's dates that have lost their format, if all of `values` are such.
fn stamps(values: &[f64], has_unit: bool) -> Option<(Bare, &'static str)> {
    /// The days of the years 2000 to 2099, as spreadsheets count them.
    const SPREADSHEET_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;
    let least = values.iter().copied().reduce(f64::min)?;
    let is_in_that_week = |value: &f64| SPREADSHEET_DAYS.contains(value) && value - least < 7.0;
    let (unit_s, reading) = match dates::unix_unit_s(least) {
        Some(unit_s) if values.iter().all(|&value| dates::unix_unit_s(value) == Some(unit_s)) => {
            (unit_s, "Unix times, and clock times are given in UTC")
        }
        None if !has_unit && values.iter().all(is_in_that_week) && values.iter().any(|value| value.fract() != 0.0) => {
            (DAY_S, "a spreadsheet's dates and times")
        }
        _ => return None,
    };
    Some((Bare::Stamp { unit_s, first_midnight_s: (least * unit_s / DAY_S).floor() * DAY_S }, reading))
}

/// Reads the ready and due times, which must agree on their spelling.
pub struct WindowReader<'a> {
    bare: Bare,
    calendar: Calendar,
    /// The zone of the first time that has a date.
    zone: &'a str,
    has_clock_times: bool,
    mark: DecimalMark,
}

impl<'a> WindowReader<'a> {
    /// `cells` are those whose column has no unit, and `all` are all of them, the depot's first.
    pub fn new(
        cells: &[&str],
        all: &[&'a str],
        unit_s: Option<f64>,
        doubt_points: bool,
        remarks: &mut Remarks,
    ) -> Self {
        let is_bare = |cell: &&str| {
            !cell.is_empty()
                && split_date(cell).0.is_empty()
                && clock_s(cell).is_none()
                && quantity::split(cell).1.is_empty()
        };
        let mark = DecimalMark::of(all.iter().copied().filter(is_bare), doubt_points);
        let numbers: Vec<&str> = cells.iter().copied().filter(is_bare).filter(|cell| *cell != "0").collect();
        let largest = numbers.iter().filter_map(|cell| mark.parse(cell, "").ok()).fold(0.0, f64::max);
        let has_clock_times = cells.iter().any(|cell| clock_s(split_date(cell).1).is_some());
        let are_clock_like = numbers.iter().all(|cell| hours_and_minutes_s(cell).is_some());
        let ends_in = |endings: &[&str]| numbers.iter().any(|cell| endings.iter().any(|ending| cell.ends_with(ending)));
        let could_be_quarters = ends_in(&[".25", ".50"]) && !ends_in(&[".15", ".30", ".45"]);
        let values: Vec<f64> = all
            .iter()
            .copied()
            .filter(is_bare)
            .filter_map(|cell| mark.parse(cell, "").ok())
            .filter(|&value| value != 0.0)
            .collect();
        let stamps = stamps(&values, unit_s.is_some() || cells.len() < all.len());
        let (bare, reading) = match unit_s {
            _ if let Some(stamps) = stamps => stamps,
            Some(unit_s) => (Bare::Unit(unit_s), ""),
            None if numbers.is_empty() => (Bare::Unit(1.0), ""),
            None if largest <= 1.0 && !has_clock_times => (Bare::Unit(86_400.0), "fractions of a day"),
            None if are_clock_like && could_be_quarters => (Bare::Unclear, ""),
            None if are_clock_like && numbers.iter().any(|cell| cell.starts_with('0') || cell.contains('.')) => {
                (Bare::HoursAndMinutes, "hours and minutes")
            }
            None if largest <= 24.0 && numbers.iter().all(|cell| !cell.contains([',', '.'])) => {
                (Bare::Unit(3600.0), "hours")
            }
            None if has_clock_times || largest <= 2400.0 => (Bare::Unclear, ""),
            None => (Bare::Unit(1.0), "seconds"),
        };
        remarks
            .notes
            .extend((!reading.is_empty()).then(|| format!("the windows have no unit, and are read as {reading}")));
        let has_clock_times = all.iter().any(|cell| clock_s(split_date(cell).1).is_some());
        if has_clock_times && matches!(bare, Bare::Stamp { unit_s, .. } if unit_s != DAY_S) {
            remarks.warnings.push(
                "the windows mix Unix times with clock times, which are taken to be in UTC too; if they are local, write all in one way".into(),
            );
        }
        let dated = || all.iter().map(|cell| split_date(cell)).filter(|(date, ..)| !date.is_empty());
        let calendar = Calendar::of(dated().map(|(date, ..)| date));
        if let Some((first, last)) = calendar.span().filter(|(first, last)| first != last) {
            remarks
                .notes
                .push(format!("the windows run from {first} to {last}, and times count on from 00:00 on {first}"));
        }
        Self { bare, calendar, zone: dated().next().map_or("", |(.., zone)| zone), has_clock_times, mark }
    }

    /// How the file writes its times. `column_unit_s` is the unit in a window's heading.
    pub fn style(&self, column_unit_s: Option<f64>) -> TimeStyle {
        match (self.bare, column_unit_s) {
            _ if self.has_clock_times => TimeStyle::Clock,
            (Bare::Stamp { .. }, _) => TimeStyle::Clock,
            (_, Some(1.0)) | (Bare::Unit(1.0), None) => TimeStyle::Seconds,
            (_, Some(unit_s)) | (Bare::Unit(unit_s), None) if unit_s != DAY_S => {
                TimeStyle::Counted(quantity::unit(unit_s, TIME_S))
            }
            _ => TimeStyle::Clock,
        }
    }

    pub fn is_in_seconds(&self) -> bool {
        self.bare == Bare::Unit(1.0)
    }

    pub fn read(&self, cell: &str, column: &Column, what: &str) -> Result<f64> {
        let (date, time, zone) = split_date(cell);
        let fault =
            |why: &str, remedy: String| Error::input(format!("{what} is {}, {why}", quoted(cell))).remedy(remedy);
        if let Some(time_s) = clock_s(time) {
            if date.is_empty() {
                return Ok(time_s);
            }
            if !dates::is_real(date) {
                return Err(fault("whose date is not in the calendar", "write a real date, such as 2026-12-31".into()));
            }
            let unclear = || {
                fault(
                    "whose date or zone differs from the others in an ambiguous way",
                    "write dates as 2026-12-31, all in one zone".into(),
                )
            };
            let days = self.calendar.days_after_first(date).filter(|_| zone == self.zone).ok_or_else(unclear)?;
            return Ok(time_s + DAY_S * days);
        }
        if let (Bare::Stamp { unit_s, first_midnight_s }, Ok(stamp)) = (self.bare, self.mark.parse(cell, what)) {
            return Ok(if stamp == 0.0 { 0.0 } else { (stamp * unit_s - first_midnight_s).round() });
        }
        let unclear = || {
            fault(
                "which is ambiguous",
                format!("write clock times such as 08:30, or put the unit in the heading: `{} (min)`", column.heading),
            )
        };
        let not_a_time = |error: Error| {
            if cell.contains(':') {
                fault("which is not a time", "write a clock time such as 08:30".into())
            } else {
                error
            }
        };
        let (digits, unit) = quantity::split(cell);
        let unit_s = if unit.is_empty() { column.unit } else { quantity::size_of(&unit.to_lowercase(), TIME_S) };
        if unit_s == Some(3600.0) && digits.len() == 4 && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return hours_and_minutes_s(digits).ok_or_else(unclear);
        }
        // 9.30h is half past nine to some, and 9:18 to others.
        if unit_s == Some(3600.0)
            && !unit.is_empty()
            && digits.contains('.')
            && !digits.ends_with(".00")
            && hours_and_minutes_s(digits).is_some()
        {
            return Err(unclear());
        }
        match column.unit.map_or(self.bare, Bare::Unit) {
            Bare::Unit(unit_s) => quantity::read(cell, self.mark, TIME_S, unit_s, what)
                .map(|seconds| (seconds * 1e3).round() / 1e3)
                .map_err(not_a_time),
            _ if cell == "0" || !quantity::split(cell).1.is_empty() || cell.contains(':') => {
                quantity::read(cell, self.mark, TIME_S, 1.0, what).map_err(not_a_time)
            }
            Bare::HoursAndMinutes => hours_and_minutes_s(cell).ok_or_else(unclear),
            Bare::Stamp { .. } | Bare::Unclear => Err(unclear()),
        }
    }
}

fn hours_and_minutes_s(cell: &str) -> Option<f64> {
    let (hours, minutes) = cell.split_once('.').or_else(|| cell.split_at_checked(cell.len().checked_sub(2)?))?;
    clock_s(&format!("{hours}:{minutes}")).filter(|&seconds| seconds <= 86_400.0)
}

/// The two ends of a window written in one cell, as `09:00-12:00` or `9 am to noon`.
pub fn split_window(cell: &str) -> Option<[&str; 2]> {
    let ends = [" - ", "–", "—", " to ", "-"].iter().find_map(|dash| cell.split_once(dash));
    ends.or(cell.is_empty().then_some(("", ""))).map(|(ready, due)| [ready.trim(), due.trim()])
}

/// The windows of one cell, as in `08:00-10:00; 14:00-16:00`.
pub fn list_windows(cell: &str) -> Vec<&str> {
    let is_window = |part: &&str| !part.is_empty() && split_window(part).is_some();
    let parted_by = |separator: &&str| {
        Some(cell.split(separator).map(str::trim).collect::<Vec<_>>())
            .filter(|parts| parts.len() > 1 && parts.iter().all(is_window))
    };
    [";", "|", "\n", " and ", " or ", "&", ", ", " / ", ",", "/"]
        .iter()
        .find_map(parted_by)
        .unwrap_or_else(|| vec![cell])
}

/// The ready time of a window written in one cell, where in `1-3pm` the suffix goes for both ends.
pub fn with_shared_pm([from, until]: [&str; 2], [ready_s, due_s]: [f64; 2]) -> f64 {
    const HALF_DAY_S: f64 = 12.0 * 3600.0;
    let lacks_suffix = !from.starts_with('0') && !from.contains(char::is_alphabetic);
    if lacks_suffix && until.contains(['p', 'P']) && ready_s + HALF_DAY_S <= due_s {
        ready_s + HALF_DAY_S
    } else {
        ready_s
    }
}

/// A length of time: `0:20`, `20 min`, or a number in `unit_s`.
pub fn duration_s(cell: &str, mark: DecimalMark, unit_s: Option<f64>, heading: &str, what: &str) -> Result<f64> {
    let unclear = |readings: &str| {
        Error::input(format!("{what} is {}, which is ambiguous: it could be {readings}", quoted(cell))).remedy(format!(
            "write plain numbers, and put the unit in the heading: `{} (min)`",
            heading.split(['(', '[']).next().unwrap_or_default().trim()
        ))
    };
    match (clock_s(cell), unit_s) {
        (Some(seconds), _) if seconds >= 5.0 * 3600.0 && cell.matches(':').count() == 1 => {
            Err(unclear("hours or minutes"))
        }
        (Some(seconds), _) => Ok(seconds),
        (None, Some(unit_s)) => quantity::read(cell, mark, TIME_S, unit_s, what),
        (None, None) => {
            let seconds = quantity::read(cell, mark, TIME_S, 1.0, what)?;
            if seconds <= 0.0 || !quantity::split(cell).1.is_empty() {
                Ok(seconds)
            } else {
                Err(unclear("seconds or minutes"))
            }
        }
    }
}
