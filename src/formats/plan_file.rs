//! Today's plan from a table: a row a stop, in driving order.

use std::collections::HashMap;
use std::path::Path;

use super::csv_output::text_cell;
use super::stop_names::StopNames;
use super::table::{PlanRow, read_plan_rows};
use super::text::{quoted, read_data};
use crate::baseline::{Baseline, ListedRoute};
use crate::error::{Error, Result, all_or_faults};
use crate::model::{Instance, RELOAD, name_key};

/// Rows that a sheet may have between its stops. A customer of such a name comes first.
const NOT_STOPS: [&str; 4] = ["", "break", "lunch", "total"];
/// Looking for the nearest name is slow, and a plan with more unknown stops is that of another day.
const MAX_FAULTY_ROWS: usize = 50;

/// One truck's rows.
#[derive(Default)]
struct Listing {
    label: String,
    truck: Option<usize>,
    /// Depots included.
    stops: Vec<usize>,
    sequence: Vec<usize>,
    /// What the `trip` column last said.
    trip: String,
}

pub fn load_baseline(instance: &Instance, path: &Path) -> Result<Baseline> {
    parse_baseline(instance, read_data(path)?).map_err(|error| error.in_file(path))
}

pub(super) fn parse_baseline(instance: &Instance, bytes: Vec<u8>) -> Result<Baseline> {
    let (mut names, mut notes) = (StopNames::new(instance), Vec::new());
    let mut rows = read_plan_rows(bytes, &|name| names.has(name), &mut notes)?;
    fill_in_trucks(&mut rows, &mut notes);
    rows.retain(|row| names.has(&row.stop) || !NOT_STOPS.contains(&name_key(&row.stop).as_str()));
    if !instance.fleet().is_listed() && rows.iter().any(|row| !row.truck_type.is_empty()) {
        notes.push("the plan's `type` column is not used, as the settings have no `fleet`".into());
    }
    let (mut listings, mut by_label) = (Vec::<Listing>::new(), HashMap::new());
    let mut add = |row: &PlanRow| {
        if row.truck.is_empty() {
            return Err(Error::input(format!("{} has no truck", quoted(&row.stop))).remedy("name or number its truck"));
        }
        let stop = names.find(&row.stop, row.number, &mut notes)?;
        let at = *by_label.entry(name_key(&row.truck)).or_insert_with(|| {
            listings.push(Listing { label: row.truck.clone(), ..Listing::default() });
            listings.len() - 1
        });
        listings[at].add(instance, stop, row)
    };
    let faulty = rows.iter().filter_map(|row| Some(row.blame(add(row).err()?)));
    all_or_faults::<()>(faulty.take(MAX_FAULTY_ROWS).map(Err))?;
    let routes = listings.iter().flat_map(|listing| listing.routes(instance, &mut notes)).collect();
    Baseline::new(instance, routes, notes)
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

fn type_of(instance: &Instance, cell: &str) -> Result<Option<usize>> {
    let fleet = instance.fleet();
    if cell.is_empty() || !fleet.is_listed() {
        return Ok(None);
    }
    let escaped = fleet.types.iter().position(|truck| text_cell(&truck.name) == cell);
    escaped.map_or_else(|| fleet.type_named(cell), Ok).map(Some)
}

impl Listing {
    fn add(&mut self, instance: &Instance, stop: usize, row: &PlanRow) -> Result<()> {
        let truck = type_of(instance, &row.truck_type)?;
        if self.truck.zip(truck).is_some_and(|(earlier, now)| earlier != now) {
            return Err(Error::input(format!("the truck {} has another `type` further up", quoted(&self.label)))
                .remedy("give each truck a name or a number of its own"));
        }
        self.truck = self.truck.or(truck);
        if !row.trip.is_empty() {
            let earlier_trip = std::mem::replace(&mut self.trip, row.trip.clone());
            let is_between_customers =
                self.stops.last().into_iter().chain([&stop]).all(|stop| instance.customers().contains(stop));
            if !earlier_trip.is_empty() && earlier_trip != row.trip && is_between_customers {
                self.stops.push(instance.truck(self.truck.unwrap_or(0)).start);
            }
        }
        self.stops.push(stop);
        self.sequence.extend(row.sequence);
        Ok(())
    }

    /// Whether a call at `depot` between two customers is a reload.
    fn reloads_at(&self, instance: &Instance, depot: usize) -> bool {
        let mut types = instance.fleet().types.iter().filter(|truck| self.truck.is_none_or(|own| own == truck.index));
        types.any(|truck| truck.reloads > 0 && truck.start == depot)
    }

    /// One for each round between depots, but for those that a reload joins.
    fn routes(&self, instance: &Instance, notes: &mut Vec<String>) -> Vec<ListedRoute> {
        let fresh = |start: Option<usize>| ListedRoute {
            label: self.label.clone(),
            truck: self.truck,
            stops: Vec::new(),
            depots: [start, None],
        };
        let (mut routes, mut route) = (Vec::new(), fresh(None));
        let last_customer = self.stops.iter().rposition(|stop| instance.customers().contains(stop));
        for (position, &stop) in self.stops.iter().enumerate() {
            if instance.customers().contains(&stop) {
                route.stops.push(stop);
            } else if !route.stops.is_empty() && Some(position) < last_customer && self.reloads_at(instance, stop) {
                route.stops.push(RELOAD);
            } else {
                route.depots[1] = Some(stop);
                routes.push(std::mem::replace(&mut route, fresh(Some(stop))));
            }
        }
        routes.push(route);
        routes.retain(|route| !route.stops.is_empty());
        let label = quoted(&self.label);
        if routes.len() > 1 {
            notes.push(format!(
                "the truck {label} calls at a depot between stops; each of its {} rounds is costed as a truck of its own, since its type has no `reloads` there",
                routes.len()
            ));
            routes.iter_mut().zip(1..).for_each(|(route, round)| route.label += &format!(" (round {round})"));
        }
        if !self.sequence.is_sorted() {
            notes.push(format!("the truck {label} is driven in the order of its rows, not of their numbers"));
        }
        routes
    }
}
