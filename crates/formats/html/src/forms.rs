//! Forms, in the two methods that HTML has.

use std::borrow::Cow;

use relmap_core::format::plain;
use relmap_core::{Encoding, Field, Form, Method};

use crate::view::View;
use crate::{text, url};

impl View<'_> {
    /// Writes those of a page's `forms` that are `wanted`. Their places in the list keep ids apart.
    pub(crate) fn forms(&mut self, forms: &[Cow<'_, Form>], wanted: impl Fn(&Form) -> bool) {
        let mut forms = forms.iter().enumerate().filter(|(_, form)| wanted(form)).peekable();
        if forms.peek().is_some() {
            self.html.raw("<div class=\"forms\">\n");
            forms.for_each(|(index, form)| {
                self.form(index, &self.with_current_query(plain::query_form(form)))
            });
            self.html.raw("</div>\n");
        }
    }

    /// A search form shows the search that led here.
    fn with_current_query<'f>(&self, form: Cow<'f, Form>) -> Cow<'f, Form> {
        let request = self.context.request();
        if !form.is_query() || form.action().as_str() != request.path() {
            return form;
        }
        Cow::Owned(form.into_owned().map_fields(|field| {
            let given: Vec<String> = request
                .query_pairs()
                .filter(|(name, _)| field.name() == &**name)
                .map(|(_, value)| value.into_owned())
                .collect();
            if given.is_empty() || field.kind() == relmap_core::InputKind::Hidden {
                field
            } else {
                field.with_value(given)
            }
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
            ],
        );
        let has_heading = !form.is_query() && form.fields().len() > 0;
        if has_heading {
            self.html.element("h2", &[], &title);
        }
        self.csrf_token(form);
        self.fieldsets(index, form);
        let verb = if *form.method() == Method::POST { "Submit" } else { "Save" };
        let button = if has_heading && *form.method() != Method::DELETE {
            self.context.translate(verb)
        } else {
            title.as_str().into()
        };
        self.html.element("button", &[("type", Some("submit"))], &button).raw("</form>\n");
    }

    fn csrf_token(&mut self, form: &Form) {
        let Some((name, token)) = &self.options.csrf else { return };
        if !form.is_query()
            && url::is_same_origin(form.action(), self.context)
            && let Some(token) = token(self.context.request())
        {
            self.html.empty(
                "input",
                &[("type", Some("hidden")), ("name", Some(name)), ("value", Some(&token))],
            );
        }
    }

    fn fieldsets(&mut self, index: usize, form: &Form) {
        // The token of a failed form is written afresh, and HTML allows no input without a name.
        let is_shown = |field: &&Field| {
            !field.name().is_empty()
                && self.options.csrf.as_ref().is_none_or(|(name, _)| field.name() != name.as_str())
        };
        let fields: Vec<(usize, &Field)> = form.fields().filter(is_shown).enumerate().collect();
        for group in fields.chunk_by(|(_, one), (_, next)| one.fieldset() == next.fieldset()) {
            let legend = group.first().and_then(|(_, field)| field.fieldset());
            if let Some(legend) = legend {
                self.html.raw("<fieldset>").element("legend", &[], legend);
            }
            group.iter().for_each(|(place, field)| {
                self.field(&format!("field:{index}:{place}"), field, form)
            });
            if legend.is_some() {
                self.html.end("fieldset");
            }
        }
    }
}
