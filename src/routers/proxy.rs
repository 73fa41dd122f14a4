//! Which proxy a request goes through, by the environment's usual variables.

use std::net::IpAddr;

use ureq::Proxy;

use super::address::Address;
use crate::error::{Error, Result};

/// The proxy for a server, if any. `variable` reads the environment.
pub fn proxy_for(address: &Address, variable: impl Fn(&str) -> Option<String>) -> Result<Option<Proxy>> {
    let first_set = |names: &[&'static str]| {
        names.iter().find_map(|&name| Some((name, variable(name).filter(|value| !value.trim().is_empty())?)))
    };
    let exempt = first_set(&["no_proxy", "NO_PROXY"]).map(|(_, list)| list.to_lowercase()).unwrap_or_default();
    if address.is_loopback() || exempt.split([',', ' ']).any(|entry| exempts(entry.trim(), address)) {
        return Ok(None);
    }
    let own = if address.is_encrypted() { ["https_proxy", "HTTPS_PROXY"] } else { ["http_proxy", "HTTP_PROXY"] };
    let Some((name, url)) = first_set(&own).or_else(|| first_set(&["all_proxy", "ALL_PROXY"])) else { return Ok(None) };
    // The value may hold a password, so the message leaves it out.
    Proxy::new(url.trim()).map(Some).map_err(|_| {
        Error::input(format!("the variable {name} is not the address of a proxy"))
            .remedy("set it to a URL such as http://proxy.example:3128 or socks5h://proxy.example:1080, or unset it")
    })
}

/// An entry is `*`, a domain with its subdomains, an IP address or a network. A domain may have a port.
fn exempts(entry: &str, address: &Address) -> bool {
    let host = address.host().trim_end_matches('.').to_lowercase();
    if let Some((network, bits)) = entry.split_once('/') {
        return is_in_network(&host, network, bits).unwrap_or(false);
    }
    let own_port = format!(":{}", address.port());
    let name = if entry.parse::<IpAddr>().is_ok() { entry } else { entry.strip_suffix(&own_port).unwrap_or(entry) };
    let name = name.trim_start_matches(['*', '.']).trim_end_matches('.').trim_matches(['[', ']']);
    let is_subdomain = host.parse::<IpAddr>().is_err() && host.ends_with(&format!(".{name}"));
    entry == "*" || (!name.is_empty() && (host == name || is_subdomain))
}

fn is_in_network(host: &str, network: &str, bits: &str) -> Option<bool> {
    let differing = match (host.parse().ok()?, network.parse().ok()?) {
        (IpAddr::V4(host), IpAddr::V4(network)) => u128::from(host.to_bits() ^ network.to_bits()) << 96,
        (IpAddr::V6(host), IpAddr::V6(network)) => host.to_bits() ^ network.to_bits(),
        _ => return None,
    };
    Some(differing.leading_zeros() >= bits.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::proxy_for;

    fn proxy_host(url: &str, variables: &[(&str, &str)]) -> Option<String> {
        let variable = |name: &str| variables.iter().find(|(own, _)| *own == name).map(|(_, value)| value.to_string());
        proxy_for(&url.parse().unwrap(), variable).unwrap().map(|proxy| proxy.host().to_owned())
    }

    #[test]
    fn each_scheme_has_its_own_variable_and_all_proxy_comes_last() {
        let both = [("HTTP_PROXY", "plain:1"), ("https_proxy", "http://secure:1"), ("ALL_PROXY", "socks5h://any:1")];
        assert_eq!(proxy_host("http://a.test", &both).unwrap(), "plain");
        assert_eq!(proxy_host("https://a.test", &both).unwrap(), "secure");
        assert_eq!(proxy_host("http://a.test", &both[1..]).unwrap(), "any");
        assert_eq!(proxy_host("https://a.test", &both[..1]), None);
        assert_eq!(proxy_host("http://a.test", &[("http_proxy", " ")]), None);
        assert_eq!(proxy_host("http://localhost:1", &both), None);
    }

    #[test]
    fn no_proxy_takes_domains_ports_and_networks() {
        for (url, list, is_exempt) in [
            ("http://osrm.corp.test", "other, Corp.test ", true),
            ("http://corp.test", ".corp.test", true),
            ("http://osrm.corp.test", "*.corp.test", true),
            ("http://notcorp.test", "corp.test,", false),
            ("http://corp.test:5000", "corp.test:5000", true),
            ("http://corp.test:5000", "corp.test:80", false),
            ("http://10.1.2.3", "10.0.0.0/8", true),
            ("http://11.1.2.3", "10.0.0.0/8, 2.3", false),
            ("http://[fd00::5]", "fd00::/8", true),
            ("http://any.test", "*", true),
        ] {
            assert_eq!(
                proxy_host(url, &[("http_proxy", "proxy:1"), ("NO_PROXY", list)]).is_none(),
                is_exempt,
                "{url} {list}"
            );
        }
    }
}
