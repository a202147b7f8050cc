//! Where a client sent its request, by the headers that it and any proxy set.

use relmap_core::__private::runner::split_list;
use relmap_core::{Href, Request};

/// The request headers that may give links their scheme and host.
///
/// A client can send any of them, so trust only those that your proxy sets or checks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trust {
    /// `Host`. The scheme is the base URL's, or else `http`.
    Host,
    /// `Forwarded`; or else `X-Forwarded-Proto`, `-Host` and `-Port`; or else `Host`. Of a list,
    /// the first entry counts.
    Forwarded,
}

/// What the headers say, not yet checked.
#[derive(Default)]
struct Claim<'r> {
    scheme: Option<&'r str>,
    host: Option<&'r str>,
    port: Option<&'r str>,
}

impl<'r> Claim<'r> {
    fn of_proxy(request: &'r Request) -> Self {
        let scheme = forwarded(request, "proto").or(first_entry(request, "x-forwarded-proto"));
        match forwarded(request, "host") {
            Some(host) => Self { scheme, host: Some(host), port: None },
            None => Self {
                scheme,
                host: first_entry(request, "x-forwarded-host"),
                port: first_entry(request, "x-forwarded-port").filter(|port| is_port(port)),
            },
        }
    }
}

/// `None` unless the headers make a clean origin.
pub(crate) fn origin_of(request: &Request, trust: Trust, own_scheme: &str) -> Option<String> {
    let claim = match trust {
        Trust::Host => Claim::default(),
        Trust::Forwarded => Claim::of_proxy(request),
    };
    let (scheme, usual_port) = match claim.scheme.unwrap_or(own_scheme) {
        scheme if scheme.eq_ignore_ascii_case("http") => ("http", "80"),
        scheme if scheme.eq_ignore_ascii_case("https") => ("https", "443"),
        _ => return None,
    };
    let host = claim.host.or(request.header("host"))?;
    if !is_host(host) {
        return None;
    }
    let (name, port_of_host) = split_port(host);
    Some(match claim.port.or(port_of_host) {
        Some(port) if port != usual_port => format!("{scheme}://{name}:{port}"),
        _ => format!("{scheme}://{name}"),
    })
}

/// `None` unless it is a clean path. One such as `//host` would send clients to another site.
pub(crate) fn forwarded_prefix(request: &Request) -> Option<Href> {
    let prefix = first_entry(request, "x-forwarded-prefix")?.trim_end_matches('/');
    let is_clean = |segment: &str| {
        let decoded = segment.to_ascii_lowercase().replace("%2e", ".");
        !matches!(&*decoded, "" | "." | "..") && !segment.contains(['?', '#', '\\'])
    };
    prefix.strip_prefix('/')?.split('/').all(is_clean).then(|| Href::url(prefix))
}

fn first_entry<'r>(request: &'r Request, header: &str) -> Option<&'r str> {
    split_list(request.header(header)?, ',').next()
}

/// A parameter of the `Forwarded` header.
fn forwarded<'r>(request: &'r Request, key: &str) -> Option<&'r str> {
    let entry = first_entry(request, "forwarded")?;
    let mut pairs = split_list(entry, ';').filter_map(|pair| pair.split_once('='));
    let (_, value) = pairs.find(|(name, _)| name.eq_ignore_ascii_case(key))?;
    Some(value.trim_matches('"'))
}

fn split_port(host: &str) -> (&str, Option<&str>) {
    match host.rsplit_once(':') {
        // The colons of an IPv6 address come before its bracket.
        Some((name, port)) if !port.contains(']') => (name, Some(port)),
        _ => (host, None),
    }
}

fn is_port(port: &str) -> bool {
    !port.starts_with('+') && port.parse::<u16>().is_ok()
}

pub(crate) fn is_host(host: &str) -> bool {
    let (name, port) = split_port(host);
    let is_name = match name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
        None => {
            (1..=253).contains(&name.len())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
        }
    };
    is_name && port.is_none_or(is_port)
}
