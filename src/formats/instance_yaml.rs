//! Our own instance file: everything that the model holds, with units in the keys.

use std::fmt;
use std::io::Write;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::fleet_source::Lines;
use super::matrix_cells::{DISTANCE, Quantity, ROAD_TIME};
use super::text::numbered_lines;
use super::yaml_columns::{self, Cells};
use super::{prplib, settings_file, straight_lines, yaml};
use crate::error::{Error, Result, all_or_faults, culprits};
use crate::model::{Instance, InstanceParts, Node, Position, Settings, TableColumn, TimeStyle, TypedUnits, clock_s};

pub const FORMAT: &str = "greenfront.instance";
const FIRST_VERSION: u32 = 1;
/// A file has the first version that can hold it, so that older programs read all that they can.
const NEWEST_VERSION: u32 = 3;
const VERSION_WITH_ROAD_TIMES: u32 = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: Option<String>,
    version: Option<u32>,
    #[serde(default)]
    name: String,
    #[serde(default)]
    notes: Vec<String>,
    #[serde(default)]
    settings: Settings,
    distances_m: Option<Matrix>,
    road_times_s: Option<Matrix>,
    depot: Entry,
    customers: Vec<Entry>,
}

/// The nodes alone, for a second reading that stops at the line of the first faulty one.
#[derive(Deserialize)]
struct CheckedNodes {
    #[serde(rename = "depot")]
    _depot: Checked,
    #[serde(rename = "customers")]
    _customers: Vec<Checked>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a node, such as {name: Selby, demand_kg: 620}")]
struct Entry {
    name: String,
    demand_kg: Option<f64>,
    ready_s: Option<f64>,
    due_s: Option<f64>,
    ready: Option<String>,
    due: Option<String>,
    service_s: Option<f64>,
    pickup_kg: Option<f64>,
    #[serde(default)]
    further_windows_s: Vec<[f64; 2]>,
    #[serde(default)]
    further_windows: Vec<[String; 2]>,
    release_s: Option<f64>,
    release: Option<String>,
    setup_s: Option<f64>,
    priority: Option<f64>,
    lat: Option<f64>,
    lon: Option<f64>,
    x_km: Option<f64>,
    y_km: Option<f64>,
    #[serde(default)]
    columns: Cells,
}

type LacksValue = fn(&Entry) -> bool;

impl Entry {
    fn has_clock_times(&self) -> bool {
        self.ready.is_some() || self.due.is_some() || self.release.is_some() || !self.further_windows.is_empty()
    }

    fn into_node(self) -> Result<Node> {
        let units = typed_units(self.has_clock_times());
        let of_clock = |text: &String| {
            clock_s(text).ok_or_else(|| Error::input(format!("`{text}` is not a time of day, such as 08:30")))
        };
        let time = |seconds: Option<f64>, clock: &Option<String>| match (seconds, clock) {
            (_, None) => Ok(seconds),
            (None, Some(text)) => of_clock(text).map(Some),
            (Some(_), Some(_)) => Err(Error::input("a time is given twice, as a clock time and in seconds")),
        };
        let position = match (self.lat, self.lon, self.x_km, self.y_km) {
            (Some(lat), Some(lon), None, None) => Some(Position::Geographic { lat, lon }),
            (None, None, Some(x_km), Some(y_km)) => Some(Position::Planar { x_km, y_km }),
            (None, None, None, None) => None,
            _ => {
                return Err(Error::input(format!(
                    "{} needs both `lat` and `lon`, or both `x_km` and `y_km`",
                    self.name
                )));
            }
        };
        let mut further_windows_s = self.further_windows_s;
        for [ready, due] in &self.further_windows {
            further_windows_s.push([of_clock(ready)?, of_clock(due)?]);
        }
        let open = Node::new(self.name);
        let (ready_s, due_s) = (
            time(self.ready_s, &self.ready)?.unwrap_or(open.ready_s),
            time(self.due_s, &self.due)?.unwrap_or(open.due_s),
        );
        let node = Node {
            demand_kg: self.demand_kg.unwrap_or(0.0),
            ready_s,
            due_s,
            service_s: self.service_s.unwrap_or(0.0),
            pickup_kg: self.pickup_kg.unwrap_or(0.0),
            further_windows_s,
            release_s: time(self.release_s, &self.release)?.unwrap_or(0.0),
            setup_s: self.setup_s.unwrap_or(0.0),
            priority: self.priority.unwrap_or(0.0),
            position,
            ..open
        };
        node.validate_as_typed(&units).map(|()| node)
    }
}

fn typed_units(has_clock_times: bool) -> TypedUnits {
    TypedUnits { time: if has_clock_times { TimeStyle::Clock } else { TimeStyle::Seconds }, mass: None }
}

/// A node that is validated while the parser still knows its line.
struct Checked;

impl<'de> Deserialize<'de> for Checked {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Fields;
        impl<'de> Visitor<'de> for Fields {
            type Value = Checked;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("a node, such as {name: Selby, demand_kg: 620}")
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> std::result::Result<Checked, A::Error> {
                Entry::deserialize(MapAccessDeserializer::new(map))?
                    .into_node()
                    .map(|_| Checked)
                    .map_err(|error| de::Error::custom(error.cause()))
            }
        }
        deserializer.deserialize_map(Fields)
    }
}

