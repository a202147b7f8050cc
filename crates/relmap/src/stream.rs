//! Collections that are sent while they are still being read.

use std::error::Error as StdError;
use std::fmt;
use std::io::Write;

use relmap_core::__private::runner::Workspace;
use relmap_core::format::CollectionWriter;
use relmap_core::{Description, Error, Mapper, Problem, Request, Resource, Selection};

use crate::collection::Head;
use crate::negotiation::Offer;
use crate::runner::{Delivery, trace_choice};
use crate::{Collection, Response, Runner};

const CHUNK: usize = 32 << 10;

/// What a stream may yield: a member, or a `Result` of one, whose error aborts the body.
///
/// `M` is the mapper, and `Kind` is inferred. Only relmap implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a member of a stream",
    note = "yield a type that derives `ToResource`, or a `Result` of one"
)]
pub trait StreamItem<M, Kind> {
    #[doc(hidden)]
    const MEMBER: Description;

    #[doc(hidden)]
    fn push_to(self, encoder: &mut Encoder, mapper: &M) -> Result<(), Error>;
}

#[derive(Debug)]
pub struct Plain;
#[derive(Debug)]
pub struct Fallible;

impl<T, M: Mapper<T>> StreamItem<M, Plain> for T {
    const MEMBER: Description = M::DESCRIPTION;

    fn push_to(self, encoder: &mut Encoder, mapper: &M) -> Result<(), Error> {
        encoder.push(&self, mapper)
    }
}

impl<T, E: Into<Box<dyn StdError + Send + Sync>>, M: Mapper<T>> StreamItem<M, Fallible>
    for Result<T, E>
{
    const MEMBER: Description = M::DESCRIPTION;

    fn push_to(self, encoder: &mut Encoder, mapper: &M) -> Result<(), Error> {
        encoder.push(&self.map_err(Error::new)?, mapper)
    }
}

/// Writes one collection a member at a time. It borrows nothing, so an async body can own it.
pub struct Encoder {
    runner: Runner,
    request: Request,
    offer: Offer,
    selection: Selection,
    base: String,
    head: Resource<'static>,
    writer: Option<Box<dyn CollectionWriter>>,
    workspace: Workspace<'static>,
    out: Vec<u8>,
}

impl Encoder {
    /// The response has no body, unless it is a problem's. Then there is no encoder.
    pub(crate) fn begin(
        runner: &Runner,
        members: Description,
        head: &Head,
        request: &Request,
    ) -> (Response, Option<Self>) {
        let request = runner.0.base_url.relative(request);
        match Self::try_begin(runner, members, head, &request) {
            Ok(encoder) => {
                let response = Response::new(200, &encoder.offer, Vec::new());
                trace_choice(&response, &request);
                (response, Some(encoder))
            }
            Err(problem) => (runner.respond(&problem, &request), None),
        }
    }

    fn try_begin(
        runner: &Runner,
        members: Description,
        head: &Head,
        request: &Request,
    ) -> Result<Self, Problem> {
        let offer = runner.0.negotiator.choose(request)?.clone();
        let selection = runner.select(Some(members), &offer, request)?;
        let base = runner.0.base_url.resolve(request).into_owned();
        let context = runner.write_context(&offer, &selection, request, &base, Delivery::Streamed);
        let head = Workspace::head(members, &context, |builder| head.fill(builder))?.into_owned();
        let mut out = Vec::new();
        let writer = Some(offer.format.begin_collection(&head, &context, &mut out)?);
        Ok(Self {
            runner: runner.clone(),
            request: request.clone(),
            offer,
            selection,
            base,
            head,
            writer,
            workspace: Workspace::default(),
            out,
        })
    }

    fn push<T>(&mut self, member: &T, mapper: &impl Mapper<T>) -> Result<(), Error> {
        let Some(writer) = &mut self.writer else { return Ok(()) };
        let context = self.runner.write_context(
            &self.offer,
            &self.selection,
            &self.request,
            &self.base,
            Delivery::Streamed,
        );
        let mut workspace = std::mem::take(&mut self.workspace).recycle();
        writer.member(workspace.map(member, mapper, &context)?, &context, &mut self.out)?;
        self.workspace = workspace.recycle();
        Ok(())
    }

