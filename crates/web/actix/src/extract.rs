use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use futures_util::StreamExt;
use futures_util::future::LocalBoxFuture;
use relmap::__private::web::{BodyBuffer, Exchange};
use relmap::{BodyLimits, Columns, Problem, ToForm, ToResource};
use serde::de::DeserializeOwned;

use crate::{CurrentRequest, Listed, Precondition, Selected, Submission};

fn exchange(request: &HttpRequest) -> Result<Exchange, Problem> {
    Exchange::found(request.extensions().get())
}

impl FromRequest for CurrentRequest {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(exchange(request).map(Self::new))
    }
}

impl FromRequest for Precondition {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(exchange(request).map(Self::new))
    }
}

impl<T: ToResource> FromRequest for Selected<T> {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(exchange(request).and_then(|exchange| Self::new(&exchange)))
    }
}

impl<T: ToResource + Columns> FromRequest for Listed<T> {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(exchange(request).and_then(|exchange| exchange.listing()).map(Self))
    }
}

impl<T: DeserializeOwned + 'static, F: ToForm + 'static> FromRequest for Submission<T, F> {
    type Error = Problem;
    type Future = LocalBoxFuture<'static, Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let exchange = exchange(request);
        let mut chunks = payload.take();
        let limits = request.app_data::<BodyLimits>().copied();
        Box::pin(async move {
            let exchange = exchange?;
            if let Some(limits) = limits {
                exchange.insert(limits);
            }
            let mut body = exchange.body_buffer()?;
            while let Some(chunk) = chunks.next().await {
                body.push(&chunk.map_err(body_problem)?)?;
            }
            exchange.submit(body).map(Self)
        })
    }
}

fn body_problem(error: PayloadError) -> Problem {
    match error {
        PayloadError::Overflow => BodyBuffer::cut_off(),
        other => BodyBuffer::broken(other),
    }
}
