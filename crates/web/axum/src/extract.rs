use std::error::Error;

use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::Extensions;
use axum::http::request::Parts;
use futures_util::StreamExt;
use http_body_util::LengthLimitError;
use relmap::__private::web::{BodyBuffer, Exchange};
use relmap::{BodyLimits, Columns, Problem, ToForm, ToResource};
use serde::de::DeserializeOwned;

use crate::{CurrentRequest, Listed, Precondition, Selected, Submission};

fn exchange(extensions: &Extensions) -> Result<Exchange, Problem> {
    Exchange::found(extensions.get())
}

impl<S: Sync> FromRequestParts<S> for CurrentRequest {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        exchange(&parts.extensions).map(Self::new)
    }
}

impl<S: Sync> FromRequestParts<S> for Precondition {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        exchange(&parts.extensions).map(Self::new)
    }
}

impl<S: Sync, T: ToResource> FromRequestParts<S> for Selected<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        Self::new(&exchange(&parts.extensions)?)
    }
}

impl<S: Sync, T: ToResource + Columns> FromRequestParts<S> for Listed<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        exchange(&parts.extensions)?.listing().map(Self)
    }
}

impl<S: Sync, T: DeserializeOwned + 'static, F: ToForm + 'static> FromRequest<S>
    for Submission<T, F>
{
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        let exchange = exchange(request.extensions())?;
        if let Some(limits) = request.extensions().get::<BodyLimits>() {
            exchange.insert(*limits);
        }
        let mut body = exchange.body_buffer()?;
        let mut chunks = request.into_body().into_data_stream();
        while let Some(chunk) = chunks.next().await {
            body.push(&chunk.map_err(body_problem)?)?;
        }
        exchange.submit(body).map(Self)
    }
}

fn body_problem(error: axum::Error) -> Problem {
    // Each middleware that wraps the body wraps its errors too.
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    if causes.any(|cause| cause.is::<LengthLimitError>()) {
        return BodyBuffer::cut_off();
    }
    BodyBuffer::broken(error)
}
