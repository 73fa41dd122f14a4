//! What one truck has done by a given time, and how the rest of its day is joined to that.

use crate::baseline::EarlierRoute;
use crate::error::{Error, Result};
use crate::model::rules::{Violation, loading_violations, rest_break};
use crate::model::tolerance::{LOAD_SLACK, RANGE_SLACK, TIME_SLACK_S};
use crate::model::{
    BreakPlace, Departure, Goods, Instance, Leg, LegEnd, Node, Progress, RELOAD, Remaining, Route, Sequence,
    SettingOut, TruckType, clock_nearest_minute, customers_in, truck_called,
};

/// The past is taken to be this much shorter, so that rounding cannot make the rest of a tight plan late.
const CREDIT_S: f64 = 10.0 * TIME_SLACK_S;

pub struct Past<'a> {
    instance: &'a Instance,
    route: &'a Route,
    truck: &'a TruckType,
    now_s: f64,
    /// The legs that began before then. There is at least one.
    legs: Vec<Leg>,
    /// The customers and reloads at their ends, without a last reload, since the truck may yet stay at the depot.
    pub stops: &'a [usize],
}

pub fn has_begun(at_s: f64, now_s: f64) -> bool {
    at_s < now_s - TIME_SLACK_S
}

/// The error for an order that the day no longer has, though its truck has set out for it.
pub fn gone_too_late(order: &str, label: &str, now_s: f64) -> Error {
    let (who, now) = (truck_called(label), clock_nearest_minute(now_s));
    Error::input(format!("{who} set out for {order} before {now}, but the day no longer has that order")).remedy(
        "keep its row, since the plan holds the whole day; if nothing is unloaded there, set its service time to 0",
    )
}

impl<'a> Past<'a> {
    /// There is none if the truck has not left. Fails if what it has done is no part of a plan of this day.
    pub fn of(instance: &'a Instance, earlier: &'a EarlierRoute, now_s: f64) -> Result<Option<Self>> {
        let (route, truck) = (&earlier.route, instance.truck(earlier.route.sequence().truck));
        let mut legs: Vec<Leg> = route.legs(instance).collect();
        if let Some((position, order)) = &earlier.first_gone {
            // With a whole last trip gone, the route has no leg in its place.
            let after_last_s = legs[legs.len() - 1].leave_s + if truck.is_open { 0.0 } else { truck.reload_s };
            if has_begun(legs.get(*position).map_or(after_last_s, |leg| leg.depart_s), now_s) {
                return Err(gone_too_late(order, &earlier.label, now_s));
            }
        }
        legs.retain(|leg| has_begun(leg.depart_s, now_s));
        let Some(last) = legs.last() else { return Ok(None) };
        let stops = &route.stops()[..legs.len() - usize::from(last.stop().is_none())];
        let past = Self { instance, route, truck, now_s, legs, stops };
        match past.first_violation() {
            None => Ok(Some(past)),
            Some(violation) => {
                let (who, now) = (truck_called(&earlier.label), clock_nearest_minute(now_s));
                let (what, place) =
                    (violation.describe(instance, truck), &instance.nodes()[violation.node(truck)].name);
                Err(Error::infeasible(format!("what {who} has begun by {now} breaks a rule at {place}: it {what}"))
                    .remedy(
                        "the plan holds the whole day, so change the orders or the settings to allow what has happened",
                    ))
            }
        }
    }

    fn first_violation(&self) -> Option<Violation> {
        let loaded = self.stops.iter().copied().chain(self.on_board());
        let has_reached = |customer: &usize| self.stops.contains(customer);
        let is_past = |violation: &Violation| match violation {
            Violation::Late { customer, .. } | Violation::LateBreak { customer, .. } => has_reached(customer),
            Violation::LateReload { arrive_s } => *arrive_s <= self.last().arrive_s,
            other => matches!(other, Violation::WrongDeparture { .. }),
        };
        let rule = self.instance.fleet().break_rule;
        let long_drive = rule.and_then(|rule| {
            let driving_s = rest_break::spells_s(&self.legs).find(|&driving_s| !rule.allows_driving(driving_s))?;
            Some(Violation::LongDrive { driving_s, most_s: rule.most_driving_s })
        });
        let of_schedule = self.route.schedule_violations(self.instance).into_iter().find(is_past);
        loading_violations(self.instance, self.truck, loaded).next().or(of_schedule).or(long_drive)
    }

    fn last(&self) -> &Leg {
        &self.legs[self.legs.len() - 1]
    }

    fn is_at_depot(&self) -> bool {
        self.last().stop().is_none()
    }

    /// When it is free to go on: after its present service and any break there, or on reaching a depot.
    fn free_s(&self) -> f64 {
        if self.is_at_depot() { self.last().arrive_s } else { self.last().leave_s }
    }

    /// Whether it can do nothing more: it ends at a depot where it cannot reload, or its open route is over.
    fn is_done(&self) -> bool {
        match self.last().end {
            LegEnd::Return => self.truck.end != self.truck.start,
            LegEnd::Reload => false,
            LegEnd::Customer { .. } => has_begun(self.last().leave_s, self.now_s),
        }
    }

    fn trips_before(&self) -> usize {
        self.stops.iter().filter(|&&stop| stop == RELOAD).count()
    }

