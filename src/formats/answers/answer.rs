//! A router's matrix in metres and seconds, whichever router it came from.

use serde::{Deserialize, Deserializer};

use crate::error::{Error, Result};
use crate::formats::matrix_cells::NO_ROAD;
use crate::formats::text::quoted;

/// A row for each origin and a column for each destination. The sizes and the values are not yet checked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    pub distances_m: Vec<Vec<f64>>,
    pub times_s: Option<Vec<Vec<f64>>>,
    /// Where each row starts, as far as the router says.
    pub origins: Vec<Option<Place>>,
    /// Where each column ends, as far as the router says.
    pub destinations: Vec<Option<Place>>,
    /// The row and column of each cell that the router estimated, as it found no road.
    pub fallback_cells: Vec<[usize; 2]>,
    /// What `greenfront roads` found that each plan on these roads must be warned of.
    pub caveat: Option<String>,
}

/// The point on a road that a router took for a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub lon_lat: [f64; 2],
    /// How far that is from the point that was asked for.
    pub snap_m: Option<f64>,
}

/// Rows of numbers in JSON, where null is [`NO_ROAD`].
pub struct Rows(pub Vec<Vec<f64>>);

impl<'de> Deserialize<'de> for Rows {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        /// Half the size of an `Option`, which counts in a large matrix.
        #[derive(Deserialize)]
        #[serde(from = "Option<f64>")]
        struct Cell(f64);
        impl From<Option<f64>> for Cell {
            fn from(value: Option<f64>) -> Self {
                Self(value.unwrap_or(NO_ROAD))
            }
        }
        let rows = Vec::<Vec<Cell>>::deserialize(deserializer)?;
        Ok(Self(rows.into_iter().map(|row| row.into_iter().map(|cell| cell.0).collect()).collect()))
    }
}

impl Answer {
    /// From cells that each hold a distance and a time. If no road has a time, the answer has none.
    pub(super) fn from_cells(rows: &[Vec<[f64; 2]>]) -> Self {
        let part = |at: usize| rows.iter().map(|row| row.iter().map(|cell| cell[at]).collect()).collect();
        let has_times = rows.iter().flatten().any(|&[_, seconds]| seconds != NO_ROAD);
        Self { distances_m: part(0), times_s: has_times.then(|| part(1)), ..Self::default() }
    }

    /// Turns distances that were read in `unit` into metres.
    pub(super) fn with_distances_in(mut self, unit: &str) -> Result<Self> {
        let unit_m = match unit.trim().to_lowercase().as_str() {
            "m" | "meters" => return Ok(self),
            "km" | "kilometers" => 1000.0,
            "mi" | "miles" => 1609.344,
            _ => {
                return Err(Error::input(format!("the answer's unit, {}, is not known", quoted(unit)))
                    .remedy("ask the router for kilometres"));
            }
        };
        // Rounding to millimetres keeps 46.248 km from becoming 46247.99999999999 m.
        self.distances_m.iter_mut().flatten().for_each(|value| *value = (*value * unit_m * 1e3).round() / 1e3);
        Ok(self)
    }
}

/// `request` is what to ask the router for.
pub(super) fn lacks_distances(request: &str) -> Error {
    Error::input("the response has no `distances`").remedy(format!("ask {request}; durations alone will not do"))
}
