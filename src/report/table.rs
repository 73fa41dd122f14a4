//! Rows and columns of text.

use std::collections::BTreeSet;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::latex;

/// Cells under headings. The first column is a label; the others are mostly numbers.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The row and the heading of each cell that Markdown and LaTeX set in bold.
    bold: BTreeSet<(usize, String)>,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// `cells` has one for each row.
    pub fn insert_column(&mut self, at: usize, heading: &str, cells: impl IntoIterator<Item = String>) {
        self.headings.insert(at, heading.into());
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.insert(at, cell));
    }

    /// Sets in bold those cells of some rows of a column that begin with the greatest number, once that is multiplied by `sign`.
    pub fn embolden_best(&mut self, heading: &str, rows: Range<usize>, sign: f64) {
        let Some(column) = self.headings.iter().position(|other| other == heading) else { return };
        let value = |row: usize| Some(sign * self.rows[row][column].split(' ').next()?.parse::<f64>().ok()?);
        let best = rows.clone().filter_map(value).reduce(f64::max);
        let cells: Vec<_> =
            rows.filter(|&row| best.is_some() && value(row) == best).map(|row| (row, heading.into())).collect();
        self.bold.extend(cells);
    }

    /// The rows with each cell passed through `escape`, and each bold one put between the two `bold_marks`.
    fn marked_up(&self, escape: impl Fn(&str) -> String, [opening, closing]: [&str; 2]) -> Vec<Vec<String>> {
        let cell = |row: usize, cell: &str, heading: &String| match self.bold.contains(&(row, heading.clone())) {
            true => format!("{opening}{}{closing}", escape(cell)),
            false => escape(cell),
        };
        let cells = |(row, cells): (usize, &Vec<String>)| {
            cells.iter().zip(&self.headings).map(|(text, heading)| cell(row, text, heading)).collect()
        };
        std::iter::once(self.headings.iter().map(|heading| escape(heading)).collect())
            .chain(self.rows.iter().enumerate().map(cells))
            .collect()
    }

    /// Aligned for a terminal.
    pub fn to_text(&self) -> String {
        let lines = || std::iter::once(&self.headings).chain(&self.rows);
        let width = |column: usize| lines().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
        let widths: Vec<usize> = (0..self.headings.len()).filter_map(width).collect();
        let pad = |(column, (cell, &width)): (usize, (&String, &usize))| match column {
            0 => format!("{:<width$}", printable(cell)),
            _ => format!("{:>width$}", printable(cell)),
        };
        let line = |row: &Vec<String>| row.iter().zip(&widths).enumerate().map(pad).collect::<Vec<_>>().join("  ");
        lines().map(|row| line(row).trim_end().to_owned() + "\n").collect()
    }

    pub fn to_markdown(&self) -> String {
        let escape =
            |letter: char| if r"\`*_[]<>|&$~".contains(letter) { format!("\\{letter}") } else { letter.into() };
        let rows = self.marked_up(|cell| escaped(cell, escape), ["**", "**"]);
        let mut lines: Vec<String> = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
        lines.insert(1, format!("|{}\n", "---|".repeat(self.headings.len())));
        lines.concat()
    }

    /// A `tabular` that needs no package, with two columns of labels.
    pub fn to_latex(&self) -> String {
        let rows = self.marked_up(|cell| escaped(&cell.nfc().collect::<String>(), latex::escape), [r"\textbf{", "}"]);
        let lines: Vec<String> = rows.iter().map(|row| row.join(" & ") + " \\\\\n").collect();
        let (columns, headings, body) =
            ("r".repeat(self.headings.len().saturating_sub(2)), &lines[0], lines[1..].concat());
        format!("\\begin{{tabular}}{{ll{columns}}}\n\\hline\n{headings}\\hline\n{body}\\hline\n\\end{{tabular}}\n")
    }
}

fn escaped(cell: &str, escape: impl Fn(char) -> String) -> String {
    printable(cell).chars().map(escape).collect()
}

/// The user's text without the control characters that would steer a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

pub fn with_currency(amount: String, currency: Option<&str>) -> String {
    match currency {
        Some(currency) => format!("{amount} {}", printable(currency)),
        None => amount,
    }
}

/// `1,234.50`.
pub fn grouped(value: f64, decimals: usize) -> String {
    let mut text = format!("{value:.decimals$}");
    let first_digit = usize::from(text.starts_with('-'));
    let whole_end = text.find('.').unwrap_or(text.len());
    (first_digit + 1..whole_end).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}

/// `1,234.50 CHF`.
pub fn money(amount: f64, currency: Option<&str>) -> String {
    with_currency(grouped(amount, 2), currency)
}

/// `1 truck`, `2 trucks`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The text with a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// `a`, `a and b`, `a, b and c`.
pub fn in_a_row(parts: &[String]) -> String {
    match parts {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => parts.concat(),
    }
}
