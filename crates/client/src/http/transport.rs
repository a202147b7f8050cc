use std::future::poll_fn;

use bytes::Bytes;
use futures_util::future::BoxFuture;
use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Full};
use tower_service::Service;

use crate::error::Cause;

pub(crate) type Body = UnsyncBoxBody<Bytes, Cause>;
pub(crate) type Answer<'t> = BoxFuture<'t, Result<http::Response<Body>, Cause>>;

/// Sends one request, and neither follows redirects nor retries.
pub(crate) trait Transport: Send + Sync {
    fn send(&self, request: http::Request<Bytes>) -> Answer<'_>;
}

impl<F: Fn(http::Request<Bytes>) -> Answer<'static> + Send + Sync> Transport for F {
    fn send(&self, request: http::Request<Bytes>) -> Answer<'_> {
        self(request)
    }
}

pub(crate) fn over_service<S, B>(service: S) -> Box<dyn Transport>
where
    S: Service<http::Request<Full<Bytes>>, Response = http::Response<B>>,
    S: Clone + Send + Sync + 'static,
    S::Future: Send,
    S::Error: Into<Cause>,
    B: http_body::Body<Data = Bytes> + Send + 'static,
    B::Error: Into<Cause>,
{
    Box::new(move |request: http::Request<Bytes>| -> Answer<'static> {
        let mut service = service.clone();
        Box::pin(async move {
            poll_fn(|context| service.poll_ready(context)).await.map_err(Into::into)?;
            let response = service.call(request.map(Full::new)).await.map_err(Into::into)?;
            Ok(response.map(|body| body.map_err(Into::into).boxed_unsync()))
        })
    })
}
