//! What a read could not keep.

use std::fmt;

/// Keeps the pointers of a hostile document from outgrowing the document.
pub(super) const MAX_WARNINGS: usize = 100;

/// Something in a document that a reader could not keep.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    pointer: String,
    message: String,
}

impl Warning {
    pub(crate) fn new(pointer: impl Into<String>, message: impl Into<String>) -> Self {
        Self { pointer: pointer.into(), message: message.into() }
    }

    /// The JSON pointer to it, or in XML the path to its element. Empty for the whole document.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Why it was not kept.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.pointer.is_empty() {
            write!(f, "{}: ", self.pointer)?;
        }
        f.write_str(&self.message)
    }
}

/// A list of at most [`MAX_WARNINGS`], whose last says so if there were more.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Warning>);

impl Warnings {
    pub(crate) fn is_cut(&self) -> bool {
        self.0.len() > MAX_WARNINGS
    }

    pub(crate) fn push(&mut self, warning: Warning) {
        if !self.is_cut() {
            self.0.push(warning);
        }
    }

    pub(crate) fn into_list(mut self) -> Vec<Warning> {
        if self.is_cut() {
            self.0.truncate(MAX_WARNINGS - 1);
            self.0.push(Warning::new("", "there are more warnings; the list was cut here"));
        }
        self.0
    }
}
