//! The responders only carry their value to the layer.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use relmap::__private::web::Deferred;
use relmap::ToDocument;

use crate::carrier::carry;
use crate::{Created, Hypermedia, Streamed};

impl<T: ToDocument + Send + 'static> IntoResponse for Hypermedia<T> {
    fn into_response(self) -> Response {
        carry(StatusCode::OK, Deferred::whole(self.0))
    }
}

impl<T: ToDocument + Send + 'static> IntoResponse for Created<T> {
    fn into_response(self) -> Response {
        carry(StatusCode::CREATED, Deferred::whole(self.0))
    }
}

impl IntoResponse for Streamed {
    fn into_response(self) -> Response {
        carry(StatusCode::OK, self.0)
    }
}
