//! The `Draft` type.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rhai::plugin::*;
use rhai::{Array, Map};

use crate::error::{Error, Result};
use crate::model::{Feature, Instance, Sequence, Solution, reloads_in};
use crate::report::table::counted;
use crate::script::host::Host;
use crate::script::{Fallible, convert};
use crate::search::{Place, Removal, Repair, RoadMap, Wish, Workbench};
use crate::speed::plan_of_lists;

self_cell::self_cell!(
    /// A workbench, with the map that it borrows.
    struct Owned {
        owner: Arc<RoadMap>,
        #[not_covariant]
        dependent: Workbench,
    }
);

/// A handle, because Rhai copies a value each time that it is passed to a function.
#[derive(Clone)]
pub struct DraftHandle(Rc<RefCell<Owned>>);

impl DraftHandle {
    fn with<T>(&self, work: impl FnOnce(&mut Workbench) -> Result<T>) -> Fallible<T> {
        let mut owned =
            self.0.try_borrow_mut().map_err(|_| "a draft cannot be used from inside its own instance's rule")?;
        Ok(owned.with_dependent_mut(|_, bench| work(bench))?)
    }

    /// The same, with a random stream that follows the script's own.
    fn with_random<T>(
        &self,
        context: &NativeCallContext,
        work: impl FnOnce(&mut Workbench, &mut crate::random::Random) -> Result<T>,
    ) -> Fallible<T> {
        let mut random = Host::of(context).random.borrow_mut().fork();
        self.with(|bench| work(bench, &mut random))
    }

    pub fn describe(&self) -> String {
        let describe = |bench: &mut Workbench| {
            let routes = counted(bench.plan().len(), "route");
            Ok(format!("cost {:.2}, {routes}, {} unplaced", bench.cost(), bench.unplaced().len()))
        };
        self.with(describe).unwrap_or_else(|_| "in use".into())
    }
}

fn customer_of(value: &Dynamic) -> Fallible<usize> {
    convert::index(value, "a customer", 0..=usize::MAX)
}

fn numbers(customers: &[usize]) -> Array {
    customers.iter().copied().map(convert::int).collect()
}

/// The entry that names a truck type, where there are several.
fn truck_entry(instance: &Instance, truck: usize) -> Option<(&'static str, Dynamic)> {
    (instance.fleet().types.len() > 1).then(|| ("truck", instance.truck(truck).name.as_str().into()))
}

#[export_module]
pub mod functions {
    #[rhai_fn(return_raw)]
    pub fn draft(context: NativeCallContext, plan: Solution) -> Fallible<DraftHandle> {
        let map = Host::of(&context).road_map(plan.instance())?;
        Ok(DraftHandle(Rc::new(RefCell::new(Owned::new(map, |map| Workbench::of_solution(map, &plan))))))
    }

    /// A plan under construction: of a solution, `draft(plan)`, or of route lists that may leave customers out. It is a
    /// handle on the search's own working plan. Every route of it is always feasible, with exact speeds for its weight.
    /// ```rhai
    /// let d = draft(instance, [[1], [2]], 0.5);
    /// assert(d.unplaced.len() == 8 && d.repair("regret") && draft(d.solution()).is_complete());
    /// ```
    #[rhai_fn(name = "draft", return_raw)]
    pub fn of_lists(
        context: NativeCallContext,
        instance: Instance,
        routes: Dynamic,
        weight: Dynamic,
    ) -> Fallible<DraftHandle> {
        let (map, weight) = (Host::of(&context).road_map(&instance)?, convert::number(&weight, "the weight")?);
        let plan = plan_of_lists(&instance, convert::route_lists(&routes, &instance)?, weight)?;
        Ok(DraftHandle(Rc::new(RefCell::new(Owned::try_new(map, |map| Workbench::new(map, &plan, weight))?))))
    }

    /// The weighted cost of its routes.
    /// ```rhai
    /// assert(abs(draft(plan).cost - plan.total_cost / 2) < 1e-9);
    /// ```
    #[rhai_fn(get = "cost", pure, return_raw)]
    pub fn cost(draft: &mut DraftHandle) -> Fallible<f64> {
        draft.with(|bench| Ok(bench.cost()))
    }

    /// The weight for which its speeds are chosen.
    /// ```rhai
    /// assert(draft(plan).weight == plan.weight);
    /// ```
    #[rhai_fn(get = "weight", pure, return_raw)]
    pub fn weight(draft: &mut DraftHandle) -> Fallible<f64> {
        draft.with(|bench| Ok(bench.weight()))
    }

