//! The best place for a route's break. Each place makes a corridor of its own.

use super::contest::Contest;
use super::corridor::{Corridor, DrivingLimit, Timing};
use super::pacing::Pacing;
use super::windows::WindowChooser;
use crate::model::rules::rest_break::BreakFinder;
use crate::model::{Arc, BreakPlace, BreakRule, Feature, Graph, Kernel, Visit};

#[derive(Clone, Debug)]
struct Candidate {
    place: BreakPlace,
    /// Whether the battery lasts, and some windows fit. This is `None` until the corridor has been laid out, which few need to be.
    is_feasible: Option<bool>,
    corridor: Corridor,
}

/// A route without its break, and the choice of its windows.
#[derive(Clone, Debug, Default)]
pub struct Itinerary {
    /// The visits between the departure and the return.
    pub calls: Vec<Visit>,
    /// Each customer's window, if those have been chosen.
    pub chosen_windows: Vec<usize>,
    pub windows: WindowChooser,
}

/// One route's feasible places for the break. It keeps its buffers from one route to the next.
#[derive(Clone, Debug, Default)]
pub struct BreakChooser {
    finder: BreakFinder,
    /// Those past the first `count` are spare.
    candidates: Vec<Candidate>,
    count: usize,
    visits: Vec<Visit>,
    /// The best schedule with no break.
    plain_timing: Timing,
}

impl BreakChooser {
    /// Finds the feasible places, or only the `chosen` one, on a route whose legs are `arcs`. Returns whether there is any.
    pub fn prepare<K: Kernel>(
        &mut self,
        graph: &Graph<K>,
        route: &mut Itinerary,
        arcs: &[Arc],
        chosen: Option<BreakPlace>,
    ) -> bool {
        let places = self.finder.places(graph, rule_of(graph), &route.calls, arcs);
        self.count = 0;
        for &place in places.iter().filter(|&&place| chosen.is_none_or(|chosen| chosen == place)) {
            match self.candidates.get_mut(self.count) {
                Some(spare) => (spare.place, spare.is_feasible) = (place, None),
                None => self.candidates.push(Candidate { place, is_feasible: None, corridor: Corridor::default() }),
            }
            self.count += 1;
        }
        let is_sure = graph.truck.electric.is_none() && !graph.has(Feature::SeveralWindows);
        (0..self.count).any(|at| is_sure || self.lay_out(graph, route, at))
    }

    /// Lays out a candidate's corridor, unless it has one. Returns whether it is feasible.
    fn lay_out<K: Kernel>(&mut self, graph: &Graph<K>, route: &mut Itinerary, at: usize) -> bool {
        let Candidate { place, is_feasible, corridor } = &mut self.candidates[at];
        *is_feasible.get_or_insert_with(|| {
            let depot_visits = place.list_visits(&route.calls, &mut self.visits);
            corridor.lay_out::<true>(graph, depot_visits, self.visits.iter().copied());
            corridor.add_windows(graph, &self.visits, &route.chosen_windows);
            corridor.driving_limit = graph.has(Feature::DrivingTime).then(|| DrivingLimit {
                legs_before_break: place.legs_before(&route.calls),
                most_s: rule_of(graph).driving_left_s(graph.truck),
            });
            route.windows.is_feasible::<K>(corridor, graph.truck)
        })
    }

    /// Offers `contest` the best schedule of each place that may win. `plain` is the route's corridor without a break.
    pub fn compete<K: Kernel>(
        &mut self,
        graph: &Graph<K>,
        route: &mut Itinerary,
        plain: &Corridor,
        contest: &mut Contest,
    ) {
        let mut pacing = Pacing::<K>::new(plain, graph.truck, &mut self.plain_timing, true);
        let plain_cost = (self.count > 1).then(|| contest.entry(pacing.bound(contest.weighting, contest.limit_s)).cost);
        for at in 0..self.count {
            let place = self.candidates[at].place;
            let may_win = |cost: f64| contest.is_open_to(cost + self.least_added_cost(graph, route, place, contest));
            if plain_cost.is_none_or(may_win)
                && self.lay_out(graph, route, at)
                && route.windows.compete::<K>(&mut self.candidates[at].corridor, contest)
            {
                contest.timing.break_place = Some(place);
                if let BreakPlace::At { .. } = place {
                    contest.timing.drop_leg(place.legs_before(&route.calls));
                }
            }
        }
    }

    /// A break adds its length to one leg. By weak duality, that costs at least the shadow price of so many seconds on
    /// that leg of the route without a break.
    fn least_added_cost(
        &self,
        graph: &Graph<impl Kernel>,
        route: &Itinerary,
        place: BreakPlace,
        contest: &Contest,
    ) -> f64 {
        let BreakPlace::At { stop, before_service } = place else { return 0.0 };
        let legs_before = if graph.has_round_rules() { place.legs_before(&route.calls) } else { stop };
        let slope = self.plain_timing.slope_of(legs_before - usize::from(before_service));
        contest.weighting.cost_per_s_on(graph.truck, slope) * rule_of(graph).length_s
    }
}

fn rule_of<'a>(graph: &Graph<'a, impl Kernel>) -> &'a BreakRule {
    graph.instance.fleet().break_rule.as_ref().expect("the day has a break")
}
