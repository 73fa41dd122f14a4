//! Between script values and native ones. Every message says what was wanted and what came.

use std::ops::RangeInclusive;

use rhai::{Array, Dynamic, EvalAltResult, Map};

use super::Fallible;
use super::archive_handle::ArchiveHandle;
use super::planned_route::Route;
use crate::error::Error;
use crate::methods::dichotomic::{LEAST_SOLVES, StoppingRule, require_margin};
use crate::model::{Instance, ObjectivePair, Solution, stops_of};
use crate::pareto::Point;

pub fn mismatch(value: &Dynamic, what: &str, wanted: &str) -> Box<EvalAltResult> {
    let found = match value.type_name() {
        "i64" | "f64" | "bool" => value.to_string(),
        "()" => "nothing (a last statement that ends in `;` may give none)".into(),
        "string" => format!("the text {:?}", value.to_string().chars().take(40).collect::<String>()),
        name => format!(
            "a value of type {}",
            name.split('<').next().and_then(|path| path.rsplit("::").next()).unwrap_or(name)
        ),
    };
    format!("{what} must be {wanted}, not {found}").into()
}

pub fn cast<T: Clone + 'static>(value: &Dynamic, what: &str, wanted: &str) -> Fallible<T> {
    value.flatten_clone().try_cast().ok_or_else(|| mismatch(value, what, wanted))
}

/// A finite number, written as `1` or `1.0`.
pub fn number(value: &Dynamic, what: &str) -> Fallible<f64> {
    let number = value.as_float().or_else(|_| value.as_int().map(|whole| whole as f64)).ok();
    number.filter(|number| number.is_finite()).ok_or_else(|| mismatch(value, what, "a finite number"))
}

/// A whole number within `range`, written as `1` or `1.0`.
pub fn index(value: &Dynamic, what: &str, range: RangeInclusive<usize>) -> Fallible<usize> {
    let whole =
        number(value, what).ok().filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|number| number as usize);
    whole.filter(|whole| range.contains(whole)).ok_or_else(|| match range.end() {
        &usize::MAX => mismatch(value, what, &format!("a whole number, {} or more", range.start())),
        end => mismatch(value, what, &format!("a whole number from {} to {end}", range.start())),
    })
}

pub fn list<T>(value: &Dynamic, what: &str, read: impl FnMut(&Dynamic) -> Fallible<T>) -> Fallible<Vec<T>> {
    value.as_array_ref().map_err(|_| mismatch(value, what, "an array"))?.iter().map(read).collect()
}

pub fn numbers(value: &Dynamic, what: &str) -> Fallible<Vec<f64>> {
    list(value, what, |item| {
        number(item, "").map_err(|_| mismatch(item, &format!("each entry of {what}"), "a finite number"))
    })
}

pub fn solution(value: &Dynamic, what: &str) -> Fallible<Solution> {
    cast(value, what, "a Solution")
}

/// An archive's members, or an array of solutions.
pub fn solutions(value: &Dynamic, what: &str) -> Fallible<Vec<Solution>> {
    match value.flatten_clone().try_cast::<ArchiveHandle>() {
        Some(archive) => archive.solutions(),
        None => list(value, what, |item| solution(item, &format!("each entry of {what}"))),
    }
}

/// A solution's objectives, or two numbers.
pub fn point(value: &Dynamic, what: &str) -> Fallible<Point> {
    match value.read_lock::<Solution>() {
        Some(solution) => Ok(solution.objectives()),
        None => numbers(value, what)?
            .try_into()
            .map_err(|_| format!("{what} must be two numbers, such as [fuel, driver]").into()),
    }
}

/// An archive, or an array of solutions or of pairs of numbers; not empty.
pub fn points(value: &Dynamic, what: &str) -> Fallible<Vec<Point>> {
    let points: Vec<Point> = match value.is_array() {
        true => list(value, what, |item| point(item, &format!("each point of {what}")))?,
        false => solutions(value, what)?.iter().map(Solution::objectives).collect(),
    };
    if points.is_empty() { Err(format!("{what} has no points").into()) } else { Ok(points) }
}

