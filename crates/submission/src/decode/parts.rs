//! A multipart body's parts (RFC 7578), borrowed from it.

use bumpalo::Bump;
use memchr::memmem::Finder;
use percent_encoding::percent_decode_str;
use relmap_core::__private::runner::{MediaType, body_values, split_list, too_many_values};
use relmap_core::{Error, Limits};

use super::charset::decode_in;

const MAX_HEADERS: usize = 32;

pub(super) struct Part<'a> {
    pub(super) name: &'a str,
    pub(super) file_name: Option<&'a str>,
    pub(super) media_type: Option<MediaType<'a>>,
    pub(super) bytes: &'a [u8],
}

pub(super) fn split<'a>(
    body: &'a [u8],
    boundary: &str,
    arena: &'a Bump,
    limits: &Limits,
) -> Result<Vec<Part<'a>>, Error> {
    let delimiter = format!("\r\n--{boundary}");
    let finder = Finder::new(&delimiter);
    let mut parts = Vec::new();
    let fault = |number: usize, why: &str| {
        Error::new(format!("part {number} of the multipart body: {why}"))
    };
    // The first delimiter needs no line break before it.
    let opening = &delimiter.as_bytes()[2..];
    let start = memchr::memmem::find(body, opening)
        .ok_or_else(|| fault(1, "the boundary is not in the body"))?;
    let mut rest = &body[start + opening.len()..];
    while !rest.starts_with(b"--") {
        if parts.len() >= body_values(limits) / 2 {
            return Err(too_many_values(parts.len()));
        }
        let number = parts.len() + 1;
        let end = finder.find(rest).ok_or_else(|| fault(number, "the body ends before it does"))?;
        parts.push(read_part(&rest[..end], arena).map_err(|why| fault(number, &why))?);
        rest = &rest[end + delimiter.len()..];
    }
    Ok(parts)
}

/// `text` starts where a delimiter's boundary ends.
fn read_part<'a>(text: &'a [u8], arena: &'a Bump) -> Result<Part<'a>, String> {
    let padding = text.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let text = text[padding..].strip_prefix(b"\r\n").ok_or("no line break follows its boundary")?;
    let mut buffer = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let (length, headers) = match httparse::parse_headers(text, &mut buffer) {
        Ok(httparse::Status::Complete(parsed)) => parsed,
        Ok(httparse::Status::Partial) => return Err("no empty line ends its headers".into()),
        Err(error) => return Err(format!("its headers are malformed: {error}")),
    };
    let header = |name: &str| {
        headers
            .iter()
            .find(|header| header.name.eq_ignore_ascii_case(name))
            .map(|header| std::str::from_utf8(header.value))
    };
    if let Some(Ok(coding)) = header("content-transfer-encoding")
        && !["7bit", "8bit", "binary"].iter().any(|plain| plain.eq_ignore_ascii_case(coding))
    {
        return Err(format!("the transfer encoding `{coding}` is not supported"));
    }
    let disposition = header("content-disposition")
        .unwrap_or(Ok(""))
        .map_err(|_| "its name or file name is not valid UTF-8")?;
    Ok(Part {
        name: parameter(disposition, "name", arena)?.ok_or("it has no name")?,
        file_name: parameter(disposition, "filename", arena)?,
        media_type: header("content-type").and_then(Result::ok).and_then(MediaType::parse),
        bytes: &text[length..],
    })
}

/// Of `name*=utf-8''%C3%A4` (RFC 8187) and `name="a"`, the first is the more exact.
fn parameter<'a>(header: &'a str, name: &str, arena: &'a Bump) -> Result<Option<&'a str>, String> {
    let find = |name: &str| {
        let mut pairs = split_list(header, ';').filter_map(|pair| pair.split_once('='));
        pairs
            .find(|(key, _)| key.trim_end().eq_ignore_ascii_case(name))
            .map(|(_, value)| unquote(value.trim_start(), arena))
    };
    let Some(extended) = find(&format!("{name}*")) else { return Ok(find(name)) };
    let mut sections = extended.splitn(3, '\'');
    let (Some(charset), Some(encoded)) = (sections.next(), sections.nth(1)) else {
        return Err(format!("its `{name}*` names no charset"));
    };
    let bytes = arena.alloc_slice_copy(&Vec::from_iter(percent_decode_str(encoded)));
    decode_in(bytes, Some(charset), arena)
        .map(Some)
        .map_err(|error| format!("in its `{name}*`, {error}"))
}

/// Browsers escape no backslash, so only one before a quote is an escape.
fn unquote<'a>(value: &'a str, arena: &'a Bump) -> &'a str {
    let Some(inner) = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return value;
    };
    if inner.contains("\\\"") { arena.alloc_str(&inner.replace("\\\"", "\"")) } else { inner }
}
