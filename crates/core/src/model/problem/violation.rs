use std::fmt;

use compact_str::CompactString;

use crate::text::Name;

/// One fault in a request.
///
/// ```
/// # use relmap_core::Violation;
/// let taken = Violation::field("name", "This name is taken.").with_code("taken");
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Violation {
    pub(crate) source: Source,
    pub(crate) message: String,
    code: Option<CompactString>,
    pointer: Option<CompactString>,
}

/// The part of a request that a [`Violation`] is about.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The request as a whole.
    Request,
    /// A field of the body.
    Field(Name),
    /// A field of the body that sets a relation.
    Relation(Name),
    /// A query parameter.
    Parameter(Name),
    /// A header.
    Header(Name),
}

impl Source {
    /// The name of the field, parameter or header.
    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Request => None,
            Self::Field(name)
            | Self::Relation(name)
            | Self::Parameter(name)
            | Self::Header(name) => Some(name),
        }
    }
}

impl Violation {
    /// A fault in `source`, with a message for the end user.
    pub fn new(source: Source, message: impl Into<String>) -> Self {
        Self { source, message: message.into(), code: None, pointer: None }
    }

    /// A fault in a field of the body, named as it was declared.
    pub fn field(name: impl Into<Name>, message: impl Into<String>) -> Self {
        Self::new(Source::Field(name.into()), message)
    }

    /// A fault in a query parameter.
    pub fn parameter(name: impl Into<Name>, message: impl Into<String>) -> Self {
        Self::new(Source::Parameter(name.into()), message)
    }

    /// What it is about.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The message for the end user.
    pub fn message(&self) -> &str {
        &self.message
    }

    text_properties! {
        /// A name for this kind of fault, such as `required`.
        code, with_code;
        /// The JSON pointer into the body as the client wrote it. Submissions set it; without one,
        /// a format points at where the field would be in a body of its own.
        pointer, with_pointer;
    }
}

/// The message, after the name of its source.
impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source.name() {
            Some(name) => write!(f, "{name}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}
