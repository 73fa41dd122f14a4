//! The Markdown of doc comments as plain text that fits the window.

use crate::report::window;

/// Longer lines are hard to read, however wide the window.
const MAX_COLUMNS: usize = 120;

/// Breaks a line between words. The first part gets `indent` spaces and the others `hanging`.
pub fn fill(line: &str, indent: usize, hanging: usize) -> String {
    let width = window::columns().map_or(MAX_COLUMNS, |columns| columns.min(MAX_COLUMNS));
    let (indent, hanging) = (" ".repeat(indent), " ".repeat(hanging));
    textwrap::fill(line, textwrap::Options::new(width).initial_indent(&indent).subsequent_indent(&hanging)) + "\n"
}

pub fn from_markdown(markdown: &str) -> String {
    let mut blocks = Vec::new();
    for (place, part) in markdown.split("```").enumerate() {
        let is_code = place % 2 == 1;
        if is_code {
            blocks.push(part.lines().skip(1).map(|line| fill(line, 4, 8)).collect());
        } else {
            blocks.extend(part.split("\n\n").map(str::trim).filter(|block| !block.is_empty()).map(prose));
        }
    }
    blocks.join("\n")
}

fn prose(block: &str) -> String {
    let block = block.replace('`', "");
    if block.starts_with("| ") {
        return block.lines().skip(2).map(table_row).collect();
    }
    let item = |(place, text): (usize, &str)| match (place, text.replace('\n', " ")) {
        (0, text) if !text.starts_with("- ") => fill(&text, 0, 0),
        (_, text) => fill(&format!("- {}", text.trim_start_matches("- ")), 0, 2),
    };
    block.split("\n- ").enumerate().map(item).collect()
}

/// The first cell, with the others under it.
fn table_row(row: &str) -> String {
    let cells = row.trim_start_matches("| ").trim_end_matches(" |").split(" | ").map(|cell| cell.replace("\\|", "|"));
    cells.enumerate().map(|(place, cell)| if place == 0 { fill(&cell, 2, 2) } else { fill(&cell, 6, 6) }).collect()
}
