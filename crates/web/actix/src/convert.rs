//! Between actix-web's requests and responses, and relmap's.

use actix_web::body::{BodyStream, BoxBody, to_bytes_limited};
use actix_web::dev::ServiceRequest;
use actix_web::http::StatusCode;
use actix_web::http::header::{
    CONTENT_ENCODING, CONTENT_TYPE, ETAG, HeaderMap, HeaderName, HeaderValue, LOCATION, VARY,
};
use actix_web::web::Bytes;
use actix_web::{HttpMessage, HttpResponse};
use futures_util::TryStreamExt;
use relmap::__private::web::{
    Exchange, MAX_ERROR_TEXT, Outcome, Reply, ReplyBody, RequestLine, ResponseHead, is_bare_error,
    vary_needs_accept,
};
use relmap::Runner;

use crate::placement::Placement;

pub(crate) fn request_line(request: &ServiceRequest) -> RequestLine<'_> {
    RequestLine {
        method: request.method().as_str(),
        target: request.uri().path_and_query().map_or("/", |target| target.as_str()),
        authority: request.uri().authority().map(|authority| authority.as_str()),
    }
}

pub(crate) fn exchange(
    runner: &Runner,
    placement: Placement,
    request: &ServiceRequest,
) -> Exchange {
    let headers = request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    let extensions = request.extensions();
    let outer = extensions.get();
    Exchange::new(
        runner,
        request_line(request),
        placement.inner_path(request, outer),
        headers,
        outer,
    )
}

/// Writes what the response carries, or makes a problem of a bare error.
pub(crate) async fn rewrite(exchange: &Exchange, mut response: HttpResponse) -> HttpResponse {
    if let Some(carried) = take_carried(&mut response) {
        return finish(exchange, carried, response);
    }
    let content_type = response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes);
    if !is_bare_error(response.status().as_u16(), content_type) {
        return finish(exchange, Outcome::Other, response);
    }
    let (response, body) = response.into_parts();
    let is_encoded = response.headers().contains_key(CONTENT_ENCODING);
    let text = match to_bytes_limited(body, MAX_ERROR_TEXT).await {
        Ok(Ok(text)) if !is_encoded => text.into(),
        _ => Vec::new(),
    };
    finish(exchange, Outcome::BareError(text), response.map_into_boxed_body())
}

fn take_carried(response: &mut HttpResponse) -> Option<Outcome> {
    let mut extensions = response.extensions_mut();
    if let Some(deferred) = extensions.remove() {
        return Some(Outcome::Content(deferred));
    }
    extensions.remove().map(Outcome::Problem)
}

/// Writes the outcome into the response that carried it.
pub(crate) fn finish(
    exchange: &Exchange,
    outcome: Outcome,
    mut response: HttpResponse,
) -> HttpResponse {
    let head = ResponseHead {
        status: response.status().as_u16(),
        location: response.headers().get(LOCATION).and_then(|location| location.to_str().ok()),
        has_etag: response.headers().contains_key(ETAG),
    };
    let Some(reply) = exchange.reply(outcome, head) else { return response };
    *response.status_mut() =
        StatusCode::from_u16(reply.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    set_headers(response.headers_mut(), &reply);
    response.set_body(match reply.body {
        ReplyBody::Whole(bytes) => BoxBody::new(bytes),
        ReplyBody::Streamed(chunks) => BoxBody::new(BodyStream::new(chunks.map_ok(Bytes::from))),
    })
}

/// Leaves out a header that HTTP does not allow.
fn set_headers(headers: &mut HeaderMap, reply: &Reply) {
    headers.retain(|name, _| !reply.displaces(name.as_str()));
    if let Some(content_type) = reply.content_type
        && let Ok(value) =
            HeaderValue::from_maybe_shared(Bytes::from_static(content_type.as_bytes()))
    {
        headers.insert(CONTENT_TYPE, value);
    }
    if vary_needs_accept(headers.get_all(VARY).map(HeaderValue::as_bytes)) {
        headers.append(VARY, HeaderValue::from_static("Accept"));
    }
    for (name, value) in &reply.more_headers {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            headers.append(name, value);
        }
    }
}
