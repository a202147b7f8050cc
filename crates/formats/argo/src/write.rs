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
        // A collection that is not paged is all there is.
        let (offset, total) = head
            .extent()
            .map_or((Some(0), Some(self.length)), |extent| (extent.offset(), extent.total()));
        json.member("offset", offset);
        json.member("length", self.length);
        json.member("total", total);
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
    match (resource.href(), resource.is_reference()) {
        (Some(_), false) => return entity(json, resource, context),
        (None, false) => return data(json, resource, context),
        (Some(href), true) => json.object(|json| uri(json, Some(href))),
        (None, true) => json.object(|json| json.member("id", resource.id())),
    }
    Ok(())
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
        resource.relations().try_for_each(|each| relation(json, each, context))
    })
}

fn relation(
    json: &mut JsonWriter<'_>,
    relation: &Relation<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    let targets = |json: &mut JsonWriter<'_>| {
        relation.targets().try_for_each(|target| nested(json, target, context))
    };
    let url = relation.href().and_then(Href::to_url);
    match (relation.cardinality(), url.as_deref()) {
        (_, Some(url)) if !relation.is_embedded() => {
            json.name_key(relation.name()).object(|json| uri(json, Some(url)))
        }
        (Cardinality::One, _) if relation.targets().len() > 0 => {
            targets(json.name_key(relation.name()))?
        }
        (Cardinality::Many, Some(url)) => json.name_key(relation.name()).object(|json| {
            uri(json, Some(url));
            json.key("data").array(targets)
        })?,
        (Cardinality::Many, None) if relation.is_loaded() => {
            json.name_key(relation.name()).array(targets)?
        }
        _ => {}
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
