//! Customers that are kept apart: the two of a pair may not share a route. No segment of fixed size can follow this.

use super::violation::Violation;
use crate::model::instance::Instance;

/// The customers of a route that may not share it with `customer`.
pub fn rivals_on_route(
    instance: &Instance,
    customer: usize,
    is_on_route: impl Fn(usize) -> bool,
) -> impl Iterator<Item = usize> {
    instance.loading().rivals(customer).iter().copied().filter(move |&rival| is_on_route(rival))
}

/// Each pair is reported once, at the later of its two customers.
pub fn violations(
    instance: &Instance,
    customers: impl Iterator<Item = usize> + Clone,
) -> impl Iterator<Item = Violation> {
    customers.clone().enumerate().flat_map(move |(position, customer)| {
        let earlier = customers.clone().take(position);
        let rivals = rivals_on_route(instance, customer, move |rival| earlier.clone().any(|other| other == rival));
        rivals.map(move |rival| Violation::KeptApart { pair: [customer, rival] })
    })
}
