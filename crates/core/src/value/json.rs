//! A [`Value`] as compact JSON text.

use super::{Number, Value};

/// Appends `text` in quotes, and then `end`. For a short one, the general routine's setup costs more
/// than the work.
pub(crate) fn append_string(text: &str, end: u8, out: &mut Vec<u8>) {
    let bytes = text.as_bytes();
    let is_done = match bytes.len() {
        2..=3 => append_clean::<2, 8>(bytes, end, out),
        4..=8 => append_clean::<4, 16>(bytes, end, out),
        9..=16 => append_clean::<8, 24>(bytes, end, out),
        17..=32 => append_clean::<16, 40>(bytes, end, out),
        33..=64 => append_clean::<32, 72>(bytes, end, out),
        _ => false,
    };
    if !is_done {
        json_escape_simd::escape_into(text, out);
        out.push(end);
    }
}

/// Appends text of `N` to twice `N` bytes as two blocks that overlap, if it needs no escape. `ROOM`
/// holds the longest, with its quotes and `end`.
#[inline(always)]
fn append_clean<const N: usize, const ROOM: usize>(
    text: &[u8],
    end: u8,
    out: &mut Vec<u8>,
) -> bool {
    let (Some(first), Some(last)) = (text.first_chunk::<N>(), text.last_chunk::<N>()) else {
        return false;
    };
    if needs_escape(first) | needs_escape(last) {
        return false;
    }
    let start = out.len();
    out.extend_from_slice(&[b'"'; ROOM]);
    let room = &mut out[start..][..ROOM];
    room[1..][..N].copy_from_slice(first);
    room[1 + text.len() - N..][..N].copy_from_slice(last);
    room[text.len() + 2] = end;
    out.truncate(start + text.len() + 3);
    true
}

/// Whether any byte is a control character, a quote or a backslash.
#[inline(always)]
fn needs_escape<const N: usize>(block: &[u8; N]) -> bool {
    if N > 8 {
        // Without branches, so that the compiler tests the whole block at once.
        let is_special = |byte: u8| (byte < 0x20) | (byte == b'"') | (byte == b'\\');
        return block.iter().fold(false, |found, byte| found | is_special(*byte));
    }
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
        self.append_with_comma(out);
        out.pop();
    }

    pub(crate) fn append_with_comma(&self, out: &mut Vec<u8>) {
        match self {
            Self::Null => out.extend_from_slice(b"null,"),
            Self::Bool(true) => out.extend_from_slice(b"true,"),
            Self::Bool(false) => out.extend_from_slice(b"false,"),
            Self::Number(number) => {
                number.append_json(out);
                out.push(b',');
            }
            Self::String(text) => append_string(text, b',', out),
            Self::Array(items) => {
                out.push(b'[');
                items.iter().for_each(|item| item.append_part(out));
                close(b']', out);
            }
            Self::Object(map) => {
                out.push(b'{');
                for (key, member) in map.iter() {
                    append_string(key, b':', out);
                    member.append_part(out);
                }
                close(b'}', out);
            }
        }
    }

    /// Most parts are strings, which are spared a recursive call.
    #[inline(always)]
    fn append_part(&self, out: &mut Vec<u8>) {
        match self {
            Self::String(text) => append_string(text, b',', out),
            other => other.append_with_comma(out),
        }
    }
}

/// Writes `bracket` in place of any comma before it, and a comma after it.
#[inline(always)]
pub(crate) fn close(bracket: u8, out: &mut Vec<u8>) {
    out.pop_if(|last| *last == b',');
    out.extend_from_slice(&[bracket, b',']);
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
            (0..66).flat_map(|length| ('\0'..='ÿ').map(move |each| (length, each)))
        {
            for place in 0..=length {
                let mut text = "a".repeat(length);
                text.insert(place, character);
                let mut out = b"[".to_vec();
                super::append_string(&text, b',', &mut out);
                assert_eq!(out.pop(), Some(b','));
                assert_eq!(out[1..], serde_json::to_vec(&text).unwrap(), "{text:?}");
            }
        }
    }
}