/// A block of text with a row a line, which is far quicker to parse when large, or a list of lists.
enum Matrix {
    Block(String),
    Lists(Vec<Vec<f64>>),
}

impl<'de> Deserialize<'de> for Matrix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Rows;
        impl<'de> Visitor<'de> for Rows {
            type Value = Matrix;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("rows of numbers")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<Matrix, E> {
                Ok(Matrix::Block(text.to_owned()))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, rows: A) -> std::result::Result<Matrix, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(rows)).map(Matrix::Lists)
            }
        }
        deserializer.deserialize_any(Rows)
    }
}

impl Matrix {
    /// `key_line` is the line of the key; each row is taken to have a line of its own below it.
    fn values(self, count: usize, quantity: Quantity, key: &str, key_line: usize) -> Result<Vec<f64>> {
        let text = match self {
            Self::Block(text) => text,
            Self::Lists(rows) => {
                rows.iter().map(|row| row.iter().map(|value| format!("{value} ")).collect::<String>() + "\n").collect()
            }
        };
        let rows = numbered_lines(&text).count();
        if rows != count {
            return Err(Error::input(format!("`{key}` has {rows} rows, but there are {count} nodes"))
                .at_line(key_line)
                .remedy("give a row for the depot and one for each customer; the file may have been cut off"));
        }
        let mut values = Vec::with_capacity((count * count).min(text.len()));
        for (from, (line, row)) in numbered_lines(&text).enumerate() {
            prplib::read_matrix_row(row, from, count, quantity, &mut values)
                .map_err(|error| error.at_line(key_line + line))?;
        }
        Ok(values)
    }
}

pub fn read(text: &str, settings: &Settings) -> Result<InstanceParts> {
    let (document, empty_keys) = yaml::parse_with_empty_keys(text)?;
    let Document { format, version, name, notes, settings: own, distances_m, road_times_s, depot, customers } =
        document;
    let line_of = |key: &str| yaml::line_of_key(text, key).unwrap_or(1);
    let is_known_version = matches!(version, None | Some(FIRST_VERSION..=NEWEST_VERSION));
    if format.is_some_and(|format| format != FORMAT) || !is_known_version {
        return Err(Error::input(format!(
            "this program reads `format: {FORMAT}` at `version: {FIRST_VERSION}` to {NEWEST_VERSION}"
        ))
        .at_line(line_of("version"))
        .remedy("correct the file, or upgrade greenfront"));
    }
    Instance::require_size(customers.len()).map_err(|error| error.at_line(line_of("customers")))?;
    settings_file::validate(&own, text)?;
    if own.input.time_matrix.is_some() {
        return Err(Error::input("an instance file holds its road times itself, and takes no `input.time_matrix`")
            .at_line(line_of("time_matrix"))
            .remedy("write them under `road_times_s`, or give the file with --times"));
    }
    if own.input.fleet_table.is_some() {
        return Err(Error::input("an instance file holds its fleet itself, and takes no `input.fleet_table`")
            .at_line(line_of("fleet_table"))
            .remedy("write it under `settings.fleet`, or give the file with --fleet"));
    }
    let cells: Vec<&Cells> = std::iter::once(&depot).chain(&customers).map(|entry| &entry.columns).collect();
    let columns = yaml_columns::gather(&cells).map_err(|error| error.at_line(line_of("customers")))?;
    let empty_settings: Vec<String> = empty_keys.iter().filter(|key| key.starts_with("settings.")).cloned().collect();
    let mut warnings = Vec::from_iter(settings_file::empty_keys_warning(&empty_settings));
    let lacks: [(&str, LacksValue); 3] = [
        ("pickup_kg", |entry| entry.pickup_kg.is_none()),
        ("demand_kg", |entry| entry.demand_kg.is_none()),
        ("service_s", |entry| entry.service_s.is_none()),
    ];
    for (key, lacks) in lacks.into_iter().filter(|(key, _)| empty_keys.contains(&format!("customers.{key}"))) {
        let names = customers.iter().filter(|entry| lacks(entry)).map(|entry| entry.name.clone());
        warnings.push(format!("`{key}` has no value, and is read as 0, for {}", culprits(names, ", ")));
    }
    let typed_units = typed_units(depot.has_clock_times() || customers.iter().any(Entry::has_clock_times));
    let nodes = all_or_faults(std::iter::once(depot).chain(customers).map(Entry::into_node)).map_err(|error| {
        let first_line = yaml::parse::<CheckedNodes>(text).err().and_then(|first| first.line());
        error.at_line(first_line.unwrap_or_else(|| line_of("customers")))
    })?;
    let in_force = settings.over(&own);
    if settings.fleet.is_none() && settings.input.fleet_table.is_none() {
        Lines::Yaml(text).require_fits(&in_force, &nodes, &columns)?;
    }
    warnings.extend(yaml_columns::likely_slips(&columns, &in_force.listed_types().unwrap_or_default()));
    let mut parts =
        InstanceParts { name, nodes, columns, settings: own, notes, warnings, typed_units, ..InstanceParts::default() };
    let count = parts.nodes.len();
    if let Some(matrix) = road_times_s {
        let mut times_s = matrix.values(count, ROAD_TIME, "road_times_s", line_of("road_times_s"))?;
        times_s.iter_mut().step_by(count + 1).for_each(|own| *own = 0.0);
        parts.road_times_s = Some(times_s);
    }
    match distances_m {
        Some(matrix) => parts.distances_m = matrix.values(count, DISTANCE, "distances_m", line_of("distances_m"))?,
        None => {
            let input = settings.input.over(&parts.settings.input);
            straight_lines::fill_distances(&mut parts, &input)?;
        }
    }
    Ok(parts)
}

