//! The address of a background map, as the user gives it. Only a reader's browser ever asks that server.

use std::str::FromStr;

use serde::Serialize;

/// What stands in a page for a key. The reader types the key in its place.
const KEY_PLACE: &str = "{key}";
/// A parameter whose name holds one of these is a secret.
const SECRET_NAMES: [&str; 9] = ["key", "token", "secret", "password", "signature", "auth", "app", "api", "tk"];

/// It holds no key or password, since pages are passed on.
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
        if host.contains('@') {
            return Err("a browser loads no tiles from an address with a password, and a page must not hold one");
        }
        let Some((base, query)) = text.split_once('?') else { return Ok(Self(text.into())) };
        let without_secret = |parameter: &str| match parameter.split_once('=') {
            Some((name, _)) if SECRET_NAMES.iter().any(|secret| name.to_lowercase().contains(secret)) => {
                format!("{name}={KEY_PLACE}")
            }
            _ => parameter.to_owned(),
        };
        Ok(Self(format!("{base}?{}", Vec::from_iter(query.split('&').map(without_secret)).join("&"))))
    }
}

impl TileAddress {
    pub fn warning(&self) -> Option<&'static str> {
        self.0.contains(KEY_PLACE).then_some(
            "the page does not hold the tile server's key; its reader types that in place of {key}, below the map",
        )
    }
}
