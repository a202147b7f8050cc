use relmap_core::format::{CollectionWriter, JsonWriter, Kept, WriteContext, plain};
use relmap_core::{Error, Href, Link, Rel, Relation, Resource};

use crate::{FAMILY, actions, error};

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
    let members =
        Members { rel: head.member_rel().cloned().unwrap_or(Rel::ITEM), start: out.len() };
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    json.key("class").array(|json| {
        classes(json, head);
        if head.classes().iter().all(|class| class != "collection") {
            json.string("collection");
        }
    });
    json.optional_array("rel", |json| own_rels(json, head, context));
    state(json, head);
    json.key("entities").begin_array();
    riding_problem(json, head, context)?;
    Ok(Box::new(members))
}

struct Members {
    rel: Rel,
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
        let json = &mut JsonWriter::new(out, context);
        match member.href() {
            Some(href) if member.is_reference() => {
                embedded_link(json, member, href, &self.rel, None, context)
            }
            _ => entity(json, member, Some(&self.rel), context),
        }
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        controls(&mut json, head, context)?;
        json.end_object();
        json.finish();
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}

fn entity(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    rel: Option<&Rel>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    plain::write_kept(json, resource.kept(), FAMILY, context, |json| {
        entity_object(json, resource, rel, context)
    })
}

#[inline(always)]
fn entity_object(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    rel: Option<&Rel>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.append(br#"{"class":["#);
    classes(json, resource);
    json.end_array();
    entity_rels(json, resource, rel, context);
    state(json, resource);
    if resource.relations().len() > 0 || resource.problem().is_some() {
        json.optional_array("entities", |json| {
            for relation in resource.relations() {
                sub_entities(json, relation, context)?;
            }
            riding_problem(json, resource, context)
        })?;
    }
    controls(json, resource, context)?;
    json.end_object();
    Ok(())
}

#[inline(always)]
fn classes(json: &mut JsonWriter<'_>, resource: &Resource<'_>) {
    match resource.classes() {
        [] => json.name(resource.type_name()),
        classes => classes.iter().for_each(|class| json.name(class)),
    }
}

/// `rel` is that of the relation or collection that holds it.
#[inline(always)]
fn entity_rels(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    rel: Option<&Rel>,
    context: &WriteContext<'_>,
) {
    if !resource.rels().is_empty() {
        json.key("rel").array(|json| own_rels(json, resource, context));
    } else if let Some(rel) = rel {
        rels(json, rel, context);
    }
}

fn own_rels(json: &mut JsonWriter<'_>, resource: &Resource<'_>, context: &WriteContext<'_>) {
    for rel in resource.rels() {
        json.rel(&context.expanded_rel(rel));
    }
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
    if problem.kept().and_then(|kept| kept.of(FAMILY)).is_some_and(Kept::is_repeat) {
        return Ok(());
    }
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
            embedded_link(json, target, href, relation.rel(), relation.title(), context)?;
        }
    }
    Ok(())
}

fn embedded_link(
    json: &mut JsonWriter<'_>,
    target: &Resource<'_>,
    href: &Href,
    rel: &Rel,
    title: Option<&str>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    plain::write_kept(json, target.kept(), FAMILY, context, |json| {
        json.object(|json| {
            entity_rels(json, target, Some(rel), context);
            json.key("href").href(href);
            json.key("class").array(|json| classes(json, target));
            json.member("title", target.title().or(title));
        });
        Ok(())
    })
}

#[inline]
fn controls(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let has_actions = resource.forms().len() > 0
        || resource.self_link().is_some_and(Link::needs_form)
        || resource.other_links().any(Link::needs_form);
    if has_actions {
        json.optional_array("actions", |json| actions::write(json, resource, context))?;
    }
    json.optional_array("links", |json| links(json, resource, context))
}

/// A link that is no plain GET is an action instead, and a relation that is not embedded is a
/// sub-entity.
#[inline]
fn links(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    match resource.self_link() {
        Some(own) if own.is_bare() && !own.href().is_template() => {
            json.append(br#"{"rel":["self"],"href":"#);
            json.href(own.href());
            json.end_object();
        }
        Some(own) => any_link(json, own, context)?,
        None => {}
    }
    for each in resource.other_links() {
        any_link(json, each, context)?;
    }
    for relation in resource.relations().filter(|relation| relation.is_embedded()) {
        let Some(href) = relation.href() else { continue };
        link(json, relation.rel(), href, context, |json| json.member("title", relation.title()));
    }
    Ok(())
}

fn any_link(
    json: &mut JsonWriter<'_>,
    own: &Link,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if actions::is_written_as_read(own) {
        return link_as_read(json, own, context);
    }
    if !own.needs_form() {
        link(json, own.rel(), own.href(), context, |json| link_details(json, own));
    }
    Ok(())
}

#[cold]
fn link_as_read(
    json: &mut JsonWriter<'_>,
    link: &Link,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    plain::write_kept(json, link.kept(), FAMILY, context, |json| {
        json.object(|json| {
            rels(json, link.rel(), context);
            json.key("href").href(link.href());
            link_details(json, link);
        });
        Ok(())
    })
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

#[inline(always)]
fn rels(json: &mut JsonWriter<'_>, rel: &Rel, context: &WriteContext<'_>) {
    json.optional_array("rel", |json| json.rel(&context.expanded_rel(rel)));
}
