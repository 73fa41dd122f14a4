//! The `greenfront` binary, run as a user runs it.

mod benchmark_sets;
mod bound;
mod campaign;
mod changed_days;
mod check;
mod choosing;
mod compare;
mod criteria;
mod documentation;
mod fleet_inputs;
mod fleet_rules;
mod fleets;
mod laboratory;
mod library;
mod literature;
mod methods;
mod misread_matrices;
mod misread_tables;
mod mock_router;
mod other_formats;
mod prplib;
mod real_days;
mod released_interface;
#[cfg(target_os = "linux")]
mod repl;
mod report;
mod road_model;
mod road_times;
mod roads;
mod rounds;
mod script_data;
mod script_errors;
mod script_lists;
mod script_results;
mod scripts;
mod sheets;
#[cfg(unix)]
mod slurm_sites;
mod solve;
mod stored_files;
mod support;
mod tables;
mod today;
mod valid_plans;
mod writing;
