//! Every rule that a plan breaks, in words.

use serde::{Deserialize, Serialize};

use super::driving::{Overrun, overruns};
use crate::model::{DEPOT, Instance, Misfit, Route};
use crate::speed::{Evaluator, describe_misfit};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// The name of the customer, or of the depot if the fault is a whole route's or the whole plan's.
    pub stop: String,
    pub problem: String,
}

impl Fault {
    fn at(instance: &Instance, node: usize, problem: String) -> Self {
        Self { stop: instance.nodes()[node].name.clone(), problem }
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
    for (route, label) in routes.iter().zip(labels) {
        let who = truck_called(label);
        faults.extend(of_route(instance, route, &who, notes));
        for &customer in route.customers() {
            match &first_visitors[customer] {
                Some(first) => {
                    let problem = format!("visited more than once: by {first}, and again by {who}");
                    faults.push(Fault::at(instance, customer, problem));
                }
                None => first_visitors[customer] = Some(who.clone()),
            }
        }
    }
    if !instance.fleet().lists_unserved {
        faults.extend(unserved.iter().map(|&customer| Fault::at(instance, customer, "not visited".into())));
    }
    let excesses = instance.fleet().excesses_of(routes.iter().map(|route| route.sequence().truck));
    faults.extend(excesses.map(|excess| Fault::at(instance, DEPOT, format!("too many trucks: {excess}"))));
    faults
}

/// `truck 2`, but `Van 2` or `Truck 2` as they are.
pub fn truck_called(label: &str) -> String {
    let is_bare = label.chars().take_while(|letter| letter.is_alphabetic()).count() < 3;
    if is_bare { format!("truck {label}") } else { label.to_owned() }
}

/// A limit that other speeds or a later start would keep is no fault of the route, and goes to `notes`.
pub fn of_route(instance: &Instance, route: &Route, who: &str, notes: &mut Vec<String>) -> Vec<Fault> {
    let truck = instance.truck(route.sequence().truck);
    let of_load = |misfit: Misfit| {
        let (node, kind) = match misfit {
            Misfit::Weight { .. } | Misfit::Limit { .. } => (truck.start, "overloaded"),
            Misfit::Together { pair: [customer, _] } | Misfit::NotAllowed { customer } => (customer, "not allowed"),
        };
        Fault::at(instance, node, format!("{kind}: {who} {}", describe_misfit(instance, truck, misfit)))
    };
    let mut faults: Vec<Fault> = misfits(instance, route).into_iter().map(of_load).collect();
    if !instance.accepts(route.customers()) {
        let problem = format!("not allowed: the instance's rule refuses the route of {who}");
        faults.push(Fault::at(instance, truck.start, problem));
    }
    let can_be_driven = Evaluator::default().load(instance, truck, route.customers().iter().copied()).is_some();
    for overrun in overruns(instance, route) {
        let (node, kind, what) = describe(instance, route, overrun);
        match can_be_driven {
            true => notes.push(format!(
                "as it is costed, {who} {what}; that is no fault, since other speeds or another departure avoid it"
            )),
            false => faults.push(Fault::at(instance, node, format!("{kind}: {who} {what}"))),
        }
    }
    faults
}

/// All of them, where the search asks only for the first.
fn misfits(instance: &Instance, route: &Route) -> Vec<Misfit> {
    let (truck, loading, customers) = (instance.truck(route.sequence().truck), instance.loading(), route.customers());
    let load_kg = (route.load_kg() * 1e3).round() / 1e3;
    let mut misfits = Vec::from_iter((!truck.carries(route.load_kg())).then_some(Misfit::Weight { load_kg }));
    misfits.extend(instance.passed_limits(truck, customers.iter().copied()));
    for (at, &customer) in customers.iter().enumerate() {
        let rivals = loading.rivals(customer).iter().filter(|rival| customers[..at].contains(rival));
        misfits.extend(rivals.map(|&rival| Misfit::Together { pair: [customer, rival] }));
        misfits.extend((!loading.allows(truck.index, customer)).then_some(Misfit::NotAllowed { customer }));
    }
    misfits
}

/// Where it happens, its kind, and words that follow the truck's name.
fn describe(instance: &Instance, route: &Route, overrun: Overrun) -> (usize, &'static str, String) {
    let (truck, moment) = (instance.truck(route.sequence().truck), |at_s: f64| instance.typed_units().moment(at_s));
    let after = |at_s: f64, limit_s: f64| {
        format!("at {}, {} min after {}", moment(at_s), ((at_s - limit_s) / 60.0 - 1e-6).ceil(), moment(limit_s))
    };
    match overrun {
        Overrun::Window { customer, start_s } => {
            let due_s = instance.nodes()[customer].due_s;
            (customer, "late", format!("starts a delivery {}, when it is due", after(start_s, due_s)))
        }
        Overrun::Break { customer, start_s } => {
            let latest_s = instance.fleet().break_rule.map_or(start_s, |rule| rule.latest_s);
            (customer, "late break", format!("starts its break {}, the latest start", after(start_s, latest_s)))
        }
        Overrun::Closing { end_s } => {
            let depot = if truck.is_open { truck.start } else { truck.end };
            (depot, "late", format!("ends its day {}, when the depot closes", after(end_s, truck.depot_closes_s)))
        }
        Overrun::Shift => {
            let [hours, most] = [route.duration_s(), truck.max_shift_s].map(|seconds| seconds / 3600.0);
            (truck.start, "long shift", format!("is out for {hours:.2} hours, above `max_shift_hours` ({most})"))
        }
        Overrun::Battery => {
            let [kwh, most] = [route.fuel_cost(), truck.max_fuel_cost].map(|cost| cost / truck.price_per_energy);
            (truck.start, "out of range", format!("needs {kwh:.1} kWh, above its battery's {most:.1}"))
        }
    }
}