    /// A list of customers for each route.
    /// ```rhai
    /// assert(draft(plan).routes[0] == route.customers);
    /// ```
    #[rhai_fn(get = "routes", pure, return_raw)]
    pub fn routes(draft: &mut DraftHandle) -> Fallible<Array> {
        draft.with(|bench| {
            Ok(bench.plan().iter().map(|sequence| numbers(&Vec::from_iter(sequence.customers())).into()).collect())
        })
    }

    /// For each route, the number of customers before each of its reloads.
    /// ```rhai
    /// assert(draft(plan).reloads[0] == route.reloads);
    /// ```
    #[rhai_fn(get = "reloads", pure, return_raw)]
    pub fn reloads(draft: &mut DraftHandle) -> Fallible<Array> {
        draft.with(|bench| {
            Ok(bench.plan().iter().map(|sequence| numbers(&reloads_in(&sequence.stops)).into()).collect())
        })
    }

    /// The name of each route's truck type.
    /// ```rhai
    /// assert(draft(plan).trucks.len() == plan.routes.len());
    /// ```
    #[rhai_fn(get = "trucks", pure, return_raw)]
    pub fn trucks(draft: &mut DraftHandle) -> Fallible<Array> {
        draft.with(|bench| {
            let name = |sequence: &Sequence| bench.instance().truck(sequence.truck).name.as_str().into();
            Ok(bench.plan().iter().map(name).collect())
        })
    }

    /// The customers on no route.
    /// ```rhai
    /// assert(draft(instance, [], 0.5).unplaced.len() == instance.size);
    /// ```
    #[rhai_fn(get = "unplaced", pure, return_raw)]
    pub fn unplaced(draft: &mut DraftHandle) -> Fallible<Array> {
        draft.with(|bench| Ok(numbers(bench.unplaced())))
    }

    /// Whether no customer is unplaced.
    /// ```rhai
    /// assert(draft(plan).is_complete());
    /// ```
    #[rhai_fn(return_raw)]
    pub fn is_complete(draft: DraftHandle) -> Fallible<bool> {
        draft.with(|bench| Ok(bench.unplaced().is_empty()))
    }

