use super::{Base, RelText, WriteContext};
use crate::{Href, Name, Value};

/// Writes compact JSON straight to bytes.
///
/// Every value is followed by a comma, which the next closing bracket or [`finish`](Self::finish)
/// takes back. So the writer has no state, and a new one can go on where another stopped.
#[derive(Debug)]
pub struct JsonWriter<'w> {
    out: &'w mut Vec<u8>,
    base: Base<'w>,
}

static NEEDS_ESCAPE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = byte < 0x20 || byte == b'"' as usize || byte == b'\\' as usize;
        byte += 1;
    }
    table
};

impl<'w> JsonWriter<'w> {
    /// Appends to `out`, joining hrefs to the context's base URL.
    #[inline]
    pub fn new(out: &'w mut Vec<u8>, context: &WriteContext<'w>) -> Self {
        Self { out, base: context.base }
    }

    pub(crate) fn document(out: &'w mut Vec<u8>, write: impl FnOnce(&mut Self)) {
        let mut writer = Self { out, base: Base::default() };
        write(&mut writer);
        writer.finish();
    }

    /// Ends the document.
    #[inline]
    pub fn finish(mut self) {
        self.take_back_comma();
    }

    /// How many bytes the buffer holds.
    #[inline]
    pub fn position(&self) -> usize {
        self.out.len()
    }

    /// Appends JSON that another `JsonWriter` wrote and did not finish.
    #[inline]
    pub fn append(&mut self, json: &[u8]) {
        self.out.extend_from_slice(json);
    }

    #[inline]
    fn take_back_comma(&mut self) {
        self.out.pop_if(|last| *last == b',');
    }

    /// Writes `{`.
    #[inline]
    pub fn begin_object(&mut self) {
        self.out.push(b'{');
    }

    /// Writes `}`.
    #[inline]
    pub fn end_object(&mut self) {
        self.take_back_comma();
        self.append(b"},");
    }

    /// Writes `[`.
    #[inline]
    pub fn begin_array(&mut self) {
        self.out.push(b'[');
    }

    /// Writes `]`.
    #[inline]
    pub fn end_array(&mut self) {
        self.take_back_comma();
        self.append(b"],");
    }

    /// Writes an object around what `members` writes.
    #[inline]
    pub fn object<R>(&mut self, members: impl FnOnce(&mut Self) -> R) -> R {
        self.begin_object();
        let outcome = members(self);
        self.end_object();
        outcome
    }

    /// Writes an array around what `items` writes.
    #[inline]
    pub fn array<R>(&mut self, items: impl FnOnce(&mut Self) -> R) -> R {
        self.begin_array();
        let outcome = items(self);
        self.end_array();
        outcome
    }

    /// Writes `key` and an object, unless `members` writes nothing.
    #[inline(always)]
    pub fn optional_object<R>(&mut self, key: &str, members: impl FnOnce(&mut Self) -> R) -> R {
        self.unless_empty(key, |json| json.object(members))
    }

    /// Writes `key` and an array, unless `items` writes nothing.
    #[inline(always)]
    pub fn optional_array<R>(&mut self, key: &str, items: impl FnOnce(&mut Self) -> R) -> R {
        self.unless_empty(key, |json| json.array(items))
    }

    #[inline(always)]
    fn unless_empty<R>(&mut self, key: &str, container: impl FnOnce(&mut Self) -> R) -> R {
        let before_key = self.position();
        let after_key = self.key(key).position();
        let outcome = container(self);
        if self.position() == after_key + "{},".len() {
            self.out.truncate(before_key);
        }
        outcome
    }

    /// Writes a member's key. Its value must follow.
    // Always inlined, so that a literal key is checked at compile time and copied as a constant.
    #[inline(always)]
    pub fn key(&mut self, key: &str) -> &mut Self {
        if key.bytes().any(|byte| byte < 0x20 || byte == b'"' || byte == b'\\') {
            self.escaped_key(key);
        } else {
            self.quoted(key, b"\":");
        }
        self
    }

    /// As [`key`](Self::key), without examining the name again.
    #[inline]
    pub fn name_key(&mut self, name: &Name) -> &mut Self {
        if name.is_plain() {
            self.quoted(name, b"\":");
        } else {
            self.escaped_key(name);
        }
        self
    }

    /// As [`key`](Self::key), for a rel.
    #[inline]
    pub fn rel_key(&mut self, rel: &RelText<'_>) -> &mut Self {
        self.rel_then(rel, b"\":");
        self
    }

    #[cold]
    fn escaped_key(&mut self, key: &str) {
        json_escape_simd::escape_into(key, self.out);
        self.out.push(b':');
    }

    #[inline(always)]
    fn quoted(&mut self, clean: &str, end: &[u8; 2]) {
        self.out.reserve(clean.len() + 3);
        self.out.push(b'"');
        self.append(clean.as_bytes());
        self.append(end);
    }

    /// Writes a string.
    #[inline]
    pub fn string(&mut self, text: &str) {
        json_escape_simd::escape_into(text, self.out);
        self.out.push(b',');
    }

    /// Writes a name as a string.
    #[inline]
    pub fn name(&mut self, name: &Name) {
        if name.is_plain() { self.quoted(name, b"\",") } else { self.string(name) }
    }

    /// Writes a rel as a string.
    #[inline]
    pub fn rel(&mut self, rel: &RelText<'_>) {
        self.rel_then(rel, b"\",");
    }

    #[inline]
    fn rel_then(&mut self, rel: &RelText<'_>, end: &[u8; 2]) {
        if rel.local.bytes().any(|byte| NEEDS_ESCAPE[usize::from(byte)]) {
            json_escape_simd::escape_into(rel.to_string(), self.out);
            self.out.push(end[1]);
        } else if rel.before.is_empty() {
            self.quoted(&rel.local, end);
        } else {
            self.out.push(b'"');
            self.append(rel.before.as_bytes());
            self.append(rel.local.as_bytes());
            self.append(rel.after.as_bytes());
            self.append(end);
        }
    }

    /// Writes an href as a string, joined to the base URL.
    #[inline]
    pub fn href(&mut self, href: &Href) {
        self.out.push(b'"');
        let (base, rest) = self.base.join(href);
        self.append(base.as_bytes());
        self.append(rest.as_bytes());
        self.append(b"\",");
    }

    /// Writes any value.
    #[inline]
    pub fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Null => self.append(b"null,"),
            Value::Bool(true) => self.append(b"true,"),
            Value::Bool(false) => self.append(b"false,"),
            Value::Number(number) => {
                number.with_text(|text| self.append(text.as_bytes()));
                self.out.push(b',');
            }
            Value::String(text) => self.string(text),
            Value::Array(_) | Value::Object(_) => self.container(value),
        }
    }

    fn container(&mut self, value: &Value<'_>) {
        match value {
            Value::Object(map) => {
                self.object(|json| map.iter().for_each(|(key, value)| json.key(key).value(value)))
            }
            list => self.array(|json| list.as_list().iter().for_each(|item| json.value(item))),
        }
    }

    /// Writes a value [as text](Value::to_text), in a string.
    #[inline]
    pub fn value_as_string(&mut self, value: &Value<'_>) {
        match value {
            Value::Number(number) => number.with_text(|text| self.quoted(text, b"\",")),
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
    }

    /// Writes a member with the value `true`, or nothing.
    #[inline(always)]
    pub fn flag(&mut self, key: &str, is_set: bool) {
        if is_set {
            self.key(key).append(b"true,");
        }
    }
}
