//! Routes before they have speeds.

use super::visit::BreakPlace;

/// A truck type and its customers in order: a route that has no speeds yet.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence {
    pub customers: Vec<usize>,
    /// The type's place in the fleet.
    pub truck: usize,
    /// This is `None` if the day has no break, or if the evaluator is to choose its place. Once chosen, the place stays
    /// at every weight, which keeps a plan's curve convex.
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
