//! Percent-encoding. Output goes to a callback, so that callers choose their string type.

const UNRESERVED: u8 = 1;
const RESERVED: u8 = 2;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut index = 0;
    while index < 128 {
        classes[index] = match index as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => UNRESERVED,
            b':'
            | b'/'
            | b'?'
            | b'#'
            | b'['
            | b']'
            | b'@'
            | b'!'
            | b'$'
            | b'&'..=b','
            | b';'
            | b'=' => RESERVED,
            _ => 0,
        };
        index += 1;
    }
    classes
};

/// Writes `text` with everything but unreserved characters percent-encoded, as `{var}` does.
#[inline]
pub fn encode_component(text: &str, write: impl FnMut(&str)) {
    encode(text, UNRESERVED, write);
}

/// Writes `text` keeping reserved characters and existing `%XX` triplets, as `{+var}` does.
#[inline]
pub fn encode_reserved(text: &str, write: impl FnMut(&str)) {
    encode(text, UNRESERVED | RESERVED, write);
}

#[inline]
fn encode(text: &str, allowed: u8, mut write: impl FnMut(&str)) {
    let bytes = text.as_bytes();
    let mut clean_from = 0;
    for (index, &byte) in bytes.iter().enumerate() {
        let keep = CLASSES[usize::from(byte)] & allowed != 0
            || (allowed & RESERVED != 0 && starts_with_triplet(&bytes[index..]));
        if !keep {
            if clean_from < index {
                write(&text[clean_from..index]);
            }
            write(percent_encoding::percent_encode_byte(byte));
            clean_from = index + 1;
        }
    }
    write(&text[clean_from..]);
}

pub(crate) fn starts_with_triplet(bytes: &[u8]) -> bool {
    matches!(bytes, [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}

pub(crate) fn is_uri_character(byte: u8) -> bool {
    CLASSES[usize::from(byte)] != 0
}
