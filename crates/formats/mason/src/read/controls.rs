//! `@controls` as links and forms.

use relmap_core::format::Node;
use relmap_core::format::plain::{self, apply};
use relmap_core::{Field, Form, InputKind, Link, Rel};

use super::schema;

pub(crate) enum Read {
    Link(Link),
    Form(Form),
}

/// A control that names a method or describes a body is a form.
pub(crate) fn read(rel: &Rel, node: Node<'_>) -> Option<Read> {
    let href = node.required_href("href")?;
    node.warn_unknown(&[
        "href",
        "isHrefTemplate",
        "title",
        "method",
        "encoding",
        "jsonFile",
        "schema",
        "template",
        "files",
        "output",
        "alt",
    ]);
    let has_body = node.text("encoding").is_some_and(|encoding| encoding != "none");
    if !has_body && node.get("method").is_none() && node.get("schema").is_none()
        || href.to_url().is_none()
    {
        if let Some(method) = node.get("method").filter(|method| method.value().to_text() != "GET")
        {
            method.warn("read as a link, because its href needs values");
        }
        let link = apply(Link::new(rel, href), node.text("title"), Link::with_title);
        return Some(Read::Link(apply(
            link,
            node.items_of("output").next().and_then(Node::as_str),
            Link::with_media_type,
        )));
    }
    let method = node.text("method").unwrap_or(if has_body { "POST" } else { "GET" });
    let mut form = apply(
        Form::new(rel.local_name()).with_method(method).with_action(href),
        node.text("title"),
        Form::with_title,
    );
    form = schema::read(form, node.get("schema"), node.get("template"));
    let file = |name: &str, file: Node<'_>| {
        let accept: Vec<&str> = file.items_of("accept").filter_map(Node::as_str).collect();
        let field = apply(Field::new(name, InputKind::File), file.text("title"), Field::with_label);
        apply(field, (!accept.is_empty()).then(|| accept.join(",")), Field::with_accept)
    };
    Some(Read::Form(plain::read_fields(form, node.items_of("files"), file)))
}
