//! A matrix of any size, from pages that fit the server's limits.

use std::ops::Range;

use super::fault::Fault;
use super::router::{Router, Stop, stops};
use crate::error::{Error, Result};
use crate::formats::answers::{Answer, Place};
use crate::formats::{NO_ROAD, great_circle_m, without_negative};
use crate::model::{DEPOT, Node};

/// A rectangle of the matrix.
struct Page {
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Page {
    fn side(&self) -> usize {
        self.rows.len().max(self.columns.len())
    }

    fn cells(&self) -> usize {
        self.rows.len() * self.columns.len()
    }

    /// This page in pieces of at most `side` by `side`.
    fn split(&self, side: usize) -> Vec<Self> {
        let cut =
            |whole: Range<usize>| whole.clone().step_by(side).map(move |start| start..whole.end.min(start + side));
        let band =
            |rows: Range<usize>| cut(self.columns.clone()).map(move |columns| Self { rows: rows.clone(), columns });
        cut(self.rows.clone()).flat_map(band).collect()
    }
}

/// The distances and times between all `nodes`, and the nodes that were reached only by a road other than their
/// nearest. `progress` is told the share that is done.
pub fn fetch_matrix(router: &dyn Router, nodes: &[Node], progress: &dyn Fn(f64)) -> Result<(Answer, Vec<usize>)> {
    let count = nodes.len();
    let blank = vec![vec![NO_ROAD; count]; count];
    let whole =
        Answer { distances_m: blank.clone(), times_s: Some(blank), origins: vec![None; count], ..Answer::default() };
    let mut fetch = Fetch { router, nodes, places: stops(nodes)?, side: router.usual_page_side(), whole };
    fetch.fill(Page { rows: 0..count, columns: 0..count }, progress)?;

    // The road nearest to a place may be one that no truck can enter or leave, as in a pedestrian zone.
    let mut moved: Vec<usize> =
        (0..count).filter(|&node| router.can_take_nearby_roads() && is_cut_off(&fetch.whole, node)).collect();
    moved.iter().for_each(|&node| fetch.places[node].takes_nearby_road = true);
    for (done, &node) in moved.iter().enumerate() {
        let progress = |_| progress(done as f64 / moved.len() as f64);
        fetch.fill(Page { rows: node..node + 1, columns: 0..count }, &progress)?;
        fetch.fill(Page { rows: 0..count, columns: node..node + 1 }, &progress)?;
    }
    moved.retain(|&node| !is_cut_off(&fetch.whole, node));
    Ok((fetch.whole, moved))
}

/// Whether most places have no road from this one, or most have none to it.
fn is_cut_off(whole: &Answer, node: usize) -> bool {
    let rows = &whole.distances_m;
    let gaps_from = rows[node].iter().filter(|&&metres| metres == NO_ROAD).count();
    let gaps_to = rows.iter().filter(|row| row[node] == NO_ROAD).count();
    2 * gaps_from.max(gaps_to) >= rows.len()
}

/// A matrix that is being filled.
struct Fetch<'a> {
    router: &'a dyn Router,
    nodes: &'a [Node],
    places: Vec<Stop>,
    /// The longest side of a page that the server has not refused.
    side: usize,
    whole: Answer,
}

impl Fetch<'_> {
    fn fill(&mut self, part: Page, progress: &dyn Fn(f64)) -> Result<()> {
        let Self { router, nodes, places, side, whole } = self;
        let (cells, mut cells_done) = (part.cells(), 0);
        let mut waiting = vec![part];
        while let Some(page) = waiting.pop() {
            if page.side() > *side {
                waiting.extend(page.split(*side).into_iter().rev());
                continue;
            }
            progress(cells_done as f64 / cells as f64);
            match router.matrix(&places[page.rows.clone()], &places[page.columns.clone()]) {
                Ok(answer) => {
                    insert(whole, &page, &answer, places).map_err(|cause| router.server().unreadable(cause))?;
                    cells_done += page.cells();
                }
                Err(Fault::TooBig(_)) if page.side() > 1 => {
                    *side = page.side().div_ceil(2);
                    waiting.push(page);
                }
                Err(Fault::NoRoad(error)) => return Err(name_culprit(*router, &page, nodes, places, error)),
                Err(Fault::TooFar(error)) => return Err(name_farthest_pair(&page, nodes, places, error)),
                Err(fault) => return Err(fault.into_error()),
            }
        }
        Ok(())
    }
}

/// Fails with the cause, if `answer` does not fit its page.
fn insert(whole: &mut Answer, page: &Page, answer: &Answer, places: &[Stop]) -> std::result::Result<(), &'static str> {
    copy(&answer.distances_m, page, &mut whole.distances_m)?;
    copy(answer.times_s.as_ref().ok_or("it holds no times")?, page, whole.times_s.get_or_insert_default())?;
    // OSRM moves a place to a road that joins the others of its page, so pages can disagree. The furthest move is kept.
    for (index, row) in page.rows.clone().enumerate() {
        let asked = Place { lon_lat: places[row].lon_lat, snap_m: None };
        let with_snap = |Place { lon_lat, snap_m }| Place {
            lon_lat,
            snap_m: snap_m.or_else(|| Some(great_circle_m(asked.lon_lat, lon_lat).round())),
        };
        let place = answer.origins.get(index).copied().flatten().map_or(asked, with_snap);
        whole.origins[row] = whole.origins[row].filter(|earlier| earlier.snap_m > place.snap_m).or(Some(place));
    }
    for &[row, column] in &answer.fallback_cells {
        let cell = page.rows.clone().nth(row).zip(page.columns.clone().nth(column));
        whole.fallback_cells.extend(cell.map(|(row, column)| [row, column]));
    }
    Ok(())
}

fn copy(part: &[Vec<f64>], page: &Page, whole: &mut [Vec<f64>]) -> std::result::Result<(), &'static str> {
    if part.len() != page.rows.len() || part.iter().any(|row| row.len() != page.columns.len()) {
        return Err("its matrix is not of the size that was asked for");
    }
    for (row, values) in whole[page.rows.clone()].iter_mut().zip(part) {
        for (cell, &value) in row[page.columns.clone()].iter_mut().zip(values) {
            *cell = without_negative(value);
        }
    }
    Ok(())
}

fn name_farthest_pair(page: &Page, nodes: &[Node], places: &[Stop], error: Error) -> Error {
    let pairs = page.rows.clone().flat_map(|from| page.columns.clone().map(move |to| (from, to)));
    let apart = pairs.map(|(from, to)| (great_circle_m(places[from].lon_lat, places[to].lon_lat), from, to));
    let (metres, from, to) = apart.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a page has a cell");
    let (from, to, km) = (&nodes[from].name, &nodes[to].name, metres / 1000.0);
    error.about(format!("{from} and {to} are {km:.0} km apart, which is beyond the server's limit for a matrix")).remedy(
        "check their positions, or raise the server's `service_limits.truck.max_matrix_distance`, which is 400 km by default",
    )
}

/// A router refuses a whole page for one place that is off its map. Asking for each place by itself finds which.
fn name_culprit(router: &dyn Router, page: &Page, nodes: &[Node], places: &[Stop], error: Error) -> Error {
    let error = error.remedy("check the latitudes and longitudes, and that the server's map and limits cover them");
    for node in std::iter::once(DEPOT).chain(page.rows.clone()).chain(page.columns.clone()) {
        match router.matrix(&[places[DEPOT]], &[places[node]]) {
            Ok(_) => {}
            Err(Fault::NoRoad(_)) => return error.about(format!("no road to {}", nodes[node].name)),
            Err(_) => break,
        }
    }
    error
}
