//! Whether the rows of a fleet table are truck types or single vehicles, and the types that vehicles make.

use serde_json::{Map, Value};

use super::fleet_headings::{DRIVER, REGISTRATION};
use crate::error::{Error, Result};
use crate::model::{TypeSettings, name_key};

/// Whether a name is written as a number plate is, such as `AB12 CDE` or `B-XY 123`, and not as a size or a model
/// such as `18T` or `TGL 12`.
pub fn looks_like_plate(name: &str) -> bool {
    let signs: Vec<char> = name.chars().filter(|sign| !sign.is_whitespace() && *sign != '-').collect();
    let letters = signs.iter().filter(|sign| sign.is_uppercase()).count();
    let digits = signs.iter().filter(|sign| sign.is_ascii_digit()).count();
    let has_word = name
        .split(|sign: char| !sign.is_alphabetic())
        .any(|word| word.len() > 3 || ["T", "TON", "KG", "VAN", "HGV", "LKW", "MAN", "DAF"].contains(&word));
    let groups = name.split(|sign: char| !sign.is_alphabetic()).filter(|group| !group.is_empty()).count();
    (groups >= 2 || digits >= 4)
        && letters + digits == signs.len()
        && (5..=8).contains(&signs.len())
        && letters >= 1
        && digits >= 2
        && !has_word
}

/// Vehicles whose rows differ only in their registration and their driver are one type, which has the line of the first.
/// One whose row names no type is a type of its own name.
pub fn alike_vehicles_joined(rows: Vec<TypeSettings>, lines: Vec<usize>) -> (Vec<TypeSettings>, Vec<usize>) {
    let shared_keys = |own: &TypeSettings| {
        let name = own.name.as_deref().map(name_key);
        TypeSettings { name, names: Vec::new(), drivers: Vec::new(), ..own.clone() }
    };
    let mut types: Vec<(TypeSettings, usize)> = Vec::new();
    for (mut own, line) in rows.into_iter().zip(lines) {
        own.name = own.name.or(own.names.first().cloned());
        let is_alike = |other: &TypeSettings| {
            !own.names.is_empty() && !other.names.is_empty() && shared_keys(other) == shared_keys(&own)
        };
        match types.iter_mut().find(|(other, _)| is_alike(other)) {
            Some((first, _)) => {
                first.names.append(&mut own.names);
                first.drivers.append(&mut own.drivers);
            }
            None => types.push((own, line)),
        }
    }
    for (own, _) in types.iter_mut().filter(|(own, _)| own.drivers.iter().all(String::is_empty)) {
        own.drivers.clear();
    }
    types.into_iter().unzip()
}

/// Makes the row a type of one vehicle, if it has a registration or a driver. With a count of 0 that is off the road.
pub fn gather_vehicle(keys: &mut Map<String, Value>, has_distinct_names: bool) -> Result<()> {
    let [registration, driver] = [REGISTRATION, DRIVER].map(|key| keys.remove(key));
    let count = keys.get("count").and_then(Value::as_u64);
    // A row with a driver is one vehicle too. It goes by its own name if that is no other row's, and else by the driver's.
    let own_name = keys.get("name").filter(|_| has_distinct_names);
    let name = match (&registration, &driver, count) {
        (Some(name), ..) => name.clone(),
        (None, Some(driver), None | Some(1)) => own_name.unwrap_or(driver).clone(),
        _ => return Ok(()),
    };
    let listed: Vec<&str> = name.as_str().unwrap_or_default().split([',', ';', '|']).map(str::trim).collect();
    if registration.is_some() && listed.len() > 1 {
        keys.insert("names".into(), listed.into());
        return Ok(());
    }
    match count {
        Some(0) => drop(keys.insert("name".into(), name)),
        None | Some(1) => {
            keys.remove("count");
            keys.insert("drivers".into(), [driver.filter(|driver| *driver != name).unwrap_or("".into())].into());
            keys.insert("names".into(), [name].into());
        }
        Some(count) => {
            return Err(Error::input(format!("the row has one registration, but a count of {count}"))
                .remedy("give each vehicle a row of its own"));
        }
    }
    Ok(())
}
