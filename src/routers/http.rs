//! Requests to one server, with a time-out and retries.

use std::cell::Cell;
use std::time::{Duration, Instant, SystemTime};

use serde_json::Value;

use super::address::Address;
use super::connection::Connection;
use super::fault::Fault;
use crate::error::{Error, Result};
use crate::formats::answers::complaint;

/// The waits before the second and the third attempt.
const PAUSES: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(2)];
/// The longest wait that a server's `Retry-After` can ask for.
const MAX_PAUSE: Duration = Duration::from_secs(60);
/// A page of a matrix is below a megabyte.
const MAX_REPLY_BYTES: u64 = 64 << 20;

pub struct Server {
    address: Address,
    connection: Connection,
    timeout: Duration,
    /// The least time between the starts of two requests, and when the last one began.
    pause: Duration,
    last_request: Cell<Option<Instant>>,
}

struct Reply {
    status: u16,
    body: String,
    location: Option<String>,
    retry_after: Option<Duration>,
}

impl Reply {
    fn may_pass(&self) -> bool {
        matches!(self.status, 408 | 429 | 500 | 502..=504)
    }
}

/// Tells a router's own refusals apart, by their JSON.
pub(super) type Classifier = fn(&Value, Error) -> Fault;

impl Server {
    /// `timeout` is for each attempt at a request, from connecting to the last byte.
    pub fn new(address: Address, timeout: Duration) -> Result<Self> {
        let connection = Connection::to(&address, timeout)?;
        Ok(Self { address, connection, timeout, pause: Duration::ZERO, last_request: Cell::new(None) })
    }

    /// This server, asked no more often than once in `pause`.
    pub fn paced(self, pause: Duration) -> Self {
        Self { pause, ..self }
    }

    /// The body of a successful reply. The request is a POST if it has `json`, and otherwise a GET.
    pub(super) fn ask(
        &self,
        service: &str,
        parameters: &[String],
        json: Option<&Value>,
        classify: Classifier,
    ) -> std::result::Result<String, Fault> {
        let reply = self.send_with_retries(
            &[self.connection.origin.as_str(), &self.address.target(service, parameters)].concat(),
            json,
        )?;
        match reply.status {
            200 => Ok(reply.body),
            413 | 414 | 431 => Err(Fault::TooBig(self.refusal(&reply))),
            _ => Err(classify(&serde_json::from_str(&reply.body).unwrap_or_default(), self.refusal(&reply))),
        }
    }

    /// For a successful reply that is not what was asked for.
    pub(super) fn unreadable(&self, cause: &str) -> Error {
        Error::input(format!("the answer of {} cannot be used: {}", self.address, self.address.without_secrets(cause)))
            .remedy("check that this is the server's own address, and that the flag, such as --osrm or --valhalla, names its kind")
    }

    fn send_with_retries(&self, url: &str, json: Option<&Value>) -> Result<Reply> {
        let mut outcome = self.send(url, json);
        for pause in PAUSES {
            let pause = match &outcome {
                Ok(reply) if !reply.may_pass() => break,
                Ok(reply) => reply.retry_after.unwrap_or(pause).min(MAX_PAUSE),
                Err(source) if is_distrust(source) => break,
                Err(_) => pause,
            };
            std::thread::sleep(pause);
            outcome = self.send(url, json);
        }
        outcome.map_err(|source| self.silence(&source))
    }

    fn send(&self, url: &str, json: Option<&Value>) -> std::result::Result<Reply, ureq::Error> {
        let since_last = self.last_request.get().map_or(Duration::MAX, |began| began.elapsed());
        std::thread::sleep(self.pause.saturating_sub(since_last));
        self.last_request.set(Some(Instant::now()));
        let connection = &self.connection;
        let mut response = match json {
            Some(json) => connection
                .with_headers(connection.agent.post(url))
                .content_type("application/json")
                .send(json.to_string())?,
            None => connection.with_headers(connection.agent.get(url)).call()?,
        };
        let header = |name: &str| response.headers().get(name)?.to_str().ok().map(str::to_owned);
        let location = header("location");
        let retry_after = header("retry-after").and_then(|text| wait_in(&text, header("date")));
        let bytes = response.body_mut().with_config().limit(MAX_REPLY_BYTES).read_to_vec()?;
        let body = String::from_utf8_lossy(&bytes).into_owned();
        Ok(Reply { status: response.status().as_u16(), body, location, retry_after })
    }

