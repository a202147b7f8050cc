//! What a format crate implements, and the tools that the built-in formats share.
//!
//! A format implements [`Format`], and [`Reader`] if it can read too. It knows no domain type, no
//! other format and no web framework.

mod adapt;

pub use self::adapt::{NameOf, adapt};
pub use crate::base::for_each_group;
pub use crate::mapping::FormsWritten;
pub use crate::model::{Group, GroupKind, Kept, Part, TextFormat};
pub use crate::read::{Body, Entry, Node, ReadContext, Reader, Warning};
#[cfg(feature = "xml")]
pub use crate::read::{Element, Syntax};
pub use crate::text::{pointer_key, pointer_step, reserved};
pub use crate::write::{Curie, JsonWriter, MarkupWriter, RelText, ValueShape, WriteContext};

use crate::base::{Error, NoResource};
use crate::model::{Link, Problem, Resource};
use crate::schema::{Schema, Schemas, Subject};
use crate::text::Name;

/// A plain JSON spelling of links, forms and violations, for formats that have none of their own,
/// and the steps that every tolerant reader takes.
pub mod plain {
    pub use crate::base::apply;
    pub use crate::model::violations_value;
    pub use crate::read::Draft;
    pub use crate::spelling::{
        CurieTable, Curies, FORM_FAMILY, anchored, as_text_field, body_values, forms_with,
        forms_with_link_forms, has_own_id, is_short, own_curies, own_namespaces, post_action,
        query_form, query_template, read_blank_field, read_choices, read_constraints,
        read_error_resource, read_extensions, read_field_details, read_fields, read_form,
        read_kept_link, read_kind, read_link, read_link_properties, read_post_action,
        read_problem_member, restore_envelope, unanchored, variable_name, variable_text,
        with_error_links, write_constraints, write_field_details, write_form, write_kept,
        write_kept_form, write_kept_problem, write_link, write_link_properties, write_schema,
        write_targets,
    };
}

/// What a format describes its documents with, for OpenAPI. See [`Format::schema`].
pub mod schema {
    pub use crate::model::Presence;
    pub use crate::schema::{
        InputRelation, InputType, LinkType, Property, RelationType, ResourceType, Schema, Schemas,
        Subject, ValueType,
    };
}

/// Writes resources as one media type.
///
/// Every method appends to `out`. After an error the runner discards it, so no client sees half a
/// document.
pub trait Format: Send + Sync + 'static {
    /// The name used by `?_format=` and in configuration, such as `hal`.
    fn name(&self) -> &'static str;

    /// The content types that it is served as, the preferred one first. In lower case.
    fn media_types(&self) -> &'static [&'static str];

    /// Whether the format allows a parameter on its media type, in Accept or Content-Type.
    /// `name` is in lower case. By default, parameters are ignored.
    fn allows_parameter(&self, _name: &str, _value: &str) -> bool {
        true
    }

    /// Headers that every response in this format gets, with names in lower case.
    fn headers(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Links that every response in this format has in a `Link` header, by rel and href alone. The
    /// href is joined to the base URL.
    fn header_links(&self) -> &[Link] {
        &[]
    }

    /// Whether people view it in a browser, which is redirected after a successful write.
    fn is_for_browsers(&self) -> bool {
        false
    }

    /// For a format whose documents should have a form: the name of the format that it extends. A
    /// document with no forms is served in that one, to a client that names both.
    fn without_forms(&self) -> Option<&'static str> {
        None
    }

    /// Whether it writes a related resource as its type and id, as JSON:API does. A foreign key then
    /// needs no URL, and asking to `include` one is refused.
    fn writes_linkage(&self) -> bool {
        false
    }

    /// Which resources' forms it writes. The others' need not be built, and may be missing.
    fn forms_written(&self) -> FormsWritten {
        FormsWritten::All
    }

    /// Writes a document about one relation. `holder` has that relation alone, no id, and the
    /// document's links. By default, it is written as an ordinary resource.
    ///
    /// # Errors
    /// As for [`write_resource`](Self::write_resource).
    fn write_linkage(
        &self,
        holder: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.write_resource(holder, context, out)
    }

    /// Writes a document that says there is no resource, for a response of `None`.
    ///
    /// # Errors
    /// By default, a 404.
    fn write_none(&self, _context: &WriteContext<'_>, _out: &mut Vec<u8>) -> Result<(), Error> {
        Err(Error::new(NoResource))
    }

    /// Writes one resource as a whole document.
    ///
    /// # Errors
    /// When the format cannot hold it, for instance because it reserves a name.
    fn write_resource(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error>;

    /// Writes what comes before a collection's members. A head has no relations.
    ///
    /// # Errors
    /// As for [`write_resource`](Self::write_resource).
    fn begin_collection(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error>;

    /// The media type that its clients get problems in, or `None` if the format has its own
    /// vocabulary for errors.
    fn problem_media_type(&self) -> Option<&'static str> {
        Some("application/problem+json")
    }

    /// Writes a problem as a whole document. By default, as an ordinary resource of type `error`.
    ///
    /// # Errors
    /// When the format cannot hold it. The client then gets problem+json.
    fn write_problem(
        &self,
        problem: &Problem,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.write_resource(&problem.to_resource()?, context, out)
    }

    /// Whether it can write something under this name. [`adapt`] renames what it cannot.
    fn accepts_name(&self, _name: &Name, _of: NameOf) -> bool {
        true
    }

    /// Whether it writes back what a reader has [kept](Kept) for `family`. By default, if that is
    /// its own name.
    fn restores(&self, family: &str) -> bool {
        family == self.name()
    }

    /// The JSON Schema that every document of a kind fits. With `None`, the default, a response is
    /// listed without a schema, and a body is not listed.
    fn schema(&self, _subject: Subject<'_>, _schemas: &mut Schemas<'_>) -> Option<Schema> {
        None
    }

    /// The reader, if the format has one.
    fn reader(&self) -> Option<&dyn Reader> {
        None
    }
}

/// Writes the rest of a collection, a member at a time.
///
/// In a [stream](WriteContext::is_streaming), all of `out` but its last byte may be sent and removed
/// between calls.
pub trait CollectionWriter: Send {
    /// Writes the next member.
    ///
    /// # Errors
    /// When the format cannot hold it.
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error>;

    /// A hint that the whole collection will be about `times` what has been written of it. A writer
    /// that holds things back makes room for them, and returns how many bytes they will add to `out`.
    fn reserve(&mut self, _times: usize) -> usize {
        0
    }

    /// Ends the document. `head` is the one that began it.
    ///
    /// # Errors
    /// When the format cannot hold it.
    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error>;
}
