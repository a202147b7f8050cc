//! The layer's future. An `async` block would hold, and copy, the inner future several times over.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use axum::response::Response;
use futures_util::future::BoxFuture;
use pin_project_lite::pin_project;
use relmap::__private::web::{Exchange, Outcome, passes_through};

use crate::carrier::{INSIDE_LAYER, take_carried};
use crate::convert::{finish, rewrite_other};

pin_project! {
    pub(crate) struct Handling<F> {
        #[pin]
        inner: F,
        exchange: Exchange,
        // Follows `inner`, for a response whose body may have to be read.
        rewriting: Option<BoxFuture<'static, Response>>,
    }
}

impl<F> Handling<F> {
    pub(crate) fn new(inner: F, exchange: Exchange) -> Self {
        Self { inner, exchange, rewriting: None }
    }
}

impl<F: Future<Output = Result<Response, E>>, E> Future for Handling<F> {
    type Output = Result<Response, E>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        if let Some(rewriting) = this.rewriting {
            return rewriting.as_mut().poll(context).map(Ok);
        }
        let poll_inner = AssertUnwindSafe(|| this.inner.poll(context));
        let mut response = match INSIDE_LAYER.sync_scope((), || catch_unwind(poll_inner)) {
            Ok(polled) => ready!(polled)?,
            Err(payload) => {
                return Poll::Ready(Ok(finish(
                    this.exchange,
                    Outcome::Panic(payload),
                    Response::default(),
                )));
            }
        };
        if let Some(carried) = take_carried(&mut response) {
            return Poll::Ready(Ok(finish(this.exchange, carried, response)));
        }
        if passes_through(response.status().as_u16()) {
            return Poll::Ready(Ok(response));
        }
        let rewriting = Box::pin(rewrite_other(this.exchange.clone(), response));
        this.rewriting.insert(rewriting).as_mut().poll(context).map(Ok)
    }
}
