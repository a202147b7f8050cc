//! Which URLs may be live, and which are our own.

use relmap_core::Href;
use relmap_core::format::WriteContext;

/// An `Href` has no white space, control character or backslash for a browser to skip or turn.
fn scheme(url: &str) -> Option<&str> {
    url.find([':', '/', '?', '#']).filter(|end| url[*end..].starts_with(':')).map(|end| &url[..end])
}

/// Whether following it cannot run anything: it is relative, or has a scheme known to be harmless.
pub(crate) fn is_safe(url: &str) -> bool {
    scheme(url).is_none_or(|scheme| {
        ["http", "https", "mailto", "tel"].iter().any(|safe| safe.eq_ignore_ascii_case(scheme))
    })
}

/// Everything before the path, if the URL names a host.
pub(crate) fn origin(url: &str) -> Option<&str> {
    let start = scheme(url).map_or(0, |scheme| scheme.len() + 1);
    let host = url[start..].strip_prefix("//")?;
    Some(&url[..start + 2 + host.find(['/', '?', '#']).unwrap_or(host.len())])
}

pub(crate) fn is_same_origin(href: &Href, context: &WriteContext<'_>) -> bool {
    let url = href.as_str();
    let Some(target) = origin(url) else { return scheme(url).is_none() };
    match origin(context.base_url()) {
        Some(own) => own.eq_ignore_ascii_case(target),
        None => target
            .split_once("//")
            .zip(context.request().header("host"))
            .is_some_and(|((_, host), own)| host.eq_ignore_ascii_case(own)),
    }
}
