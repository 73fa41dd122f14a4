//! Routes before they have speeds.

/// How a route keeps the rule on breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BreakPlace {
    /// It needs none, since it ends by the break's latest start.
    EndsBefore,
    /// It needs none, since it leaves no earlier than that.
    LeavesAfter,
    /// `stop` counts the route's own stops from 1.
    At { stop: usize, before_service: bool },
}

/// A truck type and its stops.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence {
    /// In order, with no depot.
    pub customers: Vec<usize>,
    /// The type's place in the fleet.
    pub truck: usize,
    /// None where there is no break, or for the evaluator to choose. Once chosen it stays at every weight, which
    /// keeps a plan's curve convex.
    pub break_place: Option<BreakPlace>,
}

impl Sequence {
    pub fn new(truck: usize, customers: Vec<usize>) -> Self {
        Self { customers, truck, break_place: None }
    }
}

/// The sequences of one day.
pub type Plan = Vec<Sequence>;

/// The number of customers that these sequences serve.
pub fn stop_count<'a>(sequences: impl IntoIterator<Item = &'a Sequence>) -> usize {
    sequences.into_iter().map(|sequence| sequence.customers.len()).sum()
}
