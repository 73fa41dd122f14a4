//! Every rule that a plan breaks, in words.

use serde::{Deserialize, Serialize};

use crate::model::rules::{TruckCounts, Violation};
use crate::model::{DEPOT, Instance, Route, truck_called};
use crate::speed::{Evaluator, require_stops};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// The name of the customer, or of the depot if the fault is a whole route's or the whole plan's.
    pub stop: String,
    pub problem: String,
    /// The index of its route and the number of its node, for the sheets. No file holds these.
    #[serde(skip)]
    pub place: Option<(usize, usize)>,
    /// Whether it is that a truck makes too many trips.
    #[serde(skip)]
    pub is_for_trips: bool,
}

impl Fault {
    /// `route` is an index, unless the fault is the whole plan's.
    fn at(instance: &Instance, route: Option<usize>, node: usize, problem: String) -> Self {
        Self {
            stop: instance.nodes()[node].name.clone(),
            problem,
            place: route.map(|route| (route, node)),
            is_for_trips: false,
        }
    }
}

/// Route by route, and then those of the whole plan.
pub fn of_plan(
    instance: &Instance,
    routes: &[Route],
    labels: &[String],
    unserved: &[usize],
    notes: &mut Vec<String>,
) -> Vec<Fault> {
    let (mut faults, mut first_visitors) = (Vec::new(), vec![None; instance.size() + 1]);
    for (index, (route, label)) in routes.iter().zip(labels).enumerate() {
        let who = truck_called(label);
        faults.extend(of_route(instance, route, (index, &who), notes));
        for &customer in route.customers() {
            match &first_visitors[customer] {
                Some(first) => {
                    let problem = format!("visited more than once: by {first}, and again by {who}");
                    faults.push(Fault::at(instance, Some(index), customer, problem));
                }
                None => first_visitors[customer] = Some(who.clone()),
            }
        }
    }
    if !instance.fleet().lists_unserved {
        faults.extend(unserved.iter().map(|&customer| Fault::at(instance, None, customer, "not visited".into())));
    }
    let counts = TruckCounts::new(instance.fleet(), routes.iter().map(|route| route.sequence().truck));
    let excesses = counts.excesses(instance.fleet()).into_iter();
    faults.extend(excesses.map(|excess| Fault::at(instance, None, DEPOT, format!("too many trucks: {excess}"))));
    faults
}

/// A limit that lower speeds or a later start would keep is no fault of the route, and goes to `notes`.
/// To be late is a fault even if an earlier start would help.
pub fn of_route(
    instance: &Instance,
    route: &Route,
    (index, who): (usize, &str),
    notes: &mut Vec<String>,
) -> Vec<Fault> {
    let graph = instance.graph(route.sequence().truck);
    let fault = |violation: Violation| {
        let problem = match violation {
            Violation::OwnRule => format!("the instance's rule refuses the route of {who}"),
            _ => format!("{who} {}", violation.describe(instance, graph.truck)),
        };
        let fault =
            Fault::at(instance, Some(index), violation.node(graph.truck), format!("{}: {problem}", violation.kind()));
        Fault { is_for_trips: matches!(violation, Violation::TooManyReloads { .. }), ..fault }
    };
    if require_stops(instance, route.stops()).is_err()
        || Evaluator::default().prepare(&graph, route.stops().iter().copied()).is_err()
    {
        return route.violations(instance).into_iter().map(fault).collect();
    }
    let is_untimely = |violation: &Violation| {
        use Violation::*;
        matches!(violation, Late { .. } | LateReload { .. } | LateReturn { .. } | WrongDeparture { .. })
    };
    let (untimely, avoidable): (Vec<_>, Vec<_>) =
        route.schedule_violations(instance).into_iter().partition(is_untimely);
    for violation in avoidable {
        let what = violation.describe(instance, graph.truck);
        notes.push(format!(
            "as it is costed, {who} {what}; that is no fault, since other speeds or another departure avoid it"
        ));
    }
    route.sequence_violations(instance).into_iter().chain(untimely).map(fault).collect()
}