/// What a front trades off; none if it is pairs of numbers, or empty.
pub fn objectives(front: &Dynamic) -> Option<ObjectivePair> {
    Some(solutions(front, "").ok()?.first()?.instance().fleet().objectives)
}

/// Each route's truck type, if it names one, and its customers. Whether those exist is for the instance to say.
pub fn route_lists(value: &Dynamic, instance: &Instance) -> Fallible<Vec<(Option<usize>, Vec<usize>)>> {
    list(value, "a plan", |route| {
        let (truck, customers) = route_list(route)?;
        Ok((truck.map(|name| instance.fleet().type_named(&name)).transpose()?, customers))
    })
}

fn route_list(value: &Dynamic) -> Fallible<(Option<String>, Vec<usize>)> {
    let customers = |value: &Dynamic, what: &str| list(value, what, |item| index(item, "a customer", 0..=usize::MAX));
    if let Some(route) = value.read_lock::<Route>() {
        return Ok((route.truck_or_vehicle(), route.stops().to_vec()));
    }
    let Ok(fields) = value.as_map_ref() else { return Ok((None, customers(value, "each route of a plan")?)) };
    let fields = Options::new(fields.clone(), &["truck", "customers", "reloads"])?;
    let listed = fields.get("customers", customers)?.ok_or("a route that is a map must have `customers`")?;
    let counts = |value: &Dynamic, what: &str| {
        list(value, what, |item| index(item, "a reload", 1..=listed.len().saturating_sub(1)))
    };
    if listed.len() < 2 && fields.get("reloads", numbers)?.is_some_and(|reloads| !reloads.is_empty()) {
        return Err("a route with fewer than two customers cannot reload".into());
    }
    let reloads = fields.get("reloads", counts)?.unwrap_or_default();
    Ok((fields.text("truck")?, stops_of(&listed, &reloads)))
}

pub fn array<T: Clone + 'static>(items: impl IntoIterator<Item = T>) -> Array {
    items.into_iter().map(Dynamic::from).collect()
}

pub fn map<'a>(entries: impl IntoIterator<Item = (&'a str, Dynamic)>) -> Map {
    // `collect` would compile a sort for each caller.
    let mut map = Map::new();
    map.extend(entries.into_iter().map(|(key, value)| (key.into(), value)));
    map
}

/// A `usize` is opaque to scripts.
pub fn int(count: usize) -> Dynamic {
    Dynamic::from_int(count as i64)
}

/// A map of options in which a misspelt key is an error.
pub struct Options(Map);

impl Options {
    pub fn new(given: Map, known: &[&str]) -> Fallible<Self> {
        match given.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => Err(Error::unknown("option", key, known.iter().copied()).into()),
            None => Ok(Self(given)),
        }
    }

    /// Reads an option, unless it is absent or `()`.
    pub fn get<T>(&self, key: &str, read: impl FnOnce(&Dynamic, &str) -> Fallible<T>) -> Fallible<Option<T>> {
        self.0.get(key).filter(|value| !value.is_unit()).map(|value| read(value, &format!("`{key}`"))).transpose()
    }

    pub fn count(&self, key: &str, range: RangeInclusive<usize>) -> Fallible<Option<usize>> {
        self.get(key, |value, what| index(value, what, range))
    }

    /// Reads `triangle_margin` and `max_solves`.
    pub fn stopping_rule(&self) -> Fallible<StoppingRule> {
        Ok(StoppingRule {
            triangle_margin: self.get("triangle_margin", number)?.map(require_margin).transpose()?,
            max_solves: self.count("max_solves", LEAST_SOLVES..=usize::MAX)?,
        })
    }

    pub fn text(&self, key: &str) -> Fallible<Option<String>> {
        self.get(key, |value, what| cast(value, what, "text"))
    }
}
