//! The best place for a route's break. Each place makes a corridor of its own.

use super::corridor::{Corridor, Timing};
use super::pacing::Pacing;
use super::weighting::Weighting;
use crate::model::rules::rest_break::BreakFinder;
use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{Arc, BreakPlace, BreakRule, Graph, Kernel, Visit};

/// Of places whose costs differ by less than this share, the first is kept at every weight.
const LEAST_GAIN: f64 = 1e-13;

#[derive(Clone, Debug)]
struct Candidate {
    place: BreakPlace,
    /// Whether the battery lasts. This is `None` until the corridor has been laid out, which few need to be.
    has_range: Option<bool>,
    corridor: Corridor,
    /// No speeds cost less than this, at the weight that is being priced.
    least_cost: f64,
}

/// One route's feasible places for the break. It keeps its buffers from one route to the next.
#[derive(Clone, Debug, Default)]
pub struct BreakChooser {
    pub customers: Vec<usize>,
    finder: BreakFinder,
    /// Those past the first `count` are spare.
    candidates: Vec<Candidate>,
    count: usize,
    visits: Vec<Visit>,
    trial_timing: Timing,
}

impl BreakChooser {
    /// Finds the feasible places, or only the `chosen` one, on the route of `customers`. Returns whether there is any.
    pub fn prepare<K: Kernel>(&mut self, graph: &Graph<K>, arcs: &[Arc], chosen: Option<BreakPlace>) -> bool {
        let places = self.finder.places(graph, rule_of(graph), &self.customers, arcs);
        self.count = 0;
        for &place in places.iter().filter(|&&place| chosen.is_none_or(|chosen| chosen == place)) {
            match self.candidates.get_mut(self.count) {
                Some(spare) => (spare.place, spare.has_range) = (place, None),
                None => self.candidates.push(Candidate {
                    place,
                    has_range: None,
                    corridor: Corridor::default(),
                    least_cost: 0.0,
                }),
            }
            self.count += 1;
        }
        (0..self.count).any(|at| graph.truck.electric.is_none() || self.lay_out(graph, at))
    }

    /// Lays out a candidate's corridor, unless it has one. Returns whether the battery lasts.
    fn lay_out<K: Kernel>(&mut self, graph: &Graph<K>, at: usize) -> bool {
        let Candidate { place, has_range, corridor, .. } = &mut self.candidates[at];
        *has_range.get_or_insert_with(|| {
            let depot_visits = place.list_visits(&self.customers, &mut self.visits);
            corridor.lay_out::<true>(graph, depot_visits, self.visits.iter().copied());
            Pacing::<K>::new(corridor, graph.truck, &mut self.trial_timing, true).has_range()
        })
    }

    /// Puts into `timing` the cheapest of the schedules that come closest to `limit_s`, and returns its fuel cost and
    /// its length. `plain` is the route without a break.
    pub fn best<K: Kernel>(
        &mut self,
        graph: &Graph<K>,
        plain: &Corridor,
        weighting: &Weighting,
        limit_s: f64,
        timing: &mut Timing,
    ) -> (f64, f64) {
        let truck = graph.truck;
        if self.count > 1 {
            self.bound_costs(graph, plain, weighting, limit_s);
        }
        let (mut best, mut least_overrun_s, mut cost_to_beat) = ((0.0, 0.0), f64::INFINITY, f64::INFINITY);
        for at in 0..self.count {
            let is_hopeless = least_overrun_s == 0.0 && self.candidates[at].least_cost >= cost_to_beat;
            if is_hopeless || !self.lay_out(graph, at) {
                continue;
            }
            let Candidate { place, corridor, .. } = &self.candidates[at];
            let (fuel_cost, duration_s) =
                Pacing::<K>::new(corridor, truck, &mut self.trial_timing, true).best(weighting.cruise_pace, limit_s);
            let cost = weighting.cost(truck.objectives(fuel_cost, duration_s));
            let overrun_s = (duration_s - limit_s - 2.0 * TIME_SLACK_S).max(0.0);
            if overrun_s < least_overrun_s || (overrun_s == least_overrun_s && cost < cost_to_beat) {
                (best, least_overrun_s, cost_to_beat) = ((fuel_cost, duration_s), overrun_s, cost * (1.0 - LEAST_GAIN));
                std::mem::swap(timing, &mut self.trial_timing);
                timing.set_break_place(*place);
            }
        }
        best
    }

    /// A break adds its length to one leg. By weak duality, that costs at least the shadow price of so many seconds on
    /// that leg of the route without a break.
    fn bound_costs<K: Kernel>(&mut self, graph: &Graph<K>, plain: &Corridor, weighting: &Weighting, limit_s: f64) {
        let (truck, length_s) = (graph.truck, rule_of(graph).length_s);
        let (fuel_cost, duration_s) =
            Pacing::<K>::new(plain, truck, &mut self.trial_timing, true).best(weighting.cruise_pace, limit_s);
        let plain_cost = weighting.cost(truck.objectives(fuel_cost, duration_s));
        for candidate in &mut self.candidates[..self.count] {
            let cost_per_s = match candidate.place {
                BreakPlace::At { stop, before_service } => {
                    weighting.cost_per_s_on(truck, self.trial_timing.slope_of(stop - usize::from(before_service)))
                }
                BreakPlace::EndsBefore | BreakPlace::LeavesAfter => 0.0,
            };
            candidate.least_cost = plain_cost + cost_per_s * length_s;
        }
    }
}

fn rule_of<'a>(graph: &Graph<'a, impl Kernel>) -> &'a BreakRule {
    graph.instance.fleet().break_rule.as_ref().expect("the day has a break")
}
