//! The error resource.

mod frameworks;
mod from_document;
mod status;
mod violation;
mod violations_value;

use std::error::Error as StdError;
use std::fmt;
use std::sync::Arc;

use compact_str::CompactString;

pub use violation::{Source, Violation};
pub use violations_value::violations_value;

use crate::base::Error;
use crate::base::NoResource;
use crate::model::{Extensions, Form, Href, Kept, KeptSlot, Link};
use crate::text::Name;
use crate::value::Value;

/// An error, as a resource that every format can write.
///
/// ```
/// # use relmap_core::Problem;
/// enum StoreError {
///     SoldOut { left: u32 },
///     Io(std::io::Error),
/// }
///
/// impl From<StoreError> for Problem {
///     fn from(error: StoreError) -> Self {
///         match error {
///             StoreError::SoldOut { left } => Problem::new(409).with_code("sold_out").with_attribute("left", left),
///             StoreError::Io(error) => Problem::internal(error),
///         }
///     }
/// }
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Problem(pub(crate) Box<Inner>);

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Inner {
    status: u16,
    id: Option<CompactString>,
    type_uri: Option<Href>,
    code: Option<CompactString>,
    pub(crate) title: Option<CompactString>,
    pub(crate) messages: Vec<String>,
    developer_message: Option<CompactString>,
    time: Option<CompactString>,
    pub(crate) links: Vec<Link>,
    pub(crate) violations: Vec<Violation>,
    attributes: Extensions,
    pub(crate) form: Option<Form>,
    cause: Cause,
    kept: KeptSlot,
}

/// No part of what clients see, and so no part of equality.
#[derive(Debug, Clone, Default)]
struct Cause(Option<Arc<dyn StdError + Send + Sync>>);

impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// What some format writes beside a problem's own attributes.
const RESERVED: &[&str] = &[
    "code",
    "detail",
    "developer_message",
    "error_code",
    "errors",
    "form",
    "id",
    "instance",
    "link",
    "links",
    "message",
    "messages",
    "resource",
    "status",
    "time",
    "title",
    "type",
];

