//! The response at a relationship's own URL.

use std::borrow::Cow;

use relmap_core::__private::runner::{Sink, emit_linkage};
use relmap_core::{Context, Description, Error, ToDocument, ToResource};

use crate::Page;
use crate::collection::Head;
use relmap_core::__private::describe::DocumentKind;

/// Answers with one relation of a resource: which resources it holds, and not what they are.
///
/// JSON:API gets resource linkage as its primary data. Other formats get a resource that links to
/// each target. It has the owner's version. A relation that the owner does not show is a 404, and
/// one that is not loaded a 500.
///
/// ```
/// # use relmap::{Linkage, Request, Runner, ToResource};
/// # #[derive(ToResource)] #[relmap(type = "artists")] struct Artist { id: u64 }
/// #[derive(ToResource)]
/// struct Album {
///     id: u64,
///     #[relmap(has_one, key_of = Artist, linkage_href = "/albums/{id}/relationships/artist")]
///     artist_id: u64,
/// }
///
/// let linkage = Linkage::new(Album { id: 1, artist_id: 7 }, "artist");
/// let request = Request::new("/albums/1/relationships/artist").accept("application/vnd.api+json");
/// let response = Runner::builder().build()?.respond(&linkage, &request);
/// assert_eq!(response.json()?["data"]["id"], "7");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Linkage<T> {
    owner: T,
    relation: Cow<'static, str>,
    head: Head,
}

impl<T: ToResource> Linkage<T> {
    /// The relation of `owner` that is declared as `relation`.
    pub fn new(owner: T, relation: impl Into<Cow<'static, str>>) -> Self {
        Self { owner, relation: relation.into(), head: Head::default() }
    }

    /// Marks the targets as one page, as [`Collection::with_page`](crate::Collection::with_page) does.
    #[must_use]
    pub fn with_page(mut self, page: Page) -> Self {
        self.head.page = Some(page);
        self
    }
}

impl<T: ToResource> ToDocument for Linkage<T> {
    const __KIND: DocumentKind = DocumentKind::Linkage;
    const ROOT: Option<&'static Description> = Some(&T::DESCRIPTION);

    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
        emit_linkage(&self.owner, &self.relation, |head| self.head.fill(head), context, sink)
    }
}
