//! What is left to plan, as an instance of its own, and the way back from its plans to those of the whole day.

use super::holding::Holding;
use super::past::{Past, gone_too_late, has_begun, is_only_collected};
use crate::baseline::EarlierPlan;
use crate::error::{Error, Result};
use crate::model::rules::TruckCounts;
use crate::model::{
    Departure, Goods, Instance, Node, Plan, RELOAD, Remaining, Route, Sequence, SettingOut, Solution, TruckType,
    truck_called,
};

/// A truck of the earlier plan to which orders are tied. It is the type of the same index in the rest of the day.
struct TiedTruck<'a> {
    /// Its index among the earlier routes.
    earlier: usize,
    past: Option<Past<'a>>,
}

pub struct Remainder<'a> {
    whole: &'a Instance,
    earlier: &'a EarlierPlan,
    tied: Vec<TiedTruck<'a>>,
    /// The tied trucks, and then each type that has spare ones. They have their indices of the whole day.
    types: Vec<TruckType>,
    /// The stand-ins, and then the orders.
    customers: Vec<Remaining>,
}

impl<'a> Remainder<'a> {
    pub fn new(whole: &'a Instance, earlier: &'a EarlierPlan, holding: Holding) -> Result<Self> {
        let mut remainder = Self {
            whole,
            earlier,
            tied: tied_trucks(whole, earlier, holding)?,
            types: Vec::new(),
            customers: Vec::new(),
        };
        remainder.list_customers(holding);
        remainder.list_types(holding)?;
        Ok(remainder)
    }

    fn list_customers(&mut self, Holding { keeps_trucks, now_s }: Holding) {
        let whole = self.whole;
        let (mut is_served, mut is_on_board, mut tied_to) =
            (vec![false; whole.size() + 1], vec![false; whole.size() + 1], vec![None; whole.size() + 1]);
        for (truck, TiedTruck { earlier, past }) in self.tied.iter().enumerate() {
            let earlier = &self.earlier.routes[*earlier];
            earlier
                .route
                .customers()
                .iter()
                .filter(|_| keeps_trucks)
                .for_each(|&customer| tied_to[customer] = Some(truck));
            let Some(past) = past else { continue };
            past.stops.iter().for_each(|&stop| is_served[stop] = true);
            past.on_board().for_each(|customer| is_on_board[customer] = true);
            past.on_board().chain(past.next_order()).for_each(|customer| tied_to[customer] = Some(truck));
            self.customers.push(past.stand_in(truck_called(&earlier.label), truck));
        }
        for customer in whole.customers().filter(|&customer| !is_served[customer]) {
            let node = whole.nodes()[customer].clone();
            let (goods, release_s) = match () {
                () if is_on_board[customer] => (Goods::OnBoard, 0.0),
                () if is_only_collected(whole, customer) => (Goods::AtCustomer, 0.0),
                () => (Goods::AtDepot, node.release_s.max(now_s.unwrap_or(0.0))),
            };
            let amounts =
                (0..whole.fleet().limit_headings.len()).map(|limit| whole.loading().amounts_at(limit, customer));
            let (node, tied_to) = (Node { release_s, ..node }, tied_to[customer]);
            self.customers.push(Remaining { node, place: customer, goods, amounts: amounts.collect(), tied_to });
        }
        // Where not all can be served, any tied order comes before all the others together.
        let priority = |customer: &Remaining| if whole.fleet().lists_unserved { customer.node.priority } else { 0.0 };
        let above_all = 1.0 + self.customers.iter().map(priority).sum::<f64>();
        for customer in &mut self.customers {
            customer.node.priority = match (customer.goods, customer.tied_to) {
                (Goods::StandIn, _) => 2.0 * above_all,
                (_, Some(_)) => above_all,
                (_, None) => priority(customer),
            };
        }
    }

    fn list_types(&mut self, Holding { now_s, .. }: Holding) -> Result<()> {
        let fleet = self.whole.fleet();
        let type_of = |tied: &TiedTruck| self.earlier.routes[tied.earlier].route.sequence().truck;
        let in_use = TruckCounts::new(fleet, self.tied.iter().map(type_of));
        in_use.require_within(fleet).map_err(|error| error.remedy("keep the trucks that are held in the fleet"))?;
        let at_depot = |truck: &TruckType| {
            let mut truck = truck.clone();
            if let Some(now_s) = now_s.filter(|&now_s| now_s > truck.opens_s) {
                truck.open_at(now_s, truck.departure);
            }
            truck
        };
        let has_collections = self.customers.iter().any(|customer| customer.goods == Goods::AtCustomer);
        for tied in &self.tied {
            let mut truck = match &tied.past {
                Some(past) => past.truck_type(has_collections),
                None => at_depot(&fleet.types[type_of(tied)]),
            };
            truck.count = Some(1);
            self.types.push(truck);
        }
        for mut truck in fleet.types.iter().filter(|truck| in_use.may_change_to(truck.index)).map(at_depot) {
            truck.count = truck.count.map(|_| in_use.spare(truck.index));
            self.types.push(truck);
        }
        Ok(())
    }

    /// Its instance, on which orders may always be left out.
    pub fn instance(&self) -> Result<Instance> {
        self.whole.rest_of_day(&self.customers, &self.types)
    }

