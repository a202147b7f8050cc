//! Other ways to write the same documents, each through its own builder or types.

mod hal;
mod json_api;
mod siren;

use serde_json::Value;

use crate::workload::{Article, Format, HAL, JSON_API, SIREN};

pub struct Peer {
    pub name: &'static str,
    pub format: Format,
    pub write: fn(&[Article]) -> Vec<u8>,
}

pub const ALL: [Peer; 6] = [
    Peer { name: "`json!`", format: HAL, write: hal::with_json_macro },
    Peer { name: "http_halforms", format: HAL, write: hal::with_http_halforms },
    Peer { name: "rustic_hal", format: HAL, write: hal::with_rustic_hal },
    Peer { name: "jsonapi_core", format: JSON_API, write: json_api::with_jsonapi_core },
    Peer { name: "jsonapi", format: JSON_API, write: json_api::with_jsonapi },
    Peer { name: "siren-types", format: SIREN, write: siren::with_siren_types },
];

/// Some peers always write members that are null or empty. Our workload has none.
pub fn without_empty_members(value: Value) -> Value {
    let is_empty = |value: &Value| {
        value.is_null()
            || value.as_array().is_some_and(Vec::is_empty)
            || value.as_object().is_some_and(|map| map.is_empty())
    };
    match value {
        Value::Array(items) => items.into_iter().map(without_empty_members).collect(),
        Value::Object(map) => map
            .into_iter()
            .filter(|(_, value)| !is_empty(value))
            .map(|(key, value)| (key, without_empty_members(value)))
            .collect(),
        scalar => scalar,
    }
}
