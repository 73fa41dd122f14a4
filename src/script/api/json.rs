//! Values as JSON. Rhai's own `to_json` writes a plan as the name of its Rust type.

use rhai::plugin::*;
use rhai::{FnPtr, Map};
use serde_json::{Value, json};

use crate::baseline::Baseline;
use crate::formats::{BaselineRecord, RouteRecord, SolutionRecord};
use crate::model::Solution;
use crate::script::archive_handle::ArchiveHandle;
use crate::script::planned_route::Route;
use crate::script::{Fallible, convert};

fn data(value: &Dynamic) -> Fallible<Value> {
    if let Ok(map) = value.as_map_ref() {
        return map.iter().map(|(key, value)| Ok((key.to_string(), data(value)?))).collect();
    }
    if let Ok(items) = value.as_array_ref() {
        return items.iter().map(data).collect();
    }
    if let Some(front) = value.read_lock::<ArchiveHandle>() {
        return Ok(front.solutions()?.iter().map(|plan| json!(SolutionRecord::from(plan))).collect());
    }
    if let Some(plan) = value.read_lock::<Solution>() {
        return Ok(json!(SolutionRecord::from(&*plan)));
    }
    if let Some(today) = value.read_lock::<Baseline>() {
        return Ok(json!(BaselineRecord::from(&*today)));
    }
    if let Some(route) = value.read_lock::<Route>() {
        return Ok(json!(RouteRecord::new(&route, route.label(), &route.instance)));
    }
    if let Some(function) = value.read_lock::<FnPtr>() {
        return Ok(function.fn_name().into());
    }
    if value.is_float() {
        return Ok(convert::number(value, "a number in JSON")?.into());
    }
    let is_plain =
        value.is_unit() || value.is_bool() || value.is_int() || value.is_string() || value.is_char() || value.is_blob();
    let plain = is_plain.then(|| serde_json::to_value(value).ok()).flatten();
    plain
        .ok_or_else(|| convert::mismatch(value, "what is written as JSON", "plain data, a plan, a route or an archive"))
}

#[export_module]
pub mod functions {
    /// A value as JSON text. Plans and routes are written as in a front file, also inside maps and arrays, and an archive
    /// as the array of its plans.
    /// ```rhai
    /// let read = parse_json(#{ best: plan }.to_json());
    /// assert(read.best.routes[0].customers == route.customers);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn to_json(value: Dynamic) -> Fallible<String> {
        Ok(data(&value)?.to_string())
    }

    // Only an exact match takes the place of Rhai's own.
    #[rhai_fn(name = "to_json", return_raw)]
    pub fn map_to_json(map: Map) -> Fallible<String> {
        to_json(map.into())
    }
}
