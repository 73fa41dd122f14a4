//! The address of a server, as the user gives it.

use std::fmt;
use std::net::IpAddr;
use std::str::FromStr;

use percent_encoding::percent_decode_str;
use ureq::http::Uri;

/// It is shown without its query and its password, since either may be a secret.
#[derive(Clone)]
pub struct Address(Uri);

impl FromStr for Address {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const REMEDY: &str =
            "give a URL such as http://127.0.0.1:5000; in a password, write / ? # and @ as %2F %3F %23 and %40";
        let address = Self(text.trim().parse().map_err(|_| REMEDY)?);
        let is_web = matches!(address.0.scheme_str(), Some("http" | "https")) && !address.host().is_empty();
        // A slash in a password makes the user's name the host, and the password its port and its path.
        let is_host =
            address.0.port().is_some() || !address.host_and_port().rsplit(']').next().unwrap_or_default().contains(':');
        (is_web && is_host && !address.0.path().contains('@')).then_some(address).ok_or(REMEDY)
    }
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl Address {
    /// The path and the query of a service below this address. The address's own query, such as a key, follows `parameters`.
    pub(super) fn target(&self, service: &str, parameters: &[String]) -> String {
        let query: Vec<&str> = parameters.iter().map(String::as_str).chain(self.0.query()).collect();
        let mark = if query.is_empty() { "" } else { "?" };
        format!("{}/{service}{mark}{}", self.0.path().trim_end_matches('/'), query.join("&"))
    }

    pub(super) fn origin(&self) -> String {
        format!("{}://{}", self.0.scheme_str().unwrap_or_default(), self.host_and_port())
    }

    pub(super) fn is_encrypted(&self) -> bool {
        self.0.scheme_str() == Some("https")
    }

    pub(super) fn host(&self) -> &str {
        self.0.host().unwrap_or_default().trim_matches(['[', ']'])
    }

    pub(super) fn port(&self) -> u16 {
        self.0.port_u16().unwrap_or(if self.is_encrypted() { 443 } else { 80 })
    }

    pub(super) fn is_loopback(&self) -> bool {
        let host = self.host();
        host.eq_ignore_ascii_case("localhost") || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
    }

    pub(super) fn host_and_port(&self) -> &str {
        self.0.authority().and_then(|authority| authority.as_str().rsplit('@').next()).unwrap_or_default()
    }

    fn user_and_password(&self) -> Option<(&str, &str)> {
        let (both, _) = self.0.authority()?.as_str().rsplit_once('@')?;
        Some(both.split_once(':').unwrap_or((both, "")))
    }

    /// `user:password`, as the server must get them.
    pub(super) fn credentials(&self) -> Option<String> {
        self.user_and_password().map(|(user, password)| format!("{}:{}", decoded(user), decoded(password)))
    }

    /// A server's words, without any key or password of this address that they repeat.
    pub(super) fn without_secrets(&self, text: &str) -> String {
        /// A shorter value is a mere option, and would blank out parts of words.
        const SHORTEST_SECRET: usize = 3;
        let values = self.0.query().unwrap_or_default().split('&').filter_map(|pair| pair.splitn(2, '=').last());
        let password =
            self.user_and_password().map(|(user, password)| if password.is_empty() { user } else { password });
        let secrets = values.chain(password).filter(|secret| secret.len() >= SHORTEST_SECRET);
        secrets.fold(text.to_owned(), |text, secret| text.replace(secret, "…").replace(&decoded(secret), "…"))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", self.origin(), self.0.path().trim_end_matches('/'))
    }
}
