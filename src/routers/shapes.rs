//! The course of each leg of a plan along its roads.

use std::collections::BTreeMap;

use super::fault::Fault;
use super::router::{LonLat, Router, stops};
use crate::error::Result;
use crate::model::Node;

const POLYLINE_DECIMALS: u32 = 6;

/// The points of each leg, by the nodes at its ends. A leg for which the router has no road is left out.
/// Each leg is a request of its own, as each cell of a matrix is a route of its own.
pub fn fetch_shapes(
    router: &dyn Router,
    nodes: &[Node],
    legs: &[[usize; 2]],
    progress: &dyn Fn(f64),
) -> Result<BTreeMap<[usize; 2], Vec<LonLat>>> {
    let places = stops(nodes)?;
    let mut shapes = BTreeMap::new();
    for (done, &[from, to]) in legs.iter().enumerate() {
        progress(done as f64 / legs.len() as f64);
        let (start, end) = (places[from], places[to]);
        let mut outcome = router.polyline(start, end);
        if matches!(outcome, Err(Fault::NoRoad(_))) && router.can_take_nearby_roads() {
            outcome = router.polyline(start.on_any_nearby_road(), end.on_any_nearby_road());
        }
        let encoded = match outcome {
            Err(Fault::NoRoad(_) | Fault::TooFar(_)) => continue,
            outcome => outcome.map_err(Fault::into_error)?,
        };
        let line = polyline::decode_polyline(&encoded, POLYLINE_DECIMALS)
            .map_err(|_| router.server().unreadable("the shape of its route is damaged"))?;
        // A router starts and ends on the nearest road, and the line should reach the stops.
        let points = line.coords().map(|point| [point.x, point.y]);
        shapes.insert([from, to], std::iter::once(start.lon_lat).chain(points).chain([end.lon_lat]).collect());
    }
    Ok(shapes)
}
