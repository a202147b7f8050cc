//! What goes in front of root-relative links.

use std::borrow::Cow;

use relmap_core::__private::runner::split_list;
use relmap_core::{Error, Href, Request};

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

#[derive(Debug, Default)]
pub(crate) struct BaseUrl {
    url: String,
    path_start: usize,
    trust: Option<Trust>,
}

impl BaseUrl {
    pub(crate) fn new(url: &str, trust: Option<Trust>) -> Result<Self, Error> {
        let whole = url.trim_end_matches('/');
        let path_start = match whole.split_once("://") {
            Some((scheme @ ("http" | "https"), rest)) => rest
                .split('/')
                .next()
                .filter(|host| is_host(host))
                .map(|host| scheme.len() + 3 + host.len()),
            None if whole.is_empty() || whole.starts_with('/') && !whole.starts_with("//") => {
                Some(0)
            }
            _ => None,
        };
        match path_start.filter(|_| !whole.contains(['?', '#'])) {
            Some(path_start) => {
                Ok(Self { url: Href::url(whole).as_str().to_owned(), path_start, trust })
            }
            None => Err(Error::new(format!(
                "the base URL `{url}` must be like `https://api.example.com`, `https://example.com/api` or `/api`"
            ))),
        }
    }

    fn path(&self) -> &str {
        &self.url[self.path_start..]
    }

    /// Links are relative to the base, so a target that includes its path loses it.
    #[inline]
    pub(crate) fn relative<'r>(&self, request: &'r Request) -> Cow<'r, Request> {
        if self.path().is_empty() || !request.mount().is_empty() {
            return Cow::Borrowed(request);
        }
        match request
            .target()
            .strip_prefix(self.path())
            .filter(|rest| rest.is_empty() || rest.starts_with(['/', '?']))
        {
            Some(rest) => Cow::Owned(
                request.clone().with_mount(self.path()).with_target(if rest.is_empty() {
                    "/"
                } else {
                    rest
                }),
            ),
            None => Cow::Borrowed(request),
        }
    }

    #[inline]
    pub(crate) fn resolve(&self, request: &Request) -> Cow<'_, str> {
        let beyond_path =
            request.mount().strip_prefix(self.path()).filter(|rest| rest.starts_with('/'));
        let mount = if self.path().ends_with(request.mount()) {
            ""
        } else {
            beyond_path.unwrap_or(request.mount())
        };
        match self.trust.and_then(|trust| self.origin_of(request, trust)) {
            Some(origin) => [&origin, self.path(), mount].concat().into(),
            None if mount.is_empty() => Cow::Borrowed(&self.url),
            None => [&self.url, mount].concat().into(),
        }
    }

    /// `None` unless the headers make a clean origin.
    fn origin_of(&self, request: &Request, trust: Trust) -> Option<String> {
        let first = |name: &str| {
            split_list(request.header(name).filter(|_| trust == Trust::Forwarded)?, ',').next()
        };
        let forwarded = |key: &str| {
            let mut pairs =
                split_list(first("forwarded")?, ';').filter_map(|pair| pair.split_once('='));
            pairs
                .find(|(name, _)| name.eq_ignore_ascii_case(key))
                .map(|(_, value)| value.trim_matches('"'))
        };
        let own_scheme = if self.url.starts_with("https:") { "https" } else { "http" };
        let scheme =
            forwarded("proto").or_else(|| first("x-forwarded-proto")).unwrap_or(own_scheme);
        let (scheme, usual_port) = [("http", "80"), ("https", "443")]
            .into_iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(scheme))?;
        let host = forwarded("host")
            .or_else(|| first("x-forwarded-host"))
            .or(request.header("host"))
            .filter(|host| is_host(host))?;
        let (name, port) = split_port(host);
        let given_port =
            first("x-forwarded-port").filter(|port| forwarded("host").is_none() && is_port(port));
        Some(match given_port.or(port).filter(|port| *port != usual_port) {
            Some(port) => format!("{scheme}://{name}:{port}"),
            None => format!("{scheme}://{name}"),
        })
    }
}

fn split_port(host: &str) -> (&str, Option<&str>) {
    host.rsplit_once(':')
        .filter(|(_, port)| !port.contains(']'))
        .map_or((host, None), |(name, port)| (name, Some(port)))
}

fn is_port(port: &str) -> bool {
    !port.starts_with('+') && port.parse::<u16>().is_ok()
}

fn is_host(host: &str) -> bool {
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
