pub mod checks;
pub mod fixtures;
pub mod http;

use std::path::PathBuf;

use relmap::collection_json::{CollectionJson, Extension};
use relmap::{Document, Method, Policy, Request, Resource, Runner, RunnerBuilder, ToDocument};
use serde_json::Value;

pub const FORMATS: [&str; 14] = [
    "hal",
    "hal-forms",
    "halo",
    "hal-xml",
    "collection-json",
    "siren",
    "json-api",
    "mason",
    "argo",
    "html",
    "json-ld",
    "uber",
    "transit",
    "unified",
];
pub const JSON_FORMATS: [&str; 12] = [
    "hal",
    "hal-forms",
    "halo",
    "collection-json",
    "siren",
    "json-api",
    "mason",
    "argo",
    "json-ld",
    "uber",
    "transit",
    "unified",
];
pub const JSON_API: &str = "application/vnd.api+json";
pub const JSON_LD: &str = "application/ld+json";
pub const TRANSIT: &str = "application/transit+json";

/// Root-relative links and bare rels.
pub fn runner() -> Runner {
    Runner::builder().build().unwrap()
}

/// Absolute links and a CURIE, as the schemas want.
pub fn absolute() -> RunnerBuilder {
    Runner::builder()
        .base_url("http://x.test")
        .policy(Policy::new().with_curie("ex", "http://x.test/rels/{rel}"))
}

pub fn extended() -> CollectionJson {
    CollectionJson::new().with_extensions(Extension::all())
}

pub fn text(content: &(impl ToDocument + ?Sized), format: &str, target: &str) -> String {
    runner().write(content, format, &Request::new(target)).unwrap().text().into_owned()
}

pub fn json(content: &(impl ToDocument + ?Sized), format: &str, target: &str) -> Value {
    checks::strict_json(&text(content, format, target)).unwrap()
}

pub fn sending(method: Method, target: &str, content_type: &str) -> Request {
    Request::new(target).with_method(method).with_header("content-type", content_type)
}

pub fn resource(document: Document<'static>) -> Resource<'static> {
    match document {
        Document::Resource(resource) => resource,
        other => panic!("not a resource: {other:?}"),
    }
}

pub fn shared(path: &str) -> PathBuf {
    let root =
        std::env::var_os("RELMAP_FIXTURES").expect("set RELMAP_FIXTURES: see docs/testing.md");
    let path = PathBuf::from(root).join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

pub fn shared_text(path: &str) -> String {
    std::fs::read_to_string(shared(path)).unwrap()
}

pub fn shared_json(path: &str) -> Value {
    serde_json::from_str(&shared_text(path)).unwrap()
}

/// An array's items, or nothing.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn keys(value: &Value) -> Vec<&str> {
    value.as_object().map_or_else(Vec::new, |object| object.keys().map(String::as_str).collect())
}
