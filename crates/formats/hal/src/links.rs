//! What becomes a HAL link: a resource's links, and those of its relations.

use relmap_core::{Cardinality, Error, Link, Rel, Relation, Resource};

#[derive(Clone, Copy)]
pub(crate) enum LinkSource<'r> {
    Link(&'r Link),
    Relation(&'r Relation<'r>),
}

impl<'r> LinkSource<'r> {
    #[inline]
    pub(crate) fn all(resource: &'r Resource<'r>) -> impl Iterator<Item = Self> + Clone {
        let relations = resource.relations().filter(|relation| is_linked(relation));
        resource.links().map(Self::Link).chain(relations.map(Self::Relation))
    }

    #[inline]
    pub(crate) fn rel(self) -> &'r Rel {
        match self {
            Self::Link(link) => link.rel(),
            Self::Relation(relation) => relation.rel(),
        }
    }

    /// Whether it links to each of any number of targets, rather than to one URL.
    #[inline]
    pub(crate) fn is_list(self) -> bool {
        match self {
            Self::Link(link) => link.is_listed(),
            Self::Relation(relation) => {
                relation.href().is_none() && relation.cardinality() == Cardinality::Many
            }
        }
    }

    #[inline]
    pub(crate) fn visit_links(
        self,
        mut visit: impl FnMut(&Link) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::Link(link) => visit(link),
            Self::Relation(relation) => {
                for href in relation.hrefs() {
                    let mut link = Link::new(Rel::RELATED, href);
                    if let Some(title) = relation.title() {
                        link = link.with_title(title);
                    }
                    visit(&link)?;
                }
                Ok(())
            }
        }
    }
}

/// A list known to be empty is an empty array of links, so that its shape never varies.
#[inline(always)]
pub(crate) fn is_linked(relation: &Relation<'_>) -> bool {
    let is_empty_list = relation.is_loaded()
        && !relation.is_embedded()
        && relation.cardinality() == Cardinality::Many
        && relation.targets().len() == 0;
    is_empty_list
        || relation.href().is_some()
        || relation.targets().any(|target| target.is_reference() && target.href().is_some())
}
