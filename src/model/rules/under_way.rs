//! A truck that has left: it goes on from its stand-in, delivers what it has on board, and loads nothing before it reloads.

use super::violation::Violation;
use crate::model::instance::Instance;
use crate::model::progress::Goods;
use crate::model::sequence::RELOAD;
use crate::model::truck_type::TruckType;
use crate::model::visit::BreakPlace;

/// A part of a route that keeps this rule keeps it too, even without the stand-in, so a search may remove any stop.
pub fn violation(instance: &Instance, truck: &TruckType, stops: &[usize]) -> Option<Violation> {
    let (progress, goods) = (truck.progress?, &instance.loading().goods);
    let first_trip_stops = stops.iter().take_while(|&&stop| stop != RELOAD).count();
    let has_stand_in = stops.first().is_some_and(|&first| goods[first] == Goods::StandIn);
    let is_misplaced = |&(position, &stop): &(usize, &usize)| {
        let is_under_way = has_stand_in && position < first_trip_stops;
        match goods[stop] {
            _ if stop == RELOAD => false,
            Goods::StandIn => position > 0,
            Goods::OnBoard => position > first_trip_stops,
            Goods::AtDepot => is_under_way,
            Goods::AtCustomer => is_under_way && progress.is_between_trips,
        }
    };
    stops.iter().enumerate().find(is_misplaced).map(|(_, &customer)| Violation::WrongTrip { customer })
}

/// Whether a truck may take its break at this place. A break cannot be put into the past, nor be taken twice.
pub fn allows_break(truck: &TruckType, place: BreakPlace) -> bool {
    let Some(progress) = truck.progress else { return true };
    match place {
        BreakPlace::At { stop: 1, before_service: true } => progress.has_rested,
        BreakPlace::At { stop: 1, before_service: false } => !progress.has_rested && !progress.is_between_trips,
        _ => !progress.has_rested,
    }
}

/// The time at the wheel that a truck has already spent before the break, and after it.
pub fn driven_s(truck: &TruckType) -> [f64; 2] {
    match truck.progress {
        Some(progress) if progress.has_rested => [0.0, progress.driven_s],
        Some(progress) => [progress.driven_s, 0.0],
        None => [0.0; 2],
    }
}