    /// What is left of the earlier plan, in the numbers of that instance.
    pub fn first_plan(&self) -> Plan {
        let mut numbers = vec![RELOAD; self.whole.size() + 1];
        let mut stand_ins = vec![None; self.tied.len()];
        for (number, customer) in (1..).zip(&self.customers) {
            match customer.tied_to.filter(|_| customer.goods == Goods::StandIn) {
                Some(truck) => stand_ins[truck] = Some(number),
                None => numbers[customer.place] = number,
            }
        }
        let renumbered = |stops: &[usize]| Vec::from_iter(stops.iter().map(|&stop| numbers[stop]));
        let of_tied = self.tied.iter().enumerate().map(|(truck, tied)| {
            let stops = tied.past.as_ref().map_or(self.earlier.routes[tied.earlier].route.stops(), Past::planned);
            Sequence::new(truck, stand_ins[truck].into_iter().chain(renumbered(stops)).collect())
        });
        let is_tied = |index: usize| self.tied.iter().any(|tied| tied.earlier == index);
        let others = self.earlier.routes.iter().enumerate().filter(|(index, _)| !is_tied(*index));
        let of_others = others.filter_map(|(_, earlier)| {
            let mut spare_types = self.tied.len()..self.types.len();
            let truck = spare_types.find(|&truck| self.types[truck].index == earlier.route.sequence().truck)?;
            Some(Sequence::new(truck, renumbered(earlier.route.stops())))
        });
        of_tied.chain(of_others).collect()
    }

    /// The whole day's numbers of the customers that a plan of the rest leaves out. Fails if any of them is tied to a truck.
    pub fn left_out(&self, unserved: &[usize]) -> Result<Vec<usize>> {
        let place = |&number: &usize| {
            let Remaining { place, goods, tied_to, .. } = &self.customers[number - 1];
            let Some(truck) = *tied_to else { return Ok(*place) };
            let (who, order) =
                (truck_called(&self.earlier.routes[self.tied[truck].earlier].label), self.whole.label(*place));
            let cause = match goods {
                Goods::StandIn => format!("{who} has left, and can no longer end its day within the rules"),
                Goods::OnBoard => {
                    format!("{order} is on board of {who}, which can no longer serve all that it carries")
                }
                Goods::AtDepot | Goods::AtCustomer => {
                    format!("{order} must stay on {who}, which can no longer serve it")
                }
            };
            Err(Error::infeasible(cause).remedy(
                "`greenfront evaluate` names the rule; ease that, or allow late deliveries with the setting `lateness`",
            ))
        };
        unserved.iter().map(place).collect()
    }

    /// Whether an order at a depot has no truck left to take it out, whatever its size and its window.
    pub fn lacks_trucks(&self) -> bool {
        let may_add = self.whole.fleet().vehicles.is_none_or(|vehicles| self.tied.len() < vehicles);
        let has_spare = may_add && self.types.len() > self.tied.len();
        !has_spare && self.types[..self.tied.len()].iter().all(|truck| truck.progress.is_some() && truck.reloads == 0)
    }

    /// The plan of the whole day, with the earlier plan's labels.
    pub fn whole_plan(&self, rest: &Solution) -> Solution {
        let routes: Vec<Route> = rest.routes().iter().map(|route| self.whole_route(route)).collect();
        let earlier_index = |route: &Route| {
            let own = &rest.routes()[routes.iter().position(|other| other.stops()[0] == route.stops()[0])?];
            Some(self.tied.get(own.sequence().truck)?.earlier)
        };
        self.earlier.relabel(Solution::from_routes(self.whole, routes.clone(), rest.weight()), earlier_index)
    }

    fn whole_route(&self, rest: &Route) -> Route {
        let place = |&stop: &usize| if stop == RELOAD { RELOAD } else { self.customers[stop - 1].place };
        let (stops, truck) = (Vec::from_iter(rest.stops().iter().map(place)), rest.sequence().truck);
        if let Some(past) = self.tied.get(truck).and_then(|tied| tied.past.as_ref()) {
            return past.joined_to(rest, &stops[1..]);
        }
        let (own, departure_s) = (self.whole.truck(self.types[truck].index), rest.departure_s());
        let is_called_out = own.departure == Departure::Fixed && departure_s > own.opens_s;
        let sequence = Sequence { break_place: rest.sequence().break_place, ..Sequence::new(own.index, stops) };
        let drive =
            |setting_out: SettingOut| Route::drive(self.whole, sequence.clone(), rest.speeds_kmh(), setting_out);
        if !is_called_out {
            return drive(departure_s.into());
        }
        // A truck that must wait for a release anyway is paid from its opening, as in any other plan.
        let waiting = drive(own.opens_s.into());
        let is_held_by_release = waiting.legs(self.whole).next().is_some_and(|leg| leg.depart_s >= departure_s);
        if is_held_by_release && waiting.schedule_violations(self.whole).is_empty() {
            return waiting;
        }
        drive(SettingOut { departure_s, holds_s: &[departure_s] })
    }
}

fn tied_trucks<'a>(whole: &'a Instance, earlier: &'a EarlierPlan, holding: Holding) -> Result<Vec<TiedTruck<'a>>> {
    let mut tied = Vec::new();
    for (index, route) in earlier.routes.iter().enumerate() {
        let past = holding.now_s.map(|now_s| Past::of(whole, route, now_s)).transpose()?.flatten();
        if !holding.keeps_trucks && past.is_none() {
            continue;
        }
        if route.has_left_fleet {
            return Err(Error::input(format!(
                "the route of `{}` is held, but the fleet has no such vehicle",
                route.label
            ))
            .remedy("keep the vehicle in the fleet, or correct its name in the plan"));
        }
        tied.push(TiedTruck { earlier: index, past });
    }
    for route in &earlier.emptied {
        if let (Some(now_s), Some(departure_s), Some((_, order))) =
            (holding.now_s, route.times.departure_s, route.gone.first())
            && has_begun(departure_s, now_s)
        {
            return Err(gone_too_late(order, &route.label, now_s));
        }
    }
    Ok(tied)
}
