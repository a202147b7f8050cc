//! The named schemas of one document.

use std::collections::{BTreeMap, HashMap};

use super::Schema;

const PREFIX: &str = "#/components/schemas/";

/// Gives each thing that is described one schema, under a name of its own.
#[derive(Debug, Default)]
pub struct Registry {
    /// By what they describe.
    names: HashMap<String, String>,
    schemas: BTreeMap<String, Schema>,
}

/// Whether a thing still needs its schema.
pub(super) enum Claim {
    Known(String),
    New(String),
}

impl Registry {
    /// The name for `key`: `wanted`, with a number if another thing has that. It is settled before
    /// the schema is made, which may refer to it.
    pub(super) fn claim(&mut self, key: String, wanted: &str) -> Claim {
        if let Some(name) = self.names.get(&key) {
            return Claim::Known(name.clone());
        }
        let wanted = if wanted.is_empty() { "Unnamed" } else { wanted };
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while self.schemas.contains_key(&name) {
            number += 1;
            name = format!("{wanted}{number}");
        }
        self.schemas.insert(name.clone(), Schema::any());
        self.names.insert(key, name.clone());
        Claim::New(name)
    }

    pub(super) fn set(&mut self, name: String, schema: Schema) {
        self.schemas.insert(name, schema);
    }

    /// A reference to `schema` under a name. Equal schemas that want one name share it.
    pub fn share(&mut self, wanted: &str, schema: Schema) -> Schema {
        if schema.get("$ref").is_some() {
            return schema;
        }
        let (Claim::Known(name) | Claim::New(name)) =
            self.claim(format!("{wanted} {schema:?}"), wanted);
        self.set(name.clone(), schema);
        reference(&name)
    }

    /// The schema that a `$ref` leads to, with its name.
    pub fn resolve(&self, reference: &str) -> Option<(&String, &Schema)> {
        self.schemas.get_key_value(reference.strip_prefix(PREFIX)?)
    }
}

pub(super) fn reference(name: &str) -> Schema {
    Schema::any().with("$ref", format!("{PREFIX}{name}"))
}

/// `json-api` as `JsonApi`. Only ASCII letters and digits are left, as OpenAPI's names demand.
pub fn pascal_case(text: &str) -> String {
    let mut name = String::new();
    for word in text.split(|each: char| !each.is_ascii_alphanumeric()) {
        let mut letters = word.chars();
        name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        name.extend(letters);
    }
    name
}

/// `shop::Page<shop::Order>` as `PageOrder`.
pub(super) fn short_name(rust_name: &str) -> String {
    let paths = rust_name.split(['<', '>', ',', ' ', '&', '(', ')']);
    let words =
        paths.filter(|path| !path.starts_with('\'')).filter_map(|path| path.rsplit("::").next());
    words.map(pascal_case).collect()
}
