//! Forms as `queries`, the `template` and `commands`, and back.

use indexmap::IndexSet;
use relmap_core::format::plain::{self, apply};
use relmap_core::format::{JsonWriter, Node, WriteContext, reserved};
use relmap_core::{
    Encoding, Error, Field, Form, Href, InputKind, Link, Method, Rel, Resource, Value,
};

use crate::{CollectionJson, Extension, Extensions, data};

impl CollectionJson {
    /// Clients POST a template to `collection`, or PUT it to `item`.
    pub(crate) fn template<'r>(
        &self,
        owner: &'r Resource<'_>,
        collection: Option<&Href>,
        item: Option<&Href>,
    ) -> Option<&'r Form> {
        let writes =
            owner.forms().filter(|form| !form.is_query() && self.extensions.can_submit(form));
        let named = self
            .template_names
            .iter()
            .find_map(|name| writes.clone().find(|form| form.name() == name));
        let goes = |form: &Form, method: Method, to: Option<&Href>| {
            *form.method() == method && Some(without_version(form.action())) == to.map(Href::as_str)
        };
        named.or_else(|| {
            writes
                .clone()
                .find(|form| goes(form, Method::POST, collection) || goes(form, Method::PUT, item))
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
        json.optional_array("queries", |json| {
            let templated = owner
                .links()
                .filter(|link| link.href().is_template() && self.has(Extension::UriTemplates));
            templated.for_each(|link| template_query(json, link, context));
            owner
                .forms()
                .filter(|form| form.is_query())
                .try_for_each(|form| self.control(json, form, form.action(), context))
        })?;
        if let Some(form) = template {
            json.key("template").object(|json| self.fields(json, form))?;
        }
        let is_command = |form: &&Form| {
            self.has(Extension::Commands)
                && !form.is_query()
                && template.is_none_or(|template| template.name() != form.name())
        };
        let mut commands = owner.forms().filter(is_command).filter(|form| self.can_submit(form));
        json.optional_array("commands", |json| {
            commands
                .try_for_each(|form| self.control(json, form, &plain::post_action(form), context))
        })
    }

    fn control(
        self,
        json: &mut JsonWriter<'_>,
        form: &Form,
        href: &Href,
        context: &WriteContext<'_>,
    ) -> Result<(), Error> {
        json.object(|json| {
            json.key("rel").rel(&context.expanded_rel(&form.name().into()));
            json.key("href").href(href);
            json.member("name", form.name());
            json.member("prompt", form.title());
            if form.fields().len() == 0 { Ok(()) } else { self.fields(json, form) }
        })
    }

    pub(crate) fn fields(self, json: &mut JsonWriter<'_>, form: &Form) -> Result<(), Error> {
        let has_files = self.has(Extension::Attachments);
        json.member(
            "contentType",
            (has_files && form.encoding() == Encoding::Multipart)
                .then(|| form.encoding().media_type()),
        );
        let mut fields = form.fields().filter(|field| has_files || field.kind() != InputKind::File);
        json.key("data").array(|json| fields.try_for_each(|field| self.field(json, field)))
    }

    fn field(self, json: &mut JsonWriter<'_>, field: &Field) -> Result<(), Error> {
        self.datum(json, field.name(), field.value().unwrap_or(&Value::from("")), &|json| {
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

/// Reads a query or command, with `method` unless its href names another.
pub(crate) fn read_control(node: Node<'_>, method: Method) -> Option<Form> {
    let (href, rel) =
        node.required_href("href").zip(node.required("rel")?.as_str().map(Rel::from))?;
    let form = Form::new(node.text("name").unwrap_or(rel.local_name())).with_method(method);
    let form =
        if form.is_query() { form.with_action(href) } else { plain::read_post_action(form, href) };
    Some(read_fields(apply(form, node.text("prompt"), Form::with_title), node))
}

pub(crate) fn read_fields(form: Form, node: Node<'_>) -> Form {
    data::read(node.items_of("data")).fold(form, |form, (name, entry, value)| {
        let kind = if entry.flag("attachment") { InputKind::File } else { InputKind::Text };
        let mut field = Field::new(name, kind)
            .with_required(entry.flag("required"))
            .with_multiple(matches!(value, Value::Array(_)));
        field = apply(field, entry.text("prompt"), Field::with_label);
        field = apply(field, entry.text("regexp").map(plain::unanchored), Field::with_pattern);
        field = data::open_members_of(entry)
            .fold(field, |field, (key, value)| field.with_extension(key, value));
        form.with_field(field.with_value(Some(value).filter(|value| value.as_str() != Some(""))))
    })
}
