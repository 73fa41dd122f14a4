//! The rules on one route, and the energy and the time that it takes.

use super::stated::{StatedRoute, Verdict, require_close};
use crate::model::{Departure, Instance, Truck, TruckType};

const TIME_SLACK_S: f64 = 1e-3;
const SPEED_SLACK_KMH: f64 = 1e-6;
const LOAD_SLACK: f64 = 1e-6;
const RANGE_SLACK: f64 = 1e-7;

pub fn check_load(instance: &Instance, truck: &TruckType, customers: &[usize]) -> Verdict<()> {
    let is_over = |load: f64, most: f64| load > most * (1.0 + 2e-12) + LOAD_SLACK;
    let load_kg: f64 = customers.iter().map(|&customer| instance.nodes()[customer].demand_kg).sum();
    if is_over(load_kg, truck.vehicle.capacity_kg) {
        return Err(format!("carries {load_kg} kg, above the capacity of {} kg", truck.vehicle.capacity_kg));
    }
    for (limit, heading) in instance.fleet().limit_headings.iter().enumerate() {
        let amount: f64 = customers.iter().map(|&customer| instance.loading().amounts[limit][customer]).sum();
        if is_over(amount, truck.limits[limit]) {
            return Err(format!("carries {amount} `{heading}`, above the limit of {}", truck.limits[limit]));
        }
    }
    for &customer in customers {
        if let Some(&rival) = instance.loading().rivals(customer).iter().find(|rival| customers.contains(rival)) {
            return Err(format!(
                "has both {} and {}, which are kept apart",
                instance.label(customer),
                instance.label(rival)
            ));
        }
    }
    match customers.iter().find(|&&customer| !instance.loading().allows(truck.index, customer)) {
        Some(&customer) => {
            Err(format!("serves {}, whose `trucks` do not list `{}`", instance.label(customer), truck.name))
        }
        None => Ok(()),
    }
}

/// The energy and the seconds that a route takes.
pub fn drive(instance: &Instance, truck: &TruckType, route: &StatedRoute) -> Verdict<(f64, f64)> {
    let nodes = instance.nodes();
    let opens_s = nodes[truck.start].ready_s;
    let departure_s = route.departure_s.unwrap_or(opens_s);
    if departure_s < opens_s || (departure_s > opens_s && truck.departure == Departure::Fixed) {
        return Err(format!(
            "leaves at {departure_s} s, but the depot opens at {opens_s} s (only `departure: free` may leave later)"
        ));
    }
    let stops: Vec<usize> = route.customers.iter().copied().chain((!truck.is_open).then_some(truck.end)).collect();
    if route.speeds_kmh.len() != stops.len() {
        return Err(format!("has {} speeds for its {} legs", route.speeds_kmh.len(), stops.len()));
    }
    let mut aboard_kg: f64 = route.customers.iter().map(|&customer| nodes[customer].demand_kg).sum();
    let (mut here, mut clock_s, mut energy) = (truck.start, departure_s, 0.0);
    for (leg, (&there, &kmh)) in stops.iter().zip(route.speeds_kmh).enumerate() {
        let (node, metres) = (&nodes[there], instance.distance_m(here, there));
        clock_s += leg_seconds(instance, &truck.vehicle, [here, there], kmh)?;
        require_close("a leg of legs_m", route.legs_m.get(leg).copied(), metres, 0.0)?;
        if metres > 0.0 {
            energy += leg_energy(truck, metres, kmh / 3.6, aboard_kg);
        }
        clock_s = after_any_break(instance, route, (leg + 1, true), clock_s)?;
        if leg < route.customers.len() {
            clock_s = clock_s.max(node.ready_s);
        }
        if clock_s > node.due_s + TIME_SLACK_S {
            return Err(format!(
                "reaches {} at {clock_s:.3} s, but it is due by {} s",
                instance.label(there),
                node.due_s
            ));
        }
        clock_s = after_any_break(instance, route, (leg + 1, false), clock_s + node.service_s)?;
        (here, aboard_kg) = (there, aboard_kg - node.demand_kg);
    }
    check_day(instance, truck, route, [departure_s, clock_s], energy).map(|()| (energy, clock_s - departure_s))
}

