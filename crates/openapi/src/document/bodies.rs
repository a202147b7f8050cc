//! A request's body, in each encoding and format that is read.

use relmap::format::Format;
use relmap::format::schema::{InputType, Schema, Subject};
use relmap::{Context, Encoding, Map, Method, Value};
use relmap_core::__private::describe::{InputSource, input_type, pascal_case};

use super::json::{Json, essence, media, object, unless_empty};
use super::writer::Writer;
use crate::table::{Body, Route};

type Source = fn(&Context<'_>) -> InputSource;

const MERGE_PATCH: &str = "application/merge-patch+json";

impl Writer<'_> {
    /// `null` for an operation without one.
    pub(super) fn request_body(&mut self, route: &Route) -> Json {
        let mut is_required = true;
        let mut content =
            match route.operation.body.as_ref().filter(|_| route.method != Method::GET) {
                Some(Body::Form(source)) => {
                    let input = self.input_type(self.first, *source, route);
                    is_required = input.__rest.needs_body;
                    self.form_content(&input, *source, route)
                }
                Some(Body::Formless(probed)) => {
                    let encodings = [Encoding::Json, Encoding::UrlEncoded, Encoding::Multipart];
                    encodings
                        .map(|encoding| (encoding.media_type(), media(probed.object())))
                        .into_iter()
                        .collect()
                }
                None => Map::new(),
            };
        for payload in &route.operation.other_bodies {
            content.insert(payload.media_type.clone(), media(payload.schema.clone()));
        }
        if content.is_empty() {
            return Value::Null;
        }
        object([("required", unless_empty(is_required)), ("content", content.into())])
    }

    pub(super) fn input_type(
        &mut self,
        format: &dyn Format,
        source: Source,
        route: &Route,
    ) -> InputType {
        self.in_format(format, |schemas| {
            input_type(schemas, &source(schemas.context()), &route.method, &route.path.to_string())
        })
    }

    fn form_content(&mut self, input: &InputType, source: Source, route: &Route) -> Map<'static> {
        let rest = &input.__rest;
        let multipart =
            (Encoding::Multipart.media_type(), form_media(&rest.multipart, input, &rest.accepted));
        if rest.needs_file {
            return Map::from_iter([multipart]);
        }
        let mut content =
            Map::from_iter([(Encoding::Json.media_type(), media(input.plain.clone()))]);
        if route.method == Method::PATCH {
            content.insert(MERGE_PATCH, media(input.plain.clone()));
        }
        content.insert(Encoding::UrlEncoded.media_type(), form_media(&input.plain, input, &[]));
        content.insert(multipart.0, multipart.1);
        for format in self.formats.clone() {
            let Some(schema) = self.envelope(format, source, route) else { continue };
            for media_type in format.media_types().iter().map(|each| essence(each)) {
                if content.get(&media_type).is_none() {
                    content.insert(media_type, media(schema.clone()));
                }
            }
        }
        content
    }

    fn envelope(&mut self, format: &dyn Format, source: Source, route: &Route) -> Option<Schema> {
        let input = self.input_type(format, source, route);
        let schema =
            self.in_format(format, |schemas| format.schema(Subject::Body(&input), schemas))?;
        // JSON:API demands an id of a PUT, and refuses one in a POST.
        let purpose = if route.method == Method::PUT { "Replacement" } else { "" };
        Some(self.registry.share(
            &format!("{}{}{purpose}", pascal_case(format.name()), input.__rest.name),
            schema,
        ))
    }
}

/// In a form encoding, a nested value is JSON text. Each row of a list is one such text.
fn form_media(schema: &Schema, input: &InputType, files: &[(String, String)]) -> Json {
    let nested = input.fields.iter().filter(|field| field.is_nested);
    let nested = nested.map(|field| (field.name.clone(), Encoding::Json.media_type().to_owned()));
    // An `accept` may list file extensions too, which OpenAPI has no place for.
    let files = files.iter().map(|(name, accept)| {
        let media_types = accept.split(',').map(str::trim).filter(|each| each.contains('/'));
        (name.clone(), Vec::from_iter(media_types).join(", "))
    });
    let encoding = nested
        .chain(files.filter(|(_, media_types)| !media_types.is_empty()))
        .map(|(name, media_types)| (name, object([("contentType", media_types.into())])));
    object([
        ("schema", schema.clone().into()),
        ("encoding", unless_empty(Map::from_iter(encoding))),
    ])
}
