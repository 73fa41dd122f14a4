//! Routes before they have speeds.
//!
//! A list of stops holds customers, and [`RELOAD`] between one trip and the next.

use super::visit::BreakPlace;

/// Among stops, this is a call at the truck's start for a further trip.
pub const RELOAD: usize = 0;

/// A truck type and its stops in order: a route that has no speeds yet.
///
/// The evaluator chooses the break's place and the windows. Once chosen, they stay at every weight, which keeps a plan's
/// curve convex.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sequence {
    pub stops: Vec<usize>,
    /// The type's place in the fleet.
    pub truck: usize,
    /// This is `None` if the day has no break, or until its place is chosen.
    pub break_place: Option<BreakPlace>,
    /// For each customer in order, the index of its window. It is empty if there is no choice, or until that is made.
    pub windows: Vec<usize>,
}

impl Sequence {
    pub fn new(truck: usize, stops: Vec<usize>) -> Self {
        Self { stops, truck, break_place: None, windows: Vec::new() }
    }

    /// This sequence with its break and its windows left to the evaluator.
    pub fn undecided(self) -> Self {
        Self::new(self.truck, self.stops)
    }

    pub fn customers(&self) -> impl Iterator<Item = usize> + Clone {
        customers_in(&self.stops)
    }

    pub fn is_empty(&self) -> bool {
        self.stops.is_empty()
    }
}

/// The sequences of one day.
pub type Plan = Vec<Sequence>;

/// The number of customers that these sequences serve.
pub fn stop_count<'a>(sequences: impl IntoIterator<Item = &'a Sequence>) -> usize {
    sequences.into_iter().map(|sequence| sequence.customers().count()).sum()
}

pub fn customers_in(stops: &[usize]) -> impl Iterator<Item = usize> + Clone {
    stops.iter().copied().filter(|&stop| stop != RELOAD)
}

/// The customers of each trip that has any.
pub fn trips_in(stops: &[usize]) -> impl Iterator<Item = &[usize]> + Clone {
    stops.split(|&stop| stop == RELOAD).filter(|trip| !trip.is_empty())
}

/// The stops, less each reload that has no customer before it or none after it.
pub fn without_empty_trips(stops: impl Iterator<Item = usize> + Clone) -> impl Iterator<Item = usize> + Clone {
    let (mut has_served, mut must_reload) = (false, false);
    stops.flat_map(move |stop| {
        let reload = (stop != RELOAD && must_reload).then_some(RELOAD);
        (has_served, must_reload) = (has_served || stop != RELOAD, has_served && stop == RELOAD);
        reload.into_iter().chain((stop != RELOAD).then_some(stop))
    })
}

/// Does in place what [`without_empty_trips`] does.
pub fn drop_empty_trips(stops: &mut Vec<usize>) {
    let mut last = RELOAD;
    stops.retain(|&stop| std::mem::replace(&mut last, stop) != RELOAD || stop != RELOAD);
    stops.pop_if(|stop| *stop == RELOAD);
}

/// For each reload, the number of customers before it. That is how files and scripts give reloads.
pub fn reloads_in(stops: &[usize]) -> Vec<usize> {
    let positions = (0..stops.len()).filter(|&position| stops[position] == RELOAD);
    positions.enumerate().map(|(earlier_reloads, position)| position - earlier_reloads).collect()
}

/// The inverse of [`customers_in`] and [`reloads_in`]. A count that lies between no two customers is ignored.
pub fn stops_of(customers: &[usize], reloads: &[usize]) -> Vec<usize> {
    let with_reload = |(served, &customer): (usize, &usize)| {
        (served > 0 && reloads.contains(&served)).then_some(RELOAD).into_iter().chain([customer])
    };
    customers.iter().enumerate().flat_map(with_reload).collect()
}
