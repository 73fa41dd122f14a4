//! The roads that legs follow, for drawing them.

use std::collections::BTreeMap;

use crate::formats::map_layout::projected_km;
use crate::model::{DEPOT, Node, Position};

/// A leg's points, by the nodes at its ends.
type ByLeg = BTreeMap<[usize; 2], Vec<[f64; 2]>>;

/// Points as longitude and latitude. A leg that is not here is drawn straight.
#[derive(Default)]
pub struct RoadShapes(pub ByLeg);

impl RoadShapes {
    /// The same points on the map of `nodes`, to the metre.
    pub(super) fn projected_km(&self, nodes: &[Node]) -> ByLeg {
        let as_node =
            |&[lon, lat]: &[f64; 2]| Node { position: Some(Position::Geographic { lat, lon }), ..Node::new("") };
        let project = |points: &[[f64; 2]]| {
            // The map's origin is its first node.
            let with_origin: Vec<Node> =
                std::iter::once(nodes.get(DEPOT)?.clone()).chain(points.iter().map(as_node)).collect();
            let places_km = projected_km(&with_origin)?;
            Some(places_km[1..].iter().map(|place| place.map(|km| (km * 1e3).round() / 1e3)).collect())
        };
        self.0.iter().filter_map(|(&leg, points)| Some((leg, project(points)?))).collect()
    }
}
