//! One request, from the moment that the layer sees it.

use std::any::Any;
use std::borrow::Cow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use relmap_core::{Form, Problem, Request, Selection, ToResource};

use super::request_head::{RequestHead, RequestLine};
use crate::{Columns, Listing, Runner};

/// Shared by the layer and the extractors, so that a value added by one reaches the mappers.
#[derive(Debug, Clone)]
pub struct Exchange(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    runner: Runner,
    head: RequestHead,
    state: Mutex<State>,
}

/// All is boxed, since a request that only passes through has none of it.
#[derive(Debug, Default)]
struct State {
    /// A request that has nothing but the application's values.
    values: Option<Box<Request>>,
    /// The head and the values, joined when they are first needed.
    request: Option<Box<Request>>,
    /// The form of a conditional write as it was filled in, which a 412 gives back.
    submitted: Option<Box<Form>>,
}

impl Exchange {
    /// `inner_path` is what the router that has the layer sees of the path. The values of `outer`,
    /// the exchange of a layer further out, are inherited.
    #[inline]
    pub fn new<'h>(
        runner: &Runner,
        line: RequestLine<'_>,
        inner_path: &str,
        headers: impl Iterator<Item = (&'h str, &'h [u8])>,
        outer: Option<&Self>,
    ) -> Self {
        let values = outer.and_then(|outer| outer.state().values.clone());
        Self(Arc::new(Shared {
            runner: runner.clone(),
            head: RequestHead::copy(line, inner_path, headers),
            state: Mutex::new(State { values, ..State::default() }),
        }))
    }

    pub(super) fn runner(&self) -> &Runner {
        &self.0.runner
    }

    /// The path as the client sent it.
    pub(super) fn sent_path(&self) -> &str {
        self.0.head.path()
    }

    /// What the router that has the layer sees of the path.
    pub fn inner_path(&self) -> &str {
        self.0.head.inner_path()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn with_request<R>(&self, read: impl FnOnce(&Request) -> R) -> R {
        let State { values, request, .. } = &mut *self.state();
        read(request.get_or_insert_with(|| Box::new(self.join(values.as_deref()))))
    }

    pub(super) fn submitted_form(&self) -> Option<Form> {
        self.state().submitted.as_deref().cloned()
    }

    pub(super) fn keep_submitted_form(&self, form: Option<Form>) {
        self.state().submitted = form.map(Box::new);
    }

    fn join(&self, values: Option<&Request>) -> Request {
        let request = self.0.head.fill(values.cloned().unwrap_or_else(|| Request::new("")));
        match self.runner().0.base_url.relative(&request) {
            Cow::Owned(relative) => relative,
            Cow::Borrowed(_) => request,
        }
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
        self.with_request(Request::clone)
    }

    /// Adds a value for mappers and hooks.
    pub fn insert<T: Any + Send + Sync>(&self, value: T) {
        let mut state = self.state();
        let values = state.values.take().map_or_else(|| Request::new(""), |values| *values);
        state.values = Some(Box::new(values.with_value(value)));
        state.request = None;
    }

    /// A write must not happen and then be answered with a 406.
    #[inline]
    pub fn admit(&self) -> Result<(), Problem> {
        // This spares most requests the making of a `Request`.
        if self.0.head.is_get() {
            return Ok(());
        }
        self.with_request(|request| {
            if !request.method().is_safe() {
                self.runner().0.negotiator.choose(request)?;
            }
            Ok(())
        })
    }

    /// As [`Runner::listing`].
    pub fn listing<T: ToResource + Columns>(&self) -> Result<Listing<T>, Problem> {
        self.with_request(|request| self.runner().listing(request))
    }

    /// As [`Runner::selection`].
    pub fn selection<T: ToResource>(&self) -> Result<Selection, Problem> {
        self.with_request(|request| self.runner().selection::<T>(request))
    }
}

/// The text of the 500 that says how to add the layer.
pub fn missing_layer(remedy: &str) -> String {
    format!("relmap: this route is not inside relmap's layer. Add {remedy}.\n")
}
