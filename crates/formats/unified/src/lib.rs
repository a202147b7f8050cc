//! The unified hypermedia draft of 2014 for [relmap](https://docs.rs/relmap).

mod read;
mod schema;
mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, Reader, WriteContext};
use relmap_core::{Error, Problem, Resource};

/// What this crate's reader keeps beyond the model, its writer puts back.
const FAMILY: &str = "unified";

/// The key in `_embedded` of a problem that rides on a resource.
const RIDING_PROBLEM: &str = "error";

/// The unified draft, which adds forms to HAL and keeps data apart. It names no media type, so this
/// one is relmap's own: `application/vnd.unified+json`. Its name is `unified`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Unified;

impl Unified {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for Unified {
    fn name(&self) -> &'static str {
        "unified"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.unified+json"]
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
        Some(&read::UnifiedReader)
    }
}
