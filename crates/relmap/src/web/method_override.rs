//! Undoing the `_method` that HTML forms and Collection+JSON commands put in a POST's URL.

use relmap_core::format::reserved;
use relmap_core::{Method, Problem, Request, Violation};

use super::RequestLine;

/// What a request becomes.
#[derive(Debug)]
pub struct Override {
    /// PUT, PATCH or DELETE.
    pub method: Method,
    /// The path and query, without `_method`.
    pub target: String,
}

/// `None` when the request asks for no override. `header` gives the value of a header.
pub fn method_override<'h>(
    line: RequestLine<'h>,
    header: impl Fn(&str) -> Option<&'h [u8]>,
) -> Result<Option<Override>, Problem> {
    if line.method != "POST" {
        return Ok(None);
    }
    let request = Request::new(line.target);
    let Some(wanted) = request.query_param(reserved::METHOD) else { return Ok(None) };
    let method = Method::from(&*wanted);
    if ![Method::PUT, Method::PATCH, Method::DELETE].contains(&method) {
        return Err(Problem::new(400).with_violation(
            Violation::parameter(reserved::METHOD, "Use PUT, PATCH or DELETE.")
                .with_code("invalid_method"),
        ));
    }
    if !is_same_origin(line, header) {
        return Err(Problem::new(403)
            .with_code("cross_site")
            .with_message("A form on another site may not change the method."));
    }
    Ok(Some(Override {
        method,
        target: request.href_with(&[reserved::METHOD], &[]).as_str().to_owned(),
    }))
}

/// Browsers send one of these headers with every POST. Other clients could use the method itself.
fn is_same_origin<'h>(line: RequestLine<'h>, header: impl Fn(&str) -> Option<&'h [u8]>) -> bool {
    if let Some(site) = header("sec-fetch-site") {
        return site == b"same-origin" || site == b"none";
    }
    let Some(origin) = header("origin") else { return true };
    let their_host = origin.strip_prefix(b"https://").or(origin.strip_prefix(b"http://"));
    let own_host = header("host").or(line.authority.map(str::as_bytes));
    match (their_host, own_host) {
        (Some(theirs), Some(own)) => theirs.eq_ignore_ascii_case(own),
        _ => false,
    }
}
