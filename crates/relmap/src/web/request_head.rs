//! A copy of a request's line and headers, for when the handler has consumed the original.
//!
//! The layer makes one for every request, so it is only bytes in a row. Making a [`Request`] of them
//! waits until something asks for it.

use std::borrow::Cow;
use std::fmt;

use relmap_core::{Method, Request};

/// What a request asks for, as the client sent it.
#[derive(Debug, Clone, Copy)]
pub struct RequestLine<'r> {
    /// The method's name.
    pub method: &'r str,
    /// The path and query.
    pub target: &'r str,
    /// The host, where the URI has it, as in HTTP/2.
    pub authority: Option<&'r str>,
}

/// The method, target, inner path and authority, and then each header's name and value. Each has
/// its length in front.
pub(super) struct RequestHead(Vec<u8>);

/// Enough for most requests, and still among an allocator's quick sizes.
const FIRST_CAPACITY: usize = 1000;

impl RequestHead {
    #[inline]
    pub(super) fn copy<'h>(
        line: RequestLine<'_>,
        inner_path: &str,
        headers: impl Iterator<Item = (&'h str, &'h [u8])>,
    ) -> Self {
        let mut head = Self(Vec::with_capacity(FIRST_CAPACITY));
        for field in [line.method, line.target, inner_path, line.authority.unwrap_or_default()] {
            head.push(field.as_bytes());
        }
        for (name, value) in headers {
            head.push(name.as_bytes());
            head.push(value);
        }
        head
    }

    #[inline(always)]
    fn push(&mut self, field: &[u8]) {
        self.0.extend_from_slice(&field.len().to_ne_bytes());
        self.0.extend_from_slice(field);
    }

    #[inline]
    pub(super) fn is_get(&self) -> bool {
        Fields(&self.0).next() == Some(b"GET")
    }

    fn parts(&self) -> Parts<'_> {
        let mut fields = Fields(&self.0);
        let mut text =
            || std::str::from_utf8(fields.next().unwrap_or_default()).unwrap_or_default();
        Parts {
            method: text(),
            target: text(),
            inner_path: text(),
            authority: text(),
            headers: fields,
        }
    }

    pub(super) fn path(&self) -> &str {
        path_of(self.parts().target)
    }

    pub(super) fn inner_path(&self) -> &str {
        self.parts().inner_path
    }

    /// Gives `request` the method, target, mount and headers.
    pub(super) fn fill(&self, mut request: Request) -> Request {
        let Parts { method, target, inner_path, authority, mut headers } = self.parts();
        let (mount, rest) = target.split_at(mount(path_of(target), inner_path).len());
        request = request.with_method(Method::from(method)).with_target(if rest.is_empty() {
            "/"
        } else {
            rest
        });
        if !mount.is_empty() {
            request = request.with_mount(mount);
        }
        while let (Some(name), Some(value)) = (headers.next(), headers.next()) {
            request = request.with_header(lossy(name), lossy(value));
        }
        if !authority.is_empty() && request.header("host").is_none() {
            request = request.with_header("host", authority);
        }
        request
    }
}

struct Parts<'h> {
    method: &'h str,
    target: &'h str,
    inner_path: &'h str,
    authority: &'h str,
    headers: Fields<'h>,
}

struct Fields<'h>(&'h [u8]);

impl<'h> Iterator for Fields<'h> {
    type Item = &'h [u8];

    #[inline]
    fn next(&mut self) -> Option<&'h [u8]> {
        let (length, rest) = self.0.split_first_chunk()?;
        let (field, rest) = rest.split_at_checked(usize::from_ne_bytes(*length))?;
        self.0 = rest;
        Some(field)
    }
}

/// Header values are left out: they hold credentials.
impl fmt::Debug for RequestHead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { method, target, .. } = self.parts();
        let mut head = f.debug_struct("RequestHead");
        head.field("method", &method).field("target", &target).finish_non_exhaustive()
    }
}

/// The strict check is the quicker one, and nearly always passes.
fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => String::from_utf8_lossy(bytes),
    }
}

fn path_of(target: &str) -> &str {
    target.split_once('?').map_or(target, |(path, _)| path)
}

/// The start of `path` that the router is nested under.
fn mount<'p>(path: &'p str, inner_path: &str) -> &'p str {
    let mount = match path.strip_suffix(inner_path) {
        Some(mount) => mount,
        // A router nested under `/api` sees that path as `/`.
        None if inner_path == "/" => path,
        None => "",
    };
    mount.trim_end_matches('/')
}