/// The rules on a route as a whole.
fn check_day(
    instance: &Instance,
    truck: &TruckType,
    route: &StatedRoute,
    [left_s, end_s]: [f64; 2],
    energy: f64,
) -> Verdict<()> {
    let closes_s = instance.nodes()[truck.start].due_s;
    if truck.is_open && end_s > closes_s + TIME_SLACK_S {
        return Err(format!("ends at {end_s:.3} s, but its depot closes at {closes_s} s"));
    }
    if let Some(hours) = truck.max_shift_hours.filter(|hours| end_s - left_s > hours * 3600.0 + TIME_SLACK_S) {
        return Err(format!("takes {:.4} h, but `max_shift_hours` is {hours}", (end_s - left_s) / 3600.0));
    }
    if let Some(electric) = truck.electric.filter(|electric| energy > electric.battery_kwh * (1.0 + RANGE_SLACK)) {
        return Err(format!("takes {energy:.3} kWh, but `battery_kwh` is {}", electric.battery_kwh));
    }
    match (instance.fleet().break_rule, route.rest) {
        (_, Some((stop, _))) if !(1..=route.customers.len()).contains(&stop) => {
            Err(format!("takes its break at stop {stop}, but has the stops 1 to {}", route.customers.len()))
        }
        (Some(rule), None) if end_s > rule.latest_s + TIME_SLACK_S && left_s < rule.latest_s - TIME_SLACK_S => {
            Err(format!("has no break, though it is out at {} s, the break's latest start", rule.latest_s))
        }
        _ => Ok(()),
    }
}

/// The clock once the route's break is over, if `place`, a stop and whether before its service, is where it is taken.
fn after_any_break(instance: &Instance, route: &StatedRoute, place: (usize, bool), clock_s: f64) -> Verdict<f64> {
    if route.rest != Some(place) {
        return Ok(clock_s);
    }
    let rule = instance.fleet().break_rule.ok_or("takes a break, but the settings have no `break`")?;
    if clock_s > rule.latest_s + TIME_SLACK_S {
        return Err(format!("starts its break at {clock_s:.3} s, but the latest start is {} s", rule.latest_s));
    }
    Ok(clock_s.max(rule.earliest_s) + rule.length_s)
}

/// The time of a leg, if the truck and the road allow its speed.
fn leg_seconds(instance: &Instance, truck: &Truck, [from, to]: [usize; 2], kmh: f64) -> Verdict<f64> {
    let stated_s = instance.stated_road_times_s().map_or(0.0, |times_s| times_s[from * instance.places().len() + to]);
    let (metres, road_s) = (instance.distance_m(from, to), stated_s * instance.fleet().travel_time_factor);
    if metres == 0.0 && instance.road_times().is_some() {
        return Ok(road_s);
    }
    let road_kmh = if road_s > 0.0 { metres / road_s * 3.6 } else { f64::INFINITY };
    let (least, greatest) = (truck.min_speed_kmh.min(road_kmh), truck.max_speed_kmh.min(road_kmh));
    if kmh > 0.0 && kmh >= least - SPEED_SLACK_KMH && kmh <= greatest + SPEED_SLACK_KMH {
        return Ok(metres / (kmh / 3.6));
    }
    let who = instance.label(to);
    Err(match kmh > road_kmh {
        true => format!("drives to {who} at {kmh} km/h, but the road allows {road_kmh:.2} km/h"),
        false => format!("drives to {who} at {kmh} km/h, outside {least} to {greatest} km/h"),
    })
}

/// The litres or kWh that a leg takes.
fn leg_energy(truck: &TruckType, metres: f64, metres_per_s: f64, aboard_kg: f64) -> f64 {
    let body = &truck.vehicle;
    if let Some(electric) = truck.electric {
        let rolling_n = body.gravity_m_per_s2 * body.rolling_resistance * (body.curb_weight_kg + aboard_kg);
        let drag_n =
            0.5 * body.drag_coefficient * body.air_density_kg_per_m3 * body.frontal_area_m2 * metres_per_s.powi(2);
        let auxiliary_j = 1000.0 * electric.auxiliary_kw * metres / metres_per_s;
        return (metres * (rolling_n + drag_n) / electric.efficiency + auxiliary_j) / 3.6e6;
    }
    let scale =
        truck.litres_per_100km.map_or(1.0, |litres| litres / leg_litres(body, 1e5, 60.0 / 3.6, body.capacity_kg / 2.0));
    scale * leg_litres(body, metres, metres_per_s, aboard_kg)
}

/// λ · d · (kNV / v + γα(w + f) + βγv²)
fn leg_litres(truck: &Truck, metres: f64, metres_per_s: f64, aboard_kg: f64) -> f64 {
    let lambda = truck.fuel_air_ratio / (truck.heating_value_kj_per_g * truck.fuel_density_g_per_l);
    let gamma = 1.0 / (1000.0 * truck.drivetrain_efficiency * truck.engine_efficiency);
    let alpha = truck.gravity_m_per_s2 * truck.rolling_resistance;
    let beta = 0.5 * truck.drag_coefficient * truck.air_density_kg_per_m3 * truck.frontal_area_m2;
    let engine = truck.engine_friction_kj_per_rev_l * truck.engine_speed_rev_per_s * truck.engine_displacement_l;
    let mass_kg = truck.curb_weight_kg + aboard_kg;
    lambda * metres * (engine / metres_per_s + gamma * alpha * mass_kg + beta * gamma * metres_per_s.powi(2))
}
