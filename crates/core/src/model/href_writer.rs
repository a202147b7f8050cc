use relmap_uri_template::{encode_component, encode_reserved};

use super::{Href, check_segment};
use crate::base::Error;
use crate::text::UrlText;
use crate::value::{Number, Value};

/// Expands a level 1 template that was taken apart at compile time.
#[derive(Debug, Default)]
pub struct HrefWriter(UrlText);

impl HrefWriter {
    /// Appends text that is already encoded.
    #[inline(always)]
    pub fn literal(&mut self, text: &str) {
        self.0.push_str(text);
    }

    /// Appends a variable's value. `None` when it has none, which leaves a hole in the URL.
    #[inline(always)]
    pub fn variable(&mut self, value: Value<'_>) -> Option<()> {
        let outcome = match value.as_number().and_then(Number::as_u64) {
            Some(integer) => {
                self.literal(itoa::Buffer::new().format(integer));
                Some(())
            }
            None => self.any_variable(&value),
        };
        value.discard();
        outcome
    }

    fn any_variable(&mut self, value: &Value<'_>) -> Option<()> {
        match value {
            Value::Null => return None,
            Value::Number(number) => number.with_text(|text| self.encode(text)),
            Value::String(text) => self.encode(text),
            other => self.0.push_str(Href::template("{v}", &[("v", other.into())]).ok()?.as_str()),
        }
        Some(())
    }

    fn encode(&mut self, text: &str) {
        encode_component(text, |piece| self.0.push_str(piece));
    }

    /// The URL.
    #[inline]
    pub fn finish(self) -> Href {
        Href { text: self.0, is_template: false }
    }
}

impl Href {
    /// The URL with `id` between two literals.
    pub(crate) fn around(before: &str, id: &Value<'_>, after: &str) -> Result<Option<Self>, Error> {
        if before.ends_with('/')
            && !before.contains(['?', '#'])
            && (after.is_empty() || after.starts_with(['/', '?', '#']))
        {
            check_segment("id", id)?;
        }
        let mut writer = HrefWriter::default();
        encode_reserved(before, |piece| writer.literal(piece));
        if writer.variable(id.into()).is_none() {
            return Ok(None);
        }
        encode_reserved(after, |piece| writer.literal(piece));
        Ok(Some(Self::from_encoded(writer.0)))
    }
}
