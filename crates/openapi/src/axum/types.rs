//! axum's own extractors and responders.

use axum::extract::{
    FromRequest, FromRequestParts, MatchedPath, NestedPath, OriginalUri, Path, Query,
    RawPathParams, RawQuery, Request, State,
};
use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, StatusCode, Uri, Version, header};
use axum::response::{
    AppendHeaders, Html, IntoResponse, IntoResponseParts, NoContent, Redirect, Response,
    ResponseParts,
};
use axum::{Extension, Form, Json};
use bytes::Bytes;
use relmap::Encoding;
use serde::de::DeserializeOwned;

use crate::table::{Content, describe_extractors, describe_glue, describe_outputs};
use crate::{ApiDocument, DescribeInput, DescribeOutput, Operation, Schema, Undescribed};

describe_glue!(relmap_axum);
describe_extractors!();

impl<T> DescribeInput for State<T> {}
impl<T> DescribeInput for Extension<T> {}
impl DescribeInput for HeaderMap {}
impl DescribeInput for MatchedPath {}
impl DescribeInput for Method {}
impl DescribeInput for NestedPath {}
impl DescribeInput for OriginalUri {}
impl DescribeInput for Parts {}
impl DescribeInput for RawPathParams {}
impl DescribeInput for RawQuery {}
impl DescribeInput for Request {}
impl DescribeInput for Uri {}
impl DescribeInput for Version {}

describe_outputs! {
    [] NoContent => Some(204), Content::Empty;
    [] StatusCode => None, Content::Empty;
    [] Response => None, Content::Unknown;
    [T] Json<T> => Some(200), Content::other(Encoding::Json.media_type(), Schema::any());
    [T] Html<T> => Some(200), Content::other("text/html", Schema::string());
}

impl DescribeOutput for Redirect {
    fn describe(operation: &mut Operation) {
        for status in [303, 307, 308] {
            operation.answer(Some(status), Content::Empty);
        }
    }
}

/// Describes a responder with headers in front of it.
macro_rules! with_headers {
    ($([$($generic:tt)*] $headers:ty),*) => {$(
        impl<R: DescribeOutput, $($generic)*> DescribeOutput for ($headers, R) {
            fn describe(operation: &mut Operation) {
                R::describe(operation);
            }
        }
    )*};
}

with_headers!([] HeaderMap, [K, V, const N: usize] [(K, V); N], [I] AppendHeaders<I>, [T] Extension<T>, [T] Undescribed<T>);

impl<R: DescribeOutput> DescribeOutput for (StatusCode, R) {
    fn describe(operation: &mut Operation) {
        operation.gives_any_status::<R>();
    }
}

impl<P, R: DescribeOutput> DescribeOutput for (StatusCode, P, R) {
    fn describe(operation: &mut Operation) {
        operation.gives_any_status::<R>();
    }
}

impl<T: IntoResponseParts> IntoResponseParts for Undescribed<T> {
    type Error = T::Error;

    fn into_response_parts(self, parts: ResponseParts) -> Result<ResponseParts, T::Error> {
        self.0.into_response_parts(parts)
    }
}

impl<S: Sync, T: FromRequestParts<S>> FromRequestParts<S> for Undescribed<T> {
    type Rejection = T::Rejection;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, T::Rejection> {
        T::from_request_parts(parts, state).await.map(Self)
    }
}

impl<S: Sync, T: FromRequest<S>> FromRequest<S> for Undescribed<T> {
    type Rejection = T::Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Self, T::Rejection> {
        T::from_request(request, state).await.map(Self)
    }
}

impl<T: IntoResponse> IntoResponse for Undescribed<T> {
    fn into_response(self) -> Response {
        self.0.into_response()
    }
}

impl IntoResponse for ApiDocument {
    fn into_response(self) -> Response {
        ([(header::CONTENT_TYPE, Encoding::Json.media_type())], Bytes::from_owner(self))
            .into_response()
    }
}
