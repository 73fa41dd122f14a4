//! Requests to Valhalla, for a truck of a given weight, size and top speed.

use serde_json::{Value, json};

use super::fault::Fault;
use super::http::Server;
use super::router::{NEARBY_M, Router, Stop};
use super::truck_profile::TruckProfile;
use crate::error::Error;
use crate::formats::answers::{self, Answer, Place};
use crate::formats::great_circle_m;

/// A place is repeated with six decimals, which keeps it within this.
const ECHO_M: f64 = 0.2;
const TOO_MANY_LOCATIONS: u64 = 150;
const TOO_FAR_APART: u64 = 154;
const UNCONNECTED_REGIONS: u64 = 170;
const NO_ROAD_NEARBY: u64 = 171;
const NO_PATH: u64 = 442;
/// The least and the greatest that it takes.
const TOP_SPEEDS_KMH: [u32; 2] = [10, 252];

pub struct Valhalla {
    pub server: Server,
    pub truck: TruckProfile,
}

impl Valhalla {
    fn ask(&self, service: &str, mut request: Value) -> Result<String, Fault> {
        request["costing"] = json!("truck");
        // What is left out here is taken to be that of a semi-trailer, 4.11 m high, at 120 km/h.
        let (truck, [height, width, length]) = (&self.truck, self.truck.size_m);
        request["costing_options"] = json!({"truck": {
            "weight": truck.laden_weight_kg / 1000.0,
            "axle_load": truck.axle_load_kg() / 1000.0,
            "axle_count": truck.axles(),
            "height": height,
            "width": width,
            "length": length,
            "top_speed": (truck.top_speed_kmh as u32).clamp(TOP_SPEEDS_KMH[0], TOP_SPEEDS_KMH[1]),
        }});
        request["units"] = json!("kilometers");
        self.server.ask(service, &[], Some(&request), classify)
    }

    /// Where each place meets its road, as far as the server tells.
    fn locate(&self, places: &[Stop]) -> Vec<Option<Place>> {
        let text = self.ask("locate", json!({"locations": listed(places)})).unwrap_or_default();
        let json: Value = serde_json::from_str(&text).unwrap_or_default();
        let on_road = |index: usize| {
            let edge = &json[index]["edges"][0];
            Some(Place { lon_lat: [edge["correlated_lon"].as_f64()?, edge["correlated_lat"].as_f64()?], snap_m: None })
        };
        (0..places.len()).map(on_road).collect()
    }
}

fn classify(refusal: &Value, error: Error) -> Fault {
    match refusal["error_code"].as_u64() {
        Some(TOO_MANY_LOCATIONS) => Fault::TooBig(error),
        Some(TOO_FAR_APART) => Fault::TooFar(error),
        Some(UNCONNECTED_REGIONS | NO_ROAD_NEARBY | NO_PATH) => Fault::NoRoad(error),
        _ => Fault::Other(error),
    }
}

fn listed(places: &[Stop]) -> Value {
    let describe = |&Stop { lon_lat: [lon, lat], takes_nearby_road }: &Stop| match takes_nearby_road {
        true => json!({"lat": lat, "lon": lon, "radius": NEARBY_M as u32}),
        false => json!({"lat": lat, "lon": lon}),
    };
    places.iter().map(describe).collect()
}

impl Router for Valhalla {
    fn server(&self) -> &Server {
        &self.server
    }

    fn usual_page_side(&self) -> usize {
        50
    }

    fn can_take_nearby_roads(&self) -> bool {
        true
    }

    fn matrix(&self, origins: &[Stop], destinations: &[Stop]) -> Result<Answer, Fault> {
        // Only the verbose answer says where the places were moved to.
        let request = json!({"sources": listed(origins), "targets": listed(destinations), "verbose": true});
        let text = self.ask("sources_to_targets", request)?;
        let mut answer = answers::valhalla::read(&text).map_err(|error| self.server.unreadable(error.cause()))?;
        // Up to release 3.4 it repeats the places that it was given, however far it moved them.
        let is_echo = |(place, asked): (&Option<Place>, &Stop)| {
            place.is_some_and(|place| great_circle_m(place.lon_lat, asked.lon_lat) < ECHO_M)
        };
        if answer.origins.len() == origins.len() && answer.origins.iter().zip(origins).all(is_echo) {
            answer.origins = self.locate(origins);
        }
        Ok(answer)
    }

    fn polyline(&self, from: Stop, to: Stop) -> Result<String, Fault> {
        let text = self.ask("route", json!({"locations": listed(&[from, to]), "directions_type": "none"}))?;
        let json: Value = serde_json::from_str(&text).unwrap_or_default();
        let shape = json["trip"]["legs"][0]["shape"].as_str();
        Ok(shape.ok_or_else(|| self.server.unreadable("it holds no route"))?.to_owned())
    }
}
