//! What a report shows besides the fronts.

use super::tiles::TileAddress;
use crate::bound::Bound;

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub title: Option<String>,
    /// Whether a figure has the map of a plan beside the fronts.
    pub with_map: bool,
    /// The plan of the first front to map or open on. By default the one that steering chose, or else the cheapest.
    pub plan: Option<usize>,
    /// Whether legs are coloured by their speed, and not by their truck.
    pub by_speed: bool,
    /// Whose the map's roads or tiles are.
    pub credit: Option<String>,
    /// What the page's switch for a background map loads.
    pub tiles: Option<TileAddress>,
    /// It holds for every front.
    pub bound: Option<Bound>,
}
