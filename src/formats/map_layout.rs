//! Where to draw the nodes.

use crate::model::{DEPOT, Instance, Node, Position};

const KM_PER_DEGREE: f64 = 111.195;
/// Each node is fitted to its distances from this many others, so the work grows only in step with the size.
const LANDMARKS: usize = 32;
const SWEEPS: usize = 60;

/// East and north of the depot in kilometres, if every node has a position.
pub fn projected_km(nodes: &[Node]) -> Option<Vec<[f64; 2]>> {
    let place = |node: &Node| match (nodes[DEPOT].position?, node.position?) {
        (Position::Planar { .. }, Position::Planar { x_km, y_km }) => Some([x_km, y_km]),
        (Position::Geographic { lat: depot_lat, lon: depot_lon }, Position::Geographic { lat, lon }) => {
            let east_degrees = (lon - depot_lon + 540.0) % 360.0 - 180.0;
            Some([east_degrees * depot_lat.to_radians().cos() * KM_PER_DEGREE, (lat - depot_lat) * KM_PER_DEGREE])
        }
        _ => None,
    };
    nodes.iter().map(place).collect()
}

/// Places whose straight distances, in kilometres, come close to the road distances: a first guess by triangulation
/// from two far nodes, improved by stress majorisation against landmarks.
pub fn schematic_km(instance: &Instance) -> Vec<[f64; 2]> {
    let count = instance.nodes().len();
    let km_from = |from: usize| {
        (0..count)
            .map(|to| (instance.distance_m(from, to) + instance.distance_m(to, from)) / 2000.0)
            .collect::<Vec<f64>>()
    };
    let farthest = |km: &[f64]| (0..count).max_by(|&a, &b| km[a].total_cmp(&km[b])).unwrap_or(DEPOT);
    let (mut landmarks, mut nearest_km) = (Vec::new(), km_from(DEPOT));
    while landmarks.len() < LANDMARKS.min(count - 1) {
        let next = farthest(&nearest_km);
        let km = km_from(next);
        nearest_km.iter_mut().zip(&km).for_each(|(nearest, km)| *nearest = nearest.min(*km));
        landmarks.push((next, km));
    }
    landmarks.push((DEPOT, km_from(DEPOT)));
    let (west_km, east) = (&landmarks[0].1, farthest(&landmarks[0].1));
    let (east_km, base_km) = (km_from(east), west_km[east].max(1e-9));
    let guess = |node: usize| {
        let along = (west_km[node].powi(2) - east_km[node].powi(2) + base_km.powi(2)) / (2.0 * base_km);
        [along, (west_km[node].powi(2) - along.powi(2)).max(0.0).sqrt()]
    };
    let mut places: Vec<[f64; 2]> = (0..count).map(guess).collect();
    // The node furthest off the base line tells on which side of it each other node lies.
    let north = farthest(&places.iter().map(|place| place[1]).collect::<Vec<_>>());
    let (north_km, [north_x, north_y]) = (km_from(north), places[north]);
    for ([x, y], km) in places.iter_mut().zip(north_km) {
        let misfit = |y: f64| ((*x - north_x).hypot(y - north_y) - km).abs();
        *y = if misfit(-*y) < misfit(*y) { -*y } else { *y };
    }
    for node in (0..SWEEPS).flat_map(|_| 0..count) {
        let (mut sum, mut weights) = ([0.0; 2], 0.0);
        for (landmark, km) in landmarks.iter().filter(|(landmark, _)| *landmark != node) {
            let (anchor, weight) = (places[*landmark], 1.0 / (km[node] + 0.01 * base_km));
            let offset = [places[node][0] - anchor[0], places[node][1] - anchor[1]];
            let stretch = km[node] / (offset[0] * offset[0] + offset[1] * offset[1]).sqrt().max(1e-9);
            (sum, weights) =
                ([0, 1].map(|axis| sum[axis] + weight * (anchor[axis] + stretch * offset[axis])), weights + weight);
        }
        places[node] = if weights > 0.0 { sum.map(|sum| sum / weights) } else { places[node] };
    }
    places.iter().map(|place| place.map(|km| (km * 100.0).round() / 100.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Windows, generate};

    #[test]
    fn a_schematic_map_keeps_the_road_distances() {
        for seed in 1..=5 {
            let instance = generate(120, seed, Windows::Wide).unwrap();
            let places = schematic_km(&instance);
            let (mut misfit_km, mut total_km) = (0.0, 0.0);
            for (from, to) in (0..=120).flat_map(|from| (0..from).map(move |to| (from, to))) {
                let road_km = instance.distance_m(from, to) / 1000.0;
                misfit_km += ((places[from][0] - places[to][0]).hypot(places[from][1] - places[to][1]) - road_km).abs();
                total_km += road_km;
            }
            assert!(misfit_km < 0.05 * total_km, "{misfit_km} of {total_km}");
        }
    }
}
