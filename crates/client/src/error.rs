use std::error::Error as StdError;
use std::fmt;

use relmap_core::{Method, Problem};
use url::Url;

pub(crate) type Cause = Box<dyn StdError + Send + Sync>;

/// Why a step failed. What a server refuses is a [`problem`](Self::problem).
pub struct Error(Box<Inner>);

struct Inner {
    kind: ErrorKind,
    message: String,
    request: Option<(Method, Url)>,
    status: Option<u16>,
    problem: Option<Problem>,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The server answered with a failure.
    Status,
    /// The values do not fit the form or template, so nothing was sent.
    Invalid,
    /// The resource has no such rel, form or list, or several that fit the name.
    Missing,
    /// The response is not the document that it claims to be, or does not fit the type asked for.
    Unreadable,
    /// The URL is malformed, or its origin or scheme is not allowed, so nothing was sent.
    Url,
    /// There was no whole answer in time.
    Timeout,
    /// A limit on size, redirects or pages was passed, or the pages are a loop.
    Limit,
    /// The connection failed.
    Transport,
    /// The client's settings are wrong.
    Settings,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Inner { kind, message, request: None, status: None, problem: None }))
    }

    pub(crate) fn of_problem(kind: ErrorKind, problem: Problem) -> Self {
        let mut error = Self::new(kind, problem.to_string());
        error.0.problem = Some(problem);
        error
    }

    /// HTTP libraries put what is useful, such as "connection refused", at the end of a chain.
    pub(crate) fn of_transport(cause: &Cause) -> Self {
        let first: &(dyn StdError + 'static) = &**cause;
        let chain = std::iter::successors(Some(first), |cause| (*cause).source());
        let mut messages: Vec<String> = chain.map(ToString::to_string).collect();
        messages.dedup();
        Self::new(ErrorKind::Transport, messages.join(": "))
    }

    pub(crate) fn with_message(mut self, message: String) -> Self {
        self.0.message = message;
        self
    }

    pub(crate) fn with_request(mut self, method: &Method, url: &Url) -> Self {
        self.0.request = Some((method.clone(), url.clone()));
        self
    }

    pub(crate) fn with_status(mut self, status: u16) -> Self {
        self.0.status = Some(status);
        self
    }

    /// Without the request.
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    /// What kind of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The status of the response, if there was one.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// What the server said, in whichever format, with the response's status. For values that
    /// break a form's constraints, a 422 with the violations, although nothing was sent.
    pub fn problem(&self) -> Option<&Problem> {
        self.0.problem.as_ref()
    }

    /// The URL of the request that failed.
    pub fn url(&self) -> Option<&Url> {
        self.0.request.as_ref().map(|(_, url)| url)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((method, url)) = &self.0.request {
            write!(f, "{method} {url}: ")?;
        }
        f.write_str(&self.0.message)
    }
}

/// One line, since this is what a test that unwraps it shows.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl StdError for Error {}

/// Names for a message, each once. A server may have any number of them.
pub(crate) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 50;
    let mut distinct: Vec<String> = Vec::new();
    for name in names {
        if distinct.iter().any(|known| known == name.as_ref()) {
            continue;
        }
        if distinct.len() == MOST {
            distinct.push("...".into());
            break;
        }
        distinct.push(name.as_ref().to_owned());
    }
    if distinct.is_empty() { "none".into() } else { distinct.join(", ") }
}