macro_rules! texts {
    ($($(#[$doc:meta])* $get:ident, $set:ident;)*) => {$(
        $(#[$doc])*
        pub fn $get(&self) -> Option<&str> {
            self.0.$get.as_deref()
        }

        #[doc = concat!("Sets [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[must_use]
        pub fn $set(mut self, text: impl AsRef<str>) -> Self {
            self.change().$get = Some(text.as_ref().into());
            self
        }
    )*};
}

impl Problem {
    /// A problem with an HTTP status from 400 to 599. Any other number gives 500.
    pub fn new(status: u16) -> Self {
        Self(Box::default()).with_status(status)
    }

    /// A 404.
    pub fn not_found() -> Self {
        Self::new(404)
    }

    /// A 500. The cause goes to the application's hook and never to the client.
    pub fn internal(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self::new(500).with_cause(cause)
    }

    /// The HTTP status.
    pub fn status(&self) -> u16 {
        self.0.status
    }

    /// Sets [`status`](Self::status), by the rule of [`new`](Self::new).
    #[must_use]
    pub fn with_status(mut self, status: u16) -> Self {
        let status = if (400..600).contains(&status) { status } else { 500 };
        if status != self.0.status {
            self.change().status = status;
        }
        self
    }

    /// A short summary of this kind of problem. Unless set, the status's reason phrase.
    pub fn title(&self) -> &str {
        self.0.title.as_deref().unwrap_or_else(|| status::reason(self.0.status))
    }

    /// Sets [`title`](Self::title).
    #[must_use]
    pub fn with_title(mut self, title: impl AsRef<str>) -> Self {
        self.change().title = Some(title.as_ref().into());
        self
    }

    texts! {
        /// The id of this occurrence. A 5xx without one is given a UUID.
        id, with_id;
        /// The application's name for this kind of problem.
        code, with_code;
        /// An explanation for the client's developer.
        developer_message, with_developer_message;
        /// When it happened, as RFC 3339 text.
        time, with_time;
    }

    /// The URI that identifies this kind of problem.
    pub fn type_uri(&self) -> Option<&Href> {
        self.0.type_uri.as_ref()
    }

    /// Sets [`type_uri`](Self::type_uri).
    #[must_use]
    pub fn with_type_uri(mut self, uri: impl Into<Href>) -> Self {
        self.change().type_uri = Some(uri.into().closed());
        self
    }

    /// The messages for the end user.
    pub fn messages(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.messages.iter().map(String::as_str)
    }

    /// Adds to the [`messages`](Self::messages).
    #[must_use]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.change().messages.push(message.into());
        self
    }

    /// The messages joined by spaces, if there are any.
    pub fn detail(&self) -> Option<String> {
        (!self.0.messages.is_empty()).then(|| self.0.messages.join(" "))
    }

    /// Links, such as `about`.
    pub fn links(&self) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.0.links.iter()
    }

    /// Adds to the [`links`](Self::links).
    #[must_use]
    pub fn with_link(mut self, link: Link) -> Self {
        self.change().links.push(link);
        self
    }

    /// The faults in the request's fields, parameters and headers.
    pub fn violations(&self) -> impl ExactSizeIterator<Item = &Violation> + Clone {
        self.0.violations.iter()
    }

    /// Adds to the [`violations`](Self::violations).
    #[must_use]
    pub fn with_violation(mut self, violation: Violation) -> Self {
        self.change().violations.push(violation);
        self
    }

    /// The application's own members.
    pub fn attributes(&self) -> impl Iterator<Item = (&Name, &Value<'static>)> {
        self.0.attributes.iter()
    }

    /// Sets one of the [`attributes`](Self::attributes). A name that some format uses itself, such
    /// as `status`, or that starts with `@` or `_`, is renamed to `x_status` and so on.
    #[must_use]
    pub fn with_attribute<'v>(
        mut self,
        name: impl Into<Name>,
        value: impl Into<Value<'v>>,
    ) -> Self {
        let mut name = name.into();
        if RESERVED.contains(&name.as_str()) || name.starts_with(['@', '_']) {
            name = format!("x_{}", name.trim_start_matches(['@', '_'])).into();
        }
        self.change().attributes.set(name, value.into());
        self
    }

    /// The form that failed, with what was submitted.
    pub fn form(&self) -> Option<&Form> {
        self.0.form.as_ref()
    }

    /// Sets [`form`](Self::form). When the problem is written, each violation shows on its field.
    #[must_use]
    pub fn with_form(mut self, form: Form) -> Self {
        self.change().form = Some(form);
        self
    }

    /// The document that it was read from, until it is changed.
    pub fn kept(&self) -> Option<&Kept> {
        self.0.kept.get()
    }

    /// Sets [`kept`](Self::kept). Do this last.
    #[must_use]
    pub fn with_kept(mut self, kept: Kept) -> Self {
        self.0.kept = KeptSlot::new(kept);
        self
    }

    fn change(&mut self) -> &mut Inner {
        self.0.kept = KeptSlot::default();
        &mut self.0
    }

    /// What went wrong inside the application. It is never written to a client.
    pub fn cause(&self) -> Option<&(dyn StdError + Send + Sync + 'static)> {
        self.0.cause.0.as_deref()
    }

    /// Sets [`cause`](Self::cause).
    #[must_use]
    pub fn with_cause(mut self, cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        self.0.cause = Cause(Some(cause.into().into()));
        self
    }
}

/// A 500 that tells the client nothing, except which limit was passed.
impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        if error.get_ref().is::<NoResource>() {
            return Self::not_found();
        }
        if error.is_limit() {
            let message = format!("The response would have {error}.");
            return Self::internal(error).with_code("limit_exceeded").with_message(message);
        }
        Self::internal(error)
    }
}

/// A 500 that tells the client nothing.
impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        Self::internal(error)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.status(), self.title())?;
        let violations = self.violations().map(Violation::to_string);
        let mut separator = ": ";
        for message in self.messages().map(str::to_owned).chain(violations) {
            write!(f, "{separator}{message}")?;
            separator = " ";
        }
        Ok(())
    }
}

impl StdError for Problem {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(self.cause()?)
    }
}
