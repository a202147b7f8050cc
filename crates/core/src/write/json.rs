use super::{Base, RelText, WriteContext};
use crate::model::Href;
use crate::text::{Name, Padded};
use crate::value::{Number, Value, append_string, close};

/// Writes compact JSON straight to bytes.
///
/// Every value is followed by a comma, which the next closing bracket or [`finish`](Self::finish)
/// takes back. So the writer has no state, and a new one can go on where another stopped.
#[derive(Debug)]
pub struct JsonWriter<'w> {
    out: &'w mut Vec<u8>,
    base: &'w Base<'w>,
}

/// Without branches, so that the compiler works it out for a literal.
#[inline(always)]
fn needs_escape(text: &str) -> bool {
    let bytes = text.as_bytes();
    let mut found = false;
    let mut index = 0;
    while index < bytes.len() {
        found |= (bytes[index] < 0x20) | (bytes[index] == b'"') | (bytes[index] == b'\\');
        index += 1;
    }
    found
}

impl<'w> JsonWriter<'w> {
    /// Appends to `out`, joining hrefs to the context's base URL.
    #[inline(always)]
    pub fn new(out: &'w mut Vec<u8>, context: &'w WriteContext<'_>) -> Self {
        Self { out, base: &context.base }
    }

    /// Ends the document.
    #[inline(always)]
    pub fn finish(self) {
        self.out.pop_if(|last| *last == b',');
    }

