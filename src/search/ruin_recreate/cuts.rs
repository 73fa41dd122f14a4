//! Cutting strings out of routes, and joining the pieces that are left in a new way.

use std::ops::Range;

use super::draft::{Draft, NOWHERE};
use super::overload::Cargo;
use crate::model::rules::can_carry;
use crate::model::{Graph, Kernel, customers_in};
use crate::search::search_route::Summary;
use crate::speed::Evaluator;

/// Consecutive customers of one route, less those of a gap among them.
#[derive(Clone, Default)]
pub struct Cut {
    pub slot: usize,
    pub span: Range<usize>,
    pub spared: Range<usize>,
}

/// A change that reinsertion alone seldom finds. It is made only where the routes can then still be driven.
#[derive(Clone, Copy, PartialEq)]
pub enum Rejoining {
    AsBefore,
    /// The first two routes trade all that follows the starts of their cuts, which is a 2-opt* move.
    TradeTails,
    /// The customers that the first cut spares are served in reverse, which is a 2-opt move.
    ReverseSpared,
    /// The first route is driven the other way round.
    ReverseRoute,
}

impl<K: Kernel> Draft<'_, K> {
    /// Makes `cuts`, which are in different routes, and unplaces their customers. Reloads stay.
    pub fn cut(&mut self, cuts: &[Cut], rejoining: Rejoining) {
        for cut in cuts {
            self.begin_edit(cut.slot);
            self.unplace(cut);
        }
        match (rejoining, cuts) {
            (Rejoining::TradeTails, [first, second, ..]) => self.trade_tails(first, second),
            (Rejoining::ReverseSpared, [Cut { slot, span, spared }, ..]) => {
                self.reverse(*slot, span.start..span.start + spared.len());
            }
            (Rejoining::ReverseRoute, [cut, ..]) => self.reverse(cut.slot, 0..self.routes[cut.slot].len()),
            _ => {}
        }
        cuts.iter().for_each(|cut| self.end_edit(cut.slot));
    }

    /// Unplaces one customer.
    pub fn take_out(&mut self, customer: usize) {
        let (slot, position) = self.place_of(customer);
        self.cut(&[Cut { slot, span: position..position + 1, spared: position..position }], Rejoining::AsBefore);
    }

    /// Whether a customer goes is too irregular to predict, so each is written to both lists, and one of them grows.
    fn unplace(&mut self, Cut { slot, span, spared }: &Cut) {
        let customers = self.routes[*slot].stops_mut();
        let (mut kept, mut gone) = (span.start, self.unplaced.len());
        self.unplaced.resize(gone + span.len() + 1, 0);
        for position in span.start..customers.len() {
            let customer = customers[position];
            let goes = !Graph::<K>::is_reload(customer)
                & (position < span.end)
                & (position.wrapping_sub(spared.start) >= spared.len());
            (customers[kept], self.unplaced[gone]) = (customer, customer);
            self.slot_of[customer] = std::hint::select_unpredictable(goes, NOWHERE, *slot);
            (kept, gone) = (kept + usize::from(!goes), gone + usize::from(goes));
        }
        customers.truncate(kept);
        self.unplaced.truncate(gone);
    }

    fn reverse(&mut self, slot: usize, positions: Range<usize>) {
        self.routes[slot].stops_mut()[positions.clone()].reverse();
        let route = &self.routes[slot];
        let still_fits = !route.graph().has_trip_loads() || self.can_carry(slot, route.stops(), &[]);
        if !(still_fits && keeps_windows(&mut self.evaluator, route.graph(), route.stops())) {
            self.routes[slot].stops_mut()[positions].reverse();
        }
    }

    fn trade_tails(&mut self, a: &Cut, b: &Cut) {
        let [(head_a, tail_a), (head_b, tail_b)] =
            [self.routes[a.slot].stops().split_at(a.span.start), self.routes[b.slot].stops().split_at(b.span.start)];
        if !(self.can_carry(a.slot, head_a, tail_b) && self.can_carry(b.slot, head_b, tail_a)) {
            return;
        }
        for (joined, (head, tail)) in self.scratch.iter_mut().zip([(head_a, tail_b), (head_b, tail_a)]) {
            head.clone_into(joined);
            joined.extend_from_slice(tail);
        }
        let is_on_time = |(joined, slot): (&Vec<usize>, usize)| {
            keeps_windows(&mut self.evaluator, self.routes[slot].graph(), joined)
        };
        if self.scratch.iter().zip([a.slot, b.slot]).all(is_on_time) {
            for (joined, slot) in self.scratch.iter_mut().zip([a.slot, b.slot]) {
                joined.iter().for_each(|&customer| self.slot_of[customer] = slot);
                std::mem::swap(self.routes[slot].stops_mut(), joined);
            }
        }
    }

    fn can_carry(&self, slot: usize, head: &[usize], tail: &[usize]) -> bool {
        let graph = self.routes[slot].graph();
        let fits_whole = || can_carry(self.instance, graph.truck, head.iter().chain(tail).copied());
        if graph.has_trip_loads() {
            return fits_whole();
        }
        Cargo::of(graph, head).with(graph, tail).overload_kg(graph.truck) == 0.0
            && (!self.has_unsummed_rules() || fits_whole())
    }
}

fn keeps_windows<K: Kernel>(evaluator: &mut Evaluator, graph: &Graph<K>, stops: &[usize]) -> bool {
    if graph.has_round_rules() {
        return customers_in(stops).next().is_none() || evaluator.prepare(graph, stops.iter().copied()).is_ok();
    }
    Summary::of_route(graph, stops).time.keeps_windows()
}
