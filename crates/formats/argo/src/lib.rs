//! argo for [relmap](https://docs.rs/relmap).

mod read;
mod schema;
mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, FormsWritten, NameOf, Reader, WriteContext};
use relmap_core::{Error, Name, Resource};

/// What this crate's reader keeps beyond the model, its writer puts back.
const FAMILY: &str = "argo";

/// argo: `application/vnd.argo+json`. Its name is `argo`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Argo;

impl Argo {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for Argo {
    fn name(&self) -> &'static str {
        "argo"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.argo+json"]
    }

    fn forms_written(&self) -> FormsWritten {
        FormsWritten::None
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
        Ok(write::begin_collection(head, context, out))
    }

    fn accepts_name(&self, _: &Name, of: NameOf) -> bool {
        of != NameOf::RelationAndAttribute
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        schema::of(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::ArgoReader)
    }
}
