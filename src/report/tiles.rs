//! The address of a background map, as the user gives it. Only a reader's browser ever asks that server.

use std::str::FromStr;

use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct TileAddress(String);

impl FromStr for TileAddress {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let after_scheme = text.strip_prefix("https://").or(text.strip_prefix("http://")).unwrap_or_default();
        let host = after_scheme.split(['/', '?']).next().unwrap_or_default();
        let has_parts = ["{z}", "{x}", "{y}"].iter().all(|part| text.contains(part));
        if host.is_empty() || host.contains(['{', ' ']) || !has_parts {
            return Err("give the URL of one server, with {z}, {x} and {y}: http://127.0.0.1:8080/{z}/{x}/{y}.png");
        }
        Ok(Self(text.into()))
    }
}
