use compact_str::CompactString;

use super::foreign_relation::ForeignRelation;
use super::slots::Slots;
use super::{Extensions, Href, Rel, Resource};
use crate::text::Name;

/// Whether a relation has one target or a list of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cardinality {
    /// One target, or none.
    One,
    /// Any number of targets.
    Many,
}

/// How much of a relation's targets is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Linkage {
    Unloaded,
    Identified,
    Embedded,
}

/// A named connection from a resource to others.
///
/// Its targets are embedded, known only as [references](Resource::is_reference), or not loaded at
/// all. Mappers add one with [`ResourceBuilder::relation`](crate::ResourceBuilder::relation); the
/// constructors here serve readers.
#[derive(Debug, Clone, PartialEq)]
pub struct Relation<'a> {
    pub(crate) name: Name,
    pub(crate) rel: Rel,
    pub(crate) cardinality: Cardinality,
    pub(crate) linkage: Linkage,
    pub(crate) is_listed: bool,
    pub(crate) href: Option<Href>,
    pub(crate) linkage_href: Option<Box<Href>>,
    pub(crate) meta: Option<Box<Extensions>>,
    pub(crate) title: Option<CompactString>,
    pub(crate) targets: Slots<Resource<'a>>,
    pub(crate) foreign: Option<Box<ForeignRelation>>,
}

impl<'a> Relation<'a> {
    /// A relation that is not loaded. Its rel is its name.
    pub fn new(name: impl Into<Name>, cardinality: Cardinality) -> Self {
        let name = name.into();
        Self::named(name.clone(), name.into(), cardinality)
    }

    #[inline]
    pub(crate) fn named(name: Name, rel: Rel, cardinality: Cardinality) -> Self {
        let linkage = Linkage::Unloaded;
        Self {
            name,
            rel,
            cardinality,
            linkage,
            is_listed: true,
            href: None,
            linkage_href: None,
            meta: None,
            title: None,
            targets: Slots::new(),
            foreign: None,
        }
    }

    /// Sets [`rel`](Self::rel).
    #[must_use]
    pub fn with_rel(mut self, rel: impl Into<Rel>) -> Self {
        self.rel = rel.into();
        self
    }

    /// Sets [`href`](Self::href).
    #[must_use]
    pub fn with_href(mut self, href: impl Into<Href>) -> Self {
        self.href = Some(href.into());
        self
    }

    /// Sets [`linkage_href`](Self::linkage_href).
    #[must_use]
    pub fn with_linkage_href(mut self, href: impl Into<Href>) -> Self {
        self.linkage_href = Some(Box::new(href.into()));
        self
    }

    /// Loads the relation. More than one target makes it to-many.
    #[must_use]
    pub fn with_targets(mut self, targets: Vec<Resource<'a>>) -> Self {
        let only_references = !targets.is_empty() && targets.iter().all(Resource::is_reference);
        self.linkage = if only_references { Linkage::Identified } else { Linkage::Embedded };
        if targets.len() > 1 {
            self.cardinality = Cardinality::Many;
        }
        if let Some(foreign) = &mut self.foreign {
            foreign.shared.clear();
        }
        self.targets = targets.into();
        self
    }

    /// The name that `include` and `fields` use.
    #[inline]
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The link relation that stands for it.
    #[inline]
    pub fn rel(&self) -> &Rel {
        &self.rel
    }

    /// One or many.
    #[inline]
    pub fn cardinality(&self) -> Cardinality {
        self.cardinality
    }

    /// The relation's own URL, such as `/albums/1/tracks`.
    #[inline]
    pub fn href(&self) -> Option<&Href> {
        self.href.as_ref()
    }

    /// The URL at which the connection itself is read and changed, such as
    /// `/albums/1/relationships/tracks`.
    #[inline]
    pub fn linkage_href(&self) -> Option<&Href> {
        self.linkage_href.as_deref()
    }

    text_properties! {
        /// A label for people.
        title, with_title;
    }

    /// Whether the targets are known. Only then does an empty list of them mean "none".
    #[inline]
    pub fn is_loaded(&self) -> bool {
        self.linkage != Linkage::Unloaded
    }

    /// Whether the targets are to be written in place. Even so, some may be references: those that
    /// repeat an ancestor.
    #[inline]
    pub fn is_embedded(&self) -> bool {
        self.linkage == Linkage::Embedded
    }

    /// False when `include` names the relation but `fields` leaves it out. A format that keeps
    /// related resources apart from their owner then writes those and not the relation.
    #[inline]
    pub fn is_listed(&self) -> bool {
        self.is_listed
    }

    /// The known targets, references too.
    #[inline]
    pub fn targets(&self) -> impl ExactSizeIterator<Item = &Resource<'a>> + Clone {
        self.all_targets()
    }

    /// The targets that are not references.
    #[inline]
    pub fn embedded(&self) -> impl Iterator<Item = &Resource<'a>> + Clone {
        self.targets().filter(|target| !target.is_reference())
    }

    /// What a format that shows relations as links should link to: the relation's own href if it
    /// has one, and otherwise the URL of each reference.
    #[inline]
    pub fn hrefs(&self) -> impl Iterator<Item = &Href> + Clone {
        let targets = self.targets().take_while(|_| self.href.is_none());
        self.href
            .iter()
            .chain(targets.filter(|target| target.is_reference()).filter_map(Resource::href))
    }

    pub(crate) fn map_targets<'b>(
        self,
        convert: impl FnOnce(Slots<Resource<'a>>) -> Slots<Resource<'b>>,
    ) -> Relation<'b> {
        let Self {
            name,
            rel,
            cardinality,
            linkage,
            is_listed,
            href,
            linkage_href,
            meta,
            title,
            targets,
            foreign,
        } = self;
        Relation {
            name,
            rel,
            cardinality,
            linkage,
            is_listed,
            href,
            linkage_href,
            meta,
            title,
            targets: convert(targets),
            foreign,
        }
    }
}