    pub(crate) fn end(&mut self) -> Result<Vec<u8>, Error> {
        let context = self.runner.write_context(
            &self.offer,
            &self.selection,
            &self.request,
            &self.base,
            Delivery::Streamed,
        );
        self.writer
            .take()
            .map_or(Ok(()), |writer| writer.end(&self.head, &context, &mut self.out))?;
        Ok(std::mem::take(&mut self.out))
    }

    pub(crate) fn is_full(&self) -> bool {
        self.out.len() >= CHUNK
    }

    /// All but the last byte, which the format may still take back.
    pub(crate) fn take_chunk(&mut self) -> Vec<u8> {
        let mut rest = Vec::with_capacity(self.out.len() + self.out.len() / 4);
        rest.extend(self.out.pop());
        std::mem::replace(&mut self.out, rest)
    }

    /// The client can be told nothing now, but the application is.
    pub(crate) fn abort(&self, error: Error) -> Error {
        Error::new(self.runner.report(Problem::internal(error), &self.request))
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").finish_non_exhaustive()
    }
}

type WriteMembers<'s> = Box<dyn FnOnce(&mut dyn Write) -> Result<(), Error> + 's>;

/// An answer whose status and headers are settled, and whose body is yet to be written.
#[must_use = "call `write_to`"]
pub struct StreamedResponse<'s> {
    head: Response,
    members: Option<WriteMembers<'s>>,
}

impl Runner {
    /// Answers with the members of an iterator, holding one at a time.
    ///
    /// ```
    /// # use relmap::{Collection, Request, Runner, ToResource};
    /// # #[derive(ToResource)] struct Track { id: u64 }
    /// let tracks = Collection::new((1..=1000).map(|id| Track { id }));
    /// let response = Runner::builder().build()?.stream(tracks, &Request::new("/tracks"));
    /// assert_eq!(response.status(), 200);
    /// response.write_to(std::io::sink())?;
    /// # Ok::<(), relmap::Error>(())
    /// ```
    pub fn stream<'s, I, M: 's, Kind>(
        &self,
        collection: Collection<I, M>,
        request: &Request,
    ) -> StreamedResponse<'s>
    where
        I: IntoIterator<Item: StreamItem<M, Kind>> + 's,
    {
        let Collection { members, mapper, head } = collection;
        let (head, encoder) =
            Encoder::begin(self, <I::Item as StreamItem<M, Kind>>::MEMBER, &head, request);
        let write = |mut encoder: Encoder| -> WriteMembers<'s> {
            Box::new(move |out| {
                for member in members {
                    member.push_to(&mut encoder, &mapper).map_err(|error| encoder.abort(error))?;
                    if encoder.is_full() {
                        out.write_all(&encoder.take_chunk())?;
                    }
                }
                Ok(out.write_all(&encoder.end().map_err(|error| encoder.abort(error))?)?)
            })
        };
        StreamedResponse { head, members: encoder.map(write) }
    }
}

impl StreamedResponse<'_> {
    /// 200, or the status of a problem found before the first member.
    pub fn status(&self) -> u16 {
        self.head.status()
    }

    /// The value for `Content-Type`.
    pub fn content_type(&self) -> &str {
        self.head.content_type()
    }

    /// As [`Response::headers`].
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.head.headers()
    }

    /// Writes the body, in chunks of about 32 KiB.
    ///
    /// # Errors
    /// When a member or `out` fails. The document is then left unclosed: abort the connection or
    /// discard the file. A member's failure is a [`Problem`] with its cause, and the runner's
    /// hooks have seen it.
    pub fn write_to(self, mut out: impl Write) -> Result<(), Error> {
        match self.members {
            Some(write) => write(&mut out)?,
            None => out.write_all(self.head.body())?,
        }
        Ok(out.flush()?)
    }
}

impl fmt::Debug for StreamedResponse<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamedResponse").field("status", &self.status()).finish_non_exhaustive()
    }
}
