//! Pareto local search over curves: a neighbour is kept if its curve passes below the envelope anywhere.
//!
//! Drawing a curve is slow, so neighbours are first priced at a few probe weights. Each point of the envelope is
//! assigned to the probe at which it is nearest to optimal, and a probe's ceiling is the greatest weighted cost among
//! its points. A curve that passes below a point costs less than that ceiling at that weight. So a neighbour that is at
//! or above every ceiling can be refused.

use super::lower_envelope::Envelope;
use crate::error::Result;
use crate::methods::pls::Frontier;
use crate::model::{Feature, Fleet, FleetDay, Graph, Kernel, Plan, Solution};
use crate::pareto::Point;
use crate::search::neighborhoods::{ScanPlan, Splice};
use crate::speed::{Evaluator, FeasibleRoute, Weighting, time_plan};

const PROBES: usize = 12;
/// A factor that gives the limit from below, where a function has a step.
const JUST_BELOW: f64 = 1.0 - 1e-9;

type ByProbe = [f64; PROBES];

pub struct CurveFrontier<'a> {
    envelope: &'a mut Envelope,
    /// Each truck type has its own rates at the probes.
    probes: Vec<[Weighting; PROBES]>,
    ceilings: ByProbe,
    /// The parent's cost, in all and by slot.
    parent_cost: ByProbe,
    route_costs: Vec<ByProbe>,
    evaluators: [Evaluator; 2],
}

impl<'a> CurveFrontier<'a> {
    pub fn new(envelope: &'a mut Envelope) -> Self {
        let fleet = envelope.instance.fleet();
        let weights = probe_weights(fleet);
        let probes = fleet.types.iter().map(|truck| weights.map(|weight| Weighting::new(truck, weight))).collect();
        let (ceilings, parent_cost, route_costs, evaluators) = Default::default();
        let mut frontier = Self { envelope, probes, ceilings, parent_cost, route_costs, evaluators };
        frontier.set_ceilings();
        frontier
    }

    fn set_ceilings(&mut self) {
        let mut outline: Vec<Point> = Vec::new();
        for (index, member) in self.envelope.members.iter().enumerate() {
            outline.extend(
                member.curve.points.iter().filter(|&&point| self.envelope.is_non_dominated(point, Some(index))),
            );
            // Where a curve begins or ends, the envelope has a step, and a neighbour could lie in its corner.
            let [first, _] = member.curve.points[0];
            let above = self.envelope.members.iter().map(|other| other.curve.second_at(first * JUST_BELOW));
            outline.extend(above.reduce(f64::min).filter(|cost| cost.is_finite()).map(|cost| [first, cost]));
        }
        // All types weigh a point alike.
        let probes = &self.probes[0];
        let least = probes.map(|probe| outline.iter().map(|&point| probe.cost(point)).fold(f64::INFINITY, f64::min));
        self.ceilings = least;
        for &point in &outline {
            let excess = |probe: usize| probes[probe].cost(point) - least[probe];
            let nearest = (0..PROBES).min_by(|&a, &b| excess(a).total_cmp(&excess(b))).unwrap_or(0);
            self.ceilings[nearest] = self.ceilings[nearest].max(probes[nearest].cost(point));
        }
    }

    fn offer_plan(&mut self, plan: Plan) -> bool {
        let kept = self.envelope.offer(plan);
        if kept {
            self.set_ceilings();
        }
        kept
    }

    /// Whether the move's cost is under some ceiling: first by the constant-time bound, then exactly.
    fn might_improve<K: Kernel>(&mut self, splices: &[Splice<K>]) -> bool {
        // The room is what the new routes may cost at each probe; `bound_room` is what their lower bounds leave of it.
        let mut room: ByProbe = std::array::from_fn(|probe| self.ceilings[probe] - self.parent_cost[probe]);
        let mut bound_room = room;
        for splice in splices {
            let (load, probes) = (splice.load(), &self.probes[splice.route.truck().index]);
            let trucks = f64::from(!splice.is_empty());
            for (at, freed) in self.route_costs[splice.route.slot()].into_iter().enumerate() {
                let bound = probes[at].bound(&load);
                room[at] += freed;
                bound_room[at] += freed - bound - trucks * probes[at].fixed_cost;
            }
        }
        let is_hopeful = bound_room.map(|room| room > 0.0);
        if !is_hopeful.contains(&true) || !splices.iter().all(|splice| splice.time().is_some()) {
            return false;
        }
        // Moves are compiled for two kernels only, but the prices are most of the work.
        match K::takes(Feature::Reloads) && FleetDay::suits(self.envelope.instance.features()) {
            true => self.fits_room::<FleetDay>(splices, is_hopeful, room),
            false => self.fits_room::<K>(splices, is_hopeful, room),
        }
    }

