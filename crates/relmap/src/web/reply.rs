//! What the glue sends in place of a handler's response.

use std::fmt;

use relmap_core::__private::runner::split_list;

use super::Chunks;
use crate::Response;

/// They describe the body that a reply replaces.
const BODY_HEADERS: [&str; 3] = ["content-length", "content-encoding", "content-type"];

/// What replaces a response's status and body, and adds to its headers.
#[derive(Debug)]
#[expect(missing_docs, reason = "the parts of an HTTP response")]
pub struct Reply {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: ReplyBody,
}

/// A reply's body.
pub enum ReplyBody {
    /// All of it.
    Whole(Vec<u8>),
    /// What is yet to be written.
    Streamed(Chunks),
}

impl Reply {
    pub(super) fn new(response: Response) -> Self {
        let headers =
            response.headers().map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Self { status: response.status(), headers, body: ReplyBody::Whole(response.into_body()) }
    }

    pub(super) fn see_other(location: String) -> Self {
        let headers = vec![("location".into(), location), ("vary".into(), "Accept".into())];
        Self { status: 303, headers, body: ReplyBody::Whole(Vec::new()) }
    }

    /// The handler's headers to remove first.
    pub fn stale_headers(&self) -> impl Iterator<Item = &'static str> + use<> {
        let others: &[&str] = if self.status == 303 { &["location"] } else { &[] };
        BODY_HEADERS.iter().chain(others).copied()
    }
}

impl fmt::Debug for ReplyBody {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReplyBody").finish_non_exhaustive()
    }
}

/// Whether these `Vary` lines leave out `Accept`.
pub fn vary_needs_accept<'h>(lines: impl Iterator<Item = &'h [u8]>) -> bool {
    let mut names = lines
        .filter_map(|line| std::str::from_utf8(line).ok())
        .flat_map(|line| split_list(line, ','));
    !names.any(|name| name == "*" || name.eq_ignore_ascii_case("accept"))
}
