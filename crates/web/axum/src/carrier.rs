//! How a handler's value travels from its responder, which sees no request, to the layer.

use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use relmap::__private::web::{Deferred, missing_layer};

tokio::task_local! {
    /// Lets a responder notice that the layer is missing.
    pub(crate) static INSIDE_LAYER: ();
}

const REMEDY: &str = "`.layer(RelmapLayer::new(runner))` after the routes";

/// Extensions must be `Clone` and `Sync`, and a handler's value need be neither.
#[derive(Clone)]
struct Carrier(Arc<Mutex<Option<Deferred>>>);

pub(crate) fn carry(status: StatusCode, deferred: Deferred) -> Response {
    if INSIDE_LAYER.try_with(|()| ()).is_err() {
        return (StatusCode::INTERNAL_SERVER_ERROR, missing_layer(REMEDY)).into_response();
    }
    let mut response = status.into_response();
    response.extensions_mut().insert(Carrier(Arc::new(Mutex::new(Some(deferred)))));
    response
}

pub(crate) fn take_carried(response: &mut Response) -> Option<Deferred> {
    let carrier = response.extensions_mut().remove::<Carrier>()?;
    carrier.0.lock().ok()?.take()
}
