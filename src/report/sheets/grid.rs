//! A table whose cells know what they hold, so that a workbook can tell text from numbers and times.

#[derive(Clone, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    /// With the decimals to show.
    Number(f64, usize),
    /// Seconds since midnight.
    Clock(f64),
}

impl Cell {
    pub fn text(text: &str) -> Self {
        if text.is_empty() { Self::Empty } else { Self::Text(text.into()) }
    }

    /// A label that is a plain number stays one, so that a spreadsheet sorts it so.
    pub fn label(label: &str) -> Self {
        let number = label.parse::<u32>().ok().filter(|number| number.to_string() == label);
        number.map_or_else(|| Self::text(label), |number| Self::Number(number.into(), 0))
    }

    pub fn count(count: usize) -> Self {
        Self::Number(count as f64, 0)
    }

    pub fn number(value: Option<f64>, decimals: usize) -> Self {
        value.map_or(Self::Empty, |value| Self::Number(value, decimals))
    }

    pub fn clock(seconds: Option<f64>) -> Self {
        seconds.map_or(Self::Empty, Self::Clock)
    }
}

/// A heading, and a cell for each row.
pub type GridColumn = (String, Vec<Cell>);

/// Builds a table a column at a time, with a row for each item.
pub struct Grid<'a, T> {
    items: &'a [T],
    pub columns: Vec<GridColumn>,
}

impl<'a, T> Grid<'a, T> {
    pub fn of(items: &'a [T]) -> Self {
        Self { items, columns: Vec::new() }
    }

    pub fn add(&mut self, heading: &str, cell: impl Fn(&T) -> Cell) {
        self.columns.push((heading.into(), self.items.iter().map(cell).collect()));
    }

    /// Leaves the column out if it would be empty.
    pub fn add_if_used(&mut self, heading: &str, cell: impl Fn(&T) -> Cell) {
        if self.items.iter().any(|item| cell(item) != Cell::Empty) {
            self.add(heading, cell);
        }
    }
}
