//! What can be known of a request and a response without a runner.

use relmap::__private::describe::QueryParameter;
use relmap::format::schema::{Presence, Schema};
use relmap::{Context, Description, Limits, ToDocument};
use relmap_core::__private::describe::{DocumentKind, InputSource};

use super::Probed;

/// Gives the parameters of a list, as a format's context spells them.
pub(crate) type ListParameters = fn(&Context<'_>, &Limits) -> Vec<QueryParameter>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Location {
    Path,
    Query,
    Header,
}

#[derive(Debug, Clone)]
pub(crate) struct Parameter {
    pub(crate) location: Location,
    pub(crate) name: String,
    pub(crate) schema: Schema,
    pub(crate) presence: Presence,
}

/// The framework's `Path<T>`.
#[derive(Debug, Clone)]
pub(crate) struct PathInput {
    pub(crate) variables: Probed,
    /// Whether it is in an `Option`, and so suits a route with no variables.
    pub(crate) is_optional: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Body {
    /// A `Submission` with a form.
    Form(fn(&Context<'_>) -> InputSource),
    /// One without, of which only serde knows.
    Formless(Probed),
}

/// A body in one media type that relmap does not write.
#[derive(Debug, Clone)]
pub(crate) struct Payload {
    pub(crate) media_type: String,
    pub(crate) schema: Schema,
}

/// One way that a handler responds.
#[derive(Debug, Clone)]
pub(crate) struct Answer {
    /// `None` when the handler picks it.
    pub(crate) status: Option<u16>,
    pub(crate) content: Content,
}

#[derive(Debug, Clone)]
pub(crate) enum Content {
    Empty,
    /// Its type does not tell.
    Unknown,
    Document {
        kind: DocumentKind,
        root: Option<Description>,
    },
    Other(Payload),
}

impl Content {
    pub(crate) fn document<T: ToDocument>() -> Self {
        Self::Document { kind: T::__KIND, root: T::ROOT.copied() }
    }

    pub(crate) fn other(media_type: &str, schema: Schema) -> Self {
        Self::Other(Payload { media_type: media_type.to_owned(), schema })
    }

    pub(crate) fn root(&self) -> Option<Description> {
        if let Self::Document { root, .. } = self { *root } else { None }
    }
}
