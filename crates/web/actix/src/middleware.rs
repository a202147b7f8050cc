use std::future::{Ready, ready};
use std::panic::AssertUnwindSafe;
use std::rc::Rc;

use actix_web::body::{BodyStream, BoxBody, MessageBody, to_bytes_limited};
use actix_web::dev::{Service, ServiceRequest, ServiceResponse, Transform, forward_ready};
use actix_web::error::InternalError;
use actix_web::http::header::{
    CONTENT_ENCODING, CONTENT_TYPE, HeaderName, HeaderValue, LOCATION, VARY,
};
use actix_web::http::{StatusCode, Uri};
use actix_web::web::Bytes;
use actix_web::{Error, HttpMessage, HttpResponse};
use futures_util::future::LocalBoxFuture;
use futures_util::{FutureExt, TryStreamExt};
use relmap::__private::web::{
    Exchange, MAX_ERROR_TEXT, Outcome, is_bare_error, method_override, vary_needs_accept,
};
use relmap::{Problem, Runner};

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
        ready(Ok(RelmapService { options: self.clone(), inner: Rc::new(inner) }))
    }
}

/// The service that [`Relmap`] makes.
#[derive(Debug)]
pub struct RelmapService<S> {
    options: Relmap,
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
        let exchange = exchange(&self.options.runner, &request);
        if let Err(refusal) = overridden.and_then(|()| exchange.admit()) {
            return Box::pin(ready(Ok(request.into_response(finish(
                &exchange,
                Outcome::Problem(refusal),
                HttpResponse::Ok().finish(),
            )))));
        }
        request.extensions_mut().insert(exchange.clone());
        let inner = self.inner.clone();
        Box::pin(async move {
            // The router needs the only handle on the request, so a failure goes on as an error
            // that holds its response.
            let failure = match AssertUnwindSafe(async { inner.call(request).await })
                .catch_unwind()
                .await
            {
                Ok(Ok(response)) => {
                    let (request, response) = response.map_into_boxed_body().into_parts();
                    return Ok(ServiceResponse::new(request, rewrite(&exchange, response).await));
                }
                Ok(Err(error)) => rewrite(&exchange, error.error_response()).await,
                Err(payload) => {
                    finish(&exchange, Outcome::Panic(payload), HttpResponse::Ok().finish())
                }
            };
            Err(InternalError::from_response(failure.status(), failure).into())
        })
    }
}

fn target(uri: &Uri) -> (&str, Option<&str>) {
    (
        uri.path_and_query().map_or("/", |target| target.as_str()),
        uri.authority().map(|authority| authority.as_str()),
    )
}

fn exchange(runner: &Runner, request: &ServiceRequest) -> Exchange {
    // The router's path is partly decoded, so the prefix is measured in segments.
    let (path, segments) =
        (request.path(), request.match_info().unprocessed().matches('/').count());
    let inner_start = segments
        .checked_sub(1)
        .and_then(|skipped| path.rmatch_indices('/').nth(skipped))
        .map_or(path.len(), |(start, _)| start);
    let headers = request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    let (whole, authority) = target(request.uri());
    Exchange::new(
        runner,
        request.method().as_str(),
        whole,
        &path[inner_start..],
        authority,
        headers,
    )
}

fn override_method(request: &mut ServiceRequest) -> Result<(), Problem> {
    let (whole, authority) = target(request.uri());
    let found = method_override(request.method().as_str(), whole, authority, |name| {
        request.headers().get(name).map(HeaderValue::as_bytes)
    })?;
    let Some(found) = found else { return Ok(()) };
    let mut parts = request.uri().clone().into_parts();
    parts.path_and_query = Some(found.target.parse().map_err(Problem::internal)?);
    request.head_mut().uri = Uri::from_parts(parts).map_err(Problem::internal)?;
    request.head_mut().method = found.method.as_str().parse().map_err(Problem::internal)?;
    Ok(())
}

async fn rewrite(exchange: &Exchange, mut response: HttpResponse) -> HttpResponse {
    let carried = {
        let mut extensions = response.extensions_mut();
        extensions
            .remove()
            .map(Outcome::Content)
            .or_else(|| extensions.remove().map(Outcome::Problem))
    };
    if carried.is_some()
        || !is_bare_error(
            response.status().as_u16(),
            response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes),
        )
    {
        return finish(exchange, carried.unwrap_or(Outcome::Other), response);
    }
    let (response, body) = response.into_parts();
    let text = to_bytes_limited(body, MAX_ERROR_TEXT)
        .await
        .ok()
        .and_then(Result::ok)
        .filter(|_| !response.headers().contains_key(CONTENT_ENCODING));
    finish(
        exchange,
        Outcome::BareError(text.unwrap_or_default().into()),
        response.map_into_boxed_body(),
    )
}

fn finish(exchange: &Exchange, outcome: Outcome, mut response: HttpResponse) -> HttpResponse {
    let location = response.headers().get(LOCATION).and_then(|location| location.to_str().ok());
    let Some(reply) = exchange.reply(outcome, response.status().as_u16(), location) else {
        return response;
    };
    *response.status_mut() =
        StatusCode::from_u16(reply.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    let headers = response.headers_mut();
    reply.stale_headers().for_each(|name| drop(headers.remove(name)));
    for (name, value) in reply.headers {
        let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value))
        else {
            continue;
        };
        if name != VARY
            || value != "Accept"
            || vary_needs_accept(headers.get_all(VARY).map(HeaderValue::as_bytes))
        {
            headers.append(name, value);
        }
    }
    response.set_body(reply.chunks.map_or_else(
        || BoxBody::new(reply.body),
        |chunks| BoxBody::new(BodyStream::new(chunks.map_ok(Bytes::from))),
    ))
}
