//! What only a relation that was read has: shared targets, and a place in a longer list.

use std::slice;
use std::sync::Arc;

use super::{Cardinality, Extent, Link, Linkage, Rel, Relation, Resource};

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct ForeignRelation {
    pub(crate) shared: Vec<Arc<Resource<'static>>>,
    links: Vec<Link>,
    extent: Option<Extent>,
}

impl<'a> Relation<'a> {
    /// As [`with_targets`](Self::with_targets), for targets that other relations hold too.
    #[must_use]
    pub fn with_shared_targets(self, targets: Vec<Arc<Resource<'static>>>) -> Self {
        let mut relation = self.with_targets(Vec::new());
        if !targets.is_empty() && targets.iter().all(|target| target.is_reference()) {
            relation.linkage = Linkage::Identified;
        }
        if targets.len() > 1 {
            relation.cardinality = Cardinality::Many;
        }
        relation.foreign.get_or_insert_default().shared = targets;
        relation
    }

    /// Whether other relations may hold the very same targets. A walk that visits each target at
    /// each use may then take far longer than the document is large.
    #[inline]
    pub fn shares_targets(&self) -> bool {
        !self.shared().is_empty()
    }

    /// For a slot that held a relation that was read, and is about to be filled by a mapper.
    #[inline(always)]
    pub(crate) fn forget_foreign(&mut self) {
        if self.foreign.is_some() {
            self.foreign = None;
        }
    }

    #[inline]
    fn shared(&self) -> &[Arc<Resource<'static>>] {
        self.foreign.as_ref().map_or(&[], |foreign| &foreign.shared)
    }

    #[inline]
    pub(super) fn all_targets(&self) -> Targets<'_, 'a> {
        Targets { own: self.targets.iter(), shared: self.shared().iter() }
    }

    /// The links of its list of targets, such as `next`.
    pub fn links(&self) -> impl ExactSizeIterator<Item = &Link> + Clone {
        self.foreign.as_ref().map_or(&[][..], |foreign| &foreign.links).iter()
    }

    /// Adds to the [`links`](Self::links).
    #[must_use]
    pub fn with_link(mut self, link: Link) -> Self {
        self.foreign.get_or_insert_default().links.push(link);
        self
    }

    /// Where its targets lie in the whole list, if the document said.
    pub fn extent(&self) -> Option<Extent> {
        self.foreign.as_ref()?.extent
    }

    /// Sets [`extent`](Self::extent).
    #[must_use]
    pub fn with_extent(mut self, extent: Extent) -> Self {
        self.foreign.get_or_insert_default().extent = Some(extent);
        self
    }

    /// Whether its targets are one page of a longer list.
    pub fn is_partial(&self) -> bool {
        let total = self.extent().and_then(Extent::total);
        total.is_some_and(|total| total > self.targets().len() as u64)
            || self.links().any(|link| [Rel::NEXT, Rel::PREV].contains(link.rel()))
    }
}

/// One of the two is empty.
#[derive(Clone)]
pub(super) struct Targets<'r, 'a> {
    own: slice::Iter<'r, Resource<'a>>,
    shared: slice::Iter<'r, Arc<Resource<'static>>>,
}

impl<'r, 'a> Iterator for Targets<'r, 'a> {
    type Item = &'r Resource<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.own.next().or_else(|| self.shared.next().map(|shared| &**shared))
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.own.len() + self.shared.len();
        (length, Some(length))
    }
}

impl ExactSizeIterator for Targets<'_, '_> {}
