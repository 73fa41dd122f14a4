//! A server on loopback that answers as a test tells it to, and routers on a made-up map.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use crate::support::number;

#[derive(Clone)]
pub struct Request {
    /// The path and the query.
    pub target: String,
    /// The first line and the headers.
    pub head: String,
    pub json: Value,
}

pub struct Mock {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Mock {
    /// `answer` gets each request and its number from 0, and gives the bytes to send before hanging up.
    pub fn start(answer: impl Fn(&Request, usize) -> String + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self { url: format!("http://{}", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = mock.requests.clone();
        std::thread::spawn(move || {
            for (index, mut stream) in listener.incoming().flatten().enumerate() {
                let request = read_request(&stream);
                requests.lock().unwrap().push(request.clone());
                // The client may have given up.
                let _ = stream.write_all(answer(&request, index).as_bytes());
            }
        });
        mock
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}

pub fn read_request(stream: impl Read) -> Request {
    let mut reader = BufReader::new(stream);
    let head: Vec<String> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.to_lowercase().strip_prefix("content-length: ")?.parse().ok());
    let mut body = vec![0; length.unwrap_or(0)];
    reader.read_exact(&mut body).unwrap();
    Request {
        target: head[0].split(' ').nth(1).unwrap().into(),
        head: head.join("\n"),
        json: serde_json::from_slice(&body).unwrap_or_default(),
    }
}

pub fn reply(status: u16, body: impl ToString) -> String {
    let body = body.to_string();
    format!("HTTP/1.1 {status} Status\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len())
}

/// On the made-up map, place `index` lies at longitude 9 + index / 1000 and latitude 47.
pub fn table(places: usize) -> String {
    let row = |index: usize| format!("Place {index},47,{},{}\n", (9000 + index) as f64 / 1000.0, 10 * index.min(1));
    format!("name,lat,lon,kg\n{}", (0..places).map(row).collect::<String>())
}

fn place_at(lon: f64) -> usize {
    (1000.0 * (lon - 9.0)).round() as usize
}

/// No two pairs have the same distance, so a cell in the wrong place shows.
pub fn metres(from: usize, to: usize) -> f64 {
    if from == to { 0.0 } else { (1000 * (from + 1) + to) as f64 }
}

pub fn seconds(from: usize, to: usize) -> f64 {
    metres(from, to) / 8.0
}

/// Every road bends at this longitude and latitude, north of all places.
pub const BEND: [f64; 2] = [9.001, 47.01];

fn road(lons: &[f64]) -> String {
    polyline::encode_coordinates([[lons[0], 47.0], BEND, [lons[1], 47.0]].map(Into::into), 6).unwrap()
}

fn grid<T>(origins: &[usize], destinations: &[usize], cell: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
    origins.iter().map(|&from| destinations.iter().map(|&to| cell(from, to)).collect()).collect()
}

pub fn osrm(request: &Request, max_pairs: usize) -> String {
    let (path, query) = request.target.split_once('?').unwrap();
    let (service, places) = path.split_once("/v1/driving/").unwrap();
    let lons: Vec<f64> = places.split(';').map(|place| place.split(',').next().unwrap().parse().unwrap()).collect();
    if service.ends_with("/route") {
        return reply(200, json!({"code": "Ok", "routes": [{"geometry": road(&lons)}]}));
    }
    let [origins, destinations] = ["sources=", "destinations="].map(|key| {
        let indices = query.split('&').find_map(|parameter| parameter.strip_prefix(key)).unwrap();
        indices.split(';').map(|index| place_at(lons[index.parse::<usize>().unwrap()])).collect::<Vec<_>>()
    });
    if origins.len() * destinations.len() > max_pairs {
        return reply(400, json!({"code": "TooBig", "message": "Too many"}));
    }
    let [distances, durations] = [metres, seconds].map(|cell| grid(&origins, &destinations, cell));
    reply(200, json!({"code": "Ok", "distances": distances, "durations": durations}))
}

/// The map ends before the place `places_on_map`.
pub fn valhalla(request: &Request, max_pairs: usize, places_on_map: usize) -> String {
    let lons =
        |key: &str| request.json[key].as_array().unwrap().iter().map(|place| number(&place["lon"])).collect::<Vec<_>>();
    if request.target == "/route" {
        return reply(200, json!({"trip": {"legs": [{"shape": road(&lons("locations"))}]}}));
    }
    let [origins, destinations] =
        ["sources", "targets"].map(|key| lons(key).into_iter().map(place_at).collect::<Vec<_>>());
    if origins.len() * destinations.len() > max_pairs {
        return reply(400, json!({"error_code": 150, "error": "Too many"}));
    }
    if origins.iter().chain(&destinations).any(|&place| place >= places_on_map) {
        return reply(400, json!({"error_code": 171, "error": "Nothing nearby"}));
    }
    let cell = |from, to| json!({"distance": metres(from, to) / 1000.0, "time": seconds(from, to)});
    reply(200, json!({"sources_to_targets": grid(&origins, &destinations, cell), "units": "kilometers"}))
}
