use std::error::Error as StdError;
use std::fmt;

pub(crate) type Cause = Box<dyn StdError + Send + Sync>;

/// Why configuring, mapping, writing or reading failed.
///
/// In a response it becomes a 500 whose cause goes to the application and not to the client.
#[derive(Debug)]
pub struct Error(Box<Inner>);

#[derive(Debug)]
struct Inner {
    cause: Cause,
    is_limit: bool,
    pointer: Option<String>,
}

/// The cause of an error that is a 404, since the response is `None`.
#[derive(Debug)]
pub(crate) struct NoResource;

impl fmt::Display for NoResource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("there is no resource")
    }
}

impl StdError for NoResource {}

impl Error {
    /// Wraps a message or another error: `lookup().map_err(Error::new)?`.
    #[cold]
    pub fn new(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self(Box::new(Inner { cause: cause.into(), is_limit: false, pointer: None }))
    }

    /// `what` counts the thing limited, and `setting` names its [`Limits`](crate::Limits) method.
    #[cold]
    pub(crate) fn limit(what: &str, setting: &str, limit: usize) -> Self {
        let mut error = Self::new(format!("more than {limit} {what} (the `{setting}` limit)"));
        error.0.is_limit = true;
        error
    }

    #[cold]
    pub(crate) fn too_many_values(limit: usize) -> Self {
        Self::limit("values", "body_bytes", limit)
    }

    /// Places the error in a document, by JSON pointer.
    #[must_use]
    pub fn with_pointer(mut self, pointer: impl Into<String>) -> Self {
        self.0.pointer = Some(pointer.into());
        self
    }

    /// The JSON pointer to the fault in a document that was being read.
    pub fn pointer(&self) -> Option<&str> {
        self.0.pointer.as_deref()
    }

    /// Whether one of the [`Limits`](crate::Limits) was passed.
    pub fn is_limit(&self) -> bool {
        self.0.is_limit
    }

    /// The error given to [`new`](Self::new), for downcasting.
    pub fn get_ref(&self) -> &(dyn StdError + Send + Sync + 'static) {
        &*self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.cause.fmt(f)?;
        match self.pointer() {
            Some("") => f.write_str(" (at the top level)"),
            Some(pointer) => write!(f, " (at {pointer})"),
            None => Ok(()),
        }
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.0.cause.source()
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

impl serde::ser::Error for Error {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(message.to_string())
    }
}
