//! A plan from a table: a row a stop, in driving order.

use std::collections::HashMap;

use super::csv_output::text_cell;
use super::stop_names::StopNames;
use super::table::{PlanRow, read_plan_rows};
use super::text::quoted;
use crate::baseline::ListedRoute;
use crate::error::{Error, Result, all_or_faults};
use crate::model::{BreakPlace, Instance, RELOAD, customers_in, name_key};

/// Rows that a sheet may have between its stops. A customer of such a name comes first.
const NOT_STOPS: [&str; 4] = ["", "break", "lunch", "total"];
/// Looking for the nearest name is slow, and a plan with more unknown stops is that of another day.
const MAX_FAULTY_ROWS: usize = 50;

/// What a name is that the day lacks.
#[derive(Clone, Copy, PartialEq)]
pub enum UnknownStops {
    AreErrors,
    /// The plan was made before the orders changed.
    AreGone,
}

/// One truck's rows.
#[derive(Default)]
struct Listing<'a> {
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

pub fn parse_routes(
    instance: &Instance,
    bytes: Vec<u8>,
    unknown: UnknownStops,
    notes: &mut Vec<String>,
) -> Result<Vec<ListedRoute>> {
    let mut names = StopNames::new(instance);
    let mut rows = read_plan_rows(bytes, &|name| names.has(name), notes)?;
    fill_in_trucks(&mut rows, notes);
    rows.retain(|row| names.has(&row.stop) || !NOT_STOPS.contains(&name_key(&row.stop).as_str()));
    if !instance.fleet().is_listed() && rows.iter().any(|row| !row.truck_type.is_empty()) {
        notes.push("the plan's `type` column is not used, as the settings have no `fleet`".into());
    }
    let (mut listings, mut by_label) = (Vec::<Listing>::new(), HashMap::new());
    let mut faults = Vec::new();
    for row in &rows {
        let mut add = || {
            if row.truck.is_empty() {
                return Err(
                    Error::input(format!("{} has no truck", quoted(&row.stop))).remedy("name or number its truck")
                );
            }
            let is_gone = unknown == UnknownStops::AreGone && !names.has(&row.stop);
            let node = (!is_gone).then(|| names.find(&row.stop, row.number, notes)).transpose()?;
            let at = *by_label.entry(name_key(&row.truck)).or_insert_with(|| {
                let label = unescaped(&row.truck).to_owned();
                listings.push(Listing { truck: type_in_label(instance, &label), label, ..Listing::default() });
                listings.len() - 1
            });
            listings[at].add(instance, node, row)
        };
        faults.extend(add().err().map(|error| row.blame(error)));
        if faults.len() == MAX_FAULTY_ROWS {
            break;
        }
    }
    all_or_faults::<()>(faults.into_iter().map(Err))?;
    let has_one_time_a_truck = listings.iter().all(Listing::has_one_time);
    Ok(listings.iter().flat_map(|listing| listing.routes(instance, has_one_time_a_truck, notes)).collect())
}

/// A cell without the apostrophe that our own CSV puts before what would be a formula.
fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| text_cell(text) == cell).unwrap_or(cell)
}

/// The only type of this name, if there is just one.
fn only_type_called(instance: &Instance, name: &str) -> Option<usize> {
    let types: Vec<usize> = instance.fleet().types_called(name).collect();
    (instance.fleet().is_listed() && types.len() == 1).then(|| types[0])
}

/// The type that a label such as `FL 4711`, `van` or `Van 2` names.
fn type_in_label(instance: &Instance, label: &str) -> Option<usize> {
    let stem = label.trim_end_matches(|letter: char| letter.is_ascii_digit() || " -_#".contains(letter));
    let by_type = || only_type_called(instance, label).or_else(|| only_type_called(instance, stem));
    instance.fleet().type_of_vehicle(label).or_else(by_type)
}

/// People name a truck in its first row only.
fn fill_in_trucks(rows: &mut [PlanRow], notes: &mut Vec<String>) {
    let mut first_filled = None;
    for at in 1..rows.len() {
        if rows[at].truck.is_empty() {
            rows[at].truck = rows[at - 1].truck.clone();
            first_filled = first_filled.or(Some(rows[at].line).filter(|_| !rows[at].stop.is_empty()));
        }
    }
    notes.extend(first_filled.map(|line| format!("a row with no truck, as line {line}, has that of the row above")));
}

impl<'a> Listing<'a> {
    fn add(&mut self, instance: &Instance, node: Option<usize>, row: &'a PlanRow) -> Result<()> {
        self.take_type(instance, unescaped(&row.truck_type))?;
        if !row.trip.is_empty() {
            let earlier_trip = std::mem::replace(&mut self.trip, row.trip.clone());
            let is_order = |node: Option<usize>| node.is_none_or(|node| instance.customers().contains(&node));
            let is_between_orders = is_order(node) && self.calls.last().is_none_or(|call| is_order(call.node));
            if !earlier_trip.is_empty() && earlier_trip != row.trip && is_between_orders {
                self.calls.push(Call { node: Some(instance.truck(self.truck.unwrap_or(0)).start), row: None });
            }
        }
        self.calls.push(Call { node, row: Some(row) });
        Ok(())
    }

