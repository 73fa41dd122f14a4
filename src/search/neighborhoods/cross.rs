//! CROSS-exchange (Taillard et al. 1997): two strings of any length trade places. Either may be empty.
//!
//! A script's own neighbourhood describes its moves in the same way.

use std::ops::Range;

use super::scan_plan::ScanPlan;
use super::scan_route::{Piece, ScanRoute};
use super::splice::Splice;
use crate::error::{Error, Result};
use crate::model::{Graph, Kernel, RELOAD, Solution};
use crate::search::search_route::Summary;

/// Consecutive stops of the route in one slot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StopString {
    pub slot: usize,
    pub positions: Range<usize>,
}

/// Two strings that trade places. They do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trade(pub [StopString; 2]);

impl Trade {
    /// Every trade between two routes, of strings of up to `max_length` stops.
    pub fn all_in<K: Kernel>(plan: &ScanPlan<K>, max_length: usize) -> impl Iterator<Item = Self> {
        let strings_of = move |slot: usize| {
            let count = plan.routes[slot].len();
            let ends = move |start: usize| start..=count.min(start + max_length);
            (0..=count).flat_map(move |start| ends(start).map(move |end| StopString { slot, positions: start..end }))
        };
        let strings_from = move |slot: usize| (slot..plan.routes.len()).flat_map(strings_of);
        strings_from(0)
            .flat_map(move |first| strings_from(first.slot + 1).map(move |second| Self([first.clone(), second])))
    }

    /// This trade, whose positions count only the customers of a route of `plan`, with positions among all its stops.
    /// The slot after the last route is a spare truck's. Fails if a string is not there.
    pub fn among_stops_of(&self, plan: &Solution) -> Result<Self> {
        let among_stops = |StopString { slot, positions }: &StopString| {
            let count = plan.routes().len();
            if *slot > count {
                return Err(Error::input(format!("a move names route {slot}, but the plan has {count}"))
                    .remedy(format!("count routes from 0; route {count} is a spare truck")));
            }
            let (stops, customers) =
                plan.routes().get(*slot).map_or((&[][..], 0), |route| (route.stops(), route.customers().len()));
            if positions.end > customers {
                let (start, length) = (positions.start, positions.len());
                return Err(Error::input(format!(
                    "a move takes {length} stops from position {start} of route {slot}, which has {customers}"
                ))
                .remedy("count positions from 0"));
            }
            let stop_of = |customer: usize| match stops.len() == customers {
                true => customer,
                false => (0..stops.len()).filter(|&at| stops[at] != RELOAD).nth(customer).unwrap_or(stops.len()),
            };
            let start = stop_of(positions.start);
            let end = if positions.is_empty() { start } else { stop_of(positions.end - 1) + 1 };
            Ok(StopString { slot: *slot, positions: start..end })
        };
        let mut strings = [among_stops(&self.0[0])?, among_stops(&self.0[1])?];
        strings.sort_by_key(|string| (string.slot, string.positions.start, string.positions.end));
        if strings[0].slot == strings[1].slot && strings[0].positions.end > strings[1].positions.start {
            return Err(Error::input(format!("the two strings of a move overlap in route {}", strings[0].slot))
                .remedy("let the second begin where the first ends, or later"));
        }
        Ok(Self(strings))
    }

    /// Shows `visit` the routes that this makes, unless it changes nothing or breaks a rule of loading or the truck counts.
    /// The first string comes first in the plan.
    pub fn scan<K: Kernel>(&self, plan: &ScanPlan<K>, visit: &mut impl FnMut(&[Splice<K>])) {
        let [(a, given), (b, taken)] =
            self.0.each_ref().map(|string| (plan.routes.get(string.slot), &string.positions));
        let (Some(a), Some(b), false) = (a, b, given.is_empty() && taken.is_empty()) else { return };
        if a.slot() == b.slot() {
            return scan_within(a, given, taken, visit);
        }
        let trades_whole_routes = given.len() == a.len() && taken.len() == b.len();
        let is_allowed = match trades_whole_routes {
            true => a.truck().index != b.truck().index,
            false => !b.is_empty() || plan.counts.may_add(b.truck().index),
        };
        let [given_summary, taken_summary] =
            [summary_of(b.graph(), &a.stops()[given.clone()]), summary_of(a.graph(), &b.stops()[taken.clone()])];
        let load_kg = |summary: &Option<Summary<K>>| summary.map_or(0.0, |summary| summary.load.load_kg);
        let gain_kg = load_kg(&taken_summary) - load_kg(&given_summary);
        if !(is_allowed && a.has_room_for(gain_kg) && b.has_room_for(-gain_kg)) {
            return;
        }
        let for_a = piece_of(b, taken, &taken_summary);
        let for_b = piece_of(a, given, &given_summary);
        let of_a = Pieces::between(a.before(given.start), [for_a], a.onward(given.end));
        let of_b = Pieces::between(b.before(taken.start), [for_b], b.onward(taken.end));
        visit_if_suited(&[Splice { route: a, pieces: of_a.all() }, Splice { route: b, pieces: of_b.all() }], visit);
    }
}

fn scan_within<K: Kernel>(
    route: &ScanRoute<K>,
    early: &Range<usize>,
    late: &Range<usize>,
    visit: &mut impl FnMut(&[Splice<K>]),
) {
    let reordered = [late.clone(), early.end..late.start, early.clone()];
    let summaries = reordered.each_ref().map(|positions| summary_of(route.graph(), &route.stops()[positions.clone()]));
    if summaries.iter().flatten().count() > 1 {
        let middle = [0, 1, 2].map(|at| piece_of(route, &reordered[at], &summaries[at]));
        let pieces = Pieces::between(route.before(early.start), middle, route.onward(late.end));
        visit_if_suited(&[Splice { route, pieces: pieces.all() }], visit);
    }
}

fn visit_if_suited<K: Kernel>(splices: &[Splice<K>], visit: &mut impl FnMut(&[Splice<K>])) {
    if Splice::suit_their_trucks(splices) {
        visit(splices);
    }
}

/// There is none of no stops.
fn summary_of<K: Kernel>(graph: &Graph<K>, stops: &[usize]) -> Option<Summary<K>> {
    stops
        .iter()
        .map(|&stop| Summary::of(graph, Graph::<K>::visit(stop)))
        .reduce(|string, next| string.then(graph, &next))
}

fn piece_of<'a, K: Kernel>(
    route: &'a ScanRoute<K>,
    positions: &Range<usize>,
    summary: &'a Option<Summary<K>>,
) -> Option<Piece<'a, K>> {
    summary.as_ref().map(|summary| Piece::new(&route.stops()[positions.clone()], summary))
}

/// The pieces of a route, of which the first `count` are in use.
struct Pieces<'a, K: Kernel> {
    pieces: [Piece<'a, K>; 5],
    count: usize,
}

impl<'a, K: Kernel> Pieces<'a, K> {
    fn between<const N: usize>(head: Piece<'a, K>, middle: [Option<Piece<'a, K>>; N], tail: Piece<'a, K>) -> Self {
        let (mut pieces, mut count) = ([head; 5], 1);
        for piece in middle.into_iter().flatten().chain([tail]) {
            pieces[count] = piece;
            count += 1;
        }
        Self { pieces, count }
    }

    fn all(&self) -> &[Piece<'a, K>] {
        &self.pieces[..self.count]
    }
}
