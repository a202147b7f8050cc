use super::{Problem, Resource};

/// Whatever a response can hold.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Document<'a> {
    /// One resource.
    Resource(Resource<'a>),
    /// A list of resources.
    Collection(CollectionResource<'a>),
    /// An error.
    Problem(Problem),
    /// No resource, as JSON:API's `data: null` says. It holds the document's own links and `meta`.
    Empty(Resource<'a>),
}

impl Document<'_> {
    /// Copies whatever is borrowed from the domain objects.
    pub fn into_owned(self) -> Document<'static> {
        match self {
            Self::Resource(resource) => Document::Resource(resource.into_owned()),
            Self::Collection(collection) => Document::Collection(collection.into_owned()),
            Self::Problem(problem) => Document::Problem(problem),
            Self::Empty(head) => Document::Empty(head.into_owned()),
        }
    }
}

/// A whole collection as plain data.
#[derive(Debug, Clone, PartialEq)]
pub struct CollectionResource<'a> {
    head: Resource<'a>,
    members: Vec<Resource<'a>>,
}

impl<'a> CollectionResource<'a> {
    /// Joins a head and its members. The head's relations become links.
    pub fn new(mut head: Resource<'a>, members: Vec<Resource<'a>>) -> Self {
        head.turn_relations_into_links();
        Self { head, members }
    }

    /// The collection's own attributes, links and forms, under its members' type name.
    pub fn head(&self) -> &Resource<'a> {
        &self.head
    }

    /// The members, in order.
    pub fn members(&self) -> impl ExactSizeIterator<Item = &Resource<'a>> + Clone {
        self.members.iter()
    }

    /// The head and the members.
    pub fn into_parts(self) -> (Resource<'a>, Vec<Resource<'a>>) {
        (self.head, self.members)
    }

    /// Copies whatever is borrowed from the domain objects.
    pub fn into_owned(self) -> CollectionResource<'static> {
        let members = self.members.into_iter().map(Resource::into_owned).collect();
        CollectionResource { head: self.head.into_owned(), members }
    }
}

/// Where one page lies in a whole list. Paging by cursor knows neither figure.
#[derive(Debug, Clone, Copy, Eq)]
pub struct Extent {
    offset: Option<u64>,
    total: Option<u64>,
    page_size: Option<u64>,
}

/// The size of a page does not change where it lies.
impl PartialEq for Extent {
    fn eq(&self, other: &Self) -> bool {
        (self.offset, self.total) == (other.offset, other.total)
    }
}

impl Extent {
    /// A page that starts after `offset` of `total` members.
    pub fn new(offset: Option<u64>, total: Option<u64>) -> Self {
        Self { offset, total, page_size: None }
    }

    /// How many members come before this page.
    pub fn offset(self) -> Option<u64> {
        self.offset
    }

    /// How many members the whole list has.
    pub fn total(self) -> Option<u64> {
        self.total
    }

    /// How many members a page may have.
    pub fn page_size(self) -> Option<u64> {
        self.page_size
    }

    /// Sets [`page_size`](Self::page_size).
    #[must_use]
    pub fn with_page_size(self, size: u64) -> Self {
        Self { page_size: Some(size), ..self }
    }
}
