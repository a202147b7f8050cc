//! Other servers' documents, read into the model and written again.

#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers fail as tests do")]

mod conversion;
mod forms;
mod json;
mod law;
mod links;
mod losses;
mod markup;
mod problems;
mod resources;
mod sharing;
mod uber;
mod unified;

use std::path::{Path, PathBuf};

use relmap::{CollectionResource, Document, Problem, Reading, Request, Resource, Runner};
use serde_json::Value;

/// The longer of two names with one start comes first.
const JSON_FORMATS: [&str; 13] = [
    "hal-forms",
    "halo",
    "hal",
    "collection-json",
    "siren",
    "json-api",
    "mason",
    "argo",
    "json-ld",
    "uber",
    "transit",
    "unified",
    "problem",
];

fn runner() -> Runner {
    Runner::builder().build().unwrap()
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("reading").join(name)
}

/// A file's name starts with its format's.
fn format_of(name: &str) -> &'static str {
    JSON_FORMATS.into_iter().find(|format| name.starts_with(format)).unwrap()
}

fn case_json(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(folder("cases").join(format!("{name}.json"))).unwrap())
        .unwrap()
}

/// The document of a file in `cases`, which gives no warning.
fn case(name: &str) -> Document<'static> {
    let bytes = std::fs::read(folder("cases").join(format!("{name}.json"))).unwrap();
    let reading = runner().read(format_of(name), &bytes).unwrap();
    assert_eq!(reading.warnings, [], "{name}");
    reading.document
}

fn read(format: &str, document: &Value) -> Reading {
    runner().read(format, document.to_string().as_bytes()).unwrap()
}

fn text(document: &Document<'_>, format: &str) -> String {
    runner().write(document, format, &Request::new("")).unwrap().text().into_owned()
}

fn write(document: &Document<'_>, format: &str) -> Value {
    serde_json::from_str(&text(document, format)).unwrap()
}

fn resource(document: Document<'static>) -> Resource<'static> {
    let Document::Resource(resource) = document else { panic!("not a resource: {document:?}") };
    resource
}

fn collection(document: Document<'static>) -> CollectionResource<'static> {
    let Document::Collection(list) = document else { panic!("not a collection: {document:?}") };
    list
}

fn problem(document: Document<'static>) -> Problem {
    let Document::Problem(problem) = document else { panic!("not a problem: {document:?}") };
    problem
}

fn href<'r>(resource: &'r Resource<'_>, rel: &str) -> &'r str {
    resource.link(rel).unwrap_or_else(|| panic!("no link `{rel}`")).href().as_str()
}
