use std::fmt;

use relmap_core::format::Format;
use relmap_core::{Context, Limits};

use crate::decode::ContentType;

/// What the runner gives a submission.
pub struct Environment<'e> {
    /// The request, and the names that its client knows.
    pub context: &'e Context<'e>,
    /// The bounds on the body.
    pub limits: &'e Limits,
    /// What the body says that it is.
    pub content_type: ContentType<'e>,
    /// The format of the body's media type, if there is one.
    pub body_format: Option<&'e dyn Format>,
    /// Shows each format on offer to a function.
    pub formats: &'e dyn Fn(&mut FormatVisitor<'_>),
    /// Gives the URL that links are relative to.
    pub base: &'e dyn Fn() -> String,
    /// Who is sending.
    pub client: Client,
}

type FormatVisitor<'v> = dyn FnMut(&dyn Format) + 'v;

/// Who sends a body.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Client {
    /// It asks for a format that is for browsers.
    Browser,
    /// Any other.
    Program,
}

impl fmt::Debug for Environment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Environment").finish_non_exhaustive()
    }
}
