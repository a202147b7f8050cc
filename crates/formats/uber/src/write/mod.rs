mod element;
mod form;
mod model;

use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext, plain};
use relmap_core::{Error, Problem, Resource};

use crate::FAMILY;
use crate::vocabulary::{ARRAY, SHAPE};

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let start = out.len();
    let mut json = JsonWriter::new(out, context);
    begin(&mut json);
    riding_problem(&mut json, resource, context)?;
    element::mark_unless_evident(&mut json, resource);
    json.key("data").array(|json| element::contents(json, resource, resource.links(), context))?;
    end(json);
    plain::restore_envelope(resource, FAMILY, out, start)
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
    begin(&mut json);
    error(&mut json, &problem.to_resource()?, context)?;
    end(json);
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    let start = out.len();
    let json = &mut JsonWriter::new(out, context);
    begin(json);
    riding_problem(json, head, context)?;
    json.member(SHAPE, ARRAY);
    json.key("data").begin_array();
    element::contents(json, head, head.links(), context)?;
    Ok(Box::new(Members { start }))
}

struct Members {
    /// Where the document starts in the output.
    start: usize,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        element::member(&mut JsonWriter::new(out, context), member, context)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        end(json);
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}

fn begin(json: &mut JsonWriter<'_>) {
    json.begin_object();
    json.key("uber").begin_object();
    json.member("version", "1.0");
}

fn end(mut json: JsonWriter<'_>) {
    json.end_object();
    json.end_object();
    json.finish();
}

fn riding_problem(
    json: &mut JsonWriter<'_>,
    owner: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let Some(problem) = owner.problem() else { return Ok(()) };
    error(json, &problem.to_riding_resource()?, context)
}

fn error(
    json: &mut JsonWriter<'_>,
    error: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.key("error").object(|json| {
        json.key("data").array(|json| element::contents(json, error, error.links(), context))
    })
}
