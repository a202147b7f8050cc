//! Which URLs may be live, and which are our own.

use relmap_core::Href;
use relmap_core::format::WriteContext;

/// An `Href` has no white space, control character or backslash for a browser to skip or turn.
fn scheme(url: &str) -> Option<&str> {
    let end = url.find([':', '/', '?', '#'])?;
    let (scheme, rest) = url.split_at(end);
    rest.starts_with(':').then_some(scheme)
}

/// Whether following it cannot run anything: it is relative, or has a scheme known to be harmless.
pub(crate) fn is_safe(url: &str) -> bool {
    if url.starts_with("https:") || url.starts_with("http:") || url.starts_with('/') {
        return true;
    }
    let Some(scheme) = scheme(url) else { return true };
    ["http", "https", "mailto", "tel"].iter().any(|safe| safe.eq_ignore_ascii_case(scheme))
}

/// Everything before the path, if the URL names a host.
pub(crate) fn origin(url: &str) -> Option<&str> {
    let after_scheme = match scheme(url) {
        Some(scheme) => &url[scheme.len() + ":".len()..],
        None => url,
    };
    let from_host = after_scheme.strip_prefix("//")?;
    let host_start = url.len() - from_host.len();
    let host_length = from_host.find(['/', '?', '#']).unwrap_or(from_host.len());
    Some(&url[..host_start + host_length])
}

pub(crate) fn is_same_origin(href: &Href, context: &WriteContext<'_>) -> bool {
    let url = href.as_str();
    let Some(target) = origin(url) else { return scheme(url).is_none() };
    if let Some(own) = origin(context.base_url()) {
        return own.eq_ignore_ascii_case(target);
    }
    let Some((_, host)) = target.split_once("//") else { return false };
    context.request().header("host").is_some_and(|own| host.eq_ignore_ascii_case(own))
}
