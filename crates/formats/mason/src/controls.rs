//! Links and forms as `@controls`, and back.

use relmap_core::format::plain::{self, apply};
use relmap_core::format::reserved::JSON_PART;
use relmap_core::format::{JsonWriter, Node, RelText, WriteContext, for_each_group};
use relmap_core::{Error, Field, Form, Href, InputKind, Link, Method, Rel, Relation, Resource};

use crate::schema;
use crate::write::is_nested;

#[derive(Clone, Copy)]
pub(crate) enum Control<'r> {
    Link(&'r Link),
    Relation(&'r Relation<'r>, &'r Href),
    Form(&'r Rel, &'r Form),
}

impl<'r> Control<'r> {
    #[inline(always)]
    fn of_relation(relation: &'r Relation<'r>) -> Option<Self> {
        let href = if is_nested(relation) { relation.href() } else { relation.hrefs().next() };
        Some(Self::Relation(relation, href?))
    }

    #[inline(always)]
    fn key(self, context: &'r WriteContext<'_>) -> RelText<'r> {
        let rel = match self {
            Self::Link(link) => link.rel(),
            Self::Relation(relation, _) => relation.rel(),
            Self::Form(rel, _) => rel,
        };
        context.compact_rel_if(rel, |curie| curie.uri_prefix().is_some())
    }
}

#[inline]
pub(crate) fn write(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.forms().len() > 0 || !context.has_distinct_rels(resource) {
        return write_grouped(json, resource, context);
    }
    json.optional_object("@controls", |json| {
        if let Some(link) = resource.self_link() {
            json.key("self").object(|json| link_properties(json, link));
        }
        for link in resource.other_links() {
            json.rel_key(&Control::Link(link).key(context))
                .object(|json| link_properties(json, link));
        }
        for relation in resource.relations() {
            if let Some(control) = Control::of_relation(relation) {
                json.rel_key(&control.key(context)).object(|json| properties(json, control))?;
            }
        }
        Ok(())
    })
}

fn write_grouped(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let rels: Vec<Rel> = resource.forms().map(|form| form.name().into()).collect();
    let links = resource.links().map(Control::Link);
    let relations = resource.relations().filter_map(Control::of_relation);
    let forms = rels.iter().zip(resource.forms()).map(|(rel, form)| Control::Form(rel, form));
    write_all(json, links.chain(relations).chain(forms), context)
}

pub(crate) fn write_all<'r>(
    json: &mut JsonWriter<'_>,
    controls: impl Iterator<Item = Control<'r>> + Clone,
    context: &'r WriteContext<'_>,
) -> Result<(), Error> {
    json.optional_object("@controls", |json| {
        for_each_group(
            controls,
            |control| control.key(context),
            |rel, group| {
                let Some((first, others)) = group.split_first() else { return Ok(()) };
                json.rel_key(rel).object(|json| {
                    properties(json, *first)?;
                    if others.is_empty() {
                        return Ok(());
                    }
                    json.key("alt").array(|json| {
                        others
                            .iter()
                            .try_for_each(|other| json.object(|json| properties(json, *other)))
                    })
                })
            },
        )
    })
}

#[inline]
fn properties(json: &mut JsonWriter<'_>, control: Control<'_>) -> Result<(), Error> {
    match control {
        Control::Link(link) => link_properties(json, link),
        Control::Relation(relation, href) => {
            target(json, href);
            json.member("title", relation.title());
        }
        Control::Form(_, form) => form_properties(json, form)?,
    }
    Ok(())
}

#[inline(always)]
fn link_properties(json: &mut JsonWriter<'_>, link: &Link) {
    target(json, link.href());
    if !link.is_bare() {
        json.member("title", link.title());
        json.member("output", link.media_type().map(|media_type| vec![media_type]));
    }
}

#[inline(always)]
fn target(json: &mut JsonWriter<'_>, href: &Href) {
    json.key("href").href(href);
    json.flag("isHrefTemplate", href.is_template());
}

fn form_properties(json: &mut JsonWriter<'_>, form: &Form) -> Result<(), Error> {
    let (files, values): (Vec<&Field>, Vec<&Field>) =
        form.fields().partition(|field| field.kind() == InputKind::File);
    // A GET's values fill its template, so they go by the names of its variables.
    let key = |field: &Field| {
        if form.is_query() { plain::variable_name(field.name()) } else { field.name().to_string() }
    };
    target(
        json,
        &if form.is_query() { plain::query_template(form)? } else { form.action().clone() },
    );
    json.member("title", form.title());
    json.member("method", form.method().as_str());
    if !form.is_query() && form.fields().len() > 0 {
        json.member("encoding", if files.is_empty() { "json" } else { "json+files" });
        json.member("jsonFile", (!files.is_empty()).then_some(JSON_PART));
    }
    if !values.is_empty() {
        schema::write(json.key("schema"), &values, *form.method() != Method::PATCH, key);
    }
    json.optional_object("template", |json| {
        values.iter().for_each(|field| json.member(&key(field), field.value()))
    });
    json.optional_array("files", |json| {
        for file in files {
            json.object(|json| {
                json.key("name").name(file.name());
                json.member("title", file.label());
                json.member("accept", media_types(file));
            });
        }
    });
    Ok(())
}

/// Mason has no file extensions, and a list without them would refuse too much.
fn media_types(file: &Field) -> Option<Vec<&str>> {
    file.accept()?
        .split(',')
        .map(|kind| Some(kind.trim()).filter(|kind| kind.contains('/')))
        .collect()
}

pub(crate) enum Read {
    Link(Link),
    Form(Form),
}

/// A control that names a method or describes a body is a form.
pub(crate) fn read(rel: &Rel, node: Node<'_>) -> Option<Read> {
    let href = node.required_href("href")?;
    node.warn_unknown(&[
        "href",
        "isHrefTemplate",
        "title",
        "method",
        "encoding",
        "jsonFile",
        "schema",
        "template",
        "files",
        "output",
        "alt",
    ]);
    let has_body = node.text("encoding").is_some_and(|encoding| encoding != "none");
    if !has_body && node.get("method").is_none() && node.get("schema").is_none()
        || href.to_url().is_none()
    {
        if let Some(method) = node.get("method").filter(|method| method.value().to_text() != "GET")
        {
            method.warn("read as a link, because its href needs values");
        }
        let link = apply(Link::new(rel, href), node.text("title"), Link::with_title);
        return Some(Read::Link(apply(
            link,
            node.items_of("output").next().and_then(Node::as_str),
            Link::with_media_type,
        )));
    }
    let method = node.text("method").unwrap_or(if has_body { "POST" } else { "GET" });
    let mut form = apply(
        Form::new(rel.local_name()).with_method(method).with_action(href),
        node.text("title"),
        Form::with_title,
    );
    form = schema::read(form, node.get("schema"), node.get("template"));
    let file = |name: &str, file: Node<'_>| {
        let accept: Vec<&str> = file.items_of("accept").filter_map(Node::as_str).collect();
        let field = apply(Field::new(name, InputKind::File), file.text("title"), Field::with_label);
        apply(field, (!accept.is_empty()).then(|| accept.join(",")), Field::with_accept)
    };
    Some(Read::Form(plain::read_fields(form, node.items_of("files"), file)))
}
