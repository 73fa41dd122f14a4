//! One reader or writer a file, over one shared text decoder.

pub mod answers;
mod any_front;
mod atomic;
mod baseline_record;
#[cfg(feature = "scripts")]
mod bound_file;
mod criteria;
mod criteria_columns;
mod csv_output;
mod decimal_mark;
mod earlier_plan;
mod file_names;
mod files_read;
mod findings;
mod fleet_file;
mod fleet_front_csv;
mod fleet_source;
mod front_check;
mod front_file;
mod front_sections;
mod front_summary;
mod front_tables;
#[cfg(all(test, feature = "cli"))]
mod fuzz_tests;
mod instance_file;
mod instance_yaml;
pub mod itinerary;
mod json;
mod lenient;
pub mod map_layout;
mod matrix_cells;
mod no_road_markers;
mod number;
mod plan_file;
mod plan_listing;
mod plan_record;
mod prplib;
mod roads;
mod scale;
mod settings_file;
mod solomon;
mod stop_names;
mod straight_lines;
mod table;
mod text;
mod trace;
mod vrplib;
pub mod yaml;
mod yaml_columns;
mod yaml_lines;

pub use any_front::AnyFront;
pub use atomic::{extension, require_writable, update_atomically, write_atomically};
pub use baseline_record::BaselineRecord;
#[cfg(feature = "scripts")]
pub use bound_file::BoundFile;
pub use criteria::Criteria;
pub use csv_output::{save_csv, text_cell};
pub use earlier_plan::{load_baseline, load_earlier_plan};
pub use file_names::file_name_parts;
pub use files_read::{Role, protect_files_read, record_read};
pub use findings::{Finding, Findings};
pub use fleet_file::{NO_FLEET_TABLE, fleet_beside, fleet_path};
pub use front_check::check_front;
pub use front_file::{FrontFile, load_solutions, require_front_path, retiming_warning};
pub use front_sections::TaskStamp;
pub use front_summary::{FrontSummary, Problem};
pub use instance_file::{
    column_readings, delivery_dates, load_instance, load_table, require_not_table_of, save_instance,
};
pub use json::parse_json;
pub use matrix_cells::{NO_ROAD, without_negative};
pub use plan_record::{RouteRecord, SolutionRecord};
pub use roads::{matrices_beside, matrix_path, roads_path, times_path};
pub use settings_file::{empty_keys_warning, load_settings, settings_from_json, validate as validate_settings};
pub use straight_lines::great_circle_m;
pub use table::{AddressTable, Exactness, Location, Reading, Table, UnplacedRow, contact};
pub use text::{decode, read_data, read_resumed, read_source};
pub use trace::trace_of;
