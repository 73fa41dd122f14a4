//! A bound in words, and as a table.

use super::axis_names::AxisNames;
use super::table::{Table, counted, grouped, money, printable};
use crate::bound::{Bound, Line, ProvenGap, gap_pct};
use crate::pareto::Point;

/// `front` is empty if there is no `gap`.
pub fn to_text(bound: &Bound, gap: Option<ProvenGap>, front: &[Point], names: &AxisNames) -> String {
    let [first, second] = names.words();
    let mut table = Table::new(["weight", "value"]);
    let row = |line: &Line| vec![format!("{:.2}", line.weight), grouped(rounded_down(line.value), 2)];
    table.rows = bound.lines.iter().map(row).collect();
    if gap.is_some() {
        let best = |line: &Line| line.best_of(front);
        table.insert_column(2, "front", bound.lines.iter().map(|line| grouped(best(line), 2)));
        table.insert_column(3, "gap", bound.lines.iter().map(|line| percent(gap_pct(best(line), line.value))));
    }
    let remarks = bound.lines.iter().map(|line| if line.weak { "weak" } else { "" }.to_owned());
    table.insert_column(table.headings.len(), "", remarks);
    format!(
        "Every plan has weight × {first} + (1 − weight) × {second} ≥ value.\n\n{}\n{}\n",
        table.to_text(),
        sentences(bound, gap, names.currency.as_deref()).join("\n")
    )
}

/// What is proven, and what limits the proof.
pub fn sentences(bound: &Bound, gap: Option<ProvenGap>, currency: Option<&str>) -> Vec<String> {
    let mut sentences =
        vec![format!("No plan costs less than {}.", money(rounded_down(bound.least_total_cost), currency))];
    sentences.extend(gap.map(|gap| {
        let (cheapest, anywhere) = (percent(gap.total_cost_pct), percent(gap.max_pct));
        format!("More searching can save at most {cheapest} on the cheapest plan, and {anywhere} at any of the bound's weights.")
    }));
    if bound.weak {
        let why = "the day is too large, its routes too long or the time too short for a close one";
        sentences.push(format!("This bound is weak: {why}. The best plan may cost far more."));
    }
    if !bound.relaxed.is_empty() {
        let rules = printable(&bound.relaxed.join("; "));
        sentences.push(format!("These rules are relaxed, which lowers the bound: {rules}."));
    }
    if bound.max_unserved > 0 {
        sentences.push(format!("It holds for plans that leave out at most {}.", counted(bound.max_unserved, "order")));
    }
    sentences
}

// What is printed is a claim too, so it rounds to the safe side.

fn rounded_down(value: f64) -> f64 {
    (100.0 * value).floor() / 100.0
}

fn percent(gap_pct: f64) -> String {
    format!("{:.2}%", (100.0 * gap_pct).ceil() / 100.0)
}
