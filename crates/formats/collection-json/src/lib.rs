//! Collection+JSON for [relmap](https://docs.rs/relmap).

mod data;
mod error;
mod forms;
mod items;
mod read;
mod schema;
mod write;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{CollectionWriter, Format, FormsWritten, Reader, WriteContext};
use relmap_core::{Error, Problem, Resource};

/// What this crate's reader keeps beyond the model, its writer puts back.
const FAMILY: &str = "collection-json";

/// Collection+JSON: `application/vnd.collection+json`. Its name is `collection-json`.
///
/// ```
/// use relmap_collection_json::{CollectionJson, Extension};
///
/// let format = CollectionJson::new().with_extensions([Extension::Validation, Extension::Errors]);
/// ```
#[derive(Debug, Clone, Default)]
pub struct CollectionJson {
    extensions: Extensions,
    template_names: Vec<String>,
}

/// An addition to the format. Each is opt-in, because some clients throw on unknown members.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    /// The write forms other than the template, as `commands`.
    Commands,
    /// File fields and download links.
    Attachments,
    /// `required` and `regexp` on the fields of forms.
    Validation,
    /// A problem's violations by field, as `errors`.
    Errors,
    /// `array` and `object` in place of flattened values.
    ValueTypes,
    /// The attributes of the collection itself, as `properties`.
    Properties,
    /// Embedded relations, as `inline`. A stream holds them in memory until it ends.
    Inline,
    /// Templated links, as queries.
    UriTemplates,
    /// The application's own members on attributes, links and fields.
    OpenAttributes,
}

impl Extension {
    /// Every extension.
    pub fn all() -> impl Iterator<Item = Self> {
        use Extension::*;
        [
            Commands,
            Attachments,
            Validation,
            Errors,
            ValueTypes,
            Properties,
            Inline,
            UriTemplates,
            OpenAttributes,
        ]
        .into_iter()
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Extensions {
    bits: u32,
}

impl Extensions {
    #[inline]
    fn bit(extension: Extension) -> u32 {
        1 << (extension as u32)
    }

    #[inline]
    fn has(self, extension: Extension) -> bool {
        self.bits & Self::bit(extension) != 0
    }

    fn insert(&mut self, extension: Extension) {
        self.bits |= Self::bit(extension);
    }
}

impl CollectionJson {
    /// The format without extensions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Switches extensions on.
    #[must_use]
    pub fn with_extensions(mut self, extensions: impl IntoIterator<Item = Extension>) -> Self {
        for extension in extensions {
            self.extensions.insert(extension);
        }
        self
    }

    /// Prefers the write form called `name` as the template; call it again to list others. Without
    /// one, the template is the first form that POSTs to the collection or PUTs to its one item.
    #[must_use]
    pub fn with_template(mut self, name: impl Into<String>) -> Self {
        self.template_names.push(name.into());
        self
    }
}

impl Format for CollectionJson {
    fn name(&self) -> &'static str {
        "collection-json"
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["application/vnd.collection+json"]
    }

    fn forms_written(&self) -> FormsWritten {
        FormsWritten::TopLevel
    }

    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.single(resource, context, out)
    }

    fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        self.begin_list(head, context, out)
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
        self.failure(problem, context, out)
    }

    fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
        self.extensions.schema(subject, schemas)
    }

    fn reader(&self) -> Option<&dyn Reader> {
        Some(&read::CollectionReader)
    }
}
