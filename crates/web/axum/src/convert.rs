//! Between axum's requests and responses, and relmap's.

use std::convert::Infallible;

use axum::body::Body;
use axum::extract::{OriginalUri, Request};
use axum::http::header::{CONTENT_ENCODING, CONTENT_TYPE, ETAG, LOCATION, VARY};
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Uri};
use axum::response::Response;
use futures_util::stream;
use relmap::__private::web::{
    Exchange, MAX_ERROR_TEXT, Outcome, ReplyBody, RequestLine, ResponseHead, is_bare_error,
    vary_needs_accept,
};
use relmap::Runner;

use crate::carrier::take_carried;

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

/// Takes out of a response what the layer has to write.
pub(crate) async fn outcome(response: &mut Response) -> Outcome {
    if let Some(deferred) = take_carried(response) {
        return Outcome::Content(deferred);
    }
    if let Some(problem) = response.extensions_mut().remove() {
        return Outcome::Problem(problem);
    }
    let content_type = response.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes);
    if !is_bare_error(response.status().as_u16(), content_type) {
        return Outcome::Other;
    }
    let body = std::mem::take(response.body_mut());
    let is_encoded = response.headers().contains_key(CONTENT_ENCODING);
    match axum::body::to_bytes(body, MAX_ERROR_TEXT).await {
        Ok(text) if !is_encoded => Outcome::BareError(text.into()),
        _ => Outcome::BareError(Vec::new()),
    }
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
    for name in reply.stale_headers() {
        response.headers_mut().remove(name);
    }
    for (name, value) in reply.headers {
        append(response.headers_mut(), name, value);
    }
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

/// Leaves out a header that HTTP does not allow, and a second `Vary: Accept`.
fn append(headers: &mut HeaderMap, name: String, value: String) {
    let (Ok(name), Ok(value)) = (HeaderName::try_from(name), HeaderValue::try_from(value)) else {
        return;
    };
    let is_repeat = name == VARY
        && value == "Accept"
        && !vary_needs_accept(headers.get_all(VARY).iter().map(HeaderValue::as_bytes));
    if !is_repeat {
        headers.append(name, value);
    }
}
