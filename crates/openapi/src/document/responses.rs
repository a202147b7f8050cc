//! An operation's responses, with a schema for each media type.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use relmap::__private::describe::problem_formats;
use relmap::format::Format;
use relmap::format::schema::{Schema, Schemas, Subject};
use relmap::{Description, Map, Method, Problem};
use relmap_core::__private::describe::{
    DocumentKind, Head, collection, head, linkage_holder, pascal_case, schema_name,
};

use super::json::{Json, essence, media, object, unless_empty};
use super::parameters::Parameters;
use super::writer::Writer;
use crate::table::{Answer, Content, Route};

/// The name of the response that every error is.
pub(super) const PROBLEM: &str = "Problem";

#[derive(Default)]
struct Response {
    headers: Map<'static>,
    /// A handler may give either of two types under one status.
    content: IndexMap<String, Vec<Schema>>,
}

impl Writer<'_> {
    pub(super) fn responses(&mut self, route: &Route, parameters: &Parameters) -> Json {
        let mut own: BTreeMap<Option<u16>, Response> = BTreeMap::new();
        for answer in &route.operation.answers {
            if !matches!(answer.content, Content::Document { kind: DocumentKind::Problem, .. }) {
                self.add_answer(route, answer, own.entry(answer.status).or_default());
            }
        }
        let mut meanings = self.meanings(route, parameters);
        meanings.extend(route.operation.meanings.clone());
        let mut all: BTreeMap<String, Json> = BTreeMap::new();
        for (status, meaning) in &meanings {
            let response = if *status < 400 {
                Response::default().into_json(meaning)
            } else {
                problem(meaning)
            };
            all.insert(status.to_string(), response);
        }
        for (status, response) in own {
            let (key, usual) = status.map_or(("2XX".into(), "Success".into()), |status| {
                (status.to_string(), usual_meaning(status))
            });
            all.insert(
                key,
                response
                    .into_json(status.and_then(|status| meanings.get(&status)).unwrap_or(&usual)),
            );
        }
        all.insert("default".into(), problem("Any other failure."));
        Map::from_iter(all).into()
    }

    /// The statuses that relmap itself gives to such a request.
    fn meanings(&self, route: &Route, parameters: &Parameters) -> BTreeMap<u16, String> {
        let operation = &route.operation;
        let is_write = !route.method.is_safe();
        let has_form = operation.body.is_some() && route.method != Method::GET;
        let has_body = has_form || !operation.other_bodies.is_empty();
        let is_conditional = operation.has_precondition && is_write;
        let is_negotiated =
            is_write || operation.answers.iter().any(|answer| answer.content.root().is_some());
        let is_optional = |answer: &Answer| {
            matches!(answer.content, Content::Document { kind: DocumentKind::OptionalResource, .. })
        };
        let statuses = [
            (
                303,
                is_write && self.formats.iter().any(|format| format.is_for_browsers()),
                "A browser is sent on to the result.",
            ),
            (304, self.has_validators(route), "The client's copy is current."),
            (400, has_body || !parameters.is_empty(), "The request is malformed."),
            (401, !operation.security.is_empty(), "The credentials are missing or wrong."),
            (
                404,
                route.path.variables().count() > 0 || operation.answers.iter().any(is_optional),
                "There is no such resource.",
            ),
            (406, is_negotiated, "`Accept` names no format that is served."),
            (412, is_conditional, "The resource has changed."),
            (413, has_body, "The body is too large."),
            (415, has_body, "The body's media type is not read."),
            (422, has_form, "The body breaks a constraint."),
            (428, is_conditional, "A condition is missing, where one is demanded."),
        ];
        statuses
            .into_iter()
            .filter(|(_, applies, _)| *applies)
            .map(|(status, _, meaning)| (status, meaning.to_owned()))
            .collect()
    }

    fn add_answer(&mut self, route: &Route, answer: &Answer, response: &mut Response) {
        match &answer.content {
            Content::Empty => {}
            Content::Unknown => response.add("*/*".into(), Schema::any()),
            Content::Other(payload) => {
                response.content.insert(payload.media_type.clone(), vec![payload.schema.clone()]);
            }
            Content::Document { kind, root } => {
                for format in self.formats.clone() {
                    let schema =
                        root.and_then(|root| self.document_schema(format, *kind, root, route));
                    response.add_format(format, schema);
                }
                if answer.status == Some(201) {
                    response.add_header("Location", "The URL of the new resource.");
                }
                if self.facts.has_etags && route.method != Method::PUT {
                    response.add_header("ETag", "For `If-None-Match` and `If-Match`.");
                }
            }
        }
    }

    fn document_schema(
        &mut self,
        format: &dyn Format,
        kind: DocumentKind,
        root: Description,
        route: &Route,
    ) -> Option<Schema> {
        let schema =
            self.in_format(format, |schemas| envelope(format, kind, root, route, schemas))?;
        let suffix = match kind {
            DocumentKind::List => "List",
            DocumentKind::Collection if route.operation.is_paged() => "Page",
            DocumentKind::Collection => "Collection",
            DocumentKind::Linkage => "Linkage",
            DocumentKind::OptionalResource => "OrNothing",
            _ => "Document",
        };
        Some(
            self.registry.share(
                &format!("{}{}{suffix}", pascal_case(format.name()), schema_name(root)),
                schema,
            ),
        )
    }

    pub(super) fn problem_response(&mut self) -> Json {
        let mut response = Response::default();
        for format in problem_formats(self.runner, &self.formats) {
            let schema = self.in_format(format, |schemas| format.schema(Subject::Problem, schemas));
            let name = format!("{}Error", pascal_case(format.name()));
            response.add_format(format, schema.map(|schema| self.registry.share(&name, schema)));
        }
        response.into_json(
            "A failure, as problem details or in the vocabulary of the format that was asked for.",
        )
    }
}

