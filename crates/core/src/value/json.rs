//! A [`Value`] as compact JSON text.

use super::{Number, Value};

/// Appends `text` in quotes. For a short one, the general routine's setup costs more than the work.
#[inline]
pub(crate) fn append_string(text: &str, out: &mut Vec<u8>) {
    let is_done = match text.len() {
        4..=8 => append_clean::<4>(text.as_bytes(), out),
        9..=16 => append_clean::<8>(text.as_bytes(), out),
        _ => false,
    };
    if !is_done {
        json_escape_simd::escape_into(text, out);
    }
}

/// Appends text of `N` to twice `N` bytes as two blocks that overlap, if it needs no escape.
#[inline(always)]
fn append_clean<const N: usize>(text: &[u8], out: &mut Vec<u8>) -> bool {
    let (Some(first), Some(last)) = (text.first_chunk::<N>(), text.last_chunk::<N>()) else {
        return false;
    };
    if needs_escape(first) | needs_escape(last) {
        return false;
    }
    let start = out.len();
    out.extend_from_slice(&[b'"'; 18]);
    let inside = &mut out[start + 1..][..text.len()];
    inside[..N].copy_from_slice(first);
    inside[text.len() - N..].copy_from_slice(last);
    out.truncate(start + text.len() + 2);
    true
}

/// Whether any of at most eight bytes is a control character, a quote or a backslash.
#[inline(always)]
fn needs_escape<const N: usize>(block: &[u8; N]) -> bool {
    const ONES: u64 = u64::from_ne_bytes([1; 8]);
    let mut bytes = [b'a'; 8];
    bytes[..N].copy_from_slice(block);
    let word = u64::from_ne_bytes(bytes);
    // Subtracting sets the top bit of an ASCII byte only if it, or one before it, is below the bound.
    let below = |word: u64, bound: u8| word.wrapping_sub(ONES * u64::from(bound));
    let equals = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    (below(word, 0x20) | equals(b'"') | equals(b'\\')) & !word & (ONES << 7) != 0
}

impl Value<'_> {
    pub(crate) fn append_json(&self, out: &mut Vec<u8>) {
        match self {
            Self::Null => out.extend_from_slice(b"null"),
            Self::Bool(true) => out.extend_from_slice(b"true"),
            Self::Bool(false) => out.extend_from_slice(b"false"),
            Self::Number(number) => number.append_json(out),
            Self::String(text) => append_string(text, out),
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
                    append_string(key, out);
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

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_string_is_what_serde_json_writes_with_any_character_at_any_place() {
        for (length, character) in
            (0..18).flat_map(|length| ('\0'..='ÿ').map(move |each| (length, each)))
        {
            for place in 0..=length {
                let mut text = "a".repeat(length);
                text.insert(place, character);
                let mut out = b"[".to_vec();
                super::append_string(&text, &mut out);
                assert_eq!(out[1..], serde_json::to_vec(&text).unwrap(), "{text:?}");
            }
        }
    }
}
