//! Asking an OSRM or Valhalla server for roads, and a Nominatim server for addresses. Nothing else in the program uses the network.

mod address;
mod connection;
mod fault;
mod http;
mod nominatim;
mod osrm;
mod pages;
mod proxy;
mod router;
mod shapes;
mod truck_profile;
mod valhalla;

pub use address::Address;
pub use http::Server;
pub use nominatim::Nominatim;
pub use osrm::Osrm;
pub use pages::fetch_matrix;
pub use router::{NEARBY_M, Router};
pub use shapes::fetch_shapes;
pub use truck_profile::TruckProfile;
pub use valhalla::Valhalla;
