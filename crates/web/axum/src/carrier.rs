//! How a handler's value travels from its responder, which sees no request, to the layer.

use std::sync::{Arc, Mutex};

use axum::Extension;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use relmap::__private::web::{Deferred, Outcome, missing_layer};

tokio::task_local! {
    /// Lets a responder notice that the layer is missing.
    pub(crate) static INSIDE_LAYER: ();
}

const REMEDY: &str = "`.layer(RelmapLayer::new(runner))` after the routes";

/// Extensions must be `Clone` and `Sync`, and a handler's value need be neither.
#[derive(Clone)]
struct Carrier(Arc<Mutex<Option<Deferred>>>);

/// The status that a response had to give up for [`NO_LAYER_SEEN`].
#[derive(Clone, Copy)]
struct Intended(StatusCode);

const NO_LAYER_SEEN: StatusCode = StatusCode::INTERNAL_SERVER_ERROR;

pub(crate) fn carry(status: StatusCode, deferred: Deferred) -> Response {
    let mut response = if INSIDE_LAYER.try_with(|()| ()).is_ok() {
        status.into_response()
    } else {
        // The layer is missing, or the handler runs in a task of its own. The value goes along in
        // case the response does reach a layer.
        (NO_LAYER_SEEN, Extension(Intended(status)), missing_layer(REMEDY)).into_response()
    };
    response.extensions_mut().insert(Carrier(Arc::new(Mutex::new(Some(deferred)))));
    response
}

/// The value or problem that a response has for the layer.
#[inline]
pub(crate) fn take_carried(response: &mut Response) -> Option<Outcome> {
    if response.extensions().is_empty() {
        return None;
    }
    if let Some(deferred) = take_value(response) {
        return Some(Outcome::Content(deferred));
    }
    response.extensions_mut().remove().map(Outcome::Problem)
}

fn take_value(response: &mut Response) -> Option<Deferred> {
    let carrier = response.extensions_mut().remove::<Carrier>()?;
    if response.status() == NO_LAYER_SEEN
        && let Some(Intended(status)) = response.extensions_mut().remove()
    {
        *response.status_mut() = status;
    }
    carrier.0.lock().ok()?.take()
}
