//! `multipart/form-data`, and Mason's `json+files`, in which one part holds the JSON.

use std::convert::Infallible;

use bytes::Bytes;
use futures_util::{FutureExt, stream};
use relmap_core::__private::runner::MediaType;
use relmap_core::format::{Body, ReadContext, pointer_step};
use relmap_core::{Error, Form, InputKind, Problem};

use super::urlencoded::text_entry;
use super::{BodyLimit, Parts, decode, malformed};
use crate::Upload;
use relmap_core::format::reserved::JSON_PART;

struct Part {
    name: String,
    file_name: Option<String>,
    content_type: Option<String>,
    bytes: Bytes,
}

pub(super) fn read(
    bytes: &[u8],
    media_type: MediaType<'_>,
    form: &Form,
    context: &ReadContext<'_>,
) -> Result<Parts, Problem> {
    let boundary = media_type.parameter("boundary").filter(|boundary| !boundary.is_empty());
    let boundary =
        boundary.ok_or_else(|| malformed(Error::new("its Content-Type names no `boundary`")))?;
    // The whole body is at hand, so the parser never waits.
    let parts = split(bytes, boundary)
        .now_or_never()
        .unwrap_or_else(|| Err(Error::new("the multipart body ends early")))
        .map_err(malformed)?;
    let declared = parts
        .iter()
        .find(|part| part.name == "_charset_")
        .map(|part| String::from_utf8_lossy(part.bytes.trim_ascii()).into_owned());
    let usual_charset = declared.as_deref().or(media_type.parameter("charset")).map(str::trim);
    let mut read = Parts { body: Body::new(Vec::new()), files: Vec::new() };
    let (mut text_length, mut has_json) = (0, false);
    for part in parts {
        let own_type = part.content_type.as_deref().and_then(MediaType::parse);
        let is_file_field =
            form.field(&part.name).is_some_and(|field| field.kind() == InputKind::File);
        if part.name != JSON_PART && (part.file_name.is_some() || is_file_field) {
            let file_name = part
                .file_name
                .as_deref()
                .and_then(|path| path.rsplit(['/', '\\']).next())
                .filter(|name| !matches!(*name, "." | ".."))
                .unwrap_or_default()
                .to_owned();
            let media_type =
                own_type.map_or("application/octet-stream", |own| own.essence).to_ascii_lowercase();
            // That is how a browser sends a file input that was left empty.
            if !file_name.is_empty() || !part.bytes.is_empty() {
                read.files.push((part.name, Upload { file_name, media_type, bytes: part.bytes }));
            }
            continue;
        }
        text_length += part.name.len() + part.bytes.len();
        BodyLimit::without_files(context.limits()).check(text_length)?;
        let charset = own_type.and_then(|own| own.parameter("charset")).or(usual_charset);
        let in_part = |error: Error| {
            malformed(
                Error::new(format!("in the part `{}`, {error}", part.name))
                    .with_pointer(pointer_step(&part.name)),
            )
        };
        let text = decode(&part.bytes, charset).map_err(in_part)?;
        if part.name == JSON_PART {
            has_json = true;
            read.body.entries.extend(super::json(&text, context).map_err(in_part)?.entries);
        } else {
            read.body.entries.push(text_entry(part.name.clone(), &text));
        }
    }
    read.body.is_form = !has_json;
    Ok(read)
}

async fn split(bytes: &[u8], boundary: &str) -> Result<Vec<Part>, Error> {
    let whole = Bytes::copy_from_slice(bytes);
    let mut multipart =
        multer::Multipart::new(stream::iter([Ok::<_, Infallible>(whole)]), boundary);
    let mut parts = Vec::new();
    loop {
        let number = parts.len() + 1;
        let fault = |why: &dyn std::fmt::Display| {
            Error::new(format!("part {number} of the multipart body: {why}"))
        };
        let Some(field) = multipart.next_field().await.map_err(|error| fault(&error))? else {
            return Ok(parts);
        };
        let header = |name: &str| {
            field.headers().get(name).map(|value| std::str::from_utf8(value.as_bytes()))
        };
        if let Some(Err(_)) = header("content-disposition") {
            return Err(fault(&"its name or file name is not valid UTF-8"));
        }
        if let Some(Ok(coding)) = header("content-transfer-encoding")
            && !["7bit", "8bit", "binary"].iter().any(|plain| plain.eq_ignore_ascii_case(coding))
        {
            return Err(fault(&format!("the transfer encoding `{coding}` is not supported")));
        }
        let name = field.name().ok_or_else(|| fault(&"it has no name"))?.to_owned();
        let (file_name, content_type) = (
            field.file_name().map(str::to_owned),
            header("content-type").and_then(Result::ok).map(str::to_owned),
        );
        parts.push(Part {
            name,
            file_name,
            content_type,
            bytes: field.bytes().await.map_err(|error| fault(&error))?,
        });
    }
}
