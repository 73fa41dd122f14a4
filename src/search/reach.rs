//! Whether each customer can be served at all.
//!
//! Distances may break the triangle inequality, so a customer that is too far to reach directly can still be
//! reachable through others. Only a failure by every path, with every truck type, proves that it cannot be served.

use super::quickest_paths::QuickestPaths;
use crate::error::{Error, culprits};
use crate::model::rules::{LoadSegment, Violation, battery, distance, loading_violations};
use crate::model::tolerance::TIME_SLACK_S;
use crate::model::{Instance, Sequence, TruckType};
use crate::speed::Evaluator;

/// Why no plan can serve a customer.
pub struct Obstacle {
    pub customer: usize,
    /// The rest of a sentence that begins with the customer's name.
    pub reason: String,
    remedy: String,
}

pub struct Reach {
    /// For each node that cannot be served alone, a route to try: the quickest way there and back.
    pub reaching_routes: Vec<Option<Sequence>>,
    pub obstacles: Vec<Obstacle>,
}

impl Reach {
    /// Looks at the given customers only.
    pub fn survey(instance: &Instance, customers: impl Iterator<Item = usize>) -> Self {
        let types: Vec<&TruckType> = instance.fleet().types.iter().filter(|truck| truck.max_routes() > 0).collect();
        let (mut evaluator, mut paths_by_type) = (Evaluator::default(), Vec::from_iter(types.iter().map(|_| None)));
        let mut reach = Self { reaching_routes: vec![None; instance.places().len()], obstacles: Vec::new() };
        for customer in customers {
            let misfit = |truck: &TruckType| loading_violations(instance, truck, [customer].into_iter()).next();
            if types.iter().any(|truck| serves_alone(instance, truck, customer, &mut evaluator)) {
                continue;
            }
            let mut obstacles = Vec::new();
            for (truck, paths) in types.iter().zip(&mut paths_by_type) {
                let obstacle =
                    misfit(truck).map(|misfit| does_not_fit(instance, truck, customer, misfit)).or_else(|| {
                        let paths = paths.get_or_insert_with(|| QuickestPaths::new(&instance.graph(truck.index)));
                        let obstacle = too_far(instance, truck, paths, customer);
                        if obstacle.is_none() {
                            reach.reaching_routes[customer]
                                .get_or_insert(Sequence::new(truck.index, paths.there_and_back(customer)));
                        }
                        obstacle
                    });
                obstacles.extend(obstacle);
            }
            if obstacles.len() == types.len() {
                let for_want_of_trucks = off_the_road(instance, customer, &mut evaluator);
                reach.obstacles.push(for_want_of_trucks.unwrap_or_else(|| for_all_types(instance, &types, obstacles)));
            }
        }
        reach
    }

    /// The error that names every customer with an obstacle, if there is any.
    pub fn refusal(&self, instance: &Instance) -> Option<Error> {
        let line = |obstacle: &Obstacle| format!("{} {}", instance.label(obstacle.customer), obstacle.reason);
        let lines = culprits(self.obstacles.iter().map(line), "\n  ");
        let cause = match self.obstacles.len() {
            0 => return None,
            1 => lines,
            count => format!("{count} orders cannot be served:\n  {lines}"),
        };
        let mut remedies: Vec<&str> = self.obstacles.iter().map(|obstacle| obstacle.remedy.as_str()).collect();
        remedies.sort_unstable();
        remedies.dedup();
        Some(Error::infeasible(cause).remedy(with_advice_to_list(instance, remedies.join("; "), self.obstacles.len())))
    }
}

/// Adds the setting that plans the other orders, unless it is on already, or there are no others.
pub fn with_advice_to_list(instance: &Instance, remedy: String, left_out: usize) -> String {
    let would_help = !instance.fleet().lists_unserved && left_out < instance.size();
    if would_help { format!("{remedy}; `unserved: list` plans the other orders") } else { remedy }
}

