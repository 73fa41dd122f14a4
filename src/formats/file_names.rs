//! Users' text as a part of a file's name.

use std::collections::HashSet;

const MOST_LETTERS: usize = 40;

/// For each text, letters, digits and dashes that differ from those for the others, even where case does not count.
pub fn file_name_parts<'a>(texts: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut taken = HashSet::new();
    let part = |text: &str| {
        let words: Vec<&str> =
            text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let plain: String = words.join("-").chars().take(MOST_LETTERS).collect();
        let numbered = (if plain.is_empty() { 1 } else { 2 }..).map(|number: usize| format!("{plain}_{number}"));
        let mut candidates = (!plain.is_empty()).then(|| plain.clone()).into_iter().chain(numbered);
        candidates.find(|name| taken.insert(name.to_lowercase())).expect("numbers never run out")
    };
    texts.into_iter().map(part).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_part_leaves_its_folder_or_repeats_another() {
        let parts = super::file_name_parts(["FL 4711", "fl/4711", "../..", "Zürich"]);
        assert_eq!(parts, ["FL-4711", "fl-4711_2", "_1", "Zürich"]);
    }
}
