//! Problem details (RFC 9457) for [relmap](https://docs.rs/relmap): [`ProblemJson`] and
//! [`ProblemXml`].
//!
//! They write nothing but problems. Every runner has both, and uses them for formats that have no
//! vocabulary for errors.

mod members;
mod read;

use relmap_core::format::schema::{Schema, Schemas, Subject};
use relmap_core::format::{
    CollectionWriter, Format, JsonWriter, MarkupWriter, Reader, WriteContext, plain,
};
use relmap_core::{Error, Problem, Resource, Value};

/// What this crate's readers keep beyond the model, its writers put back.
const FAMILY: &str = "problem";
const XML_FAMILY: &str = "problem-xml";

#[cfg(feature = "xml")]
const XML_READER: Option<&dyn Reader> = Some(&read::XmlReader);
#[cfg(not(feature = "xml"))]
const XML_READER: Option<&dyn Reader> = None;

macro_rules! problem_formats {
    ($($(#[$doc:meta])* $format:ident, $name:literal, $media_type:literal, $write:expr, $schema:expr, $reader:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Default)]
        #[non_exhaustive]
        pub struct $format;

        impl $format {
            /// The format.
            pub const fn new() -> Self {
                Self
            }
        }

        impl Format for $format {
            fn name(&self) -> &'static str {
                $name
            }

            fn media_types(&self) -> &'static [&'static str] {
                &[$media_type]
            }

            fn problem_media_type(&self) -> Option<&'static str> {
                None
            }

            fn write_resource(&self, _: &Resource<'_>, _: &WriteContext<'_>, _: &mut Vec<u8>) -> Result<(), Error> {
                Err(not_a_problem($media_type))
            }

            fn begin_collection(&self, _: &Resource<'_>, _: &WriteContext<'_>, _: &mut Vec<u8>) -> Result<Box<dyn CollectionWriter>, Error> {
                Err(not_a_problem($media_type))
            }

            fn write_problem(&self, problem: &Problem, context: &WriteContext<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
                $write(problem, context, out);
                Ok(())
            }

            fn schema(&self, subject: Subject<'_>, schemas: &mut Schemas<'_>) -> Option<Schema> {
                matches!(subject, Subject::Problem).then(|| $schema(schemas))?
            }

            fn reader(&self) -> Option<&dyn Reader> {
                $reader
            }
        }
    )*};
}

problem_formats! {
    /// `application/problem+json`. Its name is `problem`.
    ProblemJson, "problem", "application/problem+json", write_json, |schemas| Some(members::schema(schemas)), Some(&read::JsonReader);
    /// `application/problem+xml`. Its name is `problem-xml`. It has a reader with the feature `xml`.
    ProblemXml, "problem-xml", "application/problem+xml", write_xml, |_| None, XML_READER;
}

fn not_a_problem(media_type: &str) -> Error {
    Error::new(format!("{media_type} can hold only a problem"))
}

fn write_json(problem: &Problem, context: &WriteContext<'_>, out: &mut Vec<u8>) {
    if plain::write_kept_problem(problem, FAMILY, out) {
        return;
    }
    let mut json = JsonWriter::new(out, context);
    json.value(&members::of(problem, context).into());
    json.finish();
}

fn write_xml(problem: &Problem, context: &WriteContext<'_>, out: &mut Vec<u8>) {
    let mut xml = MarkupWriter::xml(out);
    xml.raw(r#"<?xml version="1.0" encoding="UTF-8"?>"#)
        .start("problem", &[("xmlns", Some("urn:ietf:rfc:7807"))]);
    let members = match problem.kept().and_then(|kept| kept.of(XML_FAMILY)?.member(&[])) {
        Some(Value::Object(as_read)) => as_read.clone(),
        _ => members::of(problem, context),
    };
    for (name, value) in members.iter() {
        xml.xml_value(name, value);
    }
    xml.end("problem");
}
