//! Where mapped resources go: into a format, or into a document.

use relmap_core::__private::runner::Sink;
use relmap_core::format::{CollectionWriter, Format, WriteContext};
use relmap_core::{CollectionResource, Document, Error, Href, Resource};

use crate::Response;
use crate::negotiation::Offer;
use crate::response::Extras;

/// Enough for most single resources, and still among an allocator's quick sizes.
const FIRST_CAPACITY: usize = 1000;
/// Escaping a long string asks for room for six times its length.
const SLACK: usize = 4096;
/// How many members a collection's size is guessed from.
const SAMPLE: usize = 2;
const MAX_GUESS: usize = 64 << 20;

pub(crate) struct Writer<'w> {
    format: &'w dyn Format,
    context: &'w WriteContext<'w>,
    collection: Option<Box<dyn CollectionWriter>>,
    length: usize,
    written: usize,
    members_start: usize,
    out: Vec<u8>,
    extras: Option<Box<Extras>>,
}

impl<'w> Writer<'w> {
    #[inline]
    pub(crate) fn new(format: &'w dyn Format, context: &'w WriteContext<'w>) -> Self {
        Self {
            format,
            context,
            collection: None,
            length: 0,
            written: 0,
            members_start: 0,
            out: Vec::with_capacity(FIRST_CAPACITY),
            extras: None,
        }
    }

    #[inline]
    pub(crate) fn into_response(self, offer: &Offer) -> Response {
        Response::written(200, offer, self.context, self.out, self.extras)
    }

    fn note_subject(&mut self, resource: &Resource<'_>) {
        if let Some(version) = resource.version() {
            self.extras.get_or_insert_default().version = Some(version.to_owned());
        }
        if !self.context.request().method().is_safe()
            && let Some(href) = resource.href()
        {
            self.extras.get_or_insert_default().resource_url =
                Some(self.context.url(href).into_owned());
        }
    }

    /// Guesses the whole size from the first members, to spare the copies of growing.
    fn reserve_for_the_rest(&mut self) {
        let sample = self.out.len().saturating_sub(self.members_start);
        let times = self.length.div_ceil(SAMPLE);
        let held_back = self.collection.as_mut().map_or(0, |writer| writer.reserve(times));
        let guess = sample.saturating_mul(times - 1).saturating_add(held_back).min(MAX_GUESS);
        self.out.reserve(guess + guess / 8 + SLACK);
    }
}

fn not_begun() -> Error {
    Error::new("a collection was not begun")
}

impl Sink for Writer<'_> {
    fn resource(&mut self, resource: &Resource<'_>) -> Result<(), Error> {
        self.note_subject(resource);
        self.format.write_resource(resource, self.context, &mut self.out)
    }

    fn linkage(&mut self, holder: &Resource<'_>) -> Result<(), Error> {
        self.note_subject(holder);
        self.format.write_linkage(holder, self.context, &mut self.out)
    }

    fn none(&mut self) -> Result<(), Error> {
        self.format.write_none(self.context, &mut self.out)
    }

    fn begin(&mut self, head: &Resource<'_>, length: usize) -> Result<(), Error> {
        self.note_subject(head);
        if let Some(extras) = self.extras.as_mut().filter(|extras| extras.resource_url.is_some()) {
            extras.has_url_of_request =
                head.href() == Some(&Href::url(self.context.request().target()));
        }
        self.collection = Some(self.format.begin_collection(head, self.context, &mut self.out)?);
        self.length = length;
        self.members_start = self.out.len();
        Ok(())
    }

    fn member(&mut self, member: &Resource<'_>) -> Result<(), Error> {
        let collection = self.collection.as_mut().ok_or_else(not_begun)?;
        collection.member(member, self.context, &mut self.out)?;
        self.written += 1;
        if self.written == SAMPLE && self.length > SAMPLE {
            self.reserve_for_the_rest();
        }
        Ok(())
    }

    fn end(&mut self, head: &Resource<'_>) -> Result<(), Error> {
        self.collection.take().ok_or_else(not_begun)?.end(head, self.context, &mut self.out)
    }
}

#[derive(Default)]
pub(crate) struct Collector {
    members: Vec<Resource<'static>>,
    document: Option<Document<'static>>,
}

impl Collector {
    pub(crate) fn into_document(self) -> Result<Document<'static>, Error> {
        self.document.ok_or_else(not_begun)
    }
}

impl Sink for Collector {
    fn resource(&mut self, resource: &Resource<'_>) -> Result<(), Error> {
        self.document = Some(Document::Resource(resource.clone().into_owned()));
        Ok(())
    }

    fn begin(&mut self, _: &Resource<'_>, length: usize) -> Result<(), Error> {
        self.members.reserve(length);
        Ok(())
    }

    fn member(&mut self, member: &Resource<'_>) -> Result<(), Error> {
        self.members.push(member.clone().into_owned());
        Ok(())
    }

    fn end(&mut self, head: &Resource<'_>) -> Result<(), Error> {
        let collection =
            CollectionResource::new(head.clone().into_owned(), std::mem::take(&mut self.members));
        self.document = Some(Document::Collection(collection));
        Ok(())
    }
}
