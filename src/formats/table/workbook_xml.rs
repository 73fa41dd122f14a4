//! What a workbook says about a sheet, and the cell reader does not pass on.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::number_masks::Mask;
use crate::error::{Error, Result};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("this is not a readable xlsx workbook: {cause}")).remedy("save it again as .xlsx or CSV")
}

#[derive(Default)]
pub struct SheetFacts {
    /// The workbook does not vouch for the saved results of its formulas.
    pub is_calculated_on_opening: bool,
    pub hidden_lines: BTreeSet<usize>,
    /// The line and the column of each.
    pub formula_cells: BTreeSet<(usize, usize)>,
    /// By the index of a style, its mask if it has one.
    masks: Vec<Option<Mask>>,
    /// By line and column, the style of each number that has a mask.
    masked_cells: BTreeMap<(usize, usize), usize>,
}

impl SheetFacts {
    pub fn read(bytes: &[u8], sheet_name: &str) -> Result<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        let (mut facts, mut sheet_id, mut sheet_part) = (Self::default(), None, None);
        for_each_element(&mut archive, "workbook.xml", |name, element| match name {
            "calcPr" => facts.is_calculated_on_opening = is_set(element, "fullCalcOnLoad"),
            "sheet" if attribute(element, "name").as_deref() == Some(sheet_name) => sheet_id = attribute(element, "id"),
            _ => {}
        })?;
        for_each_element(&mut archive, "workbook.xml.rels", |name, element| {
            if name == "Relationship" && attribute(element, "Id") == sheet_id {
                sheet_part = attribute(element, "Target");
            }
        })?;
        let sheet_part = sheet_part.ok_or_else(|| unreadable("a sheet is missing"))?;
        facts.masks = masks_of_styles(&mut archive);
        // A row or a cell that states no place follows the one before.
        let (mut line, mut next_column) = (0usize, 0usize);
        for_each_element(&mut archive, &sheet_part, |name, element| match name {
            "row" => {
                line = attribute(element, "r").and_then(|line| line.parse().ok()).unwrap_or(line.saturating_add(1));
                next_column = 0;
                let has_no_height = attribute(element, "ht").is_some_and(|height| height.parse() == Ok(0.0));
                facts.hidden_lines.extend((is_set(element, "hidden") || has_no_height).then_some(line));
            }
            "c" => {
                next_column = attribute(element, "r").map_or(next_column + 1, |cell| column_number(&cell));
                let style = attribute(element, "s").and_then(|style| style.parse::<usize>().ok());
                let is_number = attribute(element, "t").is_none_or(|kind| kind == "n");
                if let Some(style) =
                    style.filter(|&style| is_number && facts.masks.get(style).is_some_and(Option::is_some))
                {
                    facts.masked_cells.insert((line, next_column.saturating_sub(1)), style);
                }
            }
            "f" => facts.formula_cells.extend(next_column.checked_sub(1).map(|column| (line, column))),
            _ => {}
        })?;
        Ok(facts)
    }

    /// What a cell shows, if it holds a whole number under a mask.
    pub fn shown(&self, line: usize, column: usize, text: &str) -> Option<String> {
        let mask = self.masks[*self.masked_cells.get(&(line, column))?].as_ref()?;
        (!text.is_empty() && text.bytes().all(|digit| digit.is_ascii_digit())).then(|| mask.show(text))
    }
}

/// A workbook need not have styles, and then none has a mask.
fn masks_of_styles(archive: &mut Archive) -> Vec<Option<Mask>> {
    /// Excel's own limit on a number format.
    const LONGEST_FORMAT: usize = 255;
    let (mut formats, mut masks, mut is_of_cells) = (BTreeMap::new(), Vec::new(), false);
    let _ = for_each_element(archive, "styles.xml", |name, element| match name {
        "numFmt" => {
            let code = attribute(element, "formatCode").filter(|code| code.len() <= LONGEST_FORMAT);
            formats.insert(attribute(element, "numFmtId"), code.and_then(|code| Mask::parse(&code)));
        }
        "cellXfs" | "cellStyleXfs" => is_of_cells = name == "cellXfs",
        "xf" if is_of_cells && masks.len() <= usize::from(u16::MAX) => {
            masks.push(formats.get(&attribute(element, "numFmtId")).cloned().flatten());
        }
        _ => {}
    });
    masks
}

/// 28 for `AB7`.
fn column_number(cell: &str) -> usize {
    let letters = cell.bytes().take_while(u8::is_ascii_alphabetic).take(3);
    letters.fold(0, |number, letter| 26 * number + usize::from(letter.to_ascii_uppercase() - b'A') + 1)
}

/// Visits the elements of the part whose path ends in `ending`, each with its name.
fn for_each_element(archive: &mut Archive, ending: &str, mut visit: impl FnMut(&str, &BytesStart)) -> Result<()> {
    let from_root = |path: &str| format!("/{}", path.replace('\\', "/").trim_start_matches(['.', '/']).to_lowercase());
    let mut paths = (0..archive.len()).filter_map(|index| {
        Some((index, from_root(&String::from_utf8_lossy(archive.by_index_raw(index).ok()?.name_raw()))))
    });
    let found = paths.find(|(_, path)| path.ends_with(&from_root(ending)));
    let (index, _) = found.ok_or_else(|| unreadable("a part of it is missing"))?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index).map_err(unreadable)?));
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(element) | Event::Empty(element) => visit(element.local_name().into_inner(), &element),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut readable = attributes.with_checks(false).map_while(std::result::Result::ok);
    let found = readable.find(|attribute| attribute.key.local_name().into_inner() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn is_set(element: &BytesStart, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}
