use std::cell::{Cell, RefCell};

use bumpalo::Bump;

use super::Body;
use super::node::{self, Node};
use super::tape::Tape;
use super::warnings::{Warning, Warnings};
use crate::base::{Error, Limits};
use crate::model::{Document, Request};

/// Shared resources are copied to each place that uses them, up to 1 MiB plus 32 times the document.
const FREE_COPIES: usize = 1 << 20;
const COPIES_PER_BYTE: usize = 32;

/// Reads a format back into the model.
pub trait Reader {
    /// Reads a response. It keeps what it can, and warns of the rest through `context`.
    ///
    /// # Errors
    /// When the text is not this format at all, or passes a limit.
    fn read(&self, text: &str, context: &ReadContext<'_>) -> Result<Document<'static>, Error>;

    /// Reads a request body in the shape that the format prescribes. `None`, the default, means
    /// that it prescribes none.
    ///
    /// # Errors
    /// When the body lacks that shape. The client gets a 400 with the error's text and pointer.
    fn read_body(
        &self,
        _text: &str,
        _request: &Request,
        _context: &ReadContext<'_>,
    ) -> Option<Result<Body, Error>> {
        None
    }

    /// For a format that is also served as `application/json`: the top-level members that
    /// [`read_body`](Self::read_body) gives a meaning. A body with none of them is then read as plain
    /// JSON, which is quicker. `None`, the default, means that any member may have one.
    fn body_members(&self) -> Option<&'static [&'static str]> {
        None
    }
}

/// The limits and warnings of one read.
#[derive(Debug)]
pub struct ReadContext<'c> {
    limits: &'c Limits,
    max_values: usize,
    resources: Cell<usize>,
    /// How many more bytes may be spent on copies of shared resources.
    copy_budget: Cell<usize>,
    warnings: RefCell<Warnings>,
}

impl<'c> ReadContext<'c> {
    /// Starts a read.
    pub fn new(limits: &'c Limits) -> Self {
        Self {
            limits,
            max_values: usize::MAX,
            resources: Cell::new(0),
            copy_budget: Cell::new(0),
            warnings: RefCell::default(),
        }
    }

    /// A reader copies a body's values, so it may have half as many as one that is plain JSON.
    pub(crate) fn for_body(limits: &'c Limits) -> Self {
        Self { max_values: limits.body_values() / 2, ..Self::new(limits) }
    }

    /// The limits.
    pub fn limits(&self) -> &'c Limits {
        self.limits
    }

    /// Parses `text` as JSON and gives its root object to `read`.
    ///
    /// # Errors
    /// When it is not a JSON object or nests too deep, or the error of `read`.
    pub fn json<T>(
        &self,
        text: &str,
        read: impl FnOnce(Node<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let arena = Bump::new();
        let tape = Tape::parse(text, &arena, self.limits, self.max_values)?;
        self.copy_budget
            .set(text.len().saturating_mul(COPIES_PER_BYTE).saturating_add(FREE_COPIES));
        let (outcome, warnings) = node::visit(&tape, |root| {
            if root.is_object() { read(root) } else { Err(root.error("expected a JSON object")) }
        });
        for warning in warnings {
            self.warnings.borrow_mut().push(warning);
        }
        outcome
    }

    /// Counts a resource about to be built, `depth` levels below the top.
    ///
    /// # Errors
    /// When there are too many, or it lies too deep.
    #[inline]
    pub fn admit_resource(&self, depth: usize) -> Result<(), Error> {
        self.resources.set(self.resources.get() + 1);
        self.limits.check_resource(self.resources.get(), depth)
    }

    /// Checks that `count` more resources can be admitted, before any of them is built.
    ///
    /// # Errors
    /// When they would be too many.
    #[inline]
    pub fn expect_resources(&self, count: usize) -> Result<(), Error> {
        self.limits.check_resource(self.resources.get().saturating_add(count), 0)
    }

    /// Whether a resource that the document holds once and refers to often may be embedded again,
    /// `depth` levels below the top. If not, it warns, and the reader makes a reference instead.
    pub fn admit_shared(&self, resource: Node<'_>, is_first_use: bool, depth: usize) -> bool {
        if depth > self.limits.depth() {
            resource.warn("read as a reference where it lies deeper than the `depth` limit");
            return false;
        }
        let budget = self.copy_budget.get();
        if !is_first_use && budget == 0 {
            resource.warn("shared so often that later uses are read as references");
            return false;
        }
        if !is_first_use {
            self.copy_budget.set(budget.saturating_sub(resource.weight()));
        }
        true
    }

    /// Reports something that was not kept. For JSON, [`Node::warn`] finds the pointer itself.
    pub fn warn(&self, pointer: impl Into<String>, message: impl Into<String>) {
        self.warnings.borrow_mut().push(Warning::new(pointer, message));
    }

    /// Ends the read.
    pub fn into_warnings(self) -> Vec<Warning> {
        self.warnings.into_inner().into_list()
    }
}
