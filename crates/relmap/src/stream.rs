//! Collections that are sent while they are still being read.

use std::error::Error as StdError;
use std::fmt;
use std::io::Write;

use relmap_core::{Description, Error, Mapper, Request};

use crate::encoder::Encoder;
use crate::{Collection, Response, Runner};

/// What a stream may yield: a member, or a `Result` of one, whose error aborts the body.
///
/// `M` is the mapper, and `Kind` is inferred. Only relmap implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a member of a stream",
    note = "yield a type that derives `ToResource`, or a `Result` of one"
)]
pub trait StreamItem<M, Kind> {
    #[doc(hidden)]
    const MEMBER: &'static Description;

    #[doc(hidden)]
    fn push_to(self, encoder: &mut Encoder, mapper: &M) -> Result<(), Error>;
}

#[derive(Debug)]
pub struct Plain;
#[derive(Debug)]
pub struct Fallible;

impl<T, M: Mapper<T>> StreamItem<M, Plain> for T {
    const MEMBER: &'static Description = &M::DESCRIPTION;

    fn push_to(self, encoder: &mut Encoder, mapper: &M) -> Result<(), Error> {
        encoder.push(&self, mapper)
    }
}

impl<T, E: Into<Box<dyn StdError + Send + Sync>>, M: Mapper<T>> StreamItem<M, Fallible>
    for Result<T, E>
{
    const MEMBER: &'static Description = &M::DESCRIPTION;

    fn push_to(self, encoder: &mut Encoder, mapper: &M) -> Result<(), Error> {
        encoder.push(&self.map_err(Error::new)?, mapper)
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
        let Some(mut encoder) = encoder else { return StreamedResponse { head, members: None } };
        let write = move |out: &mut dyn Write| {
            for member in members {
                member.push_to(&mut encoder, &mapper).map_err(|error| encoder.abort(error))?;
                if encoder.is_full() {
                    out.write_all(&encoder.take_chunk())?;
                }
            }
            let last_chunk = encoder.end().map_err(|error| encoder.abort(error))?;
            Ok(out.write_all(&last_chunk)?)
        };
        StreamedResponse { head, members: Some(Box::new(write)) }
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
    /// discard the file. A member's failure is a [`Problem`](crate::Problem) with its cause, and
    /// the runner's hooks have seen it.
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
