//! What a refusal needs: the form as it was filled in, and where each field was in the request.

use std::collections::HashMap;

use relmap_core::__private::runner::public_name;
use relmap_core::format::Body;
use relmap_core::format::plain::apply;
use relmap_core::{Context, Form, Method, Problem, Source, Value, Violation};

use crate::binding::{Bindings, Slot};

pub(crate) struct Origin {
    form: Form,
    /// By declared name.
    places: HashMap<String, Place>,
    is_query: bool,
    pub(crate) unknown_target_status: u16,
}

struct Place {
    source: Source,
    pointer: String,
    /// Whether the pointer leads to one JSON value, rather than to the first of a repeated name.
    is_whole: bool,
}

impl Origin {
    /// `names` are all that a violation may be about.
    pub(crate) fn new<'n>(
        form: Form,
        bindings: &Bindings,
        body: &Body,
        names: impl Iterator<Item = &'n str>,
        is_query: bool,
        context: &Context<'_>,
    ) -> Self {
        let place = |name: &str| {
            let is_relation = form.field(name).is_some_and(|field| field.relation().is_some());
            let public = public_name(name, is_relation, context);
            let absent = if is_relation { body.absent_relation } else { body.absent_field };
            let pointer =
                bindings.get(name).map_or_else(|| absent(&public), |bound| bound.pointer.clone());
            let source = match (is_query, is_relation) {
                (true, _) => Source::Parameter(public),
                (false, true) => Source::Relation(name.into()),
                (false, false) => Source::Field(name.into()),
            };
            (
                name.to_owned(),
                Place {
                    source,
                    pointer,
                    is_whole: bindings.get(name).is_none_or(|bound| bound.is_whole),
                },
            )
        };
        let places = names.map(place).collect();
        let request = context.request();
        let action = if is_query { request.path() } else { request.target() };
        let form =
            as_sent(form, request.method()).with_action(action).map_fields(|field| match bindings
                .get(field.name().as_str())
                .map(|bound| &bound.slot)
            {
                Some(Slot::Value(value)) => field.with_value(value),
                None if !body.is_form => field,
                _ => field.with_value(Value::Null),
            });
        Self { form, places, is_query, unknown_target_status: body.unknown_target_status }
    }

    pub(crate) fn refuse(&self, violations: impl IntoIterator<Item = Violation>) -> Problem {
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
        let mut placed = Violation::new(place.source.clone(), violation.message());
        if !self.is_query {
            placed = placed.with_pointer(
                [
                    &place.pointer,
                    violation.pointer().filter(|_| place.is_whole).unwrap_or_default(),
                ]
                .concat(),
            );
        }
        apply(placed, violation.code(), Violation::with_code)
    }
}

/// An input often serves two forms, and the name and title of "create" would mislead on an edit.
fn as_sent(form: Form, method: &Method) -> Form {
    if form.method() == method {
        return form;
    }
    let name = match method.as_str() {
        "PUT" | "PATCH" => "edit",
        _ if method.is_safe() => "search",
        _ => "submit",
    };
    form.fields().cloned().fold(
        Form::new(name).with_method(method.clone()).with_encoding(form.encoding()),
        Form::with_field,
    )
}
