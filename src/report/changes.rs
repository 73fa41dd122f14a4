//! What a plan changes against the one that its run started from, in words.

use crate::baseline::Change;
use crate::model::truck_called;
use crate::report::table::{counted, printable};

const LISTED_AT_MOST: usize = 20;

/// `Bakery moves from truck 1 to truck 2`.
pub fn in_words(Change { stop, from, to }: &Change) -> String {
    match [from, to].map(|label| label.as_deref().map(truck_called)) {
        [Some(from), Some(to)] => format!("{stop} moves from {from} to {to}"),
        [None, Some(to)] => format!("{stop} is new on {to}"),
        [Some(from), None] => format!("{stop} is taken off {from}"),
        [None, None] => format!("{stop} is on no truck"),
    }
}

/// Lines for the terminal. `plan` is what they call the plan.
pub fn to_text(plan: &str, changes: &[Change]) -> String {
    if changes.is_empty() {
        return format!("Against the start, no order changes its truck in {plan}.\n");
    }
    let mut text = format!("Against the start, {plan} has {}:\n", counted(changes.len(), "change"));
    text.extend(changes.iter().take(LISTED_AT_MOST).map(|change| format!("  {}\n", printable(&in_words(change)))));
    if changes.len() > LISTED_AT_MOST {
        text += &format!("  and {} more, which `pick --json` lists\n", changes.len() - LISTED_AT_MOST);
    }
    text
}
