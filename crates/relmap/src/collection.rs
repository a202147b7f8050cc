use std::fmt;

use relmap_core::__private::derived::Many;
use relmap_core::__private::runner::{Sink, emit_collection, fill_head};
use relmap_core::{
    Context, Description, Error, Mapper, OwnMapper, ResourceBuilder, ToDocument, ToResource,
};

use crate::Page;
use relmap_core::__private::describe::DocumentKind;

/// A list with more to it than its members: paging, a mapper, or links, attributes and forms of
/// its own. A plain list needs none of this.
///
/// `L` is a `Vec`, slice or set; or, to be streamed, an iterator or an async stream.
///
/// ```
/// # use relmap::{Collection, Paging, Request, Runner, ToResource};
/// # #[derive(ToResource)] struct Album { id: u64 }
/// #[derive(ToResource)]
/// #[relmap(title = "Albums", link(rel = "up", href = "/"))]
/// struct Shelf {
///     genre: String,
/// }
///
/// let request = Request::new("/albums");
/// let page = Paging::by_number().read(&request)?;
/// let albums = Collection::new(vec![Album { id: 1 }])
///     .with_head(Shelf { genre: "Jazz".into() })
///     .with_page(page.with_total(1));
/// let response = Runner::builder().build()?.respond(&albums, &request);
/// assert_eq!(response.json()?["genre"], "Jazz");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Collection<L, M = OwnMapper> {
    pub(crate) members: L,
    pub(crate) mapper: M,
    pub(crate) head: Head,
}

#[derive(Default)]
pub(crate) struct Head {
    own: Option<Box<dyn FillsHead>>,
    pub(crate) page: Option<Page>,
}

/// [`ToResource`] without its constant, so that it can be boxed.
trait FillsHead: Send + Sync {
    fn fill<'a>(&'a self, head: &mut ResourceBuilder<'a, '_>) -> Result<(), Error>;
}

impl<T: ToResource + Send + Sync> FillsHead for T {
    fn fill<'a>(&'a self, head: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        fill_head(head, self)
    }
}

impl Head {
    pub(crate) fn fill<'a>(&'a self, head: &mut ResourceBuilder<'a, '_>) -> Result<(), Error> {
        if let Some(own) = &self.own {
            own.fill(head)?;
        }
        if let Some(page) = &self.page {
            page.describe(head);
        }
        Ok(())
    }
}

impl fmt::Debug for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Head").field("page", &self.page).finish_non_exhaustive()
    }
}

impl<L> Collection<L> {
    /// A collection whose type is its members', and whose URL is the request's.
    pub fn new(members: L) -> Self {
        Self { members, mapper: OwnMapper, head: Head::default() }
    }

    /// Maps the members with `mapper`, in place of their own mapping.
    pub fn with_mapper<M>(self, mapper: M) -> Collection<L, M> {
        Collection { members: self.members, mapper, head: self.head }
    }
}

impl<L, M> Collection<L, M> {
    /// Gives the collection the title, attributes, links and forms that `head` maps to. Its type
    /// is not used, and its relations become links.
    #[must_use]
    pub fn with_head(mut self, head: impl ToResource + Send + Sync + 'static) -> Self {
        self.head.own = Some(Box::new(head));
        self
    }

    /// Marks the members as one page: adds the paging links and, if it is known, the attribute `total`.
    /// The page of a [`Listing`](crate::Listing) adds the form for sorting and filtering too.
    #[must_use]
    pub fn with_page(mut self, page: Page) -> Self {
        self.head.page = Some(page);
        self
    }
}

impl<L: Many, M: Mapper<L::Item>> ToDocument for Collection<L, M> {
    const __KIND: DocumentKind = DocumentKind::Collection;
    const ROOT: Option<&'static Description> = Some(&M::DESCRIPTION);

    fn emit(&self, context: &Context<'_>, sink: &mut dyn Sink) -> Result<(), Error> {
        let members = self
            .members
            .items()
            .ok_or_else(|| Error::new("the members of the collection are not loaded"))?;
        emit_collection(members, &self.mapper, |head| self.head.fill(head), context, sink)
    }
}
