use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Cardinality, Error, Href, Relation, Resource};

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    entity(&mut json, resource, context)?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Box<dyn CollectionWriter> {
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    uri(json, head.href());
    json.key("data").begin_array();
    Box::new(Members { length: 0 })
}

struct Members {
    length: u64,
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
        links(&mut json, head, context);
        json.end_object();
        json.finish();
        Ok(())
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
        links(json, resource, context);
        Ok(())
    })
}

/// An embedded entity must have a `uri`, so a resource without one is a plain object.
fn nested(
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
    match relation.cardinality() {
        Cardinality::One if relation.targets().len() > 0 => {
            targets(json.name_key(name), relation, context)
        }
        Cardinality::Many if url.is_some() => json.name_key(name).object(|json| {
            uri(json, url.as_deref());
            json.key("data").array(|json| targets(json, relation, context))
        }),
        Cardinality::Many if relation.is_loaded() => {
            json.name_key(name).array(|json| targets(json, relation, context))
        }
        _ => Ok(()),
    }
}

#[inline]
fn targets(
    json: &mut JsonWriter<'_>,
    relation: &Relation<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for target in relation.targets() {
        nested(json, target, context)?;
    }
    Ok(())
}

fn links(json: &mut JsonWriter<'_>, resource: &Resource<'_>, context: &WriteContext<'_>) {
    json.optional_array("links", |json| {
        for link in resource.other_links() {
            json.object(|json| {
                json.key("rel").rel(&context.expanded_rel(link.rel()));
                json.key("href").href(link.href());
            });
        }
    });
}
