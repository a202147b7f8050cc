//! The writer that every part of a page shares, with its smallest pieces: links and values.

use std::borrow::Cow;

use relmap_core::format::{MarkupWriter, WriteContext};
use relmap_core::{Attribute, Href, Link, Rel, Render, Value};

use crate::{Options, text, url};

pub(crate) type Attributes<'a> = [(&'a str, Option<&'a str>)];

pub(crate) struct View<'v> {
    pub(crate) html: MarkupWriter<'v>,
    pub(crate) options: &'v Options,
    pub(crate) context: &'v WriteContext<'v>,
}

/// Whose link it is. A program takes each `rel` as the page's own, so nested ones are `data-rel`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    Page,
    Nested,
}

impl Owner {
    pub(crate) fn rel_attribute(self) -> &'static str {
        match self {
            Self::Page => "rel",
            Self::Nested => "data-rel",
        }
    }
}

impl<'v> View<'v> {
    pub(crate) fn new(
        options: &'v Options,
        context: &'v WriteContext<'v>,
        out: &'v mut Vec<u8>,
    ) -> Self {
        Self { html: MarkupWriter::html(out), options, context }
    }

    /// What `write` writes, apart from the page.
    pub(crate) fn capture(&self, write: impl FnOnce(&mut View<'_>)) -> String {
        let mut markup = Vec::new();
        write(&mut View::new(self.options, self.context, &mut markup));
        String::from_utf8_lossy(&markup).into_owned()
    }

    /// An element with some of our own words, which the application may translate.
    pub(crate) fn phrase(&mut self, element: &str, attributes: &Attributes<'_>, words: &str) {
        self.html.element(element, attributes, &self.context.translate(words));
    }

    pub(crate) fn rel<'r>(&self, rel: &'r Rel) -> Cow<'r, str> {
        match self.context.expanded_rel(rel) {
            spelled if spelled.is_as_declared() => rel.as_str().into(),
            spelled => spelled.to_string().into(),
        }
    }

    /// The URL to put in the page. `None` if it could run a script, or is a template with a hole.
    pub(crate) fn live_url(&self, href: &Href) -> Option<String> {
        let href = href.to_url()?;
        let url = self.context.url(&href).into_owned();
        url::is_safe(&url).then_some(url)
    }

    /// A link, or its label and target as text if it may not be live.
    pub(crate) fn anchor(&mut self, href: &Href, attributes: &Attributes<'_>, label: &str) {
        self.anchor_around(href, attributes, |view| _ = view.html.text(label));
    }

    #[inline]
    pub(crate) fn anchor_around(
        &mut self,
        href: &Href,
        attributes: &Attributes<'_>,
        label: impl FnOnce(&mut Self),
    ) {
        let url = href.to_url();
        let parts = url.as_deref().map(|url| self.context.url_parts(url));
        match parts.filter(|(base, rest)| url::is_safe(if base.is_empty() { rest } else { base })) {
            Some((base, rest)) => {
                self.html.start_link([base, rest], attributes);
                label(self);
                self.html.raw("</a>");
            }
            None => {
                self.html.raw(r#"<span class="inert">"#);
                label(self);
                self.html.raw(" ").element("code", &[], &self.context.url(href)).end("span");
            }
        }
    }

    pub(crate) fn link(&mut self, link: &Link, owner: Owner) {
        let rel = self.rel(link.rel());
        let rel = (owner.rel_attribute(), Some(&*rel));
        if link.render() == Render::Image
            && let Some(url) = self.live_url(link.href())
        {
            let label = text::link_label(link);
            self.html.start("a", &[("href", Some(&url)), rel, ("class", Some("image"))]);
            self.html.empty("img", &[("src", Some(&url)), ("alt", Some(&label))]).end("a");
            return;
        }
        let download = (link.render() == Render::Attachment).then_some("");
        let class = link.deprecation().is_some().then_some("deprecated");
        self.anchor_around(
            link.href(),
            &[
                rel,
                ("type", link.media_type()),
                ("hreflang", link.hreflang()),
                ("download", download),
                ("class", class),
            ],
            |view| text::write_link_label(&mut view.html, link),
        );
    }

    pub(crate) fn value(&mut self, value: &Value<'_>) {
        match value {
            Value::Null => {
                self.html.raw(r#"<span class="null"></span>"#);
            }
            Value::Array(items) => {
                self.html.raw(r#"<ul class="array">"#);
                for item in items {
                    self.html.raw("<li>");
                    self.value(item);
                    self.html.end("li");
                }
                self.html.end("ul");
            }
            Value::Object(map) => {
                self.html.raw(r#"<dl class="object">"#);
                for (key, member) in map.iter() {
                    self.definition(key, key, |view| view.value(member));
                }
                self.html.end("dl");
            }
            scalar => {
                self.html.scalar(scalar);
            }
        }
    }

    pub(crate) fn attribute(&mut self, attribute: &Attribute<'_>) {
        let label = text::attribute_label(attribute);
        self.definition(attribute.name(), &label, |view| view.value(attribute.value()));
    }

    pub(crate) fn definition(&mut self, name: &str, label: &str, content: impl FnOnce(&mut Self)) {
        self.html.element("dt", &[], label).start("dd", &[("data-name", Some(name))]);
        content(self);
        self.html.end("dd");
    }
}

/// The value of an attribute that is there or not.
pub(crate) fn flag(is_set: bool) -> Option<&'static str> {
    is_set.then_some("")
}
