//! What the headings of a plan's table say.

use super::heading_row::MAX_TITLE_ROWS;
use super::headings::words;
use super::sheet::Row;
use crate::model::name_key;

#[derive(Clone, Copy, PartialEq)]
pub enum PlanField {
    Truck,
    /// A list of orders has names too, but calls no column a stop.
    Stop,
    Name,
    Type,
    Trip,
    CustomerNumber,
    Sequence,
    /// It may number the stops, or else the orders.
    Count,
    Departure,
    Arrival,
    From,
    Speed,
    Break,
    DeliveredKg,
}

impl PlanField {
    /// The likeliest first.
    fn headings(self) -> &'static str {
        match self {
            Self::Truck => "truck,vehicle,registration,label,route,tour,driver",
            // The drivers' sheet has `to`.
            Self::Stop => "stop,to,stop name",
            Self::Name => "name,customer name,customer,location name,recipient name,site name,location,recipient,site",
            Self::Type => "type,truck type,vehicle type",
            // A route or a tour is a trip where another column names the truck.
            Self::Trip => "trip,round,run,fahrt,route,tour",
            Self::CustomerNumber => "customer",
            Self::Sequence => "leg,stop,visit,drop,call,step,rank,pos",
            Self::Count => "order,no,nr,number",
            Self::Departure => "depart,departure,departs,departure time,leave,leaves,start time,start",
            Self::Arrival => "arrive,arrival,arrives,arrival time,eta",
            Self::From => "from",
            Self::Speed => "speed kmh,keep to km/h",
            Self::Break => "break start,break from",
            Self::DeliveredKg => "deliver kg",
        }
    }

    /// The words that may follow one of its headings.
    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Truck | Self::Trip => &["", " id", " no", " nr", " number", " name"],
            Self::Sequence => &["", " no", " nr", " num", " number", " index", " order"],
            _ => &[""],
        }
    }

    /// The columns that may hold it, the likeliest first.
    pub fn columns(self, headings: &Row) -> Vec<usize> {
        let key = |cell: &String| name_key(&cell.replace(['_', '-', '.', ':', '*'], " ").replace('#', " no"));
        let keys: &Vec<String> = &headings.cells.iter().map(key).collect();
        let is_headed = move |key: &str, name: &str| {
            // A heading may be written as one word, such as `StopNumber`.
            let is_same =
                |ending: &&str| key.split(' ').collect::<String>() == [name, ending].concat().replace(' ', "");
            self.endings().iter().any(is_same)
        };
        let places = |name| (0..keys.len()).filter(move |&at| is_headed(&keys[at], name));
        let says_sequence = |&at: &usize| {
            let is_word = |word: &String| ["seq", "sequence", "position", "reihenfolge"].contains(&word.as_str());
            self == Self::Sequence
                && (words(&headings.cells[at])[0].iter().any(is_word) || keys[at] == "delivery order")
        };
        (0..keys.len()).filter(says_sequence).chain(self.headings().split(',').flat_map(places)).collect()
    }
}

/// The columns that may name the stops.
pub fn stop_columns(headings: &Row) -> Vec<usize> {
    [PlanField::Stop, PlanField::Name].map(|field| field.columns(headings)).concat()
}

pub fn headings_at(rows: &[Row]) -> Option<usize> {
    let is_headings = |row: &Row| !PlanField::Truck.columns(row).is_empty() && !stop_columns(row).is_empty();
    rows.iter().take(MAX_TITLE_ROWS).position(is_headings)
}
