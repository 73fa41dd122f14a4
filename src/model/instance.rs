//! A delivery day: nodes, distances and the fleet that serves them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::columns::{Loading, TRUCKS_HEADING, TableColumn, named_trucks};
use super::feature::{Feature, FeatureSources, Features};
use super::node::MAX_MAGNITUDE;
use super::oversize;
use super::parts::{InstanceParts, MAX_CUSTOMERS};
use super::places::{Places, RoadTimes, Site};
use super::route_rule::RouteRule;
use super::sequence::{RELOAD, customers_in};
use super::withheld::Withheld;
use super::{Fleet, InputSettings, Node, ObjectivePair, Settings, TruckType, TypedUnits};
use crate::error::{Error, Result};

/// A problem to solve. Cloning is cheap: clones share their data.
#[derive(Clone, Debug)]
pub struct Instance(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    /// As it was read, but for the matrices, which are in `places`.
    source: Arc<InstanceParts>,
    places: Arc<Places>,
    sites: Vec<Site>,
    columns: Vec<TableColumn>,
    fleet: Fleet,
    loading: Loading,
    features: Features,
    withheld: Withheld,
    /// The day before its orders were split, if any were. Other settings split it anew.
    whole_orders: OnceLock<Instance>,
    /// On a day that is made from another, the number that each customer has there. A stand-in has 0.
    original_numbers: Vec<usize>,
    /// The warnings come last.
    notes: Vec<String>,
    first_warning: usize,
}

impl Shared {
    /// It has no columns and no notes.
    fn new(source: Arc<InstanceParts>, places: Arc<Places>, fleet: Fleet, loading: Loading) -> Self {
        let site = |(place, node): (usize, &Node)| match (1..=places.size).contains(&place) {
            true => Site::new(node, fleet.buffer_s, fleet.most_late_s),
            false => Site::new(node, 0.0, 0.0),
        };
        let features = Features::of(&FeatureSources {
            nodes: &places.nodes,
            fleet: &fleet,
            loading: &loading,
            has_road_times: places.road_times_s.is_some() && fleet.travel_time_factor > 0.0,
            has_own_rules: !source.own_rules.is_empty(),
        });
        Self {
            sites: places.nodes.iter().enumerate().map(site).collect(),
            source,
            places,
            columns: Vec::new(),
            fleet,
            loading,
            features,
            withheld: Withheld::default(),
            whole_orders: OnceLock::new(),
            original_numbers: Vec::new(),
            notes: Vec::new(),
            first_warning: 0,
        }
    }
}

impl Instance {
    pub(crate) fn new(parts: InstanceParts) -> Result<Self> {
        Self::of_whole_orders(parts)?.with_orders_split()
    }

    /// Under `oversize: split`, the day on which each order that fits no truck is several.
    fn with_orders_split(self) -> Result<Self> {
        let splits = oversize::splits(self.fleet(), self.loading(), &self.nodes()[..=self.size()]);
        if splits.is_empty() {
            return Ok(self);
        }
        let split =
            Self::of_whole_orders(oversize::apply(self.to_parts(), &splits, &self.0.places.rows, self.fleet())?)?;
        split.0.whole_orders.get_or_init(|| self);
        Ok(split)
    }

    fn of_whole_orders(mut parts: InstanceParts) -> Result<Self> {
        Self::require_size(parts.nodes.len().saturating_sub(1))?;
        parts.nodes.iter().try_for_each(Node::validate)?;
        let (distances_m, road_times_s) = (std::mem::take(&mut parts.distances_m), parts.road_times_s.take());
        let (depots, has_open_end) = layout_for(&parts.settings, &parts.nodes);
        for (row, node) in parts.nodes.iter_mut().enumerate() {
            node.sort_windows();
            if (row == 0 || depots.contains(&row)) && !node.further_windows_s.is_empty() {
                return Err(Node::second_window_at_depot(&node.name));
            }
        }
        Self::require_size(parts.nodes.len() - 1 - depots.len())?;
        let places = Places::new(&parts.nodes, distances_m, road_times_s, &depots, has_open_end)?;
        Self::assemble(&parts.settings.clone(), Arc::new(parts), Arc::new(places))
    }

