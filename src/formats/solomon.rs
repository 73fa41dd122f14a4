//! Solomon's files, and Gehring and Homberger's: a title, the fleet, then a row a node.

use super::number;
use super::scale::{BareNode, Scale};
use super::text::{numbered_lines, quoted, require_whole_last_value};
use crate::error::{Error, Result, all_or_faults};
use crate::model::{Instance, InstanceParts, Settings};

const ROW: &str = "a row is: number, x, y, demand, ready time, due date, service time";

pub fn read(text: &str, settings: &Settings) -> Result<InstanceParts> {
    let cut_off = |what: &str| {
        Error::input(format!("the file ends before {what}"))
            .at_line(text.lines().count())
            .remedy("it may have been cut off")
    };
    let mut lines = numbered_lines(text).skip_while(|(_, line)| !line.to_uppercase().contains("CAPACITY"));
    let (line, fleet) = lines
        .by_ref()
        .take(2)
        .find(|(_, line)| line.contains(|letter: char| letter.is_ascii_digit()))
        .ok_or_else(|| cut_off("the fleet"))?;
    let (vehicles, scale) = read_fleet(fleet, settings).map_err(|error| error.at_line(line))?;
    let rows = lines.skip_while(|(_, line)| line.starts_with(char::is_alphabetic));
    let (last_line, _) = rows.clone().last().ok_or_else(|| cut_off("the customers"))?;
    Instance::require_size(rows.clone().count() - 1).map_err(|error| error.at_line(last_line))?;
    let first_number =
        usize::from(rows.clone().next().is_some_and(|(_, row)| row.split_whitespace().next() == Some("1")));
    // One row that is left out puts all later numbers off, and is one fault.
    let mut expected = first_number;
    let mut read_node = |index: usize, row: &str| {
        let stated = row.split_whitespace().next().and_then(|word| number::count(word, "").ok());
        let next = stated.unwrap_or(expected).saturating_add(1);
        let bare = read_row(row, std::mem::replace(&mut expected, next))?;
        let name = if index == 0 { "Depot".into() } else { format!("Customer {}", index + first_number) };
        if index == 0 && bare.demand != 0.0 {
            return Err(
                Error::input("the first row has a demand, so it is not the depot").remedy("put the depot first")
            );
        }
        Ok((scale.node(name, &bare)?, bare))
    };
    let read = rows.enumerate().map(|(index, (line, row))| read_node(index, row).map_err(|error| error.at_line(line)));
    let (nodes, bare): (Vec<_>, Vec<_>) = all_or_faults(read)?.into_iter().unzip();
    let places: Vec<[f64; 2]> = bare.iter().filter_map(|node| node.place).collect();
    let services: Vec<(f64, f64)> = bare.iter().map(|node| (node.service, 1.0)).collect();
    require_whole_last_value(text, &services[1..]).map_err(|error| error.at_line(last_line))?;
    let length: fn(f64, f64) -> f64 = match settings.input.round_distances {
        Some(true) => |across, up| across.hypot(up).round(),
        _ => f64::hypot,
    };
    Ok(scale.parts(nodes, scale.distances_m(&places, length), Some(vehicles)))
}

fn read_fleet(line: &str, settings: &Settings) -> Result<(usize, Scale)> {
    match line.split_whitespace().filter(|word| !word.starts_with(char::is_alphabetic)).take(3).collect::<Vec<_>>()[..]
    {
        [vehicles, capacity] => Ok((
            number::count(vehicles, "the number of vehicles")?,
            Scale::new(settings, number::plain(capacity, "the capacity")?, None)?,
        )),
        _ => {
            Err(Error::input(format!("expected the number of vehicles and their capacity, but found {}", quoted(line))))
        }
    }
}

fn read_row(row: &str, expected: usize) -> Result<BareNode> {
    let values =
        row.split_whitespace().take(10).map(|word| number::plain(word, "a value")).collect::<Result<Vec<f64>>>()?;
    match values[..] {
        [number, x, y, demand, ready, due, service] if number == expected as f64 => {
            Ok(BareNode { place: Some([x, y]), demand, window: Some([ready, due]), service, ..BareNode::default() })
        }
        [number, _, _, _, _, _, _] => Err(Error::input(format!("expected node {expected}, but found node {number}"))
            .remedy("number the rows in order")),
        [_, _, _, _, _, _, _, _, _] => Err(Error::input(
            "the row has two more columns, as for goods that go from one customer to another, which are not modelled",
        )
        .remedy(ROW)),
        _ => Err(Error::input(format!("the row has {} values, not 7", row.split_whitespace().count())).remedy(ROW)),
    }
}
