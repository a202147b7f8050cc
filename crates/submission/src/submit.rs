//! The way from a request to a submission.

use std::any::Any;
use std::marker::PhantomData;

use relmap_core::format::Format;
use relmap_core::format::plain::apply;
use relmap_core::{Context, Error, Form, Limits, Method, Problem, Source, ToForm, Violation};
use serde::de::DeserializeOwned;

use crate::binding::{self, Bindings, Slot};
use crate::origin::Origin;
use crate::typed::{self, Misfit};
use crate::{Submission, calendar, constraints, identity, wire};

/// Reads and checks a body, or for a GET the query.
pub fn submit<'f, T: DeserializeOwned + 'static, F: ToForm + 'static>(
    bytes: &[u8],
    context: &Context<'_>,
    limits: &Limits,
    formats: impl Iterator<Item = &'f dyn Format> + Clone,
) -> Result<Submission<T, F>, Problem> {
    let (request, form, own_fields) =
        (context.request(), F::to_form(context), typed::own_fields::<T>());
    let (is_query, is_partial) =
        (request.method().is_safe() && bytes.is_empty(), *request.method() == Method::PATCH);
    let mut parts = wire::read(bytes, &form, request, limits, formats)?;
    let names = binding::spellings(&form, own_fields.unwrap_or_default(), context);
    identity::check(&mut parts.body, &form, &names, context)?;
    if is_query && own_fields.is_some() {
        // The query also holds paging, `include` and the like.
        parts.body.entries.retain(|entry| names.contains_key(&entry.name));
    }
    let mut bindings = binding::bind(&mut parts, &form, &names, own_fields.is_none(), is_partial);

    let mut violations = broken_constraints(&form, &bindings, context)?;
    // A form publishes its checkboxes and lists as optional.
    let absent_is_empty = !is_partial && (parts.body.is_form || form.fields().len() > 0);
    let value = typed::deserialize::<T>(&bindings, absent_is_empty).or_else(|misfits| {
        match add_seconds(&mut bindings, &form, &misfits) {
            true => typed::deserialize(&bindings, absent_is_empty),
            false => Err(misfits),
        }
    });
    let value = value.map_err(|misfits| add_misfits(&mut violations, misfits, context)).ok();
    if let Some(input) = value.as_ref().and_then(|value| (value as &dyn Any).downcast_ref::<F>()) {
        violations.extend(input.check(context));
    }

    let faulty = violations
        .iter()
        .filter_map(|violation| violation.source().name())
        .map(|name| name.as_str());
    let origin = Origin::new(
        form,
        &bindings,
        &parts.body,
        names.values().map(String::as_str).chain(faulty),
        is_query,
        context,
    );
    match value {
        Some(value) if violations.is_empty() => {
            Ok(Submission { value, origin: Box::new(origin), form: PhantomData })
        }
        _ => Err(origin.refuse(violations)),
    }
}

fn broken_constraints(
    form: &Form,
    bindings: &Bindings,
    context: &Context<'_>,
) -> Result<Vec<Violation>, Error> {
    let mut violations = Vec::new();
    for field in form.fields() {
        let slot = bindings.get(field.name().as_str()).map(|bound| &bound.slot);
        for (fault, index) in constraints::check(field, slot, context.request().method())? {
            let violation =
                Violation::field(field.name(), fault.message(context)).with_code(fault.0);
            let pointer = index.map(|index| format!("/{index}"));
            violations.push(apply(violation, pointer, Violation::with_pointer));
        }
    }
    Ok(violations)
}

/// Whether any time that did not fit its type lacked its seconds, and now has them.
fn add_seconds(bindings: &mut Bindings, form: &Form, misfits: &[Misfit]) -> bool {
    let mut has_changed = false;
    for field in misfits.iter().filter_map(|misfit| form.field(misfit.field.as_deref()?)) {
        if let Some(Slot::Value(value)) =
            bindings.get_mut(field.name().as_str()).map(|bound| &mut bound.slot)
            && let Some(longer) =
                value.as_str().and_then(|text| calendar::with_seconds(field.kind(), text))
        {
            (*value, has_changed) = (longer.into(), true);
        }
    }
    has_changed
}

/// Where a constraint is broken too, it says the same in better words.
fn add_misfits(violations: &mut Vec<Violation>, misfits: Vec<Misfit>, context: &Context<'_>) {
    for Misfit { field, inner_pointer, fault } in misfits {
        let source = field.map_or(Source::Request, |name| Source::Field(name.into()));
        if violations.iter().all(|known| source != Source::Request && *known.source() != source) {
            let violation = Violation::new(source, fault.message(context)).with_code(fault.0);
            violations.push(if inner_pointer.is_empty() {
                violation
            } else {
                violation.with_pointer(inner_pointer)
            });
        }
    }
}