/// The customers come last and are counted by the matrix, so that a file cut off anywhere fails to load.
pub fn write(instance: &Instance, out: &mut dyn Write) -> std::io::Result<()> {
    let parts = instance.to_parts();
    let (count, settings) = (parts.nodes.len(), Settings { input: Default::default(), ..parts.settings });
    let version = if parts.road_times_s.is_some() { VERSION_WITH_ROAD_TIMES } else { FIRST_VERSION };
    let version = version.max(if instance.has_round_rules() { NEWEST_VERSION } else { settings.format_version() });
    writeln!(out, "format: {FORMAT}\nversion: {version}\nname: {}", quote(instance.name()))?;
    // What the settings give rise to is said again when the file is read.
    let notes = [parts.notes, parts.warnings].concat();
    if !notes.is_empty() {
        writeln!(out, "notes:")?;
        notes.iter().try_for_each(|note| writeln!(out, "  - {}", quote(note)))?;
    }
    let settings = serde_yaml::to_string(&settings).map_err(std::io::Error::other)?;
    writeln!(out, "settings:")?;
    settings.lines().try_for_each(|line| writeln!(out, "  {line}"))?;
    writeln!(out, "distances_m: |")?;
    prplib::write_matrix(&parts.distances_m, count, "  ", " ", out)?;
    if let Some(times_s) = &parts.road_times_s {
        writeln!(out, "road_times_s: |")?;
        prplib::write_matrix(times_s, count, "  ", " ", out)?;
    }
    let used: Vec<&TableColumn> = parts.columns.iter().filter(|column| instance.uses_column(column)).collect();
    for (index, node) in parts.nodes.iter().enumerate() {
        let cells: Vec<String> = used.iter().filter_map(|column| yaml_columns::cell(column, index, quote)).collect();
        let cells = if cells.is_empty() { String::new() } else { format!(", columns: {{{}}}", cells.join(", ")) };
        let position = match node.position {
            Some(Position::Geographic { lat, lon }) => format!(", lat: {lat}, lon: {lon}"),
            Some(Position::Planar { x_km, y_km }) => format!(", x_km: {x_km}, y_km: {y_km}"),
            None => String::new(),
        };
        let further = round_keys(node);
        let lead = ["depot: ", "customers:\n  - ", "  - "][index.min(2)];
        let Node { demand_kg, ready_s, due_s, service_s, .. } = node;
        writeln!(
            out,
            "{lead}{{name: {}, demand_kg: {demand_kg}, ready_s: {ready_s}, due_s: {due_s}, service_s: {service_s}{further}{position}{cells}}}",
            quote(&node.name)
        )?;
    }
    Ok(())
}

/// The keys of a node's pickup, further windows, release, setup time and priority, as far as it has them.
fn round_keys(node: &Node) -> String {
    let numbers = [
        ("pickup_kg", node.pickup_kg),
        ("release_s", node.release_s),
        ("setup_s", node.setup_s),
        ("priority", node.priority),
    ];
    let numbers = numbers.iter().filter(|(_, value)| *value != 0.0).map(|(key, value)| format!(", {key}: {value}"));
    let windows: Vec<String> =
        node.further_windows_s.iter().map(|[ready_s, due_s]| format!("[{ready_s}, {due_s}]")).collect();
    numbers.chain((!windows.is_empty()).then(|| format!(", further_windows_s: [{}]", windows.join(", ")))).collect()
}

/// A double-quoted scalar on one line.
fn quote(text: &str) -> String {
    let escape = |letter: char| match letter {
        '"' | '\\' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {
            format!("\\u{:04x}", letter as u32)
        }
        _ if letter.is_control() => format!("\\u{:04x}", letter as u32),
        _ => letter.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
