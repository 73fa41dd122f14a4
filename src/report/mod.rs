//! Output for people: terminal, pictures, HTML and sheets.

mod antimeridian;
mod assumptions;
pub mod axis_names;
mod band;
pub mod choice;
pub mod comparison;
pub mod day;
pub mod evaluation;
pub mod figure;
mod geojson;
mod headline;
pub mod itinerary;
mod latex;
mod layout;
mod page;
pub mod proof;
mod road_shapes;
mod save;
pub mod savings;
pub mod sheets;
pub mod table;
pub mod terminal;
mod tiles;
mod truck_day;
pub mod views;
pub mod warnings;
pub mod window;

pub use layout::Layout;
pub use road_shapes::RoadShapes;
pub use save::{save_plan, save_report, save_report_along};
pub use tiles::TileAddress;
