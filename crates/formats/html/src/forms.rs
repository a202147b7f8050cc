//! Forms, in the two methods that HTML has.

use std::borrow::Cow;
use std::collections::HashMap;

use relmap_core::format::{plain, reserved};
use relmap_core::{Encoding, Form, InputKind, Method};

use crate::groups::Fields;
use crate::view::{View, flag};
use crate::{outline, text, url};

impl View<'_> {
    /// Writes those of a page's `forms` that are `wanted`. Their places in the list keep ids apart.
    pub(crate) fn forms(&mut self, forms: &[Cow<'_, Form>], wanted: impl Fn(&Form) -> bool) {
        let mut forms = forms.iter().enumerate().filter(|(_, form)| wanted(form)).peekable();
        if forms.peek().is_none() {
            return;
        }
        self.html.raw("<div class=\"forms\">\n");
        for (index, form) in forms {
            self.form(index, &self.with_current_query(plain::query_form(form)));
        }
        self.html.raw("</div>\n");
    }

    /// A search form shows the search that led here.
    fn with_current_query<'f>(&self, form: Cow<'f, Form>) -> Cow<'f, Form> {
        let request = self.context.request();
        // After a row is added or removed, the query has the old indexes.
        let is_edited = [reserved::ADD, reserved::REMOVE]
            .iter()
            .any(|button| request.query_param(button).is_some());
        if !form.is_query() || form.action().as_str() != request.path() || is_edited {
            return form;
        }
        let mut given: HashMap<Cow<'_, str>, Vec<Cow<'_, str>>> = HashMap::new();
        for (name, value) in request.query_pairs() {
            given.entry(name).or_default().push(value);
        }
        Cow::Owned(form.into_owned().map_fields(|field| match given.get(field.name().as_str()) {
            // A listing has filled its order in already, with repeats joined.
            Some(values) if field.kind() != InputKind::Hidden && !field.is_sort_order() => {
                field.with_value(values.clone())
            }
            _ => field,
        }))
    }

    fn form(&mut self, index: usize, form: &Form) {
        let title = text::label_or(form.title(), form.name());
        let action = if form.is_query() { form.action().clone() } else { plain::post_action(form) };
        let Some(url) = self.live_url(&action) else {
            self.html.raw(r#"<p class="card">"#);
            self.anchor(&action, &[], &title);
            self.html.end("p");
            return;
        };
        // Clients find a form by its id. An id may hold no white space, and ours have a colon.
        let is_usable_id = !form.name().is_empty()
            && !form.name().contains(|character: char| {
                !character.is_alphanumeric() && !"-_.".contains(character)
            });
        let class = if form.is_query() {
            "query"
        } else if *form.method() == Method::DELETE {
            "card danger"
        } else if form.outline().is_some() {
            "card nested"
        } else {
            "card"
        };
        self.html.start(
            "form",
            &[
                ("id", is_usable_id.then(|| form.name())),
                ("class", Some(class)),
                ("method", Some(if form.is_query() { "GET" } else { "POST" })),
                ("action", Some(url.as_str()).filter(|url| !url.is_empty())),
                (
                    "enctype",
                    (form.encoding() == Encoding::Multipart).then(|| form.encoding().media_type()),
                ),
                ("aria-label", Some(&title)),
                ("novalidate", flag(outline::has_variants(form))),
            ],
        );
        let has_heading = !form.is_query() && form.fields().len() > 0;
        if has_heading {
            self.html.element("h2", &[], &title);
        }
        if form.outline().is_some() {
            // Enter presses a form's first button, which must not be one that adds or removes a row.
            self.html.raw(r#"<button type="submit" class="default" tabindex="-1" aria-hidden="true"></button>"#);
        }
        self.csrf_token(form);
        let verb = if *form.method() == Method::POST { "Submit" } else { "Save" };
        let button = if has_heading && *form.method() != Method::DELETE {
            self.context.translate(verb)
        } else {
            title.as_str().into()
        };
        Fields::write(self, form, index, |view| {
            view.html.element("button", &[("type", Some("submit"))], &button);
        });
        self.html.raw("</form>\n");
    }

    fn csrf_token(&mut self, form: &Form) {
        let Some(csrf) = &self.options.csrf else { return };
        if !form.is_query()
            && url::is_same_origin(form.action(), self.context)
            && let Some(token) = (csrf.token)(self.context.request())
        {
            self.hidden(&csrf.field, &token);
        }
    }
}
