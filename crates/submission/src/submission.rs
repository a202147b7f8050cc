use std::any::Any;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use relmap_core::__private::public_name;
use relmap_core::format::Format;
use relmap_core::{Context, Form, Limits, Method, Problem, Source, ToForm, Violation};
use serde::de::DeserializeOwned;

use crate::binding::{self, Slot};
use crate::{constraints, identity, typed, wire};

/// A request body that met the constraints of the form `F`, as a `T`. It dereferences to `T`.
///
/// `F` is usually `T` itself. With `()` there is no form, and only `T`'s types are checked.
pub struct Submission<T, F = T> {
    value: T,
    origin: Box<Origin>,
    form: PhantomData<fn() -> F>,
}

/// What a refusal needs: the form as it was filled in, and where each field was in the request.
struct Origin {
    form: Form,
    /// By declared name.
    places: HashMap<String, Place>,
    is_query: bool,
    unknown_target_status: u16,
}

struct Place {
    source: Source,
    pointer: String,
}

impl<T, F> Submission<T, F> {
    /// The value.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// Refuses the submission after all, for a reason that only the handler can know. The problem
    /// is like any other failed submission's: it points into the body and has the form refilled.
    pub fn reject(&self, violations: impl IntoIterator<Item = Violation>) -> Problem {
        self.origin.refuse(violations)
    }

    /// Refuses the submission because the id in the relation `field` is no resource's. That is a
    /// 422 like any other, but a 404 for a JSON:API body, as its specification demands.
    pub fn reject_unknown_target(&self, field: &str) -> Problem {
        let violation =
            Violation::field(field, "There is no such resource.").with_code("not_found");
        self.reject([violation]).with_status(self.origin.unknown_target_status)
    }
}

impl<T, F> Deref for Submission<T, F> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Debug, F> fmt::Debug for Submission<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Submission").field(&self.value).finish()
    }
}

impl Origin {
    fn refuse(&self, violations: impl IntoIterator<Item = Violation>) -> Problem {
        let problem = Problem::new(if self.is_query { 400 } else { 422 });
        let problem = if self.form.fields().len() > 0 {
            problem.with_form(self.form.clone())
        } else {
            problem
        };
        violations
            .into_iter()
            .map(|violation| self.place(violation))
            .fold(problem, Problem::with_violation)
    }

    /// A pointer that the violation has already goes on from the field's value.
    fn place(&self, violation: Violation) -> Violation {
        let (Source::Field(name) | Source::Relation(name)) = violation.source() else {
            return violation;
        };
        let Some(place) = self.places.get(name.as_str()) else { return violation };
        let pointer = [&place.pointer, violation.pointer().unwrap_or_default()].concat();
        let violation = violation.with_source(place.source.clone());
        if self.is_query { violation } else { violation.with_pointer(pointer) }
    }
}

/// An input often serves two forms, and the name and title of "create" would mislead on an edit.
fn as_sent(form: Form, method: &Method) -> Form {
    if form.method() == method {
        return form;
    }
    let name = if method.is_safe() {
        "search"
    } else if *method == Method::POST {
        "submit"
    } else {
        "edit"
    };
    form.fields().cloned().fold(
        Form::new(name).with_method(method.clone()).with_encoding(form.encoding()),
        Form::with_field,
    )
}

/// Reads and checks a body, or for a GET the query.
pub fn submit<'f, T: DeserializeOwned + 'static, F: ToForm + 'static>(
    bytes: &[u8],
    context: &Context<'_>,
    limits: &Limits,
    formats: impl Iterator<Item = &'f dyn Format> + Clone,
) -> Result<Submission<T, F>, Problem> {
    let request = context.request();
    let form = F::to_form(context);
    let own_fields = typed::own_fields::<T>();
    let mut parts = wire::read(bytes, &form, request, limits, formats)?;
    let names = binding::spellings(&form, own_fields.unwrap_or_default(), context);
    identity::check(&mut parts.body, &form, &names, context)?;
    let (is_form, absent_field, absent_relation) =
        (parts.body.is_form, parts.body.absent_field, parts.body.absent_relation);
    let unknown_target_status = parts.body.unknown_target_status;
    let bindings = binding::bind(parts, &form, &names, own_fields.is_none());

    let mut violations = Vec::new();
    for field in form.fields() {
        let faults = constraints::check(
            field,
            bindings.get(field.name().as_str()).map(|bound| &bound.slot),
            request.method(),
        )?;
        violations.extend(faults.iter().map(|fault| {
            Violation::field(field.name(), fault.message(context)).with_code(fault.0)
        }));
    }
    let value = typed::deserialize::<T>(&bindings, is_form).map_err(|misfits| {
        for misfit in misfits {
            let source = misfit.field.map_or(Source::Request, |name| Source::Field(name.into()));
            // A broken constraint says the same in better words.
            if violations
                .iter()
                .all(|known: &Violation| source != Source::Request && *known.source() != source)
            {
                violations.push(
                    Violation::new(source, misfit.fault.message(context))
                        .with_code(misfit.fault.0)
                        .with_pointer(misfit.inner_pointer),
                );
            }
        }
    });
    if let Some(input) =
        value.as_ref().ok().and_then(|value| (value as &dyn Any).downcast_ref::<F>())
    {
        violations.extend(input.check(context));
    }

    let is_query = request.method().is_safe() && bytes.is_empty();
    let place = |name: &str| {
        let is_relation = form.field(name).is_some_and(|field| field.relation().is_some());
        let public = public_name(name, is_relation, context);
        let absent = || if is_relation { absent_relation(&public) } else { absent_field(&public) };
        let pointer = bindings.get(name).map_or_else(absent, |bound| bound.pointer.clone());
        let source = if is_query {
            Source::Parameter
        } else if is_relation {
            Source::Relation
        } else {
            Source::Field
        };
        (name.to_owned(), Place { source: source(name.into()), pointer })
    };
    let faulty = violations
        .iter()
        .filter_map(|violation| violation.source().name())
        .map(|name| name.as_str());
    let places = names.values().map(String::as_str).chain(faulty).map(place).collect();
    let action = if is_query { request.path() } else { request.target() };
    let form =
        as_sent(form, request.method()).with_action(action).map_fields(|field| {
            match bindings.get(field.name().as_str()).map(|bound| &bound.slot) {
                Some(Slot::Value(value)) => field.with_value(value),
                None if !is_form => field,
                _ => field.with_value(relmap_core::Value::Null),
            }
        });
    let origin = Box::new(Origin { form, places, is_query, unknown_target_status });
    match value {
        Ok(value) if violations.is_empty() => Ok(Submission { value, origin, form: PhantomData }),
        _ => Err(origin.refuse(violations)),
    }
}
