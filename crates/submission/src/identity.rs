//! The types and ids that a body claims, against those of the form and the URL.

use std::collections::HashMap;

use percent_encoding::percent_decode_str;
use relmap_core::__private::runner::{id_in_path, public_type_name, type_names};
use relmap_core::format::{Body, Entry};
use relmap_core::{Context, Description, Form, Method, Problem, Source, Value, Violation};

/// Refuses a conflict, and passes the id on as a value if the input has a field for it.
pub(crate) fn check(
    body: &mut Body,
    form: &Form,
    names: &HashMap<String, String>,
    context: &Context<'_>,
) -> Result<(), Problem> {
    if let Some((claim, own)) = body.type_name.as_ref().zip(form.resource()) {
        check_type(claim, &claim.value.to_text(), own, context)?;
    }
    for entry in &body.entries {
        let target = names.get(&entry.name).and_then(|name| form.field(name)?.relation());
        if let Some((types, target)) = entry.target_types.as_ref().zip(target) {
            types.iter().try_for_each(|claimed| check_type(entry, claimed, target, context))?;
        }
    }
    let Some(id) = body.id.take() else { return Ok(()) };
    let request = context.request();
    let takes_id = names.contains_key("id");
    match form
        .resource()
        .and_then(|own| id_in_path(own, request.path()))
        .map(|id| percent_decode_str(id).decode_utf8_lossy())
    {
        Some(own) if own != id.value.to_text() => {
            return Err(refusal(
                409,
                "id_mismatch",
                &id,
                format!("The id must be `{own}`, as in the URL."),
            ));
        }
        None if *request.method() == Method::POST && !takes_id => {
            return Err(refusal(
                403,
                "client_generated_id",
                &id,
                "The server assigns the id, so leave it out.".into(),
            ));
        }
        _ => {}
    }
    body.entries.extend(takes_id.then_some(id));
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
pub(crate) fn id_from_url(value: Value<'static>, target: Description) -> Value<'static> {
    /// Bounds the work on a value that is no URL.
    const MAX_SEGMENTS: usize = 32;
    let Some(url) = value.as_str().filter(|url| url.starts_with('/') || url.contains("://")) else {
        return value;
    };
    let id = url
        .match_indices('/')
        .take(MAX_SEGMENTS)
        .find_map(|(start, _)| id_in_path(target, &url[start..]));
    id.and_then(|id| percent_decode_str(id).decode_utf8().ok())
        .map(|id| id.into_owned().into())
        .unwrap_or(value)
}