    /// A vehicle has its type whatever the cell says. Otherwise the cell counts before a type that the label seems to name.
    fn take_type(&mut self, instance: &Instance, cell: &str) -> Result<()> {
        let fleet = instance.fleet();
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
        self.truck = only_type_called(instance, cell);
        Ok(())
    }

    fn rows(&self) -> impl Iterator<Item = &'a PlanRow> {
        self.calls.iter().filter_map(|call| call.row)
    }

    /// Whether all its rows that have a time of departure have the same, and none has a time of arrival.
    fn has_one_time(&self) -> bool {
        let mut times_s = self.rows().filter_map(|row| row.times.leaves_s);
        let first_s = times_s.next();
        times_s.all(|leaves_s| Some(leaves_s) == first_s) && self.rows().all(|row| !row.times.has_arrival)
    }

    /// When it leaves its depot. A time in a customer's row is that only if it is plainly the whole truck's.
    fn departure_s(&self, instance: &Instance, has_one_time_a_truck: bool) -> Option<f64> {
        let is_depot = |name: &str| {
            let mut depots = (0..instance.nodes().len()).filter(|node| !instance.customers().contains(node));
            depots.any(|node| name_key(&instance.nodes()[node].name) == name_key(unescaped(name)))
        };
        let first = self.calls.first()?;
        let starts_at_depot = first.node.is_some_and(|node| !instance.customers().contains(&node));
        let row = match self.rows().find(|row| is_depot(&row.times.from)) {
            Some(first_leg) => first_leg,
            None if has_one_time_a_truck => self.rows().find(|row| row.times.leaves_s.is_some())?,
            None => first.row.filter(|_| starts_at_depot)?,
        };
        row.times.leaves_s
    }

    /// Whether a call at `depot` between two customers is a reload.
    fn reloads_at(&self, instance: &Instance, depot: usize) -> bool {
        let mut types = instance.fleet().types.iter().filter(|truck| self.truck.is_none_or(|own| own == truck.index));
        types.any(|truck| truck.reloads > 0 && truck.start == depot)
    }

    /// One for each round between depots, but for those that a reload joins.
    fn routes(&self, instance: &Instance, has_one_time_a_truck: bool, notes: &mut Vec<String>) -> Vec<ListedRoute> {
        let fresh = |start: Option<usize>| ListedRoute {
            label: self.label.clone(),
            truck: self.truck,
            depots: [start, None],
            ..ListedRoute::default()
        };
        let (mut routes, mut route) = (Vec::new(), fresh(None));
        let is_order = |call: &Call| call.node.is_none_or(|node| instance.customers().contains(&node));
        let last_order = self.calls.iter().rposition(is_order);
        for (position, call) in self.calls.iter().enumerate() {
            let has_orders = !route.stops.is_empty() || !route.gone.is_empty();
            let Some(node) = call.node else {
                route.gone.extend(call.row.map(|row| (route.stops.len(), unescaped(&row.stop).to_owned())));
                continue;
            };
            route.times.speeds_kmh.push(call.row.and_then(|row| row.times.speed_kmh).unwrap_or(f64::INFINITY));
            if is_order(call) {
                route.stops.push(node);
                let (stop, rests) =
                    (customers_in(&route.stops).count(), call.row.is_some_and(|row| row.times.has_break));
                let places = [true, false].map(|before_service| BreakPlace::At { stop, before_service });
                route.times.break_places.extend(places.into_iter().filter(|_| rests));
            } else if has_orders && Some(position) < last_order && self.reloads_at(instance, node) {
                route.stops.push(RELOAD);
            } else {
                route.depots[1] = Some(node);
                routes.push(std::mem::replace(&mut route, fresh(Some(node))));
            }
        }
        routes.push(route);
        routes.retain(|route| !route.stops.is_empty() || !route.gone.is_empty());
        let (label, departure_s) = (quoted(&self.label), self.departure_s(instance, has_one_time_a_truck));
        if departure_s.is_none() && self.rows().any(|row| row.times.leaves_s.is_some()) {
            notes.push(format!("the times of the truck {label} are not used, as none is when it leaves its depot"));
        }
        if let Some(first) = routes.first_mut() {
            first.times.departure_s = departure_s;
        }
        if routes.len() > 1 {
            notes.push(format!(
                "the truck {label} calls at a depot between stops; each of its {} rounds is costed as a truck of its own, since its type has no `reloads` there",
                routes.len()
            ));
            routes.iter_mut().zip(1..).for_each(|(route, round)| route.label += &format!(" (round {round})"));
        }
        if !self.rows().filter_map(|row| row.sequence).is_sorted() {
            notes.push(format!("the truck {label} is driven in the order of its rows, not of their numbers"));
        }
        routes
    }
}
