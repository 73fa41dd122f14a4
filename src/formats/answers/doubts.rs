//! What a router's answer itself admits: places that it moved far, and pairs that it only estimated.

use super::answer::Answer;
use crate::error::{culprits, described_culprits};
use crate::formats::straight_lines::great_circle_m;
use crate::model::{Node, Position};

/// A place that is further than this from any road is likely off the router's map, or wrongly placed.
const FAR_SNAP_M: f64 = 1000.0;

/// `rows` and `columns` hold each node's index in the answer.
pub fn doubts(answer: &Answer, nodes: &[Node], rows: &[usize], columns: &[usize]) -> Vec<String> {
    [far_snaps(answer, nodes, rows), estimates(answer, nodes, rows, columns), answer.caveat.clone()]
        .into_iter()
        .flatten()
        .collect()
}

fn far_snaps(answer: &Answer, nodes: &[Node], rows: &[usize]) -> Option<String> {
    let has_all_rows = answer.origins.len() == answer.distances_m.len();
    let describe = |(node, &row): (&Node, &usize)| {
        let place = (*answer.origins.get(row).filter(|_| has_all_rows)?)?;
        let snap_m = place.snap_m.or_else(|| match node.position? {
            Position::Geographic { lat, lon } => Some(great_circle_m([lon, lat], place.lon_lat)),
            Position::Planar { .. } => None,
        })?;
        (snap_m > FAR_SNAP_M).then(|| format!("{} by {} km", node.name, (snap_m / 100.0).round() / 10.0))
    };
    let moved = culprits(nodes.iter().zip(rows).filter_map(describe), ", ");
    (!moved.is_empty()).then(|| {
        format!("to reach a road, the router moved {moved}; check the coordinates, and that its map covers them")
    })
}

fn estimates(answer: &Answer, nodes: &[Node], rows: &[usize], columns: &[usize]) -> Option<String> {
    let [by_row, by_column] =
        [rows, columns].map(|indices| indices.iter().zip(nodes).collect::<std::collections::HashMap<_, _>>());
    let ends = answer.fallback_cells.iter().filter_map(|[row, column]| by_row.get(row).zip(by_column.get(column)));
    let pairs = described_culprits(ends, |(from, to)| format!("from {} to {}", from.name, to.name), ", ");
    (!pairs.is_empty()).then(|| format!("the router found no road, and took the straight line, {pairs}"))
}
