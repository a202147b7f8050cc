//! From violations by declared name to a problem that points into the request.

use relmap_core::__private::runner::{public_field_name, public_name, relation_stem};
use relmap_core::__private::shape::{Shape, Shapes};
use relmap_core::format::plain::apply;
use relmap_core::{Context, Field, Problem, Source, Violation};

use crate::arrange::Places;
use crate::decode::{Decoded, Medium};
use crate::name::{and_holders, to_pointer};

pub(crate) struct Refusal<'r, 'a> {
    pub(crate) decoded: &'r Decoded<'a>,
    pub(crate) shapes: &'r Shapes,
    pub(crate) places: &'r Places<'a>,
    pub(crate) context: &'r Context<'r>,
}

/// The status of a request whose values are at fault.
pub(crate) fn empty_problem(medium: Medium) -> Problem {
    Problem::new(if medium == Medium::Query { 400 } else { 422 })
}

/// The name of the body's field that a violation is about.
pub(crate) fn field_name(violation: &Violation) -> Option<&str> {
    match violation.source() {
        Source::Field(name) | Source::Relation(name) => Some(name),
        _ => None,
    }
}

impl Refusal<'_, '_> {
    /// A pointer that the violation has already goes on from the field's value.
    pub(crate) fn place(&self, violation: Violation) -> Violation {
        let Some(name) = field_name(&violation) else { return violation };
        let top = &self.shapes.top;
        let found = and_holders(name)
            .find_map(|holder| Some((holder, &top.members()[top.find(holder)?].field)));
        // `artist` is also a name of the relation field `artist_id`.
        let by_stem = || {
            top.members()
                .iter()
                .find(|member| relation_stem(&member.field).as_deref() == Some(name))
        };
        if found.is_none()
            && let Some(member) = by_stem()
        {
            return self.place(moved(
                Source::Field(member.field.name().clone()),
                &violation,
                violation.pointer(),
            ));
        }
        let (public, rest) = match found {
            Some((holder, field)) => {
                (public_field_name(field, self.context), &name[holder.len()..])
            }
            None => (public_name(name, self.context), ""),
        };
        // An item of a field that takes several values is no field of its own.
        let is_item = found.is_some_and(|(holder, _)| self.is_repeated_input(holder));
        let own_rest = if is_item { "" } else { rest };
        if self.decoded.medium == Medium::Query {
            return moved(
                Source::Parameter(format!("{public}{own_rest}").into()),
                &violation,
                None,
            );
        }
        let relation = found
            .map(|(_, field)| field)
            .filter(|field| field.relation().is_some() && own_rest.is_empty());
        let inner = violation.pointer().unwrap_or_default();
        let pointer = self.places.pointer(name, inner).unwrap_or_else(|| match relation {
            Some(field) => self.absent_relation(field, &public),
            None if self.decoded.medium == Medium::Form => {
                self.decoded.absent_field(&format!("{public}{rest}"))
            }
            None => [&self.decoded.absent_field(&public), &to_pointer(rest), inner].concat(),
        });
        let name = &name[..name.len() - rest.len() + own_rest.len()];
        let source = if relation.is_some() {
            Source::Relation(name.into())
        } else {
            Source::Field(name.into())
        };
        moved(source, &violation, Some(&pointer))
    }

    fn is_repeated_input(&self, name: &str) -> bool {
        let (top, definitions) = (&self.shapes.top, &self.shapes.definitions);
        let Some(member) = top.find(name).map(|place| &top.members()[place]) else { return false };
        match definitions.non_null(&member.shape) {
            Shape::List(item) => definitions.is_repeated_input(item),
            other => matches!(other, Shape::Leaf(_)),
        }
    }

    /// A format that keeps relations apart knows `artist_id` as `artist`.
    fn absent_relation(&self, field: &Field, public: &str) -> String {
        let Some(body) = self.decoded.envelope else { return self.decoded.absent_field(public) };
        let is_apart = (body.absent_relation)(public) != (body.absent_field)(public);
        match (relation_stem(field), field.relation()) {
            (Some(stem), Some(target)) if is_apart => (body.absent_relation)(&public_field_name(
                &Field::new(stem, field.kind()).with_relation(target),
                self.context,
            )),
            _ => (body.absent_relation)(public),
        }
    }
}

fn moved(source: Source, violation: &Violation, pointer: Option<&str>) -> Violation {
    let moved =
        apply(Violation::new(source, violation.message()), violation.code(), Violation::with_code);
    apply(moved, pointer, Violation::with_pointer)
}