    /// A server's words, without the keys and passwords of its address, of the proxy and of the headers that they make.
    fn without_secrets(&self, text: &str) -> String {
        self.connection.secrets().fold(self.address.without_secrets(text), |text, secret| text.replace(secret, "…"))
    }

    fn silence(&self, source: &ureq::Error) -> Error {
        let proxy = self.connection.proxy.as_ref();
        let through =
            proxy.map(|proxy| format!(" through the proxy {}:{}", proxy.host(), proxy.port())).unwrap_or_default();
        if is_distrust(source) {
            return Error::input(format!("the certificate of {}{through} is not trusted: {source}", self.address))
                .remedy(
                    "check the server's name; if your own authority signed it, add that to the system's, or name its PEM file in SSL_CERT_FILE",
                );
        }
        let (cause, remedy) = match source {
            ureq::Error::Timeout(_) => {
                (format!("it took more than {} s", self.timeout.as_secs_f64()), "check the server, or raise --timeout")
            }
            ureq::Error::ConnectProxyFailed(words) => {
                (words.clone(), "check that the proxy allows this server, and its user and password")
            }
            ureq::Error::Io(source) => (source.to_string(), "check the address, and that the server is running"),
            _ => (source.to_string(), "check the address, and that the server is running"),
        };
        let (attempts, cause) = (PAUSES.len() + 1, self.address.without_secrets(&cause));
        let or_exempt = if proxy.is_some() { "; NO_PROXY lists the servers that are asked directly" } else { "" };
        Error::input(format!("{} gave no whole answer{through} in {attempts} attempts: {cause}", self.address))
            .remedy(format!("{remedy}{or_exempt}"))
    }

    fn refusal(&self, reply: &Reply) -> Error {
        let Reply { status, body, location, .. } = reply;
        if let (300..400, Some(location)) = (status, location) {
            let shown = location.parse::<Address>().map_or_else(|_| location.clone(), |other| other.to_string());
            let target: String =
                self.address.without_secrets(&shown).chars().take_while(|&letter| letter != '?').take(100).collect();
            return Error::input(format!("{} redirects to {target}, and redirects are not followed", self.address))
                .remedy("if you trust that server, give its address");
        }
        let words = complaint(&self.without_secrets(&body.replace("\\/", "/")))
            .map_or(String::new(), |words| format!(": {words}"));
        let remedy = match status {
            401 | 403 => "if the server needs a key, add it to the address, as in URL?api_key=KEY",
            407 => "give the proxy's user and password in its variable, as in http://USER:PASSWORD@HOST:PORT",
            _ if reply.may_pass() => "the server is busy or failing; try again later",
            _ => {
                "check the address and the server's limits, and that the flag, such as --osrm or --valhalla, names its kind"
            }
        };
        Error::input(format!("{} refused the request with status {status}{words}", self.address)).remedy(remedy)
    }
}

fn is_distrust(error: &ureq::Error) -> bool {
    let of_tls = match error {
        ureq::Error::Rustls(source) => Some(source),
        ureq::Error::Io(source) => source.get_ref().and_then(|source| source.downcast_ref()),
        _ => None,
    };
    matches!(of_tls, Some(rustls::Error::InvalidCertificate(_)))
}

/// `Retry-After` is seconds or a date. A date is on the server's clock, which `sent` tells.
fn wait_in(retry_after: &str, sent: Option<String>) -> Option<Duration> {
    retry_after.trim().parse().ok().map(Duration::from_secs).or_else(|| {
        let now = sent.and_then(|date| httpdate::parse_http_date(&date).ok()).unwrap_or_else(SystemTime::now);
        httpdate::parse_http_date(retry_after).ok()?.duration_since(now).ok()
    })
}