    fn assemble(settings: &Settings, source: Arc<InstanceParts>, places: Arc<Places>) -> Result<Self> {
        let road_factor = settings.travel_time_factor.unwrap_or(1.0);
        let has_road_times = places.road_times_s.is_some() && road_factor > 0.0;
        let slowest_kmh = OnceCell::new();
        let slowest_road_kmh = || *slowest_kmh.get_or_init(|| places.slowest_road_kmh() / road_factor);
        let rows = &places.nodes[..places.rows.len()];
        let mut fleet = Fleet::on_roads(settings, rows, has_road_times.then_some(&slowest_road_kmh))?;
        let columns: Vec<TableColumn> = source.columns.iter().map(|column| column.reordered(&places.rows)).collect();
        named_trucks(&columns).for_each(|name| fleet.single_out(name));
        let (mut notes, mut warnings) = (source.notes.clone(), source.warnings.clone());
        let mut loading = Loading::new(&fleet, &places.nodes, places.size, &columns, &mut warnings)?;
        let nodes_by_row = places.nodes_by_row();
        source
            .kept_apart
            .iter()
            .for_each(|pair| loading.keep_apart(pair.map(|row| nodes_by_row[row]), places.rows.len()));
        if places.road_times_s.is_none() && settings.travel_time_factor.is_some_and(|factor| factor > 0.0) {
            notes.push("`travel_time_factor` has no effect, as there are no road times".into());
        }
        let depots = places.rows[..1].iter().chain(&places.rows[places.size + 1..]).map(|&row| &source.nodes[row]);
        for depot in depots {
            if depot.demand_kg > 0.0 || depot.service_s > 0.0 {
                notes.push(format!("{} is the depot, so its demand and service time are not used", depot.name));
            }
            if depot.has_round_rules() {
                let name = &depot.name;
                notes
                    .push(format!("{name} is the depot, so its pickup, release, setup time and priority are not used"));
            }
        }
        if !fleet.lists_unserved && places.nodes.iter().any(|node| node.priority > 0.0) {
            notes.push("priorities have no effect, as every order must be served; see `unserved: list`".into());
        }
        let shared = settings.whole_vehicle();
        for (key, figure, is_electric) in
            [("litres_per_100km", shared.litres_per_100km, false), ("kwh_per_100km", shared.kwh_per_100km, true)]
        {
            if figure.is_some() && fleet.types.iter().all(|truck| truck.electric.is_some() != is_electric) {
                warnings.push(format!("`{key}` has no effect, as no truck runs on that"));
            }
        }
        if fleet.objectives == ObjectivePair::FuelAndWages && !fleet.has_one_fuel() {
            warnings.push(
                "these trucks emit different CO2 for the same money, so a front of `fuel_and_wages` may lack the plan \
                 of least CO2; `objectives: co2_and_cost` has it"
                    .into(),
            );
        }
        let first_warning = notes.len();
        notes.extend(warnings);
        let shared = Shared::new(source, places, fleet, loading);
        Ok(Self(Arc::new(Shared { columns, notes, first_warning, ..shared })))
    }

    /// A day for the search alone, which is made of parts of this one. Messages give its customers their `original_numbers`.
    pub(super) fn derived(&self, places: Places, fleet: Fleet, loading: Loading, original_numbers: Vec<usize>) -> Self {
        Self(Arc::new(Shared {
            original_numbers,
            ..Shared::new(self.0.source.clone(), Arc::new(places), fleet, loading)
        }))
    }

    /// What would make this instance again: its rows and matrices in the order of the input.
    pub(crate) fn to_parts(&self) -> InstanceParts {
        let places = &self.0.places;
        InstanceParts {
            distances_m: places.by_row(&places.distances_m),
            road_times_s: places.road_times_s.as_ref().map(|times_s| places.by_row(times_s)),
            settings: self.settings(),
            ..InstanceParts::clone(&self.0.source)
        }
    }

