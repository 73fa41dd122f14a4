//! Rhai keeps whole numbers and decimals apart. These functions take either, as people expect.

use std::cmp::Ordering;

use rhai::{Array, Dynamic, Engine};

use super::Fallible;

type OfOne = fn(f64) -> f64;
type OfTwo = fn(f64, f64) -> f64;

const OF_ONE: [(&str, OfOne); 18] = [
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::log10),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
    ("atanh", f64::atanh),
    ("to_radians", f64::to_radians),
    ("to_degrees", f64::to_degrees),
];
const OF_TWO: [(&str, OfTwo); 3] = [("log", f64::log), ("atan", f64::atan2), ("hypot", f64::hypot)];

pub fn install(engine: &mut Engine) {
    for (name, function) in OF_ONE {
        engine.register_fn(name, move |x: i64| function(x as f64));
    }
    for (name, function) in OF_TWO {
        engine.register_fn(name, move |x: i64, y: i64| function(x as f64, y as f64));
        engine.register_fn(name, move |x: i64, y: f64| function(x as f64, y));
        engine.register_fn(name, move |x: f64, y: i64| function(x, y as f64));
    }
    for name in ["floor", "ceiling", "round", "int"] {
        engine.register_fn(name, |x: i64| x);
    }
    for (name, answer) in [("is_nan", false), ("is_infinite", false), ("is_finite", true)] {
        engine.register_fn(name, move |_: i64| answer);
    }
    for (in_place, copy, descends) in [("sort", "order", false), ("sort_desc", "order_desc", true)] {
        engine.register_fn(in_place, move |list: &mut Array| sorted(list, descends).map(|sorted| *list = sorted));
        engine.register_fn(copy, move |list: Array| sorted(&list, descends));
    }
}

/// What a value is sorted by. Only values of one kind can be sorted together.
#[derive(PartialEq, PartialOrd)]
enum SortKey {
    /// The second part tells apart whole numbers that are too great for a decimal to.
    Number(f64, i64),
    Text(String),
    Truth(bool),
    Nothing,
}

fn sort_key(item: &Dynamic) -> Fallible<SortKey> {
    Ok(match (item.as_int(), item.as_float(), item.as_bool()) {
        (Ok(whole), ..) => SortKey::Number(whole as f64, whole),
        // What is no number goes last.
        (_, Ok(number), _) if number.is_nan() => SortKey::Number(f64::INFINITY, i64::MAX),
        (_, Ok(number), _) => SortKey::Number(number, number as i64),
        (.., Ok(truth)) => SortKey::Truth(truth),
        _ if item.is_string() || item.is_char() => SortKey::Text(item.to_string()),
        _ if item.is_unit() => SortKey::Nothing,
        _ => {
            return Err(
                "only numbers, text and booleans sort by themselves; use `sort_by_key`, or give a comparator".into()
            );
        }
    })
}

fn sorted(list: &Array, descends: bool) -> Fallible<Array> {
    if list.len() < 2 {
        return Ok(list.clone());
    }
    let mut keyed = list.iter().map(|item| Ok((sort_key(item)?, item))).collect::<Fallible<Vec<_>>>()?;
    if keyed.array_windows().any(|[(a, _), (b, _)]| std::mem::discriminant(a) != std::mem::discriminant(b)) {
        return Err("values of different kinds, such as numbers and text, cannot be sorted together".into());
    }
    keyed.sort_by(|(a, _), (b, _)| {
        if descends { b.partial_cmp(a) } else { a.partial_cmp(b) }.unwrap_or(Ordering::Equal)
    });
    Ok(keyed.into_iter().map(|(_, item)| item.clone()).collect())
}
