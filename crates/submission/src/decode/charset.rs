use std::borrow::Cow;

use bumpalo::Bump;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use relmap_core::Error;

pub(super) fn is_known(label: &str) -> bool {
    Encoding::for_label_no_replacement(label.as_bytes()).is_some()
}

/// The encoding, and the length of its byte-order mark, which outranks the label.
pub(super) fn detect(
    bytes: &[u8],
    label: Option<&str>,
) -> Result<(&'static Encoding, usize), Error> {
    if let Some(marked) = Encoding::for_bom(bytes) {
        return Ok(marked);
    }
    let Some(label) = label else { return Ok((UTF_8, 0)) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A bare `utf-16` leaves the byte order open, and bodies start with ASCII.
        Some(encoding)
            if encoding == UTF_16LE
                && label.eq_ignore_ascii_case("utf-16")
                && bytes.first() == Some(&0) =>
        {
            Ok((UTF_16BE, 0))
        }
        Some(encoding) => Ok((encoding, 0)),
        None => Err(Error::new(format!("the charset `{label}` is not known"))),
    }
}

/// Decodes text in the charset `label`, by default UTF-8. Nothing is ever replaced.
pub fn decode<'b>(bytes: &'b [u8], label: Option<&str>) -> Result<Cow<'b, str>, Error> {
    let (encoding, mark) = detect(bytes, label)?;
    decode_as(&bytes[mark..], encoding).map_err(|offset| {
        Error::new(format!("byte {} is not valid {}", mark + offset + 1, encoding.name()))
    })
}

/// As [`decode`], for as long as `arena` lives.
#[inline]
pub(super) fn decode_in<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    arena: &'a Bump,
) -> Result<&'a str, Error> {
    // The usual body. Every byte-order mark starts with a byte that is not ASCII.
    if label.is_none()
        && bytes.first().is_some_and(u8::is_ascii)
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(text);
    }
    Ok(match decode(bytes, label)? {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => arena.alloc_str(&text),
    })
}

/// The error is the offset of the first bad byte.
pub(super) fn decode_as<'b>(
    bytes: &'b [u8],
    encoding: &'static Encoding,
) -> Result<Cow<'b, str>, usize> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        match decoder.decode_to_string_without_replacement(
            bytes,
            &mut String::with_capacity(bytes.len() * 3 + 8),
            true,
        ) {
            (DecoderResult::Malformed(bad, after), read) => {
                read.saturating_sub(usize::from(bad + after))
            }
            (_, read) => read,
        }
    })
}
