use relmap_core::format::{CollectionWriter, JsonWriter, WriteContext};
use relmap_core::{Cardinality, Error, Problem, Relation, Resource};

use crate::{controls, error};

pub(crate) fn document(
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    json.object(|json| root_members(json, resource, context))?;
    json.finish();
    Ok(())
}

pub(crate) fn problem(
    problem: &Problem,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut json = JsonWriter::new(out, context);
    json.object(|json| {
        namespaces(json, context);
        error::write(json, problem, Some(problem.status()), context)
    })?;
    json.finish();
    Ok(())
}

pub(crate) fn begin_collection(
    head: &Resource<'_>,
    context: &WriteContext<'_>,
    out: &mut Vec<u8>,
) -> Result<Box<dyn CollectionWriter>, Error> {
    if head.attribute("items").is_some() {
        return Err(context.bad_attribute_name(head, "items", "is that of the members"));
    }
    let json = &mut JsonWriter::new(out, context);
    json.begin_object();
    root_members(json, head, context)?;
    json.key("items").begin_array();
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
        nested(&mut JsonWriter::new(out, context), member, context)
    }

    fn end(
        self: Box<Self>,
        _: &Resource<'_>,
        context: &WriteContext<'_>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut json = JsonWriter::new(out, context);
        json.end_array();
        json.end_object();
        json.finish();
        Ok(())
    }
}

/// `@meta`, `@namespaces` and `@error` may stand only at the root.
fn root_members(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    json.optional_object("@meta", |json| json.member("@title", resource.title()));
    namespaces(json, context);
    members(json, resource, context)?;
    resource.problem().map_or(Ok(()), |problem| error::write(json, problem, None, context))
}

fn namespaces(json: &mut JsonWriter<'_>, context: &WriteContext<'_>) {
    json.optional_object("@namespaces", |json| {
        for (name, uri) in
            context.curies().filter_map(|curie| Some((curie.name(), curie.uri_prefix()?)))
        {
            json.key(name).object(|json| json.member("name", uri));
        }
    });
}

fn nested(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    if resource.problem().is_some() {
        return nested(json, &resource.with_problem_embedded()?, context);
    }
    json.object(|json| {
        if resource.is_reference() {
            json.member("id", resource.id());
            return controls::write_all(
                json,
                resource.self_link().into_iter().map(controls::Control::Link),
                context,
            );
        }
        members(json, resource, context)
    })
}

#[inline]
fn members(
    json: &mut JsonWriter<'_>,
    resource: &Resource<'_>,
    context: &WriteContext<'_>,
) -> Result<(), Error> {
    for attribute in resource.attributes() {
        if !attribute.name().is_plain() && attribute.name().starts_with('@') {
            return Err(context.bad_attribute_name(resource, attribute.name(), "starts with `@`"));
        }
        json.name_key(attribute.name()).value(attribute.value());
    }
    let relations = resource.relations().filter(|relation| is_nested(relation));
    context.check_relation_names(resource, relations.clone())?;
    for relation in relations {
        if relation.name().starts_with('@') {
            return Err(context.bad_relation_name(resource, relation.name(), "starts with `@`"));
        }

        let targets = |json: &mut JsonWriter<'_>| {
            relation.targets().try_for_each(|target| nested(json, target, context))
        };
        match relation.cardinality() {
            Cardinality::One => targets(json.name_key(relation.name()))?,
            Cardinality::Many => json.name_key(relation.name()).array(targets)?,
        }
    }
    controls::write(json, resource, context)
}

/// A relation that is neither nested nor empty is a control.
#[inline]
pub(crate) fn is_nested(relation: &Relation<'_>) -> bool {
    match relation.cardinality() {
        Cardinality::One => relation.is_embedded() && relation.targets().len() > 0,
        Cardinality::Many => {
            relation.is_embedded() || relation.is_loaded() && relation.href().is_none()
        }
    }
}