    /// A node's place among the rows of the input.
    pub(crate) fn row_of(&self, node: usize) -> usize {
        self.0.places.rows[node]
    }

    /// Readers call this before they allocate anything of the stated size.
    pub(crate) fn require_size(customers: usize) -> Result<()> {
        match customers {
            0 => Err(Error::input("there are no customers").remedy("list the depot, then at least one customer")),
            1..=MAX_CUSTOMERS => Ok(()),
            _ => Err(Error::input(format!("{customers} customers are more than the limit of {MAX_CUSTOMERS}"))
                .remedy("split the day into regions")),
        }
    }

    pub(crate) fn require_distance(metres: f64) -> Result<f64> {
        if (0.0..=MAX_MAGNITUDE).contains(&metres) {
            // Adding zero turns −0 into 0.
            return Ok(metres + 0.0);
        }
        Err(Error::input(format!("a distance cannot be {metres} m")).remedy(format!("give 0 to {MAX_MAGNITUDE} m")))
    }

    /// A copy of this day, with `settings` laid over the present ones.
    pub fn with_settings(&self, settings: &Settings) -> Result<Self> {
        if settings.input.over(self.input()) != *self.input() {
            return Err(
                Error::input("`input` settings act while an instance is read").remedy("give them in the settings file")
            );
        }
        let (settings, Shared { source, places, .. }) = (settings.over(&self.settings()), &*self.0);
        if let Some(whole_orders) = self.0.whole_orders.get() {
            return whole_orders.with_settings(&settings);
        }
        let (depots, has_open_end) = layout_for(&settings, &source.nodes);
        if depots == places.rows[places.size + 1..] && has_open_end == places.has_open_end() {
            return Self::assemble(&settings, source.clone(), places.clone())?.with_orders_split();
        }
        Self::new(InstanceParts { settings, ..self.to_parts() })
    }

    /// A copy of this day, on which routes must also be accepted by `rule`.
    pub(crate) fn with_rule(&self, rule: Arc<RouteRule>) -> Result<Self> {
        let mut source = InstanceParts::clone(&self.0.source);
        source.own_rules.push(rule);
        Self::assemble(&self.settings(), Arc::new(source), self.0.places.clone())
    }

    /// A copy of this day, on which the two customers of each pair never share a route.
    pub(crate) fn keep_apart(&self, pairs: &[[usize; 2]]) -> Result<Self> {
        let mut source = InstanceParts::clone(&self.0.source);
        source.kept_apart.extend(pairs.iter().map(|pair| pair.map(|customer| self.0.places.rows[customer])));
        Self::assemble(&self.settings(), Arc::new(source), self.0.places.clone())
    }

    pub(crate) fn fleet_rows_may_be_vehicles(&self) -> bool {
        self.0.source.fleet_rows_may_be_vehicles
    }

    pub(crate) fn features(&self) -> Features {
        self.0.features
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.0.features.has(feature)
    }

    pub(crate) fn withheld(&self) -> &Withheld {
        &self.0.withheld
    }

    /// Whether the user's own rules accept a route. Asking is slow, so it comes after every other test.
    pub(crate) fn accepts(&self, stops: &[usize]) -> bool {
        let rules = &self.0.source.own_rules;
        if !rules.is_empty() && stops.contains(&RELOAD) {
            return self.accepts(&Vec::from_iter(customers_in(stops)));
        }
        stops.is_empty() || rules.iter().all(|rule| rule.accepts(stops))
    }

    /// Fails with the error of any of those rules, which makes all that was found since worthless.
    pub(crate) fn require_sound_rules(&self) -> Result<()> {
        self.0.source.own_rules.iter().find_map(|rule| rule.fault()).cloned().map_or(Ok(()), Err)
    }

    /// How the file was read, so that a front can record it.
    fn input(&self) -> &InputSettings {
        &self.0.source.settings.input
    }

    /// A copy of this day, with speeds that no road limits.
    pub(crate) fn without_road_times(&self) -> Result<Self> {
        self.with_settings(&Settings { travel_time_factor: Some(0.0), ..Settings::default() })
    }

