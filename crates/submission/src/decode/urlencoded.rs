//! `form_urlencoded` replaces bytes that are not UTF-8, so the pairs are decoded here.

use std::borrow::Cow;

use bumpalo::Bump;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use relmap_core::__private::shape::Pair;
use relmap_core::format::pointer_step;
use relmap_core::{Error, Limits};

use super::browser::Inputs;
use super::charset::{decode_as, decode_in, detect};

pub(super) fn read<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    arena: &'a Bump,
    limits: &Limits,
) -> Result<&'a [Pair<'a>], Error> {
    let (encoding, mark) = detect(bytes, label)?;
    if encoding == UTF_16LE || encoding == UTF_16BE {
        return read(decode_in(bytes, label, arena)?.as_bytes(), Some(UTF_8.name()), arena, limits);
    }
    // A body that was kept in a file ends with a line break.
    let pairs =
        bytes[mark..].trim_ascii_end().split(|&byte| byte == b'&').filter(|pair| !pair.is_empty());
    let mut inputs = Inputs::new(arena, limits);
    for (index, pair) in pairs.enumerate() {
        let mut halves = pair.splitn(2, |&byte| byte == b'=');
        let mut next = || text(halves.next().unwrap_or_default(), encoding, arena);
        let name = next().ok_or_else(|| {
            Error::new(format!("the name of field {} is not valid {}", index + 1, encoding.name()))
        })?;
        let value = next().ok_or_else(|| {
            Error::new(format!("`{name}` is not valid {}", encoding.name()))
                .with_pointer(pointer_step(name))
        })?;
        inputs.push(name, inputs.typed_text(value))?;
    }
    Ok(inputs.finish())
}

fn text<'a>(encoded: &'a [u8], encoding: &'static Encoding, arena: &'a Bump) -> Option<&'a str> {
    let mut plain = encoded;
    if memchr::memchr2(b'+', b'%', encoded).is_some() {
        let spaced: Vec<u8> =
            encoded.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
        plain = arena.alloc_slice_copy(&Cow::from(percent_encoding::percent_decode(&spaced)));
    }
    Some(match decode_as(plain, encoding).ok()? {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => arena.alloc_str(&text),
    })
}
