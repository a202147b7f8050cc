//! A copy of a request's line and headers, for when the handler has consumed the original.
//!
//! The layer makes one for every request, so it is only bytes in a row. Making a [`Request`] of them
//! waits until something asks for it.

use std::fmt;

use relmap_core::{Method, Request};
use smallvec::SmallVec;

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

pub(super) struct RequestHead {
    method: Method,
    /// The target, and then each header's name and value. Each ends with [`END`].
    fields: SmallVec<[u8; 512]>,
    target_length: usize,
    mount_length: usize,
}

/// HTTP allows it in no target, name or value.
const END: u8 = b'\n';

/// HTTP/2's name for the host in the URI, which no other header can have.
const AUTHORITY: &str = ":authority";

impl RequestHead {
    pub(super) fn copy<'h>(
        line: RequestLine<'_>,
        inner_path: &str,
        headers: impl Iterator<Item = (&'h str, &'h [u8])>,
    ) -> Self {
        let mut head = Self {
            method: Method::from(line.method),
            fields: SmallVec::new(),
            target_length: line.target.len(),
            mount_length: mount(path_of(line.target), inner_path).len(),
        };
        head.push(line.target.as_bytes());
        for (name, value) in headers {
            head.push(name.as_bytes());
            head.push(value);
        }
        if let Some(authority) = line.authority {
            head.push(AUTHORITY.as_bytes());
            head.push(authority.as_bytes());
        }
        head
    }

    fn push(&mut self, field: &[u8]) {
        self.fields.extend_from_slice(field);
        self.fields.push(END);
    }

    pub(super) fn method(&self) -> &Method {
        &self.method
    }

    fn target(&self) -> &str {
        std::str::from_utf8(&self.fields[..self.target_length]).unwrap_or_default()
    }

    pub(super) fn path(&self) -> &str {
        path_of(self.target())
    }

    pub(super) fn inner_path(&self) -> &str {
        &self.path()[self.mount_length..]
    }

    /// Gives `request` the method, target, mount and headers.
    pub(super) fn fill(&self, request: Request) -> Request {
        let (mount, rest) = self.target().split_at(self.mount_length);
        let mut request = request
            .with_method(self.method.clone())
            .with_mount(mount)
            .with_target(if rest.is_empty() { "/" } else { rest });
        let headers = String::from_utf8_lossy(&self.fields[self.target_length + 1..]);
        let mut fields = headers.split(char::from(END));
        while let (Some(name), Some(value)) = (fields.next(), fields.next()) {
            if name != AUTHORITY {
                request = request.with_header(name, value);
            } else if request.header("host").is_none() {
                request = request.with_header("host", value);
            }
        }
        request
    }
}

/// Header values are left out: they hold credentials.
impl fmt::Debug for RequestHead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut head = f.debug_struct("RequestHead");
        head.field("method", &self.method).field("target", &self.target()).finish_non_exhaustive()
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
