use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use futures_util::future::BoxFuture;
use futures_util::stream::{self, BoxStream, Stream, StreamExt, TryStreamExt};
use serde::de::DeserializeOwned;

use crate::walk::Walk;
use crate::{Error, Representation};

/// The members of a list, across its pages. It is a `Stream`, and ends after an error.
///
/// A page is fetched when its first member is asked for, and so is a member that is only a link.
#[must_use = "it fetches nothing until it is asked"]
pub struct Items(BoxStream<'static, Result<Representation, Error>>);

impl Items {
    pub(crate) fn new(walk: BoxFuture<'static, Result<Walk, Error>>) -> Self {
        let members = |walk| {
            stream::try_unfold(walk, |mut walk: Walk| async move {
                Ok(walk.next().await?.map(|member| (member, walk)))
            })
        };
        Self(stream::once(walk).map_ok(members).try_flatten().fuse().boxed())
    }

    /// The next member.
    pub async fn next(&mut self) -> Option<Result<Representation, Error>> {
        self.0.next().await
    }

    /// All the members that are left.
    ///
    /// # Errors
    /// When a page cannot be fetched, or the pages are too many or a loop.
    pub async fn to_vec(self) -> Result<Vec<Representation>, Error> {
        self.0.try_collect().await
    }

    /// All the members that are left, each [read](Representation::deserialize) into a `T`.
    ///
    /// # Errors
    /// As for [`to_vec`](Self::to_vec), and when a member does not fit `T`.
    pub async fn deserialize<T: DeserializeOwned>(self) -> Result<Vec<T>, Error> {
        self.0.map(|member| member?.deserialize()).try_collect().await
    }
}

impl Stream for Items {
    type Item = Result<Representation, Error>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.0.poll_next_unpin(context)
    }
}

impl fmt::Debug for Items {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").finish_non_exhaustive()
    }
}
