//! A [`Value`] as compact JSON text.

use super::{Number, Value};

impl Value<'_> {
    pub(crate) fn append_json(&self, out: &mut Vec<u8>) {
        match self {
            Self::Null => out.extend_from_slice(b"null"),
            Self::Bool(true) => out.extend_from_slice(b"true"),
            Self::Bool(false) => out.extend_from_slice(b"false"),
            Self::Number(number) => number.append_json(out),
            Self::String(text) => json_escape_simd::escape_into(text, out),
            Self::Array(items) => {
                out.push(b'[');
                for (index, item) in items.iter().enumerate() {
                    if index > 0 {
                        out.push(b',');
                    }
                    item.append_json(out);
                }
                out.push(b']');
            }
            Self::Object(map) => {
                out.push(b'{');
                for (index, (key, member)) in map.iter().enumerate() {
                    if index > 0 {
                        out.push(b',');
                    }
                    json_escape_simd::escape_into(key, out);
                    out.push(b':');
                    member.append_json(out);
                }
                out.push(b'}');
            }
        }
    }
}

impl Number {
    #[inline(always)]
    pub(crate) fn append_json(&self, out: &mut Vec<u8>) {
        match self.as_u64() {
            Some(integer) => out.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes()),
            None => self.with_text(|text| out.extend_from_slice(text.as_bytes())),
        }
    }
}
