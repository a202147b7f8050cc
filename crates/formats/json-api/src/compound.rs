//! One resource object for each (type, id), across `data` and `included`.
//!
//! Primary objects go straight to the output and included ones to a side buffer. A resource met
//! again usually has the same relationships; when it has others, they are noted and merged in later.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use indexmap::IndexSet;
use relmap_core::format::{JsonWriter, WriteContext};
use relmap_core::{Error, Resource};

use crate::identities::Identities;
use crate::{merge, object};

/// Room for what usually follows `included`.
const CLOSING_BYTES: usize = 512;

pub(crate) struct Compound {
    identities: Identities,
    /// By their identities' indices.
    objects: Vec<Object>,
    included: Vec<u8>,
    /// By index in `objects`: the other `relationships` members that a resource was met with.
    variants: BTreeMap<usize, IndexSet<Vec<u8>>>,
    /// The index and address of each shared resource that was met again, and need not be a third time.
    revisited: BTreeSet<(usize, usize)>,
    scratch: Vec<u8>,
}

impl Default for Compound {
    /// With room for a typical single resource, which would otherwise grow each part several times.
    fn default() -> Self {
        Self {
            identities: Identities::default(),
            objects: Vec::with_capacity(8),
            included: Vec::with_capacity(1024),
            variants: BTreeMap::new(),
            revisited: BTreeSet::new(),
            scratch: Vec::new(),
        }
    }
}

/// Where an object lies in its buffer. It is small, so that many stay in the processor's cache.
#[derive(Clone, Copy)]
struct Object {
    place: Place,
    start: usize,
    length: u32,
    /// Counted from `start`.
    relationships_start: u32,
    /// Counted from `start`.
    relationships_end: u32,
}

impl Object {
    fn is_included(&self) -> bool {
        self.place == Place::Included
    }

    /// One that is written as it was read has no place for them.
    fn takes_variants(&self) -> bool {
        self.relationships_start > 0
    }

    fn whole(&self) -> Range<usize> {
        self.start..self.start + self.length as usize
    }

    fn relationships(&self) -> Range<usize> {
        let start = self.start + self.relationships_start as usize;
        let end = self.start + self.relationships_end as usize;
        start..end
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Data,
    Included,
    /// In the `data` of a stream, and beyond changing.
    Sent,
}

/// A primary object's `relationships` member in the output, and those to merge into it.
struct Change<'c> {
    own: Range<usize>,
    variants: &'c IndexSet<Vec<u8>>,
}

impl Compound {
    /// Makes room for `times` what it holds, within reason, and returns the bytes that may be included.
    pub(crate) fn reserve(&mut self, times: usize) -> usize {
        const MAX_OBJECTS: usize = 1 << 18;
        const MAX_BYTES: usize = 32 << 20;
        let bytes = self.included.len().saturating_mul(times).min(MAX_BYTES);
        self.included.reserve(bytes);
        let objects = self.objects.len().saturating_mul(times).min(MAX_OBJECTS);
        self.objects.reserve(objects);
        self.identities.reserve(objects);
        bytes
    }

    /// Writes a primary resource to `out`, unless it is there already.
    pub(crate) fn add_primary(
        &mut self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let index = self.identities.index(resource, context);
        match self.objects.get(index).copied() {
            None => self.objects.push(write(resource, Place::Data, context, out)?),
            Some(earlier) if earlier.is_included() => {
                // It moves to `data`, and keeps the relationships that it was included with.
                self.objects[index] = write(resource, Place::Data, context, out)?;
                self.scratch.clear();
                self.scratch.extend_from_slice(&self.included[earlier.relationships()]);
                self.note_variant(index, out);
            }
            Some(_) => return self.revisit(index, resource, context, out),
        }
        self.add_related(resource, context, out)?;
        if context.is_streaming() {
            self.merge_primaries([index].into_iter(), out)?;
            self.variants.remove(&index);
            self.objects[index].place = Place::Sent;
        }
        Ok(())
    }

    pub(crate) fn add_related(
        &mut self,
        owner: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &[u8],
    ) -> Result<(), Error> {
        for relation in owner.relations().filter(|relation| object::is_relationship(relation)) {
            for target in relation.targets() {
                if target.is_reference() {
                    self.add_reference(target, context, out)?;
                } else if !(relation.shares_targets() && self.is_revisited(target, context)) {
                    self.include(target, context, out)?;
                }
            }
        }
        Ok(())
    }

    fn is_revisited(&mut self, shared: &Resource<'_>, context: &WriteContext<'_>) -> bool {
        let address = std::ptr::from_ref(shared).addr();
        let index = self.identities.find(shared, context);
        index.is_some_and(|index| !self.revisited.insert((index, address)))
    }

    /// A reference to an ancestor may have relations that the ancestor lacks.
    #[inline]
    fn add_reference(
        &mut self,
        reference: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &[u8],
    ) -> Result<(), Error> {
        if reference.relations().len() > 0
            && let Some(index) = self.identities.find(reference, context)
        {
            self.revisit(index, reference, context, out)?;
        }
        Ok(())
    }

