//! Forms.

use relmap_core::format::Element;
use relmap_core::format::plain::{self, Draft, apply};
use relmap_core::{Encoding, Form, Href, Method, Rel};

use super::{fields, links};
use crate::text;

/// The forms in our own `list` of them, whose `_method` stands for the real one.
pub(super) fn read_own(list: Element<'_>) -> impl Iterator<Item = (Element<'_>, Form)> {
    list.children().flat_map(Element::children).for_each(links::warn_if_inert);
    list.children().filter(|child| child.name() == "form").map(|element| {
        let action = element.attribute("action").map(Href::url);
        let form = read(element, action.clone());
        let action = action.filter(|_| !form.is_query());
        (element, apply(form, action, plain::read_post_action))
    })
}

pub(super) fn read(element: Element<'_>, action: Option<Href>) -> Form {
    let given = |name| element.attribute(name).filter(|text| !text.is_empty());
    let (rel, title) = (given("rel").map(Rel::from), given("aria-label").or(given("title")));
    let name = given("id")
        .or(given("name"))
        .or(rel.as_ref().map(Rel::local_name))
        .or(title)
        .unwrap_or("form");
    let is_post = given("method").is_some_and(|method| method.eq_ignore_ascii_case("post"));
    let mut form = Form::new(name).with_method(if is_post { Method::POST } else { Method::GET });
    form = apply(form, title.filter(|title| *title != text::humanize(name)), Form::with_title);
    form = apply(
        form,
        action.map(|url| if is_post { url } else { without_query(&url) }),
        Form::with_action,
    );
    form = match given("enctype").filter(|_| is_post) {
        Some(media_type) => form.with_media_type(media_type),
        None => form.with_encoding(Encoding::UrlEncoded),
    };
    fields::read(element).into_iter().fold(apply(form, rel, Form::with_rel), Form::with_field)
}

/// A browser puts a GET's values in place of the query.
fn without_query(url: &Href) -> Href {
    Href::url(url.as_str().split(['?', '#']).next().unwrap_or_default())
}

pub(super) fn add(draft: &mut Draft, element: Element<'_>, form: Form) {
    let name = draft.free_form_name(form.name());
    if !draft.add_form(form.with_name(name)) {
        element.warn("dropped, because its name is taken");
    }
}
