mod as_read;
mod collection;
mod controls;
mod node;
mod terms;
mod values;

use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext, plain};
use relmap_core::{Error, Problem, Resource};

use self::node::Writer;
use self::terms::Terms;
use crate::FAMILY;

pub(crate) fn document(
    resource: &Resource<'_>,
    vocabulary: String,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    match as_read::root(resource) {
        Some(root) => {
            json.object(|json| root.iter().for_each(|(key, value)| json.key(key).value(value)));
        }
        None => with_context(&mut json, vocabulary, context, |writer, json| {
            writer.resource(json, resource)
        })?,
    }
    json.finish();
    Ok(())
}

pub(crate) fn problem(
    problem: &Problem,
    vocabulary: String,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    if plain::write_kept_problem(problem, FAMILY, out) {
        return Ok(());
    }
    let mut json = JsonWriter::new(out, context);
    with_context(&mut json, vocabulary, context, |writer, json| {
        writer.problem(json, problem, &problem.to_resource()?)
    })?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    vocabulary: String,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    if let Some(root) = as_read::root(head) {
        return Ok(as_read::begin_collection(root, vocabulary, &mut JsonWriter::new(out, context)));
    }
    Ok(Box::new(collection::Members::begin(head, Terms::for_collection(vocabulary), context)?))
}

/// Writes a node whose members `write` writes, with a whole context.
fn with_context(
    json: &mut JsonWriter<'_>,
    vocabulary: String,
    context: &WriteContext<'_>,
    write: impl FnOnce(&mut Writer<'_>, &mut JsonWriter<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut terms, mut members) = (Terms::for_resource(vocabulary), Vec::new());
    write(&mut Writer { terms: &mut terms, context }, &mut JsonWriter::new(&mut members, context))?;
    open_document(&mut terms, &members, json);
    json.end_object();
    Ok(())
}

/// The context comes first, and is known only once the `members` after it are written.
fn open_document(terms: &mut Terms, members: &[u8], json: &mut JsonWriter<'_>) {
    json.begin_object();
    terms.write_top(json);
    json.append(members);
}
