//! `queries`, the `template` and `commands` as forms.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Field, Form, InputKind, Method, Rel, Value};

use super::data;

/// Reads a query or command, with `method` unless its href names another.
pub(crate) fn read_control(node: Node<'_>, method: Method) -> Option<Form> {
    let (href, rel) =
        node.required_href("href").zip(node.required("rel")?.as_str().map(Rel::from))?;
    let form = Form::new(node.text("name").unwrap_or(rel.local_name())).with_method(method);
    let form =
        if form.is_query() { form.with_action(href) } else { plain::read_post_action(form, href) };
    Some(read_fields(apply(form, node.text("prompt"), Form::with_title), node))
}

pub(crate) fn read_fields(form: Form, node: Node<'_>) -> Form {
    data::read(node.items_of("data")).fold(form, |form, (name, entry, value)| {
        let kind = if entry.flag("attachment") { InputKind::File } else { InputKind::Text };
        let mut field = Field::new(name, kind)
            .with_required(entry.flag("required"))
            .with_multiple(matches!(value, Value::Array(_)));
        field = apply(field, entry.text("prompt"), Field::with_label);
        field = apply(field, entry.text("regexp").map(plain::unanchored), Field::with_pattern);
        field = data::open_members_of(entry)
            .fold(field, |field, (key, value)| field.with_extension(key, value));
        form.with_field(field.with_value(Some(value).filter(|value| value.as_str() != Some(""))))
    })
}
