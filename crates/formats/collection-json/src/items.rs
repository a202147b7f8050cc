//! Items, links, and the `inline` collections that embedded relations become.

use std::collections::HashSet;

use relmap_core::format::{JsonWriter, WriteContext, plain};
use relmap_core::{Error, Href, Link, Rel, Relation, Render, Resource};

use crate::{Extension, Extensions, FAMILY};

/// Writes items, and keeps what they embed for the end of the document.
pub(crate) struct Items {
    pub(crate) extensions: Extensions,
    inline: Vec<u8>,
    inlined: HashSet<Href>,
}

impl Items {
    pub(crate) fn new(extensions: Extensions) -> Self {
        Self { extensions, inline: Vec::new(), inlined: HashSet::new() }
    }

    pub(crate) fn write(
        &mut self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        self.extensions.item(json, resource, context)?;
        if self.extensions.has(Extension::Inline) {
            self.gather(resource, context)?;
        }
        Ok(())
    }

    pub(crate) fn write_inline(&self, json: &mut JsonWriter<'_>) {
        json.optional_object("inline", |json| json.append(&self.inline));
    }

    fn gather(&mut self, resource: &Resource<'_>, context: &WriteContext<'_>) -> Result<(), Error> {
        for relation in resource.relations().filter(|relation| relation.is_embedded()) {
            if let Some(href) = relation.href() {
                self.add_inline(href, relation.targets(), context)?;
            }
            for target in relation.embedded() {
                if relation.href().is_none()
                    && let Some(href) = target.href()
                {
                    self.add_inline(href, [target].into_iter(), context)?;
                }
                self.gather(target, context)?;
            }
        }
        Ok(())
    }

    fn add_inline<'r>(
        &mut self,
        href: &Href,
        items: impl Iterator<Item = &'r Resource<'r>>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        let Some(url) = href.to_url() else { return Ok(()) };
        // A relative and an absolute href can spell the same key.
        let is_new = self.inlined.insert(Href::url(context.url(&url)));
        if !is_new {
            return Ok(());
        }
        let mut json = JsonWriter::new(&mut self.inline, context);
        json.key(&context.url(&url))
            .object(|json| self.extensions.inline_collection(json, &url, items, context))
    }
}

impl Extensions {
    fn inline_collection<'r>(
        self,
        json: &mut JsonWriter<'_>,
        url: &Href,
        items: impl Iterator<Item = &'r Resource<'r>>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.key("collection").begin_object();
        json.member("version", "1.0");
        json.key("href").href(url);
        json.key("items").begin_array();
        for item in items {
            self.item(json, item, context)?;
        }
        json.end_array();
        json.end_object();
        Ok(())
    }

    fn item(
        self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        plain::write_kept(json, resource.kept(), FAMILY, context, |json| {
            self.item_object(json, resource, context)
        })
    }

    #[inline(always)]
    fn item_object(
        self,
        json: &mut JsonWriter<'_>,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.object(|json| {
            if let Some(href) = resource.href() {
                json.key("href").href(href);
            }
            json.optional_array("data", |json| self.attributes(json, resource))?;
            json.optional_array("links", |json| {
                for link in resource.other_links() {
                    self.link(json, link, context)?;
                }
                for relation in resource.relations() {
                    self.relation(json, relation, context);
                }
                Ok(())
            })
        })
    }

    #[inline]
    pub(crate) fn link(
        self,
        json: &mut JsonWriter<'_>,
        link: &Link,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        if link.kept().is_some_and(|kept| kept.family() == FAMILY) {
            return self.link_as_read(json, link, context);
        }
        if link.is_write() {
            return Ok(());
        }
        let written = link_object(json, link.rel(), link.href(), context, |json| {
            self.link_details(json, link)
        });
        written.unwrap_or(Ok(()))
    }

    #[cold]
    fn link_as_read(
        self,
        json: &mut JsonWriter<'_>,
        link: &Link,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        plain::write_kept(json, link.kept(), FAMILY, context, |json| {
            json.object(|json| {
                json.key("rel").rel(&context.expanded_rel(link.rel()));
                json.key("href").href(link.href());
                self.link_details(json, link)
            })
        })
    }

    #[inline]
    fn link_details(self, json: &mut JsonWriter<'_>, link: &Link) -> Result<(), Error> {
        if link.is_bare() {
            return Ok(());
        }
        json.member("name", link.name());
        json.member("prompt", link.title());
        match link.render() {
            Render::Image => json.member("render", "image"),
            Render::Attachment if self.has(Extension::Attachments) => {
                json.member("render", "attachment")
            }
            _ => {}
        }
        self.open_members(json, link.extensions())
    }

    #[inline]
    fn relation(
        self,
        json: &mut JsonWriter<'_>,
        relation: &Relation<'_>,
        context: &WriteContext<'_>,
    ) {
        let is_inline = self.has(Extension::Inline) && relation.is_embedded();
        if let Some(href) = relation.href() {
            link_object(json, relation.rel(), href, context, |json| {
                json.member("prompt", relation.title());
                if is_inline {
                    json.member("length", relation.targets().len());
                    json.flag("inline", true);
                }
            });
            return;
        }
        for target in relation.targets() {
            let Some(href) = target.href() else { continue };
            link_object(json, relation.rel(), href, context, |json| {
                json.member("prompt", target.title().or(relation.title()));
                json.flag("inline", is_inline && !target.is_reference());
            });
        }
    }
}

/// Links are plain URLs, so a template that needs a value is left out.
#[inline]
fn link_object<'w, R>(
    json: &mut JsonWriter<'w>,
    rel: &Rel,
    href: &Href,
    context: &WriteContext<'_>,
    rest: impl FnOnce(&mut JsonWriter<'w>) -> R,
) -> Option<R> {
    let url = href.to_url()?;
    json.append(br#"{"rel":"#);
    json.rel(&context.expanded_rel(rel));
    json.key("href").href(&url);
    let outcome = rest(json);
    json.end_object();
    Some(outcome)
}
