//! Priorities: under `unserved: list`, the greatest sum of priorities is served, and then the most orders.

use crate::model::instance::Instance;
use crate::model::parts::MAX_CUSTOMERS;

/// What serving some orders is worth. More is better. It is a whole number, so that equal sums compare as equal.
pub type Worth = u128;

/// Priorities count to this many parts of 1.
const RESOLUTION: f64 = 1e6;

pub fn worth_of(instance: &Instance, customers: impl IntoIterator<Item = usize>) -> Worth {
    let of_order = |customer: usize| {
        // The least step of priority outweighs any number of orders.
        let steps = (RESOLUTION * instance.nodes()[customer].priority).round() as u64;
        Worth::from(steps) * (MAX_CUSTOMERS as Worth + 1) + 1
    };
    customers.into_iter().map(of_order).sum()
}
