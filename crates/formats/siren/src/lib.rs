//! Siren for [relmap](https://docs.rs/relmap).

mod actions;
mod error;
mod read;
mod schema;
mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, Reader, WriteContext, plain};
use relmap_core::{Error, Problem, Resource};

/// What this crate's readers keep beyond the model, its writers put back.
const FAMILY: &str = "siren";

/// Siren: `application/vnd.siren+json`. Its name is `siren`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Siren;

impl Siren {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for Siren {
    fn name(&self) -> &'static str {
        "siren"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.siren+json"]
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
        if plain::write_kept_problem(problem, FAMILY, out) {
            return Ok(());
        }
        let entity = error::entity(problem, error::Role::Document)?;
        write::document(&entity, context, out)
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        schema::of(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::SirenReader)
    }
}
