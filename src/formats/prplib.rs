//! PRPLIB files: the size, the truck, the distance matrix, then a row a node.

use std::io::Write;

use super::matrix_cells::{DISTANCE, Quantity};
use super::number;
use super::text::{numbered_lines, quoted, require_whole_last_value};
use crate::error::{Error, Result, all_or_faults};
use crate::model::{Fleet, Instance, InstanceParts, Node, Settings, Truck};

const NODE_ROW: &str = "a node's row is: number, name, demand (kg), ready, due, service (s)";

pub fn read(text: &str) -> Result<InstanceParts> {
    let mut lines = numbered_lines(text).filter(|(_, line)| !line.starts_with('#'));
    let mut next = |what: &dyn std::fmt::Display| {
        let cut_off = || Error::input(format!("the file ends before {what}")).at_line(text.lines().count().max(1));
        lines
            .next()
            .ok_or_else(|| cut_off().remedy("it may have been cut off; check the customer count on its first line"))
    };
    let (line, size) = next(&"the customer count")?;
    let customers = number::count(size, "the customer count").map_err(|error| error.at_line(line))?;
    Instance::require_size(customers).map_err(|error| error.at_line(line))?;
    let mut settings = Settings::default();
    let (line, weights) = next(&"the truck's weights")?;
    [settings.vehicle.curb_weight_kg, settings.vehicle.capacity_kg] =
        pair(line, weights, ["the curb weight", "the payload"])?;
    settings.validate().map_err(|error| error.at_line(line))?;
    let (line, speeds) = next(&"the speed limits")?;
    [settings.vehicle.min_speed_kmh, settings.vehicle.max_speed_kmh] =
        pair(line, speeds, ["the least speed", "the greatest speed"])?;
    settings.validate().and_then(|()| Truck::new(&settings.vehicle)).map_err(|error| error.at_line(line))?;

    let count = customers + 1;
    let mut distances_m = Vec::with_capacity((count * count).min(text.len() / 2));
    for from in 0..count {
        let (line, row) = next(&format_args!("row {from} of the distance matrix"))?;
        read_matrix_row(row, from, count, DISTANCE, &mut distances_m).map_err(|error| error.at_line(line))?;
    }
    let rows = (0..count).map(|node| next(&format_args!("the row of node {node}"))).collect::<Result<Vec<_>>>()?;
    let nodes = read_nodes(&rows)?;
    if let Some((line, extra)) = lines.next() {
        let cause = format!("{} follows the last of the {customers} customers", quoted(extra));
        return Err(Error::input(cause).at_line(line).remedy("correct the customer count, or remove the line"));
    }
    let services: Vec<(f64, f64)> = nodes[1..].iter().map(|node| (node.service_s, node.demand_kg)).collect();
    require_whole_last_value(text, &services).map_err(|error| error.at_line(rows[customers].0))?;
    Ok(InstanceParts { nodes, distances_m, settings, ..InstanceParts::default() })
}

fn pair(line: usize, text: &str, names: [&str; 2]) -> Result<[Option<f64>; 2]> {
    let read = || match text.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        [first, second] => Ok([Some(number::plain(first, names[0])?), Some(number::plain(second, names[1])?)]),
        _ => Err(Error::input(format!("expected {} and {}, but found {}", names[0], names[1], quoted(text)))
            .remedy("write two numbers on this line")),
    };
    read().map_err(|error| error.at_line(line))
}

/// Appends one row of a square matrix, whose values are set off by white space.
pub fn read_matrix_row(row: &str, from: usize, count: usize, quantity: Quantity, values: &mut Vec<f64>) -> Result<()> {
    let Quantity { name, one, require_valid } = quantity;
    let mut found = 0;
    let mut push = |token: &str| {
        found += 1;
        let value = require_valid(number::plain(token, one)?)?;
        values.extend((found <= count).then_some(value));
        Ok(())
    };
    match row.is_ascii() {
        true => row.split_ascii_whitespace().try_for_each(&mut push)?,
        false => row.split_whitespace().try_for_each(&mut push)?,
    }
    if found != count {
        return Err(Error::input(format!("row {from} of the {name} matrix has {found} values, not {count}"))
            .remedy(format!("give one {name} for the depot and one for each customer")));
    }
    Ok(())
}

/// A node's row, split into words, with how each is set off from the one before.
struct Row<'a> {
    words: Vec<&'a str>,
    /// True after a tab or several spaces, which separate columns; one space may lie inside a name.
    starts_column: Vec<bool>,
}

impl<'a> Row<'a> {
    fn new(text: &'a str) -> Self {
        let (mut row, mut rest) = (Self { words: Vec::new(), starts_column: Vec::new() }, text);
        while let Some(start) = rest.find(|letter: char| !letter.is_whitespace()) {
            let (gap, word) = rest.split_at(start);
            let (word, after) = word.split_at(word.find(char::is_whitespace).unwrap_or(word.len()));
            row.words.push(word);
            row.starts_column.push(gap.contains('\t') || gap.chars().count() > 1);
            rest = after;
        }
        row
    }

    /// The place of a number that stands between the name's first word and the last four columns.
    fn spare_number(&self) -> Option<usize> {
        self.words.len().checked_sub(5).filter(|&at| at >= 2 && self.words[at].parse::<f64>().is_ok())
    }

    fn is_in_columns(&self) -> bool {
        self.starts_column.iter().rev().take(3).all(|&starts| starts)
    }

