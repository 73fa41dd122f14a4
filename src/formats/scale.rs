//! What the bare numbers of Solomon and VRPLIB files stand for.

use crate::error::{Error, Result};
use crate::model::{InstanceParts, Node, Position, Settings, TimeStyle, Truck, TypedUnits, Unit};

/// A node as such a file gives it.
#[derive(Clone, Default)]
pub struct BareNode {
    pub place: Option<[f64; 2]>,
    pub demand: f64,
    pub window: Option<[f64; 2]>,
    pub service: f64,
    pub pickup: f64,
    pub release: f64,
}

pub struct Scale {
    pub distance_m: f64,
    /// The file itself gives the unit of distance.
    pub is_distance_stated: bool,
    pub time_s: f64,
    pub demand_kg: f64,
    capacity_kg: f64,
}

impl Scale {
    /// By default a kilometre, a minute, and the file's `capacity` as the truck's payload.
    pub fn new(settings: &Settings, capacity: f64, stated_distance_m: Option<f64>) -> Result<Self> {
        if capacity <= 0.0 {
            return Err(Error::input(format!("the capacity is {capacity}")).remedy("give a number above 0"));
        }
        let (input, payload_kg) = (&settings.input, Truck::new(&settings.vehicle)?.capacity_kg);
        Ok(Self {
            distance_m: stated_distance_m.or(input.distance_unit_m).unwrap_or(1000.0),
            is_distance_stated: stated_distance_m.is_some(),
            time_s: input.time_unit_s.unwrap_or(60.0),
            demand_kg: input.demand_unit_kg.unwrap_or(payload_kg / capacity),
            capacity_kg: input.demand_unit_kg.map_or(payload_kg, |unit_kg| unit_kg * capacity),
        })
    }

    pub fn node(&self, name: String, bare: &BareNode) -> Result<Node> {
        let open = Node::new(name);
        let [ready_s, due_s] = bare
            .window
            .map_or([open.ready_s, open.due_s], |window| window.map(|time| (time * self.time_s).min(open.due_s)));
        let position = bare
            .place
            .map(|place| place.map(|axis| axis * self.distance_m / 1000.0))
            .map(|[x_km, y_km]| Position::Planar { x_km, y_km });
        let node = Node {
            demand_kg: bare.demand * self.demand_kg,
            ready_s,
            due_s,
            service_s: bare.service * self.time_s,
            pickup_kg: bare.pickup * self.demand_kg,
            release_s: bare.release * self.time_s,
            position,
            ..open
        };
        node.validate_as_typed(&self.typed_units()).map(|()| node)
    }

    pub fn hours(&self, duration: f64) -> f64 {
        duration * self.time_s / 3600.0
    }

    fn typed_units(&self) -> TypedUnits {
        let bare = |size: f64| Unit { size, symbol: String::new() };
        TypedUnits { time: TimeStyle::Counted(bare(self.time_s)), mass: Some(bare(self.demand_kg)) }
    }

    /// The parts of an instance, with the scale stated in its notes.
    pub fn parts(&self, nodes: Vec<Node>, distances_m: Vec<f64>, vehicles: Option<usize>) -> InstanceParts {
        let mut settings = Settings { vehicles, ..Settings::default() };
        settings.vehicle.capacity_kg = Some(self.capacity_kg);
        let opening = match self.is_distance_stated {
            true => "the file has a unit for distances only: a time of 1 is read as".to_owned(),
            false => format!("the file has no units: a distance of 1 is read as {} m, a time as", self.distance_m),
        };
        let note = format!(
            "{opening} {} s and a demand as {:.4} kg (see `input` in the settings)",
            self.time_s, self.demand_kg
        );
        let typed_units = self.typed_units();
        InstanceParts { nodes, distances_m, settings, notes: vec![note], typed_units, ..InstanceParts::default() }
    }

    /// The matrix of `length` between each two places.
    pub fn distances_m(&self, places: &[[f64; 2]], length: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let between =
            |from: &[f64; 2], to: &[f64; 2]| self.distance_m * length((from[0] - to[0]).abs(), (from[1] - to[1]).abs());
        places.iter().flat_map(|from| places.iter().map(|to| between(from, to))).collect()
    }
}
