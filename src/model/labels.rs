//! What each route's truck is called: its vehicle's name, or else a number.

use std::collections::HashSet;

use super::fleet::Fleet;
use super::names::name_key;

/// A label for each route, which is given as its truck type and the label that it should have if that is possible.
/// A number is given to no route if it is among the `retired` labels, which other trucks have had.
pub fn labels(fleet: &Fleet, routes: &[(usize, Option<&str>)], retired: &[&str]) -> Vec<String> {
    let has_names = fleet.types.iter().any(|truck| !truck.vehicles.is_empty());
    if !has_names && retired.is_empty() && routes.iter().all(|(_, wish)| wish.is_none()) {
        return (1..=routes.len()).map(|number| number.to_string()).collect();
    }
    let mut taken = HashSet::new();
    let grant = |&(truck, wish): &(usize, Option<&str>)| {
        suitable_label(fleet, truck, wish?).filter(|label| taken.insert(name_key(label)))
    };
    let granted: Vec<Option<String>> = routes.iter().map(grant).collect();
    let is_free = |number: &String| !retired.contains(&number.as_str()) && fleet.type_of_vehicle(number).is_none();
    let mut numbers = (1usize..).map(|number| number.to_string()).filter(is_free);
    let mut next_free = |truck: usize| {
        let names = fleet.types[truck].vehicles.iter().map(|vehicle| vehicle.name.clone());
        names.chain(&mut numbers).find(|label| taken.insert(name_key(label))).expect("numbers never run out")
    };
    granted.into_iter().zip(routes).map(|(label, &(truck, _))| label.unwrap_or_else(|| next_free(truck))).collect()
}

/// `label` as the fleet spells it, if a route of this type can have it.
pub fn suitable_label(fleet: &Fleet, truck: usize, label: &str) -> Option<String> {
    match &fleet.types[truck] {
        own if own.vehicles.is_empty() => fleet.type_of_vehicle(label).is_none().then(|| label.to_owned()),
        own => own.vehicle_named(label).map(|vehicle| vehicle.name.clone()),
    }
}

/// The name of the vehicle that a text means. A number plate is the same with any spaces and dashes.
pub fn vehicle_meant<'a>(fleet: &'a Fleet, text: &str) -> Option<&'a str> {
    let signs = |name: &str| name_key(name).replace([' ', '-'], "");
    let names = || fleet.types.iter().flat_map(|truck| &truck.vehicles).map(|vehicle| vehicle.name.as_str());
    names().find(|name| name_key(name) == name_key(text)).or_else(|| names().find(|name| signs(name) == signs(text)))
}

/// `Van` of `Van 2`.
pub fn label_stem(label: &str) -> &str {
    label.trim_end_matches(|letter: char| letter.is_ascii_digit() || " -_#".contains(letter))
}

/// `truck 2` and `truck FL 4711`, but `Van 2` or `Anna` as they are.
pub fn truck_called(label: &str) -> String {
    let is_bare = label.chars().take_while(|letter| letter.is_alphabetic()).count() < 3;
    if is_bare { format!("truck {label}") } else { label.to_owned() }
}
