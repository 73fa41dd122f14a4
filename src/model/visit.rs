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

impl BreakPlace {
    /// The visits of a route that keeps the rule on breaks in this way. It returns the first and the last, and puts
    /// those between them into `calls`.
    pub fn list_visits(self, customers: &[usize], calls: &mut Vec<Visit>) -> [Visit; 2] {
        calls.clear();
        calls.extend(customers.iter().copied().map(Visit::Customer));
        match self {
            Self::EndsBefore => [Visit::Departure, Visit::EarlyReturn],
            Self::LeavesAfter => [Visit::LateDeparture, Visit::Return],
            Self::At { stop, before_service } => {
                calls.insert(stop - usize::from(before_service), Visit::Break(customers[stop - 1]));
                [Visit::Departure, Visit::Return]
            }
        }
    }
}
