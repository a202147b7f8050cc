use std::task::{Context, Poll};

use axum::extract::Request;
use axum::response::Response;
use futures_util::future::BoxFuture;
use relmap::__private::web::Outcome;
use relmap::Runner;
use tower_layer::Layer;
use tower_service::Service;

use crate::convert::{exchange, finish};
use crate::handling::Handling;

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
        if let Err(refusal) = exchange.admit() {
            let response = finish(&exchange, Outcome::Problem(refusal), Response::default());
            return Box::pin(std::future::ready(Ok(response)));
        }
        request.extensions_mut().insert(exchange.clone());
        Box::pin(Handling::new(self.inner.call(request), exchange))
    }
}
