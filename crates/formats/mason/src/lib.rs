//! Mason (draft 2) for [relmap](https://docs.rs/relmap).

mod controls;
mod error;
mod forms;
mod read;
mod schema;

mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, NameOf, Reader, WriteContext};
use relmap_core::{Error, Name, Problem, Resource};

/// What this crate's readers keep beyond the model, its writers put back.
const FAMILY: &str = "mason";

/// Mason: `application/vnd.mason+json`. Its name is `mason`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Mason;

impl Mason {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for Mason {
    fn name(&self) -> &'static str {
        "mason"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.mason+json"]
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

    fn accepts_name(&self, name: &Name, of: NameOf) -> bool {
        match of {
            NameOf::Type | NameOf::Meta => true,
            NameOf::RelationAndAttribute => false,
            NameOf::HeadAttribute if name == "items" => false,
            _ => !name.starts_with('@'),
        }
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        schema::of(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::MasonReader)
    }
}
