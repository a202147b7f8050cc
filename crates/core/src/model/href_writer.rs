use relmap_uri_template::{encode_component, encode_reserved};

use super::{Href, check_segment};
use crate::base::Error;
use crate::text::{UrlText, all_bytes};
use crate::value::{Number, Value};

/// Expands a level 1 template that was taken apart at compile time.
#[derive(Debug)]
pub struct HrefWriter<'h>(&'h mut UrlText);

impl<'h> HrefWriter<'h> {
    /// Appends to `href`, which is no template.
    #[inline(always)]
    pub(crate) fn new(href: &'h mut Href) -> Self {
        Self(&mut href.text)
    }
    /// Appends text that is already encoded.
    #[inline(always)]
    pub fn literal(&mut self, text: &str) {
        self.0.push_str(text);
    }

    /// Appends a variable's value. `None` when it has none, which leaves a hole in the URL.
    #[inline(always)]
    pub fn variable(&mut self, value: Value<'_>) -> Option<()> {
        if let Some(integer) = value.as_number().and_then(Number::as_u64) {
            // Forgotten before any call, it never has to be in memory.
            std::mem::forget(value);
            self.literal(itoa::Buffer::new().format(integer));
            return Some(());
        }
        let outcome = self.any_variable(&value);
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
        let is_safe = |byte: u8| {
            (byte.wrapping_sub(b'0') < 10)
                | ((byte | 0x20).wrapping_sub(b'a') < 26)
                | (byte == b'-')
        };
        if all_bytes(text.as_bytes(), is_safe) {
            return self.0.push_str(text);
        }
        encode_component(text, |piece| self.0.push_str(piece));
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
        let mut text = UrlText::default();
        let mut writer = HrefWriter(&mut text);
        encode_reserved(before, |piece| writer.literal(piece));
        if writer.variable(id.into()).is_none() {
            return Ok(None);
        }
        encode_reserved(after, |piece| writer.literal(piece));
        Ok(Some(Self::from_encoded(text)))
    }
}