    /// A copy of this day, on which trucks always drive as fast as they and the roads allow.
    pub(crate) fn at_top_speed(&self) -> Result<Self> {
        let mut settings = self.settings();
        settings.vehicle.min_speed_kmh = settings.vehicle.max_speed_kmh;
        for (own, truck) in settings.fleet.iter_mut().flatten().zip(&self.fleet().types) {
            own.min_speed_kmh = Some(truck.vehicle.max_speed_kmh);
        }
        self.with_settings(&settings)
    }

    /// The name, for display only.
    pub fn name(&self) -> &str {
        &self.0.source.name
    }

    /// The delivery date, if the table has one.
    pub(crate) fn date(&self) -> Option<&str> {
        self.0.source.date.as_deref()
    }

    /// The number of customers.
    pub fn size(&self) -> usize {
        self.0.places.size
    }

    /// The depot, then the customers in order, then any further depots that the fleet names.
    pub fn nodes(&self) -> &[Node] {
        &self.0.places.nodes[..self.0.places.rows.len()]
    }

    /// The nodes, and the place where open routes end if there are any. The matrices have a row for each.
    pub(crate) fn places(&self) -> &[Site] {
        &self.0.sites
    }

    /// A customer's windows in order, with the buffer taken off. The last stays open for as long as a truck may be late.
    pub(crate) fn windows_s(&self, customer: usize) -> impl DoubleEndedIterator<Item = [f64; 2]> + Clone {
        let (node, last_due_s) = (&self.0.places.nodes[customer], self.0.sites[customer].due_s);
        let is_last = move |index: usize| index == node.further_windows_s.len();
        let windows_s = node.windows_s(self.0.fleet.buffer_s).enumerate();
        windows_s.map(move |(index, [ready_s, due_s])| [ready_s, if is_last(index) { last_due_s } else { due_s }])
    }

    /// The time after which a customer is served late.
    pub(crate) fn soft_due_s(&self, customer: usize) -> f64 {
        self.0.places.nodes[customer].last_due_s(self.0.fleet.buffer_s)
    }

    /// The first version of our file formats that can hold this day.
    pub(crate) fn format_version(&self) -> u32 {
        if self.has_round_rules() { 3 } else { self.settings().format_version() }
    }

    /// Whether its orders or its settings use anything that came with version 3 of those formats.
    pub(crate) fn has_round_rules(&self) -> bool {
        self.has(Feature::Pickups)
            || self.0.source.nodes.iter().any(Node::has_round_rules)
            || self.settings().format_version() == 3
    }

    /// The input's other columns, with a cell for each node.
    pub(crate) fn columns(&self) -> &[TableColumn] {
        &self.0.columns
    }

    /// Whether the fleet's rules draw on a column.
    pub(crate) fn uses_column(&self, column: &TableColumn) -> bool {
        column.is_limited_by(&self.fleet().limit_headings)
            || (self.fleet().is_listed() && column.is_headed(TRUCKS_HEADING))
    }

    /// The road distance between two nodes.
    ///
    /// # Panics
    /// If either is not among [`Self::nodes`].
    pub fn distance_m(&self, from: usize, to: usize) -> f64 {
        self.distances_from_m(from)[to]
    }

    pub(crate) fn distances_from_m(&self, from: usize) -> &[f64] {
        let count = self.0.sites.len();
        &self.0.places.distances_m[from * count..][..count]
    }

    /// For each depot that trucks leave from, the distance to each node.
    pub(crate) fn direct_distances_m(&self) -> BTreeMap<usize, Vec<f64>> {
        let from = |start: usize| (start, self.distances_from_m(start)[..self.nodes().len()].to_vec());
        self.fleet().types.iter().map(|truck| from(truck.start)).collect()
    }

    /// The whole matrix, row by row.
    pub(crate) fn distances_m(&self) -> &[f64] {
        &self.0.places.distances_m
    }

