//! Plain JSON, and the formats that wrap a body in members of their own.

use bumpalo::Bump;
use relmap_core::__private::runner::{body_context, body_values};
use relmap_core::__private::shape::{Input, Pair, Shape, Shapes, Unknown, parse_input};
use relmap_core::format::reserved;
use relmap_core::{Error, Limits, Problem};

use super::decoded::{Decoded, Medium, Storage};
use super::problems::{malformed, unsupported};
use crate::environment::Environment;

/// A format that is served as plain JSON, as HAL is, gets its documents back as that.
#[inline]
pub(super) fn read<'a>(
    text: &'a str,
    shapes: &Shapes,
    storage: &'a Storage,
    environment: &Environment<'a>,
) -> Result<Decoded<'a>, Problem> {
    let own_members = environment
        .body_format
        .and_then(|format| format.reader())
        .map(|reader| reader.body_members());
    if own_members == Some(None)
        && let Some(decoded) = read_envelope(text, storage, environment)
    {
        return decoded;
    }
    let values = match parse(text, &storage.arena, environment.limits).map_err(malformed)? {
        Input::Object(values) => values,
        // That is how serde spells a variant without data.
        name @ Input::Text(_) if is_enum(shapes) => {
            storage.arena.alloc([(reserved::VARIANT, name)])
        }
        _ => return Err(malformed(not_an_object())),
    };
    if let Some(Some(names)) = own_members
        && values.iter().any(|(name, _)| names.contains(name))
        && let Some(decoded) = read_envelope(text, storage, environment)
    {
        return decoded;
    }
    refuse_mislabelled(values, shapes)?;
    Ok(Decoded::new(values, Medium::Json))
}

/// `None` when the body's format prescribes no shape for one.
pub(super) fn read_envelope<'a>(
    text: &str,
    storage: &'a Storage,
    environment: &Environment<'a>,
) -> Option<Result<Decoded<'a>, Problem>> {
    let reader = environment.body_format?.reader()?;
    let body =
        reader.read_body(text, environment.context.request(), &body_context(environment.limits))?;
    Some(body.map(|body| Decoded::of_envelope(body, storage)).map_err(malformed))
}

#[inline]
fn parse<'a>(text: &'a str, arena: &'a Bump, limits: &Limits) -> Result<Input<'a>, Error> {
    parse_input(text, arena, limits, body_values(limits)).map(|(input, _)| input)
}

pub(super) fn parse_object<'a>(
    text: &'a str,
    arena: &'a Bump,
    limits: &Limits,
) -> Result<&'a [Pair<'a>], Error> {
    match parse(text, arena, limits)? {
        Input::Object(values) => Ok(values),
        _ => Err(not_an_object()),
    }
}

fn not_an_object() -> Error {
    Error::new("expected a JSON object").with_pointer("")
}

fn is_enum(shapes: &Shapes) -> bool {
    shapes
        .whole()
        .is_some_and(|whole| matches!(shapes.definitions.resolve(&whole.shape), Shape::Union(_)))
}

/// A document in an envelope has none of the input's fields, and would pass as an empty one.
#[inline]
fn refuse_mislabelled(values: &[Pair<'_>], shapes: &Shapes) -> Result<(), Problem> {
    for (name, value) in values {
        let media_type = match *name {
            "data" if is_resource_object(*value) => "application/vnd.api+json",
            "template" if matches!(value.get("data"), Some(Input::List(_))) => {
                "application/vnd.collection+json"
            }
            _ => continue,
        };
        let keys: Vec<&str> = shapes.keys().collect();
        let takes_any = shapes.top.unknown == Unknown::Kept
            && (keys.is_empty() || shapes.top.members().iter().any(|member| member.is_open()));
        if !takes_any && !values.iter().any(|(name, _)| keys.contains(name)) {
            let message =
                format!("This body looks like {media_type}, so send it with that Content-Type.");
            return Err(unsupported("Content-Type", message));
        }
    }
    Ok(())
}

fn is_resource_object(data: Input<'_>) -> bool {
    let first = match data {
        Input::List([first, ..]) => *first,
        other => other,
    };
    matches!(first.get("type"), Some(Input::Text(_)))
}
