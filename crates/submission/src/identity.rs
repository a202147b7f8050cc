//! The types and ids that a body claims, against those of the form and the URL.

use bumpalo::Bump;

use percent_encoding::percent_decode_str;
use relmap_core::__private::runner::{id_in_path, public_type_name, type_names};
use relmap_core::__private::shape::Shapes;
use relmap_core::format::{Body, Entry};
use relmap_core::{Context, Description, Form, Method, Problem, Source, Violation};

use crate::arrange::Spellings;

/// Refuses a conflict.
pub(crate) fn check(
    body: &Body,
    form: &Form,
    shapes: &Shapes,
    context: &Context<'_>,
) -> Result<(), Problem> {
    let spellings = Spellings::new(shapes, context);
    if let Some((claim, own)) = body.type_name.as_ref().zip(form.resource()) {
        check_type(claim, &claim.value.to_text(), own, context)?;
    }
    for entry in &body.entries {
        let target = spellings.member(&entry.name).and_then(|member| member.field.relation());
        if let Some((types, target)) = entry.target_types.as_ref().zip(target) {
            types.iter().try_for_each(|claimed| check_type(entry, claimed, target, context))?;
        }
    }
    let Some(id) = &body.id else { return Ok(()) };
    let request = context.request();
    let takes_id = spellings.knows("id");
    match form
        .resource()
        .and_then(|own| id_in_path(own, request.path()))
        .map(|id| percent_decode_str(id).decode_utf8_lossy())
    {
        Some(own) if own != id.value.to_text() => {
            return Err(refusal(
                409,
                "id_mismatch",
                id,
                format!("The id must be `{own}`, as in the URL."),
            ));
        }
        None if *request.method() == Method::POST && !takes_id => {
            return Err(refusal(
                403,
                "client_generated_id",
                id,
                "The server assigns the id, so leave it out.".into(),
            ));
        }
        _ => {}
    }

    Ok(())
}

fn check_type(
    entry: &Entry,
    claimed: &str,
    own: Description,
    context: &Context<'_>,
) -> Result<(), Problem> {
    if type_names(own).any(|name| public_type_name(name, context) == *claimed) {
        return Ok(());
    }
    Err(refusal(
        409,
        "type_mismatch",
        entry,
        format!(
            "The type must be `{}`, not `{claimed}`.",
            public_type_name(own.type_name(), context)
        ),
    ))
}

fn refusal(status: u16, code: &str, entry: &Entry, message: String) -> Problem {
    Problem::new(status).with_violation(
        Violation::new(Source::Request, message).with_code(code).with_pointer(&entry.pointer),
    )
}

/// The id in `value`, if that is the URL of a `target` under any base. Otherwise `value` itself.
pub(crate) fn id_from_url<'a>(value: &'a str, target: Description, arena: &'a Bump) -> &'a str {
    /// Bounds the work on a value that is no URL.
    const MAX_SEGMENTS: usize = 32;
    if !value.starts_with('/') && !value.contains("://") {
        return value;
    }
    let id = value
        .match_indices('/')
        .take(MAX_SEGMENTS)
        .find_map(|(start, _)| id_in_path(target, &value[start..]));
    id.and_then(|id| percent_decode_str(id).decode_utf8().ok())
        .map_or(value, |id| arena.alloc_str(&id))
}
