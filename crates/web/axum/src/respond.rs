//! The responders only carry their value to the layer.

use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use relmap::__private::web::{Deferred, missing_layer};
use relmap::ToDocument;

use crate::layer::INSIDE_LAYER;
use crate::{Created, Hypermedia, Streamed};

/// Extensions must be `Clone` and `Sync`, and a handler's value need be neither.
#[derive(Clone)]
pub(crate) struct Carrier(Arc<Mutex<Option<Deferred>>>);

impl Carrier {
    pub(crate) fn take(&self) -> Option<Deferred> {
        self.0.lock().ok()?.take()
    }
}

const REMEDY: &str = "`.layer(RelmapLayer::new(runner))` after the routes";

fn carry(status: StatusCode, deferred: Deferred) -> Response {
    if INSIDE_LAYER.try_with(|()| ()).is_err() {
        return (StatusCode::INTERNAL_SERVER_ERROR, missing_layer(REMEDY)).into_response();
    }
    let mut response = status.into_response();
    response.extensions_mut().insert(Carrier(Arc::new(Mutex::new(Some(deferred)))));
    response
}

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
