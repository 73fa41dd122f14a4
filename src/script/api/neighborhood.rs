//! The types `Neighborhood` and `Move`.

use std::rc::Rc;

use rhai::plugin::*;
use rhai::{Array, Map};

use crate::error::ErrorKind;
use crate::methods::pls::{Moves, Neighbor};
use crate::model::rules::can_carry;
use crate::model::{MAX_CUSTOMERS, Solution};
use crate::script::callback::Callback;
use crate::script::host::Host;
use crate::script::{Fallible, convert};
use crate::search::Neighborhood;
use crate::search::neighborhoods::{StopString, Trade};
use crate::speed::require_stops;

/// One entry of what a script's neighbourhood returned. Infeasible plans are passed over, but malformed ones are
/// mistakes in the script.
fn neighbor_of(parent: &Solution, entry: &Dynamic) -> Fallible<Option<Neighbor>> {
    if let Some(trade) = entry.read_lock::<Trade>() {
        return Ok(Some(Neighbor::Traded(trade.among_stops_of(parent)?)));
    }
    if let Some(built) = entry.read_lock::<Solution>() {
        built.require_of(parent.instance())?;
        built.require_leaves_out(&parent.unserved())?;
        return Ok(Some(Neighbor::Built(built.clone())));
    }
    let (instance, lists) = (parent.instance(), convert::route_lists(entry, parent.instance())?);
    let fits_a_truck = |(stated, stops): &(Option<usize>, Vec<usize>)| {
        let mut types = instance.fleet().types.iter().filter(|truck| stated.is_none_or(|own| own == truck.index));
        require_stops(instance, stops).is_ok() && types.any(|truck| can_carry(instance, truck, stops.iter().copied()))
    };
    let built = Solution::of_lists(instance, lists.clone(), parent.weight());
    match built.and_then(|built| built.require_leaves_out(&parent.unserved()).map(|()| built)) {
        Err(error) if error.kind() == ErrorKind::Infeasible => {
            Ok(lists.iter().all(fits_a_truck).then_some(Neighbor::Refused))
        }
        result => Ok(Some(Neighbor::Built(result.map_err(|error| error.about("a neighbour is malformed"))?))),
    }
}

#[export_module]
pub mod functions {
    #[rhai_fn(return_raw)]
    pub fn neighborhood(name: &str) -> Fallible<Moves> {
        Ok(Moves::named(name)?)
    }

    #[rhai_fn(name = "neighborhood", return_raw)]
    pub fn with_options(name: &str, options: Map) -> Fallible<Moves> {
        match Moves::named(name)? {
            Moves::Cross { max_length } => {
                let given = convert::Options::new(options, &["max_length"])?.count("max_length", 1..=MAX_CUSTOMERS)?;
                Ok(Moves::Cross { max_length: given.unwrap_or(max_length) })
            }
            moves if options.is_empty() => Ok(moves),
            _ => Err(format!("the neighbourhood `{name}` has no options").into()),
        }
    }

    /// A built-in neighbourhood, or your own.
    ///
    /// Between routes: `shift10` and `shift20` move one or two customers, `swap11` and `swap22` trade them, and
    /// `two_opt_star` trades tails. Inside a route: `or_opt1` to `or_opt3` move a string, `exchange` trades two
    /// customers, and `two_opt` reverses a part.
    ///
    /// `cross` is CROSS-exchange (Taillard et al. 1997): two routes trade strings, one of which may be empty. Its one option,
    /// `max_length`, is 3 by default. `swap_star` is SWAP* (Vidal 2022): two routes trade a customer each, and
    /// each goes to the place in its new route that is best at the solution's weight.
    ///
    /// Three more aim at even shifts: `relieve_longest` hands customers of the longest route to other trucks,
    /// `hurry_longest` drives only that route faster, and `add_truck` shares it with one more truck.
    ///
    /// Your function gets a solution and returns an array of neighbours. Each is a move from `exchange`, a solution, or
    /// route lists as `solution` takes them. Moves and lists get exact speeds at the parent's weight and are skipped if infeasible.
    /// A neighbour must serve the same orders as its parent.
    /// ```rhai
    /// let faster = neighborhood("faster", |s| [soa(0).optimize(s)]);
    /// assert(faster.neighbors(plan).len() == 1);
    /// ```
    #[rhai_fn(name = "neighborhood", return_raw)]
    pub fn custom(context: NativeCallContext, name: &str, function: Dynamic) -> Fallible<Moves> {
        let callback = Callback::new(&context, &function, "the neighbourhood's function")?;
        let neighbors = move |parent: &Solution| {
            let read =
                |found: Dynamic| convert::list(&found, "a neighbourhood's result", |entry| neighbor_of(parent, entry));
            Ok(callback.call([Dynamic::from(parent.clone())], read)?.into_iter().flatten().collect())
        };
        Ok(Moves::Custom { name: name.into(), neighbors: Rc::new(neighbors) })
    }

    /// The ten neighbourhoods from `shift10` to `two_opt`.
    /// ```rhai
    /// assert(neighborhoods().len() == 10);
    /// ```
    pub fn neighborhoods() -> Array {
        convert::array(Neighborhood::ALL.map(Moves::Native))
    }

    /// Its name.
    /// ```rhai
    /// assert(neighborhood("two_opt").name == "two_opt");
    /// ```
    #[rhai_fn(get = "name", pure)]
    pub fn name(moves: &mut Moves) -> String {
        moves.name().to_owned()
    }

    /// The feasible neighbours of a solution. The routes that a move changes get exact speeds at the solution's weight.
    /// ```rhai
    /// for next in neighborhood("shift10").neighbors(plan) { assert(next.total_cost >= plan.total_cost); }
    /// ```
    #[rhai_fn(return_raw)]
    pub fn neighbors(context: NativeCallContext, moves: Moves, plan: Solution) -> Fallible<Array> {
        let host = Host::of(&context);
        host.lift(moves.neighbors(&plan, &host.budget())).map(convert::array)
    }
}

#[export_module]
pub mod move_functions {
    /// A move, for your own neighbourhood to return: `m` customers of route `a` from position `i` trade places with `n` of
    /// route `b` from position `j`. Moves are screened natively, so they are far quicker than whole plans.
    ///
    /// Routes and positions count from 0, and either count may be 0. The two routes may be the same, if the strings do not
    /// overlap. The route after the last is a spare truck, of the first type that has one.
    /// ```rhai
    /// let firsts = neighborhood("firsts", |s| [exchange(0, 0, 1, 1, 0, 1), exchange(0, 0, 1, s.routes.len(), 0, 0)]);
    /// assert(firsts.neighbors(plan)[-1].routes.len() == plan.routes.len() + 1);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn exchange(a: Dynamic, i: Dynamic, m: Dynamic, b: Dynamic, j: Dynamic, n: Dynamic) -> Fallible<Trade> {
        let string = |route: &Dynamic, position: &Dynamic, count: &Dynamic| -> Fallible<StopString> {
            let read = |value: &Dynamic, what: &str| convert::index(value, what, 0..=MAX_CUSTOMERS);
            let (slot, start) = (read(route, "a route")?, read(position, "a position")?);
            Ok(StopString { slot, positions: start..start + read(count, "a count of stops")? })
        };
        Ok(Trade([string(&a, &i, &m)?, string(&b, &j, &n)?]))
    }
}
