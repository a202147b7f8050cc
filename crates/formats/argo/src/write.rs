use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext, plain};
use relmap_core::{Cardinality, Error, Href, Link, Relation, Resource};

use crate::FAMILY;

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    plain::write_kept(&mut json, resource.kept(), FAMILY, context, |json| {
        entity(json, resource, context)
    })?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Box<dyn CollectionWriter> {
    let start = out.len();
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    uri(json, head.href());
    json.key("data").begin_array();
    Box::new(Members { length: 0, start })
}

struct Members {
    length: u64,
    /// Where the document starts in the output.
    start: usize,
}

impl Members {
    fn write_extent(&self, json: &mut JsonWriter<'_>, head: &Resource<'_>) {
        if let Some(extent) = head.extent() {
            json.member("offset", extent.offset());
            json.member("length", self.length);
            json.member("total", extent.total());
        } else {
            // A collection that is not paged is all there is.
            json.member("offset", 0);
            json.member("length", self.length);
            json.member("total", self.length);
        }
    }
}

impl CollectionWriter for Members {
    fn member(
        &mut self,
        member: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.length += 1;
        nested(&mut JsonWriter::new(out, context), member, context)
    }

    fn end(
        self: Box<Self>,
        head: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        self.write_extent(&mut json, head);
        links(&mut json, head.other_links(), context)?;
        json.end_object();
        json.finish();
        plain::restore_envelope(head, FAMILY, out, self.start)
    }
}

fn uri(json: &mut JsonWriter<'_>, href: Option<&Href>) {
    if let Some(href) = href {
        json.key("uri").href(href);
    }
}

fn entity(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.object(|json| {
        uri(json, resource.href());
        data(json.key("data"), resource, context)?;
        links(json, resource.other_links(), context)
    })
}

fn nested(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    plain::write_kept(json, resource.kept(), FAMILY, context, |json| {
        nested_object(json, resource, context)
    })
}

/// An embedded entity must have a `uri`, so a resource without one is a plain object.
#[inline(always)]
fn nested_object(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.is_reference() {
        json.object(|json| match resource.href() {
            Some(href) => json.key("uri").href(href),
            None => json.member("id", resource.id()),
        });
        return Ok(());
    }
    if resource.href().is_none() {
        return data(json, resource, context);
    }
    entity(json, resource, context)
}

fn data(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.problem().is_some() {
        return data(json, &resource.with_problem_embedded()?, context);
    }
    json.object(|json| {
        for attribute in resource.attributes() {
            json.name_key(attribute.name()).value(attribute.value());
        }
        context.check_relation_names(resource, resource.relations())?;
        for each in resource.relations() {
            relation(json, each, context)?;
        }
        Ok(())
    })
}

fn relation(
    json: &mut JsonWriter<'_>,
    relation: &Relation<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let name = relation.name();
    let url = relation.href().and_then(Href::to_url);
    if url.is_some() && !relation.is_embedded() {
        json.name_key(name).object(|json| uri(json, url.as_deref()));
        return Ok(());
    }
    let targets = |json: &mut JsonWriter<'_>| {
        plain::write_targets(json, relation, |json, target| nested(json, target, context))
    };
    match relation.cardinality() {
        Cardinality::One if relation.targets().len() > 0 => targets(json.name_key(name)),
        Cardinality::Many if url.is_some() => json.name_key(name).object(|json| {
            uri(json, url.as_deref());
            targets(json.key("data"))?;
            if let Some(extent) = relation.extent() {
                json.member("offset", extent.offset());
                json.member("total", extent.total());
            }
            links(json, relation.links(), context)
        }),
        Cardinality::Many if relation.is_loaded() => targets(json.name_key(name)),
        _ => Ok(()),
    }
}

#[inline]
fn links<'l>(
    json: &mut JsonWriter<'_>,
    links: impl Iterator<Item = &'l Link>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.optional_array("links", |json| {
        let is_ours = |link: &Link| link.kept().is_some_and(|kept| kept.family() == FAMILY);
        links.filter(|link| !link.is_write() || is_ours(link)).try_for_each(|link| {
            plain::write_kept(json, link.kept(), FAMILY, context, |json| {
                json.object(|json| {
                    json.key("rel").rel(&context.expanded_rel(link.rel()));
                    json.key("href").href(link.href());
                });
                Ok(())
            })
        })
    })
}
