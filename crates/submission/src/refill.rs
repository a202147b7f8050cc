//! The form of a refused submission, with what was sent in it.

use bumpalo::Bump;
use relmap_core::__private::runner::carry_entries;
use relmap_core::__private::shape::{
    Definitions, Input, Member, Object, Pair, Shape, Shapes, Union, VariantRole,
};
use relmap_core::{Form, InputKind, Map, Method, Request, Value};

use crate::arrange::stray_url;
use crate::decode::Medium;
use crate::parts::{content_of, flattened_parts};

/// No person fills in more, and each is copied several times on its way out.
const MAX_VALUES: usize = 20_000;

/// `None` when there is nothing to show, or too much.
pub(crate) fn refilled<'a>(
    form: Form,
    tree: Input<'a>,
    shapes: &'a Shapes,
    medium: Medium,
    request: &Request,
    arena: &'a Bump,
) -> Option<Form> {
    if form.fields().len() == 0 || size(tree) > MAX_VALUES {
        return None;
    }
    let refiller = Refiller { definitions: &shapes.definitions, arena };
    let mut values = Map::new();
    match (shapes.whole(), tree) {
        (Some(whole), _) => {
            values.insert("", refiller.value(&whole.shape, whole, tree));
        }
        (None, Input::Object(pairs)) => {
            values = refiller.members(&shapes.top, pairs);
            for (member, part) in flattened_parts(&shapes.top, pairs, &shapes.definitions, arena) {
                values.insert(member.name(), refiller.value(&member.shape, member, part));
            }
        }
        (None, _) => {}
    }
    let action = if medium == Medium::Query && request.method().is_safe() {
        request.path()
    } else {
        request.target()
    };
    let mut form = as_sent(form, request.method()).with_action(action).map_fields(|field| {
        match values.get(field.name()) {
            Some(value) => field.with_value(value),
            None if medium == Medium::Json => field,
            None => field.with_value(Value::Null),
        }
    });
    // Sent again without them, a PUT would erase them. Elsewhere an undeclared name, which may be a
    // password's, is not shown.
    if *request.method() == Method::PUT
        && shapes.whole().is_none()
        && shapes.top.has_flattened()
        && let Input::Object(pairs) = tree
    {
        carry_entries(&mut form, || refiller.object(&shapes.top, pairs))?;
    }
    Some(form)
}

fn size(value: Input<'_>) -> usize {
    match value {
        Input::List(items) => 1 + items.iter().copied().map(size).sum::<usize>(),
        Input::Object(pairs) => 1 + pairs.iter().map(|(_, member)| size(*member)).sum::<usize>(),
        _ => 1,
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
    let empty = Form::new(name).with_method(method.clone()).with_encoding(form.encoding());
    form.fields().cloned().fold(empty, Form::with_field)
}

/// Copies a tree without its passwords, and without what is in no form.
struct Refiller<'a> {
    definitions: &'a Definitions,
    arena: &'a Bump,
}

impl<'a> Refiller<'a> {
    fn value(&self, shape: &'a Shape, member: &'a Member, value: Input<'a>) -> Value<'a> {
        match (self.definitions.non_null(shape), value) {
            _ if member.field.kind() == InputKind::Password => Value::Null,
            (_, Input::Object(_)) if let Some(url) = stray_url(&member.field, value) => url.into(),
            (Shape::List(item), Input::List(items)) => {
                Value::Array(items.iter().map(|value| self.value(item, member, *value)).collect())
            }
            (Shape::Map(item), Input::Object(pairs)) => Value::Object(
                pairs.iter().map(|(key, value)| (*key, self.value(item, member, *value))).collect(),
            ),
            (Shape::Object(tuple), Input::List(items)) => Value::Array(
                tuple
                    .members()
                    .iter()
                    .zip(items)
                    .map(|(member, item)| self.value(&member.shape, member, *item))
                    .collect(),
            ),
            (Shape::Object(object), Input::Object(pairs)) => {
                Value::Object(self.object(object, pairs))
            }
            (Shape::Union(union), _) => self.union(union, value),
            // Any password in it could not be told from the rest.
            (Shape::Map(_), Input::List(_)) => Value::Null,
            _ => value.to_value(),
        }
    }

    fn members(&self, object: &'a Object, pairs: &'a [Pair<'a>]) -> Map<'a> {
        let kept = pairs.iter().filter_map(|(key, value)| {
            let member = &object.members()[object.find(key)?];
            member.is_published.then(|| (member.name(), self.value(&member.shape, member, *value)))
        });
        kept.collect()
    }

    fn object(&self, object: &'a Object, pairs: &'a [Pair<'a>]) -> Map<'a> {
        let mut members = self.members(object, pairs);
        for (member, part) in flattened_parts(object, pairs, self.definitions, self.arena) {
            merge(&mut members, &self.value(&member.shape, member, part));
        }
        members
    }

    fn union(&self, union: &'a Union, value: Input<'a>) -> Value<'a> {
        let Some(variant) = union.pick(value, self.definitions) else { return Value::Null };
        let content = variant.content.as_ref().map(|member| {
            self.value(&member.shape, member, content_of(union, variant, value, self.arena))
        });
        if variant.role == VariantRole::Untagged {
            return content.unwrap_or_default();
        }
        let mut members: Map<'a> =
            union.tagging.tag().map(|tag| (tag, variant.name)).into_iter().collect();
        match (content, union.content_key(variant)) {
            (Some(content), Some(key)) => {
                members.insert(key, content);
            }
            (Some(content), None) => merge(&mut members, &content),
            (None, _) if members.is_empty() => return variant.name.into(),
            (None, _) => {}
        }
        Value::Object(members)
    }
}

fn merge<'a>(members: &mut Map<'a>, more: &Value<'a>) {
    if let Value::Object(more) = more {
        for (key, value) in more.iter() {
            members.insert(key.to_owned(), value.clone());
        }
    }
}
