//! The types and ids that a body claims, against those of the form and the URL.

use relmap_core::__private::runner::{address, public_type_name, type_names, types};
use relmap_core::__private::shape::{Member, Shape, Shapes};
use relmap_core::format::{Body, Entry};
use relmap_core::{Context, Description, Form, Method, Problem, Source, Value, Violation};

use crate::arrange::Spellings;
use crate::name::is_within;
use crate::refusal::field_name;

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
        let Some((claims, member)) = entry.target_types.as_ref().zip(spellings.member(&entry.name))
        else {
            continue;
        };
        if let Some(target) = member.field.relation() {
            claims.iter().try_for_each(|claimed| check_type(entry, claimed, target, context))?;
        }
        if is_to_many(member, shapes) && !matches!(entry.value, Value::Array(_)) {
            return Err(refusal(
                400,
                "type",
                entry,
                "The `data` of a to-many relationship must be a list.".into(),
            ));
        }
    }
    let Some(id) = &body.id else { return Ok(()) };
    let request = context.request();
    let Some(own) = form.resource() else {
        return check_assigned(id, &spellings, request.method());
    };
    let (path, claimed) = (request.path(), id.value.to_text());
    let verdicts = types(own)
        .into_iter()
        .map(address)
        .filter_map(|address| Some((address.allows(path, &claimed)?, address)));
    match verdicts.max_by_key(|(is_allowed, _)| *is_allowed) {
        Some((true, _)) => Ok(()),
        Some((false, address)) => {
            let own = address.matches(path).first().and_then(|variables| address.id_of(variables));
            Err(id_mismatch(
                id,
                own.map_or_else(
                    || "The id must be the one in the URL.".into(),
                    |own| format!("The id must be `{own}`, as in the URL."),
                ),
            ))
        }
        None => check_assigned(id, &spellings, request.method()),
    }
}

/// Whether one of `violations` says that an id in the body's linkage is no resource's: it is not among
/// the choices, or no id of the target's type is like it.
pub(crate) fn links_unknown_target(
    body: &Body,
    violations: &[Violation],
    shapes: &Shapes,
    context: &Context<'_>,
) -> bool {
    const NO_SUCH_ID: [&str; 6] = ["choice", "type", "invalid", "min", "max", "step"];
    let spellings = Spellings::new(shapes, context);
    let is_unknown = |entry: &Entry| {
        let Some(member) = spellings.member(&entry.name) else { return false };
        let has_ids = match entry.value {
            Value::Null => false,
            Value::Array(_) => is_to_many(member, shapes),
            _ => true,
        };
        let is_about_an_id = |violation: &Violation| {
            field_name(violation).is_some_and(|name| is_within(name, member.name()))
                && violation.code().is_some_and(|code| NO_SUCH_ID.contains(&code))
        };
        has_ids && member.field.relation().is_some() && violations.iter().any(is_about_an_id)
    };
    body.entries.iter().filter(|entry| entry.target_types.is_some()).any(is_unknown)
}

fn is_to_many(member: &Member, shapes: &Shapes) -> bool {
    member.field.is_multiple()
        || matches!(shapes.definitions.non_null(&member.shape), Shape::List(_))
}

/// A new resource's id is the server's to give, unless the form asks for it.
fn check_assigned(id: &Entry, spellings: &Spellings<'_>, method: &Method) -> Result<(), Problem> {
    if *method == Method::POST && !spellings.knows("id") {
        return Err(refusal(
            403,
            "client_generated_id",
            id,
            "The server assigns the id, so leave it out.".into(),
        ));
    }
    Ok(())
}

pub(crate) fn id_mismatch(id: &Entry, message: String) -> Problem {
    refusal(409, "id_mismatch", id, message)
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
