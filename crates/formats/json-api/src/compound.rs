//! One resource object for each (type, id), across `data` and `included`.
//!
//! Primary objects go straight to the output and included ones to a side buffer. A resource met
//! again usually has the same relationships; when it has others, they are noted and merged in later.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexSet;
use relmap_core::format::{JsonWriter, WriteContext};
use relmap_core::{Error, Resource};

use crate::identities::Identities;
use crate::{merge, object};

pub(crate) struct Compound {
    identities: Identities,
    /// By their identities' indices.
    objects: Vec<Object>,
    included: Vec<u8>,
    /// By index in `objects`: the other `relationships` members that a resource was met with.
    variants: BTreeMap<usize, IndexSet<Vec<u8>>>,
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
            scratch: Vec::new(),
        }
    }
}

/// Where an object lies in its buffer. It is small, so that many stay in the processor's cache.
#[derive(Clone, Copy)]
struct Object {
    place: Place,
    start: usize,
    /// From `start` to the start of its `relationships`, to their end, and to its own end.
    offsets: [u32; 3],
}

impl Object {
    fn whole(&self) -> Range<usize> {
        self.start..self.start + self.offsets[2] as usize
    }

    fn relationships(&self) -> Range<usize> {
        self.start + self.offsets[0] as usize..self.start + self.offsets[1] as usize
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Data,
    Included,
    /// In the `data` of a stream, and beyond changing.
    Sent,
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
            Some(earlier @ Object { place: Place::Included, .. }) => {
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

    fn add_related(
        &mut self,
        owner: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &[u8],
    ) -> Result<(), Error> {
        for relation in owner.relations().filter(|relation| object::is_relationship(relation)) {
            for target in relation.targets() {
                if target.is_reference() {
                    // One to an ancestor may have relations that the ancestor lacks.
                    let known = (target.relations().len() > 0)
                        .then(|| self.identities.find(target, context))
                        .flatten();
                    known.map_or(Ok(()), |index| self.revisit(index, target, context, out))?;
                    continue;
                }
                let index = self.identities.index(target, context);
                if index < self.objects.len() {
                    self.revisit(index, target, context, out)?;
                } else {
                    self.objects.push(write(target, Place::Included, context, &mut self.included)?);
                    self.add_related(target, context, out)?;
                }
            }
        }
        Ok(())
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
        self.scratch.clear();
        object::relationships(&mut JsonWriter::new(&mut self.scratch, context), resource, context)?;
        // Its comma goes in front, as in a stored member.
        let comma = self.scratch.len().min(1);
        self.scratch.rotate_right(comma);
        self.note_variant(index, out);
        self.add_related(resource, context, out)
    }

    /// Keeps `scratch` if it differs from the relationships that the object was written with.
    fn note_variant(&mut self, index: usize, out: &[u8]) {
        let object = &self.objects[index];
        let buffer = if object.place == Place::Included { &self.included } else { out };
        if !self.scratch.is_empty() && self.scratch != buffer[object.relationships()] {
            let variants = self.variants.entry(index).or_default();
            if !variants.contains(&self.scratch) {
                variants.insert(self.scratch.clone());
            }
        }
    }

    fn merge_primaries(
        &self,
        indices: impl Iterator<Item = usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let changed =
            indices.filter_map(|index| Some((&self.objects[index], self.variants.get(&index)?)));
        let mut changed: Vec<_> =
            changed.filter(|(object, _)| object.place == Place::Data).collect();
        changed.sort_by_key(|(object, _)| object.start);
        let Some(offset) = changed.first().map(|(object, _)| object.relationships().start) else {
            return Ok(());
        };
        let tail = out.split_off(offset);
        let mut copied = 0;
        for (object, variants) in changed {
            let own = object.relationships().start - offset..object.relationships().end - offset;
            out.extend_from_slice(&tail[copied..own.start]);
            copied = own.end;
            merge::write(&tail[own], variants, out)?;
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
        let mut included = self
            .objects
            .iter()
            .enumerate()
            .filter(|(_, object)| object.place == Place::Included)
            .peekable();
        if included.peek().is_none() && !context.selection().has_include() {
            return Ok(());
        }
        JsonWriter::new(out, context).key("included").begin_array();
        let is_unchanged = || {
            self.variants.is_empty()
                && included.clone().map(|(_, object)| object.whole().len()).sum::<usize>()
                    == self.included.len()
        };
        if context.is_streaming() && is_unchanged() {
            // A stream's side buffer may be most of its memory, so it becomes the output uncopied.
            self.included.splice(0..0, out.drain(..));
            *out = self.included;
            JsonWriter::new(out, context).end_array();
            return Ok(());
        }
        out.reserve(self.included.len() + 512);
        for (index, object) in included {
            let (whole, relationships) = (object.whole(), object.relationships());
            let Some(variants) = self.variants.get(&index) else {
                out.extend_from_slice(&self.included[whole]);
                continue;
            };
            out.extend_from_slice(&self.included[whole.start..relationships.start]);
            merge::write(&self.included[relationships.clone()], variants, out)?;
            out.extend_from_slice(&self.included[relationships.end..whole.end]);
        }
        JsonWriter::new(out, context).end_array();
        Ok(())
    }
}

#[inline]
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
        offsets: [(relationships.start - start) as u32, (relationships.end - start) as u32, length],
    })
}
