//! A route as a list of typed visits.
//!
//! Whatever a truck must do in time is a visit, with a window and a duration. So the segments and the speed optimiser
//! need no case for a depot or a break.

use super::columns::SUMMED_LIMITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    Departure,
    /// A departure that is late enough to need no break.
    LateDeparture,
    Customer(usize),
    /// The break, which is taken at this customer's place.
    Break(usize),
    /// A return that is early enough to need no break.
    EarlyReturn,
    Return,
}

/// What a visit asks of one truck type.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub place: usize,
    /// The visit starts between these two times.
    pub ready_s: f64,
    pub due_s: f64,
    pub service_s: f64,
    pub demand_kg: f64,
    /// What is delivered of the first further capacities.
    pub amounts: [f64; SUMMED_LIMITS],
    /// Whether this truck type may make the visit.
    pub is_allowed: bool,
}

impl Stop {
    /// A stop that takes no time and delivers nothing.
    pub fn within(place: usize, ready_s: f64, due_s: f64) -> Self {
        Self { place, ready_s, due_s, service_s: 0.0, demand_kg: 0.0, amounts: [0.0; SUMMED_LIMITS], is_allowed: true }
    }
}

/// How a route keeps the rule on breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BreakPlace {
    /// It needs none, since it ends by the break's latest start.
    EndsBefore,
    /// It needs none, since it leaves no earlier than the break's latest start.
    LeavesAfter,
    /// `stop` counts the route's own stops from 1.
    At { stop: usize, before_service: bool },
}

/// The visits of a route that has no rule on breaks.
pub fn visits(customers: impl IntoIterator<Item = usize>) -> impl Iterator<Item = Visit> {
    let calls = customers.into_iter().map(Visit::Customer);
    std::iter::once(Visit::Departure).chain(calls).chain(std::iter::once(Visit::Return))
}

impl BreakPlace {
    /// Turns the plain [`visits`] of a route into those that keep the rule on breaks in this way.
    pub fn apply_to(self, visits: &mut Vec<Visit>) {
        let last = visits.len() - 1;
        match self {
            Self::EndsBefore => visits[last] = Visit::EarlyReturn,
            Self::LeavesAfter => visits[0] = Visit::LateDeparture,
            Self::At { stop, before_service } => {
                let Visit::Customer(customer) = visits[stop] else { unreachable!("a break is taken at a customer") };
                visits.insert(if before_service { stop } else { stop + 1 }, Visit::Break(customer));
            }
        }
    }
}
