//! `form_urlencoded` replaces bytes that are not UTF-8, so the pairs are decoded here.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use relmap_core::Error;
use relmap_core::format::{Body, Entry, pointer_step};

use super::charset::{decode, decode_as, detect};

pub(super) fn read(bytes: &[u8], label: Option<&str>) -> Result<Body, Error> {
    let (encoding, mark) = detect(bytes, label)?;
    if encoding == UTF_16LE || encoding == UTF_16BE {
        return read(decode(bytes, label)?.as_bytes(), Some(UTF_8.name()));
    }
    let text = |encoded: &[u8]| {
        let spaced: Vec<u8> =
            encoded.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
        let plain: Vec<u8> = percent_encoding::percent_decode(&spaced).collect();
        decode_as(&plain, encoding).ok().map(String::from)
    };
    let mut entries = Vec::new();
    // A body that was kept in a file ends with a line break.
    for (index, pair) in bytes[mark..]
        .trim_ascii_end()
        .split(|&byte| byte == b'&')
        .filter(|pair| !pair.is_empty())
        .enumerate()
    {
        let mut halves = pair.splitn(2, |&byte| byte == b'=');
        let name = text(halves.next().unwrap_or_default()).ok_or_else(|| {
            Error::new(format!("the name of field {} is not valid {}", index + 1, encoding.name()))
        })?;
        let value = text(halves.next().unwrap_or_default()).ok_or_else(|| {
            Error::new(format!("`{name}` is not valid {}", encoding.name()))
                .with_pointer(pointer_step(&name))
        })?;
        entries.push(text_entry(name, &value));
    }
    let mut body = Body::new(entries);
    body.is_form = true;
    Ok(body)
}

/// Browsers send each line break as CRLF, whatever was typed.
pub(super) fn text_entry(name: String, value: &str) -> Entry {
    let pointer = pointer_step(&name);
    Entry::new(name, value.replace("\r\n", "\n").into(), pointer)
}
