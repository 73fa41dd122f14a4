//! Requests to one server, with a time-out and retries.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde_json::Value;
use ureq::Agent;
use ureq::tls::TlsConfig;

use super::address::Address;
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
    agent: Agent,
    timeout: Duration,
    /// The least time between the starts of two requests, and when the last one began.
    pause: Duration,
    last_request: Mutex<Option<Instant>>,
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
    pub fn new(address: Address, timeout: Duration) -> Self {
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but is a much smaller build than aws-lc")]
        let cryptography = Arc::new(rustls::crypto::ring::default_provider());
        let mut config = Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(cryptography).build())
            .user_agent(concat!("greenfront/", env!("CARGO_PKG_VERSION")))
            .timeout_global(Some(timeout))
            .http_status_as_error(false)
            // The customers' positions go to the server that the user named, and to no other.
            .max_redirects(0);
        if address.is_loopback() {
            config = config.proxy(None);
        }
        Self {
            address,
            agent: config.build().new_agent(),
            timeout,
            pause: Duration::ZERO,
            last_request: Mutex::default(),
        }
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
        let reply = self.send_with_retries(&self.address.url(service, parameters), json)?;
        match reply.status {
            200 => Ok(reply.body),
            413 | 414 | 431 => Err(Fault::TooBig(self.refusal(&reply))),
            _ => Err(classify(&serde_json::from_str(&reply.body).unwrap_or_default(), self.refusal(&reply))),
        }
    }

    /// For a successful reply that is not what was asked for.
    pub(super) fn unreadable(&self, cause: &str) -> Error {
        Error::input(format!("the answer of {} cannot be used: {cause}", self.address))
            .remedy("check that this is the server's own address, and that the flag, such as --osrm or --valhalla, names its kind")
    }

    fn send_with_retries(&self, url: &str, json: Option<&Value>) -> Result<Reply> {
        let mut outcome = self.send(url, json);
        for pause in PAUSES {
            let pause = match &outcome {
                Ok(reply) if !reply.may_pass() => break,
                Ok(reply) => reply.retry_after.unwrap_or(pause).min(MAX_PAUSE),
                Err(_) => pause,
            };
            std::thread::sleep(pause);
            outcome = self.send(url, json);
        }
        outcome.map_err(|source| self.silence(&source))
    }

    fn send(&self, url: &str, json: Option<&Value>) -> std::result::Result<Reply, ureq::Error> {
        let mut last_request = self.last_request.lock().unwrap_or_else(PoisonError::into_inner);
        std::thread::sleep(last_request.map_or(Duration::ZERO, |began| self.pause.saturating_sub(began.elapsed())));
        *last_request = Some(Instant::now());
        let mut response = match json {
            Some(json) => self.agent.post(url).content_type("application/json").send(json.to_string())?,
            None => self.agent.get(url).call()?,
        };
        let header = |name: &str| response.headers().get(name)?.to_str().ok().map(str::to_owned);
        let location = header("location");
        let retry_after = header("retry-after").and_then(|seconds| seconds.parse().ok()).map(Duration::from_secs);
        let bytes = response.body_mut().with_config().limit(MAX_REPLY_BYTES).read_to_vec()?;
        let body = String::from_utf8_lossy(&bytes).into_owned();
        Ok(Reply { status: response.status().as_u16(), body, location, retry_after })
    }

    fn silence(&self, source: &ureq::Error) -> Error {
        let (cause, remedy) = match source {
            ureq::Error::Timeout(_) => {
                (format!("it took more than {} s", self.timeout.as_secs_f64()), "check the server, or raise --timeout")
            }
            ureq::Error::Io(source) => (source.to_string(), "check the address, and that the server is running"),
            _ => (source.to_string(), "check the address, and that the server is running"),
        };
        let attempts = PAUSES.len() + 1;
        Error::input(format!("{} gave no whole answer in {attempts} attempts: {cause}", self.address)).remedy(remedy)
    }

    fn refusal(&self, reply: &Reply) -> Error {
        let Reply { status, body, location, .. } = reply;
        if let (300..400, Some(location)) = (status, location) {
            let target: String = location.chars().take_while(|&letter| letter != '?').take(100).collect();
            return Error::input(format!("{} redirects to {target}, and redirects are not followed", self.address))
                .remedy("if you trust that server, give its address");
        }
        let words = complaint(body).map_or(String::new(), |words| format!(": {words}"));
        let remedy = match status {
            401 | 403 => "if the server needs a key, add it to the address, as in URL?api_key=KEY",
            _ if reply.may_pass() => "the server is busy or failing; try again later",
            _ => {
                "check the address and the server's limits, and that the flag, such as --osrm or --valhalla, names its kind"
            }
        };
        Error::input(format!("{} refused the request with status {status}{words}", self.address)).remedy(remedy)
    }
}
