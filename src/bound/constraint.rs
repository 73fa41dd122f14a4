//! The columns of the master problem, and its rows besides the customers'.

use super::capacity_cuts::CapacityCut;
use super::subset_row_cuts::SubsetRowCut;

/// A route, or an order that is left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// The route's truck type. An order that is left out has none.
    pub truck: Option<usize>,
    pub customers: Vec<usize>,
}

/// An inequality that every plan keeps.
#[derive(Clone, Debug, PartialEq)]
pub enum Constraint {
    MaxOfType { truck: usize, count: usize },
    MaxRoutes(usize),
    MaxUnserved(usize),
    Capacity(CapacityCut),
    SubsetRow(SubsetRowCut),
}

impl Constraint {
    pub fn total(&self) -> f64 {
        match self {
            Self::MaxOfType { count, .. } | Self::MaxRoutes(count) | Self::MaxUnserved(count) => *count as f64,
            Self::Capacity(cut) => cut.trucks,
            Self::SubsetRow(_) => 1.0,
        }
    }

    /// A lower limit has a dual of 0 or more, and an upper limit one of 0 or less.
    pub fn dual_box(&self, dual_unit: f64) -> [f64; 2] {
        if matches!(self, Self::Capacity(_)) { [0.0, dual_unit] } else { [-dual_unit, 0.0] }
    }

    pub fn coefficient(&self, column: &Column) -> usize {
        match self {
            Self::MaxOfType { truck, .. } => usize::from(column.truck == Some(*truck)),
            Self::MaxRoutes(_) => usize::from(column.truck.is_some()),
            Self::MaxUnserved(_) => usize::from(column.truck.is_none()),
            Self::Capacity(cut) => cut.entries(&column.customers),
            Self::SubsetRow(cut) => cut.pairs(&column.customers),
        }
    }
}
