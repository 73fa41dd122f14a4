//! The rules on one route, and the energy and the time that it takes.

use super::load::{on_board_kg, trips};
use super::stated::{StatedRoute, Verdict, require_close};
use crate::model::{Departure, Electric, Instance, MAX_MAGNITUDE, Truck, TruckType};

const TIME_SLACK_S: f64 = 1e-3;
const SPEED_SLACK_KMH: f64 = 1e-6;
const RANGE_SLACK: f64 = 1e-7;
const DISTANCE_SLACK: f64 = 1e-11;

/// What a route takes.
#[derive(Debug, PartialEq)]
pub struct Driven {
    pub energy: f64,
    pub seconds: f64,
    pub km: f64,
    pub late_s: f64,
}

pub fn drive(instance: &Instance, truck: &TruckType, route: &StatedRoute) -> Verdict<Driven> {
    let (departure_s, trips) = (departure_s(instance, truck, route)?, trips(route.customers, &route.reloads)?);
    let legs = route.customers.len() + trips.len() - usize::from(truck.is_open);
    if route.speeds_kmh.len() != legs {
        return Err(format!("has {} speeds for its {legs} legs", route.speeds_kmh.len()));
    }
    let mut drive = Drive {
        instance,
        truck,
        route,
        here: truck.start,
        legs: 0,
        stops: 0,
        clock_s: departure_s,
        at_wheel_s: 0.0,
        energy: 0.0,
        metres: 0.0,
        late_s: 0.0,
    };
    for (index, trip) in trips.iter().enumerate() {
        let loads_kg = on_board_kg(instance, trip);
        drive.clock_s = drive.clock_s.max(route.holds_s.get(index).copied().unwrap_or(0.0));
        for &customer in *trip {
            drive.clock_s = drive.clock_s.max(instance.nodes()[customer].release_s);
        }
        trip.iter().zip(&loads_kg).try_for_each(|(&customer, &aboard_kg)| drive.serve(customer, aboard_kg))?;
        if index + 1 < trips.len() {
            drive.call_at_depot(truck.start, loads_kg[trip.len()])?;
            drive.clock_s += truck.reload_s;
        } else if !truck.is_open {
            drive.call_at_depot(truck.end, loads_kg[trip.len()])?;
        }
    }
    let driven = Driven {
        energy: drive.energy,
        seconds: drive.clock_s - departure_s,
        km: drive.metres / 1000.0,
        late_s: drive.late_s,
    };
    if driven.km > truck.max_km * (1.0 + DISTANCE_SLACK) {
        return Err(format!("drives {} km, but `max_km` is {}", driven.km, truck.max_km));
    }
    check_day(instance, truck, route, [departure_s, drive.clock_s], driven.energy).map(|()| driven)
}

fn departure_s(instance: &Instance, truck: &TruckType, route: &StatedRoute) -> Verdict<f64> {
    let (opens, opens_s) = match truck.hours_s {
        Some([from_s, _]) => ("its `hours` begin", from_s),
        None => ("the depot opens", instance.nodes()[truck.start].ready_s),
    };
    let departure_s = route.departure_s.unwrap_or(opens_s);
    // A truck that is called out during the day is paid from then.
    let is_called_out = route.holds_s.first() == Some(&departure_s);
    if departure_s < opens_s || (departure_s > opens_s && truck.departure == Departure::Fixed && !is_called_out) {
        return Err(format!(
            "leaves at {departure_s} s, but {opens} at {opens_s} s (only `departure: free` may leave later)"
        ));
    }
    Ok(departure_s)
}

/// A truck part of the way along its route.
struct Drive<'a> {
    instance: &'a Instance,
    truck: &'a TruckType,
    route: &'a StatedRoute<'a>,
    here: usize,
    /// The legs and the customers so far.
    legs: usize,
    stops: usize,
    clock_s: f64,
    /// The driving since the departure or the break.
    at_wheel_s: f64,
    energy: f64,
    metres: f64,
    late_s: f64,
}

