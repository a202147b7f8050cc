//! An async stream of members, as a response's body.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_util::{Stream, stream};
use relmap_core::Error;

use crate::StreamItem;
use crate::encoder::Encoder;
use crate::failure::panic_error;

/// A streamed body. An error must abort the connection.
pub type Chunks = Pin<Box<dyn Stream<Item = Result<Vec<u8>, Error>> + Send>>;

enum Progress {
    /// A full chunk, or what there is while the source is waiting.
    Chunk(Vec<u8>),
    Waiting,
    LastChunk(Vec<u8>),
}

pub(super) fn chunks<S, M: Send + 'static, Kind>(members: S, mapper: M, encoder: Encoder) -> Chunks
where
    S: Stream<Item: StreamItem<M, Kind>> + Send + 'static,
{
    let mut members = Box::pin(members);
    let mut unfinished = Some(encoder);
    Box::pin(stream::poll_fn(move |context| {
        let Some(encoder) = &mut unfinished else { return Poll::Ready(None) };
        let step = AssertUnwindSafe(|| advance(members.as_mut(), &mapper, encoder, context));
        let last = match catch_unwind(step) {
            Ok(Ok(Progress::Chunk(chunk))) => return Poll::Ready(Some(Ok(chunk))),
            Ok(Ok(Progress::Waiting)) => return Poll::Pending,
            Ok(Ok(Progress::LastChunk(chunk))) => Ok(chunk),
            Ok(Err(error)) => Err(encoder.abort(error)),
            Err(payload) => Err(encoder.abort(panic_error(&*payload))),
        };
        unfinished = None;
        Poll::Ready(Some(last))
    }))
}

fn advance<S: Stream<Item: StreamItem<M, Kind>>, M, Kind>(
    mut members: Pin<&mut S>,
    mapper: &M,
    encoder: &mut Encoder,
    context: &mut Context<'_>,
) -> Result<Progress, Error> {
    while !encoder.is_full() {
        match members.as_mut().poll_next(context) {
            Poll::Ready(Some(member)) => member.push_to(encoder, mapper)?,
            Poll::Ready(None) => return Ok(Progress::LastChunk(encoder.end()?)),
            Poll::Pending => break,
        }
    }
    let chunk = encoder.take_chunk();
    Ok(if chunk.is_empty() { Progress::Waiting } else { Progress::Chunk(chunk) })
}
