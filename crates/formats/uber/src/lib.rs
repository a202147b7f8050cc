//! UBER 1.0, in JSON, for [relmap](https://docs.rs/relmap).

mod read;
mod schema;
mod vocabulary;
mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, Reader, WriteContext};
use relmap_core::{Error, Problem, Resource};

/// What this crate's reader keeps beyond the model, its writer puts back.
const FAMILY: &str = "uber";

/// UBER: `application/vnd.uber+json`, and Spring's `application/vnd.amundsen-uber+json`. Its name
/// is `uber`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Uber;

impl Uber {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for Uber {
    fn name(&self) -> &'static str {
        "uber"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.uber+json", "application/vnd.amundsen-uber+json"]
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        write::document(resource, context, out)
    }

    fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        write::begin_collection(head, context, out)
    }

    fn problem_media_type(&self) -> Option<&'static str> {
        None
    }

    fn write_problem(
        &self,
        problem: &Problem,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        write::problem(problem, context, out)
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        schema::of(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::UberReader)
    }
}
