//! What a router must know of a truck to choose its roads and to time them.

use crate::error::Result;
use crate::model::{Settings, Truck, TypeSettings};

#[derive(Clone, Copy, PartialEq)]
pub struct TruckProfile {
    pub laden_weight_kg: f64,
    /// Its height, width and length.
    pub size_m: [f64; 3],
    pub top_speed_kmh: f64,
}

/// For each class, the greatest laden weight, and the size and the axles that are assumed for it.
const CLASSES: [(f64, [f64; 3], u32); 5] = [
    (3_500.0, [2.6, 2.1, 6.0], 2),
    (7_500.0, [3.4, 2.4, 8.0], 2),
    (18_500.0, [3.8, 2.55, 10.0], 2),
    (26_500.0, [4.0, 2.55, 12.0], 3),
    (f64::INFINITY, [4.0, 2.55, 16.5], 5),
];
/// The European limit for a driven axle.
const HEAVIEST_AXLE_KG: f64 = 11_500.0;

fn class_of(laden_weight_kg: f64) -> ([f64; 3], u32) {
    let (_, size_m, axles) = CLASSES.into_iter().find(|class| laden_weight_kg <= class.0).unwrap_or(CLASSES[4]);
    (size_m, axles)
}

impl TruckProfile {
    /// That of each type which has trucks, with its name. There is at least one.
    pub fn of_fleet(settings: &Settings) -> Result<Vec<(String, Self)>> {
        let settings = settings.with_defaults();
        let mut types = settings.fleet.unwrap_or_default();
        types.retain(|own| own.truck_count() != Some(0));
        types.extend(types.is_empty().then(TypeSettings::default));
        let profile = |own: TypeSettings| {
            let keys = own.vehicle().over(&settings.vehicle);
            let truck = Truck::new(&keys)?;
            let laden_weight_kg = truck.curb_weight_kg + truck.capacity_kg;
            let (stated_m, (usual_m, _)) = ([keys.height_m, keys.width_m, keys.length_m], class_of(laden_weight_kg));
            let size_m = std::array::from_fn(|axis| stated_m[axis].unwrap_or(usual_m[axis]));
            Ok((own.name.unwrap_or_default(), Self { laden_weight_kg, size_m, top_speed_kmh: truck.max_speed_kmh }))
        };
        types.into_iter().map(profile).collect()
    }

    /// A truck whose roads both can take, in times that both can keep.
    pub fn covering(self, other: Self) -> Self {
        Self {
            laden_weight_kg: self.laden_weight_kg.max(other.laden_weight_kg),
            size_m: std::array::from_fn(|axis| self.size_m[axis].max(other.size_m[axis])),
            top_speed_kmh: self.top_speed_kmh.min(other.top_speed_kmh),
        }
    }

    pub fn axles(&self) -> u32 {
        class_of(self.laden_weight_kg).1
    }

    /// The rear axle of a laden truck bears about two thirds of it.
    pub fn axle_load_kg(&self) -> f64 {
        (self.laden_weight_kg * 2.0 / 3.0).min(HEAVIEST_AXLE_KG).round()
    }

    pub fn describe(&self) -> String {
        let (tonnes, [height, width, length]) = (self.laden_weight_kg.round() / 1000.0, self.size_m);
        format!("{tonnes} t, {height} m high, {width} m wide and {length} m long, at up to {} km/h", self.top_speed_kmh)
    }
}
