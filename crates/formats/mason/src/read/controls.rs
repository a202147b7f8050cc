//! `@controls` as links and forms.

use relmap_core::format::plain::{self, Curies, Draft, apply};
use relmap_core::format::{Kept, Node};
use relmap_core::{Encoding, Field, Form, Href, InputKind, Link, Map, Rel};

use super::schema;
use crate::FAMILY;

/// What the model has of every control, and writes again as it was.
const WRITTEN: [&str; 3] = ["href", "title", "alt"];
/// What the model has of a link, and of a form, and might spell otherwise.
const OF_LINK: [&str; 3] = ["isHrefTemplate", "method", "output"];
const OF_FORM: [&str; 8] =
    ["isHrefTemplate", "method", "encoding", "jsonFile", "accept", "schema", "template", "files"];

/// Whose `@controls` they are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Own,
    /// Those of `@meta`, which is kept whole.
    Meta,
}

#[inline]
pub(super) fn add_all(
    draft: &mut Draft,
    kept: &mut Kept,
    owner: Node<'_>,
    curies: Curies<'_>,
    place: Place,
) {
    for (key, first) in owner.members_of("@controls") {
        if !plain::is_short(key, first) {
            continue;
        }
        let rel = curies.rel(key);
        let alternatives = first.get("alt");
        if first.is_object() && alternatives.is_none() {
            add(draft, rel, first, place);
            continue;
        }
        // Links are written before forms, which might make another control the first.
        kept.spelled(&["@controls", key], Some(first.to_value()));
        for control in first.items().chain(first.items_of("alt")) {
            add(draft, rel.clone(), control, place);
        }
    }
}

/// A GET is a link, unless a schema describes the variables of its href.
pub(super) fn is_form(rel: &Rel, control: Node<'_>) -> bool {
    if control.count() == 1 {
        return false;
    }
    let is_navigation =
        [Rel::SELF, Rel::FIRST, Rel::PREV, Rel::NEXT, Rel::LAST, Rel::COLLECTION].contains(rel);
    let has_variables =
        control.get("href").and_then(Node::if_str).is_some_and(|it| it.contains('{'));
    let is_described = control.get("schema").or(control.get("template")).is_some();
    !method(control).eq_ignore_ascii_case("GET") || has_variables && is_described && !is_navigation
}

fn method<'n>(control: Node<'n>) -> &'n str {
    let has_body = control.text("encoding").is_some_and(|encoding| encoding != "none");
    control.text("method").unwrap_or(if has_body { "POST" } else { "GET" })
}

#[inline]
fn add(draft: &mut Draft, rel: Rel, node: Node<'_>, place: Place) -> Option<()> {
    let spelled = node.required("href")?;
    let href = spelled.as_href()?;
    let mut kept = if place == Place::Meta { Kept::repeat(FAMILY) } else { Kept::new(FAMILY) };
    if is_form(&rel, node) {
        kept.unknown_except(&[], node, &[&WRITTEN[..], &OF_FORM].concat());
        kept.as_in(&[], node, &OF_FORM);
        let form = read_form(&draft.free_form_name(rel.local_name()), rel, href, node);
        if form.is_query() {
            kept.as_in(&[], node, &["href"]);
        } else {
            kept.href(&["href"], spelled, form.action());
        }
        draft.form(form.with_kept(kept), node);
        return Some(());
    }
    let mut link = Link::new(rel, href);
    if node.count() > 1 {
        link = apply(link, node.text("title"), Link::with_title);
        link = apply(link, node.items_of("output").find_map(Node::as_str), Link::with_media_type);
        kept.unknown_except(&[], node, &[WRITTEN, OF_LINK].concat());
        for key in OF_LINK {
            if let Some(member) = node.member(key).filter(|it| !is_written_so(key, *it, &link)) {
                kept.spelled(&[key], Some(member.to_value()));
            }
        }
    }
    draft.link(kept.onto_link(link, &["href"], spelled));
    Some(())
}

fn is_written_so(key: &str, member: Node<'_>, link: &Link) -> bool {
    match key {
        "isHrefTemplate" => {
            member.to_value() == true.into()
                && link.href().is_template()
                && *link.rel() != Rel::SELF
        }
        "output" => member.is_array() && member.count() == 1,
        _ => false,
    }
}

fn read_form(name: &str, rel: Rel, href: Href, node: Node<'_>) -> Form {
    let mut form = Form::new(name).with_method(method(node)).with_templated_action(href);
    if rel.curie().unwrap_or(rel.as_str()) != name {
        form = form.with_rel(rel);
    }
    form = apply(form, node.text("title"), Form::with_title);
    form = schema::read(form, node.get("schema"), node.get("template"));
    if form.is_query() {
        return with_closed_query(form);
    }
    form = plain::read_fields(form, node.items_of("files"), read_file);
    let template = node.get("template").map_or_else(|| Map::new().into(), Node::to_value);
    match node.text("encoding") {
        Some("raw") => {
            let accepted = node.items_of("accept").find_map(Node::as_str);
            form.with_media_type(accepted.unwrap_or(Encoding::Raw.media_type()))
        }
        Some("json+files") => apply(form, node.text("jsonFile"), Form::with_json_part)
            .with_encoding(Encoding::Multipart)
            .with_json_template(template),
        Some("json") => form.with_json_template(template),
        _ => form,
    }
}

/// A template that only appends the fields says no more than any GET form does.
fn with_closed_query(form: Form) -> Form {
    let closed = form.clone().with_action(form.action());
    let says_no_more = plain::query_template(&closed).is_ok_and(|href| href == *form.action());
    if says_no_more { closed } else { form }
}

fn read_file(name: &str, file: Node<'_>) -> Field {
    let accept: Vec<&str> = file.items_of("accept").filter_map(Node::as_str).collect();
    let field = apply(Field::new(name, InputKind::File), file.text("title"), Field::with_label);
    let field = plain::read_extensions(field, file, &["title", "accept"]);
    if accept.is_empty() { field } else { field.with_accept(accept.join(",")) }
}
