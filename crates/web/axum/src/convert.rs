//! Between axum's requests and responses, and relmap's.

use std::convert::Infallible;

use axum::body::{Body, Bytes};
use axum::extract::{OriginalUri, Request};
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE, ETAG, LOCATION, VARY};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Uri};
use axum::response::Response;
use futures_util::stream;
use relmap::__private::web::{
    Exchange, MAX_ERROR_TEXT, Outcome, Reply, ReplyBody, RequestLine, ResponseHead, is_bare_error,
    vary_needs_accept,
};
use relmap::Runner;

#[inline]
pub(crate) fn request_line<'r>(method: &'r Method, uri: &'r Uri) -> RequestLine<'r> {
    RequestLine {
        method: method.as_str(),
        target: uri.path_and_query().map_or("/", |target| target.as_str()),
        authority: uri.authority().map(|authority| authority.as_str()),
    }
}

pub(crate) fn exchange(runner: &Runner, request: &Request) -> Exchange {
    // A nested router takes its prefix off the request's own URI.
    let as_sent = match request.extensions().get() {
        Some(OriginalUri(original)) => original,
        None => request.uri(),
    };
    let headers = request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    let line = request_line(request.method(), as_sent);
    Exchange::new(runner, line, request.uri().path(), headers, request.extensions().get())
}

/// For a response that carries nothing: makes a problem of a bare error.
pub(crate) async fn rewrite_other(exchange: Exchange, mut response: Response) -> Response {
    let content_type = response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes);
    if !is_bare_error(response.status().as_u16(), content_type) {
        return finish(&exchange, Outcome::Other, response);
    }
    let body = std::mem::take(response.body_mut());
    let is_encoded = response.headers().contains_key(CONTENT_ENCODING);
    let text = match axum::body::to_bytes(body, MAX_ERROR_TEXT).await {
        Ok(text) if !is_encoded => text.into(),
        _ => Vec::new(),
    };
    finish(&exchange, Outcome::BareError(text), response)
}

/// Writes the outcome into the response that carried it.
pub(crate) fn finish(exchange: &Exchange, outcome: Outcome, mut response: Response) -> Response {
    let head = ResponseHead {
        status: response.status().as_u16(),
        location: response.headers().get(LOCATION).and_then(|location| location.to_str().ok()),
        has_etag: response.headers().contains_key(ETAG),
    };
    let Some(reply) = exchange.reply(outcome, head) else { return response };
    *response.status_mut() =
        StatusCode::from_u16(reply.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    set_headers(response.headers_mut(), &reply);
    *response.body_mut() = match reply.body {
        // For an empty body axum would add `Content-Length: 0`, which a cache would take for the
        // length of what it has stored.
        ReplyBody::Whole(_) if reply.status == 304 => {
            Body::from_stream(stream::empty::<Result<Vec<u8>, Infallible>>())
        }
        ReplyBody::Whole(bytes) => Body::from(bytes),
        ReplyBody::Streamed(chunks) => Body::from_stream(chunks),
    };
    response
}

/// Leaves out a header that HTTP does not allow.
fn set_headers(headers: &mut HeaderMap, reply: &Reply) {
    while let Some(stale) = headers.keys().find(|name| reply.displaces(name.as_str())).cloned() {
        headers.remove(stale);
    }
    if let Some(content_type) = reply.content_type
        && let Ok(value) =
            HeaderValue::from_maybe_shared(Bytes::from_static(content_type.as_bytes()))
    {
        headers.insert(CONTENT_TYPE, value);
    }
    if vary_needs_accept(headers.get_all(VARY).iter().map(HeaderValue::as_bytes)) {
        headers.append(VARY, const { HeaderValue::from_static("Accept") });
    }
    for (name, value) in &reply.more_headers {
        if let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) {
            headers.append(name, value);
        }
    }
}
