use std::sync::Arc;

use relmap::{Error, Value};
use serde::Serialize;

use super::merge::merge;

/// A finished document. It is cheap to clone, and a handler can return it.
#[derive(Debug, Clone)]
pub struct ApiDocument(Arc<Spelled>);

#[derive(Debug)]
struct Spelled {
    value: Value<'static>,
    text: String,
}

impl ApiDocument {
    pub(super) fn new(value: Value<'static>) -> Result<Self, Error> {
        let text = serde_json::to_string_pretty(&value).map_err(Error::new)?;
        Ok(Self(Arc::new(Spelled { value, text })))
    }

    /// Its JSON.
    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// `other`, an OpenAPI 3.1 document such as utoipa's or aide's, with this one's paths and
    /// components added. Its `info` and `servers` stay.
    ///
    /// # Errors
    /// When `other` is no such document, or both have an operation, an operation's id or a
    /// component and differ on it.
    pub fn merged_into(&self, other: &impl Serialize) -> Result<Self, Error> {
        Self::new(merge(Value::from_serialize(other)?, &self.0.value)?)
    }
}

impl AsRef<[u8]> for ApiDocument {
    fn as_ref(&self) -> &[u8] {
        self.as_str().as_bytes()
    }
}
