//! `multipart/form-data`, and Mason's `json+files`, in which one part holds the JSON.

use bumpalo::Bump;
use relmap_core::__private::runner::MediaType;
use relmap_core::__private::shape::{File, Input, Shapes};
use relmap_core::format::pointer_step;
use relmap_core::format::reserved::JSON_PART;
use relmap_core::{Error, InputKind, Limits, Problem};

use super::browser::Inputs;
use super::charset::decode_in;
use super::decoded::{Decoded, Medium};
use super::json::parse_object;
use super::limit::BodyLimit;
use super::parts::{Part, split};
use super::problems::malformed;

pub(super) fn read<'a>(
    bytes: &'a [u8],
    media_type: MediaType<'_>,
    shapes: &Shapes,
    arena: &'a Bump,
    limits: &Limits,
) -> Result<Decoded<'a>, Problem> {
    let boundary = media_type.parameter("boundary").filter(|boundary| !boundary.is_empty());
    let boundary =
        boundary.ok_or_else(|| malformed(Error::new("its Content-Type names no `boundary`")))?;
    let parts = split(bytes, boundary, arena, limits).map_err(malformed)?;
    let declared = parts
        .iter()
        .find(|part| part.name == "_charset_")
        .map(|part| String::from_utf8_lossy(part.bytes));
    let usual_charset = declared.as_deref().or(media_type.parameter("charset")).map(str::trim);

    let mut inputs = Inputs::new(arena, limits);
    let mut medium = Medium::Form;
    let mut text_length = 0;
    for part in &parts {
        if is_file(part, shapes) {
            if let Some(file) = file(part, arena) {
                inputs.push(part.name, file).map_err(malformed)?;
            }
            continue;
        }
        text_length += part.name.len() + part.bytes.len();
        BodyLimit::for_encoding(None, limits).check(text_length)?;
        let in_part = |error: Error| {
            malformed(
                Error::new(format!("in the part `{}`, {error}", part.name))
                    .with_pointer(pointer_step(part.name)),
            )
        };
        let charset = part.media_type.and_then(|own| own.parameter("charset")).or(usual_charset);
        let text = decode_in(part.bytes, charset, arena).map_err(in_part)?;
        if part.name != JSON_PART {
            inputs.push(part.name, inputs.typed_text(text)).map_err(malformed)?;
            continue;
        }
        medium = Medium::Json;
        for (name, value) in parse_object(text, arena, limits).map_err(in_part)? {
            inputs.push(name, *value).map_err(malformed)?;
        }
    }
    Ok(Decoded::new(inputs.finish(), medium))
}

fn is_file(part: &Part<'_>, shapes: &Shapes) -> bool {
    let is_file_field = || {
        shapes
            .top
            .find(part.name)
            .is_some_and(|place| shapes.top.members()[place].field.kind() == InputKind::File)
    };
    part.name != JSON_PART && (part.file_name.is_some() || is_file_field())
}

fn file<'a>(part: &Part<'a>, arena: &'a Bump) -> Option<Input<'a>> {
    let name = match part.file_name.and_then(|path| path.rsplit(['/', '\\']).next()) {
        None | Some("." | "..") => "",
        Some(name) => name,
    };
    // That is how a browser sends a file input that was left empty.
    if name.is_empty() && part.bytes.is_empty() {
        return None;
    }
    let media_type =
        arena.alloc_str(part.media_type.map_or("application/octet-stream", |own| own.essence));
    media_type.make_ascii_lowercase();
    Some(Input::File(arena.alloc(File { name, media_type, bytes: part.bytes })))
}
