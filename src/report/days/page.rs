//! The comparison as one HTML file, which has no script and loads nothing.

use super::totals::{DayPlan, Days, FleetDays};
use crate::report::figure::escaped;
use crate::report::table::Table;

pub fn html(days: &Days) -> String {
    let (mut by_day, plans) = days.days_table();
    by_day.insert_column(by_day.headings.len(), "front", plans.iter().map(|day| day.front.clone()));
    let warnings = |fleet: &FleetDays| {
        let of_day = |day: &DayPlan| {
            let unserved =
                (!day.unserved_orders.is_empty()).then(|| format!("Not served: {}.", day.unserved_orders.join(", ")));
            let texts = unserved.into_iter().chain(day.warnings.iter().cloned());
            Vec::from_iter(texts.map(|text| format!("{}, {}: {text}", fleet.name, day.date)))
        };
        Vec::from_iter(fleet.days.iter().flat_map(of_day))
    };
    format!(
        include_str!("page.html"),
        title = escaped(&days.heading()),
        verdicts = paragraphs(
            "verdict",
            days.verdicts()
                .map(|verdict| verdict.replace("kg more CO2", "kg more CO₂").replace("kg less CO2", "kg less CO₂"))
        ),
        totals = table(&days.totals_table()),
        warnings = paragraphs("warning", days.fleets.iter().flat_map(warnings)),
        days = table(&by_day),
        bases = paragraphs("hint", days.fleets.iter().map(|fleet| format!("{}: {}", fleet.name, fleet.co2_basis))),
    )
}

fn paragraphs(class: &str, texts: impl Iterator<Item = String>) -> String {
    texts.map(|text| format!("<p class=\"{class}\">{}</p>\n", escaped(&text))).collect()
}

fn table(table: &Table) -> String {
    let row = |cells: &[String], tag: &str| {
        format!(
            "<tr>{}</tr>\n",
            cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect::<String>()
        )
    };
    let headings: Vec<String> = table.headings.iter().map(|heading| heading.replace("CO2", "CO₂")).collect();
    let body: String = table.rows.iter().map(|cells| row(cells, "td")).collect();
    format!("<div class=\"scrolling\"><table>\n{}{body}</table></div>", row(&headings, "th"))
}