impl Drive<'_> {
    /// Drives the next leg, and returns its length.
    fn go_to(&mut self, there: usize, aboard_kg: f64) -> Verdict<f64> {
        let (instance, kmh) = (self.instance, self.route.speeds_kmh[self.legs]);
        let (metres, seconds) = (
            instance.distance_m(self.here, there),
            leg_seconds(instance, &self.truck.vehicle, [self.here, there], kmh)?,
        );
        require_close("a leg of legs_m", self.route.legs_m.get(self.legs).copied(), metres, 0.0)?;
        if metres > 0.0 {
            self.energy += leg_energy(self.truck, metres, kmh / 3.6, aboard_kg);
        }
        (self.here, self.legs, self.metres) = (there, self.legs + 1, self.metres + metres);
        (self.clock_s, self.at_wheel_s) = (self.clock_s + seconds, self.at_wheel_s + seconds);
        match instance.fleet().break_rule {
            Some(rule) if self.at_wheel_s > rule.most_driving_s + TIME_SLACK_S => {
                let [hours, most] = [self.at_wheel_s, rule.most_driving_s].map(|seconds| seconds / 3600.0);
                Err(format!("drives for {hours:.4} h without a break, but `after_driving_hours` is {most}"))
            }
            _ => Ok(metres),
        }
    }

    fn call_at_depot(&mut self, depot: usize, aboard_kg: f64) -> Verdict<()> {
        self.go_to(depot, aboard_kg)?;
        let due_s = self.instance.nodes()[depot].due_s;
        if self.clock_s > due_s + TIME_SLACK_S { Err(self.lateness(due_s)) } else { Ok(()) }
    }

    fn serve(&mut self, customer: usize, aboard_kg: f64) -> Verdict<()> {
        let node = &self.instance.nodes()[customer];
        if self.go_to(customer, aboard_kg)? > 0.0 {
            self.clock_s += node.setup_s;
        }
        self.stops += 1;
        self.clock_s = after_any_break(self.instance, self.route, (self.stops, true), self.clock_s)?;
        let mut closes_s = 0.0;
        let mut windows_s = std::iter::once([node.ready_s, node.due_s]).chain(node.further_windows_s.iter().copied());
        let window_s = windows_s.find(|&[ready_s, due_s]| {
            // A window that was given no end has none to close earlier.
            let buffer_s = if due_s < MAX_MAGNITUDE { self.instance.fleet().buffer_s } else { 0.0 };
            closes_s = ready_s.max(due_s - buffer_s);
            self.clock_s <= closes_s + TIME_SLACK_S
        });
        let most_late_s = self.instance.fleet().most_late_s;
        let ready_s = match window_s {
            Some([ready_s, _]) => ready_s,
            None if self.clock_s <= closes_s + most_late_s + TIME_SLACK_S => self.clock_s,
            None if most_late_s > 0.0 => {
                return Err(format!(
                    "{}, and `lateness` allows {} minutes",
                    self.lateness(closes_s),
                    most_late_s / 60.0
                ));
            }
            None => return Err(self.lateness(closes_s)),
        };
        if most_late_s > 0.0 && node.further_windows_s.last().is_none_or(|last| ready_s >= last[0]) {
            self.late_s += (self.clock_s - closes_s).max(0.0);
        }
        let served_s = self.clock_s.max(ready_s) + node.service_s;
        self.clock_s = after_any_break(self.instance, self.route, (self.stops, false), served_s)?;
        if self.route.rest.is_some_and(|(stop, _)| stop == self.stops) {
            self.at_wheel_s = 0.0;
        }
        Ok(())
    }

    fn lateness(&self, due_s: f64) -> String {
        format!("reaches {} at {:.3} s, but it is due by {due_s} s", self.instance.label(self.here), self.clock_s)
    }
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
    if let Some([_, until_s]) = truck.hours_s.filter(|[_, until_s]| end_s > until_s + TIME_SLACK_S) {
        return Err(format!("ends at {end_s:.3} s, but its `hours` end at {until_s} s"));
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
    if let Some(curve) = truck.fuel.curve().map(|curve| &curve.settings) {
        let empty: f64 = curve.terms.iter().map(|[factor, power]| factor * (3.6 * metres_per_s).powf(*power)).sum();
        return metres / 1e5 * (empty + curve.per_tonne * aboard_kg / 1000.0);
    }
    let body = &truck.vehicle;
    let by_formula = |metres: f64, metres_per_s: f64, aboard_kg: f64| match &truck.electric {
        Some(electric) => leg_kwh(body, electric, metres, metres_per_s, aboard_kg),
        None => leg_litres(body, metres, metres_per_s, aboard_kg),
    };
    let scale = truck
        .consumption
        .map_or(1.0, |stated| stated.per_100km / by_formula(1e5, stated.average_kmh / 3.6, body.capacity_kg / 2.0));
    scale * by_formula(metres, metres_per_s, aboard_kg)
}

fn leg_kwh(body: &Truck, electric: &Electric, metres: f64, metres_per_s: f64, aboard_kg: f64) -> f64 {
    let rolling_n = body.gravity_m_per_s2 * body.rolling_resistance * (body.curb_weight_kg + aboard_kg);
    let drag_n = 0.5 * body.drag_coefficient * body.air_density_kg_per_m3 * body.frontal_area_m2 * metres_per_s.powi(2);
    let auxiliary_j = 1000.0 * electric.auxiliary_kw * metres / metres_per_s;
    (metres * (rolling_n + drag_n) / electric.efficiency + auxiliary_j) / 3.6e6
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
