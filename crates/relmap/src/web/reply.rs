//! From what a handler gave to what is sent.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::Poll;

use futures_util::{Stream, stream};
use relmap_core::{Error, Href, Method, Problem, Request, ToDocument};

use super::Exchange;
use crate::stream::Encoder;
use crate::{Collection, Response, Runner, StreamItem};

/// A streamed body. An error must abort the connection.
pub type Chunks = Pin<Box<dyn Stream<Item = Result<Vec<u8>, Error>> + Send>>;

type Render = Box<dyn FnOnce(&Runner, &Request) -> (Response, Option<Chunks>) + Send>;

/// A handler's value, on its way to the layer, which knows the request.
pub struct Deferred(Render);

/// What came back from inside the layer.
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

/// What replaces a response's status and body, and adds to its headers.
#[expect(missing_docs, reason = "the parts of an HTTP response")]
pub struct Reply {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
    pub chunks: Option<Chunks>,
}

impl Deferred {
    /// A value to be written whole.
    pub fn whole(content: impl ToDocument + Send + 'static) -> Self {
        Self(Box::new(move |runner, request| (runner.respond(&content, request), None)))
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
            (response, encoder.map(|encoder| chunks(members, mapper, encoder)))
        }))
    }
}

fn chunks<S, M: Send + 'static, Kind>(members: S, mapper: M, encoder: Encoder) -> Chunks
where
    S: Stream<Item: StreamItem<M, Kind>> + Send + 'static,
{
    let (mut members, mut open) = (Box::pin(members), Some(encoder));
    Box::pin(stream::poll_fn(move |context| {
        let Some(encoder) = &mut open else { return Poll::Ready(None) };
        // Fills a chunk. `Some` is the end of the body.
        let fill = catch_unwind(AssertUnwindSafe(|| {
            while !encoder.is_full() {
                match members.as_mut().poll_next(context) {
                    Poll::Ready(Some(member)) => member.push_to(encoder, &mapper)?,
                    Poll::Ready(None) => return encoder.end().map(Some),
                    Poll::Pending => break,
                }
            }
            Ok(None)
        }));
        match fill.unwrap_or_else(|payload| Err(panic_error(&*payload))).transpose() {
            Some(last) => {
                let last = last.map_err(|error| encoder.abort(error));
                open = None;
                Poll::Ready(Some(last))
            }
            // What there is goes out while the source is waiting.
            None => Some(encoder.take_chunk())
                .filter(|chunk| !chunk.is_empty())
                .map_or(Poll::Pending, |chunk| Poll::Ready(Some(Ok(chunk)))),
        }
    }))
}

fn panic_error(payload: &(dyn Any + Send)) -> Error {
    let message = payload
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(payload.downcast_ref::<&str>().copied());
    Error::new(format!("panic: {}", message.unwrap_or("no message")))
}

impl Exchange {
    /// `status` and `location` are those of the response that carried the outcome. `None` leaves
    /// that response as it is.
    pub fn reply(&self, outcome: Outcome, status: u16, location: Option<&str>) -> Option<Reply> {
        let problem = match outcome {
            Outcome::Content(deferred) => {
                match catch_unwind(AssertUnwindSafe(|| self.content(deferred, status, location))) {
                    Ok(reply) => return Some(reply),
                    Err(payload) => panic_error(&*payload).into(),
                }
            }
            // A handler may have put another status around it.
            Outcome::Problem(problem) if status >= 400 => problem.with_status(status),
            Outcome::Problem(problem) => problem,
            Outcome::BareError(text) => match String::from_utf8_lossy(&text).trim() {
                "" => Problem::new(status),
                text if status >= 500 => Problem::new(status).with_cause(text),
                text => Problem::new(status).with_message(text),
            },
            Outcome::Panic(payload) => panic_error(&*payload).into(),
            Outcome::Other => {
                return (status == 204).then(|| self.redirect(&self.lock(), location)).flatten();
            }
        };
        Some(Reply::new(self.runner().respond(&problem, &self.lock()), None))
    }

    fn content(&self, Deferred(render): Deferred, status: u16, location: Option<&str>) -> Reply {
        let request = self.lock();
        let (response, chunks) = render(self.runner(), &request);
        if response.status() != 200 {
            return Reply::new(response, chunks);
        }
        let own_url = response.resource_url().map(str::to_owned);
        // A result that has no URL can only be shown where it is.
        let target = location.or(own_url.as_deref()).filter(|_| (200..300).contains(&status));
        let is_gone = *request.method() == Method::DELETE
            && location.is_none()
            && own_url.as_deref().is_some_and(|url| url.ends_with(request.path()));
        if let Some(redirect) =
            target.and_then(|target| self.redirect(&request, Some(target).filter(|_| !is_gone)))
        {
            return redirect;
        }
        let mut reply = Reply { status, ..Reply::new(response, chunks) };
        reply.headers.extend(
            own_url
                .filter(|_| status == 201 && location.is_none())
                .map(|url| ("location".into(), url)),
        );
        reply
    }

    /// After a browser's write: a 303, so that reloading does not repeat it.
    fn redirect(&self, request: &Request, target: Option<&str>) -> Option<Reply> {
        let runner = &self.runner().0;
        if request.method().is_safe()
            || !runner.negotiator.choose(request).is_ok_and(|offer| offer.format.is_for_browsers())
        {
            return None;
        }
        let location = target.map_or_else(
            || {
                let parent = request
                    .path()
                    .trim_end_matches('/')
                    .rsplit_once('/')
                    .map_or("/", |(parent, _)| parent);
                let path =
                    if *request.method() == Method::DELETE { parent } else { request.path() };
                [
                    &runner.base_url.resolve(request),
                    Href::url(if path.is_empty() && request.mount().is_empty() {
                        "/"
                    } else {
                        path
                    })
                    .as_str(),
                ]
                .concat()
            },
            str::to_owned,
        );
        Some(Reply {
            status: 303,
            headers: vec![("location".into(), location), ("vary".into(), "Accept".into())],
            body: Vec::new(),
            chunks: None,
        })
    }
}

impl Reply {
    /// The headers to remove first.
    pub fn stale_headers(&self) -> impl Iterator<Item = &'static str> + use<> {
        ["content-length", "content-encoding", "content-type"]
            .into_iter()
            .chain((self.status == 303).then_some("location"))
    }

    fn new(response: Response, chunks: Option<Chunks>) -> Self {
        let headers =
            response.headers().map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Self { status: response.status(), headers, body: response.into_body(), chunks }
    }
}

impl fmt::Debug for Deferred {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deferred").finish_non_exhaustive()
    }
}

impl fmt::Debug for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reply").field("status", &self.status).finish_non_exhaustive()
    }
}
