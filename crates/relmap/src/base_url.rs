//! What goes in front of root-relative links.

use std::borrow::Cow;

use relmap_core::{Error, Href, Request};

use crate::origin::{Trust, forwarded_prefix, is_host, origin_of};

#[derive(Debug, Default)]
pub(crate) struct BaseUrl {
    url: String,
    path_start: usize,
    trusted: Trusted,
}

/// The parts of the base that a request's headers may supply.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Trusted {
    pub(crate) origin: Option<Trust>,
    pub(crate) prefix: bool,
}

impl BaseUrl {
    pub(crate) fn new(url: &str, trusted: Trusted) -> Result<Self, Error> {
        let whole = url.trim_end_matches('/');
        let Some(path_start) = path_start(whole) else {
            return Err(Error::new(format!(
                "the base URL `{url}` must be like `https://api.example.com`, `https://example.com/api` or `/api`"
            )));
        };
        Ok(Self { url: Href::url(whole).as_str().to_owned(), path_start, trusted })
    }

    pub(crate) fn url(&self) -> &str {
        &self.url
    }

    pub(crate) fn path(&self) -> &str {
        &self.url[self.path_start..]
    }

    /// Links are relative to the base, so a target that includes its path loses it.
    #[inline]
    pub(crate) fn relative<'r>(&self, request: &'r Request) -> Cow<'r, Request> {
        if self.path().is_empty() || !request.mount().is_empty() {
            return Cow::Borrowed(request);
        }
        let target = match request.target().strip_prefix(self.path()) {
            Some("") => "/",
            Some(rest) if rest.starts_with(['/', '?']) => rest,
            _ => return Cow::Borrowed(request),
        };
        Cow::Owned(request.clone().with_mount(self.path()).with_target(target))
    }

    #[inline]
    pub(crate) fn resolve(&self, request: &Request) -> Cow<'_, str> {
        let mount = self.beyond_own_path(request.mount());
        let origin = self.trusted_origin(request);
        let prefix = if self.trusted.prefix { forwarded_prefix(request) } else { None };
        if origin.is_none() && prefix.is_none() && mount.is_empty() {
            return Cow::Borrowed(&self.url);
        }
        let origin = origin.as_deref().unwrap_or(&self.url[..self.path_start]);
        let prefix = prefix.as_ref().map_or("", Href::as_str);
        [origin, prefix, self.path(), mount].concat().into()
    }

    /// The part of `mount` that the base URL does not have already.
    #[inline]
    fn beyond_own_path<'m>(&self, mount: &'m str) -> &'m str {
        if mount.is_empty() || self.path().ends_with(mount) {
            return "";
        }
        match mount.strip_prefix(self.path()) {
            Some(rest) if rest.starts_with('/') => rest,
            _ => mount,
        }
    }

    #[inline]
    fn trusted_origin(&self, request: &Request) -> Option<String> {
        let trust = self.trusted.origin?;
        let own_scheme = if self.url.starts_with("https:") { "https" } else { "http" };
        origin_of(request, trust, own_scheme)
    }
}

/// `None` unless `url` is an HTTP URL or a path, with no query or fragment.
fn path_start(url: &str) -> Option<usize> {
    if url.contains(['?', '#']) {
        return None;
    }
    let Some((scheme, rest)) = url.split_once("://") else {
        let is_path = url.is_empty() || (url.starts_with('/') && !url.starts_with("//"));
        return is_path.then_some(0);
    };
    let host = rest.split('/').next()?;
    let is_http = matches!(scheme, "http" | "https") && is_host(host);
    is_http.then_some(scheme.len() + "://".len() + host.len())
}
