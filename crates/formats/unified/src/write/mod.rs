mod form;
mod resource;

use relmap_core::format::plain::{self, CurieTable, Curies};
use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Error, Extent, Problem, Resource};

use self::resource::{Level, Writer};
use crate::FAMILY;

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    Writer { curies: Curies::default(), context }.resource(&mut json, resource, Level::Root)?;
    json.finish();
    Ok(())
}

pub(crate) fn problem(
    problem: &Problem,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    if plain::write_kept_problem(problem, FAMILY, out) {
        return Ok(());
    }
    let mut json = JsonWriter::new(out, context);
    Writer { curies: Curies::default(), context }.problem(&mut json, problem, Level::Root)?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    let members = Members { curies: CurieTable::of(head, context), count: 0, start: out.len() };
    let writer = members.writer(context);
    let json = &mut JsonWriter::new(out, context);
    let rel = head.member_rel().cloned().unwrap_or_else(|| head.type_name().into());
    json.begin_object();
    writer.own_members(json, head, Level::Root)?;
    json.key("_embedded").begin_object();
    writer.riding_problem(json, head, [&rel].into_iter())?;
    writer.key(json, &rel).begin_array();
    Ok(Box::new(members))
}

struct Members {
    curies: CurieTable,
    count: u64,
    /// Where the document starts in the output.
    start: usize,
}

impl Members {
    #[inline]
    fn writer<'w>(&'w self, context: &'w WriteContext<'w>) -> Writer<'w> {
        Writer { curies: Curies::new(&self.curies), context }
    }
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.count += 1;
        self.writer(context).resource(&mut JsonWriter::new(out, context), member, Level::Embedded)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        json.end_object();
        form::write_all(&mut json, head, None, context)?;
        // It comes last, since a stream learns the count only here.
        json.key("_meta").object(|json| {
            json.member("success", true);
            json.member("dataCount", self.count);
            json.member("dataLimit", head.extent().and_then(Extent::page_size));
            // A collection that is not paged is all there is.
            json.member("dataTotal", head.extent().map_or(Some(self.count), Extent::total));
        });
        json.end_object();
        json.finish();
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}
