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
    /// A call at the start, to unload and load again.
    Reload,
    /// The wait at the start for this customer's order, which is the last of its trip to be released.
    Release(usize),
    /// The break, which is taken at this customer's place.
    Break(usize),
    /// A return that is early enough to need no break.
    EarlyReturn,
    Return,
}

impl Visit {
    pub fn customer(self) -> Option<usize> {
        if let Self::Customer(customer) = self { Some(customer) } else { None }
    }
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
    pub pickup_kg: f64,
    /// What is delivered of the first further capacities.
    pub amounts: [f64; SUMMED_LIMITS],
    /// Whether this truck type may make the visit.
    pub is_allowed: bool,
}

impl Stop {
    /// A stop that takes no time and delivers nothing.
    pub fn within(place: usize, ready_s: f64, due_s: f64) -> Self {
        Self {
            place,
            ready_s,
            due_s,
            service_s: 0.0,
            demand_kg: 0.0,
            pickup_kg: 0.0,
            amounts: [0.0; SUMMED_LIMITS],
            is_allowed: true,
        }
    }
}

/// How a route keeps the rule on breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BreakPlace {
    /// It needs none, since it ends by the break's latest start.
    EndsBefore,
    /// It needs none, since it leaves no earlier than the break's latest start.
    LeavesAfter,
    /// `stop` counts the route's own customers from 1.
    At { stop: usize, before_service: bool },
}

impl BreakPlace {
    /// The visits of a route that keeps the rule on breaks in this way, and otherwise makes the `plain` calls. It returns
    /// the first and the last, and puts those between them into `calls`.
    pub fn list_visits(self, plain: &[Visit], calls: &mut Vec<Visit>) -> [Visit; 2] {
        plain.clone_into(calls);
        match self {
            Self::EndsBefore => [Visit::Departure, Visit::EarlyReturn],
            Self::LeavesAfter => [Visit::LateDeparture, Visit::Return],
            Self::At { stop, before_service } => {
                let (legs, customer) = nth_customer(plain, stop);
                calls.insert(legs - usize::from(before_service), Visit::Break(customer));
                [Visit::Departure, Visit::Return]
            }
        }
    }

    /// How many legs of a route that makes the `plain` calls come before the break. With no break, that is all of them.
    pub fn legs_before(self, plain: &[Visit]) -> usize {
        match self {
            Self::EndsBefore | Self::LeavesAfter => plain.len() + 1,
            Self::At { stop, .. } => nth_customer(plain, stop).0,
        }
    }
}

/// The number of legs up to the customer that is `stop` among those of `calls`, from 1; and that customer.
fn nth_customer(calls: &[Visit], stop: usize) -> (usize, usize) {
    let mut customers = (1..).zip(calls).filter_map(|(legs, visit)| Some((legs, visit.customer()?)));
    customers.nth(stop - 1).expect("the break is at one of the route's customers")
}