    /// The rest of its stops in the earlier plan.
    pub fn planned(&self) -> &'a [usize] {
        &self.route.stops()[self.stops.len()..]
    }

    /// The orders of its present trip that it has yet to reach, but for those that any truck could collect.
    pub fn on_board(&self) -> impl Iterator<Item = usize> + Clone {
        let trip = self.planned().iter().copied().take_while(|&stop| stop != RELOAD);
        trip.filter(|&customer| !is_only_collected(self.instance, customer))
    }

    /// A truck that has come to reload, and whose day ends elsewhere, cannot end it there. So it keeps the next of its orders.
    pub fn next_order(&self) -> Option<usize> {
        let must_go_on = self.last().end == LegEnd::Reload && self.truck.end != self.truck.start;
        customers_in(self.planned()).next().filter(|_| must_go_on)
    }

    /// Its type for the rest of the day. `has_collections` says whether some order that waits has nothing to be loaded.
    pub fn truck_type(&self, has_collections: bool) -> TruckType {
        let mut truck = self.truck.clone();
        truck.open_at(self.route.departure_s(), Departure::Fixed);
        let since_break = self.legs.iter().rev().take_while(|leg| leg.break_s.is_none());
        let driven_s: f64 = since_break.map(|leg| leg.arrive_s - leg.depart_s).sum();
        truck.progress = Some(Progress {
            has_rested: self.has_rested(),
            driven_s: (driven_s - CREDIT_S).max(0.0),
            is_between_trips: self.is_at_depot() || self.is_done(),
        });
        truck.reloads = if self.is_done() { 0 } else { truck.reloads - self.trips_before() };
        // A delivery is released only now, and so holds a further trip back. For a trip of collections, the reload must.
        if has_collections && self.is_at_depot() {
            truck.reload_s = truck.reload_s.max(self.now_s - self.free_s());
        }
        let km: f64 = self.legs.iter().map(|leg| leg.metres / 1000.0).sum();
        truck.max_km = (truck.max_km * (1.0 + LOAD_SLACK) - km).max(0.0);
        if let Some(electric) = &mut truck.electric {
            let kwh = self.legs.iter().map(|leg| truck.fuel.energy(leg.metres, 3.6 / leg.speed_kmh, leg.load_kg));
            electric.battery_kwh = (electric.battery_kwh * (1.0 + 2.0 * RANGE_SLACK) - kwh.sum::<f64>()).max(0.0);
            truck.max_fuel_cost = electric.battery_kwh * truck.price_per_energy;
        }
        truck
    }

    fn has_rested(&self) -> bool {
        self.legs.iter().any(|leg| leg.break_s.is_some())
    }

    /// The customer that stands for all that it has done. It collects what the truck has collected on this trip.
    pub fn stand_in(&self, name: String, truck: usize) -> Remaining {
        let rule = self.instance.fleet().break_rule.filter(|_| self.has_rested());
        let start_s =
            rule.map_or(self.route.departure_s(), |rule| self.route.departure_s().max(rule.earliest_s) + rule.length_s);
        let trip = self.stops.rsplit(|&stop| stop == RELOAD).next().filter(|_| !self.is_at_depot()).unwrap_or_default();
        let collected =
            |limit: usize| [0.0, trip.iter().map(|&customer| self.instance.loading().pickups[limit][customer]).sum()];
        let node = Node {
            ready_s: start_s,
            due_s: start_s,
            service_s: (self.free_s() - CREDIT_S - start_s).max(0.0),
            pickup_kg: trip.iter().map(|&customer| self.instance.nodes()[customer].pickup_kg).sum(),
            ..Node::new(name)
        };
        let amounts = (0..self.instance.fleet().limit_headings.len()).map(collected).collect();
        Remaining { node, place: self.last().to, goods: Goods::StandIn, amounts, tied_to: Some(truck) }
    }

    /// The whole route, where `rest` is that of the rest of the day, and `stops` are its stops after the stand-in.
    pub fn joined_to(&self, rest: &Route, stops: &[usize]) -> Route {
        // From a depot, the first leg after the stand-in leads to that same depot.
        let later_kmh = rest.speeds_kmh().iter().skip(1 + usize::from(self.is_at_depot()));
        let speeds_kmh: Vec<f64> = self.legs.iter().map(|leg| leg.speed_kmh).chain(later_kmh.copied()).collect();
        let break_place = match rest.sequence().break_place {
            _ if self.has_rested() => self.route.sequence().break_place,
            Some(BreakPlace::At { stop, before_service }) => {
                Some(BreakPlace::At { stop: customers_in(self.stops).count() + stop - 1, before_service })
            }
            exemption => exemption,
        };
        let sequence = Sequence { break_place, ..Sequence::new(self.truck.index, [self.stops, stops].concat()) };
        let drive = |holds_s: &[f64]| {
            let setting_out = SettingOut { departure_s: self.route.departure_s(), holds_s };
            Route::drive(self.instance, sequence.clone(), &speeds_kmh, setting_out)
        };
        let trips_begun = self.trips_before() + 1;
        let mut holds_s: Vec<f64> = self.route.setting_out().holds_s.iter().copied().take(trips_begun).collect();
        let whole = drive(&holds_s);
        let next_reload = whole.legs(self.instance).skip(self.stops.len()).find(|leg| leg.end == LegEnd::Reload);
        if next_reload.is_none_or(|reload| reload.leave_s >= self.now_s) {
            return whole;
        }
        holds_s.resize(trips_begun, 0.0);
        holds_s.push(self.now_s);
        drive(&holds_s)
    }
}

/// Whether a truck that has left could serve this order, since nothing needs to be loaded or awaited for it.
pub fn is_only_collected(instance: &Instance, customer: usize) -> bool {
    let (node, loading) = (&instance.nodes()[customer], instance.loading());
    let has_any = |by_limit: &[Vec<f64>]| by_limit.iter().any(|by_node| by_node[customer] > 0.0);
    let needs_depot = node.demand_kg > 0.0 || node.release_s > 0.0 || has_any(&loading.amounts);
    !needs_depot && (node.pickup_kg > 0.0 || has_any(&loading.pickups))
}