/// The obstacle of a customer whom only types with no trucks could serve.
fn off_the_road(instance: &Instance, customer: usize, evaluator: &mut Evaluator) -> Option<Obstacle> {
    let idle = instance.fleet().types.iter().filter(|truck| truck.count == Some(0));
    let names = idle
        .filter(|truck| serves_alone(instance, truck, customer, evaluator))
        .map(|truck| format!("`{}`", truck.name));
    let names = Some(culprits(names, " or ")).filter(|names| !names.is_empty())?;
    let reason = format!("can be served only by {names}, whose `count` is 0");
    Some(Obstacle { customer, reason, remedy: "raise that `count`, or let another type serve it".into() })
}

pub fn serves_alone(instance: &Instance, truck: &TruckType, customer: usize, evaluator: &mut Evaluator) -> bool {
    loading_violations(instance, truck, [customer].into_iter()).next().is_none()
        && evaluator.prepare(&instance.graph(truck.index), [customer]).is_ok()
}

fn for_all_types(instance: &Instance, types: &[&TruckType], mut obstacles: Vec<Obstacle>) -> Obstacle {
    if !instance.fleet().is_listed() || obstacles.iter().all(|other| other.reason == obstacles[0].reason) {
        return obstacles.swap_remove(0);
    }
    let reasons = types.iter().zip(&obstacles).map(|(truck, own)| format!("with `{}`, it {}", truck.name, own.reason));
    Obstacle {
        customer: obstacles[0].customer,
        reason: format!("suits no truck type: {}", culprits(reasons, "; ")),
        remedy: "change the order, or add a truck type that can serve it".into(),
    }
}

fn does_not_fit(instance: &Instance, truck: &TruckType, customer: usize, misfit: Violation) -> Obstacle {
    let (reason, remedy) = match misfit {
        Violation::Overweight { load_kg } => {
            let [demand, capacity] = [load_kg, truck.vehicle.capacity_kg].map(|kg| instance.typed_units().mass(kg));
            let key = if instance.fleet().is_listed() { "`capacity_kg`" } else { "`vehicle.capacity_kg`" };
            let remedy = format!("split the order, which `oversize: split` does, or raise {key} in the settings");
            let verb = if load_kg > instance.places()[customer].demand_kg { "has a pickup of" } else { "needs" };
            (format!("{verb} {demand}, but a truck's capacity is {capacity}"), remedy)
        }
        Violation::OverLimit { limit, amount } => {
            let (heading, most) = (&instance.fleet().limit_headings[limit], truck.limits[limit]);
            (
                format!("needs {amount} `{heading}`, but a truck's limit is {most}"),
                "split the order, which `oversize: split` does, or raise `limits`".into(),
            )
        }
        Violation::NotAllowed { .. } => {
            ("does not list that type under `trucks`".into(), "list a type whose `count` is not 0".into())
        }
        other => (format!("would make a route that {}", other.describe(instance, truck)), "change the order".into()),
    };
    Obstacle { customer, reason, remedy }
}

