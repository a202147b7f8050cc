//! The three kinds of document: a list, a single resource, and a failure.

use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext, plain};
use relmap_core::{Error, Href, Link, Problem, Rel, Resource};

use crate::items::Items;
use crate::{CollectionJson, Extension, FAMILY};

impl CollectionJson {
    pub(crate) fn single(
        &self,
        resource: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let start = out.len();
        let collection = resource.link(Rel::COLLECTION).and_then(|link| link.href().to_url());
        let own = context.document_href(resource).map(|href| Link::new(Rel::SELF, href));
        let mut json = JsonWriter::new(out, context);
        self.begin(&mut json, collection.as_deref(), own.iter(), context)?;
        let mut items = Items::new(self.extensions);
        json.key("items").array(|json| items.write(json, resource, context))?;
        let template = self.template(resource, collection.as_deref(), resource.href());
        self.extensions.forms(&mut json, resource, template, context)?;
        end(json, &items, resource.problem());
        plain::restore_envelope(resource, FAMILY, out, start)
    }

    pub(crate) fn begin_list(
        &self,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<Box<dyn CollectionWriter>, Error> {
        let start = out.len();
        let collection = head.href().map(|href| without_query(href.as_str()));
        let json = &mut JsonWriter::new(out, context);
        self.begin(json, collection.as_ref(), head.links(), context)?;
        if self.extensions.has(Extension::Properties) {
            json.optional_array("properties", |json| self.extensions.attributes(json, head))?;
        }
        let template = self.template(head, collection.as_ref(), None);
        self.extensions.forms(json, head, template, context)?;
        json.key("items").begin_array();
        Ok(Box::new(Members { items: Items::new(self.extensions), start }))
    }

    pub(crate) fn failure(
        &self,
        problem: &Problem,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if plain::write_kept_problem(problem, FAMILY, out) {
            return Ok(());
        }
        let path = context.request().path();
        let href = if path.is_empty() { None } else { Some(Href::url(path)) };
        let resource = problem.to_resource()?;
        let mut json = JsonWriter::new(out, context);
        self.begin(&mut json, href.as_ref(), resource.links(), context)?;
        let template = problem.form().filter(|form| !form.is_query());
        self.extensions.forms(&mut json, &resource, template, context)?;
        end(json, &Items::new(self.extensions), Some(problem));
        Ok(())
    }

    fn begin<'l>(
        &self,
        json: &mut JsonWriter<'_>,
        href: Option<&Href>,
        links: impl Iterator<Item = &'l Link>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.begin_object();
        json.key("collection").begin_object();
        json.member("version", "1.0");
        if let Some(href) = href {
            json.key("href").href(href);
        }
        json.optional_array("links", |json| {
            for link in links {
                self.extensions.link(json, link, context)?;
            }
            Ok(())
        })
    }
}

fn without_query(url: &str) -> Href {
    Href::url(url.split(['?', '#']).next().unwrap_or(url))
}

fn end(mut json: JsonWriter<'_>, items: &Items, problem: Option<&Problem>) {
    items.write_inline(&mut json);
    if let Some(problem) = problem {
        items.extensions.error(&mut json, problem);
    }
    json.end_object();
    json.end_object();
    json.finish();
}

struct Members {
    items: Items,
    /// Where the document starts in the output.
    start: usize,
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.items.write(&mut JsonWriter::new(out, context), member, context)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        end(json, &self.items, head.problem());
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}
