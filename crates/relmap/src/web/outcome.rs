//! What comes back from inside the layer.

use std::any::Any;
use std::fmt;

use futures_util::Stream;
use relmap_core::{Problem, Request, ToDocument};

use super::chunks::{Chunks, chunks};
use crate::encoder::Encoder;
use crate::{Collection, Response, Runner, StreamItem};

/// A longer error body is not read, and the problem then has no message.
pub const MAX_ERROR_TEXT: usize = 8 << 10;

/// What a handler's response holds.
#[derive(Debug)]
pub enum Outcome {
    /// A value to write.
    Content(Deferred),
    /// A problem to write.
    Problem(Problem),
    /// A framework's own error, with its text.
    BareError(Vec<u8>),
    /// A panic's payload.
    Panic(Box<dyn Any + Send>),
    /// Any other response.
    Other,
}

/// What the handler set on the response that carried the outcome.
#[derive(Debug, Clone, Copy)]
pub struct ResponseHead<'r> {
    /// The status.
    pub status: u16,
    /// The `Location` header.
    pub location: Option<&'r str>,
    /// Whether it has an `ETag`.
    pub has_etag: bool,
}

/// Whether the layer leaves a response of this status as it is, unless it carries something.
#[inline]
pub fn passes_through(status: u16) -> bool {
    status < 400 && status != 204 && status != 304
}

/// Whether a response is an error as frameworks make them: with no body, or plain text.
pub fn is_bare_error(status: u16, content_type: Option<&[u8]>) -> bool {
    status >= 400 && content_type.is_none_or(|content_type| content_type.starts_with(b"text/plain"))
}

/// A handler's value, on its way to the layer, which knows the request.
pub struct Deferred(Box<Render>);

type Render = dyn FnOnce(&Runner, &Request) -> Rendered + Send;

pub(super) struct Rendered {
    pub(super) response: Response,
    /// The body, when it is streamed.
    pub(super) chunks: Option<Chunks>,
}

impl Deferred {
    /// A value to be written whole.
    pub fn whole(content: impl ToDocument + Send + 'static) -> Self {
        Self(Box::new(move |runner, request| Rendered {
            response: runner.respond_unconditionally(&content, request),
            chunks: None,
        }))
    }

    /// A collection to be written as its members arrive.
    pub fn streamed<S, M: Send + 'static, Kind>(collection: Collection<S, M>) -> Self
    where
        S: Stream<Item: StreamItem<M, Kind>> + Send + 'static,
    {
        Self(Box::new(move |runner, request| {
            let Collection { members, mapper, head } = collection;
            let (response, encoder) =
                Encoder::begin(runner, <S::Item as StreamItem<M, Kind>>::MEMBER, &head, request);
            Rendered { response, chunks: encoder.map(|encoder| chunks(members, mapper, encoder)) }
        }))
    }

    pub(super) fn render(self, runner: &Runner, request: &Request) -> Rendered {
        (self.0)(runner, request)
    }
}

impl fmt::Debug for Deferred {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deferred").finish_non_exhaustive()
    }
}