    /// How many bytes the buffer holds.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.out.len()
    }

    /// Appends trusted JSON as it is: a literal piece, or what another `JsonWriter` did not finish.
    #[inline(always)]
    pub fn append(&mut self, json: &[u8]) {
        let end = self.out.len() + json.len();
        self.out.extend_from_slice(json);
        // It cuts nothing off. It tells the compiler the length, which the next write would wait for.
        self.out.truncate(end);
    }

    /// Writes `{`.
    #[inline(always)]
    pub fn begin_object(&mut self) {
        self.out.push(b'{');
    }

    /// Writes `}`.
    #[inline(always)]
    pub fn end_object(&mut self) {
        close(b'}', self.out);
    }

    /// Writes `[`.
    #[inline(always)]
    pub fn begin_array(&mut self) {
        self.out.push(b'[');
    }

    /// Writes `]`.
    #[inline(always)]
    pub fn end_array(&mut self) {
        close(b']', self.out);
    }

    /// Writes an object around what `members` writes.
    #[inline(always)]
    pub fn object<R>(&mut self, members: impl FnOnce(&mut Self) -> R) -> R {
        self.begin_object();
        let outcome = members(self);
        self.end_object();
        outcome
    }

    /// Writes an array around what `items` writes.
    #[inline(always)]
    pub fn array<R>(&mut self, items: impl FnOnce(&mut Self) -> R) -> R {
        self.begin_array();
        let outcome = items(self);
        self.end_array();
        outcome
    }

    /// Writes `key` and an object, unless `members` writes nothing.
    #[inline(always)]
    pub fn optional_object<R>(&mut self, key: &str, members: impl FnOnce(&mut Self) -> R) -> R {
        let before = self.position();
        let empty = self.key_then(key, "\":{").position();
        let outcome = members(self);
        if self.position() == empty {
            self.out.truncate(before)
        } else {
            self.end_object()
        }
        outcome
    }

    /// Writes `key` and an array, unless `items` writes nothing.
    #[inline(always)]
    pub fn optional_array<R>(&mut self, key: &str, items: impl FnOnce(&mut Self) -> R) -> R {
        let before = self.position();
        let empty = self.key_then(key, "\":[").position();
        let outcome = items(self);
        if self.position() == empty {
            self.out.truncate(before)
        } else {
            self.end_array()
        }
        outcome
    }

    /// Writes a member's key. Its value must follow.
    // Always inlined, so that a literal key is checked at compile time and copied as a constant.
    #[inline(always)]
    pub fn key(&mut self, key: &str) -> &mut Self {
        self.key_then(key, "\":")
    }

    /// `ending` starts with the closing quote and the colon.
    #[inline(always)]
    fn key_then(&mut self, key: &str, ending: &str) -> &mut Self {
        match Padded::<24>::join("\"", key, ending) {
            Some(quoted) if !needs_escape(key) => self.append(quoted.as_bytes()),
            _ => {
                self.escaped(key, b':');
                self.append(&ending.as_bytes()[2..]);
            }
        }
        self
    }

    /// As [`key`](Self::key), without examining the name again.
    #[inline(always)]
    pub fn name_key(&mut self, name: &Name) -> &mut Self {
        match name.json_key() {
            Some(key) => key.append_to(self.out),
            None => self.any_name(name, b':'),
        }
        self
    }

    /// As [`key`](Self::key), for a rel.
    #[inline(always)]
    pub fn rel_key(&mut self, rel: &RelText<'_>) -> &mut Self {
        match rel.as_name() {
            Some(name) => return self.name_key(name),
            None => self.any_rel(rel, b':'),
        }
        self
    }

    #[inline(always)]
    fn escaped(&mut self, text: &str, end: u8) {
        append_string(text, end, self.out);
    }

    #[inline(always)]
    fn quoted(&mut self, clean: &str, end: u8) {
        self.out.push(b'"');
        self.append(clean.as_bytes());
        self.append(&[b'"', end]);
    }

    fn any_name(&mut self, name: &Name, end: u8) {
        if name.is_plain() { self.quoted(name, end) } else { self.escaped(name, end) }
    }

    /// Writes a string.
    #[inline(always)]
    pub fn string(&mut self, text: &str) {
        self.escaped(text, b',');
    }

    /// Writes a name as a string.
    #[inline(always)]
    pub fn name(&mut self, name: &Name) {
        let Some(key) = name.json_key() else { return self.any_name(name, b',') };
        key.append_to(self.out);
        if let Some(colon) = self.out.last_mut() {
            *colon = b',';
        }
    }

    /// Writes a rel as a string.
    #[inline(always)]
    pub fn rel(&mut self, rel: &RelText<'_>) {
        match rel.as_name() {
            Some(name) => self.name(name),
            None => self.any_rel(rel, b','),
        }
    }

    fn any_rel(&mut self, rel: &RelText<'_>, end: u8) {
        if !rel.name.is_some_and(Name::is_plain) && needs_escape(&rel.local) {
            return self.escaped(&rel.to_string(), end);
        }
        self.out.push(b'"');
        self.append(rel.before.as_bytes());
        self.append(rel.local.as_bytes());
        self.append(rel.after.as_bytes());
        self.append(&[b'"', end]);
    }

    /// Writes an href as a string, joined to the base URL.
    pub fn href(&mut self, href: &Href) {
        self.unclosed_href(href);
        self.append(b"\",");
    }

    /// Writes an object whose only member is `href`, which is most links of most formats.
    pub fn href_object(&mut self, href: &Href) {
        self.append(br#"{"href":"#);
        self.unclosed_href(href);
        self.append(b"\"},");
    }

    #[inline(always)]
    fn unclosed_href(&mut self, href: &Href) {
        let (base, rest) = self.base.join(href);
        match &self.base.json_opening {
            Some(opening) if !base.is_empty() => opening.append_to(self.out),
            _ => {
                self.out.push(b'"');
                self.append(base.as_bytes());
            }
        }
        self.append(rest.as_bytes());
    }

    /// Writes any value.
    #[inline(always)]
    pub fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Null => self.append(b"null,"),
            Value::Bool(true) => self.append(b"true,"),
            Value::Bool(false) => self.append(b"false,"),
            Value::Number(number) => self.number(number),
            Value::String(text) => self.string(text),
            Value::Array(_) | Value::Object(_) => value.append_with_comma(self.out),
        }
    }

    #[inline]
    fn number(&mut self, number: &Number) {
        number.append_json(self.out);
        self.out.push(b',');
    }

    /// Writes a value [as text](Value::to_text), in a string.
    pub fn value_as_string(&mut self, value: &Value<'_>) {
        match value {
            Value::Number(number) => {
                self.out.push(b'"');
                number.append_json(self.out);
                self.append(b"\",");
            }
            Value::String(text) => self.string(text),
            other => self.string(&other.to_text()),
        }
    }

    /// Writes a member, unless its value is `null` or `None`.
    #[inline(always)]
    pub fn member<'v>(&mut self, key: &str, value: impl Into<Value<'v>>) {
        let value = value.into();
        if !value.is_null() {
            self.key(key).value(&value);
        }
        value.discard();
    }

    /// Writes a member with the value `true`, or nothing.
    #[inline(always)]
    pub fn flag(&mut self, key: &str, is_set: bool) {
        if is_set {
            self.key(key).append(b"true,");
        }
    }
}