    /// Takes customers out, and any other that this makes late or that a rule then refuses. Those that are on no route
    /// are passed over.
    /// ```rhai
    /// let d = draft(plan);
    /// d.remove([3, 7]);
    /// assert(3 in d.unplaced && 7 in d.unplaced);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn remove(draft: DraftHandle, customers: Dynamic) -> Fallible<()> {
        let customers = convert::list(&customers, "the customers", customer_of)?;
        draft.with(|bench| bench.remove(&customers))
    }

    /// Takes out `count` customers: at `"random"`; mostly the `"worst"`, by `removal_gains`; mostly those `"related"` by
    /// distance to one of them; `"strings"` of consecutive ones from routes close together; or one whole `"route"`
    /// after another.
    /// ```rhai
    /// let d = draft(plan);
    /// d.ruin("strings", 4);
    /// assert(d.unplaced.len() >= 4);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn ruin(context: NativeCallContext, draft: DraftHandle, name: &str, count: Dynamic) -> Fallible<()> {
        let (removal, count) = (Removal::named(name)?, convert::index(&count, "the count", 0..=usize::MAX)?);
        draft.with_random(&context, |bench, random| bench.ruin(removal, count, random))
    }

    /// `[customer, gain]` for each placed customer, greatest first: what taking out that one alone would save. Where
    /// that would make others late, the gain is 0.
    /// ```rhai
    /// let gains = draft(plan).removal_gains();
    /// assert(gains[0][1] >= gains[-1][1]);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn removal_gains(draft: DraftHandle) -> Fallible<Array> {
        let pair = |(customer, gain): (usize, f64)| Dynamic::from_array(vec![convert::int(customer), gain.into()]);
        draft.with(|bench| Ok(bench.removal_gains().into_iter().map(pair).collect()))
    }

    /// An unplaced customer's best feasible place in each route, and in a new one, cheapest first. A place has `route`,
    /// an index into `routes` or one past them, `position` and `added_cost`; with several truck types, `truck` too.
    /// On a day with reloads it has `trip`, the number of reloads before it, and `own_trip`, whether it makes a further one.
    /// `first` is that route's first customer, by which `insert` detects a place that is out of date.
    /// ```rhai
    /// let d = draft(instance, [[1]], 0.5);
    /// assert(d.insertions(2).some(|place| place.route == 1));
    /// ```
    #[rhai_fn(return_raw)]
    pub fn insertions(draft: DraftHandle, customer: Dynamic) -> Fallible<Array> {
        let customer = customer_of(&customer)?;
        draft.with(|bench| {
            let places = bench.insertions(customer)?;
            let entries = |Place { route, position, trip, is_own_trip, truck, added_cost }| {
                let own = [
                    ("route", convert::int(route)),
                    ("position", convert::int(position)),
                    ("added_cost", added_cost.into()),
                    ("first", convert::int(bench.first_of(route))),
                ];
                let trips = bench
                    .instance()
                    .has(Feature::Reloads)
                    .then(|| [("trip", convert::int(trip)), ("own_trip", is_own_trip.into())]);
                convert::map(
                    own.into_iter().chain(trips.into_iter().flatten()).chain(truck_entry(bench.instance(), truck)),
                )
                .into()
            };
            Ok(places.into_iter().map(entries).collect())
        })
    }

    /// Puts an unplaced customer at a place, or throws and changes nothing if that is not feasible.
    /// ```rhai
    /// let d = draft(instance, [[1]], 0.5);
    /// d.insert(2, d.insertions(2)[0]);
    /// assert(!(2 in d.unplaced));
    /// ```
    #[rhai_fn(return_raw)]
    pub fn insert(draft: DraftHandle, customer: Dynamic, place: Dynamic) -> Fallible<()> {
        let place: Map = convert::cast(&place, "the place", "one of `insertions`")?;
        let place =
            convert::Options::new(place, &["route", "position", "truck", "added_cost", "first", "trip", "own_trip"])?;
        let required = |key: &str| {
            Ok::<_, Box<EvalAltResult>>(place.count(key, 0..=usize::MAX)?.ok_or(format!("a place must have `{key}`"))?)
        };
        let (customer, route, position, truck) =
            (customer_of(&customer)?, required("route")?, required("position")?, place.text("truck")?);
        let (first, trip) = (place.count("first", 0..=usize::MAX)?, place.count("trip", 0..=usize::MAX)?);
        let is_own_trip =
            place.get("own_trip", |value, what| convert::cast(value, what, "true or false"))?.unwrap_or(false);
        draft.with(|bench| {
            if first.is_some_and(|first| first != bench.first_of(route)) {
                return Err(Error::input(format!("route {route} has changed since this place was found"))
                    .remedy("ask `insertions` again"));
            }
            let truck = truck.map(|name| bench.instance().fleet().type_named(&name)).transpose()?;
            bench.insert(customer, Wish { route, position, trip, is_own_trip, truck })
        })
    }

    /// Inserts all that are unplaced, and returns whether all found a place. `"greedy"` takes them in turn, most often the
    /// dearest first, each to where it costs least; `"blink"` now and then passes over that place; `"regret"` always
    /// takes the one that would lose most by missing its best route.
    /// ```rhai
    /// assert(draft(instance, [], 0.5).repair("greedy"));
    /// ```
    #[rhai_fn(return_raw)]
    pub fn repair(context: NativeCallContext, draft: DraftHandle, name: &str) -> Fallible<bool> {
        let repair = Repair::named(name)?;
        draft.with_random(&context, |bench, random| bench.repair(repair, random))
    }

    /// Keeps all changes since the last commit.
    /// ```rhai
    /// let d = draft(plan);
    /// d.remove([1]);
    /// d.commit();
    /// d.undo();
    /// assert(!d.is_complete());
    /// ```
    #[rhai_fn(return_raw)]
    pub fn commit(draft: DraftHandle) -> Fallible<()> {
        draft.with(|bench| {
            bench.commit();
            Ok(())
        })
    }

    /// Takes back all changes since the last commit, or since the draft was made.
    /// ```rhai
    /// let d = draft(plan);
    /// d.ruin("random", 5);
    /// d.undo();
    /// assert(d.solution() == plan);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn undo(draft: DraftHandle) -> Fallible<()> {
        draft.with(|bench| {
            bench.undo();
            Ok(())
        })
    }

    /// The draft as a solution. Throws unless it is complete.
    /// ```rhai
    /// assert(draft(plan).solution() == plan);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn solution(draft: DraftHandle) -> Fallible<Solution> {
        draft.with(|bench| bench.solution())
    }
}
