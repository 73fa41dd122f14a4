//! Tells rows of totals from customers, one of whom may well be called Total.

use super::columns::Columns;
use super::headings::Field;
use super::quantity;
use super::sheet::{LABELS_OF_TOTALS, Remarks, Row, is_label_of_totals};
use crate::formats::decimal_mark::DecimalMark;

/// A column's numbers, with 0 for any other cell.
struct Amounts(Vec<f64>);

impl Amounts {
    fn new(rows: &[&Row], index: Option<usize>, doubt_points: bool) -> Self {
        let digits = || rows.iter().map(|row| index.map_or("", |index| quantity::split(row.value(index)).0));
        let mark = DecimalMark::of(digits(), doubt_points);
        Self(digits().map(|cell| mark.parse(cell, "").unwrap_or(0.0)).collect())
    }

    /// Whether the number in row `at` is the sum of those in the rows `parts`, but for rounding.
    fn is_sum(&self, at: usize, parts: &[usize]) -> bool {
        let sum: f64 = parts.iter().map(|&part| self.0[part]).sum();
        sum != 0.0 && (self.0[at] - sum).abs() <= 1e-3 * sum.abs()
    }
}

pub fn without_totals<'a>(
    rows: Vec<&'a Row>,
    columns: &Columns,
    doubt_points: bool,
    remarks: &mut Remarks,
) -> Vec<&'a Row> {
    let index = |field: Field| columns.get(field).map(|column| column.index);
    let axis = index(Field::Latitude).or(index(Field::X));
    let [demands, coordinates] = [index(Field::Demand), axis].map(|index| Amounts::new(&rows, index, doubt_points));
    // The rows so far that are no totals, and where the group since the last subtotal starts among them.
    let (mut kept, mut group_start) = (Vec::new(), 0);
    for (at, row) in rows.iter().enumerate() {
        let has_digits = |index: Option<usize>| {
            index.is_some_and(|index| row.value(index).contains(|letter: char| letter.is_ascii_digit()))
        };
        let has_place_or_window =
            has_digits(axis) || [Field::Ready, Field::Due, Field::Window].map(index).into_iter().any(has_digits);
        let is_nameless = index(Field::Name).is_some_and(|index| row.value(index).is_empty());
        let is_last = at + 1 == rows.len();
        let may_be_totals = at > 0 && (row.cells.iter().any(|cell| has_label(cell)) || (is_nameless && is_last));
        let groups = [&kept[..], &kept[group_start..]];
        let sums_demands = may_be_totals && groups.iter().any(|parts| demands.is_sum(at, parts));
        let sums_places = sums_demands && groups.iter().any(|parts| parts.len() > 1 && coordinates.is_sum(at, parts));
        let is_plain_total = is_last && row.cells.iter().any(|cell| is_label_of_totals(cell));
        // With one customer above, or in a table with no places, an equal demand proves little.
        let is_proven = sums_demands && (axis.is_some() || (!is_nameless && kept.len() > 2));
        if sums_places || (!has_place_or_window && (is_plain_total || is_proven)) {
            remarks.notes.push(format!("line {} is taken for a row of totals, and skipped", row.line));
            group_start = kept.len();
            continue;
        }
        if sums_demands && kept.len() > 2 {
            remarks.warnings.push(format!(
                "line {} is planned as a customer, but its demand is the sum of those above; remove it if it is a row of totals",
                row.line
            ));
        }
        kept.push(at);
    }
    kept.into_iter().map(|at| rows[at]).collect()
}

/// `Total (12 orders)` or `North total`.
fn has_label(cell: &str) -> bool {
    cell.to_lowercase().split(|letter: char| !letter.is_alphabetic()).any(|word| LABELS_OF_TOTALS.contains(&word))
}
