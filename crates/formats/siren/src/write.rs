use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Error, Href, Link, Rel, Relation, Resource};

use crate::{actions, error};

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    entity(&mut json, resource, None, context)?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    json.key("class").array(|json| {
        json.name(head.type_name());
        json.string("collection");
    });
    state(json, head);
    json.key("entities").begin_array();
    riding_problem(json, head, context)?;
    Ok(Box::new(Members))
}

struct Members;

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        entity(&mut JsonWriter::new(out, context), member, Some(&Rel::ITEM), context)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        controls(&mut json, head, context);
        json.end_object();
        json.finish();
        Ok(())
    }
}

fn entity(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    rel: Option<&Rel>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.begin_object();
    json.key("class").array(|json| json.name(resource.type_name()));
    if let Some(rel) = rel {
        rels(json, rel, context);
    }
    state(json, resource);
    if resource.relations().len() > 0 || resource.problem().is_some() {
        json.optional_array("entities", |json| {
            for relation in resource.relations() {
                sub_entities(json, relation, context)?;
            }
            riding_problem(json, resource, context)
        })?;
    }
    controls(json, resource, context);
    json.end_object();
    Ok(())
}

#[inline]
fn state(json: &mut JsonWriter<'_>, resource: &Resource<'_>) {
    json.member("title", resource.title());
    json.optional_object("properties", |json| {
        for attribute in resource.attributes() {
            json.name_key(attribute.name()).value(attribute.value());
        }
    });
}

fn riding_problem(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let Some(problem) = resource.problem() else { return Ok(()) };
    let error = error::entity(problem, error::Role::Riding)?;
    entity(json, &error, Some(&"error".into()), context)
}

fn sub_entities(
    json: &mut JsonWriter<'_>,
    relation: &Relation<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if let Some(href) = relation.href()
        && !relation.is_embedded()
    {
        link(json, relation.rel(), href, context, |json| json.member("title", relation.title()));
        return Ok(());
    }
    for target in relation.targets() {
        if !target.is_reference() {
            entity(json, target, Some(relation.rel()), context)?;
        } else if let Some(href) = target.href() {
            link(json, relation.rel(), href, context, |json| {
                json.key("class").array(|json| json.name(target.type_name()));
                json.member("title", target.title().or(relation.title()));
            });
        }
    }
    Ok(())
}

#[inline]
fn controls(json: &mut JsonWriter<'_>, resource: &Resource<'_>, context: &WriteContext<'_>) {
    if resource.forms().len() > 0 || resource.other_links().any(|link| link.href().is_template()) {
        json.optional_array("actions", |json| actions::write(json, resource));
    }
    json.optional_array("links", |json| links(json, resource, context));
}

/// A link templated on its query is an action instead, and a relation that is not embedded is a
/// sub-entity.
#[inline]
fn links(json: &mut JsonWriter<'_>, resource: &Resource<'_>, context: &WriteContext<'_>) {
    for each in resource.links().filter(|link| !link.href().is_query_template()) {
        link(json, each.rel(), each.href(), context, |json| link_details(json, each));
    }
    for relation in resource.relations().filter(|relation| relation.is_embedded()) {
        let Some(href) = relation.href() else { continue };
        link(json, relation.rel(), href, context, |json| json.member("title", relation.title()));
    }
}

#[inline]
fn link_details(json: &mut JsonWriter<'_>, link: &Link) {
    if !link.is_bare() {
        json.member("title", link.title());
        json.member("type", link.media_type());
    }
}

/// Siren has no templates, so one that needs a value is left out.
#[inline]
fn link<'w>(
    json: &mut JsonWriter<'w>,
    rel: &Rel,
    href: &Href,
    context: &WriteContext<'_>,
    details: impl FnOnce(&mut JsonWriter<'w>),
) {
    let Some(url) = href.to_url() else { return };
    json.object(|json| {
        rels(json, rel, context);
        json.key("href").href(&url);
        details(json);
    });
}

#[inline]
fn rels(json: &mut JsonWriter<'_>, rel: &Rel, context: &WriteContext<'_>) {
    json.key("rel").array(|json| json.rel(&context.expanded_rel(rel)));
}