    /// The road times as they were read, row by row, whatever `travel_time_factor` makes of them.
    pub(crate) fn stated_road_times_s(&self) -> Option<&[f64]> {
        self.0.places.road_times_s.as_deref()
    }

    /// The road times that limit speeds, if any do.
    pub(crate) fn road_times(&self) -> Option<RoadTimes<'_>> {
        let (stated_s, factor) = (self.stated_road_times_s()?, self.0.fleet.travel_time_factor);
        self.has(Feature::RoadTimes).then_some(RoadTimes { stated_s, factor, place_count: self.0.sites.len() })
    }

    /// The settings in force, defaults included.
    pub fn settings(&self) -> Settings {
        Settings { input: self.input().clone(), ..self.rules() }
    }

    /// The settings that decide what a plan may do and costs.
    fn rules(&self) -> Settings {
        let travel_time_factor = self.0.places.road_times_s.is_some().then_some(self.0.fleet.travel_time_factor);
        Settings { travel_time_factor, ..self.0.fleet.settings() }
    }

    /// Assumptions made in reading the instance, such as a unit or a detour factor.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The notes, parted into plain assumptions and the warnings that the day may have been misread.
    pub(crate) fn assumptions_and_warnings(&self) -> (&[String], &[String]) {
        self.0.notes.split_at(self.0.first_warning)
    }

    pub(crate) fn typed_units(&self) -> &TypedUnits {
        &self.0.source.typed_units
    }

    pub(crate) fn fleet(&self) -> &Fleet {
        &self.0.fleet
    }

    /// The truck type with this place in the fleet.
    pub(crate) fn truck(&self, index: usize) -> &TruckType {
        &self.0.fleet.types[index]
    }

    pub(crate) fn loading(&self) -> &Loading {
        &self.0.loading
    }

    pub(crate) fn customers(&self) -> std::ops::Range<usize> {
        1..self.size() + 1
    }

    pub(crate) fn total_demand_kg(&self) -> f64 {
        self.nodes().iter().map(|node| node.demand_kg).sum()
    }

    /// A hash of the demands, times, distances and any road times in force: not of names or settings.
    fn fingerprint(&self) -> u64 {
        self.0.places.fingerprint ^ self.road_times().map_or(0, |_| self.0.places.road_times_fingerprint.rotate_left(1))
    }

    /// The fingerprint as files hold it.
    pub(crate) fn fingerprint_hex(&self) -> String {
        format!("{:016x}", self.fingerprint())
    }

    /// The customers that are not among `served`, in order.
    pub(crate) fn customers_besides(&self, served: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut is_served = vec![false; self.size() + 1];
        served.into_iter().for_each(|customer| is_served[customer] = true);
        self.customers().filter(|&customer| !is_served[customer]).collect()
    }

    /// Whether a solution of one is a solution of the other, at the same costs.
    pub(crate) fn is_same_problem(&self, other: &Self) -> bool {
        let has_same_rules = || {
            let [own, others] = [self, other].map(|instance| instance.0.source.own_rules.iter().map(Arc::as_ptr));
            self.rules() == other.rules() && self.loading() == other.loading() && own.eq(others)
        };
        Arc::ptr_eq(&self.0, &other.0) || (self.fingerprint() == other.fingerprint() && has_same_rules())
    }

    /// A node as messages name it.
    pub(crate) fn label(&self, node: usize) -> String {
        let role = match self.0.original_numbers.get(node).copied().unwrap_or(node) {
            _ if !self.customers().contains(&node) => "the depot".to_owned(),
            0 => return self.nodes()[node].name.clone(),
            number => format!("customer {number}"),
        };
        match self.nodes().get(node) {
            Some(node) => format!("{role} ({})", node.name),
            None => self.0.places.nodes[node].name.clone(),
        }
    }
}

/// The further depots among `rows`, and whether any route is open.
fn layout_for(settings: &Settings, rows: &[Node]) -> (Vec<usize>, bool) {
    (Fleet::further_depots(settings, rows), settings.listed_types().iter().flatten().any(|own| own.open == Some(true)))
}
