//! Elements with a `url`, as links and forms.

use std::collections::{HashMap, HashSet};

use relmap_core::format::Kept;
use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::{Encoding, Field, Form, Href, Link, Method, Render, Value};

use super::element::Element;
use super::{model, value};
use crate::FAMILY;
use crate::vocabulary::KEY;

const MAX_RELS: usize = 16;

/// All of the element as it is spelled, and by name what the model lacks of it.
fn kept(element: Element<'_>, read: &[&str]) -> Kept {
    let mut kept = Kept::new(FAMILY);
    kept.unknown_except(&[], element.0, read);
    kept.spelled(&[], Some(element.0.to_value()));
    kept
}

/// Adds a link for each rel.
pub(super) fn add_links(draft: &mut Draft, element: Element<'_>) {
    const KEYS: [&str; 9] =
        ["name", KEY, "rel", "url", "templated", "action", "label", "accepting", "transclude"];
    let (node, Some(url)) = (element.0, element.url()) else { return };
    let mut rels = element.rels();
    let mut link = match rels.next() {
        Some(rel) => apply(Link::new(rel, url), element.name(), Link::with_name),
        None => Link::new(element.any_name().as_deref().unwrap_or("related"), url),
    };
    link = apply(link, node.text("label"), Link::with_title);
    if element.is_written_so(&["rel", "url", "label"]) {
        return draft.link(link);
    }
    link = apply(link, element.method().filter(|method| !method.is_safe()), Link::with_method);
    link = apply(
        link,
        node.items_of("accepting").find_map(|item| item.as_str()),
        Link::with_media_type,
    );
    let is_image = match node.get("transclude").map(|node| node.to_text()).as_deref() {
        Some("image") => true,
        Some("true") => link.media_type().is_some_and(|own| own.starts_with("image/")),
        _ => false,
    };
    if is_image {
        link = link.with_render(Render::Image);
    }
    draft.link(link.clone().with_kept(kept(element, &KEYS)));
    for rel in rels.by_ref().take(MAX_RELS - 1) {
        draft.link(link.clone().with_rel(rel).with_kept(Kept::repeat(FAMILY)));
    }
    if rels.next().is_some() {
        node.warn(format!("only its first {MAX_RELS} rels are read"));
    }
}

pub(super) fn add_form(draft: &mut Draft, element: Element<'_>) {
    const KEYS: [&str; 10] =
        ["name", KEY, "rel", "url", "templated", "action", "label", "model", "sending", "data"];
    let (node, Some(url)) = (element.0, element.url()) else { return };
    let name = draft.free_form_name(element.any_name().as_deref().unwrap_or("default"));
    let mut form = Form::new(name).with_method(element.method().unwrap_or(Method::GET));
    form = apply(form, element.rels().next(), Form::with_rel);
    form = apply(form, node.text("label"), Form::with_title);
    form = fields(element).into_iter().fold(form, Form::with_field);
    if !form.is_query() {
        form = form.with_media_type(media_type(element));
    }
    form = if form.is_query() && is_query_of_fields(&url, &form) {
        form.with_action(url)
    } else {
        form.with_templated_action(url)
    };
    draft.form(form.with_kept(kept(element, &KEYS)), node);
}

fn is_query_of_fields(url: &Href, form: &Form) -> bool {
    let names: HashSet<&str> = form.fields().map(|field| field.name().as_str()).collect();
    url.is_query_template() && url.variables().all(|variable| names.contains(&*variable))
}

/// JSON where there is a choice, since it alone tells `null` from a blank.
fn media_type(element: Element<'_>) -> &str {
    let mut offered = element.0.items_of("sending").filter_map(|item| item.as_str());
    let json = offered.clone().find(|own| *own == Encoding::Json.media_type());
    json.or(offered.next()).unwrap_or(Encoding::UrlEncoded.media_type())
}

/// Those that have an element, and then the other parameters of the `model`.
fn fields(element: Element<'_>) -> Vec<Field> {
    let parameters = element.0.get("model").map(model::parameters).unwrap_or_default();
    let by_variable: HashMap<&str, &str> =
        parameters.iter().filter_map(|each| Some((each.variable()?, each.name.as_str()))).collect();
    let mut names = HashSet::new();
    let mut fields = Vec::new();
    for child in element.children() {
        let in_model = || by_variable.get(child.0.text("name")?).copied();
        match child.0.text(KEY).or_else(in_model).or(child.name()) {
            Some(name) if !name.is_empty() && names.insert(name) => fields.push(field(name, child)),
            _ => child.0.warn("not read as a field, because it has no name of its own"),
        }
    }
    for parameter in parameters.iter().filter(|each| names.insert(&each.name)) {
        fields.push(parameter.to_field());
    }
    fields
}

fn field(name: &str, element: Element<'_>) -> Field {
    let node = element.0;
    let value = if element.has_data() {
        Value::Array(element.children().map(value::of_element).collect())
    } else {
        value::of_element(element)
    };
    let field = apply(plain::read_blank_field(name, node), node.text("label"), Field::with_label);
    plain::read_field_details(field, node).with_value(value)
}
