//! JSON:API 1.1 for [relmap](https://docs.rs/relmap).

mod compound;
mod document;
mod errors;
mod identities;
mod links;
mod merge;
mod meta;
mod names;
mod object;
mod pointers;
mod read;
mod schema;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, NameOf, Reader, WriteContext, plain};
use relmap_core::{Error, Name, Problem, Resource};

/// What this crate's reader keeps beyond the model, its writer puts back.
const FAMILY: &str = "json-api";

/// JSON:API: `application/vnd.api+json`. Its name is `json-api`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct JsonApi;

impl JsonApi {
    /// The format.
    pub fn new() -> Self {
        Self
    }
}

impl Format for JsonApi {
    fn name(&self) -> &'static str {
        "json-api"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.api+json"]
    }

    fn writes_linkage(&self) -> bool {
        true
    }

    fn write_none(&self, context: &WriteContext<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
        document::none(context, out);
        Ok(())
    }

    /// Unknown profiles are ignored, and no extension is supported.
    fn allows_parameter(&self, name: &str, value: &str) -> bool {
        name == "profile" || (name == "ext" && value.trim().is_empty())
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        document::single(resource, context, out)
    }

    fn write_linkage(
        &self,
        holder: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        document::linkage(holder, context, out)
    }

    fn begin_collection(
        &self,
        _: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        Ok(document::begin_collection(context, out))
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
        document::failure(problem, context, out);
        Ok(())
    }

    fn accepts_name(&self, name: &Name, of: NameOf) -> bool {
        match of {
            NameOf::Type => names::is_valid(name),
            NameOf::RelationAndAttribute => false,
            NameOf::HeadAttribute | NameOf::AnonymousAttribute | NameOf::Meta => {
                names::meta_fault(name).is_none()
            }
            _ => names::field_fault(name).is_none(),
        }
    }

    fn restores(&self, family: &str) -> bool {
        [FAMILY, plain::FORM_FAMILY].contains(&family)
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        schema::of(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::JsonApiReader)
    }
}
