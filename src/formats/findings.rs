//! What a server has said of each address, remembered in a file beside the table.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::atomic::update_atomically;
use super::files_read::Role;
use super::json::parse_json;
use super::table::Location;
use super::text::read_front;
use crate::error::{Error, Result};
use crate::model::name_key;

const FORMAT: &str = "greenfront.locations";
const VERSION: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Finding {
    Found(Location),
    /// It could be any of these.
    Ambiguous(Vec<String>),
    NotFound,
}

#[derive(Serialize, Deserialize)]
pub struct Findings {
    format: String,
    version: u32,
    /// By the key of the address that was asked for.
    addresses: BTreeMap<String, Finding>,
}

impl Findings {
    /// `orders.locations.json` for `orders.xlsx`.
    pub fn path_beside(table: &Path) -> PathBuf {
        table.with_extension("locations.json")
    }

    /// There are none if the file does not exist.
    pub fn load(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self { format: FORMAT.into(), version: VERSION, addresses: BTreeMap::new() });
        }
        let remedy = "move it away, and every address is asked for again";
        let known: Self =
            parse_json(&read_front(path, Role::Resumed)?).map_err(|error| error.in_file(path).remedy(remedy))?;
        if (known.format.as_str(), known.version) != (FORMAT, VERSION) {
            return Err(Error::input("this is no file of locations that this program can read")
                .in_file(path)
                .remedy(remedy));
        }
        Ok(known)
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        update_atomically(path, |out| writeln!(out, "{}", serde_json::to_string_pretty(self)?))
    }

    pub fn of(&self, address: &str) -> Option<&Finding> {
        self.addresses.get(&name_key(address))
    }

    pub fn remember(&mut self, address: &str, finding: Finding) {
        self.addresses.insert(name_key(address), finding);
    }
}
