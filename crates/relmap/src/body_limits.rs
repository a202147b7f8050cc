//! Limits on the body of one request, in place of the runner's.

use relmap_core::{Limits, Request};

use crate::Runner;

/// Replaces the runner's [`Limits`] on request bodies, for one route. What it does not set stays
/// as the runner has it.
///
/// In axum, put it on the route with `.layer(Extension(..))`, and in actix-web with
/// `.app_data(..)`. Without a framework, give it to [`Request::with_value`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct BodyLimits {
    body_bytes: Option<usize>,
    upload_bytes: Option<usize>,
}

impl BodyLimits {
    /// Replaces nothing yet.
    pub const fn new() -> Self {
        Self { body_bytes: None, upload_bytes: None }
    }

    /// Replaces [`Limits::body_bytes`].
    #[must_use]
    pub const fn with_body_bytes(mut self, limit: usize) -> Self {
        self.body_bytes = Some(limit);
        self
    }

    /// Replaces [`Limits::upload_bytes`].
    #[must_use]
    pub const fn with_upload_bytes(mut self, limit: usize) -> Self {
        self.upload_bytes = Some(limit);
        self
    }
}

impl Runner {
    /// The limits under which this request's body is read.
    #[inline]
    pub(crate) fn limits_for(&self, request: &Request) -> Limits {
        let general = &self.0.settings.limits;
        let own = request.value::<BodyLimits>().copied().unwrap_or_default();
        general
            .clone()
            .with_body_bytes(own.body_bytes.unwrap_or(general.body_bytes()))
            .with_upload_bytes(own.upload_bytes.unwrap_or(general.upload_bytes()))
    }
}
