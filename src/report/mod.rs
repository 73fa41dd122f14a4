//! Output for people: terminal, pictures, HTML and sheets.

mod antimeridian;
mod assumptions;
pub mod axis_names;
mod band;
mod changes;
pub mod choice;
pub mod comparison;
mod consumption;
pub mod day;
pub mod days;
pub mod evaluation;
pub mod figure;
mod geojson;
mod headline;
pub mod latex;
mod layout;
mod page;
pub mod proof;
mod road_shapes;
mod save;
pub mod savings;
pub mod sheets;
pub mod shortlist;
pub mod table;
pub mod terminal;
mod tiles;
mod truck_day;
pub mod understood;
pub mod views;
pub mod warnings;
pub mod window;

pub use layout::Layout;
pub use road_shapes::RoadShapes;
pub use save::{save_plan, save_report, save_report_along, save_sheets};
pub use tiles::TileAddress;
