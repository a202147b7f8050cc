//! What the glue sends in place of a handler's response.

use std::fmt;

use relmap_core::__private::runner::split_list;

use super::Chunks;
use crate::Response;

/// They describe the body that a reply replaces.
const BODY_HEADERS: [&str; 3] = ["content-length", "content-encoding", "content-type"];

/// They were meant for a value. On its error they would have that cached, or saved as a file.
const CONTENT_HEADERS: [&str; 9] = [
    "cache-control",
    "cdn-cache-control",
    "content-disposition",
    "content-language",
    "content-location",
    "etag",
    "expires",
    "last-modified",
    "surrogate-control",
];

/// What replaces a response's status and body, and adds to its headers. Every reply varies by `Accept`.
#[derive(Debug)]
pub struct Reply {
    /// The status.
    pub status: u16,
    /// `None` when there is no content.
    pub content_type: Option<&'static str>,
    /// Headers other than `Content-Type` and `Vary: Accept`. Most replies have none.
    pub more_headers: Vec<(String, String)>,
    /// The body.
    pub body: ReplyBody,
    /// The handler's headers that go, besides those of its body.
    displaced: &'static [&'static str],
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
        let more_headers = response.more_headers().map(|(name, value)| (name.into(), value.into()));
        Self {
            status: response.status(),
            content_type: response.type_of_content(),
            more_headers: more_headers.collect(),
            body: ReplyBody::Whole(response.into_body()),
            displaced: &[],
        }
    }

    pub(super) fn streamed(response: Response, chunks: Chunks) -> Self {
        Self { body: ReplyBody::Streamed(chunks), ..Self::new(response) }
    }

    /// A problem, where the handler had prepared its headers for a value.
    pub(super) fn in_place_of_content(problem: Response) -> Self {
        Self { displaced: &CONTENT_HEADERS, ..Self::new(problem) }
    }

    pub(super) fn see_other(location: String) -> Self {
        let mut reply = Self { displaced: &["location"], ..Self::empty(303) };
        reply.more_headers.push(("location".into(), location));
        reply
    }

    /// A cache replaces its stored `Vary` with that of a 304.
    pub(super) fn not_modified() -> Self {
        Self::empty(304)
    }

    fn empty(status: u16) -> Self {
        let body = ReplyBody::Whole(Vec::new());
        Self { status, content_type: None, more_headers: Vec::new(), body, displaced: &[] }
    }

    /// Whether the handler's header of this name must be removed.
    #[inline]
    pub fn displaces(&self, name: &str) -> bool {
        BODY_HEADERS.contains(&name) || self.displaced.contains(&name)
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
