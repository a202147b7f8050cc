use std::future::{Ready, ready};
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::error::InternalError;
use actix_web::{Error, HttpMessage, HttpResponse};
use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;
use relmap::__private::web::Outcome;
use relmap::Runner;

use crate::convert::{exchange, finish, rewrite};
use crate::method_override::override_method;
use crate::placement::Placement;

/// Middleware that writes the responders and problems of the routes inside it.
///
/// Unknown routes, wrong methods, extractor errors, panics, and any other error that is empty or
/// plain text become negotiated problems. Other responses pass untouched. A write whose Accept
/// header suits no format is refused before its handler runs.
///
/// On a scope, it puts that scope's prefix in front of links. Middleware that reads bodies, such as
/// compression, goes outside it.
#[derive(Debug, Clone)]
pub struct Relmap {
    runner: Runner,
    overrides_methods: bool,
}

impl Relmap {
    /// Middleware that answers with `runner`.
    pub fn new(runner: Runner) -> Self {
        Self { runner, overrides_methods: false }
    }

    /// Lets a POST with `?_method=PUT`, `PATCH` or `DELETE` reach that method's route, as HTML
    /// forms and Collection+JSON commands need. One from another site is refused with a 403.
    #[must_use]
    pub fn with_method_override(mut self) -> Self {
        self.overrides_methods = true;
        self
    }
}

impl<S, B> Transform<S, ServiceRequest> for Relmap
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Transform = RelmapService<S>;
    type InitError = ();
    type Future = Ready<Result<RelmapService<S>, ()>>;

    fn new_transform(&self, inner: S) -> Self::Future {
        ready(Ok(RelmapService {
            options: self.clone(),
            placement: Placement::around::<S>(),
            inner: Rc::new(inner),
        }))
    }
}

/// The service that [`Relmap`] makes.
#[derive(Debug)]
pub struct RelmapService<S> {
    options: Relmap,
    placement: Placement,
    inner: Rc<S>,
}

impl<S, B> Service<ServiceRequest> for RelmapService<S>
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    type Response = ServiceResponse;
    type Error = Error;
    type Future = LocalBoxFuture<'static, Result<ServiceResponse, Error>>;

    forward_ready!(inner);

    fn call(&self, mut request: ServiceRequest) -> Self::Future {
        let overridden =
            if self.options.overrides_methods { override_method(&mut request) } else { Ok(()) };
        let exchange = exchange(&self.options.runner, self.placement, &request);
        if let Err(refusal) = overridden.and_then(|()| exchange.admit()) {
            let response =
                finish(&exchange, Outcome::Problem(refusal), HttpResponse::Ok().finish());
            return Box::pin(ready(Ok(request.into_response(response))));
        }
        request.extensions_mut().insert(exchange.clone());
        let inner = self.inner.clone();
        Box::pin(async move {
            let handling = AssertUnwindSafe(async { inner.call(request).await }).catch_unwind();
            let failure = match handling.await {
                Ok(Ok(response)) => {
                    let (request, response) = response.map_into_boxed_body().into_parts();
                    return Ok(ServiceResponse::new(request, rewrite(&exchange, response).await));
                }
                Ok(Err(error)) => rewrite(&exchange, error.error_response()).await,
                Err(payload) => {
                    finish(&exchange, Outcome::Panic(payload), HttpResponse::Ok().finish())
                }
            };
            // The router needs the only handle on the request, so a failure goes on as an error
            // that holds its response.
            Err(InternalError::from_response(failure.status(), failure).into())
        })
    }
}
