//! Fitting a random day's windows and limits around given routes.

use std::ops::RangeInclusive;

use super::draw::{BATTERY_KWH, Draw, MAX_KM, SHIFT_HOURS, WHOLE_RANGE};
use crate::model::rules::load::trip_peaks;
use crate::model::rules::rest_break::spells_s;
use crate::model::{
    Instance, InstanceParts, Leg, LegEnd, MAX_MAGNITUDE, Node, Route, Settings, TRUCKS_HEADING, clock_to_second,
    name_key,
};

/// The day on which no customer makes a truck wait, for a window or for a release.
pub fn without_waits(instance: &Instance) -> Instance {
    let mut parts = instance.to_parts();
    for customer in instance.customers() {
        let node = &mut parts.nodes[instance.row_of(customer)];
        (node.ready_s, node.release_s, node.further_windows_s) = (0.0, 0.0, Vec::new());
    }
    Instance::new(parts).unwrap()
}

/// The day with each window and limit moved to what `routes` need. It is often just that, sometimes more, and now and
/// then less. A limit that the day lacks is not added.
pub fn fitted_to(instance: &Instance, routes: &[Route], draw: &mut Draw) -> Instance {
    let (chance_of_less, reach_s) =
        (draw.one_of(&[0.0, 0.0, 0.0, 0.15]), draw.one_of(&[600.0, 7200.0, 30_000.0, 30_000.0]));
    let (mut parts, timeless) = (instance.to_parts(), without_waits(instance));
    let mut fitter = Fitter { timeless: &timeless, routes, draw, chance_of_less, reach_s };
    routes.iter().for_each(|route| fitter.fit_places(route, &mut parts));
    fitter.fit_settings(&mut parts.settings);
    Instance::new(parts).unwrap()
}

struct Fitter<'a> {
    /// The day that the routes were timed on.
    timeless: &'a Instance,
    routes: &'a [Route],
    draw: &'a mut Draw,
    chance_of_less: f64,
    /// The scale of the margins on times.
    reach_s: f64,
}

