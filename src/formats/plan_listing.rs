//! One truck's rows of a plan's table, and the routes that they make.

use super::csv_output::unescaped;
use super::table::PlanRow;
use super::text::quoted;
use crate::baseline::{ListedLeg, ListedRoute};
use crate::error::{Error, Result};
use crate::model::{BreakPlace, Instance, RELOAD, customers_in, label_stem, name_key};
use crate::remarks::Remarks;

/// What a plan is read for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// It is costed as it stands, whatever rules it breaks. An unknown stop is an error.
    Costing,
    /// A search starts from it. It was made before the orders changed, so an unknown stop is an order that has gone.
    Start,
}

pub struct Listing<'a> {
    instance: &'a Instance,
    label: String,
    truck: Option<usize>,
    /// Depots included.
    calls: Vec<Call<'a>>,
    /// What the `trip` column last said.
    trip: String,
}

struct Call<'a> {
    /// An order that has gone has none.
    node: Option<usize>,
    /// A reload that only the `trip` column shows has none.
    row: Option<&'a PlanRow>,
}

/// The only type of this name, if there is just one.
fn only_type_called(instance: &Instance, name: &str) -> Option<usize> {
    let types: Vec<usize> = instance.fleet().types_called(name).collect();
    (instance.fleet().is_listed() && types.len() == 1).then(|| types[0])
}

impl<'a> Listing<'a> {
    /// A label such as `FL 4711`, `van`, `Van 2` or `Old van` gives the truck its type.
    pub fn new(instance: &'a Instance, label: &str) -> Self {
        let by_word =
            || match Vec::from_iter(label.split_whitespace().filter_map(|word| only_type_called(instance, word)))[..] {
                [only] if label.split_whitespace().all(|word| word.parse::<usize>().is_err()) => Some(only),
                _ => None,
            };
        let by_type = || {
            only_type_called(instance, label).or_else(|| only_type_called(instance, label_stem(label))).or_else(by_word)
        };
        let truck = instance.fleet().type_of_vehicle(label).or_else(by_type);
        Self { instance, label: label.into(), truck, calls: Vec::new(), trip: String::new() }
    }

    pub fn add(&mut self, node: Option<usize>, row: &'a PlanRow) -> Result<()> {
        self.take_type(unescaped(&row.truck_type))?;
        if !row.trip.is_empty() {
            let earlier_trip = std::mem::replace(&mut self.trip, row.trip.clone());
            let is_between_orders =
                self.is_order(node) && self.calls.last().is_none_or(|call| self.is_order(call.node));
            if !earlier_trip.is_empty() && name_key(&earlier_trip) != name_key(&row.trip) && is_between_orders {
                self.calls.push(Call { node: Some(self.instance.truck(self.truck.unwrap_or(0)).start), row: None });
            }
        }
        self.calls.push(Call { node, row: Some(row) });
        Ok(())
    }

    fn is_order(&self, node: Option<usize>) -> bool {
        node.is_none_or(|node| self.instance.customers().contains(&node))
    }

    /// A vehicle has its type whatever the cell says. Otherwise the cell counts before a type that the label seems to name.
    fn take_type(&mut self, cell: &str) -> Result<()> {
        let fleet = self.instance.fleet();
        if cell.is_empty() || !fleet.is_listed() || fleet.type_of_vehicle(&self.label).is_some() {
            return Ok(());
        }
        let truck = fleet.type_named(cell)?;
        let is_stated = self.rows().any(|row| !row.truck_type.is_empty());
        if is_stated && self.truck.is_some_and(|earlier| earlier != truck) {
            return Err(Error::input(format!("the truck {} has another `type` further up", quoted(&self.label)))
                .remedy(
                    "give each truck a name or a number of its own; for a stop that you have moved, empty its `type`",
                ));
        }
        self.truck = only_type_called(self.instance, cell);
        Ok(())
    }

