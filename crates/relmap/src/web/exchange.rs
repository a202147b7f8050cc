//! One request, from the moment that the layer sees it.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use relmap_core::__private::runner::split_list;
use relmap_core::{Method, Problem, Request, Selection, ToForm, ToResource};
use relmap_submission::__private::BodyLimit;
use relmap_submission::Submission;
use serde::de::DeserializeOwned;

use crate::Runner;

/// A longer error body is not read, and the problem then has no message.
pub const MAX_ERROR_TEXT: usize = 8 << 10;

/// Shared by the layer and the extractors, so that a value added by one reaches the mappers.
#[derive(Debug, Clone)]
pub struct Exchange(Arc<(Runner, Mutex<Request>)>);

impl Exchange {
    /// `whole` is the target as the client sent it, and `inner_path` what the router that has the
    /// layer sees of its path.
    pub fn new<'h>(
        runner: &Runner,
        method: &str,
        whole: &str,
        inner_path: &str,
        authority: Option<&str>,
        headers: impl Iterator<Item = (&'h str, &'h [u8])>,
    ) -> Self {
        let path = whole.split('?').next().unwrap_or(whole);
        let mount = path
            .strip_suffix(inner_path)
            .unwrap_or(if inner_path == "/" { path } else { "" })
            .trim_end_matches('/');
        let target = Some(&whole[mount.len()..]).filter(|target| !target.is_empty()).unwrap_or("/");
        let request = Request::new(target).with_mount(mount).with_method(Method::from(method));
        let mut request = headers.fold(request, |request, (name, value)| {
            request.with_header(name, String::from_utf8_lossy(value))
        });
        // HTTP/2 has the host in the URI.
        if let Some(authority) = authority.filter(|_| request.header("host").is_none()) {
            request = request.with_header("host", authority);
        }
        if let std::borrow::Cow::Owned(relative) = runner.0.base_url.relative(&request) {
            request = relative;
        }
        Self(Arc::new((runner.clone(), Mutex::new(request))))
    }

    pub(super) fn runner(&self) -> &Runner {
        &self.0.0
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Request> {
        self.0.1.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What an extractor finds among a request's extensions. Without the layer, the framework's own
    /// text for the problem says how to add it.
    pub fn found(exchange: Option<&Self>) -> Result<Self, Problem> {
        exchange.cloned().ok_or_else(|| {
            Problem::new(500).with_message("This route is not inside relmap's layer.")
        })
    }

    /// The request as it stands.
    pub fn request(&self) -> Request {
        self.lock().clone()
    }

    /// Adds a value for mappers and hooks.
    pub fn insert<T: Any + Send + Sync>(&self, value: T) {
        let mut request = self.lock();
        *request = std::mem::replace(&mut *request, Request::new("")).with_value(value);
    }

    /// A write must not happen and then be answered with a 406.
    pub fn admit(&self) -> Result<(), Problem> {
        let request = self.lock();
        if request.method().is_safe() {
            Ok(())
        } else {
            self.runner().0.negotiator.choose(&request).map(drop)
        }
    }

    /// As [`Runner::selection`].
    pub fn selection<T: ToResource>(&self) -> Result<Selection, Problem> {
        self.runner().selection::<T>(&self.lock())
    }

    /// Refuses a body that is declared too long before any of it is read.
    pub fn body_buffer(&self) -> Result<BodyBuffer, Problem> {
        let request = self.lock();
        let limit = BodyLimit::of(&request, &self.runner().limits_for(&request));
        limit.check(
            request.header("content-length").and_then(|length| length.parse().ok()).unwrap_or(0),
        )?;
        Ok(BodyBuffer { limit, bytes: Vec::new() })
    }

    /// As [`Runner::submit`].
    pub fn submit<T: DeserializeOwned + 'static, F: ToForm + 'static>(
        &self,
        body: BodyBuffer,
    ) -> Result<Submission<T, F>, Problem> {
        self.runner().submit(&body.bytes, &self.lock())
    }
}

/// A body being read, which never grows past its limit.
#[derive(Debug)]
pub struct BodyBuffer {
    limit: BodyLimit,
    bytes: Vec<u8>,
}

impl BodyBuffer {
    /// Adds what the connection gave.
    pub fn push(
        &mut self,
        chunk: Result<impl AsRef<[u8]>, impl std::fmt::Display>,
    ) -> Result<(), Problem> {
        let chunk = chunk.map_err(|error| {
            Problem::new(400)
                .with_code("malformed")
                .with_message(format!("The body did not arrive whole: {error}."))
        })?;
        self.limit.check(self.bytes.len() + chunk.as_ref().len())?;
        self.bytes.extend_from_slice(chunk.as_ref());
        Ok(())
    }
}

/// Whether a response is an error as frameworks make them: with no body, or plain text.
pub fn is_bare_error(status: u16, content_type: Option<&[u8]>) -> bool {
    status >= 400 && content_type.is_none_or(|content_type| content_type.starts_with(b"text/plain"))
}

/// Whether these `Vary` lines leave out `Accept`.
pub fn vary_needs_accept<'h>(lines: impl Iterator<Item = &'h [u8]>) -> bool {
    let mut names = lines
        .filter_map(|line| std::str::from_utf8(line).ok())
        .flat_map(|line| split_list(line, ','));
    !names.any(|name| name == "*" || name.eq_ignore_ascii_case("accept"))
}

/// The text of the 500 that says how to add the layer.
pub fn missing_layer(remedy: &str) -> String {
    format!("relmap: this route is not inside relmap's layer. Add {remedy}.\n")
}