fn envelope(
    format: &dyn Format,
    kind: DocumentKind,
    root: Description,
    route: &Route,
    schemas: &mut Schemas<'_>,
) -> Option<Schema> {
    let operation = &route.operation;
    match kind {
        DocumentKind::Resource => format.schema(Subject::Resource(root), schemas),
        DocumentKind::OptionalResource => {
            let present = format.schema(Subject::Resource(root), schemas)?;
            Some(Schema::any_of(
                [present].into_iter().chain(format.schema(Subject::Nothing, schemas)),
            ))
        }
        DocumentKind::List | DocumentKind::Collection => {
            let declared = if kind == DocumentKind::List {
                Head::Bare
            } else {
                operation.head.map_or(Head::Unknown, Head::Of)
            };
            let head = head(schemas, declared, root, operation.is_paged());
            format.schema(collection(&head, root), schemas)
        }
        DocumentKind::Linkage => {
            let holder = linkage_holder(schemas, root, &route.path.to_string());
            format.schema(Subject::Linkage(&holder), schemas)
        }
        DocumentKind::Problem | DocumentKind::Unknown => None,
    }
}

fn problem(meaning: &str) -> Json {
    object([
        ("$ref", format!("#/components/responses/{PROBLEM}").into()),
        ("description", meaning.to_owned().into()),
    ])
}

fn usual_meaning(status: u16) -> String {
    match status {
        200 => "OK".into(),
        201 => "Created".into(),
        202 => "Accepted".into(),
        204 => "No content".into(),
        400.. => Problem::new(status).title().to_owned(),
        _ => format!("Status {status}"),
    }
}

impl Response {
    fn add(&mut self, media_type: String, schema: Schema) {
        self.content.entry(media_type).or_default().push(schema);
    }

    /// A format with no schema is any JSON, or else text.
    fn add_format(&mut self, format: &dyn Format, schema: Option<Schema>) {
        for media_type in format.media_types().iter().map(|each| essence(each)) {
            let unknown =
                if media_type.ends_with("json") { Schema::any() } else { Schema::string() };
            self.add(media_type, schema.clone().unwrap_or(unknown));
        }
    }

    fn add_header(&mut self, name: &'static str, meaning: &'static str) {
        self.headers.insert(
            name,
            object([("description", meaning.into()), ("schema", Schema::string().into())]),
        );
    }

    fn into_json(self, meaning: &str) -> Json {
        let content = self
            .content
            .into_iter()
            .map(|(media_type, schemas)| (media_type, media(Schema::any_of(schemas))));
        object([
            ("description", meaning.to_owned().into()),
            ("headers", unless_empty(self.headers)),
            ("content", unless_empty(Map::from_iter(content))),
        ])
    }
}
