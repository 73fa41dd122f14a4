//! A row of totals for each truck, and one for the plan.

use super::grid::{Cell, Grid, GridColumn};
use super::handover::Handover;
use crate::report::truck_day::TruckDay;

pub fn total_columns(plan: &Handover) -> Vec<GridColumn> {
    // Each row sums some trucks, and has one truck's title or else is that of all.
    let single = plan.trucks.iter().map(|truck| (Some(truck), std::slice::from_ref(truck)));
    let rows: Vec<(Option<&TruckDay>, &[TruckDay])> = single.chain([(None, &plan.trucks[..])]).collect();
    let mut grid = Grid::of(&rows);
    grid.add("Truck", |(own, _)| Cell::Text(own.map_or("All".into(), TruckDay::title)));
    grid.add_if_used("Driver", |(own, _)| {
        Cell::text(own.and_then(|truck| truck.driver.as_deref()).unwrap_or_default())
    });
    let shift_s = |trucks: &[TruckDay], end: usize| trucks.iter().map(|truck| truck.shift_s()[end]).collect::<Vec<_>>();
    grid.add("Leaves", |(_, trucks)| Cell::clock(shift_s(trucks, 0).into_iter().reduce(f64::min)));
    grid.add("Ends", |(_, trucks)| Cell::clock(shift_s(trucks, 1).into_iter().reduce(f64::max)));
    let mut add_sum = |heading: &str, decimals: usize, value: &dyn Fn(&TruckDay) -> Option<f64>| {
        let sum = |trucks: &[TruckDay]| trucks.iter().filter_map(value).reduce(|sum, value| sum + value);
        grid.add_if_used(heading, |(_, trucks)| Cell::number(sum(trucks), decimals));
    };
    add_sum("Stops", 0, &|truck| Some(plan.orders_of(truck).count() as f64));
    add_sum("Trips", 0, &|truck| plan.has_reloading_type.then(|| truck.trips().count() as f64));
    add_sum("Load kg", plan.mass_decimals(), &|truck| Some(truck.load_kg()));
    for (column, (heading, _)) in plan.trucks.iter().take(1).flat_map(|truck| plan.amounts_of(truck)).enumerate() {
        let amount = |truck: &TruckDay| plan.amounts_of(truck)[column].1;
        add_sum(heading, usize::from(plan.trucks.iter().any(|truck| amount(truck).fract() != 0.0)), &|truck| {
            Some(amount(truck))
        });
    }
    let collected_kg = |truck: &TruckDay| plan.orders_of(truck).map(|order| plan.day.nodes[order].pickup_kg).sum();
    add_sum("Collected kg", plan.mass_decimals(), &|truck| plan.day.has_pickups().then(|| collected_kg(truck)));
    add_sum("Paid hours", 2, &|truck| Some(truck.paid_hours()));
    add_sum("Overtime hours", 2, &|truck| Some(truck.overtime_hours()).filter(|&hours| hours >= 0.005));
    add_sum("Late min", 1, &|truck| plan.has_soft_windows.then(|| truck.late_s() / 60.0));
    add_sum("km", 1, &|truck| Some(truck.distance_km()));
    add_sum("Litres", 1, &|truck| truck.by_unit(truck.energy())[0]);
    add_sum("kWh", 1, &|truck| truck.by_unit(truck.energy())[1]);
    add_sum("CO₂ kg", 1, &|truck| Some(truck.co2_kg()));
    let cost = plan.file.currency().map_or("Cost".into(), |currency| format!("Cost {currency}"));
    add_sum(&cost, 2, &|truck| Some(truck.total_cost()));
    for (unit, heading) in ["l/100 km", "kWh/100 km"].into_iter().enumerate() {
        let consumption = |truck: &TruckDay| truck.by_unit(truck.consumption()?)[unit];
        grid.add_if_used(heading, |(own, _)| Cell::number(own.and_then(consumption), 1));
    }
    grid.columns
}