    fn rows(&self) -> impl Iterator<Item = &'a PlanRow> {
        self.calls.iter().filter_map(|call| call.row)
    }

    /// Whether all its rows that have a time of departure have the same, and none has a time of arrival.
    pub fn has_one_time(&self) -> bool {
        let mut times_s = self.rows().filter_map(|row| row.times.leaves_s);
        let first_s = times_s.next();
        times_s.all(|leaves_s| Some(leaves_s) == first_s) && self.rows().all(|row| row.times.arrives_s.is_none())
    }

    /// When it leaves its depot. A time in a customer's row is that only if it is plainly the whole truck's.
    fn departure_s(&self, has_one_time_a_truck: bool) -> Option<f64> {
        let is_depot = |name: &str| {
            let mut depots = (0..self.instance.nodes().len()).filter(|&node| !self.is_order(Some(node)));
            depots.any(|node| name_key(&self.instance.nodes()[node].name) == name_key(unescaped(name)))
        };
        let first = self.calls.first()?;
        let row = match self.rows().find(|row| is_depot(&row.times.from)) {
            Some(first_leg) => first_leg,
            None if has_one_time_a_truck => self.rows().find(|row| row.times.leaves_s.is_some())?,
            None => first.row.filter(|_| !self.is_order(first.node))?,
        };
        row.times.leaves_s
    }

    /// The times of the drive to a call. A row that says where it comes `from` is a leg, and any other is a place.
    fn leg_to(&self, position: usize) -> ListedLeg {
        let times = |position: usize| Some(&self.calls.get(position)?.row?.times);
        let own = times(position);
        let setting_out = own.filter(|own| !own.from.is_empty()).or_else(|| times(position.checked_sub(1)?));
        ListedLeg { leaves_s: setting_out.and_then(|row| row.leaves_s), arrives_s: own.and_then(|own| own.arrives_s) }
    }

    /// Whether a call at `depot` between two customers is a reload. A search can start only from those that are allowed.
    fn reloads_at(&self, depot: usize, purpose: Purpose) -> bool {
        let mut types =
            self.instance.fleet().types.iter().filter(|truck| self.truck.is_none_or(|own| own == truck.index));
        types.any(|truck| truck.start == depot && (truck.reloads > 0 || purpose == Purpose::Costing))
    }

    /// One for each round between depots, but for those that a reload joins.
    pub fn routes(&self, purpose: Purpose, has_one_time_a_truck: bool, remarks: &mut Remarks) -> Vec<ListedRoute> {
        let (mut routes, label) = (self.rounds(purpose, has_one_time_a_truck), quoted(&self.label));
        let departure_s = self.departure_s(has_one_time_a_truck);
        if departure_s.is_none() && self.rows().any(|row| row.times.leaves_s.is_some()) {
            let note = format!("the times of the truck {label} are not used, as none is when it leaves its depot");
            remarks.notes.push(note);
        }
        if let Some(first) = routes.first_mut() {
            first.times.departure_s = departure_s;
        }
        if routes.len() > 1 {
            remarks.warnings.push(format!(
                "the truck {label} calls at a depot where its type has no `reloads`; each of its {} rounds is taken for a truck of its own",
                routes.len()
            ));
            routes.iter_mut().zip(1..).for_each(|(route, round)| route.label += &format!(" (round {round})"));
        }
        if !self.follows_its_numbers() {
            remarks.warnings.push(format!(
                "the truck {label} is driven in the order of its rows, not of their stop or trip numbers; to follow those, sort the rows"
            ));
        }
        routes
    }

    /// Each trip may be numbered anew.
    fn follows_its_numbers(&self) -> bool {
        let mut trips = self.calls.split(|call| !self.is_order(call.node));
        let trip_numbers = self.rows().filter_map(|row| row.trip.parse::<usize>().ok());
        trip_numbers.is_sorted() && trips.all(|trip| trip.iter().filter_map(|call| call.row?.sequence).is_sorted())
    }

    fn rounds(&self, purpose: Purpose, has_one_time_a_truck: bool) -> Vec<ListedRoute> {
        let fresh = |start: Option<usize>| {
            let (label, truck) = (self.label.clone(), self.truck);
            let mut route = ListedRoute { label, truck, depots: [start, None], ..ListedRoute::default() };
            route.times.shows_breaks = self.rows().any(|row| row.times.has_break.is_some());
            route
        };
        let (mut routes, mut route) = (Vec::new(), fresh(None));
        let last_order = self.calls.iter().rposition(|call| self.is_order(call.node));
        for (position, call) in self.calls.iter().enumerate() {
            let has_orders = !route.stops.is_empty() || !route.gone.is_empty();
            // The times after an order that has gone are no longer those of the route.
            let has_own_time = !has_one_time_a_truck && route.gone.is_empty();
            route.times.legs.extend(has_own_time.then(|| self.leg_to(position)));
            let Some(node) = call.node else {
                route.gone.extend(call.row.map(|row| (route.stops.len(), unescaped(&row.stop).to_owned())));
                continue;
            };
            route.times.speeds_kmh.push(call.row.and_then(|row| row.times.speed_kmh).unwrap_or(f64::INFINITY));
            if self.is_order(call.node) {
                route.stops.push(node);
                let stop = customers_in(&route.stops).count();
                let rests = call.row.is_some_and(|row| row.times.has_break == Some(true));
                let places = [true, false].map(|before_service| BreakPlace::At { stop, before_service });
                route.times.break_places.extend(places.into_iter().filter(|_| rests));
            } else if has_orders && Some(position) < last_order && self.reloads_at(node, purpose) {
                route.stops.push(RELOAD);
            } else {
                route.depots[1] = Some(node);
                routes.push(std::mem::replace(&mut route, fresh(Some(node))));
            }
        }
        routes.push(route);
        routes.retain(|route| !route.stops.is_empty() || !route.gone.is_empty());
        routes
    }
}
