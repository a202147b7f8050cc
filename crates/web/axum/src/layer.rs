use std::panic::AssertUnwindSafe;
use std::task::{Context, Poll};

use axum::body::Body;
use axum::extract::{OriginalUri, Request};
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE, LOCATION, VARY};
use axum::http::{HeaderName, HeaderValue, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use relmap::__private::web::{Exchange, MAX_ERROR_TEXT, Outcome, is_bare_error, vary_needs_accept};
use relmap::Runner;
use tower_layer::Layer;
use tower_service::Service;

use crate::respond::Carrier;

tokio::task_local! {
    /// Lets a responder, which sees no request, notice that the layer is missing.
    pub(crate) static INSIDE_LAYER: ();
}

/// Writes the responders and problems of the routes inside it. Add it after the routes.
///
/// Unknown routes, wrong methods, rejections, panics, and any other error that is empty or plain
/// text become negotiated problems. Other responses pass untouched. A write whose Accept header
/// suits no format is refused before its handler runs.
///
/// On a nested router, it puts that router's prefix in front of links. Middleware that reads
/// bodies, such as compression, goes outside it.
#[derive(Debug, Clone)]
pub struct RelmapLayer(Runner);

impl RelmapLayer {
    /// A layer that answers with `runner`.
    pub fn new(runner: Runner) -> Self {
        Self(runner)
    }
}

impl<S> Layer<S> for RelmapLayer {
    type Service = RelmapService<S>;

    fn layer(&self, inner: S) -> RelmapService<S> {
        RelmapService { runner: self.0.clone(), inner }
    }
}

/// The service that [`RelmapLayer`] makes.
#[derive(Debug, Clone)]
pub struct RelmapService<S> {
    runner: Runner,
    inner: S,
}

impl<S> Service<Request> for RelmapService<S>
where
    S: Service<Request, Response = Response, Future: Send + 'static, Error: Send + 'static>,
{
    type Response = Response;
    type Error = S::Error;
    type Future = BoxFuture<'static, Result<Response, S::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let exchange = exchange(&self.runner, &request);
        request.extensions_mut().insert(exchange.clone());
        let handled = exchange.admit().map(|()| {
            INSIDE_LAYER.scope((), AssertUnwindSafe(self.inner.call(request)).catch_unwind())
        });
        Box::pin(async move {
            let mut response = match handled {
                Err(refusal) => refusal.into_response(),
                Ok(handled) => match handled.await {
                    Ok(response) => response?,
                    Err(payload) => {
                        return Ok(finish(&exchange, Outcome::Panic(payload), Response::default()));
                    }
                },
            };
            Ok(finish(&exchange, outcome(&mut response).await, response))
        })
    }
}

pub(crate) fn target_and_authority(uri: &Uri) -> (&str, Option<&str>) {
    (
        uri.path_and_query().map_or("/", |target| target.as_str()),
        uri.authority().map(|authority| authority.as_str()),
    )
}

pub(crate) fn exchange(runner: &Runner, request: &Request) -> Exchange {
    let uri = request.uri();
    let whole = request.extensions().get::<OriginalUri>().map_or(uri, |original| original);
    let headers = request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    let (target, authority) = target_and_authority(whole);
    Exchange::new(runner, request.method().as_str(), target, uri.path(), authority, headers)
}

async fn outcome(response: &mut Response) -> Outcome {
    if let Some(deferred) =
        response.extensions_mut().remove::<Carrier>().and_then(|carrier| carrier.take())
    {
        return Outcome::Content(deferred);
    }
    if let Some(problem) = response.extensions_mut().remove() {
        return Outcome::Problem(problem);
    }
    if !is_bare_error(
        response.status().as_u16(),
        response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes),
    ) {
        return Outcome::Other;
    }
    let text = axum::body::to_bytes(std::mem::take(response.body_mut()), MAX_ERROR_TEXT).await;
    Outcome::BareError(
        text.ok()
            .filter(|_| !response.headers().contains_key(CONTENT_ENCODING))
            .unwrap_or_default()
            .into(),
    )
}

pub(crate) fn finish(exchange: &Exchange, outcome: Outcome, mut response: Response) -> Response {
    let location = response.headers().get(LOCATION).and_then(|location| location.to_str().ok());
    let Some(reply) = exchange.reply(outcome, response.status().as_u16(), location) else {
        return response;
    };
    *response.status_mut() =
        StatusCode::from_u16(reply.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    reply.stale_headers().for_each(|name| drop(response.headers_mut().remove(name)));
    *response.body_mut() = reply.chunks.map_or_else(|| reply.body.into(), Body::from_stream);
    let headers = response.headers_mut();

    for (name, value) in reply.headers {
        let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value))
        else {
            continue;
        };
        if name != VARY
            || value != "Accept"
            || vary_needs_accept(headers.get_all(VARY).iter().map(HeaderValue::as_bytes))
        {
            headers.append(name, value);
        }
    }
    response
}