    #[inline]
    fn include(
        &mut self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &[u8],
    ) -> Result<(), Error> {
        let index = self.identities.index(resource, context);
        if index < self.objects.len() {
            return self.revisit(index, resource, context, out);
        }
        self.objects.push(write(resource, Place::Included, context, &mut self.included)?);
        if resource.relations().len() == 0 {
            return Ok(());
        }
        self.add_related(resource, context, out)
    }

    /// What lies beyond a sent object is left out, because no linkage to it can be added.
    #[inline]
    fn revisit(
        &mut self,
        index: usize,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &[u8],
    ) -> Result<(), Error> {
        if resource.relations().len() == 0 || self.objects[index].place == Place::Sent {
            return Ok(());
        }
        if object::is_kept(resource) {
            return self.add_related(resource, context, out);
        }
        self.scratch.clear();
        object::relationships(&mut JsonWriter::new(&mut self.scratch, context), resource, context)?;
        // Its comma goes in front, as in a stored member.
        if !self.scratch.is_empty() {
            self.scratch.rotate_right(1);
        }
        self.note_variant(index, out);
        self.add_related(resource, context, out)
    }

    /// Keeps `scratch` if it differs from the relationships that the object was written with.
    fn note_variant(&mut self, index: usize, out: &[u8]) {
        let object = &self.objects[index];
        if !object.takes_variants() {
            return;
        }
        let buffer = if object.is_included() { &self.included } else { out };
        if !self.scratch.is_empty() && self.scratch != buffer[object.relationships()] {
            let variants = self.variants.entry(index).or_default();
            if !variants.contains(&self.scratch) {
                variants.insert(self.scratch.clone());
            }
        }
    }

    /// Rewrites `out` from the first of these objects that has variants, merging them in.
    fn merge_primaries(
        &self,
        indices: impl Iterator<Item = usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut changed = Vec::new();
        for index in indices {
            let object = &self.objects[index];
            if let Some(variants) = self.variants.get(&index)
                && object.place == Place::Data
            {
                changed.push(Change { own: object.relationships(), variants });
            }
        }
        changed.sort_by_key(|change| change.own.start);
        let Some(first) = changed.first() else { return Ok(()) };
        let tail_start = first.own.start;
        let tail = out.split_off(tail_start);
        let mut copied = 0;
        for Change { own, variants } in changed {
            let start = own.start - tail_start;
            let end = own.end - tail_start;
            out.extend_from_slice(&tail[copied..start]);
            merge::write(&tail[start..end], variants, out)?;
            copied = end;
        }
        out.extend_from_slice(&tail[copied..]);
        Ok(())
    }

    /// Completes the primary objects. Call it before anything follows the last one.
    pub(crate) fn end_data(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        self.merge_primaries(self.variants.keys().copied(), out)
    }

    pub(crate) fn write_included(
        mut self,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let Some(first) = self.objects.iter().position(Object::is_included) else {
            if context.selection().has_include() {
                JsonWriter::new(out, context).key("included").array(|_| {});
            }
            return Ok(());
        };
        JsonWriter::new(out, context).key("included").begin_array();
        if !self.is_included_final(first) {
            self.copy_included(first, out)?;
        } else if context.is_streaming() {
            // A stream's side buffer may be most of its memory, so it becomes the output uncopied.
            self.included.splice(0..0, out.drain(..));
            *out = self.included;
        } else {
            out.reserve(self.included.len() + CLOSING_BYTES);
            out.extend_from_slice(&self.included);
        }
        JsonWriter::new(out, context).end_array();
        Ok(())
    }

    /// Whether the side buffer has nothing to merge, and no object that has since moved to `data`.
    fn is_included_final(&self, first: usize) -> bool {
        if !self.variants.is_empty() {
            return false;
        }
        let included = self.objects[first..].iter().filter(|object| object.is_included());
        let length: usize = included.map(|object| object.whole().len()).sum();
        length == self.included.len()
    }

    /// Copies the included objects, of which `first` is the first, merging in their variants.
    fn copy_included(&self, first: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        out.reserve(self.included.len() + CLOSING_BYTES);
        for (index, object) in self.objects.iter().enumerate().skip(first) {
            if !object.is_included() {
                continue;
            }
            let whole = object.whole();
            let Some(variants) = self.variants.get(&index) else {
                out.extend_from_slice(&self.included[whole]);
                continue;
            };
            let relationships = object.relationships();
            out.extend_from_slice(&self.included[whole.start..relationships.start]);
            merge::write(&self.included[relationships.clone()], variants, out)?;
            out.extend_from_slice(&self.included[relationships.end..whole.end]);
        }
        Ok(())
    }
}

#[inline(always)]
fn write(
    resource: &Resource<'_>,
    place: Place,
    context: &WriteContext<'_>,
    buffer: &mut Vec<u8>,
) -> Result<Object, Error> {
    let start = buffer.len();
    let relationships = object::write(&mut JsonWriter::new(buffer, context), resource, context)?;
    let length = u32::try_from(buffer.len() - start)
        .map_err(|_| Error::new("a resource object has more than 4 GiB"))?;
    Ok(Object {
        place,
        start,
        length,
        relationships_start: (relationships.start - start) as u32,
        relationships_end: (relationships.end - start) as u32,
    })
}
