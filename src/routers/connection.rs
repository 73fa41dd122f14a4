//! The way to a server: the authorities that are trusted, and any proxy.

use std::sync::Arc;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, DefaultConnector, NextTimeout, Transport};
use ureq::{Agent, Proxy, ProxyProtocol, RequestBuilder};

use super::address::Address;
use super::proxy::proxy_for;
use crate::error::{Error, Result};

pub struct Connection {
    pub agent: Agent,
    /// The scheme, host and port that requests are sent to.
    pub origin: String,
    headers: Vec<(&'static str, String)>,
    pub proxy: Option<Proxy>,
}

impl Connection {
    pub fn to(address: &Address, timeout: Duration) -> Result<Self> {
        let proxy = proxy_for(address, |name| std::env::var(name).ok())?;
        let has_encrypted_proxy = proxy.as_ref().is_some_and(|proxy| proxy.protocol() == ProxyProtocol::Https);
        let config = Agent::config_builder()
            .tls_config(tls(address.is_encrypted() || has_encrypted_proxy)?)
            .user_agent(concat!("greenfront/", env!("CARGO_PKG_VERSION")))
            .timeout_global(Some(timeout))
            .http_status_as_error(false)
            // The customers' positions go to the server that the user named, and to no other.
            .max_redirects(0);
        let mut headers = Vec::from_iter(address.credentials().map(|pair| ("authorization", basic(&pair))));
        // ureq would tunnel plain http too, which most proxies allow only to port 443.
        let forwards = |proxy: &&Proxy| matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https);
        let Some(forwarder) = proxy.as_ref().filter(forwards).filter(|_| !address.is_encrypted()) else {
            let agent = config.proxy(proxy.clone()).build().new_agent();
            return Ok(Self { agent, origin: address.origin(), headers, proxy });
        };
        headers.push(("host", address.host_and_port().to_owned()));
        if let Some(user) = forwarder.username() {
            headers
                .push(("proxy-authorization", basic(&format!("{user}:{}", forwarder.password().unwrap_or_default()))));
        }
        let (config, connector) = (config.proxy(None).max_idle_connections(0).build(), NamingOrigin(address.origin()));
        let agent = Agent::with_parts(config, DefaultConnector::default().chain(connector), DefaultResolver::default());
        let origin = format!(
            "{}://{}:{}",
            if has_encrypted_proxy { "https" } else { "http" },
            forwarder.host(),
            forwarder.port()
        );
        Ok(Self { agent, origin, headers, proxy })
    }

    pub fn secrets(&self) -> impl Iterator<Item = &str> {
        let encoded = self.headers.iter().filter_map(|(_, value)| value.strip_prefix("Basic "));
        encoded.chain(self.proxy.as_ref().and_then(Proxy::password)).filter(|secret| !secret.is_empty())
    }

    pub fn with_headers<Body>(&self, request: RequestBuilder<Body>) -> RequestBuilder<Body> {
        self.headers.iter().fold(request, |request, (name, value)| request.header(*name, value))
    }
}

fn basic(user_and_password: &str) -> String {
    format!("Basic {}", BASE64_STANDARD.encode(user_and_password))
}

/// It trusts the public authorities, and the system's or else those of `SSL_CERT_FILE` and `SSL_CERT_DIR`.
fn tls(is_needed: bool) -> Result<TlsConfig> {
    let own = if is_needed { load_native_certs().certs } else { Vec::new() };
    let named = std::env::var_os("SSL_CERT_FILE").filter(|path| is_needed && !path.is_empty());
    if named.is_some_and(|path| load_certs_from_paths(Some(path.as_ref()), None).certs.is_empty()) {
        return Err(Error::input("SSL_CERT_FILE names no file of certificates that can be read")
            .remedy("name a PEM file with your authority's certificate, or unset the variable"));
    }
    let all = own.iter().chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    let roots = RootCerts::Specific(Arc::new(all.map(|root| Certificate::from_der(root).to_owned()).collect()));
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but is a much smaller build than aws-lc")]
    let cryptography = Arc::new(rustls::crypto::ring::default_provider());
    Ok(TlsConfig::builder().root_certs(roots).unversioned_rustls_crypto_provider(cryptography).build())
}

/// Writes this origin before the path of a request, which is how a proxy is told where to forward it.
#[derive(Debug)]
struct NamingOrigin(String);

/// It carries one request. The origin is taken once that has begun.
#[derive(Debug)]
struct ToProxy<T> {
    inner: T,
    origin: Option<String>,
}

impl<T: Transport> Connector<T> for NamingOrigin {
    type Out = ToProxy<T>;

    fn connect(
        &self,
        _: &ConnectionDetails,
        chained: Option<T>,
    ) -> std::result::Result<Option<ToProxy<T>>, ureq::Error> {
        Ok(chained.map(|inner| ToProxy { inner, origin: Some(self.0.clone()) }))
    }
}

impl<T: Transport> Transport for ToProxy<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.inner.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> std::result::Result<(), ureq::Error> {
        let Some(origin) = self.origin.take() else { return self.inner.transmit_output(amount, timeout) };
        let output = self.inner.buffers().output();
        let (method, rest) =
            output[..amount].split_at(output[..amount].iter().position(|&byte| byte == b'/').unwrap_or(0));
        let (head, room) = ([method, origin.as_bytes(), rest].concat(), output.len());
        head.chunks(room).try_for_each(|part| {
            self.inner.buffers().output()[..part.len()].copy_from_slice(part);
            self.inner.transmit_output(part.len(), timeout)
        })
    }

    fn await_input(&mut self, timeout: NextTimeout) -> std::result::Result<bool, ureq::Error> {
        self.inner.await_input(timeout)
    }

    /// This keeps it from being used again.
    fn is_open(&mut self) -> bool {
        false
    }

    fn is_tls(&self) -> bool {
        self.inner.is_tls()
    }
}
