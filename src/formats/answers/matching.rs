//! Finds each place of a table among the locations that a router's answer gives.

use super::answer::Place;
use crate::error::{Error, Result, culprits};
use crate::formats::straight_lines::{chord_m, point_m};
use crate::model::{Node, Position};

/// How far a place may be from the point that a row was asked for.
const TOLERANCE_M: f64 = 250.0;
/// How far it may be from a row's location, if the router does not say how far it moved the point.
const UNSTATED_SNAP_M: f64 = 5000.0;
/// Each place is tried on this many of the rows that fit it best.
const CANDIDATES: usize = 16;

/// A row's or a column's location, in space.
struct Spot {
    point_m: [f64; 3],
    snap_m: Option<f64>,
}

impl Spot {
    /// The point that was asked for lies `snap_m` away from the location.
    fn misfit_m(&self, node_m: [f64; 3]) -> f64 {
        let apart_m = chord_m(self.point_m, node_m);
        apart_m.min((apart_m - self.snap_m.unwrap_or(0.0)).abs())
    }

    fn tolerance_m(&self) -> f64 {
        self.snap_m.map_or(UNSTATED_SNAP_M, |snap_m| TOLERANCE_M + 0.05 * snap_m.abs())
    }

    /// Misfits that differ by less than this do not tell two neighbours apart.
    fn noise_m(&self) -> f64 {
        if self.snap_m.is_some() { 10.0 } else { 100.0 }
    }
}

/// For each node, its index in `places`. None unless all nodes and all of `count` places have a location. `what` is
/// "row" or "column".
pub fn find_places(nodes: &[Node], places: &[Option<Place>], count: usize, what: &str) -> Result<Option<Vec<usize>>> {
    let on_globe = |node: &Node| node.position.filter(|at| matches!(at, Position::Geographic { .. })).map(point_m);
    let spot = |place: &Option<Place>| {
        let Place { lon_lat: [lon, lat], snap_m } = (*place)?;
        Some(Spot { point_m: point_m(Position::Geographic { lat, lon }), snap_m })
    };
    let points_m: Option<Vec<[f64; 3]>> = nodes.iter().map(on_globe).collect();
    let spots: Option<Vec<Spot>> = places.iter().map(spot).collect();
    let Some((points_m, spots)) = points_m.zip(spots).filter(|_| count > 0 && places.len() == count) else {
        return Ok(None);
    };
    let found = best_fits_first(&points_m, &spots);
    let own_fits_as_well = |node: usize| {
        let best_m = found[node].map_or(0.0, |index| spots[index].misfit_m(points_m[node]));
        spots[node].misfit_m(points_m[node]) <= best_m + spots[node].noise_m()
    };
    if count == nodes.len() && (0..count).all(own_fits_as_well) {
        return Ok(Some((0..count).collect()));
    }
    if found.contains(&None) {
        let lost = nodes.iter().zip(&found).filter(|(_, index)| index.is_none()).map(|(node, _)| node.name.clone());
        return Err(Error::input(format!("the matrix has no {what} at the position of {}", culprits(lost, ", ")))
            .remedy("it was made for other places: ask the router again, as `greenfront roads` does"));
    }
    Ok(found.into_iter().collect())
}

/// Two nodes share a spot only if they have the same position, as two orders for one address do.
fn best_fits_first(points_m: &[[f64; 3]], spots: &[Spot]) -> Vec<Option<usize>> {
    let by_fit = |a: &(f64, usize, usize), b: &(f64, usize, usize)| {
        a.0.total_cmp(&b.0).then(a.1.abs_diff(a.2).cmp(&b.1.abs_diff(b.2)))
    };
    let mut fits = Vec::new();
    for (node, &point_m) in points_m.iter().enumerate() {
        let all = spots.iter().enumerate().map(|(index, spot)| (spot.misfit_m(point_m), node, index));
        let mut near: Vec<_> = all.filter(|&(misfit_m, _, index)| misfit_m <= spots[index].tolerance_m()).collect();
        if near.len() > CANDIDATES {
            near.select_nth_unstable_by(CANDIDATES, by_fit);
        }
        fits.extend(near.into_iter().take(CANDIDATES));
    }
    fits.sort_by(by_fit);
    let (mut found, mut holders) = (vec![None; points_m.len()], vec![None; spots.len()]);
    for (_, node, index) in fits {
        let is_free = holders[index].is_none_or(|holder: usize| points_m[holder] == points_m[node]);
        if found[node].is_none() && is_free {
            (found[node], holders[index]) = (Some(index), Some(node));
        }
    }
    found
}
