//! `queries`, the `template` and `commands` as forms.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::{Field, Form, InputKind, Link, Method, Rel, Value};

use super::data;

/// `template` is the form that the collection's template has the fields of.
pub(super) fn add_all(draft: &mut Draft, collection: Node<'_>, template: Form) {
    for query in collection.items_of("queries") {
        if query.text("encoding") == Some("uri-template") {
            draft.links.extend(read_templated_link(query));
        } else {
            add_control(draft, query, Method::GET);
        }
    }
    if let Some(node) = collection.get("template").and_then(Node::object) {
        let name = draft.free_form_name(template.name());
        draft.form(read_fields(template.with_name(name), node), node);
    }
    for command in collection.items_of("commands") {
        add_control(draft, command, Method::POST);
    }
}

fn read_templated_link(query: Node<'_>) -> Option<Link> {
    let link = Link::new(query.required("rel")?.as_str()?, query.required_href("href")?);
    Some(apply(link, query.text("prompt"), Link::with_title))
}

/// Adds a query or command, with `method` unless it or its href names another.
fn add_control(draft: &mut Draft, node: Node<'_>, method: Method) -> Option<()> {
    let (href, rel) = (node.required_href("href")?, Rel::from(node.required("rel")?.as_str()?));
    let name = draft.free_form_name(node.text("name").unwrap_or(rel.local_name()));
    let mut form = Form::new(&name).with_method(method);
    form = if form.is_query() {
        form.with_templated_action(href)
    } else {
        plain::read_post_action(form, href)
    };
    form = apply(form, node.get("method").and_then(Node::if_str), Form::with_method);
    if rel.as_str() != name {
        form = form.with_rel(rel);
    }
    draft.form(read_fields(apply(form, node.text("prompt"), Form::with_title), node), node);
    Some(())
}

fn read_fields(mut form: Form, node: Node<'_>) -> Form {
    form = apply(form, node.text("contentType"), Form::with_media_type);
    for (name, entry, value) in data::read(node.items_of("data")) {
        let kind = if entry.flag("attachment") { InputKind::File } else { InputKind::Text };
        let mut field = Field::new(name, kind)
            .with_required(entry.flag("required"))
            .with_multiple(matches!(value, Value::Array(_)));
        field = apply(field, entry.text("prompt"), Field::with_label);
        field = apply(field, entry.text("regexp").map(plain::unanchored), Field::with_pattern);
        for (key, member) in data::open_members_of(entry) {
            field = field.with_extension(key, member.to_value());
        }
        if value.as_str() != Some("") {
            field = field.with_value(value);
        }
        form = form.with_field(field);
    }
    form
}
