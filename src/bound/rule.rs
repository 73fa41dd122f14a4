//! The columns of the master problem, and its rows besides the customers'.

use super::capacity_cuts::CapacityCut;
use super::triple_cuts::TripleCut;

/// A route, or an order that is left out.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// None for an order that is left out.
    pub truck: Option<usize>,
    pub customers: Vec<usize>,
}

/// An inequality that every plan keeps.
#[derive(Clone, Debug, PartialEq)]
pub enum Rule {
    MaxOfType { truck: usize, count: usize },
    MaxRoutes(usize),
    MaxUnserved(usize),
    Capacity(CapacityCut),
    Triple(TripleCut),
}

impl Rule {
    pub fn total(&self) -> f64 {
        match self {
            Self::MaxOfType { count, .. } | Self::MaxRoutes(count) | Self::MaxUnserved(count) => *count as f64,
            Self::Capacity(cut) => cut.trucks,
            Self::Triple(_) => 1.0,
        }
    }

    /// A least total has a price of 0 or more, and a greatest total one of 0 or less.
    pub fn price_range(&self, price_unit: f64) -> [f64; 2] {
        if matches!(self, Self::Capacity(_)) { [0.0, price_unit] } else { [-price_unit, 0.0] }
    }

    pub fn coefficient(&self, choice: &Choice) -> usize {
        match self {
            Self::MaxOfType { truck, .. } => usize::from(choice.truck == Some(*truck)),
            Self::MaxRoutes(_) => usize::from(choice.truck.is_some()),
            Self::MaxUnserved(_) => usize::from(choice.truck.is_none()),
            Self::Capacity(cut) => cut.entries(&choice.customers),
            Self::Triple(cut) => cut.pairs(&choice.customers),
        }
    }
}
