//! JSON-LD 1.1 with Hydra for [relmap](https://docs.rs/relmap).

mod read;
mod schema;
mod vocabulary;
mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, NameOf, Reader, WriteContext};
use relmap_core::{Error, Href, Link, Name, Problem, Resource};

/// The names that the `ApiDocumentation` must share with the documents. Not covered by semver.
#[doc(hidden)]
pub mod __private {
    pub use crate::vocabulary::{CLASSES, PREFIXES, RELS, encoded, link_key};
}

/// What this crate's reader keeps beyond the model, its writer puts back.
const FAMILY: &str = "json-ld";

/// JSON-LD with Hydra: `application/ld+json`. Its name is `json-ld`.
#[derive(Debug, Clone, Default)]
pub struct JsonLd {
    documentation: Option<Link>,
}

impl JsonLd {
    /// The format, with its vocabulary under `/vocab#`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says where the application serves its `ApiDocumentation`. Each response names that in a `Link`
    /// header, and the vocabulary lies under that URL and `#`.
    #[must_use]
    pub fn with_documentation(mut self, url: impl Into<Href>) -> Self {
        let rel = [vocabulary::HYDRA, "apiDocumentation"].concat();
        self.documentation = Some(Link::new(rel, url));
        self
    }

    fn vocabulary(&self, context: &WriteContext<'_>) -> String {
        match &self.documentation {
            Some(link) => vocabulary::under(&context.url(link.href())),
            None => format!("{}/vocab#", context.base_url()),
        }
    }
}

impl Format for JsonLd {
    fn name(&self) -> &'static str {
        "json-ld"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/ld+json"]
    }

    fn header_links(&self) -> &[Link] {
        self.documentation.as_slice()
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        write::document(resource, self.vocabulary(context), context, out)
    }

    fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        write::begin_collection(head, self.vocabulary(context), context, out)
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
        write::problem(problem, self.vocabulary(context), context, out)
    }

    fn accepts_name(&self, name: &Name, of: NameOf) -> bool {
        match of {
            NameOf::Type | NameOf::Meta => true,
            NameOf::RelationAndAttribute => false,
            _ => vocabulary::is_term(name),
        }
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        schema::of(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::JsonLdReader)
    }
}