    fn node(&self, index: usize) -> Result<Node> {
        let [number, name @ .., demand, ready, due, service] = &self.words[..] else { return Err(self.too_short()) };
        if name.is_empty() {
            return Err(self.too_short());
        }
        if number::count(number, "the node's number")? != index {
            return Err(Error::input(format!("expected node {index}, but found node {number}"))
                .remedy("number the rows in order from 0, the depot"));
        }
        let node = Node {
            demand_kg: number::plain(demand, "the demand").map_err(|error| error.remedy(NODE_ROW))?,
            ready_s: number::plain(ready, "the ready time")?,
            due_s: number::plain(due, "the due time")?,
            service_s: number::plain(service, "the service time")?,
            ..Node::new(name.join(" "))
        };
        node.validate().map(|()| node)
    }

    fn too_short(&self) -> Error {
        Error::input(format!("the row has {} values, not 6", self.words.len())).remedy(NODE_ROW)
    }
}

/// A name may hold spaces and end in a number ("Dock 4"), which must not be confused with a further column.
fn read_nodes(lines: &[(usize, &str)]) -> Result<Vec<Node>> {
    let rows: Vec<Row> = lines.iter().map(|(_, text)| Row::new(text)).collect();
    let is_own_number = |row: &Row, at: usize| row.words[at] == row.words[0];
    let all_have_spare = rows[1..].iter().all(|row| row.spare_number().is_some());
    let all_are_numbered = rows[1..].iter().all(|row| row.spare_number().is_some_and(|at| is_own_number(row, at)));
    let read = |(index, row): (usize, &Row)| {
        let is_extra = |at: usize| match row.is_in_columns() && row.starts_column[at + 1] {
            true => row.starts_column[at],
            false => all_have_spare && !all_are_numbered,
        };
        if row.spare_number().is_some_and(is_extra) {
            return Err(Error::input(
                "the row has an extra column: five numbers follow the name, and this model reads four",
            )
            .remedy(format!("remove the extra column; {NODE_ROW}")));
        }
        row.node(index)
    };
    all_or_faults(
        rows.iter().enumerate().zip(lines).map(|(row, (line, _))| read(row).map_err(|error| error.at_line(*line))),
    )
}

/// Without its fleet such a day would be another one: further depots would become customers.
pub fn require_one_kind_of_route(instance: &Instance) -> Result<()> {
    let needs =
        [(instance.fleet().types.len() > 1, "truck types"), (instance.nodes().len() > instance.size() + 1, "depots")];
    let several: Vec<&str> = needs.into_iter().filter_map(|(has_several, what)| has_several.then_some(what)).collect();
    if instance.nodes().iter().any(Node::has_round_rules) {
        return Err(Error::input(
            "PRPLIB has no place for pickups, further windows, releases, setup times or priorities",
        )
        .remedy("write a .yaml file, which keeps everything"));
    }
    if several.is_empty() {
        return Ok(());
    }
    Err(Error::input(format!("PRPLIB has no place for several {}", several.join(" or ")))
        .remedy("write a .yaml file, which keeps everything"))
}

pub fn write(instance: &Instance, out: &mut dyn Write) -> std::io::Result<()> {
    let truck = &instance.truck(0).vehicle;
    writeln!(out, "{}\n", instance.size())?;
    writeln!(out, "{}\t{}\n", truck.curb_weight_kg, truck.capacity_kg)?;
    writeln!(out, "{}\t{}\n", truck.min_speed_kmh, truck.max_speed_kmh)?;
    write_matrix(&instance.to_parts().distances_m, instance.nodes().len(), "", "\t", out)?;
    writeln!(out)?;
    for (index, node) in instance.nodes().iter().enumerate() {
        // Other readers split at white space, so a name is one word.
        let name = node
            .name
            .split(|letter: char| letter.is_whitespace() || letter.is_control())
            .filter(|word| !word.is_empty());
        let name =
            Some(name.collect::<Vec<_>>().join("_")).filter(|name| !name.is_empty()).unwrap_or_else(|| "_".into());
        writeln!(out, "{index}\t{name}\t{}\t{}\t{}\t{}", node.demand_kg, node.ready_s, node.due_s, node.service_s)?;
    }
    Ok(())
}

pub fn write_matrix(
    values: &[f64],
    count: usize,
    indent: &str,
    separator: &str,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    values.chunks(count).try_for_each(|row| {
        let row: Vec<String> = row.iter().map(f64::to_string).collect();
        writeln!(out, "{indent}{}", row.join(separator))
    })
}

/// What `instance` holds and this format cannot.
pub fn left_out(instance: &Instance) -> Vec<&'static str> {
    let (fleet, mut kept) = (instance.fleet(), Settings::default());
    let Truck { curb_weight_kg, capacity_kg, min_speed_kmh, max_speed_kmh, .. } = fleet.types[0].vehicle;
    (kept.vehicle.curb_weight_kg, kept.vehicle.capacity_kg) = (Some(curb_weight_kg), Some(capacity_kg));
    (kept.vehicle.min_speed_kmh, kept.vehicle.max_speed_kmh) = (Some(min_speed_kmh), Some(max_speed_kmh));
    let loses_settings = Fleet::new(&kept, instance.nodes()).is_ok_and(|bare| bare.settings() != fleet.settings());
    let has_positions = instance.nodes().iter().any(|node| node.position.is_some());
    let losses = [
        (has_positions, "coordinates"),
        (instance.stated_road_times_s().is_some(), "road times"),
        (fleet.is_listed(), "the truck type's name, count, costs, limits, battery and open end"),
        (fleet.break_rule.is_some(), "the break"),
        (loses_settings, "prices, fleet rules such as `vehicles`, and the engine's constants"),
    ];
    losses.into_iter().filter_map(|(is_lost, what)| is_lost.then_some(what)).collect()
}
