//! What other servers' resources say, and ours have no need to.

use super::{Kept, Link, Rel, Resource};
use crate::base::{Error, Limits};
use crate::text::Name;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct ForeignResource {
    pub(crate) classes: Vec<Name>,
    pub(crate) rels: Vec<Rel>,
    pub(crate) curies: Vec<Link>,
    pub(crate) member_rel: Option<Rel>,
    pub(crate) kept: Option<Kept>,
    pub(crate) envelope: Option<Kept>,
    /// The bytes that writing each shared resource at each use would add to the document.
    pub(crate) repeated_bytes: usize,
}

impl Resource<'_> {
    #[inline]
    pub(crate) fn foreign(&self) -> Option<&ForeignResource> {
        self.extras.as_ref()?.foreign.as_deref()
    }

    pub(crate) fn foreign_mut(&mut self) -> &mut ForeignResource {
        self.extras_mut().foreign.get_or_insert_default()
    }

    /// For a document's subject, and a format that writes a shared resource at each use: refuses
    /// when the copies would be as large as the most resources that a response may have.
    pub(crate) fn check_repeats(&self, limits: &Limits) -> Result<(), Error> {
        const BYTES_PER_RESOURCE: usize = 256;
        let bytes = self.foreign().map_or(0, |foreign| foreign.repeated_bytes);
        if bytes / BYTES_PER_RESOURCE > limits.resources() {
            return Err(Error::limit(
                "resources' worth of copies",
                "resources",
                limits.resources(),
            ));
        }
        Ok(())
    }

    /// Whether it was read from a document that had any of [`classes`](Self::classes),
    /// [`rels`](Self::rels), [`curies`](Self::curies), [`member_rel`](Self::member_rel),
    /// [`kept`](Self::kept) or [`envelope`](Self::envelope). One test lets a format skip them all.
    #[inline]
    pub fn is_foreign(&self) -> bool {
        self.foreign().is_some()
    }

    /// Every class that its document gave it, unless those say no more than its type.
    #[inline]
    pub fn classes(&self) -> &[Name] {
        self.foreign().map_or(&[], |foreign| &foreign.classes)
    }

    /// Every rel by which its document tied it to its owner, unless those say no more than the
    /// relation or collection that holds it.
    #[inline]
    pub fn rels(&self) -> &[Rel] {
        self.foreign().map_or(&[], |foreign| &foreign.rels)
    }

    /// The CURIEs that its document declared on it, for it and what it embeds. Each is a link with a
    /// name, and a template that has the variable `rel`.
    #[inline]
    pub fn curies(&self) -> &[Link] {
        self.foreign().map_or(&[], |foreign| &foreign.curies)
    }

    /// In a collection's head: the rel that its document listed the members under, unless that is
    /// their type.
    pub fn member_rel(&self) -> Option<&Rel> {
        self.foreign()?.member_rel.as_ref()
    }

    /// What its document had beyond this.
    #[inline]
    pub fn kept(&self) -> Option<&Kept> {
        self.foreign()?.kept.as_ref()
    }

    /// As [`kept`](Self::kept), for the document around it, if it was the subject of one.
    #[inline]
    pub fn envelope(&self) -> Option<&Kept> {
        self.foreign()?.envelope.as_ref()
    }
}
