//! `data` arrays: named scalars, into which other values are flattened.

use relmap_core::format::JsonWriter;
use relmap_core::{Error, Name, Resource, Value};

use crate::{Extension, Extensions};

/// What the format and its extensions write on data, links and fields.
pub(crate) const RESERVED: [&str; 13] = [
    "name",
    "value",
    "prompt",
    "array",
    "object",
    "href",
    "rel",
    "render",
    "required",
    "regexp",
    "attachment",
    "inline",
    "length",
];

/// Flattening repeats a name for each value under it. Under a longer one, the value is JSON text.
const MAX_REPEATED_NAME: usize = 256;

impl Extensions {
    #[inline]
    pub(crate) fn attributes(
        self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
    ) -> Result<(), Error> {
        for attribute in resource.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            if attribute.label().is_none() && !self.has(Extension::OpenAttributes) {
                self.datum(json, name, value, &|_| Ok(()))?;
                continue;
            }
            self.datum(json, name, value, &|json| {
                json.member("prompt", attribute.label());
                self.open_members(json, attribute.extensions())
            })?;
        }
        Ok(())
    }

    /// Writes one entry for a scalar, and several for a value that must be flattened. `rest` writes
    /// the other members of each.
    #[inline(always)]
    pub(crate) fn datum(
        self,
        json: &mut JsonWriter<'_>,
        name: &Name,
        value: &Value<'_>,
        rest: &impl Fn(&mut JsonWriter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if !is_scalar(value) {
            return self.compound(json, name, value, rest);
        }
        json.append(br#"{"name":"#);
        json.name(name);
        json.key("value").value(value);
        rest(json)?;
        json.end_object();
        Ok(())
    }

    fn compound(
        self,
        json: &mut JsonWriter<'_>,
        name: &Name,
        value: &Value<'_>,
        rest: &impl Fn(&mut JsonWriter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if let Some(key) = self.value_type(value) {
            return json.object(|json| {
                json.key("name").name(name);
                json.key(key).value(value);
                rest(json)
            });
        }
        if name.len() > MAX_REPEATED_NAME {
            return self.datum(json, name, &value.to_text().into(), rest);
        }
        match value {
            Value::Array(items) if !items.is_empty() => {
                for item in items {
                    self.datum(json, name, item, rest)?;
                }
            }
            Value::Object(map) if !map.is_empty() => {
                for (key, member) in map.iter() {
                    self.member_datum(json, name, key, member, rest)?;
                }
            }
            _empty => json.object(|json| {
                json.key("name").name(name);
                rest(json)
            })?,
        }
        Ok(())
    }

    /// The entry `name.key`.
    #[inline]
    fn member_datum(
        self,
        json: &mut JsonWriter<'_>,
        name: &Name,
        key: &str,
        value: &Value<'_>,
        rest: &impl Fn(&mut JsonWriter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_word = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !(is_scalar(value) && name.is_plain() && is_word) {
            return self.datum(json, &format!("{name}.{key}").into(), value, rest);
        }
        // Neither part needs escaping, so they need not be joined first.
        json.object(|json| {
            json.append(br#""name":""#);
            json.append(name.as_bytes());
            json.append(b".");
            json.append(key.as_bytes());
            json.append(br#"","#);
            json.key("value").value(value);
            rest(json)
        })
    }

    /// The key under which `value` can be written whole, if there is one.
    fn value_type(self, value: &Value<'_>) -> Option<&'static str> {
        if !self.has(Extension::ValueTypes) {
            return None;
        }
        match value {
            Value::Array(items) if items.iter().all(is_scalar) => Some("array"),
            Value::Object(map) if map.iter().all(|(_, member)| is_scalar(member)) => Some("object"),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn open_members<'m>(
        self,
        json: &mut JsonWriter<'_>,
        members: impl Iterator<Item = (&'m Name, &'m Value<'static>)>,
    ) -> Result<(), Error> {
        if !self.has(Extension::OpenAttributes) {
            return Ok(());
        }
        for (name, value) in members {
            if RESERVED.contains(&name.as_str()) {
                return Err(Error::new(format!(
                    "collection-json cannot write an extension member called `{name}`: the format uses that name"
                )));
            }
            json.name_key(name).value(value);
        }
        Ok(())
    }
}

#[inline]
fn is_scalar(value: &Value<'_>) -> bool {
    !matches!(value, Value::Array(_) | Value::Object(_))
}
