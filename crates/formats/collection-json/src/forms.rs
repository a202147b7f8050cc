//! Forms as `queries`, the `template` and `commands`.

use indexmap::IndexSet;
use relmap_core::format::{JsonWriter, WriteContext, plain, reserved};
use relmap_core::{Encoding, Error, Field, Form, Href, InputKind, Link, Method, Resource, Value};

use crate::{CollectionJson, Extension, Extensions};

impl CollectionJson {
    /// Clients POST a template to `collection`, or PUT it to `item`.
    pub(crate) fn template<'r>(
        &self,
        owner: &'r Resource<'_>,
        collection: Option<&Href>,
        item: Option<&Href>,
    ) -> Option<&'r Form> {
        let mut writes =
            owner.forms().filter(|form| !form.is_query() && self.extensions.can_submit(form));
        for name in &self.template_names {
            if let Some(form) = writes.clone().find(|form| form.name() == name) {
                return Some(form);
            }
        }
        writes.find(|form| {
            submits(form, Method::POST, collection) || submits(form, Method::PUT, item)
        })
    }
}

impl Extensions {
    fn can_submit(self, form: &Form) -> bool {
        self.has(Extension::Attachments)
            || form.fields().all(|field| field.kind() != InputKind::File || !field.is_required())
    }

    pub(crate) fn forms(
        self,
        json: &mut JsonWriter<'_>,
        owner: &Resource<'_>,
        template: Option<&Form>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.optional_array("queries", |json| self.queries(json, owner, context))?;
        if let Some(form) = template {
            json.key("template").object(|json| self.fields(json, form))?;
        }
        if self.has(Extension::Commands) {
            json.optional_array("commands", |json| self.commands(json, owner, template, context))?;
        }
        Ok(())
    }

    fn queries(
        self,
        json: &mut JsonWriter<'_>,
        owner: &Resource<'_>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        if self.has(Extension::UriTemplates) {
            for link in owner.links().filter(|link| link.href().is_template()) {
                template_query(json, link, context);
            }
        }
        for form in owner.forms().filter(|form| form.is_query()) {
            // Clients replace the query of the href.
            let form = plain::query_form(form);
            self.control(json, &form, form.action(), context)?;
        }
        Ok(())
    }

    fn commands(
        self,
        json: &mut JsonWriter<'_>,
        owner: &Resource<'_>,
        template: Option<&Form>,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        for form in owner.forms() {
            let is_template = template.is_some_and(|template| template.name() == form.name());
            if !form.is_query() && !is_template && self.can_submit(form) {
                self.control(json, form, &plain::post_action(form), context)?;
            }
        }
        Ok(())
    }

    fn control(
        self,
        json: &mut JsonWriter<'_>,
        form: &Form,
        href: &Href,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.object(|json| {
            let rel = form.rel().cloned().unwrap_or_else(|| form.name().into());
            json.key("rel").rel(&context.expanded_rel(&rel));
            json.key("href").href(href);
            json.member("name", form.name());
            json.member("prompt", form.title());
            if form.fields().len() > 0 {
                self.fields(json, form)?;
            }
            Ok(())
        })
    }

    fn fields(self, json: &mut JsonWriter<'_>, form: &Form) -> Result<(), Error> {
        let allows_files = self.has(Extension::Attachments);
        if allows_files && form.encoding() == Encoding::Multipart {
            json.member("contentType", form.encoding().media_type());
        }
        json.key("data").array(|json| {
            for field in form.fields() {
                if allows_files || field.kind() != InputKind::File {
                    self.field(json, field)?;
                }
            }
            Ok(())
        })
    }

    fn field(self, json: &mut JsonWriter<'_>, field: &Field) -> Result<(), Error> {
        let blank = Value::from("");
        let value = field.value().filter(|value| !value.as_list().is_empty()).unwrap_or(&blank);
        self.datum(json, field.name(), value, &|json| {
            json.member("prompt", field.label());
            json.member("attachment", (field.kind() == InputKind::File).then_some("true"));
            if self.has(Extension::Validation) {
                json.member("required", field.is_required().then_some("true"));
                json.member("regexp", field.pattern().map(plain::anchored));
            }
            self.open_members(json, field.extensions())
        })
    }
}

fn submits(form: &Form, method: Method, url: Option<&Href>) -> bool {
    let Some(url) = url else { return false };
    *form.method() == method && without_version(form.action()) == url.as_str()
}

/// A template has no URL of its own to carry a version in, so its clients send `If-Match`.
fn without_version(action: &Href) -> &str {
    let parameter = format!("?{}=", reserved::VERSION);
    action.as_str().split(&parameter).next().unwrap_or_default()
}

fn template_query(json: &mut JsonWriter<'_>, link: &Link, context: &WriteContext<'_>) {
    json.object(|json| {
        json.key("rel").rel(&context.expanded_rel(link.rel()));
        json.key("href").href(link.href());
        json.member("encoding", "uri-template");
        json.member("prompt", link.title());
        let names: IndexSet<String> =
            link.href().variables().map(|name| plain::variable_name(&name)).collect();
        json.key("data").array(|json| {
            for name in names {
                json.object(|json| {
                    json.member("name", name);
                    json.member("value", "");
                });
            }
        });
    });
}
