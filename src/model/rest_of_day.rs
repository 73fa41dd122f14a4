//! The instance for what is left of a day. [`super::progress`] says how it holds the trucks that have left.

use super::columns::Loading;
use super::instance::Instance;
use super::node::{MAX_MAGNITUDE, Node};
use super::places::Places;
use super::progress::Goods;
use super::truck_type::TruckType;
use crate::error::Result;

/// A customer of the rest of the day.
pub struct Remaining {
    pub node: Node,
    /// The node of the whole day at which it lies.
    pub place: usize,
    pub goods: Goods,
    /// What it has delivered and collected, for each further capacity.
    pub amounts: Vec<[f64; 2]>,
    /// The only type that may serve it, among those of the rest of the day.
    pub tied_to: Option<usize>,
}

impl Instance {
    /// The day on which these `types` serve as many of these `customers` as they can.
    /// Each type still has the index and the depots that it has on this day.
    pub(crate) fn rest_of_day(&self, customers: &[Remaining], types: &[TruckType]) -> Result<Self> {
        let further_depots = self.size() + 1..self.nodes().len();
        let places: Vec<usize> =
            [0].into_iter().chain(customers.iter().map(|customer| customer.place)).chain(further_depots).collect();
        let customer_at = |row: usize| customers.get(row.checked_sub(1)?);
        let is_stand_in = |row: usize| customer_at(row).is_some_and(|customer| customer.goods == Goods::StandIn);
        let node =
            |(row, &place): (usize, &usize)| customer_at(row).map_or(&self.nodes()[place], |own| &own.node).clone();
        let nodes: Vec<Node> = places.iter().enumerate().map(node).collect();
        // A stand-in is reached at once from a depot. The way from any customer is so long that no search tries it.
        let matrix = |whole: &[f64], from_customer: f64| {
            let cell = |from: usize, to: usize| match (is_stand_in(to), customer_at(from)) {
                (true, Some(_)) => from_customer,
                (true, None) => 0.0,
                (false, _) => whole[places[from] * self.places().len() + places[to]],
            };
            (0..places.len().pow(2)).map(|at| cell(at / places.len(), at % places.len())).collect::<Vec<f64>>()
        };
        let road_times_s = self.stated_road_times_s().map(|times_s| matrix(times_s, 0.0));
        let (depot_rows, has_open_end) =
            (Vec::from_iter(customers.len() + 1..nodes.len()), types.iter().any(|truck| truck.is_open));
        let laid_out =
            Places::new(&nodes, matrix(self.distances_m(), MAX_MAGNITUDE), road_times_s, &depot_rows, has_open_end)?;

        let mut fleet = self.fleet().clone();
        let moved = |depot: usize| if depot == 0 { 0 } else { depot - self.size() + customers.len() };
        let renumbered = |(index, truck): (usize, &TruckType)| {
            let mut truck = truck.clone();
            (truck.index, truck.start, truck.end) = (index, moved(truck.start), moved(truck.end));
            truck
        };
        (fleet.types, fleet.lists_unserved) = (types.iter().enumerate().map(renumbered).collect(), true);
        let number = |row: usize| if is_stand_in(row) { 0 } else { places[row] };
        Ok(self.derived(
            laid_out,
            fleet,
            self.loading_of(customers, types),
            (0..=customers.len()).map(number).collect(),
        ))
    }

    fn loading_of(&self, customers: &[Remaining], types: &[TruckType]) -> Loading {
        /// A value for the depot, and one for each customer.
        fn by_node<T>(customers: &[Remaining], at_depot: T, value: impl Fn(&Remaining) -> T) -> Vec<T> {
            std::iter::once(at_depot).chain(customers.iter().map(value)).collect()
        }
        let limits = 0..self.fleet().limit_headings.len();
        let amounts = [0, 1].map(|side| {
            limits.clone().map(|limit| by_node(customers, 0.0, |customer| customer.amounts[limit][side])).collect()
        });
        let allowed = |(index, truck): (usize, &TruckType)| {
            let reloads_no_more = truck.progress.is_some() && truck.reloads == 0;
            by_node(customers, true, |customer| {
                let is_listed = customer.goods == Goods::StandIn || self.loading().allows(truck.index, customer.place);
                let is_out_of_reach = reloads_no_more && customer.goods == Goods::AtDepot;
                is_listed && !is_out_of_reach && customer.tied_to.is_none_or(|own| own == index)
            })
        };
        let goods = by_node(customers, Goods::AtDepot, |customer| customer.goods);
        Loading::of_parts(amounts, types.iter().enumerate().map(allowed).collect(), goods)
    }
}