    /// Whether the new routes, as the kernel `P` prices them, cost less than the `room` at some hopeful probe.
    fn fits_room<P: Kernel>(
        &mut self,
        splices: &[Splice<impl Kernel>],
        is_hopeful: [bool; PROBES],
        room: ByProbe,
    ) -> bool {
        let mut made: [Option<(FeasibleRoute<P>, &[Weighting; PROBES])>; 2] = [None, None];
        let driven = splices.iter().filter(|splice| !splice.is_empty());
        for ((made, evaluator), splice) in made.iter_mut().zip(&mut self.evaluators).zip(driven) {
            let graph = Graph::new(splice.route.graph().instance, splice.route.truck().index);
            let Ok(feasible) = evaluator.prepare(&graph, splice.stops()) else { return false };
            *made = Some((feasible, &self.probes[splice.route.truck().index]));
        }
        (0..PROBES).filter(|&at| is_hopeful[at]).any(|at| {
            let routes = made.iter_mut().flatten();
            let costs = routes.map(|(feasible, probes)| feasible.cost(&probes[at]));
            costs.sum::<f64>() < room[at]
        })
    }
}

impl Frontier for CurveFrontier<'_> {
    fn next_parent(&mut self) -> Result<Option<Solution>> {
        let Some(member) = self.envelope.members.iter_mut().rev().find(|member| !member.explored) else {
            return Ok(None);
        };
        member.explored = true;
        let (instance, evaluator) = (&self.envelope.instance, &mut self.evaluators[0]);
        let parent = time_plan(instance, &member.curve.plan, 0.5);
        self.route_costs.clear();
        for route in parent.routes() {
            let sequence = route.sequence();
            let mut cost = |probe: Weighting| {
                probe.cost(evaluator.price(instance, sequence, &probe).expect("members are feasible"))
            };
            self.route_costs.push(self.probes[sequence.truck].map(&mut cost));
        }
        self.parent_cost = std::array::from_fn(|probe| self.route_costs.iter().map(|costs| costs[probe]).sum());
        // The slots after those are the spare trucks, which cost nothing.
        self.route_costs.resize(parent.routes().len() + self.probes.len(), [0.0; PROBES]);
        Ok(Some(parent))
    }

    fn offer_move<K: Kernel>(&mut self, parent: &ScanPlan<K>, splices: &[Splice<K>]) -> Result<bool> {
        if !self.might_improve(splices) || !Splice::are_accepted(splices) {
            return Ok(false);
        }
        let unchanged =
            parent.routes.iter().filter(|route| splices.iter().all(|splice| splice.route.slot() != route.slot()));
        Ok(self
            .offer_plan(unchanged.map(|route| route.sequence()).chain(splices.iter().map(Splice::sequence)).collect()))
    }

    fn offer_solution(&mut self, neighbor: Solution) -> Result<bool> {
        Ok(self.offer_plan(neighbor.plan()))
    }
}

/// The weights from 1 down to 0: at even steps of speed, and then at even steps across the weights at which all trucks
/// drive at top speed.
fn probe_weights(fleet: &Fleet) -> ByProbe {
    const SPEED_PROBES: usize = 9;
    const TOP_SPEED_STEPS: usize = PROBES - SPEED_PROBES - 1;
    let top_speed_weight = fleet.weight_at_speed_share(JUST_BELOW);
    std::array::from_fn(|probe| {
        if !fleet.has_choice_of_speed() {
            1.0 - probe as f64 / (PROBES - 1) as f64
        } else if probe < SPEED_PROBES {
            fleet.weight_at_speed_share(probe as f64 / SPEED_PROBES as f64)
        } else {
            top_speed_weight * (PROBES - 1 - probe) as f64 / TOP_SPEED_STEPS as f64
        }
    })
}
