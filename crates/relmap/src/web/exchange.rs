//! One request, from the moment that the layer sees it.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use relmap_core::{Method, Problem, Request, Selection, ToResource};

use crate::Runner;

/// What a request asks for, as the client sent it.
#[derive(Debug, Clone, Copy)]
pub struct RequestLine<'r> {
    /// The method's name.
    pub method: &'r str,
    /// The path and query.
    pub target: &'r str,
    /// The host, where the URI has it, as in HTTP/2.
    pub authority: Option<&'r str>,
}

/// Shared by the layer and the extractors, so that a value added by one reaches the mappers.
#[derive(Debug, Clone)]
pub struct Exchange(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    runner: Runner,
    request: Mutex<Request>,
}

impl Exchange {
    /// `inner_path` is what the router that has the layer sees of the path.
    pub fn new<'h>(
        runner: &Runner,
        line: RequestLine<'_>,
        inner_path: &str,
        headers: impl Iterator<Item = (&'h str, &'h [u8])>,
    ) -> Self {
        let (mount, rest) = split_mount(line.target, inner_path);
        let mut request = Request::new(if rest.is_empty() { "/" } else { rest })
            .with_mount(mount)
            .with_method(Method::from(line.method));
        for (name, value) in headers {
            request = request.with_header(name, String::from_utf8_lossy(value));
        }
        if let Some(authority) = line.authority
            && request.header("host").is_none()
        {
            request = request.with_header("host", authority);
        }
        if let std::borrow::Cow::Owned(relative) = runner.0.base_url.relative(&request) {
            request = relative;
        }
        Self(Arc::new(Shared { runner: runner.clone(), request: Mutex::new(request) }))
    }

    pub(super) fn runner(&self) -> &Runner {
        &self.0.runner
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Request> {
        self.0.request.lock().unwrap_or_else(PoisonError::into_inner)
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
        if !request.method().is_safe() {
            self.runner().0.negotiator.choose(&request)?;
        }
        Ok(())
    }

    /// As [`Runner::selection`].
    pub fn selection<T: ToResource>(&self) -> Result<Selection, Problem> {
        self.runner().selection::<T>(&self.lock())
    }
}

/// The path that the router is nested under, and the rest of the target.
fn split_mount<'t>(target: &'t str, inner_path: &str) -> (&'t str, &'t str) {
    let path = target.split_once('?').map_or(target, |(path, _)| path);
    let mount = match path.strip_suffix(inner_path) {
        Some(mount) => mount,
        // A router nested under `/api` sees that path as `/`.
        None if inner_path == "/" => path,
        None => "",
    };
    target.split_at(mount.trim_end_matches('/').len())
}

/// The text of the 500 that says how to add the layer.
pub fn missing_layer(remedy: &str) -> String {
    format!("relmap: this route is not inside relmap's layer. Add {remedy}.\n")
}