impl Fitter<'_> {
    fn margin(&mut self) -> f64 {
        match self.draw.random.chance(self.chance_of_less) {
            true => self.draw.random.between(-0.3, -0.01),
            false => self.draw.maybe(0.7, |draw| draw.random.unit()).unwrap_or(0.0),
        }
    }

    fn fit_places(&mut self, route: &Route, parts: &mut InstanceParts) {
        let (instance, mut trip_start_s) = (self.timeless, route.departure_s());
        let truck = instance.truck(route.sequence().truck);
        for leg in route.legs(instance) {
            let node = &mut parts.nodes[instance.row_of(leg.to)];
            match leg.end {
                LegEnd::Customer { .. } => self.fit_order(node, leg.start_s, trip_start_s),
                LegEnd::Reload => {
                    (node.due_s, trip_start_s) = (node.due_s.max(leg.arrive_s).min(MAX_MAGNITUDE), leg.leave_s)
                }
                LegEnd::Return => {}
            }
        }
        let end = &mut parts.nodes[instance.row_of(if truck.is_open { truck.start } else { truck.end })];
        let back_s = route.departure_s() + route.duration_s();
        let needed_s = if truck.hours_s.is_some() { back_s.ceil() } else { back_s + self.reach_s * self.margin() };
        end.due_s = end.due_s.max(needed_s).min(MAX_MAGNITUDE);
        if let Some(column) = parts.columns.iter_mut().find(|column| column.is_headed(TRUCKS_HEADING)) {
            for row in route.customers().iter().map(|&customer| instance.row_of(customer)) {
                if !column.cells[row].is_empty() {
                    column.cells[row] += &format!("|{}", truck.name);
                }
            }
        }
    }

    /// One window goes around `start_s`, and any others before or after it.
    fn fit_order(&mut self, node: &mut Node, start_s: f64, trip_start_s: f64) {
        let (fleet, is_late) =
            (self.timeless.fleet(), node.further_windows_s.is_empty() && self.draw.random.chance(0.6));
        let spare_s = if is_late && fleet.most_late_s > 0.0 {
            fleet.most_late_s * (self.margin() - 1.0)
        } else {
            self.reach_s * self.margin()
        };
        node.due_s = (start_s + fleet.buffer_s + spare_s).clamp(0.0, MAX_MAGNITUDE);
        node.ready_s = (start_s - self.reach_s * self.margin()).clamp(0.0, node.due_s);
        if node.release_s > 0.0 {
            node.release_s = (trip_start_s - self.reach_s * self.margin()).clamp(0.0, node.due_s);
        }
        let (mut first_s, mut last_s) = (node.ready_s, node.due_s);
        for window_s in &mut node.further_windows_s {
            let [gap_s, width_s] = [(); 2].map(|()| self.draw.random.between(0.0, 5400.0));
            if first_s > gap_s + width_s && self.draw.random.chance(0.5) {
                *window_s = [first_s - gap_s - width_s, first_s - gap_s];
                first_s = window_s[0];
            } else {
                *window_s = [last_s + gap_s, last_s + gap_s + width_s].map(|at_s| at_s.min(MAX_MAGNITUDE));
                last_s = window_s[1];
            }
        }
    }

    /// Moves a limit, if there is one, to the most of a figure on any route of a type, or of all types, with a margin.
    fn fit(
        &mut self,
        limit: Option<&mut f64>,
        truck: Option<usize>,
        figure: impl Fn(&Route) -> f64,
        range: RangeInclusive<f64>,
    ) {
        let own = self.routes.iter().filter(|route| truck.is_none_or(|truck| route.sequence().truck == truck));
        if let (Some(limit), Some(most)) = (limit, own.map(figure).reduce(f64::max)) {
            *limit = (most * (1.0 + self.margin())).clamp(*range.start(), *range.end());
        }
    }

    fn fit_settings(&mut self, settings: &mut Settings) {
        let (instance, routes) = (self.timeless, self.routes);
        let hours = |route: &Route| route.duration_s() / 3600.0;
        let km = |route: &Route| route.distance_m() / 1000.0;
        let peak_kg = |route: &Route| route.legs(instance).map(|leg| leg.load_kg).fold(0.0, f64::max);
        let spell_hours =
            |route: &Route| spells_s(&route.legs(instance).collect::<Vec<Leg>>()).fold(0.0, f64::max) / 3600.0;
        settings.vehicles = settings.vehicles.map(|drawn| if drawn > 4 { drawn } else { routes.len() + drawn / 3 });
        self.fit(settings.max_shift_hours.as_mut(), None, hours, SHIFT_HOURS);
        self.fit(settings.vehicle.capacity_kg.as_mut(), None, peak_kg, 1e-6..=1e9);
        self.fit(settings.vehicle.max_km.as_mut(), None, km, MAX_KM);
        self.fit(
            settings.break_rule.as_mut().and_then(|rule| rule.after_driving_hours.as_mut()),
            None,
            spell_hours,
            SHIFT_HOURS,
        );
        if settings.fleet.is_none() {
            self.fit_hours(&mut settings.vehicle.hours, 0);
        }
        for (index, own) in settings.fleet.iter_mut().flatten().enumerate() {
            let (truck, used) = (Some(index), routes.iter().filter(|route| route.sequence().truck == index).count());
            own.count = own.count.map(|drawn| if drawn > 4 { drawn } else { used + drawn / 2 });
            self.fit(own.max_shift_hours.as_mut(), truck, hours, SHIFT_HOURS);
            self.fit(own.capacity_kg.as_mut(), truck, peak_kg, 1e-6..=1e9);
            self.fit(own.max_km.as_mut(), truck, km, MAX_KM);
            self.fit(
                own.electric.as_mut().map(|electric| &mut electric.battery_kwh),
                truck,
                Route::energy,
                BATTERY_KWH,
            );
            self.fit_hours(&mut own.hours, index);
            for (heading, most) in &mut own.limits {
                let limit = instance
                    .fleet()
                    .limit_headings
                    .iter()
                    .position(|known| name_key(known) == name_key(heading))
                    .unwrap();
                let amounts_at = |customer| instance.loading().amounts_at(limit, customer);
                let peak = |route: &Route| trip_peaks(route.stops().iter().copied(), amounts_at).fold(0.0, f64::max);
                self.fit(Some(most), truck, peak, WHOLE_RANGE);
            }
        }
    }

    /// A type's hours, if it has any, then end with its last route. Its depot stays open for that long.
    fn fit_hours(&self, hours: &mut Option<[String; 2]>, truck: usize) {
        let Some([from_s, until_s]) = self.timeless.truck(truck).hours_s else { return };
        let own = self.routes.iter().filter(|route| route.sequence().truck == truck);
        let last_s = own.map(|route| (route.departure_s() + route.duration_s()).ceil()).fold(until_s, f64::max);
        *hours = Some([from_s, last_s.min(2e8)].map(clock_to_second));
    }
}
