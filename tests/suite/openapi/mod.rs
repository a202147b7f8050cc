//! The description is true: law 6, and what a document says of routes, bodies and mistakes.

mod crawl;
mod desk;
mod law;
mod library;
mod mistakes;
mod operations;
mod others;

use std::cell::RefCell;
use std::collections::HashMap;

use jsonschema::Validator;
use relmap::Runner;
use relmap_openapi::{OpenApi, Routes};
use serde_json::{Value, json};

use crate::support::checks::strict_json;

pub fn document(options: &OpenApi, runner: &Runner, routes: &Routes) -> Value {
    strict_json(options.build(runner, routes).unwrap().as_str()).unwrap()
}

/// Checks responses against a document.
pub struct Judge {
    pub document: Value,
    validators: RefCell<HashMap<String, Validator>>,
}

impl Judge {
    /// Objects that do not say that they have other members are held to have none, so that a member
    /// which the document misses is a fault too.
    pub fn new(mut document: Value) -> Self {
        close(&mut document["components"]["schemas"]);
        Self { document, validators: RefCell::default() }
    }

    /// The media types of JSON in the answer to a GET of `path`.
    pub fn json_types(&self, path: &str) -> Vec<String> {
        let content = &self.document["paths"][path]["get"]["responses"]["200"]["content"];
        let all = crate::support::keys(content).into_iter();
        all.filter(|name| name.ends_with("+json")).map(String::from).collect()
    }

    pub fn response(
        &self,
        (method, path): (&str, &str),
        status: u16,
        media_type: &str,
        body: &Value,
    ) -> Result<(), String> {
        let responses = &self.document["paths"][path][method]["responses"];
        let listed = responses
            .get(status.to_string())
            .or(responses.get("default").filter(|_| status >= 400));
        let mut response = listed.ok_or(format!("{method} {path} does not list {status}"))?;
        if let Some(target) = response["$ref"].as_str() {
            response = self.document.pointer(&target[1..]).unwrap();
        }
        let schema = response["content"][media_type].get("schema");
        self.fits(
            schema.ok_or(format!("{method} {path} has no schema for {status} {media_type}"))?,
            body,
        )
    }

    pub fn fits(&self, schema: &Value, body: &Value) -> Result<(), String> {
        let mut validators = self.validators.borrow_mut();
        let validator = validators.entry(schema.to_string()).or_insert_with(|| {
            let root = json!({"allOf": [schema], "components": self.document["components"]});
            jsonschema::draft202012::options().should_validate_formats(true).build(&root).unwrap()
        });
        validator
            .validate(body)
            .map_err(|error| format!("at {}: {error}\nin {body}", error.instance_path()))
    }
}

fn close(schema: &mut Value) {
    match schema {
        Value::Array(items) => items.iter_mut().for_each(close),
        Value::Object(keywords) => {
            if keywords.contains_key("properties")
                && keywords.get("type").is_some_and(|types| !types.is_object())
                && !keywords.contains_key("allOf")
            {
                keywords.entry("additionalProperties").or_insert(false.into());
            }
            keywords
                .iter_mut()
                .filter(|(keyword, _)| *keyword != "allOf")
                .for_each(|(_, inner)| close(inner));
        }
        _ => {}
    }
}