/// Why even the quickest path fails: the customer's window, the depot's hours, the shift limit, `max_km` or the battery.
fn too_far(instance: &Instance, truck: &TruckType, paths: &QuickestPaths, customer: usize) -> Option<Obstacle> {
    let obstacle = |reason: String, remedy: &str| Some(Obstacle { customer, reason, remedy: remedy.into() });
    let moment = |at_s: f64| instance.typed_units().moment(at_s);
    let (site, [outward_s, homeward_s]) = (instance.places()[customer], paths.without_waiting_s(customer));
    let (due_s, reached_s) = (site.due_s, paths.earliest_s(customer).max(site.release_s + outward_s));
    let in_time = instance.windows_s(customer).find(|&[_, due_s]| reached_s <= due_s + TIME_SLACK_S);
    let earliest_s = in_time.map_or(reached_s, |[ready_s, _]| reached_s.max(ready_s));
    let is_held_by_release = site.release_s > truck.opens_s && reached_s > paths.earliest_s(customer);
    let after_release =
        if is_held_by_release { format!(" after its release at {}", moment(site.release_s)) } else { String::new() };
    if earliest_s > due_s + TIME_SLACK_S {
        let (how, faster) = match instance.road_times() {
            Some(_) => ("on these roads".to_owned(), "lower `travel_time_factor`"),
            None => (format!("at {} km/h", truck.vehicle.max_speed_kmh), "raise `vehicle.max_speed_kmh`"),
        };
        let (due, earliest) = (moment(instance.soft_due_s(customer)), moment(earliest_s));
        let lateness = instance.fleet().lateness_in_words();
        let buffer = if instance.fleet().buffer_s > 0.0 { " with `buffer_min` taken off" } else { "" };
        let ready = if site.setup_s > 0.0 { "reach it and set up" } else { "reach it" };
        let hours = truck.hours_s.map(|[from_s, _]| format!(", since its `hours` begin at {}", moment(from_s)));
        let hours = hours.filter(|_| !is_held_by_release).unwrap_or_default();
        let reason = format!(
            "is due by {due}{buffer}{lateness}, but the earliest that a truck can {ready}{after_release}, {how}, is {earliest}{hours}"
        );
        return match () {
            () if is_held_by_release => obstacle(reason, "release the order earlier, or widen its window"),
            () if truck.hours_s.is_some() => obstacle(reason, "widen its window, or let the `hours` begin earlier"),
            () if due_s < truck.opens_s => {
                obstacle(reason, "it is due before the depot opens; for the next day, count on past 24:00")
            }
            () => obstacle(reason, &format!("widen its window, open the depot earlier, or {faster}")),
        };
    }
    let back_s = earliest_s + homeward_s;
    let shift_s = match earliest_s > paths.latest_s(customer) + TIME_SLACK_S {
        true if truck.closes_s < truck.last_return_s && back_s <= truck.last_return_s => {
            (back_s - truck.opens_s).max(truck.max_shift_s + 1.0)
        }
        true => {
            let [_, closing] = truck.hours_in_words();
            let [earliest, closes, back] = [earliest_s, truck.last_return_s, back_s].map(moment);
            let reason = format!(
                "can be served at {earliest} at the earliest{after_release}, too late to be back when {closing} at {closes}: \
                 the quickest way home ends at {back}"
            );
            let longer =
                if truck.hours_s.is_some() { "let the `hours` end later" } else { "keep the depot open longer" };
            return obstacle(reason, &format!("{longer}, or move the customer's window"));
        }
        false => outward_s + homeward_s,
    };
    if shift_s > truck.max_shift_s + TIME_SLACK_S {
        let (needed, allowed) = (shift_s / 3600.0, truck.max_shift_s / 3600.0);
        return obstacle(
            format!("needs a shift of at least {needed:.2} h, but `max_shift_hours` is {allowed}"),
            "raise `max_shift_hours`; where the time goes on waiting, `departure: free` shortens the shift",
        );
    }
    if distance::violation(truck, paths.shortest_route_m(customer)).is_some() {
        let (km, most) = (paths.shortest_route_m(customer) / 1000.0, truck.max_km);
        return obstacle(format!("needs a route of at least {km:.1} km, but `max_km` is {most}"), "raise `max_km`");
    }
    let battery_kwh = truck.electric?.battery_kwh;
    let shortest_empty_route = LoadSegment { metres: paths.shortest_route_m(customer), ..LoadSegment::default() };
    if battery::may_cover(truck, &shortest_empty_route) {
        return None;
    }
    let least_kwh = shortest_empty_route.least_fuel_cost(truck) / truck.price_per_energy;
    let reason = format!("takes at least {least_kwh:.1} kWh, but `battery_kwh` is {battery_kwh}");
    obstacle(reason, "give the truck a larger battery, or add another type")
}
